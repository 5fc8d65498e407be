"""`auto`: large neighbourhood search with a Lagrangian bound, and dynamic programming for a few jobs.

1. Complete the start by cheapest insertion (`initial_solution.py`).
2. With a few jobs, constant speed and no locks, list every route by labelling, and solve the set partitioning problem
   by dynamic programming over subsets. That is optimal, and ends the run (`exhaustive_search.py`).
3. Minimise the fleet by ruin and recreate: remove strings of related jobs, swap tails by 2-opt*, and insert greedily.
   Whenever all jobs are served, drop the shortest route (`large_neighbourhood_search.py`).
4. Bound the fleet and the driving by the assignment relaxation (`assignment_bound.py`), and by Lagrangian relaxation
   of "serve each job once", which leaves a shortest path in a time-expanded network (`lagrangian_bound.py`).
5. Minimise the cost by the same steps under simulated annealing, with an adaptive penalty on unserved jobs.
6. The search keeps to one way per pair of jobs, so choose each truck's terminals and departure anew.

Every worker searches with its own random numbers, and now and then all go on from the best solution.

With a start and a `change_cost`, steps 3 and 5 take brief turns, and charge for each job that leaves its truck. There
is no step 2, and no Lagrangian bound.
"""

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.assignment_bound import add_assignment_bounds
from hinterland.planners.drayage.methods.auto import exhaustive_search
from hinterland.planners.drayage.methods.auto.initial_solution import initial_solution
from hinterland.planners.drayage.methods.auto.lagrangian_bound import add_lagrangian_bounds
from hinterland.planners.drayage.methods.auto.large_neighbourhood_search import LargeNeighbourhoodSearch
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.methods.solution import Solution
from hinterland.planners.drayage.problem import Problem, Tour
from hinterland.planners.drayage.reasons import unservable
from hinterland.planners.drayage.scheduling import rank
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

# Each step's share of the time that is left when it starts. Step 5 gets the rest.
_EXHAUSTIVE_SHARE = 0.7
_ASSIGNMENT_SHARE = 0.01
_FLEET_SHARE = 0.55
_FLEET_PATIENCE_SHARE = 0.13
"""Step 3 ends sooner if no truck has gone for this long."""
_LAGRANGIAN_SHARE = 0.14

_TIMINGS_TO_FINISH = 3
"""Choosing the terminals anew and writing the plan take as long as timing its tours so often."""
_LEAST_POLISHING_S = 0.3
"""Even after Stop, or when the search has taken all the time."""


def solve(request: Request[Problem]) -> Outcome:
    run = DrayageRun(request)
    run.report("First plan")
    if not run.is_all_locked:
        start = initial_solution(run)
        if start is not None:
            _improve(run, start)
    elif not run.broken_trucks:
        run.keep_trucks([])
        _offer_polished(run, run.start_tours)
    return run.outcome()


def _improve(run: DrayageRun, start: Solution) -> None:
    network = run.network
    finishing = _TIMINGS_TO_FINISH * work_costs.timing(network, len(network))
    budget = run.budget.fresh(max(0.0, run.budget.left - finishing))
    search = LargeNeighbourhoodSearch(run, start, budget)
    if not run.is_updating and _solve_exhaustively(run, budget):
        return

    if not budget.expired:  # So that the search knows at which fleet to stop.
        add_assignment_bounds(network, run.bounds, search.best.trucks, budget.part(_ASSIGNMENT_SHARE))
    late_alone = int(np.isin(network.jobs, list(unservable(run.problem))).sum())
    if run.is_updating:
        run.report("Fitting in what is new")
        search.update(budget, excused=late_alone)
    else:
        _search_and_prove(run, search, budget, late_alone)
    _offer_polished(run, search.best.tours())


def _search_and_prove(run: DrayageRun, search: LargeNeighbourhoodSearch, budget: Budget, late_alone: int) -> None:
    """Steps 3 to 5. `late_alone` is the number of jobs that no truck could do on its own."""
    network = run.network
    run.report("Saving trucks")
    search.minimise_fleet(budget.part(_FLEET_SHARE), patience=_FLEET_PATIENCE_SHARE * budget.left, excused=late_alone)

    run.report("Proving")
    if not run.kept_trucks and not budget.expired:
        add_assignment_bounds(network, run.bounds, search.best.trucks, budget.part(_ASSIGNMENT_SHARE))
        add_lagrangian_bounds(network, run.bounds, search.best.trucks, budget.part(_LAGRANGIAN_SHARE))
    run.publish_bound()

    run.report("Shortening routes")
    if not run.is_optimal(search.best.objective):
        search.minimise_cost(budget.part())


def _solve_exhaustively(run: DrayageRun, budget: Budget) -> bool:
    """Offer the optimum if the case allows that in the time, and tell whether it did."""
    if len(run.network) > exhaustive_search.MOST_JOBS or not run.problem.clock.is_constant or run.start.with_locks:
        return False
    run.report("Trying every route")
    tours = exhaustive_search.optimal_tours(run.network, budget.part(_EXHAUSTIVE_SHARE))
    if tours is None:
        return False
    run.bounds.bound_objective(run.offer(tours))
    return True


def _offer_polished(run: DrayageRun, tours: list[Tour]) -> None:
    """Where a truck has time to spare, other terminals than those of the search's arcs may be cheaper."""
    budget = run.budget.regardless(max(run.budget.left, _LEAST_POLISHING_S))

    def polished(tour: Tour) -> Tour:
        budget.charge(work_costs.timing(run.network, len(tour.jobs)))
        arranged = run.scheduler.arranged(tour.jobs, tour.depot, tour.end_depot)
        return min(run.scheduler.priced(tour), arranged, key=rank).tour

    run.offer([tour if budget.expired else polished(tour) for tour in tours])
