"""Excel's XML workbook."""

from collections.abc import Mapping
from functools import cache
from zipfile import ZipFile

from hinterland.exchange.grid import Block
from hinterland.exchange.surveys import LONG_TEXT, NO_VALUE, Survey, bare, elements, related_parts, xml_parser
from hinterland.exchange.surveys.looks import BUILT_IN_FORMATS, DAYS_FROM_1900_TO_1904, Look, look_of

_BOOK = "xl/workbook.xml"
_STYLES = "xl/styles.xml"
_TRUE = ("1", "true")
_bare = cache(bare)


def survey_xlsx(archive: ZipFile, surveys: Mapping[str, Survey]) -> None:
    found: list[tuple[str, dict[str, str]]] = []
    elements(archive, _BOOK, lambda tag, given: found.append((tag, given)))
    # Programs that cannot calculate write 0 for every formula, and ask Excel to calculate on loading.
    is_uncalculated = any(given.get("fullCalcOnLoad") in _TRUE for _, given in found)
    counts_from_1904 = any(given.get("date1904") in _TRUE for _, given in found)
    parts = related_parts(archive, _BOOK)
    long_texts = _long_texts(archive)
    looks = _looks(archive)
    for tag, given in found:
        if tag == "sheet" and (survey := surveys.get(given["name"])):
            survey.serial_offset = DAYS_FROM_1900_TO_1904 if counts_from_1904 else 0
            _Sheet(survey, long_texts, looks, is_uncalculated).walk(archive, parts[given["id"]])


def _looks(archive: ZipFile) -> dict[str, Look]:
    """By the number of a cell's style, as the cell writes it."""
    found: list[tuple[str, dict[str, str]]] = []
    for member in archive.namelist():
        if member.lower() == _STYLES:
            elements(archive, member, lambda tag, given: found.append((tag, given)))
    codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
    formats: list[str] = []
    section = ""
    for tag, given in found:
        if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif (section, tag) == ("numFmts", "numFmt"):
            codes[given.get("numFmtId", "")] = given.get("formatCode", "")
        elif (section, tag) == ("cellXfs", "xf"):
            formats.append(codes.get(given.get("numFmtId", ""), ""))
    return {str(style): look for style, code in enumerate(formats) if (look := look_of(code))}


def _block(reference: str) -> Block:
    """The cells of a reference such as B2:C4."""
    corners = reference.replace("$", "").split(":")
    letters = [corner.rstrip("0123456789") for corner in corners]
    rows = [int(corner[len(column) :]) for corner, column in zip(corners, letters, strict=True)]
    return Block(range(rows[0] - 1, rows[-1]), range(_column(letters[0]) - 1, _column(letters[-1])))


def _long_texts(archive: ZipFile) -> dict[int, int]:
    """The lengths of the long shared strings by number. Many cells can refer to one, and each gets a copy."""
    lengths: list[int] = []

    def count(text: str) -> None:
        if lengths:
            lengths[-1] += len(text)

    for member in archive.namelist():
        if member.lower() == "xl/sharedstrings.xml":
            parser = xml_parser()
            parser.StartElementHandler = lambda tag, _: lengths.append(0) if _bare(tag) == "si" else None
            parser.CharacterDataHandler = count
            with archive.open(member) as file:
                parser.ParseFile(file)
    return {number: length for number, length in enumerate(lengths) if length > LONG_TEXT}


@cache
def _column(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters[:9].upper())))


class _Sheet:
    """Most cells cost one call. Only the few that need it have their contents looked at."""

    def __init__(
        self, survey: Survey, long_texts: Mapping[int, int], looks: Mapping[str, Look], is_uncalculated: bool
    ) -> None:
        self._looks = looks
        self._survey = survey
        self._long_texts = long_texts
        self._is_uncalculated = is_uncalculated
        self._parser = xml_parser()
        self._parser.StartElementHandler = self._start
        self._row = self._column = 0
        self._type = ""
        self._has_formula = False
        self._is_in_value = False
        self._value: str | None = None

    def walk(self, archive: ZipFile, member: str) -> None:
        with archive.open(member) as file:
            self._parser.ParseFile(file)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = _bare(tag)
        if tag == "c":
            place = given.get("r")
            self._type = given.get("t", "")
            if place:
                letters = place.rstrip("0123456789")
                self._row = int(place[len(letters) :])
                self._column = _column(letters)
            else:
                self._column += 1
            if look := self._looks.get(given.get("s", "0")):
                self._survey.looks[self._row - 1, self._column - 1] = look
        elif tag == "row":
            self._row = int(given.get("r", self._row + 1))
            self._column = 0
            if given.get("hidden") in _TRUE:
                self._survey.hidden.append(range(self._row - 1, self._row))
        elif tag == "mergeCell":
            self._survey.merged.append(_block(given["ref"]))
        elif tag == "extLst":
            self._column = 0  # Validations come after the cells, and have formulas too.
        elif tag in ("v", "is", "f") and self._column:
            if self._row > self._survey.rows or self._column > self._survey.columns:
                self._survey.reach(self._row, self._column)
            if tag == "f" or self._has_formula or self._type == "e" or (self._type == "s" and self._long_texts):
                self._has_formula |= tag == "f"
                self._is_in_value = tag != "f"
                self._value = None if tag == "f" else ""
                self._parser.CharacterDataHandler = self._text
                self._parser.EndElementHandler = self._end

    def _text(self, text: str) -> None:
        if self._is_in_value:
            self._value = ((self._value or "") + text)[:100]

    def _end(self, tag: str) -> None:
        if _bare(tag) != "c":
            return
        value = self._value and self._value.strip()
        place = (self._row - 1, self._column - 1)
        is_empty = value is None or (not value and self._type not in ("str", "inlineStr"))
        if self._type == "e":
            self._survey.broken[place] = value or "#N/A"
        elif self._has_formula and (is_empty or (self._is_uncalculated and value == "0")):
            self._survey.broken[place] = NO_VALUE
        elif self._type == "s" and value:
            self._survey.count_text(self._long_texts.get(int(value), 0))
        self._has_formula = self._is_in_value = False
        self._parser.CharacterDataHandler = self._parser.EndElementHandler = None
