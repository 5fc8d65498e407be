"""Recognising our tables and columns however people spell them."""

from collections.abc import Mapping
from functools import cache

from hinterland.tables.folding import folded
from hinterland.tables.schema import TableSpec


def table_named(name: str, specs: Mapping[str, TableSpec]) -> TableSpec | None:
    return next((spec for spec in specs.values() if folded(name) in (folded(spec.name), folded(spec.label))), None)


def column_named(heading: str, spec: TableSpec) -> str | None:
    """By its name or its heading in the window. A label without its unit is not enough: the unit may differ."""
    return _spellings(spec).get(folded(heading))


@cache
def _spellings(spec: TableSpec) -> dict[str, str]:
    return {folded(spelling): column.name for column in spec.columns for spelling in (column.heading, column.name)}
