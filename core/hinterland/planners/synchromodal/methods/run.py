"""One run of any method for train services."""

import numpy as np

from hinterland.planners.planner import Request
from hinterland.planners.run import CheckedRun
from hinterland.planners.synchromodal.methods import work_costs
from hinterland.planners.synchromodal.methods.arrays import Assignment, assignment_of, build_instance, decisions_of
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.planner import SynchromodalPlanner
from hinterland.planners.synchromodal.problem import Decisions, Problem
from hinterland.planners.verdict import Verdict


class SynchromodalRun(CheckedRun[Problem, Plan]):
    """It adds the `Instance`, and takes plans in that instance's numbering."""

    def __init__(self, request: Request[Problem]) -> None:
        super().__init__(SynchromodalPlanner(), request)
        self.instance = build_instance(self.start)

    def offer_start(self) -> None:
        if self.has_start:
            tables = (self.start.departures.table, self.start.routings.table)
            self.offer({table.name: table for table in tables}, is_start=True)

    def offer_assignment(self, assignment: Assignment) -> Verdict[Plan]:
        """Locked rows overrule the assignment. One that breaks a rule stays too, for the checker to name."""
        start = self.start
        decisions = decisions_of(self.instance, assignment)
        slot = np.where(start.departures.is_locked, start.decisions.slot, decisions.slot)
        trip = np.where(start.routings.is_locked, start.decisions.trip, decisions.trip)
        self.budget.charge(work_costs.of_judging(self.instance))
        return self.offer(start.tables_for(Decisions(slot, trip), tidy=True))

    def best_assignment(self) -> Assignment:
        return assignment_of(self.instance, self.best_plan().decisions)
