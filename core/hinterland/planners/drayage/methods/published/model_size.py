"""What the thesis's programmes do before they are built: get a plan to fall back on, and keep to a size that fits."""

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.network import Ways
from hinterland.planners.drayage.methods.published.insertion import best_insertion
from hinterland.planners.drayage.methods.published.single_depot import SingleDepotProblem
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.time_expanded import Links, narrowest_width, partitioned

_INSERTION_SHARE = 0.03
_MOST_COLUMNS = 400_000
_COLUMNS_PER_SECOND = 8000
"""Beyond these two, HiGHS would not even have read the model when the time is up."""
_LP_COLUMNS_PER_SECOND = 1800
_MOST_LP_WORKERS = 2
"""Per worker, for a relaxation. It proves nothing until it is solved, and three must be solved in the time."""
_SMALL_MODEL_COLUMNS = 40_000
"""A model of this size is never changed, however short the time."""
_MOST_WAYS = 3_000_000
"""Listing more would itself take seconds."""


def offer_insertion_and_list_ways(run: DrayageRun) -> Ways | None:
    """Offer the plan of `insertion`, and return the ways for a model; None, with a note, if they are too many."""
    problem = SingleDepotProblem(run)
    run.offer(problem.tours(best_insertion(problem, problem.arcs, run.budget.part(_INSERTION_SHARE))))
    network = problem.network
    if network.way_count <= _MOST_WAYS:
        run.budget.charge(work_costs.all_ways(network))
        ways = network.all_ways()
        if len(ways) <= _most_links(run) // 2:
            return ways
    run.details["stand_in"] = "insertion"
    run.note("The model is too large for the time, so only insertion was tried.")
    return None


def fitting_links(run: DrayageRun, ways: Ways, width: int, *, relaxed: bool) -> Links:
    """With parts of this width, or wider ones if it takes that. The run's details get the `width` that was used."""
    most_links = max(_most_links(run, relaxed=relaxed), 2 * len(ways))
    used_width = narrowest_width(ways, width, most_links) or width
    run.details["width"] = used_width
    if used_width > width:
        run.note(f"To fit the time, the parts of the windows were widened from {width} to {used_width} min.")
    links = partitioned(ways, used_width, relaxed=relaxed, with_waits=not run.problem.clock.is_constant)
    run.budget.charge(work_costs.links(len(links)))
    return links


def _most_links(run: DrayageRun, *, relaxed: bool = False) -> int:
    per_second = _COLUMNS_PER_SECOND
    if relaxed:
        per_second = _LP_COLUMNS_PER_SECOND * min(run.budget.workers, _MOST_LP_WORKERS)
    columns = min(_MOST_COLUMNS, max(_SMALL_MODEL_COLUMNS, per_second * (run.budget.deadline - run.budget.started)))
    layers = 1 if run.problem.allows_any_depot else int((run.network.trucks > 0).sum())
    return int(columns) // layers
