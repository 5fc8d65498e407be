"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from datetime import datetime

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits import composing, loading, locking
from hinterland.planners.compositions.plan import Plan
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints
from hinterland.tables.named import Named
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.session.jobs import Job, wait_for
from hinterland_desktop.session.session import Session


def selected(session: Session, things: Named) -> int:
    if (number := things.numbers.get(session.selection[things.table.name])) is None:
        raise HinterlandError(f"Select a {things.table.spec.key[0]} first.")
    return number


def load_selected(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    shipment = selected(session, plan.problem.shipments)
    service = plan.problem.services.numbers.get(session.selection["services"], -1)
    name = plan.problem.shipments.names[shipment]
    session.document.edit(f"Load {name}", loading.load_anywhere(plan, shipment, service))
    session.select("shipments", name)


def unload_selected(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    shipment = selected(session, plan.problem.shipments)
    session.document.edit(f"Unload {plan.problem.shipments.names[shipment]}", loading.unload(plan, shipment))


def toggle_lock(session: Session) -> None:
    """Of the selected shipment if it rides, and else of everything on the selected service."""
    plan = session.plan_to_edit(Plan)
    what = session.selection["shipments"]
    which = plan.loads.shipment == plan.problem.shipments.numbers.get(what, -1)
    if not which.any():
        which = plan.loads.service == selected(session, plan.problem.services)
        what = f"service {session.selection['services']}"
    lock = not plan.loads.locked[which].all()
    session.document.edit(f"{'Lock' if lock else 'Unlock'} {what}", locking.lock_loads(plan, which, lock))


def lock_family(session: Session, lock: bool, family: int | None = None) -> None:
    plan = session.plan_to_edit(Plan)
    family = selected(session, plan.problem.families) if family is None else family
    label = f"{'Lock' if lock else 'Unlock'} the family {plan.problem.families.names[family]}"
    session.document.edit(label, locking.lock_family(plan, family, lock))


def lock_before(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    services = plan.problem.services
    form = Form([Column("moment", "Leaving before", "Their loads stay as they are when you solve again.", Kind.TIME)])
    if len(services):
        form.write(
            {"moment": services.table.cells["departure"].at(services.numbers.get(session.selection["services"], 0))}
        )
    answers = ask_form(dialogs.Dialog("Lock everything before a date", "Lock"), form)
    if answers and isinstance(moment := answers["moment"], datetime):
        session.document.edit(f"Lock everything before {formats.moment(moment)}", locking.lock_before(plan, moment))


def unlock_all(session: Session) -> None:
    session.document.edit("Unlock everything", locking.unlock_all(session.plan_to_edit(Plan)))


def recompose(session: Session, label: str, family: int, wagons: Ints) -> None:
    plan = session.plan_to_edit(Plan)
    warm_up = session.solver.warm_up(session.document.planner.name)

    def work(job: Job) -> Tables:
        warm_up.wait_until_ready(job.stop)
        return composing.recompose(plan, family, wagons, Budget.of(composing.RELOAD_S, stop=job.stop))

    words = "Loading the family again" if warm_up.is_done else "Preparing the solver"
    session.document.edit(label, wait_for(words, work, can_stop=not warm_up.is_done))
