"""Trucks against distance (6.2.3): a plan for each size of fleet, from the smallest on."""

from collections.abc import Callable
from itertools import count, pairwise

from hinterland.planners.drayage.check import judge
from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.arrays import Draft, Route
from hinterland.planners.drayage.methods.bounds import by_assignment
from hinterland.planners.drayage.methods.published.annealing import Thesis
from hinterland.planners.drayage.methods.run import Task, method
from hinterland.planners.drayage.plan import Plan

_PATIENCE = 3
_SHARE_PER_FLEET = 0.15


@method
def afresh(task: Task) -> None:
    thesis = Thesis(task)

    def search(trucks: int, _: Draft | None) -> Draft | None:
        budget = task.budget.part(_SHARE_PER_FLEET if trucks else 2 * _SHARE_PER_FLEET)
        draft: Draft | None = thesis.fewest_trucks(budget.part(0.5), trucks)
        while draft and draft.used < trucks:
            draft = _best_split(draft)
        return draft and thesis.shortened(draft, budget.part(), least_trucks=trucks)

    _trace(task, thesis, search)


@method
def onward(task: Task) -> None:
    _from_one_first_phase(task, 1.0)


@method
def cooling(task: Task) -> None:
    _from_one_first_phase(task, 0.9)


def _from_one_first_phase(task: Task, cooling_per_truck: float) -> None:
    thesis = Thesis(task)
    passed = dict[int, list[Route]]()
    smallest = thesis.fewest_trucks(
        task.budget.part(0.3), note=lambda draft: passed.update({draft.used: draft.routes()})
    )
    fewest = smallest.used

    def search(trucks: int, last: Draft | None) -> Draft | None:
        starts = [
            _best_split(last) if last else smallest,
            Draft(thesis.arcs, passed[trucks]) if trucks in passed else None,
        ]
        if (draft := min(filter(None, starts), key=lambda start: (start.left, start.cost), default=None)) is None:
            return None
        heat = cooling_per_truck ** max(0, trucks - fewest)
        return thesis.shortened(draft, task.budget.part(_SHARE_PER_FLEET), least_trucks=trucks, heat=heat)

    _trace(task, thesis, search)


def _trace(task: Task, thesis: Thesis, search: Callable[[int, Draft | None], Draft | None]) -> None:
    """`search` is given the least number of trucks and the last plan. Ends after three trucks without a gain."""
    plans = []
    idle = 0
    least = float("inf")
    draft = search(0, None)
    assert draft is not None
    for trucks in count(draft.used + 1):
        tours = [task.scheduler.timed(tour) for tour in thesis.homed(draft)]
        task.budget.charge(2 * work.timing(task.network, len(task.network)))
        plans.append((judge(Plan(task.problem, task.tables(tours))), tours))
        idle, least = (0, draft.cost) if draft.cost < least - 1e-6 else (idle + 1, least)
        if idle == _PATIENCE or task.budget.expired or trucks > task.network.most_trucks:
            break
        if (draft := search(trucks, draft)) is None:
            break
    prices = task.problem.prices
    points = [
        (
            terms["unserved_jobs"],
            terms["trucks"],
            prices.km * terms["distance_km"] + prices.minute * terms["duration_min"],
        )
        for terms in (verdict.terms for verdict, _ in plans)
    ]
    front = [
        plans[points.index(point)]
        for point in sorted(set(points), key=lambda point: point[1])
        if not any(other != point and all(a <= b for a, b in zip(other, point, strict=True)) for other in points)
    ]
    cheapest = min(front, key=lambda plan: plan[0].objective)
    task.offer(cheapest[1])
    is_start_better = task.fall_back_on_start()
    task.details["front"] = [dict(verdict.terms) for verdict, _ in front]
    others = [tours for _, tours in front if is_start_better or tours is not cheapest[1]]
    task.alternatives = {f"{len(tours) + len(task.kept)} trucks": tours for tours in others}
    for _, tours in front if not task.budget.expired else ():
        by_assignment(task.network, task.bounds, len(tours), task.budget.part(0.1))


def _best_split(draft: Draft) -> Draft | None:
    """One route cut in two, where that costs least and keeps every job in time."""
    routes = draft.routes()
    cost = draft.graph.arcs["cost"]
    depot = draft.graph.jobs
    cuts = [
        (cost[one, depot] + cost[depot, other] - cost[one, other], number, place)
        for number, route in enumerate(routes)
        for place, (one, other) in enumerate(pairwise(route[1:-1]), start=2)
    ]
    for _, number, place in sorted(cuts) if draft.used < draft.arcs.network.most_trucks else ():
        halves = [*routes[number][:place], depot], [depot, *routes[number][place:]]
        if (split := Draft(draft.arcs, [*routes[:number], *halves, *routes[number + 1 :]])).left == draft.left:
            return split
    return None
