"""Excel's binary workbook, after Microsoft's specification [MS-XLSB]."""

import struct
from collections.abc import Iterator, Mapping
from zipfile import ZipFile

from hinterland.exchange.surveys import LONG_TEXT, Survey, related_parts

_BOOK, _STRINGS = "xl/workbook.bin", "xl/sharedStrings.bin"
_ROW, _ERROR, _SHARED_TEXT, _FORMULA_ERROR, _STRING, _SHEET = 0, 3, 7, 11, 19, 156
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
    for kind, body in _records(archive, _BOOK):
        if kind == _SHEET:
            part = _text(body, 8)
            if (name := _text(body, 12 + 2 * len(part))) in surveys:
                _walk(_records(archive, parts[part]), surveys[name], long_texts)


def _walk(records: Iterator[tuple[int, bytes]], survey: Survey, long_texts: Mapping[int, int]) -> None:
    row = 0
    for kind, body in records:
        if kind == _ROW:
            row = _number(body, 0)
        elif kind in _CELLS_WITH_VALUES:
            survey.reach(row + 1, (column := _number(body, 0)) + 1)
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
                value |= ((byte := file.read(1)[0]) & 0x7F) << shift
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
