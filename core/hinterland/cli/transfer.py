"""The commands that move tables: `example`, `import` and `export`."""

from pathlib import Path

from hinterland import api
from hinterland.api.storage import add_plans, add_tables, inputs_of, opened_or_created
from hinterland.cli import output
from hinterland.cli.sources import Source
from hinterland.errors import BadInput, HinterlandError
from hinterland.project.store import SUFFIX, is_project
from hinterland.tables.table import Table
from hinterland.tables.validation import table_faults


def example(planner: str, dest: Path, size: str, scale: int, seed: int, scenario: str | None) -> None:
    api.save(dest, api.example(planner, size=size, scale=scale, seed=seed), scenario=scenario)
    output.note(f"A made-up example is in {dest}.")


def import_tables(sources: tuple[Path, ...], into: Path, scenario: str | None) -> None:
    if not is_project(into):
        raise HinterlandError(f"{into} is not a project; expected a name that ends in {SUFFIX}.")
    tables: dict[str, Table] = {}
    for source in sources:
        tables |= api.load(source)
    if faults := [fault for table in inputs_of(tables).values() for fault in table_faults(table)]:
        raise BadInput(faults)
    with opened_or_created(into, scenario) as project, project.action():
        chosen = project.scenario(scenario)
        add_tables(project, chosen.id, inputs_of(tables), complete=False)
        add_plans(project, chosen.id, tables, sources[-1].stem)
    for table in tables.values():
        output.note(f"{table.name}: {len(table):,} rows")


def export(source: Path, dest: Path, plan: str | None, scenario: str | None) -> None:
    given = Source(source, scenario)
    result = None if plan is None else given.checked(given.plan(plan))
    api.save(dest, given.tables, result, name=plan and Path(plan).name, scenario=None if given.project else scenario)
    output.note(f"Exported to {dest}.")
