"""Changes by hand. Each gives the tables to store, and touches only the trucks that it must."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.plan import NO_ROW, Plan, Stop, routes_table, truck_names
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.drayage.scheduling import rank
from hinterland.tables.editing import with_locks
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables


class Changes(NamedTuple):
    """By how much each term of the objective rises."""

    unserved_jobs: int
    trucks: int
    km: float
    minutes: int


@dataclass(frozen=True)
class Move:
    """What moving a job would do."""

    plan: Plan
    days: Mapping[str, Day | None]
    """Of the trucks that change; None for one that is no longer needed."""
    newly_unserved: int

    @property
    def objection(self) -> str:
        """The first rule that a truck would break, and does not break at that job now."""
        known = {(breach.rule, day.tour.jobs[breach.stop]) for day in self._days_now for breach in day.breaches}
        for name, day in self.days.items():
            if day is None:
                continue
            for rule, stop, message in day.breaches:
                if (rule, day.tour.jobs[stop]) not in known:
                    return f"{name}: {message}"
        return ""

    @property
    def changes(self) -> Changes:
        new = [day for day in self.days.values() if day]
        old = self._days_now
        km = sum(day.km for day in new) - sum(day.km for day in old)
        minutes = sum(day.duration_min for day in new) - sum(day.duration_min for day in old)
        return Changes(self.newly_unserved, len(new) - len(old), km, minutes)

    @property
    def cost(self) -> float:
        """By how much the cost of the trucks and their driving rises."""
        prices = self.plan.problem.prices
        changes = self.changes
        return prices.truck * changes.trucks + prices.of_driving(changes.km, changes.minutes)

    @property
    def _days_now(self) -> list[Day]:
        return [self.plan.days[name] for name in self.days if name in self.plan.days]

    def destination(self, job: int) -> tuple[str, Day]:
        """The truck that then has the job, and its day."""
        return next((name, day) for name, day in self.days.items() if day and job in day.tour.jobs)

    def tables(self) -> Tables:
        return _written(self.plan, {name: day.tour if day else None for name, day in self.days.items()})


def gaps_for(plan: Plan, job: int) -> dict[str, list[int]]:
    """Per truck, the places among its other jobs at which this one fits."""
    scheduler = scheduler_of(plan.problem)
    tours = {name: day.tour for name, day in plan.days.items()}
    return {
        name: scheduler.gaps_for(job, others(tour, job), tour.depot, tour.end_depot) for name, tour in tours.items()
    }


def others(tour: Tour, job: int) -> list[int]:
    """The tour's jobs without this one."""
    return [other for other in tour.jobs if other != job]


def move(plan: Plan, job: int, truck: str, gap: int) -> Move:
    """To a place among the truck's other jobs."""
    tour = plan.days[truck].tour
    removal = unserve(plan, job)
    jobs = others(tour, job)
    jobs.insert(gap, job)
    days: dict[str, Day | None] = {truck: scheduler_of(plan.problem).arranged(jobs, tour.depot, tour.end_depot)}
    for name, day in removal.days.items():
        days.setdefault(name, day)
    return Move(plan, days, removal.newly_unserved - 1)


def move_to_new_truck(plan: Plan, job: int) -> Move:
    """From the depot with a spare truck at which that costs least. If none has one, it breaks a rule at any depot."""
    removal = unserve(plan, job)
    spare = plan.has_spare_truck
    depot_pairs = plan.problem.depot_pairs(spare if spare.any() else ~spare)
    if not depot_pairs:
        raise HinterlandError("There is no truck depot yet.")
    day = min(scheduler_of(plan.problem).alone(job, depot_pairs), key=rank)
    new_truck = next(truck_names(plan.trucks))
    return Move(plan, {new_truck: day, **removal.days}, removal.newly_unserved - 1)


def moves_that_fit(plan: Plan, job: int) -> list[Move]:
    """To every other place where the job is in time, and to a spare truck. The cheapest comes first."""
    present = plan.stop_of(job)
    places = [Stop(truck, gap) for truck, gaps in gaps_for(plan, job).items() for gap in gaps]
    moves = [move(plan, job, *place) for place in places if place != present]
    is_alone = present is not None and len(plan.days[present.truck].tour.jobs) == 1
    has_a_truck = scheduler_of(plan.problem).fits_alone(job, plan.problem.depot_pairs(plan.has_spare_truck))
    if has_a_truck and not is_alone:
        moves.append(move_to_new_truck(plan, job))
    return sorted(moves, key=lambda each: each.cost)


def unserve(plan: Plan, *jobs: int) -> Move:
    """Take jobs off their trucks. Each counts as newly unserved, even if it was on none."""
    planned = [job for job in jobs if plan.row_of[job] != NO_ROW]
    trucks = dict.fromkeys(_stop_of(plan, job).truck for job in planned)
    for job in planned:
        if plan.locked[plan.row_of[job]]:
            raise HinterlandError(f"{plan.problem.jobs.names[job]} is locked. Unlock it first.")
    for job in jobs:
        if plan.is_refused[job] and job not in planned:
            raise HinterlandError(f"{plan.problem.jobs.names[job]} is refused. Unlock it first.")
    days: dict[str, Day | None] = {}
    for truck in trucks:
        tour = plan.days[truck].tour
        left = [job for job in tour.jobs if job not in jobs]
        days[truck] = scheduler_of(plan.problem).arranged(left, tour.depot, tour.end_depot) if left else None
    return Move(plan, days, newly_unserved=len(jobs))


