"""The planner as the rest of the application sees it."""

from datetime import datetime

from hinterland.planners.planner import Planner
from hinterland.planners.synchromodal import check, faults, locks, printouts, reasons, report, tables, what_if
from hinterland.planners.synchromodal.example import make as make_example
from hinterland.planners.synchromodal.expectations import EXPECTATIONS
from hinterland.planners.synchromodal.parameters import METHODS
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import Problem
from hinterland.tables.table import Tables


class SynchromodalPlanner(Planner[Problem, Plan]):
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
    questions = what_if.QUESTIONS
    printouts = printouts.PRINTOUTS

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(reasons.warnings)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        return locks.leave_no_choice(Plan(problem, start))

    def with_derived_columns(self, plan: Plan) -> Tables:
        return {table.name: table.with_defaults() for table in (plan.departures.table, plan.routings.table)}

    def dates(self, problem: Problem) -> list[datetime]:
        return list(problem.tables["trips"]["departure"].tolist())
