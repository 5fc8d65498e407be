"""What today's trains earn: the figure that a plan's gain is measured against."""

from typing import Any

import numpy as np

from hinterland.planners.compositions.check import judge
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.plan_tables import plan_of
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.plan import Plan, composition_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import COMPOSITIONS
from hinterland.solving.budget import Budget

_COOLING = Cooling.brief(moves_per_shipment=100)
_SHARE_OF_BUDGET = 0.04
"""Every method pays for this figure out of its own budget, so it must stay cheap."""


def value_initial_trains(model: Model, budget: Budget) -> dict[str, Any]:
    """The JSON key for what today's trains earn, from a short loading run without locks."""
    problem = model.problem
    if reason := _why_no_baseline(problem):
        return _details(None, reason)
    locks = model.locks
    if len(locks.loads) or locks.fixed.any() or locks.start.is_locked_off.any():
        model = Model(problem, Locks.none(problem))
        budget.charge(work_costs.modelling(problem))
    trains = [Train.empty(model, family, model.fleet.initial[family.number]) for family in model.families]
    loaded = load_trains(trains, _COOLING, budget.part(_SHARE_OF_BUDGET), np.random.default_rng(budget.seed))
    budget.charge(work_costs.writing_plan(problem))
    return _details(judge(Plan(problem, plan_of(model, loaded))).objective, None)


def baseline_details(problem: Problem, profit: float) -> dict[str, Any]:
    """The same key, for a method that has itself loaded today's trains to this profit."""
    reason = _why_no_baseline(problem)
    return _details(None if reason else round(profit, 6), reason)


def unvalued_details() -> dict[str, Any]:
    """The same key, for an update, which has no time to spare."""
    return _details(None, "An update of a plan does not value today's trainsets.")


def initial_plan(problem: Problem) -> Plan:
    """Today's trains, empty."""
    return Plan(problem, {COMPOSITIONS.name: composition_table(problem, problem.initial)})


def _details(profit: float | None, reason: str | None) -> dict[str, Any]:
    return {"today": {"objective": profit, "reason": reason}}


def _why_no_baseline(problem: Problem) -> str | None:
    if not problem.initial.any():
        return "Today's trainsets are not given."
    if problem.services.has_left.any() or problem.services.is_closed.any():
        return "Some services have left or are closed, so today's trainsets cannot be loaded afresh."
    for violation in judge(initial_plan(problem)).violations:
        if violation.rule != "must-ride":
            return f"Today's trainsets break the rule {violation.rule}. {violation.message}"
    return None
