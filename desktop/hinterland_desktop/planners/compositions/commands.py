"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Iterable, Sequence

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits import composing, loading, locking
from hinterland.planners.compositions.plan import Plan
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.named import Named
from hinterland.tables.table import Tables
from hinterland_desktop import formats
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.tools import Tool
from hinterland_desktop.session.jobs import Job, wait_for
from hinterland_desktop.session.session import Session


def numbers_of(things: Named, names: Iterable[str]) -> list[int]:
    """Names that none of the things has are left out."""
    return [things.numbers[name] for name in names if name in things.numbers]


def selected(session: Session, things: Named, what: str) -> list[int]:
    """All that the user selected last. It raises unless they are among these things."""
    if not (numbers := numbers_of(things, session.selection.chosen(things.table.name))):
        raise HinterlandError(f"Select {what} first.")
    return numbers


def selected_services(session: Session, plan: Plan) -> list[int]:
    """The selected services, or the one whose train holds the selected shipment or wagon."""
    if not (numbers := numbers_of(plan.problem.services, session.selection.all_of("services"))):
        raise HinterlandError("Select a service first, on the page Trains.")
    return numbers


def services_in_words(names: Sequence[str]) -> str:
    return f"service {names[0]}" if len(names) == 1 else formats.counted(len(names), "service")


def share_rows(session: Session, listing: ListingView, table: str) -> None:
    """Have the rows that the user selects in a list, which start with names in this table, selected everywhere."""
    listing.rows_chosen.connect(lambda rows: session.select_all(table, [listing.first_cell(row) for row in rows]))


def show_page(text: str, page: str, symbol: str, *, needs: str = "", is_default: bool = True) -> Tool:
    """A tool that turns to another page, which then shows what is selected."""
    return Tool(
        text,
        lambda session: session.page_wanted.emit(page),
        symbol=symbol,
        keys="",
        tip=f"{text}, on the page {page}",
        needs=needs,
        is_default=is_default,
    )


def chosen_loads(session: Session, plan: Plan) -> Bools:
    """The loads of the shipments or of the services that the user selected last."""
    shipments = numbers_of(plan.problem.shipments, session.selection.chosen("shipments"))
    services = numbers_of(plan.problem.services, session.selection.chosen("services"))
    return np.isin(plan.loads.shipment, shipments) | np.isin(plan.loads.service, services)


def _chosen_in_words(session: Session, plan: Plan, loads: Bools) -> str:
    if services := session.selection.chosen("services"):
        return services_in_words(services)
    return changes.naming(plan.problem.shipments.names[plan.loads.shipment[loads]].tolist(), "shipment")


def load_selected(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    shipments = plan.problem.shipments
    refused = [shipment for shipment in selected(session, shipments, "a shipment") if not plan.carried[shipment]]
    service = plan.problem.services.numbers.get(session.selection["services"], -1)
    names = shipments.names[refused].tolist()
    session.document.edit(f"Load {changes.naming(names, 'shipment')}", loading.load_all(plan, refused, service))
    session.select_all("shipments", names)


def unload_selected(session: Session) -> None:
    """The selected shipments, or all that ride the selected services. The services themselves stay."""
    plan = session.plan_to_edit(Plan)
    loads = chosen_loads(session, plan)
    tables = loading.unload(plan, *plan.loads.shipment[loads].tolist())
    session.document.edit(f"Unload {_chosen_in_words(session, plan, loads)}", tables)


def toggle_lock(session: Session) -> None:
    """Of the selected shipments, riding or refused, or of the selected services. It unlocks only if all are locked."""
    if session.selection.chosen("services"):
        toggle_closed(session)
        return
    plan = session.plan_to_edit(Plan)
    shipments = selected(session, plan.problem.shipments, "a shipment")
    lock = not locking.locked_shipments(plan)[shipments].all()
    what = changes.naming(plan.problem.shipments.names[shipments].tolist(), "shipment")
    if not plan.carried[shipments].any():
        what = f"the refusal of {what}"
    session.document.edit(f"{'Lock' if lock else 'Unlock'} {what}", locking.lock_shipments(plan, shipments, lock))


def toggle_closed(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    services = selected_services(session, plan)
    close = not plan.problem.services.is_closed[services].all()
    label = f"{'Close' if close else 'Open'} {services_in_words(plan.problem.services.names[services].tolist())}"
    session.document.edit(label, locking.close_services(plan, services, close))


def toggle_family_lock(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    families = selected(session, plan.problem.families, "a family")
    _lock_families(session, plan, families, not locking.locked_families(plan)[families].all())


def lock_family(session: Session) -> None:
    """The selected families, or that of the selected train or connection."""
    plan = session.plan_to_edit(Plan)
    if not (families := numbers_of(plan.problem.families, session.selection.all_of("families"))):
        raise HinterlandError("Select a family, or one of its trains, first.")
    _lock_families(session, plan, families, True)


def _lock_families(session: Session, plan: Plan, families: list[int], lock: bool) -> None:
    names = plan.problem.families.names[families]
    what = f"the family {names[0]}" if len(names) == 1 else f"{formats.number(len(names))} families"
    session.document.edit(f"{'Lock' if lock else 'Unlock'} {what}", locking.lock_families(plan, families, lock))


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
