"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace

from hinterland.errors import HinterlandError
from hinterland.planners.empty_wagons import edits
from hinterland.planners.empty_wagons.plan import Plan, route_cell
from hinterland.planners.empty_wagons.problem import Move
from hinterland.planners.empty_wagons.tables import MOVES
from hinterland.tables.parsing import as_list, items_of
from hinterland.tables.schema import Column
from hinterland.tables.table import Tables
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.changes import Answers, ask_edit, choice_of, whole
from hinterland_desktop.planners.tools import DELETE, Tool, turning_to
from hinterland_desktop.session.session import Session

_VIA = replace(
    MOVES.column("route"), name="via", label="Via", help="Yards to pass, joined by /. Empty: the usual route."
)
_EARLIER = "The first part a day earlier"
_LATER = "The second part a day later"


def selected_move(session: Session) -> tuple[Plan, int, Move]:
    """For the tools that are on only while exactly one is selected. It raises if that one is past or locked."""
    plan, (row,), _ = _selected_moves(session)
    edits.refuse_if_fixed(plan, row)
    return plan, row, plan.moves[row]


def _selected_moves(session: Session) -> tuple[Plan, list[int], str]:
    """The plan, the selected rows, and words for those moves."""
    plan = session.plan_to_edit(Plan)
    rows = changes.selected_rows(session, plan.table, "a move")
    each = [f"the move of {words(plan, edits.move_in(plan, row))}" for row in rows]
    return plan, rows, changes.naming(each, "move")


def words(plan: Plan, move: Move) -> str:
    return f"{move.wagons} {plan.problem.types.names[move.wagon_type]} to {plan.problem.yards.names[move.destination]}"


def _yards_passed(plan: Plan, move: Move) -> list[str]:
    """Those between its two ends."""
    return [plan.problem.yards.names[yard] for yard in move.route[1:-1]]


def add(session: Session, origin: str = "", destination: str = "") -> None:
    plan = session.plan_to_edit(Plan)
    selection = session.selection
    values: Answers = {
        "day": min(max(int(selection["day"] or 0), plan.problem.calendar.first_open_day) + 1, plan.problem.days),
        "wagon_type": selection["wagon type"],
        "origin": origin or selection["yards"],
        "destination": destination,
        "wagons": 1,
    }
    if _ask_move(session, plan, "Add a move", values, row=None):
        session.select(MOVES.name, session.document.table(MOVES.name).name_of(-1))


def change(session: Session) -> None:
    plan, row, move = selected_move(session)
    via = _yards_passed(plan, move) if route_cell(plan.problem, move.route) else ()
    values = {name: cells.at(row) for name, cells in plan.table.cells.items()} | {"via": as_list(via)}
    _ask_move(session, plan, f"Change the move of {words(plan, move)}", values, row)


def _ask_move(session: Session, plan: Plan, title: str, values: Answers, row: int | None) -> bool:
    """Ask for a move that replaces this row, or for a new one. Return whether the plan was changed."""
    problem = plan.problem

    def make(answers: Answers) -> Tables:
        stops = [str(answers["origin"]), *items_of(str(answers["via"] or "")), str(answers["destination"])]
        wagon_type = problem.types.numbers[str(answers["wagon_type"])]
        route = edits.route_through(problem, stops)
        move = Move(whole(answers["day"]) - 1, wagon_type, route, whole(answers["wagons"]))
        return edits.add(plan, move) if row is None else edits.change(plan, row, move)

    columns = [
        MOVES.column("day"),
        choice_of(MOVES.column("wagon_type"), problem.types.names.tolist()),
        MOVES.column("origin"),
        MOVES.column("destination"),
        MOVES.column("wagons"),
        _VIA,
    ]
    yards = sorted(problem.yards.names.tolist())
    return ask_edit(session, title, columns, values, make, {"origin": yards, "destination": yards})


def delete(session: Session) -> None:
    plan, rows, named = _selected_moves(session)
    session.document.edit(f"Delete {named}", edits.delete(plan, *rows))
    session.select(MOVES.name, "")


