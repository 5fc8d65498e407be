"""One round of a heuristic of section 6: the delay list model with some of a plan's decisions fixed."""

from dataclasses import replace

import numpy as np

from hinterland.planners.synchromodal.methods.arrays import Assignment, decisions_of
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.week import Week
from hinterland.solving.budget import Budget

_TOLERANCE = 1e-6


def week_of(run: SynchromodalRun, assignment: Assignment) -> Week:
    return Week(run.problem, decisions_of(run.instance, assignment))


def serves_no_worse(week: Week, before: Week) -> bool:
    """Whether neither the unserved TEU nor the cost of missed promises has risen.

    The report forbids both outright. We put a price on them, which a round that minimises only the hire would not see.
    """
    return (
        week.expected_unserved_teu <= before.expected_unserved_teu + 2 * _TOLERANCE
        and week.terms["service"] <= before.terms["service"] + 2 * _TOLERANCE
    )


def least_cost(scope: Scope, start: Assignment, budget: Budget) -> Assignment | None:
    return DelayListModel(scope).solve(budget, start).assignment


def fewest_hired(run: SynchromodalRun, scope: Scope, start: Assignment, budget: Budget) -> Assignment | None:
    """Line 12 of Algorithm 5. Many solutions have the fewest trainsets, and a second solve finds the cheapest."""
    instance = scope.instance
    before = week_of(run, start)
    only_hire_counts = instance._replace(
        hire_cost=1.0,
        cancel_cost=0.0,
        unserved_cost=0.0,
        late_cost=0.0,
        under_cost=np.zeros_like(instance.under_cost),
        over_cost=np.zeros_like(instance.over_cost),
        miss_cost=np.zeros_like(instance.miss_cost),
        lane_cost=np.zeros_like(instance.lane_cost),
    )
    model = _serving_no_worse(replace(scope, instance=only_hire_counts), before)
    leanest = model.solve(budget.part(0.5), start).assignment
    if leanest is None:
        return None
    hired = week_of(run, leanest).hired
    if hired.sum() >= before.hired.sum():
        return leanest
    return _serving_no_worse(replace(scope, most_hired=hired), before).solve(budget, leanest).assignment or leanest


def _serving_no_worse(scope: Scope, before: Week) -> DelayListModel:
    model = DelayListModel(scope)
    programme = model.programme
    problem = before.problem
    unserved = programme.add_rows(at_most=before.expected_unserved_teu + _TOLERANCE)
    programme.add_entries(unserved, model.unserved, problem.chance[:, None] * problem.size)
    service = programme.add_rows(at_most=before.terms["service"] + _TOLERANCE)
    programme.add_entries(service, model.missed, problem.customers.table["miss_cost"])
    return model
