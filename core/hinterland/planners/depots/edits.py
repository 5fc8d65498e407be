"""Changes by hand. Each returns the tables to store, and the checker then replays them. Periods count from 0."""

from hinterland.errors import HinterlandError, quote
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import Move, Plan, moves_table
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.tables import NOW, TODAY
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
    _refuse_unless_open(plan, move.period, move.lane)
    return {plan.table.name: plan.table.appended(moves_table(plan.problem, [move]))}


def change(plan: Plan, row: int, period: int, containers: int) -> Tables:
    _refuse_if_fixed(plan, row)
    _refuse_unless_open(plan, period, plan.moves[row].lane if row in plan.moves else None)
    return {plan.table.name: plan.table.put([row], {"period": period + 1, "containers": containers})}


def delete(plan: Plan, *rows: int) -> Tables:
    for row in rows:
        _refuse_if_fixed(plan, row)
    return {plan.table.name: plan.table.without(rows)}


def close_lane(plan: Plan, period: int, lane: int) -> Tables:
    """A locked zero takes the place of whatever was to leave on the lane in this period."""
    _refuse_unless_open(plan, period, lane)
    zero = moves_table(plan.problem, [Move(period, lane, 0)]).put([0], {"locked": "yes"})
    return {plan.table.name: plan.table.without(plan.rows_on(period, lane)).appended(zero)}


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
    setting = {TODAY.name: tomorrow + 1} if problem.now is None else {NOW.name: problem.start_of(tomorrow)}
    return {"settings": with_settings(problem.tables, setting)["settings"]}


def _refuse_if_fixed(plan: Plan, row: int) -> None:
    """A row that cannot be read never took place, and so is not of the past."""
    if row in plan.moves:
        _refuse_if_past(plan.problem, plan.moves[row].period)
    refuse_if_locked(plan.table, row, "move")


def _refuse_unless_open(plan: Plan, period: int, lane: int | None) -> None:
    _refuse_if_past(plan.problem, period)
    if lane is not None and plan.locked[plan.rows_on(period, lane)].any():
        locked_at = f"{plan.sent[period, lane]:,} in {period_in_words(plan.problem, period)}"
        raise HinterlandError(f"This lane is locked at {locked_at}. Unlock that move first.")


def _refuse_if_past(problem: Problem, period: int) -> None:
    if period < problem.today:
        raise HinterlandError(
            f"The moves of {period_in_words(problem, period)} have left, since today is "
            f"{period_in_words(problem, problem.today)}. If the record is wrong, correct it in the table Moves."
        )
