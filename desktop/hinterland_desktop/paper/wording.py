"""The facts and tables of a sheet as text, in the user's locale and unit of weight."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hinterland.tables.own_columns import OwnColumns
from hinterland.tables.printout import Fact, Section, Sheet, Vehicle
from hinterland.tables.report import Series, Style
from hinterland.tables.schema import Value
from hinterland_desktop import formats, weights

_NO_BREAK = "\N{NO-BREAK SPACE}"
_BROKEN = "Breaks a rule"
"""In words too, since most printers have no red."""
_ROUNDING = 1e-6
"""By how much a sum may exceed its limit without being over it."""


class Role(Enum):
    ROW = auto()
    SEQUEL = auto()
    """A row that belongs to the one above."""
    GROUP = auto()
    """Its one cell is the heading of the rows below."""
    TOTAL = auto()


class Line(NamedTuple):
    role: Role
    cells: Sequence[str]
    is_broken: bool = False


class WrittenFact(NamedTuple):
    label: str
    words: str
    is_over_limit: bool = False


@dataclass(frozen=True)
class WrittenTable:
    title: str
    headings: Sequence[str]
    is_number: Sequence[bool]
    lines: Sequence[Line]
    if_empty: str
    note: str


@dataclass(frozen=True)
class WrittenSheet:
    title: str
    facts: Sequence[WrittenFact]
    drawing: Sequence[Vehicle]
    tables: Sequence[WrittenTable]


def written_sheet(sheet: Sheet, own_columns: OwnColumns, *, with_money: bool) -> WrittenSheet:
    facts = [fact for fact in sheet.facts if fact.value not in (None, "")]
    facts = [fact for fact in facts if with_money or fact.style is not Style.MONEY]
    sections = [replace(section, listing=own_columns.added_to(section.listing)) for section in sheet.sections]
    tables = [_written_table(section, sheet.day, with_money) for section in sections]
    return WrittenSheet(_plain(sheet.title), [_written_fact(fact) for fact in facts], sheet.drawing, tables)


def _written_fact(fact: Fact) -> WrittenFact:
    if not isinstance(fact.value, int | float | np.number):
        return WrittenFact(fact.label, _plain(formats.shown(fact.value, fact.style)))
    is_in_tonnes = fact.unit == weights.KILOGRAMS and weights.choice.unit == weights.TONNES

    def figure(amount: float) -> str:
        return formats.tonnes(amount, 1) if is_in_tonnes else formats.shown(amount, fact.style)

    value = float(fact.value)
    unit = f"{_NO_BREAK}{weights.TONNES if is_in_tonnes else fact.unit}" if fact.unit else ""
    if fact.limit is None:
        return WrittenFact(fact.label, f"{figure(value)}{unit}")
    words = f"{figure(value)} of {figure(float(fact.limit))}{unit}"
    is_over_limit = value > float(fact.limit) + _ROUNDING
    return WrittenFact(fact.label, f"{words}: over the limit" if is_over_limit else words, is_over_limit)


class _Column(NamedTuple):
    series: Series
    texts: list[str]
    is_shown_once: bool
    is_added_up: bool


def _written_table(section: Section, day: date | None, with_money: bool) -> WrittenTable:
    listing = section.listing
    marks = [_BROKEN if line in section.broken_lines else "" for line in range(len(listing))]
    columns = []
    for series in (*listing.without(section.group_by).series, Series("Warning", np.array(marks, dtype=object))):
        shown = weights.shown_series(series)
        texts = [_cell(value, shown.style, day) for value in shown.to_list()]
        if any(texts) and (with_money or series.style is not Style.MONEY):
            columns.append(_Column(shown, texts, series.heading in section.once, series.heading in section.totals))
    return WrittenTable(
        _plain(listing.title),
        [_plain(column.series.heading) for column in columns],
        [column.series.style not in (Style.TEXT, Style.TIME, Style.DATE) for column in columns],
        _lines(section, columns) if columns else [],
        section.if_empty,
        section.note,
    )


def _lines(section: Section, columns: Sequence[_Column]) -> list[Line]:
    count = len(section.listing)
    names = [""] * count
    if section.group_by:
        (series,) = section.listing.only(section.group_by).series
        names = [_plain(formats.shown(value, series.style)) for value in series.to_list()]
    groups = [(name, list(rows)) for name, rows in groupby(range(count), key=names.__getitem__)]
    has_totals = any(column.is_added_up for column in columns)
    lines = []
    counted: list[int] = []
    for name, rows in groups:
        if name:
            lines.append(Line(Role.GROUP, [name]))
        firsts = [row for row in rows if row == rows[0] or not _is_sequel(columns, row)]
        for row in rows:
            is_first = row in firsts
            cells = [column.texts[row] if is_first or not column.is_shown_once else "" for column in columns]
            lines.append(Line(Role.ROW if is_first else Role.SEQUEL, cells, row in section.broken_lines))
        counted += firsts
        if has_totals and len(groups) > 1 and len(rows) > 1:
            lines.append(_total("Subtotal", columns, rows, firsts))
    if has_totals:
        lines.append(_total("Total", columns, list(range(count)), counted))
    return lines


def _is_sequel(columns: Sequence[_Column], row: int) -> bool:
    shared = [column.texts for column in columns if column.is_shown_once]
    return bool(shared) and all(texts[row] == texts[row - 1] for texts in shared)


def _total(label: str, columns: Sequence[_Column], rows: list[int], firsts: list[int]) -> Line:
    """What is shown once is counted once. The label takes the first column that has no sum."""
    cells = []
    for column in columns:
        if column.is_added_up:
            amounts = column.series.values[firsts if column.is_shown_once else rows]
            cells.append(formats.shown(round(float(np.nansum(amounts)), 6), column.series.style))
        else:
            cells.append(label)
            label = ""
    return Line(Role.TOTAL, cells)


def _cell(value: Value, style: Style, day: date | None) -> str:
    if isinstance(value, datetime) and style is not Style.DATE:
        pattern = "HH:mm" if value.date() == day else "ddd d MMM HH:mm"
        return formats.moment(value, pattern).replace(" ", _NO_BREAK)
    return _plain(value) if isinstance(value, str) else formats.shown(value, style).replace(" ", _NO_BREAK)


def _plain(words: str) -> str:
    """With spaces for the tabs and line ends that a cell may hold."""
    return " ".join(words.split())
