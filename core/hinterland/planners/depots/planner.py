"""The planner as the rest of the application sees it."""

from collections.abc import Iterable

from hinterland.errors import Fault
from hinterland.planners.depots import check, example, faults, report, tables
from hinterland.planners.depots.parameters import METHODS
from hinterland.planners.depots.plan import Plan
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.report import Report
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables


class DepotsPlanner(Planner[Problem]):
    name = "depots"
    label = "Container depots"
    question = "Which empty containers move between depots today?"
    objective_label = "Cost"
    maximises = False
    inputs = tables.INPUTS
    outputs = (tables.MOVES,)
    settings = tables.DEPOT_SETTINGS
    methods = METHODS

    def own_faults(self, tables: Tables) -> Iterable[Fault]:
        return faults.input_faults(tables)

    def build(self, tables: Tables, settings: Values) -> Problem:
        return Problem(tables, settings)

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict | None = None) -> Verdict:
        return check.judge(Plan(problem, plan))

    def warnings(self, problem: Problem) -> list[Finding]:
        return list(check.warnings(problem))

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        plan = Plan(problem, result.plan or {})
        return report.with_derived_columns(plan), report.reports(plan, result)

    def example(self, size: str, scale: int, seed: int) -> Tables:
        return example.make(size, scale, seed)
