"""Tables and reports to a workbook or a folder."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from hinterland.api.stamping import stamped
from hinterland.errors import HinterlandError
from hinterland.exchange.csv_reading import read_csv
from hinterland.exchange.csv_writing import write_folder
from hinterland.exchange.headers import header_of
from hinterland.exchange.workbook_reading import WORKBOOK_SUFFIXES
from hinterland.files import check_writable, exists
from hinterland.overwriting import Remark, telling_of_new_folder, warn
from hinterland.planners.changes import change_listing
from hinterland.planners.registry import PLANNERS, planner_named
from hinterland.planners.result import Result
from hinterland.project.store import is_project
from hinterland.tables.arrays import texts
from hinterland.tables.namesakes import is_users_table
from hinterland.tables.own_columns import OwnColumns
from hinterland.tables.report import Listing, Report, Series, Style
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Table, Tables, table_in


def export(
    path: Path,
    tables: Tables,
    result: Result | None = None,
    *,
    stamp: Stamp | None = None,
    european: bool = False,
    advance: Callable[[float], None] = lambda done: None,
    remark: Remark = warn,
) -> None:
    """To a workbook or a folder. `advance` hears the share that is done, and may raise to stop.

    `remark` hears of each file of the user's that was in the way, and is kept under another name, and of a
    folder that had to be made. `stamp` names the plan; the rules that it breaks are taken from the result.
    """
    check_destination(path)
    stamp = stamp or Stamp()
    reports: list[Report] = []
    if result is not None and result.plan is not None:
        rules = [finding.message for finding in result.violations]
        stamp = replace(stamp, is_outdated=stamp.is_outdated or result.is_outdated, broken_rules=rules)
        plan, reports = _presented(result, stamp)
        tables = {**tables, **plan}
    with telling_of_new_folder(path, remark):
        if is_workbook(path):
            write_workbook(path, tables.values(), reports, remark, advance, stamp)
        else:
            # A table left from an earlier export would be read back with the new ones, so it is emptied.
            stale = [empty for empty in absent_tables(tables) if (path / f"{empty.name}.csv").exists()]
            written = [table for table in (*tables.values(), *stale) if len(table) or not _has_namesake_in(path, table)]
            write_folder(path, written, reports, european=european, advance=advance, remark=remark)


def _has_namesake_in(folder: Path, table: Table) -> bool:
    """Whether the file of this table's name holds a table of the user's own, which an empty one must not replace."""
    file = folder / f"{table.name}.csv"
    if not table.spec.since or not file.exists():
        return False
    return is_users_table(table.spec, header_of(read_csv(file, None), table.spec, ()).headings)


def _presented(result: Result, stamp: Stamp) -> tuple[Tables, list[Report]]:
    """The plan's tables, and its report with the stamp, the user's own columns and the problems."""
    planner = planner_named(result.planner)
    problem = planner.problem(result.tables)
    plan, sheets = planner.present(problem, result)
    own_columns = OwnColumns({**result.tables, **(result.plan or {})})
    reports: list[Report] = [
        own_columns.added_to(sheet)
        if isinstance(sheet, Listing)
        else stamped(sheet, stamp, result, planner.dates(problem))
        for sheet in sheets
    ]
    if result.changes is not None:
        reports.append(change_listing(result.changes, planner.subject_of_changes))
    if result.violations or result.warnings:
        reports.append(_findings(result))
    return plan, reports


def export_reports(path: Path, reports: list[Report], remark: Remark = warn) -> None:
    """Sheets that belong to no plan, to a workbook or a folder."""
    check_report_destination(path, ())
    with telling_of_new_folder(path, remark):
        if is_workbook(path):
            write_workbook(path, [], reports, remark)
        else:
            write_folder(path, [], reports, european=False, advance=lambda done: None, remark=remark)


def write_workbook(
    path: Path,
    tables: Iterable[Table],
    reports: list[Report],
    remark: Remark,
    advance: Callable[[float], None] = lambda done: None,
    stamp: Stamp | None = None,
) -> None:
    from hinterland.exchange import workbook_writing  # XlsxWriter is slow to import.

    workbook_writing.write_workbook(path, tables, reports, advance=advance, remark=remark, stamp=stamp)


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def check_report_destination(path: Path, sources: Iterable[Path]) -> None:
    if is_project(path):
        raise HinterlandError(f"Cannot write {path}: these sheets go to a workbook or a folder.")
    if exists(path) and path.is_file() and any(path.resolve() == source.resolve() for source in sources):
        raise HinterlandError(f"Cannot write to {path}: it would replace the input. Choose another file.")
    check_destination(path)


def check_destination(path: Path) -> None:
    if path.suffix.lower() in WORKBOOK_SUFFIXES[1:]:
        raise HinterlandError(f"Cannot write {path}: workbooks are written as .xlsx.")
    check_writable(path if is_project(path) or is_workbook(path) else path / "settings.csv")


def absent_tables(tables: Tables) -> list[Table]:
    """Empty optional tables for the planners of which all other tables are given."""
    return [
        table_in({}, spec)
        for planner in PLANNERS.values()
        if all(spec.optional or spec.name in tables for spec in planner.inputs)
        for spec in planner.inputs
        if not spec.shared and spec.name not in tables
    ]


def _findings(result: Result) -> Listing:
    findings = [*result.violations, *result.warnings]
    series = [
        Series("Kind", texts(["Broken rule"] * len(result.violations) + ["Warning"] * len(result.warnings))),
        Series("Rule", texts(finding.rule for finding in findings)),
        Series("Table", texts(finding.table for finding in findings)),
        Series("Row", np.array([finding.row for finding in findings], dtype=np.float64), Style.PLAIN),
        Series("Message", texts(finding.message for finding in findings)),
    ]
    return Listing("Problems", series)
