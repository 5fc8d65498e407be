"""The command `import`."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import click

from hinterland.api.importing import (
    Parcel,
    accounts_of,
    back_up_before,
    has_no_good_row,
    input_warnings,
    remember_recipe,
    remembered_recipe,
    tables_of,
)
from hinterland.api.storage import add_plans, in_project, read
from hinterland.cli import output
from hinterland.errors import BadInput, HinterlandError, quote, unknown
from hinterland.exchange.conversion import remarks, to_table
from hinterland.exchange.grid import Grid
from hinterland.exchange.intake import Account, Mode
from hinterland.exchange.reading import Reading, is_table, passes_over, read_grids
from hinterland.exchange.recipe import ColumnMapping, column_in, mapped_recipe
from hinterland.exchange.sheet import sheet_of
from hinterland.planners.registry import PLANNERS, SPECS
from hinterland.planners.verdict import Finding
from hinterland.project.store import SUFFIX, Project, is_project
from hinterland.tables.folding import folded
from hinterland.tables.schema import Column, TableSpec
from hinterland.tables.settings import in_canonical_form
from hinterland.tables.spellings import table_named
from hinterland.tables.table import Table, Tables
from hinterland.tables.units import factor_into

NO_GOOD_ROW = "Nothing was imported, because every row was rejected. Mend them, and import again."
SOME_REJECTED = "Nothing was imported. Mend these rows, or leave them out with --skip-rejected."


@dataclass(frozen=True)
class Matching:
    """The options that say which sheet is which table, and which of its columns are ours."""

    tables: Sequence[str]
    sheet: str | None
    maps: Sequence[tuple[str, str]]
    fills: Mapping[str, str]
    units: Mapping[str, str]

    @property
    def table(self) -> str | None:
        """Without guessing there is one, and the last that is given counts."""
        return self.tables[-1] if self.tables else None

    @property
    def is_given(self) -> bool:
        return bool(self.maps or self.fills or self.units)


def import_tables(
    sources: Sequence[Path],
    into: Path,
    matching: Matching,
    mode: str | None,
    skip_rejected: bool,
    as_json: bool,
    scenario: str | None,
    how: Reading,
) -> None:
    require_project(into)

    def store(project: Project) -> tuple[Tables, list[Account], str | None]:
        """Returns the tables as they were, the accounts, and the name of a plan that came along."""
        chosen = project.scenario(scenario)
        tables = [table for source in sources for table in _tables(source, matching, how, project)]
        present = project.read(chosen.id).tables
        accounts = accounts_of(present, [Parcel(table, Mode(mode or Mode.REPLACE)) for table in tables])
        faults = [fault for account in accounts for fault in account.faults]
        if has_no_good_row(accounts):
            output.note(NO_GOOD_ROW)
            raise BadInput(faults)
        if faults and not skip_rejected:
            output.note(SOME_REJECTED)
            raise BadInput(faults)
        back_up_before(accounts, project, output.note)
        project.replace(chosen.id, tables_of(accounts))
        plan = add_plans(project, chosen.id, {table.name: table for table in tables}, sources[-1].stem)
        return present, accounts, plan

    present, accounts, plan = in_project(into, scenario, store)
    faults = [fault for account in accounts for fault in account.faults]
    warnings = _warnings(present, tables_of(accounts))
    if as_json:
        counts = [
            {"table": account.table.name, "source": account.incoming.source, **account.counts()} for account in accounts
        ]
        rejected = [vars(fault) for fault in faults]
        warned = [warning.to_json() for warning in warnings]
        click.echo(json.dumps({"tables": counts, "rejected": rejected, "plan": plan, "warnings": warned}))
        return
    for warning in warnings:
        output.note(f"Warning {warning}")
    lines = [*(f"Rejected: {fault}" for fault in faults), *(f"{account.table.name}: {account}" for account in accounts)]
    if plan:
        lines.append(f"The plan is stored as {quote(plan)}.")
    click.echo(output.plain("\n".join(lines)))


def _warnings(present: Tables, imported: Tables) -> list[Finding]:
    """Those about the imported tables. What is missing may be the next command's business."""
    tables = {**present, **imported}
    planners = [planner for planner in PLANNERS.values() if planner.has_data_in(tables)] or list(PLANNERS.values())
    return [one for one in input_warnings(tables, planners) if one.table in imported and one.rule != "missing"]


