"""The planner as the rest of the application sees it."""

from datetime import datetime

import numpy as np

from hinterland.planners.barges import (
    alignment,
    changes,
    check,
    faults,
    past,
    printouts,
    reasons,
    report,
    tables,
    what_if,
)
from hinterland.planners.barges.changes import usual_change_cost
from hinterland.planners.barges.example import make as make_example
from hinterland.planners.barges.expectations import EXPECTATIONS
from hinterland.planners.barges.headline import breakdown, headline, left_to_gain
from hinterland.planners.barges.methods.service_types import keeps_to
from hinterland.planners.barges.parameters import METHODS
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables


class BargesPlanner(Planner[Problem, Plan]):
    name = "barges"
    label = "Barges"
    question = "Which vessel sails how often, and carries what?"
    objective_label = "Profit"
    maximises = True
    inputs = tables.INPUTS
    outputs = tables.OUTPUTS
    settings = tables.BARGE_SETTINGS
    methods = METHODS
    expectations = EXPECTATIONS
    questions = what_if.QUESTIONS
    printouts = printouts.PRINTOUTS
    now_setting = tables.NOW
    subject_of_changes = "Vessel"

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(reasons.warnings)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    with_derived_columns = staticmethod(report.with_derived_columns)
    headline = staticmethod(headline)
    breakdown = staticmethod(breakdown)
    left_to_gain = staticmethod(left_to_gain)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)
    past = staticmethod(past.past)
    changes = staticmethod(changes.changes)
    aligned = staticmethod(alignment.with_names_of)
    usual_change_cost = staticmethod(usual_change_cost)

    def dates(self, problem: Problem) -> list[datetime]:
        return [date for day in (1, problem.cycle.days) if (date := problem.cycle.date_of(day))]

    def admits(self, problem: Problem, parameters: Values, start: Tables) -> bool:
        return keeps_to(Plan(problem, start), parameters["barge_service"])

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        """An operator has nothing to add once all that it could carry is aboard. A line can always move empties."""
        plan = Plan(problem, start)
        is_locked = all((table["locked"] == "yes").all() for table in plan.tables.values())
        if problem.is_line or not plan.roundtrips or not is_locked:
            return False
        unservable_clients = problem.client[problem.size > problem.capacity.max(initial=0)]
        could_be_added = (plan.ashore > 0) & ~np.isin(problem.client, unservable_clients)
        return not could_be_added.any()
