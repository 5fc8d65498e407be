"""One loading scheme as a grid: a row per combination, two columns per position (the thesis's Figure 1)."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError, quote
from hinterland.planners.compositions.catalogue import INDICATIVE, WagonClass
from hinterland.planners.compositions.schemes import EMPTY, read_schemes
from hinterland.planners.compositions.tables import LOADING_SCHEMES, POSITIONS
from hinterland.tables.arrays import Array, Ints, look_up, numbering, texts
from hinterland.tables.assumptions import ASSUMED, Assumed, marked
from hinterland.tables.cells import Cells
from hinterland.tables.editing import fresh_name
from hinterland.tables.merging import matching_rows, updated_by_key
from hinterland.tables.schema import TableSpec
from hinterland.tables.shared import WAGON_TYPES
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import table_faults

_PARTS = {"shipment_types": "types", "max_weight_kg": "max"}


class Fit(NamedTuple):
    combination: str
    positions: list[int]
    """Per shipment, from 1."""


GRID = TableSpec(
    "scheme_grid",
    "Loading schemes",
    "",
    (
        LOADING_SCHEMES.column("combination"),
        *(
            replace(LOADING_SCHEMES.column(name), name=f"{name}_{position}", label=f"{position}: {word}", optional=True)
            for position in range(1, POSITIONS + 1)
            for name, word in _PARTS.items()
        ),
    ),
    key=("combination",),
)


def grid_places(table: Table, scheme: str) -> tuple[Ints, Ints]:
    """The scheme's rows that have a place in the grid, and the grid row of each."""
    rows = np.flatnonzero((table["scheme"] == scheme) & np.isin(table["position"], range(1, POSITIONS + 1)))
    names = table["combination"][rows]
    return rows, look_up(names, numbering(dict.fromkeys(names.tolist())))


def to_grid(table: Table, scheme: str) -> Table:
    rows, grid_rows = grid_places(table, scheme)
    grid = Table.of(GRID, {"combination": list(dict.fromkeys(table["combination"][rows].tolist()))})
    for position in range(1, POSITIONS + 1):
        here = table["position"][rows] == position
        grid = grid.put(grid_rows[here], {f"{name}_{position}": table.cells[name].take(rows[here]) for name in _PARTS})
    return grid


def from_grid(table: Table, scheme: str, grid: Table) -> Table:
    """The table with the scheme as in the grid. A combination without a name gets one."""
    names: list[str] = []
    for number, name in enumerate(grid["combination"].tolist(), start=1):
        if name in names:
            raise HinterlandError(f"{quote(scheme)} has a combination {quote(name)} already.")
        names.append(name or fresh_name(f"LC{number}", [*names, *grid["combination"]]))
    cells = {name: Cells.joined([grid.cells[f"{name}_{p}"] for p in range(1, POSITIONS + 1)]) for name in _PARTS}
    filled = np.any([~part.missing() | part.is_unread() for part in cells.values()], axis=0).reshape(POSITIONS, -1)
    filled[0] |= ~filled.any(axis=0)  # An empty combination needs a row too, or it would vanish as it is typed.
    grid_row, position = np.nonzero(filled.T)
    keys: dict[str, Array] = {
        "scheme": texts([scheme] * len(position)),
        "combination": texts(names)[grid_row],
        "position": position + 1,
    }
    new = Table.of(
        LOADING_SCHEMES, {**keys, **{name: part.take(position * len(grid) + grid_row) for name, part in cells.items()}}
    )

    rows, grid_rows = grid_places(table, scheme)
    old = to_grid(table, scheme)
    new_names = dict(zip(grid.ids.tolist(), names, strict=True))
    stays = np.isin(old.ids[grid_rows], grid.ids)
    renamed = texts(new_names[row] for row in old.ids[grid_rows[stays]].tolist())
    table = table.put(rows[stays], {"combination": Cells(renamed)})  # So that its rows keep their places.
    gone = rows[~stays | (matching_rows(new, table.take(rows)) < 0)]
    return updated_by_key(table.without(gone), new)


def add_wagon_class(tables: Tables, built: WagonClass, available: int) -> Tables:
    """A wagon type from the catalogue, with a scheme of its own. Its figures are marked as assumed."""
    types = table_in(tables, WAGON_TYPES)
    schemes = table_in(tables, LOADING_SCHEMES)
    scheme = fresh_name(built.scheme, schemes["scheme"])
    figures = {name: getattr(built, name) for name in ("length_m", "tare_kg", "cost_per_day")}
    name = fresh_name(built.name, types["wagon_type"])
    added = {
        types.name: types.with_row(wagon_type=name, available=available, scheme=scheme, **figures),
        schemes.name: schemes.appended(Table.from_rows(LOADING_SCHEMES, built.scheme_rows(scheme))),
    }
    positions = range(len(schemes), len(added[schemes.name]))
    assumed = {
        types.name: [Assumed(len(types), column, INDICATIVE) for column in (*figures, "scheme")],
        schemes.name: [Assumed(row, "max_weight_kg", INDICATIVE) for row in positions],
    }
    for table, cells in assumed.items():
        added[ASSUMED.name] = marked({**tables, **added}, table, cells)
    return added


def probe(table: Table, scheme: str, load: Sequence[tuple[str, float]]) -> Fit | None:
    """A combination that takes these (shipment type, kg) together, or None."""
    own = table.take(table["scheme"] == scheme)
    if not len(own) or any(table_faults(own)):
        raise HinterlandError("Mend the marked cells of this scheme first.")
    numbers = numbering(dict.fromkeys(kind for kind, _ in load))
    rules = read_schemes(own, numbers)[scheme]
    types = np.full((1, POSITIONS), EMPTY)
    weights_kg = np.zeros((1, POSITIONS))
    types[0, : len(load)] = [numbers[kind] for kind, _ in load]
    weights_kg[0, : len(load)] = [kg for _, kg in load]
    fits, positions = rules.arrange(types, weights_kg, np.full_like(types, EMPTY))
    if not fits[0]:
        return None
    places = positions[0, : len(load)]
    kinds = types[0, : len(load)]
    kgs = weights_kg[0, : len(load)]
    takes = rules.holding(places, kinds, kgs)
    combinations = list(dict.fromkeys(own["combination"].tolist()))
    return Fit(combinations[takes.argmax()], (places + 1).tolist())
