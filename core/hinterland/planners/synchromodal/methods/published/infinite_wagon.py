"""The infinite wagon model (section 4): one choice of trips and routes for all delays, with no limit on trainsets."""

from dataclasses import replace

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.kernels.instance import Instance
from hinterland.planners.synchromodal.methods.mip import Answer, Lateness, RoutingModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope, slots_taken
from hinterland.planners.synchromodal.methods.published.stand_in import earliest_slots, greedy_plan
from hinterland.planners.synchromodal.methods.published.stepwise import ModelBuilder, solve_stepwise
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget, gap_between
from hinterland.tables.arrays import Ints

_CORE_SIZES = (2, 3, 4)
"""Options per order. A small core gives a good solution at once, and each larger one starts from the last."""


class IndicatorModel(RoutingModel):
    """Section 4.3: whether a ride is late in a delay scenario is worked out beforehand (Algorithm 1)."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope, weight=np.ones(1))
        chance_of_being_late = self.instance.chance @ (_minutes_overdue(self) > 0)
        self.add_promises(Lateness(self.ride_order, self.rides, chance_of_being_late), self.lateness_of_unserved())
        _add_hours_late(self)


class BigMModel(RoutingModel):
    """Section 4.2: each order has an arrival time and a flag for being late in each delay scenario."""

    def __init__(self, scope: Scope) -> None:
        super().__init__(scope, weight=np.ones(1))
        instance = self.instance
        programme = self.programme
        zeros = np.zeros(instance.locked.shape)
        self.is_late = programme.add_columns(zeros, 0, 1, whole=scope.whole_orders)
        """[scenario, order]: t of (3.6)."""
        overdue = programme.add_columns(zeros, -np.inf)  # a of (3.5), less the due time
        minutes_overdue = _minutes_overdue(self)
        arrival = programme.add_rows(at_least=zeros, at_most=0)  # (3.16)
        programme.add_entries(arrival, overdue, -1)
        programme.add_entries(arrival[:, self.ride_order], self.rides, minutes_overdue)

        big_m = np.zeros(len(instance.size))  # The smallest that will do for each order.
        np.maximum.at(big_m, self.ride_order, minutes_overdue.max(axis=0, initial=0))
        due = programme.add_rows(at_most=zeros)  # (3.17)
        programme.add_entries(due, overdue)
        programme.add_entries(due, self.is_late, -big_m)
        unserved_is_late = programme.add_rows(at_most=zeros)
        programme.add_entries(unserved_is_late, self.unserved)
        programme.add_entries(unserved_is_late, self.is_late, -1)
        self.add_promises(Lateness(np.arange(len(instance.size)), self.is_late, instance.chance[:, None]))
        _add_hours_late(self)


def iwm(request: Request[Problem]) -> Outcome:
    run = SynchromodalRun(request)
    plan_with_unlimited_trainsets(run, run.budget)
    return run.outcome()


def iwm_big_m(request: Request[Problem]) -> Outcome:
    run = SynchromodalRun(request)
    plan_with_unlimited_trainsets(run, run.budget, BigMModel)
    return run.outcome()


def plan_with_unlimited_trainsets(run: SynchromodalRun, budget: Budget, build: ModelBuilder = IndicatorModel) -> None:
    """Offer the model's plan, or a stand-in if it gives none, and say which."""
    run.report("Planning with unlimited trainsets")
    scope = single_copy(run.instance)
    first = solve_stepwise(build, scope, budget, core_sizes=_CORE_SIZES)
    whole = Answer() if budget.expired else build(scope).solve(budget, first.assignment)
    best = whole if whole.is_optimal or whole.cost < first.cost else first
    if best.assignment is not None:
        scenarios = len(run.instance.chance)
        slots, options = best.assignment
        run.offer_assignment(Assignment(slots.repeat(scenarios, axis=0), options.repeat(scenarios, axis=0)))
        run.details["model_objective"] = round(best.cost, 6)

    if run.incumbent.objective is None:
        run.offer_start()  # A plan that is not the model's own must not displace a better start.
        run.offer_assignment(greedy_plan(run.instance))
        stand_in = "the start" if run.incumbent.is_start else "a greedy plan of ours"
        run.note(f"The infinite wagon model gave no plan in time that keeps the locks, so {stand_in} stood in.")
    elif whole.is_optimal:
        run.note("The infinite wagon model was solved to the end.")
    elif whole.bound > 0:
        gap = gap_between(best.cost, whole.bound)
        run.note(f"The infinite wagon model ran out of time with a solution, at a gap of {gap:.0%} in that model.")
    else:
        run.note("The infinite wagon model ran out of time with a solution, but no bound of its own.")


def single_copy(instance: Instance) -> Scope:
    """The model's scope. It has the locks of the base, and a trip has only its timetabled or its locked slot."""
    scope = Scope.within_locks(instance)
    return replace(
        scope,
        may_leave=slots_taken(instance, earliest_slots(instance)[[0]]),
        must_run=scope.must_run[[0]],
        may_ride=scope.may_ride[[0]],
        may_stay=scope.may_stay[[0]],
    )


def _add_hours_late(model: RoutingModel) -> None:
    instance = model.instance
    if instance.late_cost:
        model.add_ride_costs(instance.late_cost * (instance.chance @ np.maximum(0, _minutes_overdue(model))))


def _minutes_overdue(model: RoutingModel) -> Ints:
    """[scenario, ride]: below 0 if it is early."""
    instance = model.instance
    slot = earliest_slots(instance)[0, model.ride_trip]
    return np.asarray(instance.arrival[:, slot] - instance.deadline[model.ride_option])
