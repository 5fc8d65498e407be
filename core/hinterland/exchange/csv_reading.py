"""Delimited text, from a file or the clipboard, as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from hinterland import limits
from hinterland.exchange.encodings import decode
from hinterland.exchange.grid import Grid
from hinterland.exchange.guard import unguarded
from hinterland.files import FileProblem, explained
from hinterland.tables.parsing import Raw

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")

_DELIMITERS = ",;\t|"
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\r|\n|\Z)', re.IGNORECASE)
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 100_000, 60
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
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _regularity(text[:_SAMPLE_CHARACTERS], candidate))
    return Grid(name, source, split_rows(text, delimiter, source), delimiter, decoded.guessed_encoding, decoded.sample)


def split_rows(text: str, delimiter: str, source: str) -> list[list[Raw]]:
    limits.ROWS.check(max(text.count("\n"), text.count("\r")) - 1, source)
    limits.CELLS.check(text.count(delimiter), source)
    rows: list[list[Raw]] = []
    # A last row of our own shows whether a quote was left open, which swallows all that follows it.
    reader = _reader(f"{text}\n{_END}" if text and text[-1] not in "\r\n" else text + _END, delimiter)
    try:
        if "'" in text or "#" in text:
            rows.extend([unguarded(cell) if cell[:1] in "'#" else cell for cell in row] for row in reader)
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
