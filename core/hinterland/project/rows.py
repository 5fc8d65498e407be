"""Declared tables as SQL tables.

Each has one SQL table for all scenarios and plans. Numbers are stored as numbers and all else as
canonical text. What was typed but could not be read is stored as a BLOB, which nothing else is.
The user's own columns are one JSON list per row, so their names never become SQL.

The SQL table is named after the declared one. If the user had put something of that name into the file before
the table was declared, that is left alone, and ours gets a number: "assumed_values (2)".
"""

import json
import re
import unicodedata
from itertools import repeat
from typing import Any

import numpy as np
from sqlite_utils import Database

from hinterland import limits
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.editing import fresh_name
from hinterland.tables.namesakes import users_name
from hinterland.tables.patch import Patch
from hinterland.tables.schema import Kind, TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Table

_PRIMARY_KEY = ["_dataset", "_row"]


def read_table(db: Database, dataset: int, spec: TableSpec, own_columns: list[str]) -> Table:
    sql_name = _sql_name(db, spec)
    present = db.table(sql_name).columns_dict
    names = [column.name for column in spec.columns if column.name in present]
    query = f'SELECT _row, _own, {_quoted(names)} FROM "{sql_name}" WHERE _dataset = ? ORDER BY _row'
    limits.ROWS.check(db.table(sql_name).count_where("_dataset = ?", [dataset]), f"The table {spec.name}")
    found = db.execute(query, [dataset]).fetchall()
    ids, own, *stored = ([row[index] for row in found] for index in range(len(names) + 2))
    cells = {name: _cells(spec.column(name).kind, values) for name, values in zip(names, stored, strict=True)}
    if own_columns:
        lists = json.loads(f"[{','.join(own)}]")
        for place, name in enumerate(_apart_from_ours(own_columns, spec)):
            cells[name] = _cells(Kind.TEXT, [row[place] for row in lists])
    return Table(spec, Table.of(spec, cells).cells, np.array(ids, dtype=np.int64))


def _apart_from_ours(own_columns: list[str], spec: TableSpec) -> list[str]:
    """The names for the user's columns. One whose name has been declared since stays theirs, as "Capacity (yours)"."""
    return [users_name(name, own_columns) if column_named(name, spec) else name for name in own_columns]


def write_table(db: Database, dataset: int, table: Table) -> None:
    limits.ROWS.check(len(table), f"The table {table.name}")
    sql_name = _declare(db, table.spec)
    db.execute(f'DELETE FROM "{sql_name}" WHERE _dataset = ?', [dataset])
    _insert(db, sql_name, dataset, table)


def write_patch(db: Database, dataset: int, patch: Patch) -> None:
    sql_name = _declare(db, patch.after.spec)
    gone = zip(repeat(dataset), patch.before.ids.tolist())
    db.conn.executemany(f'DELETE FROM "{sql_name}" WHERE _dataset = ? AND _row = ?', gone)
    _insert(db, sql_name, dataset, patch.after)


def _sql_name(db: Database, spec: TableSpec) -> str:
    """The name of the SQL table that holds a declared table, or else a free name for it."""
    kinds = dict(db.execute("SELECT lower(name), type FROM sqlite_master WHERE type != 'trigger'"))
    for name in sorted(kinds):
        is_candidate = kinds[name] == "table" and re.fullmatch(rf"{spec.name}( \(\d+\))?", name)
        if is_candidate and db.table(name).pks == _PRIMARY_KEY:
            return str(name)
    return fresh_name(spec.name, kinds)


def _declare(db: Database, spec: TableSpec) -> str:
    """Make the SQL table, or add the columns that it lacks. Returns its name."""
    sql_name = _sql_name(db, spec)
    names = [column.name for column in spec.columns]
    db.execute(
        f'CREATE TABLE IF NOT EXISTS "{sql_name}" ('
        "_dataset INTEGER NOT NULL REFERENCES project_datasets ON DELETE CASCADE, _row INTEGER NOT NULL, "
        f"_own TEXT, {_quoted(names, ' ANY')}, PRIMARY KEY (_dataset, _row)) STRICT, WITHOUT ROWID"
    )
    for name in names - db.table(sql_name).columns_dict.keys():
        db.execute(f'ALTER TABLE "{sql_name}" ADD COLUMN "{name}" ANY')
    return sql_name


def _insert(db: Database, sql_name: str, dataset: int, table: Table) -> None:
    listing = {"dataset": dataset, "name": table.name, "own_columns": json.dumps(table.own_columns)}
    db.table("project_tables").insert(listing, replace=True)
    names = [column.name for column in table.spec.columns]
    own = map(json.dumps, zip(*(table.cells[name].to_list() for name in table.own_columns), strict=True))
    stored = [_stored(table.cells[name]) for name in names]
    db.conn.executemany(
        f'INSERT INTO "{sql_name}" (_dataset, _row, _own, {_quoted(names)}) VALUES (?, ?, ?{", ?" * len(names)})',
        zip(repeat(dataset), table.ids.tolist(), own if table.own_columns else repeat(None), *stored),
    )


def _quoted(names: list[str], suffix: str = "") -> str:
    return ", ".join(f'"{name}"{suffix}' for name in names)


def _stored(cells: Cells) -> list[Any]:
    is_time = cells.values.dtype.kind == "M"
    items = (np.datetime_as_string(cells.values) if is_time else cells.values).astype(object)
    items[cells.missing()] = None
    for row in np.flatnonzero(cells.is_unread()):
        items[row] = cells.unread_texts()[row].encode()
    return list(items.tolist())


def _cells(kind: Kind, stored: list[Any]) -> Cells:
    if bytes not in set(map(type, stored)):
        if not kind.is_numeric:
            # A name that many rows repeat is held once, and its accents are composed as in all that is read.
            one_of_each = {text: text and unicodedata.normalize("NFC", text) for text in set(stored)}
            stored = list(map(one_of_each.__getitem__, stored))
        return Cells.of(kind, stored)
    read = Cells.of(kind, [None if isinstance(item, bytes) else item for item in stored])
    return Cells(read.values, texts(item.decode() if isinstance(item, bytes) else "" for item in stored))
