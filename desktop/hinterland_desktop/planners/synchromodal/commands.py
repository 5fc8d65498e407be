"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from hinterland.errors import HinterlandError
from hinterland.planners.synchromodal import edits
from hinterland.planners.synchromodal.plan import Plan, ScenarioTable
from hinterland.planners.synchromodal.problem import MINUTES_PER_HOUR, NONE
from hinterland.planners.synchromodal.running_late import proposed_now, with_late_trips
from hinterland.planners.synchromodal.tables import NOW
from hinterland.tables.report import Listing, Style, headed
from hinterland.tables.schema import Column, Kind
from hinterland_desktop import dialogs, formats
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.synchromodal.choice import edited_scenario, shown_scenario
from hinterland_desktop.planners.tools import DELETE, Tool
from hinterland_desktop.session.session import Session

_hours = partial(Column, kind=Kind.NUMBER, unit="h", default=0, maximum=1000)
_LATENESS = (
    _hours("out_h", "Late on arrival", "In all, against its slot. 0 takes a report back."),
    _hours("back_h", "More on the way back", "Which holds up only the trainset."),
    replace(NOW, optional=False),
)


def what_is_selected(session: Session, plan: Plan) -> dict[str, bool]:
    """By what the tools need."""
    things = {"trip": plan.problem.trips, "order": plan.problem.orders}
    return {
        kind: any(name in named.numbers for name in session.selection.chosen(named.table.name))
        for kind, named in things.items()
    }


def _selected_trips(session: Session) -> tuple[Plan, list[int], str]:
    """The plan to edit, the trips, and what to call them in the history."""
    plan = session.plan_to_edit(Plan)
    trips = changes.selected_rows(session, plan.problem.trips.table, "a trip")
    return plan, trips, changes.naming(plan.problem.trips.names[trips].tolist(), "trip")


def _selected_orders(session: Session) -> tuple[Plan, list[int], str]:
    plan = session.plan_to_edit(Plan)
    orders = changes.selected_rows(session, plan.problem.orders.table, "an order")
    return plan, orders, changes.naming(plan.problem.orders.names[orders].tolist(), "order")


def run_or_cancel(session: Session) -> None:
    """Cancel the selected trips, or run them if none of them runs."""
    plan, trips, what = _selected_trips(session)
    scenario, where = edited_scenario(session, plan)
    if plan.runs[shown_scenario(session, plan), trips].any():
        session.document.edit(f"Cancel {what} {where}", edits.set_slots(plan, scenario, trips, NONE))
    else:
        session.document.edit(f"Run {what} {where}", edits.run_at_next_slots(plan, scenario, trips))


def report_late(session: Session) -> None:
    """The lateness and the now at which it is known are one step."""
    plan, trips, what = _selected_trips(session)
    problem = plan.problem
    trip = trips[-1]
    proposed = proposed_now(plan, trip)
    form = Form(_LATENESS, field_width=240)
    form.usual_day = proposed.date
    hours = {"out_h": problem.late[trip], "back_h": problem.return_late[trip]}
    form.write({name: float(minutes / MINUTES_PER_HOUR) for name, minutes in hours.items()} | {NOW.name: proposed})
    label = f"Report {what} late"
    if answers := ask_form(dialogs.Dialog(label, "Report"), form):
        out_h = answers["out_h"] or 0.0
        back_h = answers["back_h"] or 0.0
        now = answers[NOW.name]
        assert isinstance(out_h, float) and isinstance(back_h, float) and isinstance(now, datetime)
        session.document.edit(label, with_late_trips(problem.tables, trips, out_h=out_h, back_h=back_h, now=now))
        session.document.said.emit(f"{label}. Update the plan to recover from it.")


def choose_slot(session: Session) -> None:
    """For the trip that was selected last, since each has slots of its own."""
    plan, trips, _ = _selected_trips(session)
    trip = trips[-1]
    edits.refuse_if_left(plan, trip)
    name = plan.problem.trips.names[trip]
    scenario, where = edited_scenario(session, plan)
    slots = [formats.brief_moment(minutes) for minutes in plan.problem.slots_of(trip).tolist()]
    present = plan.decisions.slot[edits.leading_scenario(scenario), trip]
    changes.ask_edit(
        session,
        f"Retime {name} {where}",
        [changes.choice_of(Column("slot", "Slot", "The first is the timetabled one."), slots)],
        {"slot": slots[0 if present == NONE else present]},
        lambda answers: edits.set_slots(plan, scenario, [trip], slots.index(str(answers["slot"]))),
    )


def lock_trips(session: Session) -> None:
    plan, trips, what = _selected_trips(session)
    _toggle_lock(session, plan, plan.departures, trips, what)


def move_orders(session: Session) -> None:
    plan, orders, what = _selected_orders(session)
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


def unserve(session: Session) -> None:
    plan, orders, what = _selected_orders(session)
    scenario, where = edited_scenario(session, plan)
    session.document.edit(f"Leave {what} unserved {where}", edits.move(plan, scenario, orders, NONE))


def lock_orders(session: Session) -> None:
    plan, orders, what = _selected_orders(session)
    _toggle_lock(session, plan, plan.routings, orders, what)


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
    Tool(
        "Slot…",
        choose_slot,
        symbol="clock-edit-outline",
        keys="F2",
        tip="When the trip leaves",
        needs="trip",
        is_default=True,
    ),
    Tool(
        "Late…", report_late, symbol="clock-alert-outline", keys="D", tip="It is now so many hours late", needs="trip"
    ),
    Tool("Lock", lock_trips, symbol="lock-outline", keys="L", tip="Lock or unlock the selected trips", needs="trip"),
]
ORDER_TOOLS = [
    Tool(
        "Move…", move_orders, symbol="swap-horizontal", keys="F2", tip="To another trip", needs="order", is_default=True
    ),
    Tool("Take off", unserve, symbol="tray-arrow-up", keys=DELETE, tip="Leave them unserved", needs="order"),
    Tool("Lock", lock_orders, symbol="lock-outline", keys="L", tip="Lock or unlock them", needs="order"),
]


def _turning_to(page: str, symbol: str) -> Tool:
    """For a context menu: go to that page, with the selection as it is."""
    return Tool(f"Show on {page}", lambda session: session.page_wanted.emit(page), symbol=symbol, keys="", tip="")


TO_TRAINSETS = _turning_to("Trainsets", "chart-gantt")
TO_ORDERS = _turning_to("Orders", "package-variant-closed")
