"""OpenDocument spreadsheets. calamine reads all their sheets on opening, so all are surveyed."""

from collections.abc import Callable
from zipfile import ZipFile

from hinterland.exchange.surveys import NO_VALUE, Survey, bare, xml_parser


def survey_ods(archive: ZipFile, survey_for: Callable[[str], Survey]) -> dict[str, Survey]:
    content, parser = _Content(survey_for), xml_parser()
    parser.StartElementHandler = content.start
    parser.EndElementHandler = content.end
    parser.CharacterDataHandler = content.text
    with archive.open("content.xml") as file:
        parser.ParseFile(file)
    return content.surveys


class _Content:
    """A row or a cell may say that it repeats, a million times over."""

    def __init__(self, survey_for: Callable[[str], Survey]) -> None:
        self.surveys: dict[str, Survey] = {}
        self._survey_for, self._survey = survey_for, survey_for("")
        self._rows, self._columns = range(0), range(0)
        self._cell: dict[str, str] = {}
        self._length, self._words = 0, ""

    def start(self, tag: str, given: dict[str, str]) -> None:
        tag = bare(tag)
        if tag == "table":
            self._survey = self.surveys[given["table:name"]] = self._survey_for(given["table:name"])
            self._rows = range(0)
        elif tag == "table-row":
            self._rows, self._columns = _following(self._rows, given.get("table:number-rows-repeated")), range(0)
        elif tag in ("table-cell", "covered-table-cell"):
            self._columns = _following(self._columns, given.get("table:number-columns-repeated"))
            self._cell, self._length, self._words = given, len(given.get("office:string-value", "")), ""
        elif tag == "s":
            self._length += int(given.get("text:c", 1))

    def text(self, text: str) -> None:
        self._length += len(text)
        self._words = (self._words + text)[:100]

    def end(self, tag: str) -> None:
        if bare(tag) not in ("table-cell", "covered-table-cell"):
            return
        cell, survey = self._cell, self._survey
        has_value = any(name.startswith("office:") for name in cell)
        if has_value or "table:formula" in cell:
            survey.reach(self._rows.stop, self._columns.stop)
            survey.count_text(self._length, len(self._rows) * len(self._columns))
        is_error = cell.get("calcext:value-type") == "error"
        if is_error or (
            "table:formula" in cell and not has_value and not self._words and "table:style-name" not in cell
        ):
            words = self._words.strip() if is_error else NO_VALUE
            survey.broken |= {
                (row, column): words or "#N/A" for row in self._rows[:1000] for column in self._columns[:100]
            }


def _following(previous: range, repeated: str | None) -> range:
    return range(previous.stop, previous.stop + max(1, int(repeated or 1)))
