"""The planner as the rest of the application sees it."""

from datetime import datetime

from hinterland.planners.compositions import check, faults, precheck, printouts, report, tables, what_if
from hinterland.planners.compositions.changes import changes_of, past_of, usual_change_cost
from hinterland.planners.compositions.example import make as make_example
from hinterland.planners.compositions.exceptions import without_exceptions
from hinterland.planners.compositions.expectations import EXPECTATIONS
from hinterland.planners.compositions.parameters import METHODS
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.verdict import Verdict
from hinterland.tables.table import Table, Tables


class CompositionsPlanner(Planner[Problem, Plan]):
    name = "compositions"
    label = "Train compositions"
    question = "Which wagons form each train, and what rides where?"
    objective_label = "Profit"
    maximises = True
    inputs = tables.INPUTS
    outputs = tables.OUTPUTS
    settings = tables.SETTING_COLUMNS
    now_setting = tables.NOW
    subject_of_changes = "Train"
    update_seconds = 2.0
    methods = METHODS
    expectations = EXPECTATIONS
    printouts = printouts.PRINTOUTS
    questions = what_if.QUESTIONS

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(precheck.warnings)
    obstacles = staticmethod(precheck.obstacles)
    past = staticmethod(past_of)
    changes = staticmethod(changes_of)
    usual_change_cost = staticmethod(usual_change_cost)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    with_derived_columns = staticmethod(report.with_derived_columns)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)

    def judge(self, problem: Problem, plan: Tables, earlier: Verdict[Plan] | None = None) -> Verdict[Plan]:
        sound = earlier.plan if earlier and not earlier.violations else None
        return check.judge(Plan(problem, plan, earlier.plan if earlier else None), sound)

    def paper_fingerprint(self, tables: Tables) -> str:
        """A load list shows the exceptions as they are now, and the checker marks a load that breaks one."""
        return self.fingerprint(without_exceptions(tables))

    def aligned(self, problem: Problem, start: Tables, plan: Tables) -> Tables:
        from hinterland.planners.compositions.methods.alignment import aligned  # It brings numba with it.

        return aligned(problem, start, plan)

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        return shared.take(shared["scheme"] != "") if shared.name == "wagon_types" else None

    def dates(self, problem: Problem) -> list[datetime]:
        return list(problem.tables["services"]["departure"].tolist())
