"""`auto` with a start and a cost of a change: repair what broke, fit in what is new, and move as little as pays.

1. Wagons that the rules no longer allow are taken out, and loads that break a rule are taken off.
2. Refused shipments are fitted in by ejection chains, each of which must gain more than its changes cost.
3. Families that have not run yet get the wagons that pay, and lose those that do not. After that, step 2 comes again.
4. The bound on the plain profit is that of carrying everything, tightened by a short relaxation if there is time.
"""

from dataclasses import replace

import numpy as np

from hinterland import limits
from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.auto import wagon_update
from hinterland.planners.compositions.methods.auto.lagrangian_bound import lagrangian_bound
from hinterland.planners.compositions.methods.auto.lagrangian_relaxation import LagrangianRelaxation
from hinterland.planners.compositions.methods.baseline import unvalued_details
from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.planners.compositions.methods.placement import Placement
from hinterland.planners.compositions.methods.run import CompositionsRun
from hinterland.planners.compositions.plan import Loads, load_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints, totals

_SEARCH_SHARE = 0.85
"""Of the budget. The rest is for writing the plan."""
_AMPLE_S_PER_SHIPMENT = 3.5e-5
"""With less time an update does without detours and the relaxation, which cost as much as all else and add little."""
_BOUND_SHARE = 0.4
_BOUND_ROUNDS = 40
"""It gets no more than these, because whoever updates a plan is waiting for it."""


def has_something_to_keep(run: CompositionsRun) -> bool:
    """Whether changes have a cost, and the start has a decision that is neither locked nor past."""
    start = run.start
    locks = run.locks
    is_open = len(start.loads) > len(locks.kept_loads) or (start.wagons > 0)[~locks.fixed].any()
    return bool(run.change_cost and is_open)


def update(run: CompositionsRun) -> Outcome:
    has_time = run.budget.left > _AMPLE_S_PER_SHIPMENT * len(run.problem.shipments)
    if obstacles := run.obstacles():
        return Outcome(None, obstacles=obstacles)
    run.note_the_past()
    run.details |= unvalued_details()
    run.report("Fitting in")
    problem = run.problem
    fleet = Fleet(problem, run.locks)
    budget = run.budget.part(_SEARCH_SHARE)
    wagons, loads = _search(run, fleet, budget, with_detours=has_time)
    if budget.expired:
        run.note("The update ended before every refused shipment had been tried.")
    run.incumbent.prove(_bound_if_all_rode(run, fleet))
    left_behind = np.setdiff1d(np.flatnonzero(run.locks.is_free), loads.shipment)
    if has_time and not budget.expired and not problem.shipments.must_ride[left_behind].any():
        run.report("Proving")
        run.incumbent.prove(_relaxed_bound(run, wagons))
    return replace(run.outcome(), plan=run.locks.tables_with(wagons, load_table(problem, loads)))


def _search(run: CompositionsRun, fleet: Fleet, budget: Budget, *, with_detours: bool) -> tuple[Ints, Loads]:
    """The wagons [family, column] and all loads."""
    problem = run.problem
    start = run.start
    is_free = run.locks.is_free
    is_open = is_free[start.loads.shipment]
    first = start.loads.take(is_open & (start.load_of[start.loads.shipment] == np.arange(len(start.loads))))
    homes = first.take(np.isin(_pairs(problem, first.shipment, first.service), _option_pairs(problem)))
    loads = Loads.joined([run.locks.kept_loads, start.loads.take(is_open & ~misplaced_loads(start))])
    wagons, loads = wagon_update.within_rules(problem, fleet, start.wagons.reshape(fleet.shape), loads)
    limits.WAGONS_PER_TRAINSET.check(int(wagons.max(initial=0)), "The plan")
    while True:
        budget.charge(work_costs.placing(problem))
        placement = Placement(problem, wagons.reshape(problem.shape), loads, homes, run.change_cost)
        placement.fit_in(is_free, budget, with_detours=with_detours)
        loads = placement.loads()
        if budget.expired or run.locks.fixed.all():
            return wagons, loads
        better, loads = wagon_update.improved(run.model, wagons, loads, run.change_cost, budget)
        if (better == wagons).all():
            return wagons, loads
        wagons = better


def _pairs(problem: Problem, shipment: Ints, service: Ints) -> Ints:
    """One number for each pair."""
    return shipment * len(problem.services) + service


def _option_pairs(problem: Problem) -> Ints:
    return _pairs(problem, problem.options.shipment, problem.options.service)


def _bound_if_all_rode(run: CompositionsRun, fleet: Fleet) -> float:
    """The profit if every shipment that still could ride did, on no wagons but those that must stay."""
    problem = run.problem
    shipments = problem.shipments
    rides = run.locks.is_free.copy()
    rides[run.locks.kept_loads.shipment] = True
    units = totals(shipments.connection, shipments.units * rides, len(problem.connections))
    missing_units = (problem.connections.target_share * problem.offered_units - units).clip(0)
    bound = shipments.revenue[rides].sum() - problem.penalty_per_unit @ missing_units
    for family, least in enumerate(fleet.least):
        if (fleet.most[family] == least).all():
            bound += fleet.value(family, least)
        else:
            bonus = (fleet.max_length_m[family] - fleet.bonus_above_m[family]).clip(0) @ fleet.bonus_per_m[family]
            bound += bonus - least @ fleet.cost[family]
    return float(bound)


def _relaxed_bound(run: CompositionsRun, wagons: Ints) -> float:
    model = run.model
    relaxation = LagrangianRelaxation(model, np.minimum(wagons, model.fleet.most))
    relaxation.run(run.budget.part(_BOUND_SHARE), most_rounds=_BOUND_ROUNDS)
    cuts, _ = relaxation.cuts(run.budget)
    return lagrangian_bound(model, [[cut] for cut in cuts], run.budget, whole=False)
