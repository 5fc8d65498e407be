"""The sheets of a workbook as grids. Nothing in it is run: a formula counts for the value that was saved with it."""

import io
import struct
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from hinterland import limits
from hinterland.exchange.csv_reading import csv_grid
from hinterland.exchange.encodings import decode
from hinterland.exchange.grid import Grid
from hinterland.exchange.markup_reading import markup_grids
from hinterland.exchange.surveys import Survey
from hinterland.exchange.surveys.finishing import finished_grid
from hinterland.exchange.surveys.ods import survey_ods
from hinterland.exchange.surveys.packages import with_usual_parts
from hinterland.exchange.surveys.xlsb import survey_xlsb
from hinterland.exchange.surveys.xlsx import survey_xlsx
from hinterland.files import FileProblem, explained

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_ZIP = b"PK"
_ALWAYS_SMALL_BYTES = 50_000_000
_CHUNK_BYTES = 1 << 20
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


def read_workbook(path: Path, wanted: Callable[[str], bool], encoding: str | None = None) -> list[Grid]:
    """The sheets whose names are wanted. Its content says what kind of workbook it is, not its name."""
    with explained("read", path):
        limits.FILE_BYTES.check(path.stat().st_size, path)
        content = path.read_bytes()
    try:
        if content.startswith(_OLD_EXCEL):
            from hinterland.exchange.surveys.xls import xls_grids  # Importing xlrd takes time that few files need.

            return list(xls_grids(content, wanted, _surveyor(path)))
        if content.startswith(_ZIP) or not content:
            return list(_zipped_grids(content, path, wanted))
        return [grid for grid in _text_grids(content, path, encoding) if wanted(grid.name)]
    except _DAMAGE as error:
        raise _unreadable(path, error) from error
    except BaseException as error:
        if type(error).__name__ == "PanicException":  # How calamine's Rust code gives up.
            raise _unreadable(path, error) from error
        raise


def _zipped_grids(content: bytes, path: Path, wanted: Callable[[str], bool]) -> Iterator[Grid]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        _check_unpacked_size(archive, len(content), path)
        content = with_usual_parts(archive) or content
    survey_for = _surveyor(path)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = set(archive.namelist())
        surveys = survey_ods(archive, survey_for) if "content.xml" in members else {}
        with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            sheets = [
                each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet and wanted(each.name)
            ]
            if "content.xml" not in members:
                surveys = {sheet.name: survey_for(sheet.name) for sheet in sheets}
                (survey_xlsb if "xl/workbook.bin" in members else survey_xlsx)(archive, surveys)
            for sheet in sheets:
                survey = surveys.pop(sheet.name)
                survey.is_hidden = sheet.visible != SheetVisibleEnum.Visible
                rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
                yield finished_grid(sheet.name, rows, survey)


def _text_grids(content: bytes, path: Path, encoding: str | None) -> list[Grid]:
    """Business systems give a workbook's name to web pages, XML and delimited text."""
    decoded = decode(content, str(path), encoding)
    grids = markup_grids(decoded.text, path.stem, _surveyor(path))
    if grids is None:
        return [csv_grid(content, path.stem, str(path), encoding)]
    return [replace(grid, guessed_encoding=decoded.guessed_encoding, sample=decoded.sample) for grid in grids]


def _check_unpacked_size(archive: zipfile.ZipFile, packed: int, path: Path) -> None:
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.UNPACKED_BYTES.check(unpacked, path)
    if unpacked > _ALWAYS_SMALL_BYTES:
        limits.SWELLING.check(unpacked / packed, path)
    for member in archive.infolist():  # One that holds more than it says fails its checksum.
        with archive.open(member) as file:
            while file.read(_CHUNK_BYTES):
                pass


def _surveyor(path: Path) -> Callable[[str], Survey]:
    return lambda sheet: Survey(f"{path}, sheet {sheet}")


def _unreadable(path: Path, error: BaseException) -> FileProblem:
    return FileProblem(
        f"{path} is not a workbook that can be read ({error}). If it has a password, save a copy without."
    )