def shift(session: Session, days: int) -> None:
    """The moves stay selected, and the pages turn to their new day."""
    plan, rows, named = _selected_moves(session)
    session.document.edit(f"Run {named} a day {'later' if days > 0 else 'earlier'}", edits.shift(plan, rows, days))
    session.select_all(MOVES.name, [plan.table.name_of(row) for row in rows])


def split(session: Session) -> None:
    plan, row, move = selected_move(session)
    ask_edit(
        session,
        f"Split the move of {words(plan, move)}",
        [replace(MOVES.column("wagons"), help="How many get a move of their own."), MOVES.column("day")],
        {"wagons": move.wagons // 2, "day": move.day + 1},
        lambda answers: edits.split(plan, row, whole(answers["wagons"]), whole(answers["day"]) - 1),
    )


def break_overnight(session: Session) -> None:
    plan, row, move = selected_move(session)
    stops = _yards_passed(plan, move)
    if not stops:
        raise HinterlandError("This move passes no yard at which it could stop.")
    ask_edit(
        session,
        f"Break the move of {words(plan, move)}",
        [
            choice_of(Column("stop", "Overnight at", "A yard on its route."), stops),
            choice_of(Column("when", "Run", "The other part keeps its day."), (_LATER, _EARLIER)),
        ],
        {},
        lambda given: edits.break_overnight(
            plan, row, 1 + stops.index(str(given["stop"])), starts_earlier=given["when"] == _EARLIER
        ),
    )


def join(session: Session) -> None:
    plan, row, move = selected_move(session)
    yards = plan.problem.yards.names
    partners = {}
    for partner in edits.partners(plan, row):
        other = plan.moves[partner]
        day = plan.problem.calendar.title(other.day)
        partners[f"{day}: {other.wagons}, {yards[other.origin]} to {yards[other.destination]}"] = partner
    if not partners:
        raise HinterlandError("No move of this type ends where this one starts, or goes on from where it ends.")
    ask_edit(
        session,
        f"Join the move of {words(plan, move)}",
        [choice_of(Column("partner", "With", "The part before or after it."), list(partners)), MOVES.column("day")],
        {"day": move.day + 1},
        lambda answers: edits.join(plan, row, partners[str(answers["partner"])], whole(answers["day"]) - 1),
    )


def toggle_lock(session: Session) -> None:
    plan, rows, named = _selected_moves(session)
    changes.toggle_lock(session, plan.table, edits.alike(plan, rows), named)


def forbid(session: Session) -> None:
    plan, rows, named = _selected_moves(session)
    session.document.edit(f"Forbid {named}", edits.forbid(plan, rows))


ADD = Tool("Add…", add, symbol="plus", keys="Ins", tip="Add a move")
SHOW_ON_MAP = turning_to("Map", "Show on the map", "map-outline", is_default=True)
TOOLS = [
    ADD,
    Tool(
        "Change…",
        change,
        symbol="pencil-outline",
        keys="F2",
        tip="Its day, size, ends or route",
        needs="one_move",
        is_default=True,
    ),
    Tool("Delete", delete, symbol="trash-can-outline", keys=DELETE, tip="Delete the selected moves", needs="moves"),
    Tool("Lock", toggle_lock, symbol="lock-outline", keys="L", tip="Lock or unlock the selected moves", needs="moves"),
    Tool("Forbid", forbid, symbol="cancel", keys="0", tip="Lock the selected moves at 0 wagons", needs="moves"),
    Tool(
        "Earlier",
        lambda session: shift(session, -1),
        symbol="arrow-left",
        keys="Alt+Left",
        tip="A day earlier",
        needs="moves",
    ),
    Tool(
        "Later",
        lambda session: shift(session, 1),
        symbol="arrow-right",
        keys="Alt+Right",
        tip="A day later",
        needs="moves",
    ),
    Tool(
        "Split…",
        split,
        symbol="call-split",
        keys="S",
        tip="Give some of the wagons a move of their own",
        needs="one_move",
    ),
    Tool(
        "Break…",
        break_overnight,
        symbol="weather-night",
        keys="B",
        tip="Stop overnight at a yard on the route",
        needs="one_move",
    ),
    Tool(
        "Join…", join, symbol="call-merge", keys="J", tip="Run through, with the part before or after", needs="one_move"
    ),
]
