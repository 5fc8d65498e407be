"""The planner as the rest of the application sees it."""

from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.synchromodal import check, faults, locks, reasons, report, tables
from hinterland.planners.synchromodal.example import make as make_example
from hinterland.planners.synchromodal.expectations import EXPECTATIONS
from hinterland.planners.synchromodal.parameters import METHODS
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import Problem
from hinterland.planners.verdict import Finding, Verdict
from hinterland.tables.report import Report
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables


class SynchromodalPlanner(Planner[Problem]):
    name = "synchromodal"
    label = "Train services"
    question = "Which trips keep our promises when trains are late?"
    objective_label = "Expected cost"
    maximises = False
    inputs = tables.INPUTS
    outputs = (tables.DEPARTURES, tables.ROUTINGS)
    settings = tables.SYNCHROMODAL_SETTINGS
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
        return list(reasons.warnings(problem))

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        return locks.leave_no_choice(Plan(problem, start))

    def present(self, problem: Problem, result: Result) -> tuple[Tables, list[Report]]:
        filled = {name: table.with_defaults() for name, table in (result.plan or {}).items()}
        return filled, report.reports(Plan(problem, filled), result)
