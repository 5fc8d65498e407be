"""Why an order rides no trip."""

from collections.abc import Iterator

from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Problem
from hinterland.planners.verdict import Finding, rows_of


def why_unservable(problem: Problem, order: int) -> str:
    """Empty if some trip could carry it."""
    leaving = problem.starts_there[order]
    reaching = leaving & (problem.is_direct[order] | (problem.lane[order] != NONE))
    for trips, reason in (
        (leaving, "No trip leaves from its origin."),
        (reaching, "No line, with or without a truck lane, leads to its destination."),
        (problem.can_ride[order], "It is released after the last trip that could take it."),
        (problem.can_carry[order], "It is larger than every train that could take it."),
    ):
        if not trips.any():
            return reason
    return ""


def why_unserved(plan: Plan, scenario: int, order: int) -> str:
    problem = plan.problem
    ahead = problem.can_carry[order] & plan.is_ahead
    running = ahead & plan.runs[scenario]
    reason = why_unservable(problem, order)
    if reason:
        return reason
    if not ahead.any():
        return "It is now too late for every trip that could have taken it."
    if plan.routings.is_locked[scenario, order]:
        return "It is locked as unserved."
    if not running.any():
        return "None of the trips that could take it runs."
    has_room = plan.load[scenario] + problem.size[order] <= problem.capacity
    if not (running & has_room).any():
        return "Every running trip that could take it is too full."
    return "A trip has room, but the plan does not use it; trucking may cost more than leaving it."


def warnings(problem: Problem) -> Iterator[Finding]:
    if not len(problem.tables["trips"]):
        return  # That has a warning of its own, and the orders are not to blame.
    for order in rows_of(problem.can_carry.sum(axis=1) == 0):
        message = f"No trip can carry {problem.orders.names[order]}. {why_unservable(problem, order)}"
        yield Finding.at("unservable", problem.orders.table, order, message)
