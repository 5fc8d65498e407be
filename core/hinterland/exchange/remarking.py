"""What was decided for the user in reading a sheet, and what looks wrong in it though it could be read."""

import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date, datetime

import numpy as np

from hinterland.errors import did_you_mean, quote
from hinterland.exchange.recipe import ColumnMapping, Recipe
from hinterland.exchange.sheet import Sheet
from hinterland.exchange.sourcing import clock_orders, completed, own_headings
from hinterland.tables.clocks import read_clock, read_clocks
from hinterland.tables.numbers import currency_named, split_label
from hinterland.tables.parsing import has_timed_serials, moment_in
from hinterland.tables.raw import Broken, Quantity, Raw, as_text, trimmed
from hinterland.tables.schema import Column, ColumnOrder, Kind, TableSpec
from hinterland.tables.spellings import column_named
from hinterland.tables.times import DATE_ORDERS, DAY_FIRST, MONTH_FIRST, is_bare_date, serial_in
from hinterland.tables.units import PERCENT, factor_into, unit_named

_FORMATTED_NUMBER = re.compile(r"^(?:\d[.,]\d+E\+\d+|\d{1,3}(?:[., \xa0]\d{3})+|\d+[.,]0+)$", re.MULTILINE)
_NUMERIC_DATE = re.compile(r"\d{1,2}[-/.]\d{1,2}[-/.]\d{2}")
_SHORT_DATE = re.compile(r"\d{2}[-/.]\d{2}[-/.]\d{2}(?!\d)")
_WITH_CLOCK = re.compile(r"\d:\d\d")
_YEARS_LONG_AGO = 10
_MONTHS_IN_A_YEAR = 12
_UNIT_WORDS = {"t": "tonnes", "lb": "pounds", "m": "metres", "ft": "feet", "mi": "miles", "h": "hours", "d": "days"}


