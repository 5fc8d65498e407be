"""Updating a start whose changes have a price: short, cool rounds of both annealings, for as long as they gain.

The annealings see the price as a reward for each decision that they keep. The constants were found by trial on
generated weeks.
"""

from functools import partial

import numpy as np

from hinterland.planners.synchromodal.methods.arrays import ride_count
from hinterland.planners.synchromodal.methods.auto.annealing import RoutingSearch, TimetableSearch
from hinterland.planners.synchromodal.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.synchromodal.methods.auto.population import Population
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope, options_taken, slots_taken
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.solving.budget import Budget

_ROUND_S = 0.05
_ROUND_S_PER_RIDE = 8e-6
_ROUNDS_SHARE = 0.85
_SMALL_ROUNDS_SHARE = 0.3
_TIMETABLE_SHARE = 0.5
"""Of a round. The rest is for routing."""
_LEAST_GAIN = 0.002
"""As a share of the cost. A round that gains less is the last."""
_HEAT = 0.2
_MODEL_SHARE = 0.8
_MOST_MODEL_S = 2.0
_BOUND_SHARE = 0.9
_BOUND_ROUNDS = 0.5
"""The bound gets no more time than so many rounds."""


class _RewardingModel(DelayListModel):
    """With the reward for keeping the start's decisions. Its bound therefore says nothing of the plain cost."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope)
        instance = self.instance
        reward = instance.chance * instance.reward
        copy, slot = np.nonzero(slots_taken(instance, instance.start_slot))
        is_start_ride = options_taken(instance, instance.start_option)[self.ride_copy, self.ride_option]
        kept = self.programme.add_columns(reward)
        count = self.programme.add_rows(at_least=np.zeros(len(kept)))
        self.programme.add_entries(count, kept, -1)
        self.programme.add_entries(count[copy], self.leaves[copy, slot])
        self.programme.add_entries(count[self.ride_copy[is_start_ride]], self.rides[is_start_ride])


def update(run: SynchromodalRun, timetable: TimetableSearch, generator: np.random.Generator, *, is_small: bool) -> None:
    """The run has been offered a repaired start already. A small case ends with the exact model."""
    run.report("Updating the plan")
    round_s = _ROUND_S + _ROUND_S_PER_RIDE * ride_count(run.instance)
    rounds = run.budget.part(_SMALL_ROUNDS_SHARE if is_small else _ROUNDS_SHARE)
    cost = _charged_cost(run)
    while not rounds.expired:
        timetable = _improve(run, timetable, generator, rounds.part(at_most=round_s))
        former, cost = cost, _charged_cost(run)
        if former - cost <= _LEAST_GAIN * cost:
            break

    if is_small and not run.budget.expired:
        budget = run.budget.part(_MODEL_SHARE, at_most=_MOST_MODEL_S)
        answer = _RewardingModel(Scope.within_locks(run.instance)).solve(budget, run.best_assignment())
        if answer.assignment is not None:
            run.offer_assignment(answer.assignment)
    run.report("Proving")
    LagrangianBound(run).tighten(run.budget.part(_BOUND_SHARE, at_most=_BOUND_ROUNDS * round_s))


def _improve(
    run: SynchromodalRun, timetable: TimetableSearch, generator: np.random.Generator, budget: Budget
) -> TimetableSearch:
    """One round. It routes a better timetable and the best plan's own, and returns the former to go on from."""
    leader = Population(timetable, generator).polish(budget.part(_TIMETABLE_SHARE))
    unchanged = leader.copy(generator)  # For its prices of lateness.
    unchanged.begin_from(run.best_plan())
    unchanged.reprice()
    options = run.best_assignment().options
    routings = [RoutingSearch(unchanged, generator, options), RoutingSearch(leader, generator)]
    budget.share([partial(routing.anneal, heat=_HEAT) for routing in routings])
    return leader


def _charged_cost(run: SynchromodalRun) -> float:
    """Of the best plan so far, even if it breaks a rule."""
    return run.best_plan().cost + run.planner.charge_for(run.request, run.incumbent.solution or {})
