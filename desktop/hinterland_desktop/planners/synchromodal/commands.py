"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal import edits, report
from hinterland.planners.synchromodal.plan import Plan, Sheet
from hinterland.planners.synchromodal.problem import NONE
from hinterland.tables.report import Listing, Style, headed
from hinterland.tables.schema import Column
from hinterland_desktop import dialogs, formats, printing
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
    (scenario, where) = edited_scenario(session, plan)
    runs = plan.runs[shown_scenario(session, plan), trip]
    label = f"{'Cancel' if runs else 'Run'} {name} {where}"
    session.document.edit(label, edits.set_slot(plan, scenario, trip, NONE if runs else 0))


def choose_slot(session: Session) -> None:
    plan, trip, name = selected_trip(session)
    scenario, where = edited_scenario(session, plan)
    slots = [formats.brief_moment(minutes) for minutes in plan.problem.slots_of(trip).tolist()]
    changes.ask_edit(
        session,
        f"Retime {name} {where}",
        [changes.choice_of(Column("slot", "Slot", "The first is the timetabled one."), slots)],
        {"slot": slots[max(0, plan.decisions.slot[max(scenario, 0), trip])]},
        lambda answers: edits.set_slot(plan, scenario, trip, slots.index(str(answers["slot"]))),
    )


def lock_trip(session: Session) -> None:
    plan, trip, name = selected_trip(session)
    _toggle_lock(session, plan, plan.departures, [trip], name)


def move_orders(session: Session, orders: Sequence[int]) -> None:
    plan, what = _orders(session, orders)
    scenario, where = edited_scenario(session, plan)
    if not (options := edits.options(plan, scenario, orders)):
        raise HinterlandError(f"No other trip that runs {where} can take {what} and has room.")
    shown = max(scenario, 0)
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
    plan, what = _orders(session, orders)
    scenario, where = edited_scenario(session, plan)
    session.document.edit(f"Leave {what} unserved {where}", edits.move(plan, scenario, orders, NONE))


def lock_orders(session: Session, orders: Sequence[int]) -> None:
    plan, what = _orders(session, orders)
    _toggle_lock(session, plan, plan.routings, orders, what)


def _orders(session: Session, orders: Sequence[int]) -> tuple[Plan, str]:
    plan = session.plan_to_edit(Plan)
    if not orders:
        raise HinterlandError("Select an order first.")
    return plan, plan.problem.orders.names[orders[0]] if len(orders) == 1 else formats.counted(len(orders), "order")


def _toggle_lock(session: Session, plan: Plan, sheet: Sheet, things: Sequence[int], what: str) -> None:
    (scenario, where) = edited_scenario(session, plan)
    is_locked = sheet.is_locked[shown_scenario(session, plan), list(things)].all()
    label = f"{'Unlock' if is_locked else 'Lock'} {what} {where}"
    session.document.edit(label, edits.lock(plan, sheet, scenario, things, not is_locked))


def fallback_sheet(plan: Plan, name: str) -> tuple[str, Listing]:
    problem = plan.problem
    scenario = plan.problem.scenario_numbers[name]
    delays = zip(
        problem.trips.names, plan.runs[0], problem.delay[scenario], problem.return_delay[scenario], strict=True
    )
    told = "; ".join(f"{trip} {out} out, {back} back" for trip, runs, out, back in delays if runs and (out or back))
    listing = report.fallbacks(plan, [scenario]).without("Delay scenario")
    return f"Delays in minutes: {told or 'none'}.", Listing(f"Fallback for {name}", listing.series)


def print_fallbacks(session: Session, parent: QWidget) -> None:
    plan = session.plan_to_edit(Plan)
    names = plan.problem.scenarios[1:].tolist()
    printing.ask_and_print(
        parent, "fallback sheets", "All delay scenarios", names, lambda name: fallback_sheet(plan, name)
    )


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
