"""`auto` with a start and a cost of a change: repair what broke, fit in what is new, and move as little as pays.

1. Wagons that the rules no longer allow are taken out, and loads that break a rule are taken off.
2. Refused shipments are fitted in by ejection chains, each of which must gain more than its changes cost.
3. Families that have not run yet get the wagons that pay, and lose those that do not. After that, step 2 comes again.
4. A few rounds of the Lagrangian relaxation give a bound on the plain profit.
"""

import numpy as np

from hinterland import limits
from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.auto import wagon_update
from hinterland.planners.compositions.methods.auto.lagrangian_bound import lagrangian_bound
from hinterland.planners.compositions.methods.auto.lagrangian_relaxation import LagrangianRelaxation
from hinterland.planners.compositions.methods.baseline import unvalued_details
from hinterland.planners.compositions.methods.placement import Placement
from hinterland.planners.compositions.methods.plan_tables import trains_with
from hinterland.planners.compositions.methods.run import CompositionsRun
from hinterland.planners.compositions.plan import Loads, load_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome
from hinterland.tables.arrays import Ints

_SEARCH_SHARE = 0.8
"""Of the budget. The rest is for the bound, and for writing the plan."""
_BOUND_S = 0.1
_BOUND_ROUNDS = 10
"""The bound gets no more than these, because whoever updates a plan is waiting for it."""


def has_something_to_keep(run: CompositionsRun) -> bool:
    """Whether changes have a cost, and the start has a decision that is neither locked nor past."""
    start = run.start
    locks = run.locks
    is_open = len(start.loads) > len(locks.kept_loads) or (start.wagons > 0)[~locks.fixed].any()
    return bool(run.change_cost and is_open)


def update(run: CompositionsRun) -> Outcome:
    if obstacles := run.obstacles():
        return Outcome(None, obstacles=obstacles)
    run.note_the_past()
    run.details |= unvalued_details()
    run.report("Fitting in")
    wagons, loads = _search(run)
    run.offer(trains_with(run.model, loads, wagons))
    run.report("Proving")
    _prove(run, wagons)
    run.placed = run.locks.tables_with(wagons, load_table(run.problem, loads))
    return run.outcome()


def _search(run: CompositionsRun) -> tuple[Ints, Loads]:
    """The wagons [family, column] and all loads."""
    problem = run.problem
    model = run.model
    budget = run.budget.part(_SEARCH_SHARE)
    start = run.start
    is_free = run.locks.is_free
    is_open = is_free[start.loads.shipment]
    first = start.loads.take(is_open & (start.load_of[start.loads.shipment] == np.arange(len(start.loads))))
    homes = first.take(np.isin(_pairs(problem, first.shipment, first.service), _option_pairs(problem)))
    loads = Loads.joined([run.locks.kept_loads, start.loads.take(is_open & ~misplaced_loads(start))])
    wagons, loads = wagon_update.within_rules(model, start.wagons.reshape(model.fleet.shape), loads)
    limits.WAGONS_PER_TRAINSET.check(int(wagons.max(initial=0)), "The plan")
    while True:
        budget.charge(work_costs.placing(problem))
        placement = Placement(problem, wagons.reshape(problem.shape), loads, homes, run.change_cost)
        placement.fit_in(is_free, budget)
        loads = placement.loads()
        if budget.expired or run.locks.fixed.all():
            return wagons, loads
        better, loads = wagon_update.improved(model, wagons, loads, run.change_cost, budget)
        if (better == wagons).all():
            return wagons, loads
        wagons = better


def _pairs(problem: Problem, shipment: Ints, service: Ints) -> Ints:
    """One number for each pair."""
    return shipment * len(problem.services) + service


def _option_pairs(problem: Problem) -> Ints:
    return _pairs(problem, problem.options.shipment, problem.options.service)


def _prove(run: CompositionsRun, wagons: Ints) -> None:
    if run.budget.expired or not len(run.model.families):
        return
    relaxation = LagrangianRelaxation(run.model, wagons)
    relaxation.run(run.budget.part(at_most=_BOUND_S), most_rounds=_BOUND_ROUNDS)
    cuts, _ = relaxation.cuts(run.budget)
    run.incumbent.prove(lagrangian_bound(run.model, [[cut] for cut in cuts], run.budget, whole=False))
