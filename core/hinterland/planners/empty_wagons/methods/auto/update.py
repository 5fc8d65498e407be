"""What `auto` does when changes to the start cost something: it fits in what is new, and descends while that pays.

Cheapest insertion chooses paths without regard to the orders that they change, and only a whole step is charged. So a
second insertion, which treats all orders as locked, competes with it. The descent starts from the cheaper of the two.
"""

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, nearest_first
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Move
from hinterland.planners.incumbent import ROUNDING
from hinterland.solving.budget import Budget, paced
from hinterland.tables.editing import with_locks

_BOUND_SHARE = 0.3
_BOUND_ROUNDS = 60
"""Enough for duals that tell which sources are scarce. The bound is weaker than that of a whole solve."""
_SEARCH_SHARE = 0.9
"""The rest is for checking the plan."""
_IDLE_STEPS_PER_LOT = 30
_FEWEST_IDLE_STEPS = 3000
"""The descent ends after so many steps without a gain."""


def update(run: EmptyWagonsRun, search: Search, generator: np.random.Generator) -> None:
    """The search holds the start, repaired and completed, and counts the changes in its cost."""
    moves = _only_adding(run, generator)
    run.offer_moves(moves)
    careful = Search(search.arrays, search.state.guide, generator)
    careful.load(Plan(run.problem, run.plan_with(moves)))
    careful.complete(run.budget)
    if careful.cost < search.cost:
        search.copy_plan_of(careful)

    run.report("Proving")
    bound = LagrangianBound(search.arrays)
    bounding = run.budget.part(_BOUND_SHARE)
    for rounds in range(_BOUND_ROUNDS):
        if bounding.expired or run.incumbent.is_proven:
            break
        bound.improve(bounding, max(bounding.used_share, rounds / _BOUND_ROUNDS))
        run.incumbent.prove(bound.value)
    if not run.incumbent.is_proven:
        run.report("Fitting in")
        search.follow(bound.guide())
        _descend(search, run.budget.part(_SEARCH_SHARE))
        run.offer_moves(search.snapshot())


def _only_adding(run: EmptyWagonsRun, generator: np.random.Generator) -> list[Move]:
    """The unlocked moves of the repaired start, and those that cheapest insertion adds without touching them."""
    start = run.repaired_start()
    frozen = Plan(run.problem, with_locks(start.table, np.arange(len(start.table)), is_locked=True))
    arrays = Arrays(run.week_around(frozen))
    run.budget.charge(work_costs.of_building(arrays))
    search = Search(arrays, nearest_first(arrays), generator)
    search.load(frozen)
    search.complete(run.budget)
    return [*(move for row, move in start.moves.items() if not start.is_fixed[row]), *search.snapshot()]


def _descend(search: Search, budget: Budget) -> None:
    arrays = search.arrays
    patience = max(_FEWEST_IDLE_STEPS, _IDLE_STEPS_PER_LOT * (len(arrays.source_lots) + len(arrays.sink_lots)))
    idle_steps = 0
    for steps in paced(budget, work_costs.of_step(arrays)):
        before = search.cost
        search.anneal(steps, temperature=0.0)
        budget.charge(work_costs.KERNEL_CALL)
        idle_steps = 0 if search.cost < before - ROUNDING else idle_steps + steps
        if idle_steps >= patience:
            return
