"""Workbooks of Excel 97 to 2003. They are read by xlrd, which tells all that a survey needs."""

import io
from collections.abc import Callable, Iterator
from datetime import time
from typing import Any

import xlrd

from hinterland.exchange.grid import Block, Grid
from hinterland.exchange.surveys import Survey
from hinterland.exchange.surveys.finishing import finished_grid
from hinterland.exchange.surveys.looks import DAYS_FROM_1900_TO_1904, look_of
from hinterland.exchange.surveys.xlsb import ERROR_NAMES
from hinterland.tables.raw import Broken, Raw


def xls_grids(content: bytes, wanted: Callable[[str], bool], survey_for: Callable[[str], Survey]) -> Iterator[Grid]:
    """Any damage is raised as a ValueError."""
    try:
        book = xlrd.open_workbook(
            file_contents=content, on_demand=True, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
        )
        for name in filter(wanted, book.sheet_names()):
            yield _grid(book, book.sheet_by_name(name), survey_for(name))
    except Exception as error:  # xlrd meets damage with whatever error comes first.
        raise ValueError(error) from error


def _grid(book: Any, sheet: Any, survey: Survey) -> Grid:
    codes = {key: number_format.format_str or "" for key, number_format in book.format_map.items()}
    looks = [look_of(codes.get(style.format_key, "")) for style in book.xf_list]
    rows = []
    for row, cells in enumerate(sheet.get_rows()):
        rows.append([_value(cell, book.datemode) for cell in cells])
        survey.looks |= {(row, column): look for column, cell in enumerate(cells) if (look := looks[cell.xf_index])}
    survey.merged = [Block(range(top, end), range(left, right)) for top, end, left, right in sheet.merged_cells]
    survey.hidden = [range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden]
    survey.is_hidden = bool(sheet.visibility)
    survey.serial_offset = DAYS_FROM_1900_TO_1904 if book.datemode else 0
    return finished_grid(sheet.name, rows, survey)


def _value(cell: Any, date_mode: int) -> Raw:
    value: Raw = cell.value
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            moment = xlrd.xldate_as_datetime(cell.value, date_mode)
        except OverflowError:  # Such as 20270104 in a cell that is formatted as a date.
            return value
        if cell.value < 1:
            value = moment.time()
        elif moment.time() == time():
            value = moment.date()
        else:
            value = moment
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        value = Broken(ERROR_NAMES.get(cell.value, "#N/A"))
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(cell.value)
    return value
