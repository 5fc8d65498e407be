"""From a sheet to a table: each column is read in the one notation that it, its neighbours or the user shows."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hinterland import limits
from hinterland.errors import BadInput, Fault, did_you_mean, quote
from hinterland.exchange.names import column_named
from hinterland.exchange.recipe import Recipe, headings_of, joined
from hinterland.exchange.sheet import Sheet
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.editing import fresh_name
from hinterland.tables.parsing import ColumnReader, Notation, Raw, parse
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table

_SETTING_AS_NUMBER = Column("value", "Value", "", Kind.NUMBER)
_FORMATTED_NUMBER = re.compile(r"^(?:\d[.,]\d+E\+\d+|\d{1,3}(?:[., \xa0]\d{3})+|\d+[.,]0+)$", re.MULTILINE)


class Ambiguous(BadInput):
    """Some columns can be read in two ways, and nothing in the file says which."""

    def __init__(self, faults: Sequence[Fault], kinds: set[Kind]) -> None:
        super().__init__(faults)
        self.kinds = kinds


def to_table(sheet: Sheet, spec: TableSpec, recipe: Recipe, chosen: Notation) -> Table:
    """Columns that the recipe does not use are kept as the user's own. `chosen` settles only what is in doubt."""
    readers = {
        name: ColumnReader(spec.column(name), _raw(sheet, recipe, name)) for name in recipe if recipe[name].heading
    }
    if spec is SETTINGS and "value" in readers:
        readers["numbers"] = ColumnReader(_SETTING_AS_NUMBER, _raw(sheet, recipe, "value"))
    notations = dict(_notations(sheet, spec, readers, chosen))
    cells = {name: reader.cells(notations[name]) for name, reader in readers.items()}
    if "numbers" in cells and notations["numbers"] == ",":  # Settings are kept as text, in canonical form.
        numbers = np.flatnonzero(~cells["numbers"].missing())
        written = [canonical(value) for value in cells["numbers"].take(numbers).to_list()]
        cells["value"] = cells["value"].put(numbers, Cells.of(Kind.TEXT, written))
    cells.pop("numbers", None)
    for name, take in recipe.items():
        if not take.heading:
            cells[name] = parse(spec.column(name), [take.constant]).take(np.zeros(len(sheet.numbers), dtype=np.int64))
        if take.tonnes:
            cells[name] = Cells((cells[name].values * 1000).round(6), cells[name].unread)
    absent = frozenset(spec.by_name.keys() - cells.keys())
    for heading in own_headings(sheet, spec, recipe):
        name = fresh_name(heading, [*spec.by_name, *cells]) if column_named(heading, spec) else heading
        cells[name] = parse(spec.column(name), sheet.columns[heading])
    for each in cells.values():
        longest = max(map(len, each.values.tolist()), default=0) if each.values.dtype == object else 0
        limits.CELL_LENGTH.check(longest, sheet.grid.source)
    table = Table.of(spec, cells or {spec.columns[0].name: [None] * len(sheet.numbers)})
    return replace(table, ids=sheet.numbers, source=sheet.grid.source, absent=absent)


def own_headings(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> list[str]:
    used = headings_of(recipe) | set(spec.derived)
    return [heading for heading in sheet.columns if heading not in used and heading.casefold() not in spec.derived]


def remarks(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> Iterator[str]:
    """What was decided for the user that they should know of."""
    grid = sheet.grid
    if grid.guessed_encoding:
        guess = f"{grid.source} was read as {grid.guessed_encoding}, which gives {quote(grid.sample)}."
        yield f"{guess} If that is wrong, choose the letters (--encoding)."
    if sheet.total_row:
        yield f"{grid.source}: row {sheet.total_row} only adds up the others, and was left out."
    lacking = [column.name for column in spec.columns if column.name not in recipe and not column.required]
    for heading in own_headings(sheet, spec, recipe):
        if hint := did_you_mean(heading, lacking):
            yield f"{grid.source}: {quote(heading)} is kept as a column of your own{hint}."
    for name, take in recipe.items():
        if take.tonnes:
            yield f"{grid.source}: {name} was converted from tonnes to kg."
        column = spec.column(name)
        if grid.delimiter and take.heading and column.kind is Kind.TEXT and (name in spec.key or column.refers_to):
            names = "\n".join(cell for cell in sheet.columns[take.heading] if isinstance(cell, str))
            if found := _FORMATTED_NUMBER.search(names):
                hint = "If a spreadsheet made a number of it, format that column as text there and save again."
                yield f"{grid.source}: the {name} {quote(found[0])} is taken letter for letter. {hint}"


def _raw(sheet: Sheet, recipe: Recipe, name: str) -> Sequence[Raw]:
    take = recipe[name]
    return (
        list(map(joined, sheet.columns[take.heading], sheet.columns[take.clock]))
        if take.clock
        else sheet.columns[take.heading]
    )


def _notations(
    sheet: Sheet, spec: TableSpec, readers: Mapping[str, ColumnReader], chosen: Notation
) -> Iterator[tuple[str, str | None]]:
    faults, kinds = [], set()
    for name, reader in readers.items():
        column, doubt = reader.column, reader.doubt()
        if doubt is None:
            yield name, reader.shown_notation
            continue
        alike = [
            other
            for other in readers.values()
            if other.column.kind is column.kind or (other.column.kind.is_numeric and column.kind.is_numeric)
        ]
        shown = {other.shown_notation for other in alike} - {None}
        notation = chosen.of(column.kind) or (
            shown.pop() if len(shown) == 1 else _by_convention(sheet, reader, doubt[1])
        )
        if notation is None:
            row, text, one, other = doubt
            option = (
                "--date-order day-first or month-first" if column.kind is Kind.TIME else "--decimal-mark point or comma"
            )
            meanings = f"{canonical(one)} or {canonical(other)}"
            message = f"{quote(text)} is ambiguous: it could be {meanings}. Choose which ({option})"
            faults.append(Fault(spec.name, message, sheet.grid.source, int(sheet.numbers[row]), column.name))
            kinds.add(Kind.TIME if column.kind is Kind.TIME else Kind.NUMBER)
        yield name, notation
    if faults:
        raise Ambiguous(faults, kinds)


def _by_convention(sheet: Sheet, reader: ColumnReader, doubtful: str) -> str | None:
    """With commas between the cells, 1.250 is canonical; but not in kg, since nobody weighs a container to the gram."""
    is_ours = sheet.grid.delimiter == "," or (sheet.grid.delimiter is None and reader.column is _SETTING_AS_NUMBER)
    return "." if is_ours and reader.column.kind.is_numeric and "." in doubtful and reader.column.unit != "kg" else None
