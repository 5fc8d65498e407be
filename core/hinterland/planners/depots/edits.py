"""Changes by hand. Each returns the tables to store, and the checker then replays them. Periods count from 0."""

from hinterland.errors import HinterlandError, quote
from hinterland.planners.depots.plan import Move, Plan, moves_table
from hinterland.planners.depots.problem import Problem
from hinterland.tables.editing import refuse_if_locked
from hinterland.tables.settings import with_settings
from hinterland.tables.table import Table, Tables


def lane_between(problem: Problem, from_depot: str, to_depot: str, container_type: str) -> int:
    """Raises a HinterlandError if there is none."""
    origin = problem.pool_of.get((from_depot, container_type))
    destination = problem.pool_of.get((to_depot, container_type))
    if origin is None or destination is None or (origin, destination) not in problem.lane_of:
        for_type = f" for {container_type}" if container_type else ""
        raise HinterlandError(f"No lane leads from {quote(from_depot)} to {quote(to_depot)}{for_type}.")
    return problem.lane_of[origin, destination]


def add(plan: Plan, move: Move) -> Tables:
    return {plan.table.name: plan.table.appended(moves_table(plan.problem, [move]))}


def change(plan: Plan, row: int, period: int, containers: int) -> Tables:
    refuse_if_locked(plan.table, row, "move")
    return {plan.table.name: plan.table.put([row], {"period": period + 1, "containers": containers})}


def delete(plan: Plan, *rows: int) -> Tables:
    for row in rows:
        refuse_if_locked(plan.table, row, "move")
    return {plan.table.name: plan.table.without(rows)}


def with_every_pool(flows: Table, depots: Table, period_number: int) -> Table:
    """The flows with an empty row for each pool that has none in this period, which counts from 1.

    They mean the same as before. Both tables may have faults.
    """
    listed = set(flows.take(flows.where(period=period_number)).keys())
    lacking = [
        {"depot": depot, "container_type": type_name, "period": period_number}
        for depot, type_name in dict.fromkeys(zip(depots["depot"], depots["container_type"], strict=True))
        if depot and (depot, type_name, period_number) not in listed
    ]
    return flows.appended(Table.from_rows(flows.spec, lacking)) if lacking else flows


def next_period(problem: Problem) -> Tables:
    """Go on to tomorrow, which makes today's moves the past."""
    tomorrow = problem.today + 1
    if tomorrow >= problem.network.periods:
        raise HinterlandError("Today is the last period. Add forecasts for later ones first.")
    changed = with_settings(problem.tables, {"depot_today": tomorrow + 1})
    return {"settings": changed["settings"]}
