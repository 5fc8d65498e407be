"""Locking and unlocking parts of a plan."""

from collections.abc import Sequence

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.edits.boarding import closure_of, departure_of
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, PORTIONS, REFUSALS, SERVICES
from hinterland.tables.arrays import Bools, Ints, among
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


def lock_refusals(plan: Plan, shipments: Ints, locked: bool) -> Tables:
    """Of these shipments, which are refused. Only a locked refusal has a row."""
    names = plan.problem.shipments.names[shipments]
    table = plan.refusal_table.take(~among(plan.refusal_table["shipment"], names))
    if locked:
        table = table.appended(Table.of(REFUSALS, {"shipment": names, "locked": ["yes"] * len(names)}))
    return {REFUSALS.name: table}


def locked_shipments(plan: Plan) -> Bools:
    """Per shipment, whether its load or its refusal is locked."""
    locked = plan.is_locked_off.copy()
    locked[plan.loads.shipment[plan.loads.locked]] = True
    return locked


def lock_shipments(plan: Plan, shipments: Sequence[int], locked: bool) -> Tables:
    """The loads of those that ride, and the refusals of the others. Raises for the past, and for a closed service."""
    problem = plan.problem
    loads = np.isin(plan.loads.shipment, shipments)
    for service in np.unique(plan.loads.service[loads]).tolist():
        if objection := departure_of(problem, service) or (None if locked else closure_of(problem, service)):
            raise HinterlandError(objection.reason)
    which = np.array([each for each in shipments if not (locked and plan.carried[each])], dtype=np.int64)
    return {**lock_loads(plan, loads, locked), **lock_refusals(plan, which, locked)}


def close_services(plan: Plan, services: Sequence[int], closed: bool) -> Tables:
    """To lock a service is to close it: its loads are locked, and it takes no other. Raises if one has left."""
    problem = plan.problem
    for service in services:
        if objection := departure_of(problem, service):
            raise HinterlandError(objection.reason)
    table = problem.services.table.put(services, {"closed_to_load": "yes" if closed else None})
    return {SERVICES.name: table, **lock_loads(plan, np.isin(plan.loads.service, services), closed)}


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
    """Their loads, their refusals and their compositions. The loads of a closed service stay locked."""
    problem = plan.problem
    wagons: Tables = {COMPOSITIONS.name: plan.composition_table}
    for family in families:
        counts = problem.allowed[family] | (plan.wagons[family] > 0) | plan.locked[family]
        wagons = lock_wagons(Plan(problem, wagons), family, counts, locked)
    services = np.isin(problem.services.family, families) & (locked | ~problem.services.is_closed)
    refused = np.flatnonzero(np.isin(problem.shipments.family, families) & ~plan.carried)
    return {**wagons, **lock_loads(plan, services[plan.loads.service], locked), **lock_refusals(plan, refused, locked)}


def locked_families(plan: Plan) -> Bools:
    """Per family, whether every count of wagons that it may have is locked."""
    return np.asarray(plan.locked.any(axis=(1, 2)) & (plan.locked | ~plan.problem.allowed).all(axis=(1, 2)))


def unlock_all(plan: Plan) -> Tables:
    """It also opens the closed services that have not left."""
    services = plan.problem.services
    wagons = _set(plan.composition_table, plan.composition_table.where(locked="yes"), False)
    return {
        COMPOSITIONS.name: wagons.without(wagons.where(wagons=0)),
        LOADS.name: _set(plan.load_table, plan.load_table.where(locked="yes"), False),
        REFUSALS.name: plan.refusal_table.without(range(len(plan.refusal_table))),
        SERVICES.name: services.table.put(
            np.flatnonzero(services.is_closed & ~services.has_left), {"closed_to_load": None}
        ),
    }


def _set(table: Table, rows: Ints, locked: bool) -> Table:
    return table.put(rows, {"locked": "yes" if locked else "no"})
