"""What the past, the locks and the client rules leave to a method, and what they demand of it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hinterland.planners.barges.alignment import lane_of
from hinterland.planners.barges.check import judge, left_behind, stock_violations
from hinterland.planners.barges.past import (
    departed_rows,
    home_rows,
    trucks_have_left,
    waiting_rows,
    with_their_roundtrips,
)
from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.problem import NO_DEPARTURE, Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load
from hinterland.planners.barges.tables import CALLS, CARGO
from hinterland.planners.barges.writing import calls_for
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.arrays import Bools, Ints


def kept_of(start: Plan) -> Plan:
    """The rows that a method must keep, with the roundtrips that they name: those that are locked, and the past."""
    departed = departed_rows(start)
    rows = {name: departed[name] | (table["locked"] == "yes") for name, table in start.tables.items()}
    rows[CALLS.name] |= home_rows(start)
    rows[CARGO.name] |= _that_can_still_sail(start, rows[CARGO.name], waiting_rows(start))
    return Plan(start.problem, with_their_roundtrips(start, rows))


def _that_can_still_sail(start: Plan, fixed: Bools, waiting: Bools) -> Bools:
    """The waiting cargo, but for any that a change of the input has left without room, time or the right to sail."""
    waiting = waiting & ~fixed
    while waiting.any():
        rows = np.flatnonzero(fixed | waiting)
        plan = Plan(start.problem, start.tables | {CARGO.name: start.cargo_table.take(rows)})
        at_fault = [load for load in _unable_to_sail(plan) if waiting[rows[load.row]]]
        if not at_fault:
            break
        waiting[rows[min(at_fault, key=lambda load: load.teu).row]] = False
    return waiting


def _unable_to_sail(plan: Plan) -> Iterator[Load]:
    """The orders on board that would break a rule even if their roundtrips made only the calls that they need."""
    problem = plan.problem
    for trip in plan.roundtrips.values():
        orders = [load for load in trip.cargo if load.order != OWN_EMPTIES]
        if not orders:
            continue
        calls = calls_for(problem, orders)
        home = min((call.port for call in calls), key=lambda port: problem.km[port])
        shortest = replace(trip, calls=calls, home=home)
        is_overloaded = shortest.most_on_board > trip.capacity or shortest.is_too_long
        is_barred = problem.never_carry | (plan.carried > problem.size) | plan.beyond_home(trip.service.vessel)
        is_barred |= problem.next_departure(trip.service) != trip.day
        yield from (load for load in orders if is_overloaded or is_barred[load.order])


class Obligations:
    """They follow from the rows that must be kept.

    - `departed`: the plan of all that has left.
    - `homes`: by vessel, the home that it has sailed from and keeps.
    - `is_settled`: per order, whether barges carry just those of its rows that are kept.
    - `is_owed`: per order, whether it must be carried: by its client's rule, or because some of the client has left.
    - `closed_truck_lanes`: those with a locked row, beside which there is to be no other.

    What is owed may be impossible, and so may the stock limits once a period is over: even those to come, since the
    cycle must end with the stock that the past began with. Methods therefore pay `penalty` for each unit of
    `shortfall`, and find the plan that comes nearest. A bound with that penalty is still a bound on the plans
    that keep every rule, since those pay none.
    """

    def __init__(self, kept: Plan) -> None:
        problem = kept.problem
        self._problem = problem
        self._kept = kept
        self.homes = kept.settled_homes
        departed = departed_rows(kept)
        self.departed = Plan(problem, {name: table.take(departed[name]) for name, table in kept.tables.items()})
        has_left = self.departed.carried > 0
        self.is_settled: Bools = problem.never_carry | kept.locked_ashore | trucks_have_left(problem)
        self.is_owed: Bools = problem.must_carry & (problem.size > 0)
        if not problem.is_line:
            self.is_settled |= has_left
            self.is_owed |= np.isin(problem.client, problem.client[has_left]) & (problem.size > 0)
        self.penalty = _more_than_any_gain(problem)

        self._closed = defaultdict[tuple[Service, int], set[tuple[int, int, int]]](set)
        self.closed_truck_lanes = set[tuple[int, int, int]]()
        self._read_locks(kept)

    def _read_locks(self, kept: Plan) -> None:
        table = kept.cargo_table
        is_locked = table["locked"] == "yes"
        afloat = [(trip, load) for trip in kept.roundtrips.values() for load in trip.cargo]
        by_truck = [(None, truck.load) for truck in kept.trucked_empties]
        for trip, load in (*afloat, *by_truck, *kept.zeros):
            if not is_locked[load.row]:
                continue
            if trip:
                self._closed[trip.service, trip.day].add((load.order, load.origin, load.destination))
            elif load.order == OWN_EMPTIES and table["day"][load.row] >= self._problem.cycle.first_open_day:
                self.closed_truck_lanes.add(lane_of(self._problem, Truck(int(table["day"][load.row]), load)))

    def open_departure(self, service: Service) -> Ints:
        """Per order, the day on which the service could take it, or more of it; or else NO_DEPARTURE."""
        days = self._problem.next_departure(service)
        is_closed = (
            self.is_settled | (days < self._problem.cycle.first_open_day) | self._kept.beyond_home(service.vessel)
        )
        for day in self._problem.departures(service):
            orders = [order for order, _, _ in self._closed.get((service, day), ()) if order != OWN_EMPTIES]
            is_closed[orders] |= days[orders] == day
        return np.where(is_closed, NO_DEPARTURE, days)

    def closed_lanes(self, service: Service, day: int) -> set[tuple[int, int]]:
        """The origins and destinations between which a departure has a locked row of empties."""
        locked = self._closed.get((service, day), ())
        return {(origin, destination) for order, origin, destination in locked if order == OWN_EMPTIES}

    def shortfall(self, plan: Plan) -> int:
        """An operator's owed orders ashore. For a line their TEU, and with a past those beyond a stock limit."""
        problem = self._problem
        if not problem.is_line:
            return int((self.is_owed & (plan.carried == 0)).sum())
        beyond = np.maximum(0, np.maximum(-plan.stock, plan.stock - problem.max_stock[:, None]))
        return int(plan.ashore[self.is_owed].sum() + (beyond.sum() if problem.cycle.past_periods else 0))

    def faults_of_the_past(self) -> set[str]:
        """The messages about rows that have left and break a rule, which no method can mend."""
        return {each.message for each in judge(self.departed).violations if each.table in self.departed.tables}

    def beyond_shortfall(self, verdict: Verdict[Plan]) -> list[Finding]:
        """The violations that `shortfall` does not count."""
        plan = verdict.plan
        counted = set(left_behind(plan, self.is_owed))
        if self._problem.cycle.past_periods:
            counted.update(stock_violations(plan))
        return [finding for finding in verdict.violations if finding not in counted]


def _more_than_any_gain(problem: Problem) -> float:
    """All that the orders could earn or cost, and the cost of all vessels leaving daily and calling everywhere."""
    per_teu = problem.order_handling_cost + (problem.truck_rate.max(initial=0) if problem.is_line else 0)
    per_roundtrip = 2 * (problem.km.max(initial=0) * problem.km_cost + problem.entry_cost.sum())
    sailing = problem.cycle.days * (problem.day_cost + per_roundtrip).sum()
    return float(1 + problem.revenue.sum() + problem.size @ per_teu + sailing)
