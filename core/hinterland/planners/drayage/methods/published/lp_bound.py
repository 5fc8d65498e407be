"""`partition-bound`: lower bounds on the fleet and the driving (5.5), by one of the four relaxations of Table 5.3.

Its plan is that of insertion. No bound of ours is mixed in, so that the relaxations can be compared.
"""

from dataclasses import dataclass
from math import ceil, isfinite

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.bounds import LinearBound
from hinterland.planners.drayage.methods.published.entry import published_method
from hinterland.planners.drayage.methods.published.mip import ArcModel, FlowModel, Objective
from hinterland.planners.drayage.methods.published.model_size import fitting_links, offer_insertion_and_list_ways
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.time_expanded import WAIT, Links, unpartitioned
from hinterland.planners.incumbent import ROUNDING
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_ON_WHOLE_WINDOWS = ("arc-lp", "weak-sec")
_IN_WHOLE_NUMBERS = ("bip", "weak-sec")
_SOLVER_SHARE = 0.95
_LINKS_PER_UNSERVED_JOB = 10
"""An unserved job costs at most so many of the dearest link: too much to choose, and little enough for HiGHS."""


@dataclass(frozen=True)
class _Programme:
    objective: Objective
    trucks: int | None = None
    """Exactly so many (5.20), or any number."""


@published_method
def partition_bound(run: DrayageRun) -> None:
    ways = offer_insertion_and_list_ways(run)
    run.details["stand_in"] = "insertion"
    relaxation = run.parameters["relaxation"]
    if relaxation in _ON_WHOLE_WINDOWS:
        run.ignore("width", f"the relaxation {relaxation} does not cut the windows")
    if ways is None:
        return
    if relaxation in _ON_WHOLE_WINDOWS:
        links = unpartitioned(ways)
    else:
        links = fitting_links(run, ways, run.parameters["width"], relaxed=True)
    run.report("Proving")
    _prove(run, links)
    if run.is_sequential or run.kept_trucks:
        reason = "this allocation of the empties" if run.is_sequential else "plans that keep the locked trucks"
        run.note(f"Its values hold only for {reason}, so they are given under relaxation and not as the bound.")


def _prove(run: DrayageRun, links: Links) -> None:
    """Solve P5.3 for the fleet. Solve P5.4 for the plan's fleet, for any, and then for each smaller one."""
    prices = run.problem.prices
    day_min = run.network.longest_day_min
    waits = _unavoidable_waits(links)
    least_time = Objective((links.minutes + waits).astype(float), per_unserved=day_min)
    cost = links.cost + prices.minute * waits
    per_unserved = min(prices.unserved, _LINKS_PER_UNSERVED_JOB * float(cost.max(initial=0)))
    least_driving = Objective(cost, per_unserved)
    own_fleet = len(run.best_tours)

    main = [_Programme(least_time), _Programme(least_driving, own_fleet), _Programme(least_driving)]
    budget = run.budget.part(_SOLVER_SHARE)
    minutes, for_own_fleet, for_any_fleet = _solve_all(run, links, main, budget)
    # An unserved job costs a whole day in P5.3, so it counts as a truck.
    run.bounds.bound_unserved(minutes / day_min, per_truck=1)
    fewest = max(1, run.bounds.fewest_trucks(run.best_unserved)) if isfinite(minutes) else own_fleet
    smaller = range(fewest, own_fleet)
    values = _solve_all(run, links, [_Programme(least_driving, trucks) for trucks in smaller], budget)
    by_fleet = {**dict(zip(smaller, values, strict=True)), own_fleet: for_own_fleet}
    for trucks, value in [(None, for_any_fleet), *by_fleet.items()]:
        run.bounds.bound_driving(LinearBound(value, per_truck=0, per_unserved=per_unserved, only_for=trucks))

    run.details["relaxation"] = {
        "trucks": ceil(minutes / day_min - ROUNDING) if isfinite(minutes) else None,
        "minutes": _for_json(minutes),
        "driving_cost": _for_json(for_any_fleet),
        "by_fleet": [{"trucks": trucks, "driving_cost": _for_json(value)} for trucks, value in by_fleet.items()],
    }
    everything = [minutes, for_any_fleet, *by_fleet.values()]
    answered = sum(value > -np.inf for value in everything)
    name = run.parameters["relaxation"]
    run.note(
        f"The plan is that of insertion. The relaxation {name} gave a value for {answered} of its "
        f"{len(everything)} programmes in the time."
    )


def _unavoidable_waits(links: Links) -> Ints:
    """Per link, the minutes that a truck must wait even after the last start at the job before.

    The thesis takes the ends of the two parts, but a relaxed walk may be in an earlier part than the real route.
    """
    network = links.ways.network
    origin = links.site[links.origin]
    target = links.site[links.target]
    is_between_jobs = (np.maximum(origin, target) < len(network)) & (links.way != WAIT)
    waits = network.opens[target] - network.closes[origin] - links.minutes
    return np.where(is_between_jobs, waits.clip(0), 0)


def _solve_all(run: DrayageRun, links: Links, programmes: list[_Programme], budget: Budget) -> list[float]:
    """Per programme, a proven bound on its optimum; minus infinity if the time gave none."""
    relaxation = run.parameters["relaxation"]
    whole = relaxation in _IN_WHOLE_NUMBERS

    def solve(programme: _Programme) -> float:
        if budget.expired:
            return -np.inf
        model = _model(relaxation, links, programme, whole=whole)
        budget.charge(work_costs.programme(model.programme.column_count))
        return -model.programme.solve(budget, in_subprocess=True).bound if whole else model.lp_bound(budget)

    return budget.map(solve, programmes)


def _model(relaxation: str, links: Links, programme: _Programme, *, whole: bool) -> FlowModel:
    if relaxation not in _ON_WHOLE_WINDOWS:
        return FlowModel(links, programme.objective, whole=whole, trucks=programme.trucks)
    model = ArcModel(links, programme.objective, whole=whole, trucks=programme.trucks)
    if relaxation == "weak-sec":
        model.add_window_rows()
    else:
        model.add_window_rows(only_at_depots=True)
        model.add_precedence_rows()
    return model


def _for_json(value: float) -> float | None:
    return round(value, 6) if isfinite(value) else None
