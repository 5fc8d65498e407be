"""The commands that write tables: `example`, `template` and `export`."""

from pathlib import Path

from hinterland import api
from hinterland.api import exporting, storage
from hinterland.api.writing_input import Writer
from hinterland.cli import output
from hinterland.cli.sources import Source
from hinterland.errors import HinterlandError
from hinterland.exchange.reading import Reading
from hinterland.files import exists
from hinterland.planners.registry import planner_named
from hinterland.project.store import is_project
from hinterland.tables.shared import SETTINGS


def example(planner: str, dest: Path, size: str, scale: int, seed: int, scenario: str | None) -> None:
    tables = api.example(planner, size=size, scale=scale, seed=seed)
    storage.write(dest, tables, scenario=scenario, writer=Writer.EXAMPLE, remark=output.note)
    output.note(f"A made-up example is in {dest}.")


def template(planner: str, dest: Path) -> None:
    own = planner_named(planner)
    present = own.own_tables(api.load(dest) if exists(dest) else {})
    if any(
        len(table)
        for table in present.values()
        if table.spec is not SETTINGS and not (table.spec.shared and is_project(dest))
    ):
        raise HinterlandError(
            f"{dest} has tables that are filled in, and a template would empty them. Choose another name."
        )
    storage.save_template(planner, dest, output.note)
    output.note(f"Empty tables are in {dest}.")


def export(source: Path, dest: Path, plan: str | None, european: bool, scenario: str | None, how: Reading) -> None:
    if european and (is_project(dest) or exporting.is_workbook(dest)):
        raise HinterlandError("--european is for a folder of CSV files.")
    given = Source(source, scenario, how, plan)
    found = None if plan is None else given.plan(plan)
    result = given.checked(found) if found else None
    if is_project(dest):
        storage.write(
            dest,
            given.tables,
            result,
            name=plan and Path(plan).name,
            scenario=None if given.project else scenario,
            writer=Writer.EXPORT,
            remark=output.note,
        )
    else:
        stamp = given.stamp(found.name, is_outdated=given.has_changed_since(found)) if found else given.stamp()
        exporting.export(dest, given.tables, result, stamp=stamp, european=european, remark=output.note)
    output.note(f"Exported to {dest}.")
