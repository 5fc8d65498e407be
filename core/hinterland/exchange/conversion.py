"""From a sheet to a table: each column is read in the one notation that the user, it or its neighbours show."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from hinterland import limits
from hinterland.errors import BadInput, Fault, quote
from hinterland.exchange.joining import joined_texts, next_day, overnight, with_clocks
from hinterland.exchange.recipe import ColumnMapping, Recipe
from hinterland.exchange.remarking import remarks as remarks
from hinterland.exchange.sheet import Sheet
from hinterland.exchange.sourcing import clock_orders, completed, own_headings
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.editing import fresh_name
from hinterland.tables.namesakes import users_name
from hinterland.tables.numbers import DECIMAL_MARKS
from hinterland.tables.parsing import ColumnReader, Notation, parse, parse_own
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.shared import SETTINGS
from hinterland.tables.spellings import column_named
from hinterland.tables.table import Table
from hinterland.tables.times import serial_in
from hinterland.tables.validation import complaint

_SETTING_AS_NUMBER = Column("value", "Value", "", Kind.NUMBER)


class Ambiguous(BadInput):
    """Some columns can be read in two ways, and nothing in the file says which."""

    def __init__(self, faults: Sequence[Fault], kinds: set[Kind]) -> None:
        super().__init__(faults)
        self.kinds = kinds


def to_table(sheet: Sheet, spec: TableSpec, recipe: Recipe, chosen: Notation) -> Table:
    """Columns that the recipe does not use are kept as the user's own. A cell that contradicts `chosen` is unread."""
    recipe = completed(sheet, spec, recipe)
    cells = _taken_cells(sheet, spec, recipe, chosen)
    _add_clocks(cells, sheet, spec, recipe)
    absent = frozenset(spec.by_name.keys() - cells.keys())
    for heading in own_headings(sheet, spec, recipe):
        name = heading
        if (ours := column_named(heading, spec)) is not None:
            name = (
                users_name(heading, cells) if spec.column(ours).since else fresh_name(heading, [*spec.by_name, *cells])
            )
        cells[name] = parse_own(spec.column(name), sheet.columns[heading])
    for each in cells.values():
        longest = max(map(len, each.values.tolist()), default=0) if each.values.dtype == object else 0
        limits.CELL_LENGTH.check(longest, sheet.grid.source)
    table = Table.of(spec, cells or {spec.columns[0].name: [None] * len(sheet.numbers)})
    return replace(table, ids=sheet.numbers, source=sheet.grid.source, absent=absent)


def _taken_cells(sheet: Sheet, spec: TableSpec, recipe: Recipe, chosen: Notation) -> dict[str, Cells]:
    """The cells of the recipe's columns. Those that have a clock apart hold only their dates."""
    readers = {
        name: _reader(sheet, spec.column(name), mapping, chosen) for name, mapping in recipe.items() if mapping.heading
    }
    if spec is SETTINGS and "value" in readers:
        readers["numbers"] = _reader(sheet, _SETTING_AS_NUMBER, recipe["value"], chosen)
    notations = dict(_notations(sheet, spec, readers))
    cells = {name: reader.cells(notations[name]) for name, reader in readers.items()}
    if "numbers" in cells:
        numbers = cells.pop("numbers")
        if chosen.decimal_mark:
            _refuse_other_notation(sheet, numbers)
        if notations["numbers"] == ",":
            cells["value"] = _with_canonical_numbers(cells["value"], numbers)
    for name, mapping in recipe.items():
        if not mapping.heading:
            cells[name] = _constant(spec.column(name), mapping, chosen).take(
                np.zeros(len(sheet.numbers), dtype=np.int64)
            )
    return cells


def _reader(sheet: Sheet, column: Column, mapping: ColumnMapping, chosen: Notation) -> ColumnReader:
    raw = sheet.columns[mapping.heading]
    if mapping.joined:
        raw = joined_texts([raw, *(sheet.columns[heading] for heading in mapping.joined)], mapping.separator)
    if column.kind is Kind.TIME and (offset := sheet.grid.serial_offset):
        raw = [cell + offset if isinstance(cell, int | float) and serial_in(cell) else cell for cell in raw]
    if column.kind.is_numeric and chosen.decimal_mark == "," and sheet.grid.delimiter == ",":
        # Canonical CSV contradicts no choice, just as an ISO date does not.
        as_written = ColumnReader(column, raw, mapping.unit)
        if as_written.shown_notation == "." and not any("," in cell for cell in raw if isinstance(cell, str)):
            return as_written
    return ColumnReader(
        replace(column, ends_day=False) if mapping.clock else column, raw, mapping.unit, chosen.of(column.kind)
    )


def _constant(column: Column, mapping: ColumnMapping, chosen: Notation) -> Cells:
    """A constant in canonical form is our own, and contradicts no notation."""
    notation = chosen.of(column.kind)
    plain = parse(column, [mapping.constant])
    if notation and (plain.is_unread()[0] or canonical(plain.at(0)) != mapping.constant):
        return ColumnReader(column, [mapping.constant], mapping.unit, notation).cells()
    return parse(column, [mapping.constant], unit=mapping.unit)


def _add_clocks(cells: dict[str, Cells], sheet: Sheet, spec: TableSpec, recipe: Recipe) -> None:
    sources = [mapping.date_source for mapping in recipe.values()]
    for name, mapping in recipe.items():
        if mapping.clock:
            is_shared = not mapping.heading or sources.count(mapping.date_source) > 1
            cells[name] = with_clocks(
                spec.column(name), cells[name], sheet.columns[mapping.clock], is_date_shared=is_shared
            )
    for order in clock_orders(spec, recipe):
        cells[order.later] = next_day(cells[order.later], overnight(cells[order.earlier], cells[order.later]))


def _with_canonical_numbers(values: Cells, numbers: Cells) -> Cells:
    """Settings are kept as text, so a number among them must not depend on its file's notation."""
    rows = np.flatnonzero(~numbers.missing())
    return values.put(rows, Cells.of(Kind.TEXT, [canonical(value) for value in numbers.take(rows).to_list()]))


def _refuse_other_notation(sheet: Sheet, numbers: Cells) -> None:
    """A setting may be a word, but not a number with another decimal mark than the chosen one."""
    reader = ColumnReader(_SETTING_AS_NUMBER, numbers.unread_texts().tolist())
    is_number = np.any([~reader.cells(mark).missing() for mark in DECIMAL_MARKS], axis=0)
    faults = [
        Fault(
            SETTINGS.name, complaint(reader.column, numbers, row), sheet.grid.source, int(sheet.numbers[row]), "value"
        )
        for row in np.flatnonzero(is_number).tolist()
    ]
    if faults:
        raise BadInput(faults)


def _notations(sheet: Sheet, spec: TableSpec, readers: Mapping[str, ColumnReader]) -> Iterator[tuple[str, str | None]]:
    faults = []
    kinds = set()
    for name, reader in readers.items():
        column = reader.column
        doubt = reader.doubt()
        if doubt is None:
            yield name, reader.shown_notation
            continue
        alike = [
            other
            for other in readers.values()
            if other.column.kind is column.kind or (other.column.kind.is_numeric and column.kind.is_numeric)
        ]
        shown = {other.shown_notation for other in alike} - {None}
        row, text, one, other = doubt
        notation = shown.pop() if len(shown) == 1 else _by_convention(sheet, reader, text)
        if notation is None:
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
    is_ours = sheet.grid.delimiter == ","
    return "." if is_ours and reader.column.kind.is_numeric and "." in doubtful and reader.column.unit != "kg" else None
