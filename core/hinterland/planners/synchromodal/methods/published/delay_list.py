"""The delay list model (section 5): whole, or fixed to the trips and routes of the infinite wagon model (section 6)."""

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods.arrays import Assignment, ride_count
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope
from hinterland.planners.synchromodal.methods.published.infinite_wagon import plan_with_unlimited_trainsets
from hinterland.planners.synchromodal.methods.published.stepwise import solve_stepwise
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_INFINITE_WAGON_SHARE = 0.2
_FIXED_SHARE = 0.2
"""Of the time left. All methods that begin with the fixed model give these two steps the same, to start alike."""
_MOST_RIDES = 500_000
"""A larger model would take gigabytes of memory."""
_MOST_RIDES_STEPWISE = 30_000
"""The linear relaxation of a larger model takes too long to be of use."""
_STEPWISE_SHARE = 0.5
_CORE_SIZES = (2, 3)
_SCENARIO_HIRE_COST = 1e-4
"""Too little to outweigh a true cost, and enough for HiGHS to tell from none."""


class FixedModel(DelayListModel):
    """With a hire per delay scenario, by (5.1) and (5.2).

    The report gives that hire no cost, so nothing would keep it at the scenario's true need. A tiny one does.
    """

    def hire_of_copies(self, hired: Ints) -> Ints:
        programme = self.programme
        shape = (len(self.weight), len(hired))
        own_hire = programme.add_columns(np.full(shape, -_SCENARIO_HIRE_COST))
        within_hire = programme.add_rows(at_most=np.zeros(shape))
        programme.add_entries(within_hire, own_hire)
        programme.add_entries(within_hire, hired, -1)
        return own_hire


def fixed_dlm(request: Request[Problem]) -> Outcome:
    run = SynchromodalRun(request)
    plan_with_fixed_model(run)
    return run.outcome()


def dlm(request: Request[Problem]) -> Outcome:
    """HiGHS starts from the plan of the fixed model."""
    run = SynchromodalRun(request)
    plan_with_fixed_model(run)
    rides = ride_count(run.instance)
    if rides > _MOST_RIDES:
        run.note(f"The whole delay list model is too large to try, with {rides:,} rides. This is the fixed one's plan.")
        return run.outcome()

    run.report("Solving the whole model")
    fixed_cost = run.incumbent.objective
    scope = Scope.within_locks(run.instance)
    if rides <= _MOST_RIDES_STEPWISE:
        budget = run.budget.part(_STEPWISE_SHARE)
        timetable = run.best_assignment().slots
        answer = solve_stepwise(DelayListModel, scope, budget, core_sizes=_CORE_SIZES, timetable=timetable)
        if answer.assignment is not None:
            run.offer_assignment(answer.assignment)
    if not run.budget.expired:
        answer = DelayListModel(scope).solve(run.budget, run.best_assignment())
        if answer.assignment is not None:
            run.offer_assignment(answer.assignment)
        run.incumbent.prove(answer.bound)

    if run.incumbent.is_proven:
        run.note("The whole delay list model was solved to the end.")
    elif run.incumbent.objective == fixed_cost:
        run.note(
            "The whole delay list model found nothing better in time, so this is the fixed one's plan.", first=True
        )
    else:
        run.note("The whole delay list model improved on the fixed one's plan, and then ran out of time.")
    return run.outcome()


def plan_with_fixed_model(run: SynchromodalRun) -> Assignment:
    """Lines 1 and 2 of Algorithms 3 to 5. The plans of both are offered, and the one to go on from is returned."""
    plan_with_unlimited_trainsets(run, run.budget.part(_INFINITE_WAGON_SHARE))
    run.report("Choosing slots")
    assignment = choose_slots(run, run.best_assignment(), run.budget.part(_FIXED_SHARE))
    run.details["fixed_dlm_objective"] = run.incumbent.objective
    return assignment


def choose_slots(run: SynchromodalRun, assignment: Assignment, budget: Budget) -> Assignment:
    """Solve the fixed model for these trips and routes, and offer its plan. Without one, return the one given."""
    if not budget.expired:
        scope = Scope.within_locks(run.instance).keeping_trips(assignment.slots).keeping_routes(assignment.options)
        answer = FixedModel(scope).solve(budget, assignment)
        if answer.assignment is not None:
            run.offer_assignment(answer.assignment)
            if not answer.is_optimal:
                run.note("The fixed delay list model ran out of time, so its slots may not be the best.")
            return answer.assignment
    run.note("The fixed delay list model found no slots in time.")
    return assignment
