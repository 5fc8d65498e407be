"""The rows under the headings of a workbook's sheets, written into the archive that XlsxWriter has made.

XlsxWriter takes every cell through several calls, which was most of the time of an export. Here a value's markup is
made once per column. A cell has the format that XlsxWriter gave its column.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name

from hinterland import limits
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Value
from hinterland.tables.table import FIRST_ROW

_ROWS_PER_STEP = 2000
_END_OF_ROWS = "</sheetData>"
_DIMENSION = re.compile(r"<dimension [^>]*>")
_FORMATTED_COLUMNS = re.compile(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"')
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4})")
"""What XML cannot hold is written as _xHHHH_, and so is an underscore that might be taken for the start of that."""
_DAY_ZERO = datetime(1899, 12, 30)
_AFTER_FALSE_LEAP_DAY = datetime(1900, 3, 1)
"""Excel counts a 29 February 1900."""


@dataclass(frozen=True)
class Rows:
    sheet_name: str
    columns: Sequence[Cells]

    def __len__(self) -> int:
        return len(self.columns[0])


def with_rows(workbook: BytesIO, rows: Mapping[int, Rows], advance: Callable[[float], None]) -> bytes:
    """The workbook with `rows`, which has the sheets by their numbers from 1. They must have only their headings."""
    members = {f"xl/worksheets/sheet{number}.xml": own for number, own in rows.items() if len(own)}
    total = sum(map(len, members.values()))
    done = 0
    filled = BytesIO()
    with ZipFile(workbook) as source, ZipFile(filled, "w", ZIP_DEFLATED) as target:
        for member in source.infolist():
            if (own := members.get(member.filename)) is None:
                target.writestr(member, source.read(member))
                continue
            head, end, tail = source.read(member).decode().partition(_END_OF_ROWS)
            dimension = f'<dimension ref="A1:{xl_col_to_name(len(own.columns) - 1)}{len(own) + 1}"/>'
            styles = _column_styles(head)
            with target.open(member, "w") as sheet:
                sheet.write(_DIMENSION.sub(dimension, head, count=1).encode())
                for first in range(0, len(own), _ROWS_PER_STEP):
                    advance((done + first) / total)
                    sheet.write("".join(_rows_markup(own, first, styles)).encode())
                sheet.write(f"{end}{tail}".encode())
            done += len(own)
    return filled.getvalue()


def _column_styles(head: str) -> dict[int, str]:
    """By the column's place from 0, the attribute that gives a cell the format of that column."""
    return {
        place: f' s="{style}"'
        for first, last, style in _FORMATTED_COLUMNS.findall(head)
        for place in range(int(first) - 1, int(last))
    }


def _rows_markup(rows: Rows, first: int, styles: Mapping[int, str]) -> Iterator[str]:
    """Of one step's rows, from the `first`."""
    numbers = [str(FIRST_ROW + row) for row in range(first, min(len(rows), first + _ROWS_PER_STEP))]
    columns = []
    for place, cells in enumerate(rows.columns):
        values = cells.take(slice(first, first + _ROWS_PER_STEP)).to_list()
        rests = {}
        for value in dict.fromkeys(values):
            if isinstance(value, str) and len(value) > limits.CELL_LENGTH.most:
                limits.CELL_LENGTH.check(len(value), f"Row {numbers[values.index(value)]} of {rows.sheet_name}")
            rests[value] = f'"{styles.get(place, "")}{_content(value)}</c>'
        start = f'<c r="{xl_col_to_name(place)}'
        numbered = zip(numbers, values, strict=True)
        columns.append(["" if value is None else start + number + rests[value] for number, value in numbered])
    for number, *markup in zip(numbers, *columns, strict=True):
        yield f'<row r="{number}">{"".join(markup)}</row>'


def _content(value: Value) -> str:
    """A cell's markup from its type on. Text is always text, never a formula or a link."""
    if isinstance(value, datetime):
        value = (value - _DAY_ZERO) / timedelta(days=1) - (value < _AFTER_FALSE_LEAP_DAY)
    if isinstance(value, int | float) and math.isfinite(value):
        return f"><v>{repr(value).removesuffix('.0')}</v>"
    text = _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value))
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{space}>{text}</t></is>'
