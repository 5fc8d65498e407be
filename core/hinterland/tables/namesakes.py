"""Telling a user's own column or table from one of the same name that a later version has declared."""

from collections.abc import Collection, Iterable

from hinterland.tables.cells import Cells
from hinterland.tables.editing import fresh_name
from hinterland.tables.schema import Column, TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.validation import unacceptable


def is_users_column(column: Column, cells: Cells) -> bool:
    """Whether these cells, which stand under the name of a newer column, hold something that it cannot."""
    return bool(column.since) and bool(unacceptable(column, cells).any())


def is_users_table(spec: TableSpec, headings: Iterable[str]) -> bool:
    """Whether a sheet with the name of a newer table has other columns than that needs."""
    present = {column_named(heading, spec) for heading in headings}
    return bool(spec.since) and any(column.required and column.name not in present for column in spec.columns)


def users_name(heading: str, taken: Collection[str]) -> str:
    """What the user's column is called beside ours, such as "Capacity (yours)"."""
    return fresh_name(f"{heading} (yours)", taken)
