"""The planner as the rest of the application sees it."""

from datetime import datetime

from hinterland.planners.empty_wagons import check, faults, precheck, printouts, report, tables, what_if
from hinterland.planners.empty_wagons.changes import changed_orders, usual_change_cost
from hinterland.planners.empty_wagons.example import make as make_example
from hinterland.planners.empty_wagons.expectations import EXPECTATIONS
from hinterland.planners.empty_wagons.parameters import METHODS
from hinterland.planners.empty_wagons.plan import Plan, rows_in_past
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.planner import Planner
from hinterland.planners.result import Result
from hinterland.planners.scores import Score
from hinterland.tables.report import Figure, Style
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables, table_in


class EmptyWagonsPlanner(Planner[Problem, Plan]):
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
    questions = what_if.QUESTIONS
    term_labels = report.TERMS
    printouts = printouts.PRINTOUTS
    now_setting = tables.NOW
    subject_of_changes = "Yard"

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(precheck.warnings)
    obstacles = staticmethod(precheck.obstacles)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    with_derived_columns = staticmethod(report.with_derived_columns)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)
    changes = staticmethod(changed_orders)
    usual_change_cost = staticmethod(usual_change_cost)

    def past(self, problem: Problem, plan: Tables) -> Tables | None:
        if not problem.calendar.first_open_day:
            return None
        moves = table_in(plan, tables.MOVES)
        return {moves.name: moves.take(rows_in_past(problem, moves))}

    def dates(self, problem: Problem) -> list[datetime]:
        return [start for day in range(problem.days) if (start := problem.calendar.start_of(day))]

    def admits(self, problem: Problem, parameters: Values, start: Tables) -> bool:
        return not Plan(problem, start).rows_beside_locks

    def counts(self, result: Result) -> dict[str, int]:
        if result.plan is None:
            return {}
        plan = Plan(self.problem(result.tables), result.plan)
        return {"wagons_short": int(plan.short.sum()), "trains": int(plan.trains)}

    def service(self, score: Score) -> list[Figure]:
        labels = {"wagons_short": "Wagons short", "trains": "Trains"}
        return [Figure(label, score.details[key], Style.COUNT) for key, label in labels.items() if key in score.details]

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        """Moves could be added, but each costs something and has nothing left to save."""
        plan = Plan(problem, start)
        is_served = plan.short.sum() <= precheck.unavoidable_shortage(problem).sum()
        is_restocked = not (problem.prices.restock and plan.missing.any())
        return bool(plan.moves and plan.is_fixed.all() and is_served and is_restocked)

    def part_used(self, shared: Table, tables: Tables) -> Table | None:
        return self.rows_named(shared, tables, "length_m") if shared.name == "wagon_types" else None
