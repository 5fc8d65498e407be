"""OpenDocument spreadsheets. calamine reads all their sheets on opening, so all are surveyed."""

from collections.abc import Callable
from zipfile import ZipFile

from hinterland.exchange.grid import Block
from hinterland.exchange.surveys import NO_VALUE, Survey, bare, xml_parser
from hinterland.exchange.surveys.looks import Look
from hinterland.exchange.surveys.ods_styles import Styles

_CELL_TAGS = ("table-cell", "covered-table-cell")
_MOST_COLUMNS = 16_384


def survey_ods(archive: ZipFile, survey_for: Callable[[str], Survey]) -> dict[str, Survey]:
    content = _Content(survey_for)
    for member in ("styles.xml", "content.xml") if "styles.xml" in archive.namelist() else ("content.xml",):
        parser = xml_parser()
        parser.StartElementHandler = content.start
        parser.EndElementHandler = content.end
        parser.CharacterDataHandler = content.text
        with archive.open(member) as file:
            parser.ParseFile(file)
    return content.surveys


class _Content:
    """A row or a cell may say that it repeats, a million times over."""

    def __init__(self, survey_for: Callable[[str], Survey]) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey_for = survey_for
        self._survey = survey_for("")
        self._rows = range(0)
        self._columns = range(0)
        self._cell: dict[str, str] = {}
        self._length = 0
        self._words = ""
        self._styles = Styles()
        self._column_styles: list[str] = []
        self._row_style = ""

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = bare(tag)
        if tag == "table":
            self._survey = self.surveys[given["table:name"]] = self._survey_for(given["table:name"])
            self._rows = range(0)
            self._column_styles = []
        elif not self.surveys:  # The styles come before the first sheet.
            self._styles.start(tag, given)
        elif tag == "table-column":
            repeats = min(int(given.get("table:number-columns-repeated", 1)), _MOST_COLUMNS - len(self._column_styles))
            self._column_styles += [given.get("table:default-cell-style-name", "")] * repeats
        elif tag == "table-row":
            self._rows = _following(self._rows, given.get("table:number-rows-repeated"))
            self._columns = range(0)
            self._row_style = given.get("table:default-cell-style-name", "")
            if given.get("table:visibility") in ("collapse", "filter"):
                self._survey.hidden.append(self._rows)
        elif tag in _CELL_TAGS:
            self._columns = _following(self._columns, given.get("table:number-columns-repeated"))
            self._cell = given
            self._length = len(given.get("office:string-value", ""))
            self._words = ""
        elif tag == "s":
            self._length += int(given.get("text:c", 1))

    def text(self, text: str) -> None:
        self._styles.text(text)
        self._length += len(text)
        self._words = (self._words + text)[:100]

    def end(self, tag: str) -> None:
        if bare(tag) not in _CELL_TAGS:
            self._styles.end(bare(tag))
            return
        cell = self._cell
        survey = self._survey
        has_value = any(name.startswith("office:") for name in cell)
        if has_value or "table:formula" in cell:
            survey.reach(self._rows.stop, self._columns.stop)
            survey.count_text(self._length, len(self._rows) * len(self._columns))
            self._note_layout()
        is_error = cell.get("calcext:value-type") == "error"
        if is_error or (
            "table:formula" in cell and not has_value and not self._words and "table:style-name" not in cell
        ):
            words = self._words.strip() if is_error else NO_VALUE
            survey.broken |= {
                (row, column): words or "#N/A" for row in self._rows[:1000] for column in self._columns[:100]
            }

    def _note_layout(self) -> None:
        height = int(self._cell.get("table:number-rows-spanned", 1))
        width = int(self._cell.get("table:number-columns-spanned", 1))
        top = self._rows.start
        left = self._columns.start
        if height > 1 or width > 1:
            self._survey.merged.append(Block(range(top, top + height), range(left, left + width)))
        if self._cell.get("office:value-type") != "string":
            for column in self._columns:
                if look := self._look(column):
                    self._survey.looks |= {(row, column): look for row in self._rows}

    def _look(self, column: int) -> Look | None:
        if "office:time-value" in self._cell:
            return Look(has_clock=True)
        column_style = self._column_styles[column] if column < len(self._column_styles) else ""
        return self._styles.look(self._cell.get("table:style-name") or self._row_style or column_style)


def _following(previous: range, repeated: str | None) -> range:
    return range(previous.stop, previous.stop + max(1, int(repeated or 1)))
