"""What a new plan does otherwise than its start, by truck, so that the dispatcher knows which drivers to ring."""

from collections.abc import Hashable, Iterator

import numpy as np

from hinterland.planners.changes import Change, ChangeKind, Decision, changes_between
from hinterland.planners.drayage.plan import Plan, Truck
from hinterland.planners.drayage.problem import NONE, Problem
from hinterland.tables.table import Tables

_CHANGES_PER_TRUCK = 10
"""An update gives up to so many jobs to other trucks, if that saves a truck."""
_DEPARTURE = "Departure"
_NOT_OUT = "Does not go out"


def changes(problem: Problem, start: Tables, plan: Tables) -> list[Change]:
    """A job has moved if its truck, or that truck's depot, is another. Other times and empties merely follow.

    The start's times are those that its routes have on today's input.
    """
    old = Plan(problem, start)
    new = Plan(problem, plan, old)
    before = _decisions(old)
    after = _decisions(new)
    found = [*_other_departures(old, new), *changes_between(before, after)]
    for job, now in after.items():
        then = before.get(job)
        if then and then.value == now.value and then.words != now.words:
            found.append(Change(ChangeKind.FOLLOWS, now.subject, now.what, then.words, now.words))
    return found


def usual_change_cost(problem: Problem) -> float:
    """A drive of the usual length, which is more than moving one job tends to save, and a share of a truck."""
    prices = problem.prices
    usual_drive = prices.of_driving(problem.km.mean(), problem.free_min.mean()) if problem.places else 0.0
    return float(round(usual_drive + min(prices.truck, prices.unserved) / _CHANGES_PER_TRUCK, 2)) or 1.0


def _decisions(plan: Plan) -> dict[Hashable, Decision]:
    """By the name of each job that has a row."""
    table = plan.table
    customers = plan.problem.jobs.table["customer"]
    decisions: dict[Hashable, Decision] = {}
    for name, truck in plan.trucks.items():
        depot = table["depot"][truck.first_row]
        for stop, row in enumerate(truck.rows):
            job = table["job"][row]
            what = f"{job}, {customers[plan.job[row]]}" if plan.job[row] >= 0 else job
            decisions[job] = Decision(name, what, (name, depot), _stop_in_words(plan, truck, stop))
    return decisions


def _stop_in_words(plan: Plan, truck: Truck, stop: int) -> str:
    """The truck, the start of service and the way of the empty. A truck that cannot be followed has only its name."""
    problem = plan.problem
    depot = plan.table["depot"][truck.first_row]
    words = f"{truck.name} from {depot}" if depot and len(problem.depots) > 1 else truck.name
    if truck.day is None:
        return words
    words += f" at {problem.time_of_day(truck.day.service_starts[stop])}"
    jobs = truck.day.tour.jobs
    terminal = truck.day.tour.empty_terminals[stop]
    if problem.jobs.needs_empty[jobs[stop]]:
        direction = "from"
        partner = stop - 1
    elif problem.jobs.frees_empty[jobs[stop]]:
        direction = "to"
        partner = stop + 1
    else:
        return words
    if terminal != NONE:
        return f"{words}, empty {direction} {problem.terminals.names[terminal]}"
    return f"{words}, empty {direction} {problem.jobs.names[jobs[partner]]}" if 0 <= partner < len(jobs) else words


def _other_departures(old: Plan, new: Plan) -> Iterator[Change]:
    for name in old.trucks | new.trucks:
        before = _departure_in_words(old, name)
        after = _departure_in_words(new, name)
        if before != after:
            yield Change(ChangeKind.FOLLOWS, name, _DEPARTURE, before, after)


def _departure_in_words(plan: Plan, truck: str) -> str:
    if truck not in plan.trucks:
        return _NOT_OUT
    row = plan.trucks[truck].first_row
    depot = plan.table["depot"][row]
    end_depot = plan.table["end_depot"][row] or depot
    departure = plan.table["departure"][row]
    words = "Leaves"
    if not np.isnat(departure):
        words += f" at {plan.problem.time_of_day(int(departure.astype(np.int64)) - plan.problem.origin)}"
    if depot:
        words += f" from {depot}"
    return words if end_depot == depot else f"{words}, ends at {end_depot}"
