"""The rules that the exceptions of a week add: holds, must-rides, cancelled and closed services, and outages.

A train that has left is as it was, so none of them is held against its loads.
"""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.refusals import in_words, refusals
from hinterland.planners.compositions.tables import NOW, SERVICES, SHIPMENTS, WAGON_OUTAGES
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Bools
from hinterland.tables.settings import setting_rows
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Tables, table_in


def barred_loads(plan: Plan) -> Iterator[tuple[str, Bools, str]]:
    """A rule, the loads that break it, and what is wrong with each of them."""
    problem = plan.problem
    loads = plan.loads
    to_come = ~plan.has_left
    is_late = problem.services.is_closed[loads.service] & ~loads.locked
    yield "hold", to_come & problem.shipments.is_held[loads.shipment], "is on hold"
    yield "cancelled", problem.services.is_cancelled[loads.service], "cannot ride, because the service is cancelled"
    yield "closed", to_come & is_late, "is not locked, and a closed service carries only its locked loads"
    yield "out-of-order", to_come & out_of_order(problem).covers(loads), "is on a wagon that is out of order"
    yield "refusal", to_come & plan.is_locked_off[loads.shipment], "rides, although its refusal is locked"


def must_ride_violations(plan: Plan) -> Iterator[Finding]:
    """The shipments that must ride and are refused, although a service could still take them."""
    return _left_behind(plan, has_service=True)


def unmet_wishes(plan: Plan) -> Iterator[Finding]:
    """Warnings of the exceptions that come too late for any plan to honour."""
    problem = plan.problem
    loads = plan.loads
    yield from _left_behind(plan, has_service=False)
    for rule, is_hit, what in (
        ("hold", problem.shipments.is_held[loads.shipment], "is on hold"),
        ("out-of-order", out_of_order(problem).covers(loads), "is on a wagon that is out of order"),
    ):
        for load in rows_of(is_hit & plan.has_left):
            shipment = problem.shipments.names[loads.shipment[load]]
            message = (
                f"{shipment} {what}, but has already left on service {problem.services.names[loads.service[load]]}."
            )
            yield Finding.at(rule, plan.load_table, int(plan.load_rows[load]), message)


def without_exceptions(tables: Tables) -> Tables:
    """The input as it was before now was set and any exception was entered."""
    settings = table_in(tables, SETTINGS)
    plain = {**tables, SETTINGS.name: settings.without(setting_rows(settings, NOW.name))}
    plain.pop(WAGON_OUTAGES.name, None)
    for spec, columns in (
        (SERVICES, ("run_cancelled", "closed_to_load", "delayed_by_min")),
        (SHIPMENTS, ("on_hold", "must_ride")),
    ):
        table = table_in(tables, spec)
        plain[spec.name] = table.put(range(len(table)), dict.fromkeys(columns))
    return plain


def _left_behind(plan: Plan, *, has_service: bool) -> Iterator[Finding]:
    problem = plan.problem
    shipments = problem.shipments
    wanted = np.flatnonzero(shipments.must_ride & ~plan.carried)
    if len(wanted):
        refused = refusals(plan, wanted[(problem.options.counts[wanted] > 0) == has_service])
        for shipment, reason in zip(refused.shipments.tolist(), in_words(problem, refused), strict=True):
            message = f"{shipments.names[shipment]} must ride, and is refused. {reason}."
            yield Finding.at("must-ride", shipments.table, shipment, message)
