"""How somebody else's columns become ours."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from hinterland.errors import HinterlandError, quote, unknown
from hinterland.tables.folding import folded
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.units import factor_into, unit_in_heading, unit_named, units_like


@dataclass(frozen=True)
class ColumnMapping:
    """Where one of our columns comes from."""

    heading: str = ""
    clock: str = ""
    """Their column with the time of day, if that is apart from the date."""
    constant: str = ""
    """For all rows, if there is no heading."""
    unit: str = ""
    """The unit of bare numbers, if it is not the column's. A cell's own unit wins."""
    joined: tuple[str, ...] = ()
    """Their further columns, whose texts follow that of `heading`."""
    separator: str = ""
    """What stands between joined texts."""

    @property
    def headings(self) -> list[str]:
        """All their columns that it reads."""
        return [heading for heading in (self.heading, *self.joined, self.clock) if heading]

    @property
    def date_source(self) -> tuple[str, str]:
        """It is equal for two mappings that get their date from the same place."""
        return self.heading, self.constant


Recipe = Mapping[str, ColumnMapping]
"""By our column's name."""


def exact_recipe(headings: Iterable[str], spec: TableSpec) -> dict[str, ColumnMapping]:
    return {name: ColumnMapping(heading) for heading in headings if (name := column_named(heading, spec))}


def mapped_recipe(headings: Sequence[str], spec: TableSpec, maps: Mapping[str, str]) -> dict[str, ColumnMapping]:
    """From their headings to our names; "Date+Time" and "Country+Place" join. Headings that are ours need no entry."""
    spelt = {folded(heading): heading for heading in headings}
    recipe = {}
    for theirs, ours in maps.items():
        parts = [theirs] if folded(theirs) in spelt else theirs.split("+")
        column = column_in(spec, ours)
        for part in parts:
            if folded(part) not in spelt:
                raise unknown("heading", part.strip(), headings)
        if column.name in recipe:
            raise HinterlandError(f"{quote(ours)} takes one column; to join several, write + between their headings.")
        recipe[column.name] = _take([spelt[folded(part)] for part in parts], column)
    return exact_recipe((heading for heading in headings if heading not in headings_of(recipe)), spec) | recipe


def column_in(spec: TableSpec, spelling: str) -> Column:
    if (name := column_named(spelling, spec)) is None:
        raise unknown(f"column in {spec.name} called", spelling, spec.by_name)
    return spec.column(name)


def headings_of(recipe: Recipe) -> set[str]:
    return {heading for mapping in recipe.values() for heading in mapping.headings}


def foreign_unit(heading: str, column: Column) -> str:
    """The unit in their heading, if numbers in it have to be converted for our column."""
    unit = unit_in_heading(heading) or ""
    return "" if factor_into(unit, column) in (None, 1) else unit


def to_json(recipe: Recipe) -> dict[str, Any]:
    return {name: asdict(mapping) for name, mapping in recipe.items()}


def from_json(stored: Mapping[str, Any]) -> dict[str, ColumnMapping]:
    return {name: _stored_mapping(**mapping) for name, mapping in stored.items()}


def _stored_mapping(tonnes: bool = False, unit: str = "", joined: Sequence[str] = (), **others: str) -> ColumnMapping:
    """Older projects say `tonnes` where newer ones name the unit."""
    return ColumnMapping(unit="t" if tonnes else unit, joined=tuple(joined), **others)


def _take(headings: Sequence[str], column: Column) -> ColumnMapping:
    first, *others = headings
    if not others:
        _refuse_other_measure(first, column)
        return ColumnMapping(first, unit=foreign_unit(first, column))
    if column.kind is Kind.TEXT:
        return ColumnMapping(first, joined=tuple(others))
    if column.kind is Kind.TIME and len(others) == 1:
        return ColumnMapping(first, clock=others[0])
    raise HinterlandError(f"{quote(column.name)} takes one column; only texts, or a date and a time, can be joined.")


def _refuse_other_measure(heading: str, column: Column) -> None:
    unit = unit_in_heading(heading)
    may_mean_minimum = unit == "min"
    if unit and unit_named(column.unit) and unit not in units_like(column.unit) and not may_mean_minimum:
        raise HinterlandError(f"{quote(heading)} is in {unit}, which cannot be converted to {column.name}.")