def remarks(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> Iterator[str]:
    """Whole sentences, each of which starts with the file and sheet."""
    grid = sheet.grid
    recipe = completed(sheet, spec, recipe)
    if grid.guessed_encoding:
        guess = f"{grid.source} was read as {grid.guessed_encoding}, which gives {quote(grid.sample)}."
        yield f"{guess} If that is wrong, choose the letters (--encoding)."
    notes = [*sheet.notes, *_on_own_columns(sheet, spec, recipe)]
    for name, mapping in recipe.items():
        notes += _on_column(sheet, spec, spec.column(name), mapping)
    for order in clock_orders(spec, recipe):
        notes += _on_nights(sheet, order, recipe)
    yield from (f"{grid.source}: {note}." for note in notes)


def _on_own_columns(sheet: Sheet, spec: TableSpec, recipe: Recipe) -> Iterator[str]:
    """One of them may be meant for an optional column, which would take its default unseen."""
    lacking = [column.name for column in spec.columns if column.name not in recipe and not column.required]
    unmatched = []
    for heading in own_headings(sheet, spec, recipe):
        if (name := column_named(heading, spec)) and spec.column(name).since:
            expected = spec.column(name).expectation
            yield f"{quote(heading)} is kept as your own and not used in planning, since not every cell is {expected}"
        elif hint := did_you_mean(heading, lacking):
            yield f"{quote(heading)} is kept as a column of your own{hint}"
        else:
            unmatched.append(quote(heading))
        if Broken in map(type, sheet.columns[heading]):
            yield f"the error cells in your column {quote(heading)} are kept as text"
    if unmatched and lacking:
        kept = f"kept as your own and not used in planning: {', '.join(unmatched)}"
        yield f"{kept}. The file has no column for {', '.join(lacking)}"


def _on_column(sheet: Sheet, spec: TableSpec, column: Column, mapping: ColumnMapping) -> Iterator[str]:
    raw = sheet.columns[mapping.heading] if mapping.heading else [mapping.constant]
    if column.kind is Kind.TEXT:
        if sheet.grid.delimiter and mapping.heading and (column.name in spec.key or column.refers_to):
            yield from _on_names(column, raw)
        return
    cells = [cell for cell in map(trimmed, dict.fromkeys(raw)) if cell is not None]
    if column.kind.is_numeric:
        yield from _on_labels(column, cells, mapping.unit)
    elif column.kind is Kind.TIME:
        yield from _on_half_converted_dates(column, cells)
        yield from _on_short_dates(column, cells)
        if mapping.clock:
            yield from _on_numeric_clocks(mapping.clock, sheet.columns[mapping.clock])
        if column.ends_day and _lacks_times(sheet, column, mapping, cells):
            yield f"a date without a time in {column.name} is taken as the end of that day, 23:59"


def _on_names(column: Column, cells: Sequence[Raw]) -> Iterator[str]:
    if found := _FORMATTED_NUMBER.search("\n".join(cell for cell in cells if isinstance(cell, str))):
        hint = "If a spreadsheet made a number of it, format that column as text there and save again"
        yield f"the {column.name} {quote(found[0])} is taken letter for letter. {hint}"


def _on_labels(column: Column, cells: Collection[Raw], unit: str) -> Iterator[str]:
    written = [cell for cell in cells if isinstance(cell, str) and not (cell[0].isdigit() and cell[-1].isdigit())]
    labels = {label for _, label in map(split_label, written)} | {
        cell.unit for cell in cells if isinstance(cell, Quantity)
    }
    for symbol in sorted({unit_named(label) or "" for label in (*labels, unit)}):
        if symbol == PERCENT == unit:
            yield f"{column.name} was converted from percent to a share"
        elif symbol != PERCENT and factor_into(symbol, column) not in (None, 1):
            yield f"{column.name} was converted from {_UNIT_WORDS.get(symbol, symbol)} to {column.unit}"
    currencies = sorted(set(filter(None, map(currency_named, labels))))
    if len(currencies) > 1:
        yield f"{column.name} mixes the currencies {' and '.join(currencies)}. The amounts were not converted"


def _on_half_converted_dates(column: Column, cells: Collection[Raw]) -> Iterator[str]:
    """A spreadsheet with the other date order swaps day and month where it can, and leaves the rest as text."""
    written = next((cell for cell in cells if isinstance(cell, str) and _NUMERIC_DATE.match(cell)), None)
    if written and any(isinstance(cell, date) and cell.day <= _MONTHS_IN_A_YEAR for cell in cells):
        hint = "The spreadsheet may have swapped day and month in the date cells; check them there"
        yield f"{column.name} mixes date cells with dates as text, such as {quote(written)}. {hint}"


def _on_short_dates(column: Column, cells: Collection[Raw]) -> Iterator[str]:
    """A date without its century that comes out long ago was probably meant otherwise."""
    long_ago = date.today().year - _YEARS_LONG_AGO
    hints: dict[str, str] = {}
    for cell in cells:
        if serial_in(cell):
            hint = "as a spreadsheet counts days. If it is a date that lost its first zero, write it in full"
        elif isinstance(cell, str) and _SHORT_DATE.match(cell):
            hint = "unless the year comes first. If it does, choose that (--date-order year-first)"
        else:
            continue
        moment = next(filter(None, (moment_in(cell, order) for order in DATE_ORDERS)), None)
        if moment and moment.year < long_ago:
            hints.setdefault(hint, f"the {column.name} {quote(as_text(cell))} is in {moment.year}, {hint}")
    yield from hints.values()


def _on_numeric_clocks(heading: str, cells: Sequence[Raw]) -> Iterator[str]:
    """The number 6.5 could also be six and a half hours."""
    for cell in dict.fromkeys(cells):
        if isinstance(cell, float) and cell % 1 and round(cell, 2) == cell and read_clock(cell) is not None:
            clock = read_clocks(cells)[cells.index(cell)]
            yield f"{quote(heading)} holds numbers, and {as_text(cell)} is taken as the time {as_text(clock)}"
            return


def _lacks_times(sheet: Sheet, column: Column, mapping: ColumnMapping, cells: Collection[Raw]) -> bool:
    if mapping.clock:
        return column.required and None in map(trimmed, sheet.columns[mapping.clock])
    serials_are_timed = has_timed_serials(cells)
    return any(
        is_bare_date(moment_in(cell, order))
        for cell in cells
        if not (isinstance(cell, datetime) or (isinstance(cell, str) and _WITH_CLOCK.search(cell)))
        if not (serials_are_timed and serial_in(cell))
        for order in DATE_ORDERS
    )


def _on_nights(sheet: Sheet, order: ColumnOrder, recipe: Recipe) -> Iterator[str]:
    first = recipe[order.earlier]
    if first.clock:
        starts = read_clocks(sheet.columns[first.clock])
    else:
        cells = sheet.columns[first.heading] if first.heading else [first.constant] * len(sheet.numbers)
        moments = (moment_in(trimmed(cell), DAY_FIRST) or moment_in(trimmed(cell), MONTH_FIRST) for cell in cells)
        starts = [read_clock(moment.time()) if isinstance(moment, datetime) else None for moment in moments]
    ends = read_clocks(sheet.columns[recipe[order.later].clock])
    rows = sheet.numbers[np.array(ends, dtype="timedelta64[m]") < np.array(starts, dtype="timedelta64[m]")]
    if len(rows):
        where = f"row {rows[0]}" if len(rows) == 1 else f"{len(rows):,} rows from row {rows[0]} on"
        yield f"in {where}, the clock time of {order.later} is before that of {order.earlier}, so it is the next day"
