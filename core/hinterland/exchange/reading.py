"""Tables from a workbook, a folder of CSV files or one such file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from hinterland.errors import BadInput, Fault, did_you_mean, quote
from hinterland.exchange.conversion import Ambiguous, remarks, to_table
from hinterland.exchange.csv_reading import TEXT_SUFFIXES, read_csv
from hinterland.exchange.grid import Grid
from hinterland.exchange.recipe import exact_recipe
from hinterland.exchange.sheet import Sheet, sheet_of
from hinterland.exchange.workbook_reading import WORKBOOK_SUFFIXES, read_workbook
from hinterland.files import FileProblem, exists, explained
from hinterland.tables.folding import folded
from hinterland.tables.namesakes import is_users_table
from hinterland.tables.parsing import Notation
from hinterland.tables.schema import Kind, TableSpec
from hinterland.tables.spellings import table_named
from hinterland.tables.table import Table


@dataclass(frozen=True)
class Reading:
    """How to read what a file leaves open, and who hears of guesses."""

    notation: Notation = field(default_factory=Notation)
    encoding: str | None = None
    remark: Callable[[str], None] = lambda text: None


def read_grids(path: Path, wanted: Callable[[str], bool], encoding: str | None = None) -> list[Grid]:
    """The sheets or files whose names are wanted. Reports are never."""

    def is_wanted(name: str) -> bool:
        return not folded(name).startswith("report") and wanted(name)

    if not exists(path):
        raise FileProblem(f"Cannot read {path}: there is no such file or folder.")
    if not path.is_dir():
        if path.suffix.lower() in WORKBOOK_SUFFIXES:
            return read_workbook(path, is_wanted, encoding)
        return [read_csv(path, encoding)] if wanted(path.stem) else []
    with explained("read", path):
        files = sorted(file for file in path.iterdir() if file.suffix.lower() in TEXT_SUFFIXES and file.is_file())
    return [read_csv(file, encoding) for file in files if not file.name.startswith((".", "~")) and is_wanted(file.stem)]


def read_tables(path: Path, specs: Mapping[str, TableSpec], how: Reading) -> dict[str, Table]:
    """Those that are named after a declared table."""
    tables: dict[str, Table] = {}
    faults: list[Fault] = []
    doubts: set[Kind] = set()
    grids = read_grids(path, lambda name: is_table(name, specs, path, how), how.encoding)
    while grids:  # Each grid is let go once it is a table, which is far smaller.
        grid = grids.pop(0)
        spec = table_named(grid.name, specs)
        assert spec is not None
        try:
            if spec.name in tables:
                raise BadInput(
                    [
                        Fault(
                            spec.name,
                            f"is the same table as {tables[spec.name].source}; expected only one",
                            grid.source,
                        )
                    ]
                )
            sheet = sheet_of(grid, spec)
            if passes_over(sheet, spec, how):
                continue
            recipe = exact_recipe(sheet.columns, spec)
            tables[spec.name] = to_table(sheet, spec, recipe, how.notation)
        except BadInput as error:
            faults += error.faults
            doubts |= error.kinds if isinstance(error, Ambiguous) else set()
        else:
            for remark in remarks(sheet, spec, recipe):
                how.remark(remark)
    if faults:
        raise Ambiguous(faults, doubts) if doubts else BadInput(faults)
    return tables


def passes_over(sheet: Sheet, spec: TableSpec, how: Reading) -> bool:
    """Whether it is a table of the user's own that only has the name of ours. That is remarked on."""
    if is_users := is_users_table(spec, sheet.columns):
        how.remark(f"{sheet.grid.source} has other columns than our table {spec.name}, and was passed over.")
    return is_users


def is_table(name: str, specs: Mapping[str, TableSpec], path: Path, how: Reading) -> bool:
    """If it is nearly one, that is remarked on: an optional table would otherwise go missing unseen."""
    if table_named(name, specs) is None and (hint := did_you_mean(name, specs)):
        how.remark(f"{path}: {quote(name)} is no table of ours, and was passed over{hint}.")
    return table_named(name, specs) is not None
