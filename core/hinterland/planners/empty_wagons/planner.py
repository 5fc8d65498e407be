"""The planner as the rest of the application sees it."""

from hinterland.planners.empty_wagons import check, faults, precheck, report, tables
from hinterland.planners.empty_wagons.example import make as make_example
from hinterland.planners.empty_wagons.expectations import EXPECTATIONS
from hinterland.planners.empty_wagons.parameters import METHODS
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.report import Report
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables


class EmptyWagonsPlanner(Planner[Problem]):
    name = "empty-wagons"
    label = "Empty wagons"
    question = "Which empty wagons move where on which day?"
    objective_label = "Cost"
    maximises = False
    inputs = tables.INPUTS
    outputs = (tables.MOVES,)
    settings = tables.EMPTY_SETTINGS
    methods = METHODS
    expectations = EXPECTATIONS

    own_faults = staticmethod(faults.input_faults)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)

    def build(self, tables: Tables, settings: Values) -> Problem:
        return Problem(tables, settings)

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict | None = None) -> Verdict:
        return check.judge(Plan(problem, plan))

    def warnings(self, problem: Problem) -> list[Finding]:
        return list(precheck.warnings(problem))

    def obstacles(self, problem: Problem) -> list[Finding]:
        return list(precheck.obstacles(problem))

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        """Moves could be added, but each costs something and has nothing left to save."""
        plan = Plan(problem, start)
        is_served = plan.short.sum() <= precheck.unavoidable_shortage(problem).sum()
        is_restocked = not (problem.prices.restock and plan.missing.any())
        return bool(plan.moves and plan.locked.all() and is_served and is_restocked)

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        return self.rows_named(shared, tables, "length_m") if shared.name == "wagon_types" else None

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        plan = Plan(problem, result.plan or {})
        return report.with_derived_columns(plan), report.reports(plan, result)
