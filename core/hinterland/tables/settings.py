"""Settings and method parameters: named values, declared like columns."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from hinterland.errors import Fault, HinterlandError, quote
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.folding import folded
from hinterland.tables.numbers import read_number
from hinterland.tables.parsing import ColumnReader, Notation, parse
from hinterland.tables.schema import Column, Kind, Value
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import complaint, unacceptable

Values = Mapping[str, Any]
"""By name: a float, an int for a whole number, a bool for yes or no, or text."""


def read_values(declared: Iterable[Column], given: Mapping[str, object]) -> Values:
    """A checked value for every declaration: the given one, or else its default."""
    values = {}
    for column in declared:
        cells = _cell(column, given.get(column.name))
        if unacceptable(column, cells)[0]:
            raise HinterlandError(f"{column.name}: {complaint(column, cells, 0)}")
        values[column.name] = _plain(column, column.default if cells.missing()[0] else cells.at(0))
    return values


def in_canonical_form(column: Column, text: str, chosen: Notation) -> str:
    """A value that was typed in the chosen notation, as it reads under any. One that contradicts it is an error."""
    notation = chosen.of(column.kind)
    if notation is None or not (column.kind.is_numeric or column.kind is Kind.TIME):
        return text
    cells = ColumnReader(column, [text], chosen=notation).cells()
    if cells.is_unread()[0]:
        raise HinterlandError(f"{column.name}: {complaint(column, cells, 0)}")
    return canonical(cells.at(0))


def values_with_numbers(settings: Table) -> list[Value]:
    """The column of values with its numbers as numbers, so that a file can have them in its own notation."""
    texts = settings.cells["value"].to_list()
    numbers = [read_number(text, ".") if isinstance(text, str) else None for text in texts]
    return [number if canonical(number) == text else text for text, number in zip(texts, numbers, strict=True)]


def setting_rows(table: Table, name: str) -> list[int]:
    """The rows of the table `settings` that give this setting, whatever their case and spacing."""
    key = folded(name)
    return [row for row, written in enumerate(table["setting"].tolist()) if folded(written) == key]


def stored_settings(declared: Iterable[Column], tables: Tables) -> dict[str, str]:
    """The text of each declared setting that has a row, by its declared name."""
    table = table_in(tables, SETTINGS)
    return {column.name: table["value"][row] for column in declared for row in setting_rows(table, column.name)}


def setting_faults(declared: Iterable[Column], tables: Tables) -> Iterator[Fault]:
    table = table_in(tables, SETTINGS)
    for column in declared:
        rows = setting_rows(table, column.name)
        for row in rows:
            written = table["setting"][row]
            first = rows[0]
            if written != table["setting"][first]:  # The same spelling twice is a duplicate key, as in any table.
                message = f"{quote(written)} is a duplicate of row {table.row_number(first)}"
                yield table.fault(row, "setting", f"{message}; expected each setting only once")
            cells = _cell(column, table["value"][row])
            if unacceptable(column, cells)[0]:
                yield table.fault(row, "value", f"{complaint(column, cells, 0)} for {column.name}")


def with_settings(tables: Tables, values: Values) -> Tables:
    """The tables with these settings changed or added."""
    if not values:
        return tables
    table = table_in(tables, SETTINGS)
    for name, value in values.items():
        rows = setting_rows(table, name)
        text = as_text(value)
        table = table.put(rows, {"value": text}) if rows else table.with_row(setting=name, value=text)
    return {**tables, SETTINGS.name: table}


def as_text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return canonical(value)


def _cell(column: Column, value: object) -> Cells:
    return parse(column, [as_text(value)])


def _plain(column: Column, value: Value) -> object:
    if column.kind is Kind.YES_NO:
        return value == "yes"
    if isinstance(value, int | float):
        return int(value) if column.kind is Kind.WHOLE else float(value)
    return value
