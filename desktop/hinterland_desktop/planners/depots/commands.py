"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from hinterland.planners.depots import edits, move_lists
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import Move, Plan
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.report import Listing
from hinterland.tables.schema import Column, Value
from hinterland.tables.table import Tables
from hinterland_desktop import printing
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.changes import Answers, ask_edit, choice_of, whole
from hinterland_desktop.planners.depots.period_words import all_period_words, period_words
from hinterland_desktop.planners.tools import DELETE, Tool
from hinterland_desktop.session.session import Session


def _period_question(problem: Problem) -> Column:
    """A choice of dates if there are any, and else the period's number."""
    period = MOVES.column("period")
    if not problem.has_dates:
        return period
    return choice_of(replace(period, label="Leaves", help="When they are sent."), all_period_words(problem))


def _as_answer(problem: Problem, period: int) -> Value:
    return period_words(problem, period) if problem.has_dates else period + 1


def _answered_period(problem: Problem, answer: Value) -> int:
    return all_period_words(problem).index(str(answer)) if problem.has_dates else whole(answer) - 1


def selected_move(session: Session) -> tuple[Plan, int, str]:
    """The plan, the selected row, and words for that move."""
    plan = session.plan_to_edit(Plan)
    row = changes.selected_row(session, plan.table, "a move")
    return plan, row, f"the move from {plan.table['from_depot'][row]} to {plan.table['to_depot'][row]}"


def add(session: Session, from_depot: str = "", to_depot: str = "") -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    selection = session.selection
    types = problem.types.tolist()
    depots = sorted(set(problem.depot.tolist()))
    suggested: Answers = {
        "from_depot": from_depot,
        "to_depot": to_depot,
        "container_type": selection["container type"] or next(iter(types), ""),
        "containers": 1,
    }
    columns = [MOVES.column(name) for name in suggested if name != "container_type" or any(types)]
    period = _as_answer(problem, int(selection["period"] or problem.today))
    choices = {"from_depot": depots, "to_depot": depots, "container_type": types}

    def added(answers: Answers) -> Tables:
        container_type = str(answers.get("container_type") or "")
        lane = edits.lane_between(problem, str(answers["from_depot"]), str(answers["to_depot"]), container_type)
        return edits.add(plan, Move(_answered_period(problem, answers["period"]), lane, whole(answers["containers"])))

    if ask_edit(
        session, "Add a move", [_period_question(problem), *columns], {"period": period, **suggested}, added, choices
    ):
        moves = session.document.table(MOVES.name)
        session.select(MOVES.name, moves.name_of(len(moves) - 1))


def change(session: Session) -> None:
    plan, row, words = selected_move(session)
    problem = plan.problem
    columns = [MOVES.column("containers"), _period_question(problem)]
    period = plan.moves[row].period if row in plan.moves else problem.today
    values = {"containers": plan.table.cells["containers"].at(row), "period": _as_answer(problem, period)}

    def changed(answers: Answers) -> Tables:
        return edits.change(plan, row, _answered_period(problem, answers["period"]), whole(answers["containers"]))

    if ask_edit(session, f"Change {words}", columns, values, changed):
        session.select(MOVES.name, plan.table.name_of(row))


def delete(session: Session) -> None:
    plan, row, words = selected_move(session)
    session.document.edit(f"Delete {words}", edits.delete(plan, row))


def toggle_lock(session: Session) -> None:
    plan, row, words = selected_move(session)
    changes.toggle_lock(session, plan.table, [row], words)


def next_period(session: Session) -> None:
    problem = session.plan_to_edit(Plan).problem
    tomorrow = problem.today + 1
    session.document.edit(f"Go on to {period_in_words(problem, tomorrow)}", edits.next_period(problem))
    session.selection.keep("period", str(tomorrow))
    session.solve_again_wanted.emit()


def print_dispatch(session: Session, parent: QWidget) -> None:
    plan = session.plan_to_edit(Plan)
    today = move_lists.moves(plan).take(move_lists.leaving_today(plan)).without("Cost")

    def sheet(depot: str) -> tuple[str, Listing]:
        own = today.take(today["From"] == depot).without("From")
        return f"{period_words(plan.problem, plan.problem.today)}.", Listing(f"Dispatch list of {depot}", own.series)

    printing.ask_and_print(parent, "dispatch lists for today", "All depots", sorted(set(today["From"])), sheet)


TOOLS = [
    Tool("Add…", add, symbol="plus", keys="Ins", tip="Add a move"),
    Tool(
        "Change…",
        change,
        symbol="pencil-outline",
        keys="F2",
        tip="Its containers or its period",
        needs="move",
        is_default=True,
    ),
    Tool("Delete", delete, symbol="trash-can-outline", keys=DELETE, tip="Delete the move", needs="move"),
    Tool("Lock", toggle_lock, symbol="lock-outline", keys="L", tip="Lock or unlock the move", needs="move"),
]
