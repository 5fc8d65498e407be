"""The sheets of a workbook as grids."""

from collections.abc import Callable
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from hinterland.exchange.grid import Grid
from hinterland.files import FileProblem, explained

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


def read_workbook(path: Path, wanted: Callable[[str], bool]) -> list[Grid]:
    """The sheets whose names are wanted."""
    try:
        with explained("read", path), path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
            return [
                Grid(name, f"{path}, sheet {name}", book.get_sheet_by_name(name).to_python(skip_empty_area=False))
                for name in book.sheet_names
                if wanted(name)
            ]
    except CalamineError as error:
        raise FileProblem(f"{path} is not a workbook that can be read: {error}.") from error
