"""Loading and saving tables, whatever the container."""

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any, TypeVar

from hinterland.api.exporting import export, is_workbook, write_workbook
from hinterland.api.plans import store_result
from hinterland.api.writing_input import Writer, write_input
from hinterland.errors import HinterlandError, unknown
from hinterland.exchange.reading import Reading, read_tables
from hinterland.files import exists
from hinterland.overwriting import Remark, warn
from hinterland.planners.registry import PLANNERS, SPECS, planner_named
from hinterland.planners.result import Result
from hinterland.project.backups import keeping_beside
from hinterland.project.placing import NameTaken
from hinterland.project.store import Project, is_project
from hinterland.tables.cells import Cells
from hinterland.tables.namesakes import is_users_column, users_name
from hinterland.tables.numbers import DECIMAL_MARKS
from hinterland.tables.parsing import Notation, parse
from hinterland.tables.settings import with_settings
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Table, Tables
from hinterland.tables.times import DATE_ORDERS, YEAR_FIRST

Place = str | os.PathLike[str]
Answer = TypeVar("Answer")


def load(
    source: Place,
    *,
    scenario: str | None = None,
    plan: str | None = None,
    date_order: str | None = None,
    decimal_mark: str | None = None,
    encoding: str | None = None,
) -> dict[str, Table]:
    """The tables in a project, a workbook or a folder of CSV files, by name.

    Of a project: the input of a scenario (the first by default), and with `plan` that plan's tables too.
    A cell that cannot be read is kept as text; `check` and `solve` report it.

    A column that can be read in two ways raises `BadInput`, unless `date_order` ("day-first",
    "month-first" or "year-first") or `decimal_mark` ("." or ",") settles it. `encoding` is for files
    that are not Unicode; without it a code page is guessed. Guesses are logged as warnings, by the logger
    "hinterland".
    """
    for what, given, choices in (
        ("date order", date_order, (*DATE_ORDERS, YEAR_FIRST)),
        ("decimal mark", decimal_mark, DECIMAL_MARKS),
    ):
        if given is not None and given not in choices:
            raise unknown(what, given, choices)
    how = Reading(Notation(decimal_mark, date_order), encoding, warn)
    return read(Path(source), how, scenario, plan)


def read(path: Path, how: Reading, scenario: str | None = None, plan: str | None = None) -> dict[str, Table]:
    if not is_project(path):
        if scenario is not None or plan is not None:
            raise HinterlandError(f"{path} is not a project, so it has no scenarios or stored plans.")
        return read_tables(path, SPECS, how)
    project = Project(path, SPECS)
    with project.action(writing=False):
        chosen = project.scenario(scenario)
        datasets = [chosen.id] if plan is None else [chosen.id, project.plan(chosen.id, plan).id]
        return {name: table for dataset in datasets for name, table in project.read(dataset).tables.items()}


def table(name: str, rows: Iterable[Mapping[str, Any]]) -> Table:
    """A table from dictionaries, such as those of `Table.rows`. Values may also be given as text."""
    if name not in SPECS:
        raise unknown("table", name, SPECS)
    listed = list(rows)
    spec = SPECS[name]
    columns: dict[str, Cells] = {}
    for heading in dict.fromkeys(heading for row in listed for heading in row):
        values = [row.get(heading) for row in listed]
        is_users = is_users_column(spec.column(heading), parse(spec.column(heading), values))
        column = spec.column(users_name(heading, columns) if is_users else heading)
        columns[column.name] = parse(column, values)
    return Table.of(spec, columns)


def save(
    dest: Place,
    tables: Tables | None = None,
    result: Result | None = None,
    *,
    name: str | None = None,
    scenario: str | None = None,
) -> str | None:
    """Write tables, a result's plan with its report, or both.

    `dest` is a workbook if it ends in .xlsx, a project if it ends in .hinterland, else a folder of CSV
    files. A project is made if need be, gets the result's input too, and stores the plan under `name`,
    numbered if that is taken; the name is returned. If saving fails, `dest` is as it was.

    What an earlier call wrote is replaced, if nobody has changed it since. Any other file that would lose
    something is kept beside the new one under a dated name, which the logger "hinterland" tells as a warning.
    """
    return write(Path(dest), tables or {}, result, name=name, scenario=scenario, writer=Writer.SCRIPT, remark=warn)


def write(
    path: Path,
    tables: Tables,
    result: Result | None = None,
    *,
    name: str | None = None,
    scenario: str | None = None,
    writer: Writer,
    remark: Remark,
    stamp: Stamp | None = None,
) -> str | None:
    """The work of `save`, for the commands too."""
    if not is_project(path):
        export(path, tables, result, stamp=stamp or Stamp(scenario=scenario or "", plan=name or ""), remark=remark)
        return None
    given = {**(result.tables if result else {}), **tables}

    def keep_copy() -> None:
        until_stored.enter_context(keeping_beside(path, remark))

    def store(project: Project) -> str | None:
        chosen = project.scenario(scenario)
        write_input(project, chosen.id, inputs_of(given), writer, keep_copy)
        if result is not None and result.plan is not None:
            return store_result(project, chosen.id, result, name).name
        return add_plans(project, chosen.id, given, name or "Plan")

    with ExitStack() as until_stored:
        return in_project(path, scenario, store)


def save_template(planner: str, path: Path, remark: Remark = warn) -> None:
    """Empty input tables and the settings at their defaults."""
    own = planner_named(planner)
    tables = with_settings(own.own_tables({}), {setting.name: setting.default for setting in own.settings})
    if is_workbook(path):
        from hinterland.exchange.guidance import help_listing

        write_workbook(path, tables.values(), [help_listing(own.inputs, own.settings)], remark)
    else:
        write(path, tables, writer=Writer.TEMPLATE, remark=remark)


def in_project(path: Path, scenario: str | None, work: Callable[[Project], Answer]) -> Answer:
    """Do some work as one action, in a project that is made if need be.

    If another program makes the project at the same time and is first, the work is done again in that one.
    """
    if not exists(path):
        with suppress(NameTaken), Project.creating(path, SPECS, scenario) as project, project.action():
            return work(project)
    project = Project(path, SPECS)
    with project.action():
        return work(project)


def inputs_of(tables: Tables) -> dict[str, Table]:
    return {name: table for name, table in tables.items() if not table.spec.in_plan}


def add_plans(project: Project, scenario: int, tables: Tables, name: str) -> str | None:
    """Store any plan tables among `tables` as a plan for the scenario's present input. Returns its name."""
    stored = None
    for planner in PLANNERS.values():
        if any(spec.name in tables for spec in planner.outputs):
            fingerprint = planner.fingerprint(project.read(scenario).tables)
            stored = project.add_plan(scenario, planner.name, name, planner.plan_tables(tables), fingerprint).name
    return stored
