"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Sequence

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal import edits
from hinterland.planners.synchromodal.plan import Plan, ScenarioTable
from hinterland.planners.synchromodal.problem import NONE
from hinterland.tables.report import Listing, Style, headed
from hinterland.tables.schema import Column
from hinterland_desktop import dialogs, formats
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.synchromodal.choice import edited_scenario, shown_scenario
from hinterland_desktop.planners.tools import DELETE, Tool
from hinterland_desktop.session.session import Session


def selected_trip(session: Session) -> tuple[Plan, int, str]:
    plan = session.plan_to_edit(Plan)
    trip = changes.selected_row(session, plan.problem.trips.table, "a trip")
    return plan, trip, plan.problem.trips.names[trip]


def run_or_cancel(session: Session) -> None:
    plan, trip, name = selected_trip(session)
    scenario, where = edited_scenario(session, plan)
    runs = plan.runs[shown_scenario(session, plan), trip]
    label = f"{'Cancel' if runs else 'Run'} {name} {where}"
    session.document.edit(label, edits.set_slot(plan, scenario, trip, NONE if runs else 0))


def choose_slot(session: Session) -> None:
    plan, trip, name = selected_trip(session)
    scenario, where = edited_scenario(session, plan)
    slots = [formats.brief_moment(minutes) for minutes in plan.problem.slots_of(trip).tolist()]
    present = plan.decisions.slot[edits.leading_scenario(scenario), trip]
    changes.ask_edit(
        session,
        f"Retime {name} {where}",
        [changes.choice_of(Column("slot", "Slot", "The first is the timetabled one."), slots)],
        {"slot": slots[0 if present == NONE else present]},
        lambda answers: edits.set_slot(plan, scenario, trip, slots.index(str(answers["slot"]))),
    )


def lock_trip(session: Session) -> None:
    plan, trip, name = selected_trip(session)
    _toggle_lock(session, plan, plan.departures, [trip], name)


def move_orders(session: Session, orders: Sequence[int]) -> None:
    plan, what = _plan_and_words(session, orders)
    scenario, where = edited_scenario(session, plan)
    options = edits.options(plan, scenario, orders)
    if not options:
        raise HinterlandError(f"No other trip that runs {where} can take {what} and has room.")
    shown = edits.leading_scenario(scenario)
    rows = [
        (
            plan.problem.trips.names[trip],
            plan.departure[shown, trip],
            plan.problem.capacity[trip] - plan.load[shown, trip],
            cost,
            round(late, 2),
        )
        for trip, cost, late in options
    ]
    styles = {"Trip": Style.TEXT, "Leaves": Style.TIME} | headed(Style.COUNT, "Room (TEU)", "Change in cost")
    dialog = dialogs.Dialog(f"Move {what} {where}", "Move")
    listing = ListingView()
    listing.show_listing(Listing.of("Trips", styles | {"In expected late orders": Style.PLAIN}, rows))
    listing.follow_rows([0])
    listing.row_activated.connect(dialog.accept)
    dialog.fill(listing)
    dialog.resize(680, 320)
    if dialog.confirmed():
        trip = options[max(0, listing.view.current_row())].trip
        session.document.edit(
            f"Move {what} to {plan.problem.trips.names[trip]} {where}", edits.move(plan, scenario, orders, trip)
        )


def unserve(session: Session, orders: Sequence[int]) -> None:
    plan, what = _plan_and_words(session, orders)
    scenario, where = edited_scenario(session, plan)
    session.document.edit(f"Leave {what} unserved {where}", edits.move(plan, scenario, orders, NONE))


def lock_orders(session: Session, orders: Sequence[int]) -> None:
    plan, what = _plan_and_words(session, orders)
    _toggle_lock(session, plan, plan.routings, orders, what)


def _plan_and_words(session: Session, orders: Sequence[int]) -> tuple[Plan, str]:
    """The plan to edit, and what to call these orders in the history."""
    plan = session.plan_to_edit(Plan)
    if not orders:
        raise HinterlandError("Select an order first.")
    if len(orders) == 1:
        return plan, plan.problem.orders.names[orders[0]]
    return plan, formats.counted(len(orders), "order")


def _toggle_lock(session: Session, plan: Plan, decided: ScenarioTable, subjects: Sequence[int], what: str) -> None:
    scenario, where = edited_scenario(session, plan)
    is_locked = decided.is_locked[shown_scenario(session, plan), list(subjects)].all()
    label = f"{'Unlock' if is_locked else 'Lock'} {what} {where}"
    session.document.edit(label, edits.lock(plan, decided, scenario, subjects, not is_locked))


TRIP_TOOLS = [
    Tool(
        "Run or cancel",
        run_or_cancel,
        symbol="cancel",
        keys=DELETE,
        tip="A cancelled trip's orders move to trips with room",
        needs="trip",
    ),
    Tool("Slot…", choose_slot, symbol="clock-edit-outline", keys="F2", tip="When the trip leaves", needs="trip"),
    Tool("Lock", lock_trip, symbol="lock-outline", keys="L", tip="Lock or unlock the trip", needs="trip"),
]
