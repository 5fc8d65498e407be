"""Our own method: simulated annealing in two stages, with a Lagrangian bound.

1. Relax the problem: orders may be split, and each customer's promise becomes a price per late order. For given slots,
   a delay scenario's routing is then a transportation problem, which the network simplex solves again in a few pivots.
2. Anneal the base trips and every scenario's slots on that relaxation, adjusting the prices on the way. A population
   of such annealings tries several hires, with selection and two-point crossover between rounds (`population`).
3. Round the best timetables to whole orders and trucks, and anneal their routing by ejection chains (`annealing`).
4. Route the neighbouring hires briefly too, so that the result can tell what one trainset more or fewer would cost.
5. Give the best routing the remaining time. Beside it, prove a bound: a Lagrangian relaxation into knapsacks, within a
   best-first branch and bound on the hire and the base trips (`lagrangian_bound`).
6. On a small case, solve the delay list model from the best plan as well, which proves the optimum (`mip`).

With a start and a cost of changing it, the shorter search of `update` takes the place of these steps.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods.arrays import assignment_of, ride_count
from hinterland.planners.synchromodal.methods.auto.annealing import RoutingSearch, TimetableSearch
from hinterland.planners.synchromodal.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.synchromodal.methods.auto.population import Population
from hinterland.planners.synchromodal.methods.auto.update import update
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget

_MOST_RIDES_TO_PROVE = 1500
"""Up to this size a case is small: HiGHS has a fair chance of solving its delay list model."""


class _Stage(NamedTuple):
    """A stage's share of the time that is left when it starts, and the most seconds that it may take."""

    share: float
    most_s: float = np.inf

    def of(self, budget: Budget) -> Budget:
        return budget.part(self.share, at_most=self.most_s)


class _Stages(NamedTuple):
    timetables: _Stage
    first_routings: _Stage
    neighbouring_hires: _Stage


_USUAL_STAGES = _Stages(timetables=_Stage(0.6), first_routings=_Stage(0.06), neighbouring_hires=_Stage(0.08))
_SMALL_STAGES = _Stages(timetables=_Stage(0.1, 2), first_routings=_Stage(0.04, 0.4), neighbouring_hires=_Stage(0.02))
"""A small case leaves most of its time to the proof."""
_LAST_STAGE_SHARE = 0.99
"""The rest is for checking the last plan."""
_SMALL_PROOF_SHARE = 0.9
_SMALL_LAGRANGIAN_SHARE = 0.02
"""Of that proof's time. The delay list model gets the rest."""
_SMALL_ROUTING_S = 1.0
_LONE_WORKER_PROOF_SHARE = 0.4


def solve(request: Request[Problem]) -> Outcome:
    request.report("First plan")
    run = SynchromodalRun(request)
    budget = run.budget
    generator = np.random.default_rng(budget.seed)
    first = _first_plan(run, generator)
    if not len(run.problem.trips):
        run.incumbent.prove(run.incumbent.objective or 0.0)
    if budget.expired or run.incumbent.is_proven:
        return run.outcome()
    is_small = ride_count(run.instance) <= _MOST_RIDES_TO_PROVE
    if run.change_cost:
        update(run, first, generator, is_small=is_small)
        return run.outcome()
    stages = _SMALL_STAGES if is_small else _USUAL_STAGES

    run.report("Choosing trips")
    population = Population(first, generator)
    timetables = population.evolve(stages.timetables.of(budget))

    run.report("Routing orders")
    routing_budget = stages.first_routings.of(budget)
    routings = [RoutingSearch(timetable, generator) for timetable in timetables]
    routing_budget.share([routing.anneal for routing in routings])
    routings += population.route_neighbouring_hires(stages.neighbouring_hires.of(budget))
    best = min(routings, key=lambda routing: routing.cost)

    run.report("Proving")
    last_stage = budget.part(_LAST_STAGE_SHARE).stoppable()
    proof_budget = _proof_budget(last_stage, is_small=is_small)

    def prove() -> None:
        _prove(run, proof_budget, is_small=is_small)
        if run.incumbent.is_proven:
            last_stage.stop.set()

    last_stage.together(prove, lambda: best.anneal(last_stage.part()))
    run.details["by_hire"] = _costs_by_hire(routings)
    return run.outcome()


def _first_plan(run: SynchromodalRun, generator: np.random.Generator) -> TimetableSearch:
    """Offer the start and a constructed plan, which follows the start if that runs any trip from now on."""
    timetable = TimetableSearch(run, generator)
    preferred = None
    run.offer_start()
    if (run.start.runs & ~run.start.has_left).any():
        timetable.begin_from(run.start)
        preferred = assignment_of(run.instance, run.start.decisions).options
    timetable.reprice()
    RoutingSearch(timetable, generator, preferred)
    return timetable


def _proof_budget(budget: Budget, *, is_small: bool) -> Budget:
    """A single worker routes only after it has stopped proving, and must have enough left for that."""
    if budget.workers > 1:
        return budget.part(_SMALL_PROOF_SHARE if is_small else 1.0)
    if is_small:
        return budget.part(_SMALL_PROOF_SHARE, at_most=budget.left - min(budget.left / 2, _SMALL_ROUTING_S))
    return budget.part(_LONE_WORKER_PROOF_SHARE)


def _prove(run: SynchromodalRun, budget: Budget, *, is_small: bool) -> None:
    LagrangianBound(run).tighten(budget.part(_SMALL_LAGRANGIAN_SHARE) if is_small else budget)
    if is_small and not run.incumbent.is_proven and not budget.expired:
        answer = DelayListModel(Scope.within_locks(run.instance)).solve(budget, run.best_assignment())
        if answer.assignment is not None:
            run.offer_assignment(answer.assignment)
        run.incumbent.prove(answer.bound)


def _costs_by_hire(routings: list[RoutingSearch]) -> list[dict[str, float]]:
    cheapest: dict[int, float] = {}
    for routing in routings:
        hired = int(routing.hired.sum())
        cheapest[hired] = min(routing.cost, cheapest.get(hired, np.inf))
    return [{"hired": hired, "objective": cost} for hired, cost in sorted(cheapest.items())]
