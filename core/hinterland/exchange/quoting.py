"""Quotes that are part of a cell although they stand where quoting would start."""

import re
from collections.abc import Iterator, Sequence

from hinterland.tables.raw import Raw, trimmed

DITTO_MARKS = ('"', "〃", "”", "„", "''", '-"-')

_COPIED_CELL = re.compile(r'(?:"(?!\t)(?P<quoted>(?:[^"]|"")*+)"(?=[\t\r\n]|\Z)|[^\t\r\n]*)(?P<end>\t|\r\n?|\n|\Z)')


def with_dittos_quoted(text: str, delimiter: str) -> str:
    """Delimited text in which every quote that stands alone in its cell is quoted itself."""
    edges = re.escape(delimiter) + r"\r\n"
    cell = re.compile(rf'(?<![^{edges}]) *(?:(?P<ditto>") *(?![^{edges}])|"(?:[^"]|"")*+")')
    return cell.sub(lambda match: '""""' if match["ditto"] else match[0], text)


def swallows_rows(cell: Raw, delimiter: str) -> bool:
    """Whether the cell is what follows a ditto mark that was taken for an opening quote."""
    if not isinstance(cell, str) or not cell.startswith((delimiter, "\r", "\n")):
        return False
    return cell == delimiter or (delimiter in cell and ("\n" in cell or "\r" in cell))


def without_dittos(cells: Sequence[Raw]) -> Sequence[Raw]:
    """A column with the value above in place of each ditto mark. Without any, it is the same object."""
    if set(cells).isdisjoint(DITTO_MARKS):
        return cells
    filled = list(cells)
    for row in range(1, len(filled)):
        if filled[row] in DITTO_MARKS and trimmed(filled[row - 1]) is not None:
            filled[row] = filled[row - 1]
    return filled


def copied_rows(text: str) -> Iterator[list[str]]:
    """The rows on the clipboard. Excel quotes only cells with a tab or a line break, so other quotes are letters."""
    row: list[str] = []
    for match in _COPIED_CELL.finditer(text):
        written = match[0].removesuffix(match["end"])
        quoted = match["quoted"]
        if quoted is not None and swallows_rows(quoted, "\t"):
            yield from _rows_between_dittos(row, written)
        elif quoted is not None and (not quoted or any(letter in quoted for letter in '\t\r\n"')):
            row.append(quoted.replace('""', '"'))
        elif match[0] or row:
            row.append(written)
        if row and match["end"] != "\t":
            yield row
            row = []


def _rows_between_dittos(row: list[str], written: str) -> Iterator[list[str]]:
    """Yield the rows that the text completes, and leave its last cells in `row`."""
    *whole, rest = written.splitlines()
    for line in whole:
        yield [*row, *line.split("\t")]
        row.clear()
    row += rest.split("\t")
