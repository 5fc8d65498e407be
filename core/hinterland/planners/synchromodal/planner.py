"""The planner as the rest of the application sees it."""

from datetime import datetime

from hinterland.planners.planner import Planner, Request
from hinterland.planners.synchromodal import (
    changes,
    check,
    faults,
    locks,
    overtaken,
    past,
    printouts,
    reasons,
    report,
    tables,
    what_if,
)
from hinterland.planners.synchromodal.example import make as make_example
from hinterland.planners.synchromodal.expectations import EXPECTATIONS
from hinterland.planners.synchromodal.parameters import METHODS
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import Problem
from hinterland.tables.settings import Values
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
    now_setting = tables.NOW
    subject_of_changes = "Trip"

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(reasons.warnings)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)
    past = staticmethod(past.past)
    aligned = staticmethod(changes.aligned)
    usual_change_cost = staticmethod(changes.usual_change_cost)
    changes = staticmethod(changes.changes)

    def charge_for(self, request: Request[Problem], plan: Tables) -> float:
        if request.start is None or not request.change_cost:
            return 0.0
        problem = request.problem
        before = Plan(problem, request.start).decisions
        return request.change_cost * changes.weighted_changes(problem, before, Plan(problem, plan).decisions)

    def admits(self, problem: Problem, parameters: Values, start: Tables) -> bool:
        return problem.now is None or not overtaken.count_overtaken(Plan(problem, start))

    def fixed_rows(self, problem: Problem, start: Tables) -> Tables:
        return super().fixed_rows(problem, overtaken.without_overtaken(Plan(problem, start)))

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        return locks.leave_no_choice(Plan(problem, start))

    def with_derived_columns(self, plan: Plan) -> Tables:
        return {table.name: table.with_defaults() for table in (plan.departures.table, plan.routings.table)}

    def dates(self, problem: Problem) -> list[datetime]:
        return list(problem.tables["trips"]["departure"].tolist())
