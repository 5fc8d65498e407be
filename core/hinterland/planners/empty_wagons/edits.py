"""Changes by hand. Each gives the tables to store; the checker then says what it costs and breaks."""

from collections.abc import Sequence
from itertools import pairwise

from hinterland.errors import HinterlandError, quote
from hinterland.planners.empty_wagons.plan import Plan, move_cells, moves_table, route_flaw
from hinterland.planners.empty_wagons.problem import Move, Problem, Route
from hinterland.tables.cells import Cells
from hinterland.tables.editing import refuse_if_locked
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables


def route_through(problem: Problem, names: list[str]) -> Route:
    """The route through these yards, by the usual route from each to the next."""
    if strangers := [name for name in names if name not in problem.yards.numbers]:
        raise HinterlandError(f"There is no yard {quote(strangers[0])}.")
    yards = [problem.yards.numbers[name] for name in names]
    route: Route = (yards[0],)
    for start, end in pairwise(yards):
        leg = (start, end) if (start, end) in problem.links else problem.usual_route(start, end)
        if leg is None:
            raise HinterlandError(f"No links lead from {problem.yards.names[start]} to {problem.yards.names[end]}.")
        route += leg[1:]
    if flaw := route_flaw(problem, route, yards[0], yards[-1]):
        raise HinterlandError(flaw)
    return route


def joined_route(first: Route, second: Route) -> Route:
    """The two routes one after the other, less any part that turns straight back."""
    while len(first) > 1 and len(second) > 1 and first[-2] == second[1]:
        first = first[:-1]
        second = second[1:]
    return first + second[1:]


def add(plan: Plan, move: Move) -> Tables:
    return {plan.table.name: plan.table.appended(moves_table(plan.problem, [_allowed(plan, move)]))}


def delete(plan: Plan, *rows: int) -> Tables:
    for row in rows:
        refuse_if_fixed(plan, row)
    return {plan.table.name: plan.table.without(rows)}


def change(plan: Plan, row: int, *parts: Move) -> Tables:
    """The row becomes the first of these moves. Each further one is a copy of it, the user's own columns included."""
    refuse_if_fixed(plan, row)
    table = plan.table
    old = {name: cells.at(row) for name, cells in plan.table.cells.items()}
    for part in parts[1:]:
        table = table.with_row(**old | _cells(plan, part))
    return {table.name: table.put([row], _cells(plan, parts[0]))}


def shift(plan: Plan, rows: Sequence[int], days: int) -> Tables:
    for row in rows:
        refuse_if_fixed(plan, row)
        move = move_in(plan, row)
        _allowed(plan, move._replace(day=move.day + days))
    return {plan.table.name: plan.table.put(rows, {"day": Cells(plan.table["day"][list(rows)] + days)})}


def alike(plan: Plan, rows: Sequence[int]) -> list[int]:
    """These rows and all others of the same day, type, origin and destination. A lock holds for their sum."""
    relations = {move_in(plan, row).relation for row in rows}
    return [row for row, move in plan.moves.items() if move.relation in relations]


def forbid(plan: Plan, rows: Sequence[int]) -> Tables:
    """Turn these moves into locked zeros, so that no solve makes them again."""
    for row in rows:
        _refuse_if_past(plan, move_in(plan, row).day)
    return {plan.table.name: plan.table.put(alike(plan, rows), {"wagons": 0, "locked": "yes"})}


def split(plan: Plan, row: int, wagons: int, day: int) -> Tables:
    """Give so many of the move's wagons a row of their own, on this day."""
    move = move_in(plan, row)
    if not 0 < wagons < move.wagons:
        raise HinterlandError(f"The move has {move.wagons}, and each part needs a wagon at least.")
    return change(plan, row, move._replace(wagons=move.wagons - wagons), move._replace(wagons=wagons, day=day))


def break_overnight(plan: Plan, row: int, stop: int, *, starts_earlier: bool) -> Tables:
    """Stop overnight at this place in the route. The first part runs a day earlier, or the second a day later."""
    move = move_in(plan, row)
    day = move.day - 1 if starts_earlier else move.day
    first = move.route[: stop + 1]
    second = move.route[stop:]
    return change(plan, row, move._replace(day=day, route=first), move._replace(day=day + 1, route=second))


def partners(plan: Plan, row: int) -> list[int]:
    """The rows that could be the part before or after this one."""
    move = move_in(plan, row)
    return [
        other_row
        for other_row, other in plan.moves.items()
        if other.wagon_type == move.wagon_type and other.wagons and (_leads_to(move, other) or _leads_to(other, move))
    ]


def join(plan: Plan, row: int, partner: int, day: int) -> Tables:
    """As many wagons as both parts have run through, on this day. What is left of the larger part stays."""
    refuse_if_fixed(plan, partner)
    one = move_in(plan, row)
    other = move_in(plan, partner)
    first, second = (one, other) if _leads_to(one, other) else (other, one)
    wagons = min(one.wagons, other.wagons)
    through = Move(day, one.wagon_type, joined_route(first.route, second.route), wagons)
    rest = [one._replace(wagons=one.wagons - wagons)] if one.wagons > wagons else []
    table: Table = change(plan, row, through, *rest)[plan.table.name]
    if other.wagons > wagons:
        return {table.name: table.put([partner], {"wagons": other.wagons - wagons})}
    return {table.name: table.without([partner])}


def move_in(plan: Plan, row: int) -> Move:
    if row not in plan.moves:
        raise HinterlandError("This move has a mistake. Mend it in Plan tables.")
    return plan.moves[row]


def _leads_to(first: Move, second: Move) -> bool:
    return first.destination == second.origin and first.day <= second.day and first.origin != second.destination


def _cells(plan: Plan, move: Move) -> dict[str, Value]:
    return move_cells(plan.problem, _allowed(plan, move))


def _allowed(plan: Plan, move: Move) -> Move:
    """Raise unless the plan can take this move as a further row."""
    if not 0 <= move.day < plan.problem.days:
        raise HinterlandError(f"There is no day {move.day + 1}: the week has days 1 to {plan.problem.days}.")
    _refuse_if_past(plan, move.day)
    if move.relation in plan.closed:
        raise HinterlandError(
            "A locked move says how many of this type go from there to there that day. Unlock it first."
        )
    return move


def refuse_if_fixed(plan: Plan, row: int) -> None:
    if plan.is_past[row]:
        _refuse_if_past(plan, int(plan.table["day"][row]) - 1)
    refuse_if_locked(plan.table, row, "move")


def _refuse_if_past(plan: Plan, day: int) -> None:
    calendar = plan.problem.calendar
    if calendar.has_happened(day):
        raise HinterlandError(f"{calendar.title(day)} began before now, so its moves cannot be changed.")
