"""The three semi-fixed heuristics of section 6. Each starts from the fixed delay list model, and tries to hire less."""

import numpy as np

from hinterland.planners.planner import Outcome, Request
from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.mip_timetable import Scope
from hinterland.planners.synchromodal.methods.published import by_scenario, semi_fixed
from hinterland.planners.synchromodal.methods.published.delay_list import choose_slots, plan_with_fixed_model
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.planners.synchromodal.problem import Problem
from hinterland.solving.budget import Budget

_MOST_RIDES_AT_ONCE = 1500
"""A round with more is solved one delay scenario at a time."""
_MOST_ROUNDS_SHARING = 4
"""A round gets an equal part of the time left for the rounds to go, but no less than if there were so many."""
_WAGON_ROUNDS_SHARE = 0.9
"""The rest of the time is for the last step of Algorithm 5."""

_NOTHING_HIRED = "no trainset is hired"
_OUT_OF_TIME = "time ran out"


class _Rounds:
    """The plan that a heuristic goes on from, and the count of its rounds."""

    def __init__(self, run: SynchromodalRun) -> None:
        self.run = run
        self.generator = np.random.default_rng(run.budget.seed)
        self.assignment = plan_with_fixed_model(run)
        self.week = semi_fixed.week_of(run, self.assignment)
        self.completed = 0
        self._improving = 0
        self._by_scenario = 0
        self._fixed_cost = run.incumbent.objective
        self._fixed_hire = int(self.week.hired.sum())

    def solve(self, scope: Scope, budget: Budget, *, only_hire: bool = False) -> bool:
        """Solve a round from the plan in hand, and go on from its plan if that is better. Tell whether it was."""
        run = self.run
        run.report(f"Round {self.completed + 1}")
        is_large = scope.open_rides().sum() > _MOST_RIDES_AT_ONCE
        if is_large:
            solve_round = by_scenario.fewest_hired if only_hire else by_scenario.least_cost
            found = solve_round(run, scope, self.assignment, budget, self.generator)
        elif only_hire:
            found = semi_fixed.fewest_hired(run, scope, self.assignment, budget)
        else:
            found = semi_fixed.least_cost(scope, self.assignment, budget)

        is_better = found is not None and self._take_if_better(found, only_hire=only_hire)
        if is_better or not run.budget.expired:
            self.completed += 1
            self._by_scenario += int(is_large)
        return is_better

    def _take_if_better(self, found: Assignment, *, only_hire: bool) -> bool:
        week = self.run.offer_assignment(found).plan
        is_better = week.hired.sum() < self.week.hired.sum() if only_hire else week.cost < self.week.cost
        if is_better:
            self.assignment = found
            self.week = week
            self._improving += 1
        return bool(is_better)

    def outcome(self, why_stopped: str) -> Outcome:
        run = self.run
        run.details["rounds"] = self.completed
        run.details["improving_rounds"] = self._improving
        hired = self.week.hired.sum()
        run.note(
            f"Rounds completed: {self.completed}, with a gain in {self._improving}; it stopped because {why_stopped}. "
            f"Trainsets hired: {self._fixed_hire} before the rounds, and {hired} after."
        )
        if self._by_scenario:
            run.note(f"Rounds too large for one programme, and solved scenario by scenario: {self._by_scenario}.")
        if run.incumbent.objective == self._fixed_cost and not run.incumbent.is_start:
            run.note("No round gave a cheaper plan, so this is that of the fixed delay list model.", first=True)
        return run.outcome()


def sbh(request: Request[Problem]) -> Outcome:
    """Algorithm 3, the scenario based heuristic: free the trips and routes of the scenarios that set the hire."""
    run = SynchromodalRun(request)
    rounds = _Rounds(run)
    is_free = np.zeros(len(run.problem.scenarios), dtype=bool)
    has_saved_a_trainset = False
    while rounds.week.hired.any():
        week = rounds.week
        sets_hire = ((week.needed == week.needed.max(axis=0)) & (week.hired > 0)).any(axis=1)
        if run.budget.expired:
            return rounds.outcome(_OUT_OF_TIME)
        if sets_hire.mean() > run.parameters["sbh_share"]:
            count = f"{sets_hire.sum()} of the {len(sets_hire)} delay scenarios"
            return rounds.outcome(f"{count} set the hire, which is more than the share allowed")
        if is_free[sets_hire].all() and not has_saved_a_trainset:
            return rounds.outcome("the delay scenarios that set the hire had all been planned again")
        is_free |= sets_hire
        is_kept = ~is_free[:, None]
        slots, options = rounds.assignment
        scope = Scope.within_locks(run.instance).keeping_trips(slots, is_kept).keeping_routes(options, is_kept)
        rounds.solve(scope, run.budget.part(1 / _MOST_ROUNDS_SHARING))
        has_saved_a_trainset = rounds.week.hired.sum() < week.hired.sum()
    return rounds.outcome(_NOTHING_HIRED)


def tbnh(request: Request[Problem]) -> Outcome:
    """Algorithm 4, the trip based normal heuristic: free a few trips and all routes, and minimise the cost."""
    rounds = _Rounds(SynchromodalRun(request))
    why_stopped = _free_random_trips(rounds, rounds.run.budget, only_hire=False)
    return rounds.outcome(why_stopped)


def tbwh(request: Request[Problem]) -> Outcome:
    """Algorithm 5, the trip based wagon heuristic: the same rounds minimise the hire, and the slots come last."""
    run = SynchromodalRun(request)
    rounds = _Rounds(run)
    first = rounds.assignment
    why_stopped = _free_random_trips(rounds, run.budget.part(_WAGON_ROUNDS_SHARE), only_hire=True)
    if rounds.assignment is not first:
        run.report("Choosing slots")
        choose_slots(run, rounds.assignment, run.budget)
    return rounds.outcome(why_stopped)


def _free_random_trips(rounds: _Rounds, budget: Budget, *, only_hire: bool) -> str:
    """The loop of Algorithms 4 and 5. Return why it ended."""
    run = rounds.run
    most_rounds = run.parameters["trip_rounds"]
    if most_rounds == 0:
        run.ignore("trip_fix_share", "there are no rounds")
    while rounds.week.hired.any():
        if rounds.completed >= most_rounds:
            return "no more are allowed"
        if budget.expired:
            return _OUT_OF_TIME
        is_kept = rounds.generator.random(len(run.problem.trips)) < run.parameters["trip_fix_share"]
        scope = Scope.within_locks(run.instance).keeping_trips(rounds.assignment.slots, is_kept)
        sharing = min(most_rounds - rounds.completed, _MOST_ROUNDS_SHARING)
        rounds.solve(scope, budget.part(1 / sharing), only_hire=only_hire)
    return _NOTHING_HIRED
