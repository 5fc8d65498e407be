"""A good solution of a large model, by a series of its restrictions.

Left to itself, HiGHS finds only poor solutions for some hundreds of orders. Yet the linear relaxation takes a moment,
and splits few orders. So each step here solves a small programme around a relaxation:

1. Trips and slots, with orders that may be split. A trip on which the relaxation and a given timetable agree is fixed
   (relaxation induced neighbourhood search).
2. With those slots, the orders that the relaxation splits; all others stay (relaxation enforced neighbourhood search).
3. From that solution, all orders on the core: the options with the least reduced cost.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.mip import Answer, LinearAnswer, RoutingModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope, options_taken, slots_taken
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

ModelBuilder = Callable[[Scope], RoutingModel]

_WHOLE = 1 - 1e-6
_GAP = 0.005
"""For every step. Closing a smaller one takes long, and the restrictions lose more than that anyway."""
_STEP_SHARE = 0.4
"""Of the time that is left, so that the steps after it have some too."""


def solve_stepwise(
    build: ModelBuilder,
    scope: Scope,
    budget: Budget,
    *,
    core_sizes: Sequence[float],
    timetable: Ints | None = None,
    most_step_s: float = np.inf,
) -> Answer:
    """The answer proves nothing. Step 3 is taken once per core size, which is in options per order.

    `timetable[copy, trip]` has slots within the scope. A model without a fleet needs none: the relaxation is rounded.
    """

    def step_budget() -> Budget:
        return budget.part(_STEP_SHARE, at_most=most_step_s)

    relaxed = _relax(build, scope, budget)
    if relaxed is None:
        return Answer()
    slots = _choose_slots(build, scope, relaxed.leaves, timetable, step_budget())

    scope = scope.keeping_slots(slots)
    relaxed = _relax(build, scope, budget)
    if relaxed is None:
        return Answer()
    whole_rides = _whole_rides(scope, relaxed.rides)
    best = build(scope.keeping_routes(whole_rides, whole_rides != NONE)).solve(budget.part(_STEP_SHARE), gap=_GAP)

    for size in core_sizes:
        if best.assignment is None or budget.expired:
            break
        core = _core(scope, relaxed.reduced_cost, size, best.assignment)
        answer = build(core).solve(step_budget(), best.assignment, gap=_GAP)
        if answer.cost < best.cost:
            best = answer
    return Answer(best.assignment, best.cost)


def _relax(build: ModelBuilder, scope: Scope, budget: Budget) -> LinearAnswer | None:
    if budget.expired:
        return None
    return build(replace(scope, whole_trips=False, whole_orders=False)).solve_linear(budget)


def _choose_slots(build: ModelBuilder, scope: Scope, leaves: Floats, timetable: Ints | None, budget: Budget) -> Ints:
    instance = scope.instance
    if timetable is None:
        timetable = np.full(scope.must_run.shape, NONE)
        copy, slot = np.nonzero(leaves > 0.5)
        timetable[copy, instance.slot_trip[slot]] = slot
    agrees = np.ones(timetable.shape, dtype=bool)
    copy, slot = np.nonzero(np.abs(leaves - slots_taken(instance, timetable)) > 1 - _WHOLE)
    agrees[copy, instance.slot_trip[slot]] = False
    if agrees.all():
        return timetable
    model = build(replace(scope.keeping_slots(timetable, agrees), whole_orders=False))
    start = Assignment(timetable, np.full(scope.may_stay.shape, NONE))
    answer = model.solve(budget, start, gap=_GAP)
    return timetable if answer.assignment is None else answer.assignment.slots


def _whole_rides(scope: Scope, rides: Floats) -> Ints:
    """[copy, order]: its option, or NONE if it is split or unserved."""
    options = np.full(scope.may_stay.shape, NONE)
    copy, option = np.nonzero(rides > _WHOLE)
    options[copy, scope.instance.option_order[option]] = option
    return options


def _core(scope: Scope, reduced_cost: Floats, size: float, best: Assignment) -> Scope:
    is_in_core = options_taken(scope.instance, best.options)
    cheapest_first = np.argsort(reduced_cost, axis=None, kind="stable")
    is_in_core.flat[cheapest_first[: round(size * best.options.size)]] = True
    return replace(scope, may_ride=scope.may_ride & is_in_core)
