"""Tables and reports as a workbook. Text is always written as text, never as a formula or a link."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from functools import cache
from io import BytesIO
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np
import xlsxwriter

from hinterland import limits
from hinterland.exchange.guidance import HELP, guide
from hinterland.exchange.sheet_rows import Rows, with_rows
from hinterland.files import FileProblem
from hinterland.overwriting import Remark, replacing
from hinterland.tables.cells import Cells, canonical
from hinterland.tables.report import WARNING, Figure, Listing, Report, Style, Summary
from hinterland.tables.settings import values_with_numbers
from hinterland.tables.shared import SETTINGS
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Table

_MOST_ROWS = 1_048_575
_CELLS_MEASURED = 500
_INK = "#1F3A5F"
_MUTED = "#666666"
_ALARM = "#B00020"
_RULE = "#D0D7DE"
_SUMMARY_WIDTHS = (36, 28, 88)
"""Of the labels, the values and the notes."""
_LINE_HEIGHT = 15
_LONGEST_MARGIN_TEXT = 200
"""Excel takes 255 characters in a header or a footer, its codes included."""
_LEAST_WIDTHS = {Style.TIME: 22, Style.DATE: 16, Style.MONEY: 16}
_STYLES = {"f": Style.PLAIN, "M": Style.TIME}
"""By the kind of array, since derived columns are not declared."""


def write_workbook(
    path: Path,
    tables: Iterable[Table],
    reports: Iterable[Report],
    *,
    advance: Callable[[float], None],
    remark: Remark,
    stamp: Stamp | None = None,
) -> None:
    """Reports come first, so that the workbook opens on its summary. The stamp is on every printed page."""
    by_name = {table.name: table for table in tables}
    with replacing([path], remark) as (draft,):
        book = _Book(stamp)
        for report in reports:
            if isinstance(report, Listing):
                book.add_listing(report)
            else:
                book.add_summary(report)
        for table in by_name.values():
            guide(book.add_table(table), table, by_name)
        draft.write_bytes(book.packed(advance))


class _Book:
    """XlsxWriter makes the sheets with their looks and headings, and the rows under those are put in afterwards."""

    def __init__(self, stamp: Stamp | None) -> None:
        self._without_rows = BytesIO()
        self._book = xlsxwriter.Workbook(self._without_rows, {"in_memory": True})
        self._format = cache(lambda **properties: self._book.add_format(properties))
        self._stamp = stamp
        self._rows: dict[int, Rows] = {}

    def packed(self, advance: Callable[[float], None]) -> bytes:
        self._book.close()
        return with_rows(self._without_rows, self._rows, advance)

    def add_table(self, table: Table) -> Any:
        styles = [_STYLES.get(cells.values.dtype.kind, Style.TEXT) for cells in table.cells.values()]
        columns = dict(table.cells)
        if table.spec is SETTINGS:
            columns["value"] = Cells(np.array(values_with_numbers(table), dtype=object))
        return self._add_rows(table.name, table.spec.label, table.columns, styles, list(columns.values()))

    def add_listing(self, listing: Listing) -> None:
        headings = [s.heading for s in listing.series]
        styles = [s.style for s in listing.series]
        columns = [series.cells() for series in listing.series]
        name = listing.title if listing.title == HELP else f"Report {listing.title.lower()}"
        sheet = self._add_rows(name, listing.title, headings, styles, columns)
        sheet.set_tab_color(_INK)
        if listing.if_empty and not len(listing):
            sheet.write_string(1, 0, listing.if_empty, self._format(italic=True))

    def add_summary(self, summary: Summary) -> None:
        sheet = self._add_sheet(f"Report {summary.title.lower()}", summary.title)
        sheet.set_tab_color(_INK)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 1)
        for column, width in enumerate(_SUMMARY_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_row(0, 28)
        sheet.write_string(0, 0, summary.headline, self._format(bold=True, font_size=16, font_color=_INK))
        row = 0
        for heading, figures in summary.sections.items():
            row += 2
            ground, note_colour = (_ALARM, _ALARM) if heading == WARNING else (_INK, _MUTED)
            for column, text in enumerate((heading, "", "")):
                sheet.write_string(row, column, text, self._format(bold=True, bg_color=ground, font_color="white"))
            for figure in figures:
                row += 1
                sheet.set_row(row, _LINE_HEIGHT * _lines_needed(figure))
                lined = {"bottom": 1, "bottom_color": _RULE, "text_wrap": True, "valign": "top"}
                sheet.write_string(row, 0, figure.label, self._format(bold=figure.strong, **lined))
                look = self._format(bold=figure.strong, num_format=figure.style.value, align="right", **lined)
                _write(sheet, row, 1, "–" if figure.value is None else figure.value, look)
                sheet.write_string(
                    row, 2, figure.note, self._format(font_color=note_colour, align="left", indent=1, **lined)
                )

    def _add_sheet(self, name: str, title: str) -> Any:
        """On paper, it has its title and any warning above, and the stamp and the page's number below."""
        sheet = self._book.add_worksheet(name)
        sheet.set_landscape()
        warning = self._stamp.warning if self._stamp else ""
        origin = self._stamp.line("Exported", "{:%Y-%m-%d %H:%M}".format) if self._stamp else ""
        sheet.set_header(f"&L&14&B{_margin_text(title)}&R&B&K{_ALARM.lstrip('#')}{warning}")
        sheet.set_footer(f"&L&8{_margin_text(origin)}&R&8Page &P of &N")
        return sheet

    def _add_rows(
        self, name: str, title: str, headings: Sequence[str], styles: Sequence[Style], columns: Sequence[Cells]
    ) -> Any:
        count = len(columns[0])
        if count > _MOST_ROWS:
            raise FileProblem(f"{name} has {count:,} rows, more than a sheet holds. Export to CSV files instead.")
        sheet = self._add_sheet(name, title)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, count, len(headings) - 1)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        looks = [self._format(num_format=style.value, **_alignment(style)) for style in styles]
        header = {"bold": True, "bg_color": _INK, "font_color": "white", "num_format": Style.TEXT.value}
        for column, (heading, style, cells) in enumerate(zip(headings, styles, columns, strict=True)):
            sheet.set_column(column, column, _width(heading, style, cells), looks[column])
            _write(sheet, 0, column, heading, self._format(**header, **_alignment(style)))
        self._rows[len(self._book.worksheets())] = Rows(name, columns)
        return sheet


