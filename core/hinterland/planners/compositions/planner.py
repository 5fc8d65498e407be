"""The planner as the rest of the application sees it."""

from hinterland.planners.compositions import check, faults, precheck, report, tables
from hinterland.planners.compositions.example import make as make_example
from hinterland.planners.compositions.expectations import EXPECTATIONS
from hinterland.planners.compositions.parameters import METHODS
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.report import Report
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables


class CompositionsPlanner(Planner[Problem]):
    name = "compositions"
    label = "Train compositions"
    question = "Which wagons form each train, and what rides where?"
    objective_label = "Profit"
    maximises = True
    inputs = tables.INPUTS
    outputs = (tables.COMPOSITIONS, tables.LOADS)
    settings = tables.SHUNTING_SETTINGS
    methods = METHODS
    expectations = EXPECTATIONS

    own_faults = staticmethod(faults.input_faults)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)

    def build(self, tables: Tables, settings: Values) -> Problem:
        return Problem(tables, settings)

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict | None = None) -> Verdict:
        sound = earlier.reading if earlier and not earlier.violations else None
        return check.judge(Plan(problem, plan, earlier.reading if earlier else None), sound)

    def warnings(self, problem: Problem) -> list[Finding]:
        return list(precheck.warnings(problem))

    def obstacles(self, problem: Problem) -> list[Finding]:
        return list(precheck.obstacles(problem))

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        return shared.take(shared["scheme"] != "") if shared.name == "wagon_types" else None

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        plan = Plan(problem, result.plan or {})
        return report.with_derived_columns(plan), report.reports(plan, result)
