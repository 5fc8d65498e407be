"""A round that is too large for one programme, solved one delay scenario at a time.

Three things tie the delay scenarios together, and each is settled beforehand. The hire is fixed, if possible at one
trainset fewer. The base is solved first, and its trips then hold for the others. And each scenario gets a share of the
late orders that the promises still allow.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope, TimetableModel, slots_taken
from hinterland.planners.synchromodal.methods.published.semi_fixed import serves_no_worse, week_of
from hinterland.planners.synchromodal.methods.published.stepwise import solve_stepwise
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.week import Week
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints, totals

_CORE_SIZES = (2.5,)
_STEP_S = 0.1
_STEP_S_PER_OPTION = 1e-4
"""With the last, the most time for one step on one scenario. Nearly all that HiGHS finds, it finds by then."""
_STEP_SHARE = 0.2
"""If time is short, a step gets this share of a scenario's part of it, so that the round can still end."""
_SERVICE_FIRST = 10
"""For the fewest trainsets, unserved TEU and missed promises count so many times their cost, as they must not rise."""

# In the timetable nearest to a plan's, another slot is a smaller change than a cancellation, and no trip is opened.
_SAME_SLOT_GAIN = 3.0
_OTHER_SLOT_GAIN = 2.0
_OPENING_GAIN = -1.0


def least_cost(
    run: SynchromodalRun, scope: Scope, start: Assignment, budget: Budget, generator: np.random.Generator
) -> Assignment | None:
    """`budget` is the time for improving further. What a smaller hire cannot do without may take the run's own."""
    before = week_of(run, start)
    for hired in (*_smaller_hires(before), before.hired):
        search = _ScenarioSearch(run, replace(scope, most_hired=hired), start, service_weight=1)
        if search.fit_to_hire():
            search.improve_others(budget, generator, until=lambda _: False)
            if search.week.cost < before.cost:
                return search.assignment
    return None


def fewest_hired(
    run: SynchromodalRun, scope: Scope, start: Assignment, budget: Budget, generator: np.random.Generator
) -> Assignment | None:
    """One trainset fewer with no worse service, for which other scenarios may have to make up."""
    before = week_of(run, start)
    for hired in _smaller_hires(before):
        search = _ScenarioSearch(run, replace(scope, most_hired=hired), start, service_weight=_SERVICE_FIRST)
        if search.fit_to_hire():
            search.improve_others(budget, generator, until=lambda week: serves_no_worse(week, before))
            if serves_no_worse(search.week, before):
                return search.assignment
    return None


def _smaller_hires(week: Week) -> Iterator[Ints]:
    for hub in np.flatnonzero(week.hired):
        hired = week.hired.copy()
        hired[hub] -= 1
        yield hired


class _ScenarioModel(DelayListModel):
    """The delay list model of a single scenario, in which not running a trip has a given cost."""

    in_subprocess = False  # Its steps are shorter than the start of a process.

    def __init__(self, scope: Scope, idle_cost: Floats) -> None:
        self._idle_cost = idle_cost
        super().__init__(scope)

    def add_cancellations(self) -> None:
        programme = self.programme
        idle = programme.add_columns(-self.weight * np.abs(self._idle_cost))
        # A cost of idling below 0 is written as a cost of running, which keeps the objective and its gap true to scale.
        costs_to_run = self._idle_cost < 0
        rows = programme.add_rows(at_least=np.where(costs_to_run, 0, 1))
        programme.add_entries(rows, idle)
        programme.add_entries(rows, self.runs[0], np.where(costs_to_run, -1, 1))


