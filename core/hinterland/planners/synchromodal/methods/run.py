"""One run of any method for train services."""

import numpy as np

from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.arrays import Assignment, assignment_of, build_instance, decisions_of
from hinterland.planners.synchromodal.overtaken import count_overtaken, overtaken_locks, without_overtaken
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.planner import SynchromodalPlanner
from hinterland.planners.synchromodal.problem import Decisions, Problem
from hinterland.planners.verdict import Verdict


class SynchromodalRun(CheckedRun[Problem, Plan]):
    """It adds the `Instance`, and takes plans in that instance's numbering."""

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(SynchromodalPlanner(), request)
        self._start_is_as_given = not count_overtaken(self.start)
        if not self._start_is_as_given:
            self._share_the_past()
        self.instance = build_instance(self.start, self.change_cost)
        past = self.planner.past(self.problem, request.start or {})
        if past and self.planner.judge(self.problem, past).violations:
            self.note("What left before now breaks a rule. It stays as it was, and the rest was planned around it.")

    def _share_the_past(self) -> None:
        if locks := overtaken_locks(self.start):
            self.note(f"It is now too late for these locks, which were dropped: {', '.join(locks)}.")
        self.start = Plan(self.problem, without_overtaken(self.start))

    def offer_start(self) -> None:
        if self.has_start:
            tables = (self.start.departures.table, self.start.routings.table)
            self.offer({table.name: table for table in tables}, is_start=self._start_is_as_given)

    def offer_assignment(self, assignment: Assignment) -> Verdict[Plan]:
        """Locked and past rows overrule the assignment. One that breaks a rule stays too, for the checker to name."""
        start = self.start
        decisions = decisions_of(self.instance, assignment)
        slot = np.where(start.departures.is_fixed, start.decisions.slot, decisions.slot)
        trip = np.where(start.routings.is_fixed, start.decisions.trip, decisions.trip)
        self.budget.charge(work_costs.of_judging(self.instance))
        return self.offer(start.tables_for(Decisions(slot, trip), tidy=True))

    def best_assignment(self) -> Assignment:
        return assignment_of(self.instance, self.best_plan().decisions)
