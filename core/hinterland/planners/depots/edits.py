"""Changes by hand. Each gives the tables to store; the checker then replays them."""

from hinterland.errors import HinterlandError, quote
from hinterland.planners.depots.plan import Move, Plan, moves_table
from hinterland.planners.depots.problem import Problem
from hinterland.tables.editing import refuse_if_locked
from hinterland.tables.settings import with_settings
from hinterland.tables.table import Tables


def lane_between(problem: Problem, start: str, end: str, container_type: str) -> int:
    ends = problem.pool_of.get((start, container_type), -1), problem.pool_of.get((end, container_type), -1)
    if ends not in problem.lane_of:
        raise HinterlandError(
            f"No lane leads from {quote(start)} to {quote(end)}{f' for {container_type}' * bool(container_type)}."
        )
    return problem.lane_of[ends]


def add(plan: Plan, move: Move) -> Tables:
    return {plan.table.name: plan.table.appended(moves_table(plan.problem, [move]))}


def change(plan: Plan, row: int, period: int, containers: int) -> Tables:
    refuse_if_locked(plan.table, row, "move")
    return {plan.table.name: plan.table.put([row], {"period": period + 1, "containers": containers})}


def delete(plan: Plan, row: int) -> Tables:
    refuse_if_locked(plan.table, row, "move")
    return {plan.table.name: plan.table.without([row])}


def next_period(problem: Problem) -> Tables:
    """Today's moves become the past."""
    if problem.today + 1 >= problem.network.periods:
        raise HinterlandError("Today is the last period. Add forecasts for later ones first.")
    return {"settings": with_settings(problem.tables, {"depot_today": problem.today + 2})["settings"]}
