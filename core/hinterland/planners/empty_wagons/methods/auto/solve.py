"""`auto`: large neighbourhood search on a time-expanded network, guided by a Lagrangian bound.

The week is a multi-commodity flow with fixed charges, and a plan is a set of groups of wagons with one path each.

1. Cheapest insertion makes a first plan, or completes the start.
2. Lagrangian relaxation shares each fixed charge among the constraints that force it. What remains is shortest paths
   and a transport problem. Exponentiated subgradient steps raise the bound, while a second core already anneals.
3. The relaxation's duals and its favourite trains become the guide of the search.
4. A week with few sinks goes to the integer programme, which can prove the optimum.
5. Ruin and recreate, under simulated annealing, uses the remaining time. It removes the groups on one train, at one
   full yard or along an ejection chain, and inserts them again at marginal cost. One search runs per core, and at
   intervals all go on from the best.

It ends early when the bound meets the plan. If changes to a start cost something, `update` takes over after step 1,
and the other steps follow only if that leaves a rule broken.
"""

from functools import partial

import numpy as np

from hinterland.planners.empty_wagons import precheck
from hinterland.planners.empty_wagons.methods import mip, work_costs
from hinterland.planners.empty_wagons.methods.annealing import COLDEST, HOTTEST, Cooling, anneal, temperature_unit
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.empty_wagons.methods.auto.update import update
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, nearest_first
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_BOUND_SHARE = 0.5
"""The most of the budget that the bound may take."""
_SHARE_FOR_ENOUGH_ROUNDS = 0.25
"""Of the bound's own budget. It stops there if it has had enough rounds by then."""
_ENOUGH_ROUNDS = 600
_MOST_ROUNDS = 3000
_SHARE_BEFORE_PROOF = 0.1
_MOST_SECONDS_BEFORE_PROOF = 0.5
"""A short search comes first, so that a good plan is on screen while the integer programme runs."""
_PROOF_SHARE = 0.9
_SEARCH_SHARE = 0.995
"""The rest is for checking the last plan."""
_STAGES = 24
"""Of the cooling. Before each, all searches take the plan of the best."""


def solve(request: Request[Problem]) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    request.report("First plan")
    run = EmptyWagonsRun(request)
    budget = run.budget
    generator = np.random.default_rng(budget.seed)
    orders = run.orders if run.change_cost else []
    arrays = Arrays(run.week, orders, run.change_cost)
    budget.charge(work_costs.of_building(arrays))
    search = Search(arrays, nearest_first(arrays), generator)
    if run.has_start:
        search.load(run.repaired_start())
    search.complete(budget)
    run.offer_moves(search.snapshot())
    if orders:
        update(run, search, generator)
        if run.incumbent.objective is not None or budget.expired:
            return run.outcome()

    run.report("Proving")
    bound = LagrangianBound(arrays)
    unit = temperature_unit(run.week)
    staying_hot = Cooling(unit * HOTTEST, unit * HOTTEST)
    bounding = budget.part(_BOUND_SHARE).stoppable()
    bounding.together(partial(_raise_bound, run, bound, bounding), partial(anneal, run, search, bounding, staying_hot))
    if budget.expired or run.incumbent.is_proven:
        return run.outcome()

    run.report("Bundling wagons")
    guide = bound.guide()
    search.follow(guide)
    searches = [search]
    for _ in range(1, budget.workers):
        other = Search(arrays, guide, generator)
        other.copy_plan_of(search)
        searches.append(other)
    if len(arrays.sink_lots) <= mip.MOST_SINKS_TO_PROVE:
        _cool_together(run, searches, budget.part(_SHARE_BEFORE_PROOF, at_most=_MOST_SECONDS_BEFORE_PROOF), unit)
        proving = budget.part(_PROOF_SHARE).stoppable()
        reheated = Cooling(unit, unit * COLDEST)
        budget.together(partial(_solve_exactly, run, proving), partial(anneal, run, search, proving, reheated))
    _cool_together(run, searches, budget.part(_SEARCH_SHARE), unit)
    return run.outcome()


def _raise_bound(run: EmptyWagonsRun, bound: LagrangianBound, budget: Budget) -> None:
    """Afterwards it stops the budget, and so the search that runs beside it."""
    for rounds in range(_MOST_ROUNDS):
        used = budget.used_share
        towards_enough = min(used / _SHARE_FOR_ENOUGH_ROUNDS, rounds / _ENOUGH_ROUNDS)
        progress = max(used, rounds / _MOST_ROUNDS, towards_enough)
        if progress >= 1 or run.incumbent.is_proven:
            break
        bound.improve(budget, progress)
        run.incumbent.prove(bound.value)
    budget.stop.set()


def _solve_exactly(run: EmptyWagonsRun, budget: Budget) -> None:
    """Afterwards it stops the budget, and so the search that runs beside it."""
    if not run.incumbent.is_proven:
        answer = mip.solve(run.week, budget, gap=0.0)
        if answer.moves is not None:
            run.offer_moves(answer.moves)
        run.incumbent.prove(answer.bound)
    budget.stop.set()


def _cool_together(run: EmptyWagonsRun, searches: list[Search], budget: Budget, unit: float) -> None:
    temperatures = unit * np.geomspace(HOTTEST, COLDEST, _STAGES + 1)
    for stage in range(_STAGES):
        if budget.expired or run.incumbent.is_proven:
            return
        best = min(searches, key=lambda search: search.cost)
        for search in searches:
            if search is not best:
                search.copy_plan_of(best)
        cooling = Cooling(temperatures[stage], temperatures[stage + 1])
        budget.map(partial(anneal, run, budget=budget.part(1 / (_STAGES - stage)), cooling=cooling), searches)
