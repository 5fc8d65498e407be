"""Locking and unlocking parts of a plan."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np

from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, PORTIONS
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.table import Table, Tables


def lock_loads(plan: Plan, which: Bools, locked: bool) -> Tables:
    return {LOADS.name: _set(plan.load_table, plan.load_rows[which], locked)}


def with_closed_services_locked(plan: Plan) -> Plan:
    """The plan with a lock on each load that is aboard a closed service and breaks no other rule."""
    is_open = plan.problem.services.is_closed[plan.loads.service] & ~plan.loads.locked & ~plan.has_left
    if not is_open.any():
        return plan
    all_locked = Plan(plan.problem, {**plan.tables, **lock_loads(plan, is_open, True)}, plan)
    return Plan(plan.problem, {**plan.tables, **lock_loads(plan, is_open & ~misplaced_loads(all_locked), True)}, plan)


def locked_services(plan: Plan) -> Bools:
    """Per service, whether it has loads and all of them are locked."""
    count = len(plan.problem.services)
    aboard = np.bincount(plan.loads.service, minlength=count)
    locked = np.bincount(plan.loads.service[plan.loads.locked], minlength=count)
    return np.asarray((aboard > 0) & (locked == aboard))


def lock_before(plan: Plan, moment: datetime) -> Tables:
    """The loads of every service that leaves before this moment."""
    has_left = plan.problem.services.table["departure"] < np.datetime64(moment)
    return lock_loads(plan, has_left[plan.loads.service], True)


def lock_wagons(plan: Plan, family: int, which: Bools, locked: bool) -> Tables:
    """These [portion, wagon type] counts. Locking a count of 0 takes a row, which goes again with its lock."""
    problem = plan.problem
    table = plan.composition_table
    for portion, wagon_type in np.argwhere(which):
        place = {
            "family": problem.families.names[family],
            "portion": PORTIONS[portion],
            "wagon_type": problem.wagon_types.names[wagon_type],
        }
        rows = table.where(**place)
        if plan.wagons[family, portion, wagon_type] > 0:
            table = _set(table, rows, locked)
        else:
            table = table.without(rows)
            if locked:
                table = table.with_row(**place, wagons=0, locked="yes")
    return {COMPOSITIONS.name: table}


def lock_families(plan: Plan, families: Sequence[int], locked: bool) -> Tables:
    """Their loads and their compositions, so that no other type of wagon is added either."""
    problem = plan.problem
    wagons: Tables = {COMPOSITIONS.name: plan.composition_table}
    for family in families:
        counts = problem.allowed[family] | (plan.wagons[family] > 0) | plan.locked[family]
        wagons = lock_wagons(Plan(problem, wagons), family, counts, locked)
    return {**wagons, **lock_loads(plan, np.isin(problem.services.family[plan.loads.service], families), locked)}


def locked_families(plan: Plan) -> Bools:
    """Per family, whether every count of wagons that it may have is locked."""
    return np.asarray(plan.locked.any(axis=(1, 2)) & (plan.locked | ~plan.problem.allowed).all(axis=(1, 2)))


def unlock_all(plan: Plan) -> Tables:
    tables = {name: _set(table, table.where(locked="yes"), False) for name, table in plan.tables.items()}
    return tables | {COMPOSITIONS.name: tables[COMPOSITIONS.name].without(plan.composition_table.where(wagons=0))}


def _set(table: Table, rows: Ints, locked: bool) -> Table:
    return table.put(rows, {"locked": "yes" if locked else "no"})
