"""Delimited text as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from hinterland import limits
from hinterland.exchange.encodings import decode
from hinterland.exchange.grid import Grid
from hinterland.exchange.guard import GUARDED_STARTS, unguarded
from hinterland.exchange.quoting import swallows_rows, with_dittos_quoted
from hinterland.files import FileProblem, explained
from hinterland.tables.parsing import Raw

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\r|\n|\Z)', re.IGNORECASE)
_SAMPLE_CHARACTERS = 100_000
_SAMPLE_ROWS = 60
_END = "\0"


def read_csv(path: Path, encoding: str | None = None) -> Grid:
    with explained("read", path):
        limits.FILE_BYTES.check(path.stat().st_size, path)
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES.most)
    return csv_grid(content, path.stem, str(path), encoding)


def csv_grid(content: bytes, name: str, source: str, encoding: str | None = None) -> Grid:
    decoded = decode(content, source, encoding)
    text = decoded.text.rstrip("\x1a")  # DOS marks the end of a file.
    if (declared := _DECLARATION.match(text)) and declared[1] in _DELIMITERS:
        delimiter = declared[1]
        text = text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(text[:_SAMPLE_CHARACTERS], candidate))
    return Grid(name, source, _rows(text, delimiter, source), delimiter, decoded.guessed_encoding, decoded.sample)


def check_size(text: str, delimiter: str, source: str) -> None:
    limits.ROWS.check(max(text.count("\n"), text.count("\r")) - 1, source)
    limits.CELLS.check(text.count(delimiter), source)


def _rows(text: str, delimiter: str, source: str) -> list[list[Raw]]:
    """A quote that stands alone in its cell is a ditto mark, if as quoting it would swallow other cells."""
    check_size(text, delimiter, source)
    mended = with_dittos_quoted(text, delimiter) if '"' in text else text
    if mended == text:
        return _split(text, delimiter, source)
    with suppress(FileProblem):
        rows = _split(text, delimiter, source)
        if not any(swallows_rows(cell, delimiter) for row in rows for cell in row):
            return rows
    return _split(mended, delimiter, source)


def _split(text: str, delimiter: str, source: str) -> list[list[Raw]]:
    rows: list[list[Raw]] = []
    # A last row of our own shows whether a quote was left open, which swallows all that follows it.
    reader = _reader(f"{text}\n{_END}" if text and text[-1] not in "\r\n" else text + _END, delimiter)
    try:
        if any(start in text for start in GUARDED_STARTS):
            rows.extend([unguarded(cell) if cell[:1] in GUARDED_STARTS else cell for cell in row] for row in reader)
        else:
            rows.extend(reader)  # type: ignore[arg-type]
    except csv.Error as error:
        raise FileProblem(
            f"{source}, row {len(rows) + 1}: a cell is far too long, or a quote is not closed."
        ) from error
    if rows.pop() != [_END]:
        raise FileProblem(f"{source}, row {len(rows) + 1}: a quote is opened and never closed.")
    return rows


def _reader(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _regularity(sample: str, delimiter: str) -> tuple[int, int]:
    """How many rows it cuts into the same number of cells, and that number.

    A decimal comma cuts the rows regularly too, but not the header.
    """
    widths = Counter(len(row) for row in islice(_reader(sample, delimiter), _SAMPLE_ROWS) if len(row) > 1)
    return max(((rows, width) for width, rows in widths.items()), default=(0, 0))
