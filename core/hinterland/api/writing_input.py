"""Writing whole input tables into a project that may hold rows of the user's.

The project notes who wrote each table, and a digest of it. As long as that holds, the same writer may replace the
table. Before any other rows are lost, the project is copied.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from enum import StrEnum
from hashlib import sha256

from hinterland.api.exporting import absent_tables
from hinterland.project.store import Project
from hinterland.tables.merging import updated_by_key
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables, fingerprint


class Writer(StrEnum):
    EXAMPLE = "example"
    TEMPLATE = "template"
    EXPORT = "export"
    SOLVE = "solve"
    SWEEP = "sweep"
    SCRIPT = "script"


_MADE_UP = (Writer.EXAMPLE, Writer.TEMPLATE)
"""Anybody may replace what these wrote."""


def write_input(project: Project, scenario: int, tables: Tables, writer: Writer, keep_copy: Callable[[], None]) -> None:
    """Shared tables are merged by key. If a planner's input is complete, its other optional tables are emptied.

    `keep_copy` is called before anything is written, if rows of the user's would be lost.
    """
    present = project.read(scenario).tables
    new = {empty.name: empty for empty in absent_tables(tables) if empty.name in present}
    for name, table in tables.items():
        new[name] = updated_by_key(present[name], table) if table.spec.shared and name in present else table

    note_name = f"writers {scenario}"
    marks: dict[str, list[str]] = project.note(note_name) or {}
    changed = [name for name in new if name not in present or present[name] != new[name]]
    users = [name for name in changed if name in present and not _is_replaceable(present[name], marks, writer)]
    if any(_loses_rows(present[name], new[name]) for name in users):
        keep_copy()
    project.replace(scenario, new)
    for name in changed:
        if name not in users or not new[name].spec.shared:  # A merged table still has the user's rows.
            marks[name] = [writer, _digest(new[name])]
    project.set_note(note_name, marks)


def _is_replaceable(table: Table, marks: dict[str, list[str]], writer: Writer) -> bool:
    if not len(table):
        return True
    written_by, digest = marks.get(table.name, ("", ""))
    return written_by in (writer, *_MADE_UP) and digest == _digest(table)


def _digest(table: Table) -> str:
    """Unlike a fingerprint, it covers the user's own columns and the cells that could not be read."""
    own = {name: table.cells[name].to_list() for name in table.own_columns}
    unread = {name: cells.to_list() for name, cells in table.cells.items() if cells.is_unread().any()}
    return sha256(ascii((len(table), fingerprint([table]), own, unread)).encode()).hexdigest()


def _loses_rows(old: Table, new: Table) -> bool:
    """Whether a row of the old table is missing from the new one, or differs there."""
    if not set(old.columns) <= set(new.columns):
        return True
    return bool(_rows(old, old.columns) - _rows(new, old.columns))


def _rows(table: Table, columns: Sequence[str]) -> Counter[tuple[Value, ...]]:
    return Counter(zip(*(table.cells[name].to_list() for name in columns), strict=True))
