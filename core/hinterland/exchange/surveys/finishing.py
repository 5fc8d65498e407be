"""A sheet's bare values and its survey together, as a grid."""

from typing import Any

from hinterland.exchange.grid import Block, Grid
from hinterland.exchange.surveys import Survey
from hinterland.tables.raw import Broken

Rows = list[list[Any]]


def finished_grid(name: str, rows: Rows, survey: Survey) -> Grid:
    """With number formats applied, error cells marked, truth values as words, and merged cells filled down.

    The rows are changed in place.
    """
    currencies: dict[int, set[str]] = {}
    for (row, column), look in survey.looks.items():
        if _has_cell(rows, row, column):
            rows[row][column] = look.shown(rows[row][column])
            if look.currency:
                currencies.setdefault(column, set()).add(look.currency)
    for (row, column), text in survey.broken.items():
        _put(rows, row, column, Broken(text))
    for cells in rows:
        if bool in map(type, cells):  # Or TRUE and 1 would be the same cell.
            cells[:] = [str(cell).upper() if isinstance(cell, bool) else cell for cell in cells]
    merged = [block for block in survey.merged if _has_cell(rows, block.rows.start, block.columns.start)]
    for block in merged:
        _fill_down(rows, block)
    return Grid(
        name,
        survey.source,
        rows,
        merged=merged,
        hidden_rows=frozenset(row for span in survey.hidden for row in range(span.start, min(span.stop, len(rows)))),
        is_hidden=survey.is_hidden,
        serial_offset=survey.serial_offset,
        currencies=currencies,
    )


def _fill_down(rows: Rows, block: Block) -> None:
    top = block.rows.start
    left = block.columns.start
    for row in range(top + 1, min(block.rows.stop, len(rows))):
        _put(rows, row, left, rows[top][left])


def _has_cell(rows: Rows, row: int, column: int) -> bool:
    return 0 <= row < len(rows) and 0 <= column < len(rows[row])


def _put(rows: Rows, row: int, column: int, value: Any) -> None:
    rows.extend([] for _ in range(row + 1 - len(rows)))
    rows[row].extend([""] * (column + 1 - len(rows[row])))
    rows[row][column] = value
