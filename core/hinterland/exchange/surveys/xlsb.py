"""Excel's binary workbook, after Microsoft's specification [MS-XLSB]."""

import struct
from collections.abc import Iterator, Mapping
from zipfile import ZipFile

from hinterland.exchange.grid import Block
from hinterland.exchange.surveys import LONG_TEXT, Survey, related_parts
from hinterland.exchange.surveys.looks import BUILT_IN_FORMATS, DAYS_FROM_1900_TO_1904, Look, look_of

_BOOK = "xl/workbook.bin"
_STRINGS = "xl/sharedStrings.bin"
_ROW = 0
_ERROR = 3
_SHARED_TEXT = 7
_FORMULA_ERROR = 11
_STRING = 19
_SHEET = 156
_STYLES = "xl/styles.bin"
_FORMAT = 44
_STYLE = 47
_BOOK_PROPERTIES = 153
_MERGED_CELLS = 176
_CELL_STYLES_BEGIN = 617
_CELL_STYLES_END = 618
_STYLE_BITS = 0xFFFFFF
_HIDDEN_ROW_BIT = 1 << 28
_FROM_1904_BIT = 1
_CELLS_WITH_VALUES = range(2, 12)
ERROR_NAMES = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}


def survey_xlsb(archive: ZipFile, surveys: Mapping[str, Survey]) -> None:
    parts = related_parts(archive, _BOOK)
    strings = _records(archive, _STRINGS) if _STRINGS in archive.namelist() else ()
    lengths = (_number(body, 1) for kind, body in strings if kind == _STRING)
    long_texts = {number: length for number, length in enumerate(lengths) if length > LONG_TEXT}
    looks = _looks(archive) if _STYLES in archive.namelist() else {}
    for kind, body in _records(archive, _BOOK):
        if kind == _BOOK_PROPERTIES and _number(body, 0) & _FROM_1904_BIT:
            for survey in surveys.values():
                survey.serial_offset = DAYS_FROM_1900_TO_1904
        elif kind == _SHEET:
            part = _text(body, 8)
            if (name := _text(body, 12 + 2 * len(part))) in surveys:
                _walk(_records(archive, parts[part]), surveys[name], long_texts, looks)


def _looks(archive: ZipFile) -> dict[int, Look]:
    """By the number of a cell's style."""
    codes = dict(BUILT_IN_FORMATS)
    formats: list[str] = []
    for kind, body in _records(archive, _STYLES):
        if kind == _FORMAT:
            codes[struct.unpack_from("<H", body, 0)[0]] = _text(body, 2)
        elif kind == _CELL_STYLES_BEGIN:
            formats.clear()  # Those before are named styles, to which no cell refers.
        elif kind == _STYLE:
            formats.append(codes.get(struct.unpack_from("<H", body, 2)[0], ""))
        elif kind == _CELL_STYLES_END:
            break
    return {style: look for style, code in enumerate(formats) if (look := look_of(code))}


def _walk(
    records: Iterator[tuple[int, bytes]], survey: Survey, long_texts: Mapping[int, int], looks: Mapping[int, Look]
) -> None:
    row = 0
    for kind, body in records:
        if kind == _ROW:
            row = _number(body, 0)
            if _number(body, 8) & _HIDDEN_ROW_BIT:
                survey.hidden.append(range(row, row + 1))
        elif kind == _MERGED_CELLS:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            survey.merged.append(Block(range(top, bottom + 1), range(left, right + 1)))
        elif kind in _CELLS_WITH_VALUES:
            column = _number(body, 0)
            survey.reach(row + 1, column + 1)
            if look := looks.get(_number(body, 4) & _STYLE_BITS):
                survey.looks[row, column] = look
            if kind in (_ERROR, _FORMULA_ERROR):
                survey.broken[row, column] = ERROR_NAMES.get(body[8], "#N/A")
            elif kind == _SHARED_TEXT and long_texts:
                survey.count_text(long_texts.get(_number(body, 8), 0))


def _records(archive: ZipFile, member: str) -> Iterator[tuple[int, bytes]]:
    """Each has a kind and a size, both in groups of seven bits, and then its body."""
    with archive.open(member) as file:

        def small_number() -> int:
            value = 0
            for shift in range(0, 28, 7):
                byte = file.read(1)[0]
                value |= (byte & 0x7F) << shift
                if byte < 0x80:
                    break
            return value

        while file.peek(1):  # type: ignore[attr-defined]
            kind = small_number()
            yield kind, file.read(small_number())


def _number(body: bytes, at: int) -> int:
    return int(struct.unpack_from("<I", body, at)[0])


def _text(body: bytes, at: int) -> str:
    return body[at + 4 : at + 4 + 2 * _number(body, at)].decode("utf-16-le")
