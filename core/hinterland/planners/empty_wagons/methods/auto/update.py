"""What `auto` does when changes to the start cost something: a short bound, and descent for as long as it pays."""

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.incumbent import ROUNDING
from hinterland.solving.budget import Budget, paced

_BOUND_SHARE = 0.3
_BOUND_ROUNDS = 60
"""Enough for duals that tell which sources are scarce. The bound is weaker than that of a whole solve."""
_SEARCH_SHARE = 0.9
"""The rest is for checking the plan."""
_IDLE_STEPS_PER_LOT = 30
_FEWEST_IDLE_STEPS = 3000
"""The descent ends after so many steps without a gain."""


def update(run: EmptyWagonsRun, search: Search) -> None:
    """The search holds the start, repaired and completed, and counts the changes in its cost."""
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
