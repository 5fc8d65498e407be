"""The form for a job that comes in during the day."""

from hinterland.exchange.guessing import towns
from hinterland.planners.drayage import late_orders
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.tables import IMPORT
from hinterland.tables.editing import fresh_name
from hinterland_desktop import dialogs, widgets
from hinterland_desktop.editors.form import Form
from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.session.session import Session

_DIALOG_WIDTH = 720
_FIELD_WIDTH = 220
_ACROSS = 3
"""So many fields share a row, since an imported table may have a dozen columns of its own."""


def ask(session: Session) -> None:
    """The dialog stays open until the job can be planned with, so the board never gives way to a problem."""
    problem = session.plan_to_edit(Plan).problem
    Latest(session, lambda _: None).start(towns.prepare)  # While the user types.
    document = session.document
    jobs = document.table("jobs")
    terminals = list(problem.terminals.names)
    known = {"customer": late_orders.known_places(document.inputs), "terminal": ["", *terminals]}
    job = Form(jobs.spec.columns, suggestions=known, field_width=_FIELD_WIDTH)
    job.write(
        {
            "job": fresh_name("Late order", jobs["job"]),
            "kind": IMPORT,
            "terminal": next(iter(terminals), None),
            "earliest": problem.moment(0),
            "latest": problem.moment(problem.horizon),
        }
    )
    own = Form([jobs.spec.column(name) for name in jobs.own_columns], across=_ACROSS)
    whereabouts = Form(late_orders.WHEREABOUTS, across=_ACROSS)

    def order() -> late_orders.LateOrder:
        return late_orders.late_order(document.inputs, job.read() | own.read(), whereabouts.read())

    dialog = dialogs.Dialog("Add a late order", "Add")
    dialog.fill(job, own, widgets.label("Where a new customer is", bold=True), whereabouts)
    dialog.setMinimumWidth(_DIALOG_WIDTH)
    dialog.objection = lambda: job.first_mistake() or whereabouts.first_mistake() or dialogs.objection_to(order)
    if dialog.confirmed():
        name = str(job.read()["job"])
        tables, remark = order()
        document.edit(f"Add {name}", tables)
        session.select("jobs", name)
        document.said.emit(f"{remark} Drag {name} onto a truck, or press Update the plan.".strip())
