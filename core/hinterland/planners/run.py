"""One run of a method: what it was given, the best that it has found, and what it has to tell the user."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, Generic

from hinterland.planners.incumbent import Incumbent, Solution
from hinterland.planners.planner import Outcome, Plan, Planner, Problem, Request
from hinterland.planners.verdict import Verdict
from hinterland.tables.table import Tables


class Run(ABC, Generic[Problem, Plan, Solution]):
    """What all methods of all planners share. Each planner has a subclass, which adds what its own methods share.

    A method offers solutions and bounds to `incumbent`, says with `note` what really ran, and returns `outcome()`.
    """

    def __init__(self, planner: Planner[Problem, Plan], request: Request[Problem]) -> None:
        self.planner = planner
        self.problem = request.problem
        self.parameters = request.parameters
        self.budget = request.budget
        self.report = request.report
        self.start = planner.read(request.problem, request.start or {})
        """The plan to continue from, whose locked rows must stay. It is empty if none was given."""
        self.has_start = request.start is not None
        self.request = request
        self.change_cost = request.change_cost
        self.incumbent = Incumbent[Solution](planner, request.report)
        self.details: dict[str, Any] = {}
        """Further keys for the JSON output, such as the number of rounds."""
        self._notes: list[str] = []
        self._ignored: dict[str, str] = {}

    @abstractmethod
    def tables_of(self, solution: Solution) -> Tables:
        """The whole plan that a solution stands for, with its locked rows."""

    def note(self, sentence: str, *, first: bool = False) -> None:
        """Tell the user what really ran. The window, the report and the terminal show each sentence once.

        A sentence that says that the plan is not the method's own should come `first`.
        """
        if sentence not in self._notes:
            self._notes.insert(0 if first else len(self._notes), sentence)

    def ignore(self, parameter: str, reason: str) -> None:
        """Record that a parameter has no effect here. `reason` follows "because" in the warning to whoever set it."""
        self._ignored[parameter] = reason

    def outcome(self, alternatives: Mapping[str, Tables] | None = None) -> Outcome:
        best = self.incumbent.solution
        outcome = Outcome(
            plan=None if best is None else self.tables_of(best),
            bound=self.incumbent.bound,
            details=self.details,
            alternatives=alternatives or {},
            is_start=self.incumbent.is_start,
            ignored=self._ignored,
        )
        return outcome.noting(" ".join(self._notes)) if self._notes else outcome


class CheckedRun(Run[Problem, Plan, Tables]):
    """A run whose solutions are plan tables, each valued by the checker.

    That is the plain way. A method that finds plans faster than the checker reads them keeps them in a form of its own.
    """

    def offer(self, plan: Tables, *, is_start: bool = False) -> Verdict[Plan]:
        """Have the plan checked, and keep it if it is the best so far."""
        verdict = self.planner.judge(self.problem, plan)
        broken_rules = len(verdict.violations)
        charge = self.planner.charge_for(self.request, plan)
        self.incumbent.offer(plan, verdict.objective, broken_rules=broken_rules, charge=charge, is_start=is_start)
        return verdict

    def best_plan(self) -> Plan:
        """The best plan so far, as the checker reads it. It is empty before the first offer."""
        return self.planner.read(self.problem, self.incumbent.solution or {})

    def tables_of(self, solution: Tables) -> Tables:
        return solution
