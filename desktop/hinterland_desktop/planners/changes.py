"""What every planner's edits by hand have in common: a preview of the effect, a form, and locks."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QListWidget, QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.scores import Score, change_words
from hinterland.tables.editing import with_locks
from hinterland.tables.schema import Column, Kind, Value
from hinterland.tables.table import Table, Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.charts.dragging import Offer
from hinterland_desktop.editors.form import Form
from hinterland_desktop.planners.screen import Command
from hinterland_desktop.session.session import Session

Answers = Mapping[str, Value]


def effect(session: Session, tables: Tables) -> tuple[str, bool]:
    """What these plan tables would change, in words, and whether they break a further rule."""
    planner = session.document.planner
    now = session.current_assessment()
    assert now.verdict is not None
    then = planner.judge(now.problem, {**(session.document.plan_tables or {}), **tables}, now.verdict)
    before, after = (Score(verdict.objective, verdict.terms, now.inputs) for verdict in (now.verdict, then))
    words = change_words(planner.headline(before), planner.headline(after), formats.shown)
    known = {finding.message for finding in now.verdict.violations}
    broken = [finding.message for finding in then.violations if finding.message not in known]
    return (f"{words}. {formats.with_local_times(broken[0])}", True) if broken else (words, False)


def offer(session: Session, label: str, make: Callable[[], Tables]) -> Offer:
    """For a drag. A change that breaks a rule is explained, and can be made all the same."""
    try:
        tables = make()
    except HinterlandError as error:
        return Offer(str(error), is_refusal=True)
    words, is_bad = effect(session, tables)

    def accept() -> None:
        session.document.edit(label, tables)
        if is_bad:
            session.document.said.emit(f"{label}: {words.rstrip('.')}. Undo takes it back.")

    return Offer(f"{label}: {words}", accept, is_bad)


def ask_edit(
    session: Session,
    title: str,
    columns: Sequence[Column],
    values: Answers,
    make: Callable[[Answers], Tables],
    suggestions: Mapping[str, Sequence[str]] | None = None,
) -> bool:
    """A form that shows the effect of its answers before they are applied. The title names the step in the history."""
    dialog = dialogs.Dialog(title, title.split()[0])
    form = Form(columns, suggestions=suggestions, field_width=240)
    preview = widgets.label(bold=True, wrap=True)

    def objection() -> str:
        try:
            if not (mistake := form.first_mistake()):
                words, is_bad = effect(session, make(form.read()))
                preview.setText(words)
                widgets.set_tone(preview, "error" if is_bad else "")
                return ""
        except HinterlandError as error:
            mistake = formats.with_local_times(str(error))
        preview.clear()
        return mistake

    form.write(values)
    form.changed.connect(dialog.show_objection)
    dialog.objection = objection
    dialog.fill(form, preview)
    dialog.setMinimumWidth(700)
    objection()
    if is_confirmed := dialog.confirmed():
        session.document.edit(title, make(form.read()))
    return is_confirmed


def choose_offer(title: str, offers: Iterable[Offer]) -> None:
    """What a drag could do, as a list for the keyboard."""
    possible = [each for each in offers if each.accept]
    if not possible:
        raise HinterlandError("There is no other place where it fits.")
    dialog = dialogs.Dialog(title, "Move")
    choice = QListWidget()
    choice.addItems([each.words for each in possible])
    choice.setCurrentRow(0)
    choice.itemDoubleClicked.connect(dialog.accept)
    dialog.fill(choice)
    dialog.setMinimumWidth(560)
    if dialog.confirmed() and (accept := possible[choice.currentRow()].accept):
        accept()


def choice_of(column: Column, names: Sequence[str]) -> Column:
    """The column as a drop-down."""
    if not len(names):
        raise HinterlandError(f"There is no {column.label.lower()} to choose.")
    return replace(column, kind=Kind.CHOICE, choices=tuple(names), default=None, optional=False, refers_to=None)


def whole(answer: Value) -> int:
    assert isinstance(answer, int | float)
    return int(answer)


def selected_row(session: Session, table: Table, what: str) -> int:
    if (row := table.row_named(session.selection[table.name])) is None:
        raise HinterlandError(f"Select {what} first.")
    return row


def selected_rows(session: Session, table: Table, what: str) -> list[int]:
    """All that the user selected last, for a command to act on. It raises unless those are things of this table."""
    if not (rows := table.rows_named(session.selection.chosen(table.name))):
        raise HinterlandError(f"Select {what} first.")
    return rows


def count_chosen_among(session: Session, table: Table, listed: Collection[int]) -> int:
    """How many rows a command would act on, or 0 if any of them is not among those that a page lists."""
    chosen = table.rows_named(session.selection.chosen(table.name))
    return len(chosen) if set(chosen) <= set(listed) else 0


def naming(names: Sequence[str], thing: str) -> str:
    """For the label of a step: one thing by its name, and several by their number."""
    return names[0] if len(names) == 1 else formats.counted(len(names), thing)


def toggle_lock(session: Session, table: Table, rows: Sequence[int], what: str) -> None:
    is_locked = bool(len(rows)) and (table["locked"][list(rows)] == "yes").all()
    session.document.edit(f"{'Unlock' if is_locked else 'Lock'} {what}", with_locks(table, rows, not is_locked))


def _unlock_all(session: Session, _: QWidget) -> None:
    session.plan_to_edit(object)
    tables = (session.document.plan_tables or {}).values()
    unlocked = {table.name: table.put(table.where(locked="yes"), {"locked": "no"}) for table in tables}
    session.document.edit("Unlock everything", unlocked)


UNLOCK_ALL = Command("Unlock everything", _unlock_all, "lock-open-variant-outline")
