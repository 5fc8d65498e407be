"""The planner as the rest of the application sees it."""

from datetime import datetime

import numpy as np

from hinterland.planners.depots import check, faults, move_lists, printouts, replanning, report, tables, what_if
from hinterland.planners.depots.example import make as make_example
from hinterland.planners.depots.expectations import EXPECTATIONS
from hinterland.planners.depots.parameters import METHODS
from hinterland.planners.depots.plan import Plan, is_beside_a_lock, is_fixed, is_past
from hinterland.planners.depots.problem import Problem, today_by
from hinterland.planners.depots.tables import DEPOT_SETTINGS, FLOWS
from hinterland.planners.planner import Planner
from hinterland.planners.scores import Score
from hinterland.tables.report import Figure, Style
from hinterland.tables.settings import Values, read_values, stored_settings
from hinterland.tables.table import Tables, table_in


class DepotsPlanner(Planner[Problem, Plan]):
    name = "depots"
    label = "Container depots"
    question = "Which empty containers move between depots today?"
    objective_label = "Cost"
    maximises = False
    inputs = tables.INPUTS
    outputs = (tables.MOVES,)
    settings = tables.DEPOT_SETTINGS
    methods = METHODS
    expectations = EXPECTATIONS
    questions = what_if.QUESTIONS
    term_labels = report.TERMS | {"moved": "Boxes moved", "served": "Requests served"}
    printouts = printouts.PRINTOUTS
    now_setting = tables.NOW
    subject_of_changes = "Depot"

    own_faults = staticmethod(faults.input_faults)
    build = staticmethod(Problem)
    warnings = staticmethod(check.warnings)
    read = staticmethod(Plan)
    check = staticmethod(check.judge)
    with_derived_columns = staticmethod(move_lists.with_derived_columns)
    reports = staticmethod(report.reports)
    summary = staticmethod(report.summary)
    example = staticmethod(make_example)
    changes = staticmethod(replanning.changes)
    aligned = staticmethod(replanning.with_own_columns_kept)
    usual_change_cost = staticmethod(replanning.usual_change_cost)

    def past(self, problem: Problem, plan: Tables) -> Tables | None:
        if not problem.today:
            return None
        return {name: moves.take(is_past(problem, moves)) for name, moves in plan.items()}

    def service(self, score: Score) -> list[Figure]:
        served = score.terms["served"]
        lost = sum(score.terms[name] for name in ("rejected", "cancelled", "left_waiting"))
        share = served / (served + lost) if lost else 1.0
        return [Figure("Served", share, Style.SHARE), Figure("Lost", lost, Style.COUNT)]

    def paper_fingerprint(self, tables: Tables) -> str:
        """Today's moves leave before today's actuals are known. Entering those may add rows without a forecast."""
        flows = table_in(tables, FLOWS)
        today = today_by(read_values(DEPOT_SETTINGS, stored_settings(DEPOT_SETTINGS, tables))) + 1
        is_today = flows["period"] == today
        has_only_actuals = (flows["supply"] == 0) & (flows["demand"] == 0) & np.isnan(flows["counted_stock"])
        known = flows.put(flows.where(period=today), {"actual_supply": None, "actual_demand": None})
        return self.fingerprint({**tables, FLOWS.name: known.take(~(is_today & has_only_actuals))})

    def admits(self, problem: Problem, parameters: Values, start: Tables) -> bool:
        """A lock means exactly that many, so no solve returns a second row beside it."""
        return not any(is_beside_a_lock(problem, table).any() for table in start.values())

    def leaves_no_choice(self, problem: Problem, start: Tables) -> bool:
        """Locks alone never close a plan, since moves can be added on other lanes while any is open."""
        return not problem.can_still_move and all(is_fixed(problem, table).all() for table in start.values())

    def dates(self, problem: Problem) -> list[datetime]:
        return [start for period in (0, problem.network.periods - 1) if (start := problem.start_of(period))]
