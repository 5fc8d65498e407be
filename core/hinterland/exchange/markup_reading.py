"""Web pages and Excel 2003's XML, which many business systems save under the name of a workbook."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, time
from html.parser import HTMLParser

from hinterland.exchange.grid import Block, Grid
from hinterland.exchange.guard import unguarded
from hinterland.exchange.surveys import Survey, bare, xml_parser
from hinterland.exchange.surveys.finishing import Rows, finished_grid
from hinterland.exchange.surveys.looks import look_of
from hinterland.tables.clocks import read_duration
from hinterland.tables.raw import Broken, Raw

_WEB_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_EXCEL_XML = re.compile(r"<(?:\w+:)?Worksheet\s")
_NAMED_FORMATS = {"General Date": "m/d/yy h:mm", "Short Time": "h:mm", "Medium Time": "h:mm", "Long Time": "h:mm:ss"}


def markup_grids(text: str, name: str, survey_for: Callable[[str], Survey]) -> list[Grid] | None:
    """The sheets, or None if the text is neither kind of markup. A web page is one sheet called `name`."""
    if not text.lstrip().startswith("<"):
        return None
    if _EXCEL_XML.search(text):
        return _ExcelXml(survey_for).read(text.lstrip())
    if not _WEB_TABLE.search(text):
        return None
    page = _WebPage(_Cells(survey_for(name)))
    page.feed(text)
    page.close()
    return [finished_grid(name, page.cells.rows, page.cells.survey)]


class _Cells:
    """A sheet that is filled cell by cell, each of which takes the next place that no merged cell covers."""

    def __init__(self, survey: Survey) -> None:
        self.survey = survey
        self.rows: Rows = []
        self._covered_until: dict[int, int] = {}
        """By column, the first row below its last merged cell."""

    def start_row(self, number: int | None = None) -> None:
        """The number counts from 1; without it, the next row starts."""
        count = number or len(self.rows) + 1
        self.survey.reach(count, 1)
        self.rows.extend([] for _ in range(count - len(self.rows)))

    def add(self, value: Raw, height: int, width: int, number: int | None = None) -> tuple[int, int]:
        """Put a cell in the last row, in the column of that number if one is given. Return its row and column."""
        row = len(self.rows) - 1
        cells = self.rows[-1]
        column = number - 1 if number else len(cells)
        while self._covered_until.get(column, 0) > row:
            column += 1
        self.survey.reach(row + height, column + width)
        cells += [""] * (column + width - len(cells))
        cells[column] = value
        if height > 1 or width > 1:
            self.survey.merged.append(Block(range(row, row + height), range(column, column + width)))
            self._covered_until |= dict.fromkeys(range(column, column + width), row + height)
        return row, column


class _WebPage(HTMLParser):
    """All its tables are read as one, since a report often has its title or each page in a table of its own."""

    def __init__(self, cells: _Cells) -> None:
        super().__init__()
        self.cells = cells
        self._spans: tuple[int, int] | None = None
        """The height and width of the open cell."""
        self._texts: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self._close_cell()
            if tag == "tr" or not self.cells.rows:
                self.cells.start_row()
            if tag != "tr":
                sizes = {name: max(1, int(value)) for name, value in attrs if value and value.isdecimal()}
                self._spans = sizes.get("rowspan", 1), sizes.get("colspan", 1)
        elif tag in ("br", "p", "div"):
            self._texts.append(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("table", "tr", "td", "th"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        self._texts.append(data)

    def _close_cell(self) -> None:
        if self._spans:
            self.cells.add(unguarded(" ".join("".join(self._texts).split())), *self._spans)
        self._spans = None
        self._texts.clear()


class _ExcelXml:
    def __init__(self, survey_for: Callable[[str], Survey]) -> None:
        self._survey_for = survey_for
        self._sheets: dict[str, _Cells] = {}
        self._cells = _Cells(survey_for(""))
        self._formats: dict[str, str] = {}
        self._latest: dict[str, dict[str, str]] = {}
        """The attributes of the last element with each tag."""
        self._texts: list[str] = []
        self._value: Raw = ""

    def read(self, text: str) -> list[Grid]:
        parser = xml_parser()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._texts.append
        parser.Parse(text, True)
        return [finished_grid(name, cells.rows, cells.survey) for name, cells in self._sheets.items()]

    def _start(self, tag: str, prefixed: dict[str, str]) -> None:
        tag = bare(tag)
        given = self._latest[tag] = {bare(name): value for name, value in prefixed.items()}
        if tag in ("Data", "Visible"):
            self._texts.clear()
        elif tag == "NumberFormat":
            code = given.get("Format", "")
            self._formats[self._latest["Style"]["ID"]] = _NAMED_FORMATS.get(code, "" if code.istitle() else code)
        elif tag == "Worksheet":
            self._cells = self._sheets[given["Name"]] = _Cells(self._survey_for(given["Name"]))
        elif tag == "Row":
            self._cells.start_row(int(given.get("Index", 0)))
            if given.get("Hidden") == "1":
                self._cells.survey.hidden.append(range(len(self._cells.rows) - 1, len(self._cells.rows)))
        elif tag == "Cell":
            self._value = ""

    def _end(self, tag: str) -> None:
        tag = bare(tag)
        if tag == "Data" and "Type" in self._latest[tag]:  # That of a comment has no type.
            self._value = _typed("".join(self._texts), self._latest[tag]["Type"])
        elif tag == "Visible":
            self._cells.survey.is_hidden = "Hidden" in "".join(self._texts)
        elif tag == "Cell":
            given = self._latest[tag]
            height, width = (1 + int(given.get(span, 0)) for span in ("MergeDown", "MergeAcross"))
            row, column = self._cells.add(self._value, height, width, int(given.get("Index", 0)))
            if look := look_of(self._formats.get(given.get("StyleID", ""), "")):
                self._cells.survey.looks[row, column] = look


def _typed(text: str, kind: str) -> Raw:
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            if (duration := read_duration(moment)) is not None:
                return duration
            return moment.date() if moment.time() == time() else moment
    if kind == "Boolean":
        return text == "1"
    return Broken(text) if kind == "Error" else text
