"""The planner as the rest of the application sees it."""

from datetime import datetime

from hinterland.planners.drayage import alignment, check, faults, headline, reasons, report, tables, what_if
from hinterland.planners.drayage.changes import changes, usual_change_cost
from hinterland.planners.drayage.example import make as make_example
from hinterland.planners.drayage.expectations import EXPECTATIONS
from hinterland.planners.drayage.parameters import METHODS
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.printouts import PRINTOUTS
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.scores import Score
from hinterland.planners.verdict import Verdict
from hinterland.tables.report import Figure
from hinterland.tables.table import Table, Tables

METRE = 0.001
"""What a metre costs at the usual price of 1 per km."""


class DrayagePlanner(Planner[Problem, Plan]):
    name = "drayage"
    label = "Drayage"
    question = "Which truck does which container job today?"
    objective_label = "Cost"
    maximises = False
    precision = METRE
    inputs = tables.INPUTS
    outputs = (tables.ROUTES, tables.REFUSED_JOBS)
    settings = tables.DRAYAGE_SETTINGS
    methods = METHODS
    expectations = EXPECTATIONS
    questions = what_if.QUESTIONS
    printouts = PRINTOUTS
    subject_of_changes = "Truck"

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(reasons.warnings)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    changes = staticmethod(changes)
    aligned = staticmethod(alignment.aligned)
    usual_change_cost = staticmethod(usual_change_cost)
    with_derived_columns = staticmethod(report.with_derived_columns)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    left_to_gain = staticmethod(headline.left_to_gain)
    headline = staticmethod(headline.headline)
    example = staticmethod(make_example)

    def breakdown(self, score: Score) -> list[Figure]:
        """The headline holds every term already."""
        return []

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict[Plan] | None = None) -> Verdict[Plan]:
        return check.judge(Plan(problem, plan, earlier.plan if earlier else None))

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        return self.rows_named(shared, tables, "latitude", "longitude") if shared.name == "locations" else None

    def dates(self, problem: Problem) -> list[datetime]:
        return list(problem.tables["truck_depots"]["opens"].tolist())