def _tables(source: Path, matching: Matching, how: Reading, project: Project) -> Iterator[Table]:
    if is_project(source):
        yield from (table for table in read(source, how).values() if matching.table in (None, table.name))
        return
    for grid, spec in _pairs(source, matching, how):
        sheet = sheet_of(grid, spec, [part for heading, _ in matching.maps for part in (heading, *heading.split("+"))])
        if matching.table is None and passes_over(sheet, spec, how):
            continue
        recipe = None if matching.is_given else remembered_recipe(project, sheet, spec)
        if recipe is None:
            recipe = mapped_recipe(list(sheet.columns), spec, dict(matching.maps))
            for spelling, constant in matching.fills.items():
                column = column_in(spec, spelling)
                recipe.setdefault(
                    column.name, ColumnMapping(constant=in_canonical_form(column, constant, how.notation))
                )
            for spelling, unit in matching.units.items():
                column = column_in(spec, spelling)
                require_unit(column, unit, is_in_file=column.name in recipe)
                recipe[column.name] = replace(recipe[column.name], unit=unit)
        else:
            how.remark(f"{grid.source}: its columns were matched as they were last time.")
        yield to_table(sheet, spec, recipe, how.notation)
        for remark in remarks(sheet, spec, recipe):
            how.remark(remark)
        if matching.is_given:
            remember_recipe(project, sheet, spec, recipe)


def require_project(path: Path) -> None:
    if not is_project(path):
        raise HinterlandError(f"{path} is not a project; expected a name that ends in {SUFFIX}.")


def require_unit(column: Column, unit: str, *, is_in_file: bool = True) -> None:
    if factor_into(unit, column) is None or not is_in_file:
        wanted = "a column in kg" if unit == "t" else "a column of the same measure"
        raise HinterlandError(f"The unit {quote(unit)} is for {wanted} that the file has, and {column.name} is none.")


def _pairs(source: Path, matching: Matching, how: Reading) -> list[tuple[Grid, TableSpec]]:
    """The grids to import, each with its table."""
    spec = table_named(matching.table, SPECS) if matching.table else None
    if matching.table and spec is None:
        raise unknown("table", matching.table, SPECS)
    if spec is None and matching.sheet is None:
        grids = read_grids(source, lambda name: is_table(name, SPECS, source, how), how.encoding)
        if matching.is_given and len(grids) > 1:
            raise HinterlandError(f"{source} has several tables. Say with --table which one the columns are of.")
    else:
        grids = read_grids(source, lambda name: True, how.encoding)
        names = [grid.name for grid in grids]
        if matching.sheet is not None:
            grids = [grid for grid in grids if folded(grid.name) == folded(matching.sheet)]
            if not grids:
                raise unknown("sheet", matching.sheet, names)
        grids = [grid for grid in grids if grid.rows] or grids
        if len(grids) > 1:
            grids = [grid for grid in grids if table_named(grid.name, SPECS) is spec]
            if len(grids) != 1:
                raise HinterlandError(f"{source} has several sheets. Choose one with --sheet: {', '.join(names)}.")
    pairs = [(grid, own) for grid in grids if (own := spec or table_named(grid.name, SPECS))]
    if not pairs:
        raise HinterlandError(
            f"Nothing in {source} is named after a table. With --guess, Hinterland works out what it holds. "
            f"Say which it is with --table: {', '.join(SPECS)}."
        )
    return pairs