class _ScenarioSearch:
    """A plan whose scenarios are replaced one by one with solutions for the hire `scope.most_hired`."""

    def __init__(self, run: SynchromodalRun, scope: Scope, start: Assignment, *, service_weight: float) -> None:
        instance = scope.instance
        self._run = run
        self._scope = scope
        self._service_weight = service_weight
        self._instance = instance._replace(
            owned=instance.owned + np.asarray(scope.most_hired),
            unserved_cost=service_weight * instance.unserved_cost,
            miss_cost=service_weight * instance.miss_cost,
        )
        self.assignment = start
        self.week = week_of(run, start)
        has_choice = scope.open_rides().sum(axis=1) + scope.may_stay.sum(axis=1) > len(instance.size)
        self._unsolved = set(np.flatnonzero(has_choice).tolist())

    def fit_to_hire(self) -> bool:
        """Solve the scenarios that must change for the hire to suffice, and tell whether it now does."""
        before = self.assignment.slots
        timetable = self._nearest_timetable(self._scope)
        if timetable is None:
            return False
        if (timetable[0] != before[0]).any():
            if not self._solve_all([0], timetable):
                return False
            is_base = np.arange(len(before))[:, None] == 0
            timetable = self._nearest_timetable(self._scope.keeping_slots(self.assignment.slots, is_base))
            if timetable is None:
                return False
        must_change = (timetable != self.assignment.slots).any(axis=1)
        return self._solve_all(np.flatnonzero(must_change).tolist(), timetable)

    def improve_others(self, budget: Budget, generator: np.random.Generator, until: Callable[[Week], bool]) -> None:
        """Solve the remaining scenarios in a random order, while there is time and the plan is not yet good enough."""
        waiting: list[int] = generator.permutation(sorted(self._unsolved)).tolist()
        while waiting and not budget.expired and not until(self.week):
            for scenario, found in self._solve_next(waiting, self.assignment.slots):
                if found is None:
                    continue
                assignment = self._with_scenario(scenario, found)
                week = week_of(self._run, assignment)
                # The base could gain by dropping a trip that others still run, or opening one that they must cancel.
                keeps_base_trips = (week.runs[0] == self.week.runs[0]).all()
                if keeps_base_trips and self._weighted_cost(week) < self._weighted_cost(self.week):
                    self.assignment = assignment
                    self.week = week

    def _solve_all(self, waiting: list[int], timetable: Ints) -> bool:
        while waiting:
            for scenario, found in self._solve_next(waiting, timetable):
                if found is None:
                    return False
                self.assignment = self._with_scenario(scenario, found)
            self.week = week_of(self._run, self.assignment)
        return True

    def _solve_next(self, waiting: list[int], timetable: Ints) -> list[tuple[int, Assignment | None]]:
        """Take a scenario per worker off the list, and solve them side by side."""
        budget = self._run.budget
        spare_late = (self._instance.allowed_late - self.week.expected_late) / len(waiting)
        usual_step_s = _STEP_S + _STEP_S_PER_OPTION * len(self._instance.option_trip)
        step_s = min(usual_step_s, _STEP_SHARE * budget.left * budget.workers / len(waiting))
        batch = waiting[: budget.workers]
        del waiting[: budget.workers]
        self._unsolved -= set(batch)
        budget.charge(len(batch) * work_costs.of_judging(self._instance))
        found = budget.map(partial(self._solve, timetable=timetable, spare_late=spare_late, step_s=step_s), batch)
        return list(zip(batch, found, strict=True))

    def _solve(self, scenario: int, timetable: Ints, spare_late: Floats, step_s: float) -> Assignment | None:
        instance = self._instance
        scope = self._scope
        row = [scenario]
        own_late = totals(instance.customer, self.week.is_late[scenario], len(spare_late)) * instance.chance[scenario]
        alone = instance._replace(
            chance=instance.chance[row],
            arrival=instance.arrival[row],
            ready=instance.ready[row],
            allowed_late=own_late + spare_late,
        )
        base_runs = self.week.runs[0]
        if scenario == 0:
            # The base stands for all, so a trip is charged with the cancellations that it now has under delays.
            idle_cost = -instance.cancel_cost * (instance.chance @ self.week.cancelled)
            may_leave = scope.may_leave[row]
            must_run = scope.must_run.max(axis=0, keepdims=True)
        else:
            idle_cost = np.where(base_runs, instance.cancel_cost, 0.0)
            may_leave = scope.may_leave[row] & base_runs[instance.slot_trip]
            must_run = scope.must_run[row]
        answer = solve_stepwise(
            partial(_ScenarioModel, idle_cost=idle_cost),
            Scope(alone, may_leave, must_run, scope.may_ride[row], scope.may_stay[row], most_hired=0),
            self._run.budget,
            core_sizes=_CORE_SIZES,
            timetable=timetable[row],
            most_step_s=step_s,
        )
        return answer.assignment

    def _nearest_timetable(self, scope: Scope) -> Ints | None:
        """The slots within the hire that change the plan's least, whatever its orders. None if there are none."""
        slots = self.assignment.slots
        if (self.week.hired <= scope.most_hired).all() and not (self.week.runs & ~self.week.runs[0]).any():
            return slots
        instance = scope.instance._replace(hire_cost=0.0, cancel_cost=0.0)
        runs_now = (slots != NONE)[:, instance.slot_trip]
        gain = np.select([slots_taken(instance, slots), runs_now], [_SAME_SLOT_GAIN, _OTHER_SLOT_GAIN], _OPENING_GAIN)
        model = TimetableModel(replace(scope, instance=instance), instance.chance, slot_gain=gain)
        model.add_cancellations()
        model.add_fleet()
        budget = self._run.budget
        budget.charge(work_costs.of_building_model(model.programme.column_count))
        values = model.programme.solve(budget, in_subprocess=True).values
        return None if values is None else model.slots_in(values)

    def _with_scenario(self, scenario: int, found: Assignment) -> Assignment:
        slots = self.assignment.slots.copy()
        options = self.assignment.options.copy()
        slots[scenario] = found.slots
        options[scenario] = found.options
        return Assignment(slots, options)

    def _weighted_cost(self, week: Week) -> float:
        terms = week.terms
        return week.cost + (self._service_weight - 1) * (terms["unserved"] + terms["service"])
