"""The rows of fallbacks that events have overtaken, since they would have needed another past than the base's."""

import numpy as np

from hinterland.planners.synchromodal.plan import Plan, ScenarioTable
from hinterland.tables.arrays import Ints
from hinterland.tables.table import Table


def overtaken_rows(plan: Plan) -> list[tuple[ScenarioTable, Ints]]:
    """The departures and the routings, each with its rows."""
    problem = plan.problem
    slot, trip = plan.decisions
    leaves_in_the_past = plan.runs & problem.is_before_now(plan.departure)
    is_overtaken_trip = (slot != slot[0]) & (plan.has_left | leaves_in_the_past)
    is_on_departed_trip = np.append(plan.has_left, False)[trip]  # The trip NONE finds the last.
    is_overtaken_order = (trip != trip[0]) & (plan.routings.is_past | is_on_departed_trip)
    return [
        (plan.departures, plan.departures.own_row[is_overtaken_trip]),
        (plan.routings, plan.routings.own_row[is_overtaken_order]),
    ]


def count_overtaken(plan: Plan) -> int:
    return sum(len(rows) for _, rows in overtaken_rows(plan))


def without_overtaken(plan: Plan) -> dict[str, Table]:
    """The plan's tables, in which every fallback follows the base in all that has happened."""
    return {decided.table.name: decided.table.without(rows) for decided, rows in overtaken_rows(plan)}


def overtaken_locks(plan: Plan) -> list[str]:
    """Each as its trip or order and its delay scenario."""
    return [
        f"{decided.table[decided.about][row]} in {decided.table['delay_scenario'][row]}"
        for decided, rows in overtaken_rows(plan)
        for row in rows[decided.table["locked"][rows] == "yes"].tolist()
    ]
