"""From grids to tables."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

import numpy as np

from hinterland.exchange.csv_reading import read_csv
from hinterland.exchange.grid import Grid
from hinterland.exchange.workbook_reading import WORKBOOK_SUFFIXES, read_workbook
from hinterland.files import FileProblem
from hinterland.tables.parsing import as_text, parse
from hinterland.tables.schema import TableSpec
from hinterland.tables.table import Table


def read_tables(path: Path, specs: Mapping[str, TableSpec]) -> dict[str, Table]:
    """The declared tables in a workbook, a folder of CSV files or one such file."""
    if not path.exists():
        raise FileProblem(f"Cannot read {path}: there is no such file or folder.")
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        grids = read_workbook(path, specs.__contains__)
    else:
        grids = [read_csv(file) for file in (path.glob("*.csv") if path.is_dir() else [path]) if file.stem in specs]
    return {grid.name: to_table(grid, specs[grid.name]) for grid in grids}


def to_table(grid: Grid, spec: TableSpec) -> Table:
    header, *body = grid.rows or [[]]
    numbers = [number for number, row in enumerate(body, start=2) if any(cell != "" for cell in row)]
    columns = zip_longest(header, *(body[number - 2] for number in numbers))
    raw = {as_text(name): cells for name, *cells in columns if name and name not in spec.derived}
    table = Table.of(spec, {name: parse(spec.column(name), cells) for name, cells in raw.items()})
    absent = frozenset(spec.by_name.keys() - raw.keys())
    return replace(table, ids=np.array(numbers, dtype=np.int64), source=grid.source, absent=absent)
