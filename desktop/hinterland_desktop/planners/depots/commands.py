"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace
from functools import partial

from hinterland.planners.depots import edits
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import Move, Plan
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.table import Tables
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.changes import Answers, ask_edit, whole
from hinterland_desktop.planners.depots.period_question import PeriodQuestion
from hinterland_desktop.planners.tools import DELETE, Tool, turning_to
from hinterland_desktop.session.session import Session


def _selected_moves(session: Session) -> tuple[Plan, list[int], str]:
    """The plan, the selected rows, and words for those moves."""
    plan = session.plan_to_edit(Plan)
    table = plan.table
    rows = changes.selected_rows(session, table, "a move")
    each = [f"the move from {table['from_depot'][row]} to {table['to_depot'][row]}" for row in rows]
    return plan, rows, changes.naming(each, "move")


def add(session: Session, from_depot: str = "", to_depot: str = "", *, is_for_today: bool = False) -> None:
    """The form proposes the chosen period, and the selected pool as the sender."""
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    selection = session.selection
    types = problem.types.tolist()
    container_type = selection["container type"] or next(iter(types), "")
    if not from_depot and (pools := problem.tables["depots"].rows_named(selection.chosen("depots"))):
        from_depot = problem.depot[pools[-1]]
        container_type = problem.container_type[pools[-1]]
    when = PeriodQuestion(problem)
    suggested: Answers = {
        "period": when.answer_for(problem.today if is_for_today else int(selection["period"] or problem.today)),
        "from_depot": from_depot,
        "to_depot": to_depot,
        "container_type": container_type,
        "containers": 1,
    }
    asked = ["from_depot", "to_depot", *(["container_type"] if any(types) else []), "containers"]
    depots = sorted(set(problem.depot.tolist()))
    choices = {"from_depot": depots, "to_depot": depots, "container_type": types}

    def added(answers: Answers) -> Tables:
        type_name = str(answers.get("container_type") or "")
        lane = edits.lane_between(problem, str(answers["from_depot"]), str(answers["to_depot"]), type_name)
        return edits.add(plan, Move(when.period_in(answers["period"]), lane, whole(answers["containers"])))

    if ask_edit(session, "Add a move", [when.column, *map(MOVES.column, asked)], suggested, added, choices):
        moves = session.document.table(MOVES.name)
        session.select(MOVES.name, moves.name_of(len(moves) - 1))


def change(session: Session) -> None:
    plan, (row,), words = _selected_moves(session)
    when = PeriodQuestion(plan.problem)
    period = plan.moves[row].period if row in plan.moves else plan.problem.today
    values = {"containers": plan.table.cells["containers"].at(row), "period": when.answer_for(period)}

    def changed(answers: Answers) -> Tables:
        return edits.change(plan, row, when.period_in(answers["period"]), whole(answers["containers"]))

    if ask_edit(session, f"Change {words}", [MOVES.column("containers"), when.column], values, changed):
        session.select(MOVES.name, plan.table.name_of(row))


def delete(session: Session) -> None:
    plan, rows, words = _selected_moves(session)
    session.document.edit(f"Delete {words}", edits.delete(plan, *rows))
    session.select(MOVES.name, "")


def toggle_lock(session: Session) -> None:
    plan, rows, words = _selected_moves(session)
    changes.toggle_lock(session, plan.table, rows, words)


def next_period(session: Session) -> None:
    problem = session.plan_to_edit(Plan).problem
    tomorrow = problem.today + 1
    session.document.edit(f"Go on to {period_in_words(problem, tomorrow)}", edits.next_period(problem))
    session.selection.keep("period", str(tomorrow))
    session.solve_again_wanted.emit()


ADD = Tool("Add…", add, symbol="plus", keys="Ins", tip="Add a move")
ADD_TODAY = replace(ADD, work=partial(add, is_for_today=True))
ON_MOVES = [
    Tool(
        "Change…",
        change,
        symbol="pencil-outline",
        keys="F2",
        tip="Its containers, or when it leaves",
        needs="one_move",
        is_default=True,
    ),
    Tool("Delete", delete, symbol="trash-can-outline", keys=DELETE, tip="Delete the selected moves", needs="moves"),
    Tool("Lock", toggle_lock, symbol="lock-outline", keys="L", tip="Lock or unlock the selected moves", needs="moves"),
]
SHOW_ON_MAP = turning_to("Map", "Show on the map", "map-outline")
SHOW_STOCK = turning_to("Stock", "Show its stock", "view-grid-outline")
