"""Changes by hand. Each gives the tables to store, and touches only the trucks that it must."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.plan import Plan, routes_table, truck_names
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.planners.drayage.reasons import scheduler_of
from hinterland.planners.drayage.scheduling import rank
from hinterland.tables.editing import with_locks
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True)
class Move:
    """What moving a job would do."""

    plan: Plan
    days: Mapping[str, Day | None]
    """Of the trucks that change; None for one that is no longer needed."""
    newly_unserved: int

    @property
    def objection(self) -> str:
        """The first rule that a truck would break more often than now."""
        for name, day in self.days.items():
            if day and len(day.breaches) > (len(self.plan.days[name].breaches) if name in self.plan.days else 0):
                return f"{name}: {day.breaches[0].message}"
        return ""

    @property
    def changes(self) -> tuple[int, int, float, int]:
        """In each of the four terms."""
        new = [day for day in self.days.values() if day]
        old = [self.plan.days[name] for name in self.days if name in self.plan.days]
        km = sum(day.km for day in new) - sum(day.km for day in old)
        minutes = sum(day.duration_min for day in new) - sum(day.duration_min for day in old)
        return self.newly_unserved, len(new) - len(old), km, minutes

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
    return [other for other in tour.jobs if other != job]


def move(plan: Plan, job: int, truck: str, gap: int) -> Move:
    """To a place among the truck's other jobs."""
    tour = plan.days[truck].tour
    left = unserve(plan, job)
    jobs = others(tour, job)
    day = scheduler_of(plan.problem).arranged([*jobs[:gap], job, *jobs[gap:]], tour.depot, tour.end_depot)
    return Move(plan, {truck: day} | {n: d for n, d in left.days.items() if n != truck}, left.newly_unserved - 1)


def move_to_new_truck(plan: Plan, job: int) -> Move:
    left = unserve(plan, job)
    problem = plan.problem
    if not (free := np.flatnonzero(plan.trucks_out < problem.depots.trucks).tolist()):
        raise HinterlandError("Every truck is in use.")
    day = min(scheduler_of(problem).alone(job, free), key=rank)
    return Move(plan, {next(truck_names(plan.trucks)): day, **left.days}, left.newly_unserved - 1)


def unserve(plan: Plan, job: int) -> Move:
    if plan.row_of[job] < 0:
        return Move(plan, {}, 1)
    truck, _ = _stop_of(plan, job)
    if plan.locked[plan.row_of[job]]:
        raise HinterlandError(f"{plan.problem.jobs.names[job]} is locked. Unlock it first.")
    tour = plan.days[truck].tour
    jobs = others(tour, job)
    day = scheduler_of(plan.problem).arranged(jobs, tour.depot, tour.end_depot) if jobs else None
    return Move(plan, {truck: day}, 1)


def set_empty_terminal(plan: Plan, job: int, terminal: int) -> Tables:
    """NONE makes a street turn with the neighbouring stop. A terminal breaks one, and serves the partner too."""
    (truck, stop) = _stop_of(plan, job)
    jobs = plan.problem.jobs
    tour = plan.days[truck].tour
    name = jobs.names[job]
    if not (jobs.needs_empty[job] or jobs.frees_empty[job]):
        raise HinterlandError(f"{name} neither needs nor frees an empty.")
    partner, can_turn = (stop - 1, jobs.frees_empty) if jobs.needs_empty[job] else (stop + 1, jobs.needs_empty)
    has_partner = 0 <= partner < len(tour.jobs) and can_turn[tour.jobs[partner]]
    if terminal == NONE and not has_partner:
        lacking = "before it does not free" if jobs.needs_empty[job] else "after it does not need"
        raise HinterlandError(f"{name} can make no street turn: the stop {lacking} an empty.")
    vias = list(tour.empty_terminals)
    vias[stop] = terminal
    if has_partner and NONE in (terminal, vias[partner]):
        vias[partner] = terminal
    return _written(plan, {truck: scheduler_of(plan.problem).timed(tour._replace(empty_terminals=tuple(vias)))})


def set_shift(plan: Plan, truck: str, depot: int, end_depot: int, departure: datetime | None) -> Tables:
    """Without a departure, the best one is taken."""
    tour = scheduler_of(plan.problem).timed(plan.days[truck].tour._replace(depot=depot, end_depot=end_depot))
    if departure is not None:
        tour = tour._replace(departure=round((departure - plan.problem.moment(0)).total_seconds() / 60))
    return _written(plan, {truck: tour})


def lose_truck(plan: Plan, truck: str) -> Tables:
    """Its jobs become unserved, and its depot has one truck fewer if it counts them."""
    tables = dict(_written(plan, {truck: None}))
    depots = plan.problem.depots.table
    if truck in plan.days and (trucks := depots["trucks"][depot := plan.days[truck].tour.depot]) > 0:
        tables[depots.name] = depots.put([depot], {"trucks": trucks - 1})
    return tables


def lock(plan: Plan, rows: list[int], is_locked: bool) -> Tables:
    return with_locks(plan.table, rows, is_locked)


def with_period(profile: Table, start: datetime, end: datetime, share: float) -> Table:
    """The speed profile with this share from start to end, whatever it had there."""
    rows: list[dict[str, Value]] = [{"start": start, "end": end, "speed_share": share}] if share < 1 else []
    touched = (profile["start"] < np.datetime64(end)) & (profile["end"] > np.datetime64(start))
    for row in profile.take(touched).rows():
        rows += [row | {"end": start}] if row["start"] < start else []  # type: ignore[operator]
        rows += [row | {"start": end}] if row["end"] > end else []  # type: ignore[operator]
    return profile.take(~touched).appended(Table.from_rows(profile.spec, rows))


def _stop_of(plan: Plan, job: int) -> tuple[str, int]:
    if (found := plan.stop_of(job)) is None:
        why = "is not on a truck" if plan.row_of[job] < 0 else "is on a truck with mistakes. Mend them in Plan tables"
        raise HinterlandError(f"{plan.problem.jobs.names[job]} {why}.")
    return found


def _written(plan: Plan, tours: Mapping[str, Tour | None]) -> Tables:
    gone = [row for name in tours if name in plan.trucks for row in plan.trucks[name].rows]
    new = routes_table(plan, {name: tour for name, tour in tours.items() if tour})
    return {plan.table.name: plan.table.without(gone).appended(new)}
