"""The sheets of a workbook as grids. Nothing in it is run: a formula counts for the value that was saved with it."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from hinterland import limits
from hinterland.exchange.grid import Grid
from hinterland.exchange.surveys import Survey
from hinterland.exchange.surveys.ods import survey_ods
from hinterland.exchange.surveys.xlsb import ERROR_NAMES, survey_xlsb
from hinterland.exchange.surveys.xlsx import survey_xlsx
from hinterland.files import FileProblem, explained
from hinterland.tables.parsing import Broken

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ALWAYS_SMALL_BYTES, _CHUNK_BYTES = 50_000_000, 1 << 20
_DAMAGE = (
    CalamineError,
    ExpatError,
    zipfile.BadZipFile,
    zlib.error,
    struct.error,
    EOFError,
    LookupError,
    ValueError,
    RuntimeError,
)
Rows = list[list[Any]]


def read_workbook(path: Path, wanted: Callable[[str], bool]) -> list[Grid]:
    """The sheets whose names are wanted. Its content says what kind of workbook it is, not its name."""
    with explained("read", path):
        limits.FILE_BYTES.check(path.stat().st_size, path)
        content = path.read_bytes()
    try:
        sheets = list(
            _old_sheets(content, path, wanted)
            if content.startswith(_OLD_EXCEL)
            else _zipped_sheets(content, path, wanted)
        )
    except _DAMAGE as error:
        raise _unreadable(path, error) from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # How calamine's Rust code gives up.
            raise _unreadable(path, error) from error
        raise
    return [Grid(name, _source(path, name), rows) for name, rows in sheets]


def _zipped_sheets(content: bytes, path: Path, wanted: Callable[[str], bool]) -> Iterator[tuple[str, Rows]]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive, len(content), path)
        members = set(archive.namelist())
        surveys = survey_ods(archive, lambda name: Survey(_source(path, name))) if "content.xml" in members else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            names = [s.name for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet and wanted(s.name)]
            if "content.xml" not in members:
                surveys = {name: Survey(_source(path, name)) for name in names}
                (survey_xlsb if "xl/workbook.bin" in members else survey_xlsx)(archive, surveys)
            for name in names:
                sheet = book.get_sheet_by_name(name)
                merged = [(top, bottom + 1, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
                yield name, _finished(sheet.to_python(skip_empty_area=False), surveys[name].broken, merged)


def _check_unpacked_size(archive: zipfile.ZipFile, packed: int, path: Path) -> None:
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.UNPACKED_BYTES.check(unpacked, path)
    limits.SWELLING.check(unpacked / packed * (unpacked > _ALWAYS_SMALL_BYTES), path)
    for member in archive.infolist():  # One that holds more than it says fails its checksum.
        with archive.open(member) as file:
            while file.read(_CHUNK_BYTES):
                pass


def _old_sheets(content: bytes, path: Path, wanted: Callable[[str], bool]) -> Iterator[tuple[str, Rows]]:
    """Excel 97 to 2003, by xlrd, which tells error cells from empty ones."""
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment.time() if cell.value < 1 else moment
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return Broken(ERROR_NAMES.get(cell.value, "#N/A"))
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    try:
        book = xlrd.open_workbook(
            file_contents=content, on_demand=True, ragged_rows=True, formatting_info=True, logfile=io.StringIO()
        )
        for name in filter(wanted, book.sheet_names()):
            sheet = book.sheet_by_name(name)
            rows = [[value(cell) for cell in row] for row in sheet.get_rows()]
            yield name, _finished(rows, {}, [(top, end, left) for top, end, left, _ in sheet.merged_cells])
    except Exception as error:  # xlrd meets damage with whatever error comes first.
        raise ValueError(error) from error


def _finished(rows: Rows, broken: dict[tuple[int, int], str], merged: list[tuple[int, int, int]]) -> Rows:
    """With error cells marked, truth values as words, and cells merged down a column filled in."""

    def put(row: int, column: int, value: Any) -> None:
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = value

    for (row, column), text in broken.items():
        put(row, column, Broken(text))
    for cells in rows:
        if bool in map(type, cells):  # Or TRUE and 1 would be the same cell.
            cells[:] = [str(cell).upper() if isinstance(cell, bool) else cell for cell in cells]
    for top, end, column in merged:
        for row in range(top + 1, min(end, len(rows))) if top < len(rows) and column < len(rows[top]) else ():
            put(row, column, rows[top][column])
    return rows


def _source(path: Path, sheet: str) -> str:
    return f"{path}, sheet {sheet}"


def _unreadable(path: Path, error: BaseException) -> FileProblem:
    return FileProblem(
        f"{path} is not a workbook that can be read ({error}). If it has a password, save a copy without."
    )
