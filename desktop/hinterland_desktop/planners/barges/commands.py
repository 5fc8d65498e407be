"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from hinterland.errors import HinterlandError
from hinterland.planners.barges import edits, report
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Call, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.tables import CARGO
from hinterland.tables.report import Listing
from hinterland.tables.schema import Column
from hinterland.tables.table import Tables
from hinterland_desktop import printing
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.changes import Answers, ask_edit, choice_of, whole
from hinterland_desktop.planners.tools import DELETE, Tool
from hinterland_desktop.session.session import Session

ASHORE = "Ashore"
_BY_TRUCK = "Truck"
_WAYS = {"no call": (), "down": (False,), "up": (True,), "down and up": (False, True)}


def selected_roundtrip(session: Session) -> tuple[Plan, Roundtrip]:
    plan = session.plan_to_edit(Plan)
    if (trip := plan.roundtrips.get(session.selection["roundtrips"])) is None:
        raise HinterlandError("Select a roundtrip first.")
    return plan, trip


def add_roundtrip(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    sailing = {service.vessel for service in plan.services}
    idle = [
        Service(v, per_week)
        for v, offered in enumerate(problem.frequencies)
        if v not in sailing
        for per_week in offered
    ]
    taken = {(trip.service, trip.day) for trip in plan.roundtrips.values()}
    free = {
        f"{problem.vessels.names[service.vessel]}, {service.per_week:g} a week, day {day}": (service, day)
        for service in (*plan.services, *idle)
        for day in problem.departures(service)
        if (service, day) not in taken
    }
    column = choice_of(Column("departure", "Departure", "It starts with two calls and no cargo."), list(free))
    if ask_edit(
        session,
        "Add a roundtrip",
        [column],
        {},
        lambda given: edits.add_roundtrip(plan, *free[str(given["departure"])]),
    ):
        session.select("roundtrips", session.document.table("roundtrips").name_of(-1))


def drop_roundtrip(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    session.document.edit(f"Drop {trip.name}", edits.drop_roundtrip(plan, trip))


def change_calls(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    problem = plan.problem
    ports = plan.problem.downstream.tolist()
    columns = [
        choice_of(
            Column(str(port), problem.ports.names[port], "A sea port, called once." * bool(is_sea)),
            list(_WAYS)[: 4 - is_sea],
        )
        for port in ports
        for is_sea in [int(problem.is_sea[port])]
    ]
    words = {ways: name for name, ways in _WAYS.items()}
    now = {str(port): words[tuple(up for up in (False, True) if Call(port, up) in trip.calls)] for port in ports}

    def make(answers: Answers) -> Tables:
        return edits.set_calls(
            plan, trip, [Call(port, is_up) for port in ports for is_up in _WAYS[str(answers[str(port)])]]
        )

    ask_edit(session, f"Change the calls of {trip.name}", columns, now, make)


def change_frequency(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    vessel = trip.service.vessel
    offered = {f"{per_week:g}": Service(vessel, per_week) for per_week in plan.problem.frequencies[vessel]}
    ask_edit(
        session,
        f"Change the frequency of {plan.problem.vessels.names[vessel]}",
        [choice_of(Column("per_week", "Roundtrips a week", "Its cargo moves to the new departures."), list(offered))],
        {"per_week": f"{trip.service.per_week:g}"},
        lambda given: (
            plan.tables if (new := offered[str(given["per_week"])]) == trip.service else edits.set_frequency(plan, new)
        ),
    )


def toggle_lock(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    is_locked = plan.roundtrip_table["locked"][trip.row] == "yes"
    session.document.edit(f"{'Unlock' if is_locked else 'Lock'} {trip.name}", edits.lock(plan, trip, not is_locked))


def move_order(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    order = changes.selected_row(session, plan.problem.orders.table, "an order")
    sailing = [service.vessel for service in plan.services]
    vessels = [problem.vessels.names[vessel] for vessel in dict.fromkeys([*sailing, *range(len(problem.vessels))])]
    columns = [choice_of(Column("vessel", "To", "A vessel takes it on its next departure."), [*vessels, ASHORE])]
    columns += [replace(CARGO.column("teu"), help="The rest goes by truck.", minimum=1)] * problem.is_line

    def make(answers: Answers) -> Tables:
        if (vessel := problem.vessels.numbers.get(str(answers["vessel"]))) is None:
            return edits.put_ashore(plan, [order])
        return edits.ship(plan, order, vessel, whole(answers["teu"]) if problem.is_line else None)

    ask_edit(session, f"Move {problem.orders.names[order]}", columns, {"teu": int(problem.size[order])}, make)


def add_empties(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    if not problem.is_line:
        raise HinterlandError("Only a shipping line moves empties of its own. The perspective is under Settings.")
    ports = problem.ports.names[problem.downstream].tolist()
    by = choice_of(Column("by", "By", "A roundtrip gets the calls that it lacks."), [_BY_TRUCK, *plan.roundtrips])
    ends = [choice_of(CARGO.column(end), ports) for end in ("origin", "destination")]

    def make(answers: Answers) -> Tables:
        origin, destination = (problem.ports.numbers[str(answers[end.name])] for end in ends)
        load = Load(OWN_EMPTIES, origin, destination, whole(answers["teu"]))
        return edits.add_empties(plan, plan.roundtrips.get(str(answers["by"])), load, whole(answers["day"] or 1))

    values: Answers = {"origin": session.selection["ports"] or ports[0], "destination": ports[-1], "teu": 1, "day": 1}
    ask_edit(session, "Add a move of empties", [by, *ends, CARGO.column("teu"), CARGO.column("day")], values, make)


def print_schedule(session: Session, parent: QWidget) -> None:
    plan = session.plan_to_edit(Plan)
    services = {plan.problem.vessels.names[service.vessel]: service for service in plan.services}

    def sheet(vessel: str) -> tuple[str, Listing]:
        listing = report.schedule(trip for trip in plan.roundtrips.values() if trip.service == services[vessel])
        about = f"{services[vessel].per_week:g} a week, in a cycle of {plan.problem.cycle.days} days."
        return about, Listing(f"Sailing schedule of {vessel}", listing.without("Vessel").series)

    printing.ask_and_print(parent, "sailing schedules", "All vessels", list(services), sheet)


TOOLS = [
    Tool("Add…", add_roundtrip, symbol="plus", keys="Ins", tip="Add a roundtrip"),
    Tool(
        "Calls…",
        change_calls,
        symbol="anchor",
        keys="C",
        tip="Add or drop calls, or change the order of the sea calls",
        needs="roundtrip",
    ),
    Tool(
        "Frequency…", change_frequency, symbol="repeat", keys="F", tip="How often its vessel sails", needs="roundtrip"
    ),
    Tool(
        "Delete", drop_roundtrip, symbol="trash-can-outline", keys=DELETE, tip="Drop the roundtrip", needs="roundtrip"
    ),
    Tool(
        "Lock",
        toggle_lock,
        symbol="lock-outline",
        keys="L",
        tip="Lock or unlock the roundtrip, its calls and its cargo",
        needs="roundtrip",
    ),
    Tool(
        "Move order…",
        move_order,
        symbol="swap-horizontal",
        keys="F2",
        tip="To another vessel, or ashore",
        needs="order",
        is_default=True,
    ),
]
