"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.synchromodal.overtaken import overtaken_rows
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Problem
from hinterland.planners.synchromodal.promises import written_shares
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    violations = [*plan.unreadable, *_trip_violations(plan), *_order_violations(plan)]
    return Verdict(plan.cost, plan.terms, violations, plan, [*_missed_promises(plan), *_overtaken_fallbacks(plan)])


def obstacle(problem: Problem, order: int, trip: int) -> tuple[str, str]:
    """The rule that keeps an order off a trip in any delay scenario, and why."""
    order_name = problem.orders.names[order]
    trip_name = problem.trips.names[trip]
    if not problem.starts_there[order, trip]:
        return "origin", f"{trip_name} does not leave from the origin of {order_name}."
    if not problem.is_released[order, trip]:
        return "release", f"{order_name} is released after the timetabled departure of {trip_name}."
    terminal = problem.lines.table["destination"][problem.line[trip]]
    destination = problem.orders.table["destination"][order]
    return "truck-lane", f"{order_name} on {trip_name} needs a truck lane from {terminal} to {destination}."


def _trip_violations(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    departures = plan.departures
    for scenario, trip in np.argwhere(plan.runs & ~plan.runs[0]).tolist():
        message = f"{problem.trips.names[trip]} runs in {problem.scenarios[scenario]} but not in the base."
        yield Finding.at("base-trip", departures.table, departures.row[scenario, trip], message)
    for scenario, trip in np.argwhere(plan.load > problem.capacity).tolist():
        load = f"{plan.load[scenario, trip]} TEU, and has room for {problem.capacity[trip]}"
        message = f"In {problem.scenarios[scenario]}, {problem.trips.names[trip]} carries {load}."
        yield Finding.at("capacity", departures.table, departures.row[scenario, trip], message)


def _order_violations(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    routings = plan.routings
    trip = plan.decisions.trip
    for scenario, order in np.argwhere((trip != NONE) & ~plan.rides).tolist():
        riding = f"{problem.orders.names[order]} rides {problem.trips.names[trip[scenario, order]]}"
        message = f"{riding}, which does not run in {problem.scenarios[scenario]}."
        yield Finding.at("trip-runs", routings.table, routings.row[scenario, order], message)

    # An obstacle is the same in every delay scenario, so it is told once per row and not where a row is inherited.
    scenarios, orders = np.nonzero((trip != NONE) & (routings.own_row != NONE))
    is_barred = ~problem.can_ride[orders, trip[scenarios, orders]]
    for scenario, order in zip(scenarios[is_barred].tolist(), orders[is_barred].tolist(), strict=True):
        rule, message = obstacle(problem, order, trip[scenario, order])
        yield Finding.at(rule, routings.table, routings.row[scenario, order], message)


def _missed_promises(plan: Plan) -> Iterator[Finding]:
    customers = plan.problem.customers
    shares = written_shares(plan, decimals=2)
    for customer in rows_of(plan.is_missed):
        promised = customers.table["service_level"][customer]
        expected = shares[customer]
        message = f"{customers.names[customer]} was promised {promised:.2%} on time, and can expect {expected:.2%}."
        yield Finding.at("service-level", customers.table, customer, message)


def _overtaken_fallbacks(plan: Plan) -> Iterator[Finding]:
    for decided, rows in overtaken_rows(plan):
        if len(rows):
            message = (
                f"The fallbacks have {decided.table.name} that it is now too late for: {len(rows):,}. "
                "The expected cost counts on them until the plan is updated."
            )
            yield Finding.at("overtaken", decided.table, rows.min(), message)
