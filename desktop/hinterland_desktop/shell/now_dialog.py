"""Plan > Set now: the moment before which the plan has happened."""

from datetime import datetime

from hinterland.tables.parsing import parse
from hinterland.tables.schema import Kind
from hinterland.tables.settings import stored_settings, with_settings
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.form import Form
from hinterland_desktop.session.session import Session

_ABOUT = (
    "What the plan on screen has before this moment has happened. No solve changes it or adds to it. "
    "Empty the field to plan everything anew."
)


def ask_now(session: Session) -> None:
    """It proposes the computer's clock if that lies within the plan, and else the now that is set."""
    document = session.document
    column = document.planner.now_setting
    assert column is not None
    now = parse(column, [stored_settings([column], document.inputs).get(column.name)]).at(0)
    problem = session.current_assessment().problem
    days = [moment.date() for moment in document.planner.dates(problem)] if problem is not None else []
    clock = datetime.now().replace(second=0, microsecond=0)
    if column.kind is Kind.TIME and days and min(days) <= clock.date() <= max(days):
        now = max(now, clock) if isinstance(now, datetime) else clock

    dialog = dialogs.Dialog("Set now", "Set")
    form = Form([column], field_width=240)
    form.usual_day = lambda: min(days, default=clock.date())
    form.write({column.name: now})
    dialog.objection = form.first_mistake
    dialog.fill(widgets.label(_ABOUT, wrap=True), form)
    if dialog.confirmed():
        chosen = form.read()[column.name]
        label = f"Set now to {formats.shown(chosen)}" if chosen else "Clear now"
        document.edit(label, with_settings(document.inputs, {column.name: chosen}))