def refuse(plan: Plan, *jobs: int) -> Tables:
    """Take these jobs off their trucks, and lock them as unserved."""
    refusals = plan.refusals.put(np.flatnonzero(np.isin(plan.refused_job, jobs)), {"locked": "yes"})
    names = plan.problem.jobs.names
    new_rows = [{"job": names[job], "locked": "yes"} for job in jobs if job not in plan.refused_job]
    tables = {refusals.name: refusals.appended(Table.from_rows(refusals.spec, new_rows))}
    planned = [job for job in jobs if plan.row_of[job] != NO_ROW]
    return {**tables, **unserve(plan, *planned).tables()} if planned else tables


def lift_refusals(plan: Plan, *jobs: int) -> Tables:
    """The jobs stay unserved until they are moved or the plan is solved again."""
    return {plan.refusals.name: plan.refusals.take(~np.isin(plan.refused_job, jobs))}


def set_empty_terminal(plan: Plan, job: int, terminal: int) -> Tables:
    """NONE makes a street turn with the neighbouring stop. A terminal breaks one, and serves the partner too."""
    truck, stop = _stop_of(plan, job)
    jobs = plan.problem.jobs
    tour = plan.days[truck].tour
    name = jobs.names[job]
    if not (jobs.needs_empty[job] or jobs.frees_empty[job]):
        raise HinterlandError(f"{name} neither needs nor frees an empty.")
    if jobs.needs_empty[job]:
        partner = stop - 1
        has_partner = partner >= 0 and jobs.frees_empty[tour.jobs[partner]]
        lacking = "before it does not free"
    else:
        partner = stop + 1
        has_partner = partner < len(tour.jobs) and jobs.needs_empty[tour.jobs[partner]]
        lacking = "after it does not need"
    if terminal == NONE and not has_partner:
        raise HinterlandError(f"{name} can make no street turn: the stop {lacking} an empty.")
    terminals = list(tour.empty_terminals)
    terminals[stop] = terminal
    if has_partner and (terminal == NONE or terminals[partner] == NONE):
        terminals[partner] = terminal
    changed = tour._replace(empty_terminals=tuple(terminals))
    return _written(plan, {truck: scheduler_of(plan.problem).timed(changed)})


def set_shift(plan: Plan, truck: str, depot: int, end_depot: int, departure: datetime | None) -> Tables:
    """Without a departure, the best one is taken."""
    tour = scheduler_of(plan.problem).timed(plan.days[truck].tour._replace(depot=depot, end_depot=end_depot))
    if departure is not None:
        tour = tour._replace(departure=round((departure - plan.problem.moment(0)).total_seconds() / 60))
    return _written(plan, {truck: tour})


def lose_trucks(plan: Plan, trucks: Sequence[str]) -> Tables:
    """Their jobs become unserved, and each one's depot has a truck fewer if it counts them."""
    tables = dict(_written(plan, dict.fromkeys(trucks)))
    depots = plan.problem.depots.table
    for depot, lost in enumerate(plan.count_per_depot(trucks).tolist()):
        fleet = depots["trucks"][depot]  # NaN if there is no limit.
        if lost and fleet > 0:
            depots = tables[depots.name] = depots.put([depot], {"trucks": max(fleet - lost, 0)})
    return tables


def lock(plan: Plan, rows: list[int], is_locked: bool) -> Tables:
    return with_locks(plan.table, rows, is_locked)


def with_period(profile: Table, start: datetime, end: datetime, share: float) -> Table:
    """The speed profile with this share from start to end, whatever it had there."""
    rows: list[dict[str, Value]] = []
    if share < 1:
        rows.append({"start": start, "end": end, "speed_share": share})
    touched = (profile["start"] < np.datetime64(end)) & (profile["end"] > np.datetime64(start))
    for row in profile.take(touched).rows():
        if row["start"] < start:  # type: ignore[operator]
            rows.append(row | {"end": start})
        if row["end"] > end:  # type: ignore[operator]
            rows.append(row | {"start": end})
    return profile.take(~touched).appended(Table.from_rows(profile.spec, rows))


def _stop_of(plan: Plan, job: int) -> Stop:
    name = plan.problem.jobs.names[job]
    if plan.row_of[job] == NO_ROW:
        raise HinterlandError(f"{name} is not on a truck.")
    found = plan.stop_of(job)
    if found is None:
        raise HinterlandError(f"{name} is on a truck with mistakes. Mend them in Plan tables.")
    return found


def _written(plan: Plan, tours: Mapping[str, Tour | None]) -> Tables:
    """The plan with these trucks' rows replaced; None removes a truck. One that stays as it is keeps its rows."""
    tours = {name: tour for name, tour in tours.items() if name not in plan.days or plan.days[name].tour != tour}
    gone = [row for name in tours if name in plan.trucks for row in plan.trucks[name].rows]
    new = routes_table(plan, {name: tour for name, tour in tours.items() if tour})
    return {plan.table.name: plan.table.without(gone).appended(new)}
