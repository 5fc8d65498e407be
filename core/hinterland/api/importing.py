"""Importing into a project, for the command line and the window alike."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from hashlib import sha256

from hinterland.errors import BadInput, Fault
from hinterland.exchange import recipe as recipes
from hinterland.exchange.intake import Account, Mode, take_in
from hinterland.exchange.recipe import Recipe
from hinterland.exchange.sheet import Sheet
from hinterland.overwriting import Remark
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.verdict import Finding
from hinterland.project.backups import Occasion, back_up_or_keep
from hinterland.project.store import Project
from hinterland.tables.folding import folded
from hinterland.tables.schema import TableSpec
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True)
class Parcel:
    """One table on its way in."""

    table: Table
    mode: Mode = Mode.REPLACE


def accounts_of(present: Tables, parcels: Sequence[Parcel], *, keep_faulty: bool = False) -> list[Account]:
    """For the input tables among the parcels. Several for one table come in one after the other."""
    tables = dict(present)
    accounts = list[Account]()
    faults = list[Fault]()
    inputs = [parcel for parcel in parcels if not parcel.table.spec.in_plan]
    for number, parcel in enumerate(inputs):
        # A second file for a table adds to the first; replacing would lose the first without a word.
        is_second = any(account.table.name == parcel.table.name and not account.is_all_rejected for account in accounts)
        mode = (
            Mode.APPEND if is_second and parcel.mode is Mode.REPLACE and not parcel.table.spec.shared else parcel.mode
        )
        later = {
            other.table.name: other.table for other in inputs[number + 1 :] if other.table.name != parcel.table.name
        }
        try:
            accounts.append(take_in(tables, parcel.table, mode, later, keep_faulty=keep_faulty))
            tables[parcel.table.name] = accounts[-1].table
        except BadInput as error:
            faults += error.faults
    if faults:
        raise BadInput(faults)
    return accounts


def input_warnings(tables: Tables, planners: Iterable[AnyPlanner]) -> list[Finding]:
    """Each once, although several planners may warn of the tables that they share."""
    return list(dict.fromkeys(warning for planner in planners for warning in planner.input_warnings(tables)))


def tables_of(accounts: Iterable[Account]) -> dict[str, Table]:
    return {account.table.name: account.table for account in accounts if not account.is_all_rejected}


def has_no_good_row(accounts: Sequence[Account]) -> bool:
    """Whether rows came, and every one of them was rejected."""
    with_rows = [account for account in accounts if len(account.fates)]
    return bool(with_rows) and all(account.is_all_rejected for account in with_rows)


def back_up_before(accounts: Iterable[Account], project: Project, remark: Remark) -> None:
    """Make a backup if an import is about to remove or change rows."""
    if any(account.loses_rows for account in accounts):
        back_up_or_keep(project.path, Occasion.IMPORT, remark)


def remembered_recipe(project: Project, sheet: Sheet, spec: TableSpec) -> Recipe | None:
    """How a sheet with the same headings was last matched to this table."""
    stored = project.note(_note_name(sheet, spec))
    recipe = recipes.from_json(stored) if stored else {}
    return recipe if recipe and recipes.headings_of(recipe) <= sheet.columns.keys() else None


def remember_recipe(project: Project, sheet: Sheet, spec: TableSpec, recipe: Recipe) -> None:
    name = _note_name(sheet, spec)
    if recipe != recipes.exact_recipe(sheet.columns, spec) or project.note(name):
        project.set_note(name, recipes.to_json(recipe))


def _note_name(sheet: Sheet, spec: TableSpec) -> str:
    return f"recipe {spec.name} {sha256(' '.join(sorted(map(folded, sheet.columns))).encode()).hexdigest()[:16]}"
