"""The thesis's mathematical programmes. Each falls back on the insertion plan if it finds no better in time."""

from collections.abc import Callable

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.bounds import Line, by_assignment
from hinterland.planners.drayage.methods.network import Ways
from hinterland.planners.drayage.methods.published.annealing import Thesis
from hinterland.planners.drayage.methods.published.mip import Aim, Flow, whole_ways
from hinterland.planners.drayage.methods.run import Task, method
from hinterland.planners.drayage.methods.time_expanded import Links, narrowest, partitioned
from hinterland.solving.budget import Budget

_MOST_COLUMNS = 400_000
_COLUMNS_PER_SECOND = 8000
"""Beyond these, HiGHS would not even have read the model when the time is up."""
_MOST_WAYS = 3_000_000


@method
def exact(task: Task) -> None:
    if not task.problem.clock.is_constant:
        _partition(task, 1)
    elif (ways := _prepare(task)) is not None:
        flow = Flow(whole_ways(ways), _true_aim(task), whole=True)
        flow.add_times()
        _solve(task, flow, is_exact=True)


@method
def partition(task: Task) -> None:
    _partition(task, task.parameters["width"])


@method
def partition_bound(task: Task) -> None:
    """First the fewest trucks, and then the least driving: for any fleet, for the plan's, and for each smaller one."""
    relaxation = task.parameters["relaxation"]
    bounds = task.bounds
    trucks = task.network.most_trucks
    if (ways := _prepare(task)) is None or task.is_sequential:
        return
    on_arcs = relaxation in ("arc-lp", "weak-sec")
    links = whole_ways(ways) if on_arcs else _links(task, ways, task.parameters["width"], relaxed=True)

    def least(aim: Aim, budget: Budget) -> float:
        if budget.expired:
            return float("-inf")
        flow = Flow(links, aim, whole=(whole := relaxation in ("bip", "weak-sec")))
        if on_arcs:
            flow.add_times(weak=relaxation == "weak-sec")
        budget.charge(work.programme(flow.programme.column_count))
        return -flow.programme.solve(budget, in_subprocess=True).bound if whole else flow.least_in_fractions(budget)

    task.report("Proving")
    per_left = min(task.problem.prices.unserved, 10 * float(links.cost.max(initial=0)))
    trucks = len(task.best)
    aims = [Aim(1, 1, 0), Aim(per_left, 0, 1, trucks), Aim(per_left, 0, 1)]
    fleet, *driving = _all(task, aims, least, task.budget.part(0.75))
    bounds.add_shortage(fleet, 1)
    left = len(task.network) - sum(len(tour.jobs) for tour in task.best)
    aims += [Aim(per_left, 0, 1, size) for size in range(max(1, bounds.fewest_trucks(left)), trucks)]
    for aim, value in zip(aims[1:], [*driving, *_all(task, aims[3:], least, task.budget)], strict=True):
        bounds.add(Line(value, 0, per_left, aim.trucks))


def _all(task: Task, aims: list[Aim], least: Callable[[Aim, Budget], float], budget: Budget) -> list[float]:
    return task.budget.map(lambda aim: least(aim, budget), aims)


def _partition(task: Task, width: int) -> None:
    if (ways := _prepare(task)) is not None:
        links = _links(task, ways, width, relaxed=False)
        _solve(task, Flow(links, _true_aim(task), whole=True), is_exact=task.details["width"] == 1)


def _prepare(task: Task) -> Ways | None:
    """Offers the insertion plan. None if the model would be too large for the time."""
    thesis = Thesis(task)
    task.offer(thesis.homed(thesis.inserted(thesis.arcs, task.budget.part(0.03))))
    by_assignment(task.network, task.bounds, len(task.best), task.budget.part(0.03))
    network = thesis.arcs.network
    if network.way_count <= _MOST_WAYS:
        task.budget.charge(work.all_ways(network))
        if len(ways := network.all_ways()) <= _most_links(task) // 2:
            return ways
    task.note("The model is too large for the time, so only insertion was tried.")
    return None


def _most_links(task: Task) -> int:
    layers = 1 if task.problem.allows_any_depot else int((task.network.trucks > 0).sum())
    seconds = max(5.0, task.budget.deadline - task.budget.started)
    return int(min(_MOST_COLUMNS, _COLUMNS_PER_SECOND * seconds)) // layers


def _links(task: Task, ways: Ways, width: int, *, relaxed: bool) -> Links:
    task.details["width"] = width = narrowest(ways, width, _most_links(task)) or width
    links = partitioned(ways, width, relaxed=relaxed, with_waits=not task.problem.clock.is_constant)
    task.budget.charge(work.links(len(links.way)))
    return links


def _true_aim(task: Task) -> Aim:
    return Aim(task.problem.prices.unserved, task.problem.prices.truck, 1)


def _solve(task: Task, flow: Flow, *, is_exact: bool) -> None:
    task.report("Solving the model")
    task.budget.charge(work.programme(flow.programme.column_count))
    solution = flow.programme.solve(task.budget.part(0.95), in_subprocess=True)
    if solution.values is not None:
        task.offer(flow.tours(solution.values))
    if is_exact:
        task.bounds.add_overall(-solution.bound)
