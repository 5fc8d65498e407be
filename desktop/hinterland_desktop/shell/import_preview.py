"""What an import would do, worked out in full. The dialog shows it, and Import only stores it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from hinterland.api.importing import Parcel, accounts_of, remembered_recipe
from hinterland.errors import HinterlandError
from hinterland.exchange.conversion import Ambiguous, remarks, to_table
from hinterland.exchange.grid import Grid
from hinterland.exchange.intake import Account, Mode, require_columns
from hinterland.exchange.names import table_named
from hinterland.exchange.recipe import Recipe, guessed_recipe, headings_of
from hinterland.exchange.sheet import Sheet, sheet_of
from hinterland.planners.registry import SPECS
from hinterland.project.store import Project
from hinterland.tables.arrays import texts
from hinterland.tables.parsing import Notation
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.schema import Kind, TableSpec
from hinterland.tables.table import Table, Tables

_TOP_ROWS = 40


@dataclass(frozen=True)
class Choice:
    """What the user wants done with one sheet."""

    grid: Grid
    spec: TableSpec | None
    """None to leave it out."""
    mode: Mode = Mode.REPLACE
    recipe: Recipe | None = None
    """None until the user changes what was remembered or guessed."""


@dataclass
class Outcome:
    """Of one sheet."""

    sheet: Sheet | None = None
    recipe: Recipe = field(default_factory=dict)
    table: Table | None = None
    account: Account | None = None
    error: str = ""
    remarks: list[str] = field(default_factory=list)
    doubts: set[Kind] = field(default_factory=set)


def first_choices(grids: Sequence[Grid], specs: Sequence[TableSpec], project: Project) -> list[Choice]:
    """By its name; or, if no sheet has one of our names, by its headings."""
    choices = [Choice(grid, table_named(grid.name, SPECS)) for grid in grids]
    if any(choice.spec for choice in choices):
        return choices
    merits = [max(((_merit(grid, spec, project), spec) for spec in specs), key=lambda pair: pair[0]) for grid in grids]
    return [Choice(grid, spec if merit > 1 else None) for grid, (merit, spec) in zip(grids, merits, strict=True)]


def _merit(grid: Grid, spec: TableSpec, project: Project) -> float:
    try:
        sheet = sheet_of(replace(grid, rows=grid.rows[:_TOP_ROWS]), spec)
    except HinterlandError:
        return 0
    if remembered_recipe(project, sheet, spec):
        return np.inf
    recipe = guessed_recipe(list(sheet.columns), spec)
    return len(recipe) - 0.5 * sum(column.required and column.name not in recipe for column in spec.columns)


def preview(
    choices: Sequence[Choice], notation: Notation, keep_faulty: bool, present: Tables, project: Project
) -> list[Outcome]:
    outcomes = [_read(choice, notation, project) for choice in choices]
    ready = [
        (Parcel(o.table, c.mode), o)
        for c, o in zip(choices, outcomes, strict=True)
        if o.table is not None and not o.table.spec.in_plan
    ]
    for parcel, outcome in ready:  # So that a missing column is blamed on its own sheet.
        try:
            require_columns(parcel.table, parcel.mode)
        except HinterlandError as error:
            outcome.error = str(error)
    ready = [(parcel, outcome) for parcel, outcome in ready if not outcome.error]
    for (_, outcome), account in zip(
        ready, accounts_of(present, [parcel for parcel, _ in ready], keep_faulty=keep_faulty), strict=True
    ):
        outcome.account = account
    return outcomes


def _read(choice: Choice, notation: Notation, project: Project) -> Outcome:
    outcome, spec = Outcome(), choice.spec
    if spec is None:
        return outcome
    try:
        outcome.sheet = sheet = sheet_of(choice.grid, spec)
        remembered = remembered_recipe(project, sheet, spec)
        is_usable = choice.recipe is not None and headings_of(choice.recipe) <= sheet.columns.keys()
        outcome.recipe = (choice.recipe or {}) if is_usable else remembered or guessed_recipe(list(sheet.columns), spec)
        outcome.table = to_table(sheet, spec, outcome.recipe, notation)
        outcome.remarks = list(remarks(sheet, spec, outcome.recipe))
    except HinterlandError as error:
        outcome.error, outcome.doubts = str(error), error.kinds if isinstance(error, Ambiguous) else set()
    return outcome


def account_listing(accounts: Sequence[Account]) -> Listing:
    """Every row, the rejected ones first."""
    parts = [
        (
            texts([a.table.spec.label] * len(a.fates)),
            a.incoming.ids,
            a.incoming[a.table.spec.key[0]],
            a.fates,
            a.reasons(),
        )
        for a in accounts
    ]
    table, row, name, fate, reason = (np.concatenate(column) for column in zip(*parts, strict=True))
    order = np.argsort(reason == "", kind="stable")
    series = [Series("Table", table[order]), Series("Row", row[order], Style.PLAIN), Series("Name", name[order])]
    return Listing("Rows", [*series, Series("Result", fate[order]), Series("Why", reason[order])])
