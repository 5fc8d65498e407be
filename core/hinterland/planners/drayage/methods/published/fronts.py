"""`im`, `bi-da` and `bi-da-star`: the Pareto front of trucks against driving, from the smallest fleet on (6.2.3)."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import NamedTuple

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.assignment_bound import add_assignment_bounds
from hinterland.planners.drayage.methods.published.annealing import Annealer
from hinterland.planners.drayage.methods.published.entry import published_method
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.problem import Tour
from hinterland.planners.incumbent import ROUNDING

_FLEETS_WITHOUT_GAIN = 3
"""After so many in a row the search ends."""
_THRESHOLD_KEPT_BY_STAR = 0.9
"""`bi-da-star` keeps this share of the threshold with each added truck."""

# Shares of the time that is left. They count only if it is too short for the iterations.
_SMALLEST_FLEET_SHARE = 0.3
_FLEET_SHARE = 0.15
_FIRST_PHASE_SHARE = 0.5
"""Of the time that `im` gives to one fleet."""
_BOUND_SHARE = 0.1

_NextFleet = Callable[[Solution, int], Solution | None]
"""Given the last solution, it finds one with so many trucks, if it can."""


class _Point(NamedTuple):
    """A plan as the checker values it."""

    tours: list[Tour]
    objective: float
    terms: Mapping[str, float]
    criteria: tuple[float, float, float]
    """Its unserved jobs, its trucks and its cost of driving."""


@published_method
def iterative_method(run: DrayageRun) -> None:
    """Both phases afresh for each fleet. The first ends as soon as it has reached that fleet."""
    annealer = Annealer(run)
    budget = run.budget.part(_SMALLEST_FLEET_SHARE)
    smallest = annealer.minimise_fleet(budget.part(_FIRST_PHASE_SHARE))
    annealer.minimise_driving(smallest, budget.part())

    def next_fleet(_: Solution, trucks: int) -> Solution | None:
        budget = run.budget.part(_FLEET_SHARE)
        solution: Solution | None = annealer.minimise_fleet(budget.part(_FIRST_PHASE_SHARE), least_trucks=trucks)
        while solution is not None and solution.trucks < trucks:  # Insertion has left some of its routes empty.
            solution = best_split(solution)
        if solution is not None:
            annealer.minimise_driving(solution, budget.part(), least_trucks=trucks)
        return solution

    _trace_front(run, annealer, smallest, next_fleet)


@published_method
def bi_objective(run: DrayageRun) -> None:
    _bi_objective_annealing(run, threshold_kept=1.0)


@published_method
def bi_objective_star(run: DrayageRun) -> None:
    _bi_objective_annealing(run, threshold_kept=_THRESHOLD_KEPT_BY_STAR)


def _bi_objective_annealing(run: DrayageRun, *, threshold_kept: float) -> None:
    """Algorithm 2. Each fleet starts from the first phase's cheapest solution for it, or a split of the last result."""
    annealer = Annealer(run, records_fleets=True)
    reached = annealer.minimise_fleet(run.budget.part(_SMALLEST_FLEET_SHARE))
    fewest = reached.trucks

    def improved(other_start: Solution | None, trucks: int) -> Solution | None:
        starts = [start for start in (annealer.cheapest_of_fleet.get(trucks), other_start) if start is not None]
        if not starts:
            return None
        solution = min(starts, key=lambda start: (start.unserved, start.cost))
        annealer.minimise_driving(
            solution,
            run.budget.part(_FLEET_SHARE),
            least_trucks=trucks,
            threshold_share=threshold_kept ** (trucks - fewest),
        )
        return solution

    smallest = improved(reached, fewest) or reached
    _trace_front(run, annealer, smallest, lambda last, trucks: improved(best_split(last), trucks))


