"""The planner as the rest of the application sees it."""

from collections.abc import Iterable

from hinterland.errors import Fault
from hinterland.planners.barges import check, example, faults, reasons, report, tables
from hinterland.planners.barges.parameters import METHODS
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.report import Report
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables


class BargesPlanner(Planner[Problem]):
    name = "barges"
    label = "Barges"
    question = "Which vessel sails how often, and carries what?"
    objective_label = "Profit"
    maximises = True
    inputs = tables.INPUTS
    outputs = tables.OUTPUTS
    settings = tables.BARGE_SETTINGS
    methods = METHODS

    def own_faults(self, tables: Tables) -> Iterable[Fault]:
        return faults.input_faults(tables)

    def build(self, tables: Tables, settings: Values) -> Problem:
        return Problem(tables, settings)

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict | None = None) -> Verdict:
        return check.judge(Plan(problem, plan))

    def warnings(self, problem: Problem) -> list[Finding]:
        return list(reasons.warnings(problem))

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        plan = Plan(problem, result.plan or {})
        return report.with_derived_columns(plan), report.reports(plan, result)

    def example(self, size: str, scale: int, seed: int) -> Tables:
        return example.make(size, scale, seed)
