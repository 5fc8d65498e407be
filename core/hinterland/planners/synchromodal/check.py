"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Problem
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    return Verdict(
        plan.cost, plan.terms, [*plan.unreadable, *_trips(plan), *_orders(plan)], plan, list(_promises(plan))
    )


def obstacle(problem: Problem, order: int, trip: int) -> tuple[str, str]:
    """The rule that keeps an order off a trip in any delay scenario, and why."""
    name = problem.orders.names[order]
    on = problem.trips.names[trip]
    lines = problem.lines.table
    if not problem.starts_there[order, trip]:
        return "origin", f"{on} does not leave from the origin of {name}."
    if not problem.is_released[order, trip]:
        return "release", f"{name} is released after the timetabled departure of {on}."
    ends = lines["destination"][problem.line[trip]], problem.orders.table["destination"][order]
    return "truck-lane", f"{name} on {on} needs a truck lane from {ends[0]} to {ends[1]}."


def _trips(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    sheet = plan.departures
    for scenario, trip in np.argwhere(plan.runs & ~plan.runs[0]).tolist():
        message = f"{problem.trips.names[trip]} runs in {problem.scenarios[scenario]} but not in the base."
        yield Finding.at("base-trip", sheet.table, sheet.row[scenario, trip], message)
    for scenario, trip in np.argwhere(plan.load > problem.capacity).tolist():
        load = f"{plan.load[scenario, trip]} TEU, and has room for {problem.capacity[trip]}"
        message = f"In {problem.scenarios[scenario]}, {problem.trips.names[trip]} carries {load}."
        yield Finding.at("capacity", sheet.table, sheet.row[scenario, trip], message)


def _orders(plan: Plan) -> Iterator[Finding]:
    problem = plan.problem
    sheet = plan.routings
    trip = plan.decisions.trip
    for scenario, order in np.argwhere((trip != NONE) & ~plan.rides).tolist():
        riding = f"{problem.orders.names[order]} rides {problem.trips.names[trip[scenario, order]]}"
        message = f"{riding}, which does not run in {problem.scenarios[scenario]}."
        yield Finding.at("trip-runs", sheet.table, sheet.row[scenario, order], message)
    scenarios, orders = np.nonzero((trip != NONE) & (sheet.own_row != NONE))
    for cell in rows_of(~problem.can_ride[orders, trip[scenarios, orders]]):
        rule, message = obstacle(problem, orders[cell], trip[scenarios[cell], orders[cell]])
        yield Finding.at(rule, sheet.table, sheet.row[scenarios[cell], orders[cell]], message)


def _promises(plan: Plan) -> Iterator[Finding]:
    customers = plan.problem.customers
    for customer in rows_of(plan.is_missed):
        promised = customers.table["service_level"][customer]
        expected = plan.on_time_share[customer]
        shares = f"{promised:.2%} on time, and can expect {expected:.2%}"
        yield Finding.at(
            "service-level", customers.table, customer, f"{customers.names[customer]} was promised {shares}."
        )
