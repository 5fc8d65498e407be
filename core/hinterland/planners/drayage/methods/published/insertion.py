"""`insertion`: parallel cheapest insertion, in many random orders (5.2.1). The other methods start from it."""

from math import ceil

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.arrays import Arcs
from hinterland.planners.drayage.methods.kernels.durations import FIRST_GOOD_DEPARTURE
from hinterland.planners.drayage.methods.published.entry import published_method
from hinterland.planners.drayage.methods.published.single_depot import SingleDepotProblem
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.parameters import USUAL_STARTS
from hinterland.solving.budget import Budget

_SEARCH_SHARE = 0.9
"""Of the time. The rest is for the depots and the departures."""


@published_method
def insertion(run: DrayageRun) -> None:
    problem = SingleDepotProblem(run)
    run.offer(problem.tours(best_insertion(problem, problem.arcs, run.budget.part(_SEARCH_SHARE))))
    run.note(f"Insertion tried {run.details['starts']:,} of {run.parameters['starts']:,} random orders.")


def best_insertion(problem: SingleDepotProblem, arcs: Arcs, budget: Budget, least_trucks: int = 0) -> Solution:
    """The best of `starts` orders, or of as many as the time allows. They are counted in the run's details."""
    run = problem.run
    run.report("Inserting")
    free_trucks = max(least_trucks, _fleet_bound(arcs))
    solution = Solution(arcs)
    empty = solution.snapshot()
    best = empty
    best_objective = np.inf
    for _ in range(run.parameters.get("starts", USUAL_STARTS)):
        solution.restore(empty)
        solution.insert_unserved(problem.rng, free_trucks=free_trucks, timing=FIRST_GOOD_DEPARTURE)
        if solution.objective < best_objective:
            best = solution.snapshot()
            best_objective = solution.objective
        run.details["starts"] = run.details.get("starts", 0) + 1
        budget.charge(work_costs.insertion(arcs.instance.jobs))
        if budget.expired:
            break
    solution.restore(best)
    run.report_progress(solution)
    return solution


def _fleet_bound(arcs: Arcs) -> int:
    """(5.1): each job's least minutes to the next site, summed, over the length of the day."""
    day_min = arcs.network.longest_day_min
    least_minutes = arcs.instance.arcs["minutes"][: arcs.instance.jobs].min(axis=1).clip(max=day_min)
    return ceil(int(least_minutes.sum()) / day_min)