def best_split(solution: Solution) -> Solution | None:
    """The solution with one route cut in two, where that costs least and keeps every job in time."""
    if solution.trucks >= solution.arcs.network.most_trucks:
        return None
    routes = solution.routes()
    cost = solution.instance.arcs["cost"]
    depot = solution.instance.jobs
    cuts = []
    for number, (_, *jobs, _) in enumerate(routes):
        for place, (before, after) in enumerate(pairwise(jobs), start=1):
            added = cost[before, depot] + cost[depot, after] - cost[before, after]
            cuts.append((added, number, place))
    for _, number, place in sorted(cuts):
        _, *jobs, _ = routes[number]
        halves = [depot, *jobs[:place], depot], [depot, *jobs[place:], depot]
        split = Solution(solution.arcs, [*routes[:number], *halves, *routes[number + 1 :]])
        if split.unserved == solution.unserved:
            return split
    return None


def _trace_front(run: DrayageRun, annealer: Annealer, smallest: Solution, next_fleet: _NextFleet) -> None:
    """Add truck after truck while that saves driving, and hand the run the plans that no other dominates."""
    points = [_point(run, annealer, smallest)]
    last = smallest
    least_cost = smallest.cost
    fleets_without_gain = 0
    for trucks in range(smallest.trucks + 1, run.network.most_trucks + 1):
        if fleets_without_gain == _FLEETS_WITHOUT_GAIN:
            break
        if run.budget.expired:
            run.note("The time was up before the front was complete.")
            break
        solution = next_fleet(last, trucks)
        if solution is None:
            break
        points.append(_point(run, annealer, solution))
        last = solution
        if solution.cost < least_cost - ROUNDING:
            least_cost = solution.cost
            fleets_without_gain = 0
        else:
            fleets_without_gain += 1
    front = _undominated(points)
    run.details["fleets_tried"] = len(points)
    run.note(f"Sizes of fleet tried: {len(points)}; plans on the front: {len(front)}.")
    annealer.note_iterations()
    _hand_over(run, front)


def _point(run: DrayageRun, annealer: Annealer, solution: Solution) -> _Point:
    tours = [run.scheduler.timed(tour) for tour in annealer.problem.tours(solution)]
    run.budget.charge(2 * work_costs.timing(run.network, len(run.network)))
    verdict = run.planner.judge(run.problem, run.tables_of(tours))
    terms = verdict.terms
    driving = run.problem.prices.of_driving(terms["distance_km"], terms["duration_min"])
    return _Point(tours, verdict.objective, terms, criteria=(terms["unserved_jobs"], terms["trucks"], driving))


def _undominated(points: list[_Point]) -> list[_Point]:
    """By rising fleet. Of equal points the first stays."""
    front: list[_Point] = []
    for point in sorted(points, key=lambda point: point.criteria):  # Only an earlier one can then dominate it.
        if not any(_is_nowhere_worse(other, point) for other in front):
            front.append(point)
    return sorted(front, key=lambda point: point.terms["trucks"])


def _is_nowhere_worse(one: _Point, other: _Point) -> bool:
    return all(own <= theirs for own, theirs in zip(one.criteria, other.criteria, strict=True))


def _hand_over(run: DrayageRun, front: list[_Point]) -> None:
    """The cheapest plan is the result, and the others its alternatives. Our assignment bound goes beside each."""
    cheapest = min(front, key=lambda point: point.objective)
    run.offer(cheapest.tours)
    run.offer_start()
    run.details["front"] = [dict(point.terms) for point in front]
    for point in front:
        if point is not cheapest or run.incumbent.is_start:
            run.alternatives[f"{len(point.tours) + len(run.kept_trucks)} trucks"] = point.tours
    if run.budget.expired or run.is_sequential or run.kept_trucks:
        return
    for point in front:
        add_assignment_bounds(run.network, run.bounds, len(point.tours), run.budget.part(_BOUND_SHARE))
    run.note("The bounds are those of our assignment relaxation, and no part of the thesis's method.")
