"""Delimited text, from a file or the clipboard, as a grid."""

import csv
import io
from pathlib import Path

from hinterland.exchange.grid import Grid
from hinterland.exchange.guard import unguarded
from hinterland.files import FileProblem, explained
from hinterland.tables.parsing import Raw


def read_csv(path: Path) -> Grid:
    with explained("read", path):
        content = path.read_bytes()
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise FileProblem(f"{path} is not UTF-8 text.") from error
    return Grid(path.stem, str(path), split_rows(text, ",", str(path)), comma_separated=True)


def split_rows(text: str, delimiter: str, source: str) -> list[list[Raw]]:
    rows: list[list[Raw]] = []
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        if "'" in text or "#" in text:
            rows.extend([unguarded(cell) if cell[:1] in "'#" else cell for cell in row] for row in reader)
        else:
            rows.extend(reader)  # type: ignore[arg-type]
    except csv.Error as error:
        raise FileProblem(f"{source}, row {len(rows) + 1}: {error}.") from error
    return rows