def _write(sheet: Any, row: int, column: int, value: str | float | datetime, look: Any) -> None:
    if isinstance(value, str):
        if len(value) > limits.CELL_LENGTH.most:
            limits.CELL_LENGTH.check(len(value), f"Row {row + 1} of {sheet.name}")
        if value.startswith("<r>") and value.endswith("</r>"):  # XlsxWriter would take it for markup.
            sheet.write_rich_string(row, column, "<", "r", value[2:], look)
        else:
            sheet.write_string(row, column, value, look)
    elif isinstance(value, datetime):
        sheet.write_datetime(row, column, value, look)
    else:
        sheet.write_number(row, column, value, look)


def _lines_needed(figure: Figure) -> int:
    """LibreOffice does not make a row higher for text that is wrapped."""
    texts = (figure.label, figure.value if isinstance(figure.value, str) else "", figure.note)
    return max(1, *(len(wrap(text, width)) for text, width in zip(texts, _SUMMARY_WIDTHS, strict=True)))


def _margin_text(words: str) -> str:
    """An ampersand would begin a code. A text that is too long loses its middle, since a stamp ends with its time."""
    words = "".join(letter if letter.isprintable() else " " for letter in words)
    kept = _LONGEST_MARGIN_TEXT // 2
    while len(words) + words.count("&") > _LONGEST_MARGIN_TEXT:
        words = f"{words[:kept]}…{words[-kept:]}"
        kept -= 1
    return words.replace("&", "&&")


def _alignment(style: Style) -> dict[str, Any]:
    """A heading stands over its values. On the right, both leave room for the filter button."""
    return {"align": "left"} if style in (Style.TEXT, Style.TIME, Style.DATE) else {"align": "right", "indent": 2}


def _width(heading: str, style: Style, cells: Cells) -> int:
    sample = cells.take(slice(None, None, max(1, len(cells) // _CELLS_MEASURED))).to_list()
    longest = max((len(canonical(value)) for value in sample), default=0) if style is Style.TEXT else 10
    return min(90, max(len(heading) + 5, longest + 3, _LEAST_WIDTHS.get(style, 0)))  # 5: the filter button.
