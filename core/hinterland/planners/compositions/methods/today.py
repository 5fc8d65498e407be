"""The value of trains that are given: `load-only`, and the figure that a plan's gain is measured against."""

from typing import Any

import numpy as np

from hinterland import limits
from hinterland.planners.compositions.check import judge, misplaced_loads
from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.loader import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks, lock_obstacles
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.train import Train, plan_of, total_profit, trains_of
from hinterland.planners.compositions.methods.wagon_loaders import has_room
from hinterland.planners.compositions.plan import Plan, composition_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_QUICK = Cooling(0.05, 0.006, 100)
_THOROUGH = [Cooling(0.06, 0.005, moves) for moves in (30, 300, 5000)]
_NO_SEARCH = Cooling(0.06, 0.005, 0)
_SHARE_OF_TIME = 0.04


def load_only(request: Request[Problem]) -> Outcome:
    problem = request.problem
    budget = request.budget
    start = Plan(problem, request.start) if request.start is not None else _todays_plan(problem)
    if (misplaced_loads(start) & start.loads.locked).any() and (obstacles := lock_obstacles(problem, start)):
        return Outcome(None, obstacles=obstacles)
    limits.WAGONS_PER_TRAINSET.check(int(start.wagons.max(initial=0)), "The plan")
    model = Model(problem, Locks.of(start), any_wagons=True)
    generator = np.random.default_rng(budget.seed)
    budget.charge(effort.modelling(problem))
    details = value_of_today(model, budget) if request.start is not None else {}
    trains = trains_of(model, start, start.wagons.reshape(model.fleet.shape))
    request.report("Loading")
    has_choice = any(has_room(Train.empty(model, train.family, train.wagons)) for train in trains)
    for cooling in _THOROUGH if has_choice else [_NO_SEARCH]:
        trains = load_trains(trains, cooling, budget.part(0.97), generator)
        request.report(objective=total_profit(trains))
    if request.start is None:
        details = _details(_why_not(problem), total_profit(trains))
    unknown = [finding for finding in start.unknown if finding.table == start.composition_table.name]
    return Outcome(plan_of(model, trains), obstacles=unknown, details=details)


def value_of_today(model: Model, budget: Budget) -> dict[str, Any]:
    """The JSON keys for what today's trains earn, from a short `load-only` without locks."""
    problem = model.problem
    if reason := _why_not(problem):
        return _details(reason, None)
    if len(model.locks.loads) or model.locks.fixed.any():
        model = Model(problem, Locks.of(Plan(problem, {})))
        budget.charge(effort.modelling(problem))
    trains = [Train.empty(model, family, model.fleet.initial[family.number]) for family in model.families]
    loaded = load_trains(trains, _QUICK, budget.part(_SHARE_OF_TIME), np.random.default_rng(budget.seed))
    budget.charge(effort.writing_plan(problem))
    return _details(None, judge(Plan(problem, plan_of(model, loaded))).objective)


def _details(reason: str | None, profit: float | None) -> dict[str, Any]:
    return {"today": {"objective": None if reason or profit is None else round(profit, 6), "reason": reason}}


def _todays_plan(problem: Problem) -> Plan:
    return Plan(problem, {"compositions": composition_table(problem, problem.initial, np.zeros(problem.shape, bool))})


def _why_not(problem: Problem) -> str | None:
    if not problem.initial.any():
        return "Today's trainsets are not given."
    violations = judge(_todays_plan(problem)).violations
    return f"Today's trainsets break the rule {violations[0].rule}. {violations[0].message}" if violations else None
