"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hinterland.planners.depots import edits
from hinterland.planners.depots.periods import period_in_words
from hinterland.planners.depots.plan import Move, Plan
from hinterland.planners.depots.tables import MOVES
from hinterland.tables.schema import Value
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


class _LaneForm:
    """The questions for a lane in a period. They propose the chosen period, unless that is past."""

    def __init__(self, session: Session, *, is_for_today: bool) -> None:
        self.plan = session.plan_to_edit(Plan)
        self._session = session
        problem = self.plan.problem
        selection = session.selection
        types = problem.types.tolist()
        depots = sorted(set(problem.depot.tolist()))
        self._choices = {"from_depot": depots, "to_depot": depots, "container_type": types}
        self._when = PeriodQuestion(problem)
        asked = ["from_depot", "to_depot", *(["container_type"] if any(types) else [])]
        self.columns = [self._when.column, *map(MOVES.column, asked)]
        period = problem.today if is_for_today else max(problem.today, int(selection["period"] or 0))
        self.suggested: dict[str, Value] = {
            "period": self._when.answer_for(period),
            "from_depot": "",
            "to_depot": "",
            "container_type": selection["container type"] or next(iter(types), ""),
        }

    def suggest_selected_pool(self) -> None:
        problem = self.plan.problem
        if pools := problem.tables["depots"].rows_named(self._session.selection.chosen("depots")):
            self.suggested["from_depot"] = problem.depot[pools[-1]]
            self.suggested["container_type"] = problem.container_type[pools[-1]]

    def period_and_lane(self, answers: Answers) -> tuple[int, int]:
        ends = str(answers["from_depot"]), str(answers["to_depot"])
        lane = edits.lane_between(self.plan.problem, *ends, str(answers.get("container_type") or ""))
        return self._when.period_in(answers["period"]), lane

    def ask(self, title: str, make: Callable[[Answers], Tables]) -> None:
        """`make` appends a row to the moves, which is then selected."""
        if ask_edit(self._session, title, self.columns, self.suggested, make, self._choices):
            moves = self._session.document.table(MOVES.name)
            self._session.select(MOVES.name, moves.name_of(len(moves) - 1))


def add(session: Session, from_depot: str = "", to_depot: str = "", *, is_for_today: bool = False) -> None:
    form = _LaneForm(session, is_for_today=is_for_today)
    form.columns.append(MOVES.column("containers"))
    form.suggested |= {"from_depot": from_depot, "to_depot": to_depot, "containers": 1}
    if not from_depot:
        form.suggest_selected_pool()

    def added(answers: Answers) -> Tables:
        return edits.add(form.plan, Move(*form.period_and_lane(answers), whole(answers["containers"])))

    form.ask("Add a move", added)


def close_lane(session: Session, *, is_for_today: bool = False) -> None:
    """The form proposes the lane of the selected move."""
    form = _LaneForm(session, is_for_today=is_for_today)
    form.suggest_selected_pool()
    moves = form.plan.table
    if rows := moves.rows_named(session.selection.chosen(MOVES.name)):
        form.suggested |= {name: moves[name][rows[-1]] for name in ("from_depot", "to_depot", "container_type")}
    form.ask("Block a lane for a period", lambda answers: edits.close_lane(form.plan, *form.period_and_lane(answers)))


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
CLOSE = Tool(
    "Block a lane…", close_lane, symbol="cancel", keys="", tip="Send nothing on a lane in a period, and lock that"
)
CLOSE_TODAY = replace(CLOSE, work=partial(close_lane, is_for_today=True))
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
