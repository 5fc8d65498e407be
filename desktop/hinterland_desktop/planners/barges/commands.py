"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace

from hinterland.errors import HinterlandError
from hinterland.planners.barges import edits
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Call, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.tables import CARGO
from hinterland.tables.schema import Column
from hinterland.tables.table import Tables
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.changes import Answers, ask_edit, choice_of, whole
from hinterland_desktop.planners.tools import DELETE, Tool
from hinterland_desktop.session.session import Session

ASHORE = "Ashore"
_BY_TRUCK = "Truck"
_AT_A_SEA_PORT: dict[str, set[bool]] = {"no call": set(), "down": {False}, "up": {True}}
_AT_AN_INLAND_PORT = _AT_A_SEA_PORT | {"down and up": {False, True}}
"""The ways to call at a port, each with the `is_up` of its calls."""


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
        Service(vessel, per_week)
        for vessel, offered in enumerate(problem.frequencies)
        if vessel not in sailing
        for per_week in offered
    ]
    taken = plan.by_departure
    free = {
        f"{problem.vessels.names[service.vessel]}, {service.per_week:g} a week, day {day}": (service, day)
        for service in (*plan.services, *idle)
        for day in problem.departures(service)
        if (service, day) not in taken
    }
    column = choice_of(Column("departure", "Departure", "It starts with two calls and no cargo."), list(free))

    def make(answers: Answers) -> Tables:
        service, day = free[str(answers["departure"])]
        return edits.add_roundtrip(plan, service, day)

    if ask_edit(session, "Add a roundtrip", [column], {}, make):
        session.select("roundtrips", session.document.table("roundtrips").name_of(-1))


def drop_roundtrip(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    session.document.edit(f"Drop {trip.name}", edits.drop_roundtrips(plan, [trip]))


def change_calls(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    problem = plan.problem
    ports = plan.problem.downstream.tolist()
    columns = []
    now = {}
    for port in ports:
        ways = _AT_A_SEA_PORT if problem.is_sea[port] else _AT_AN_INLAND_PORT
        hint = "A sea port, called once." if problem.is_sea[port] else ""
        columns.append(choice_of(Column(str(port), problem.ports.names[port], hint), list(ways)))
        called = {call.is_up for call in trip.calls if call.port == port}
        now[str(port)] = next(words for words, way in _AT_AN_INLAND_PORT.items() if way == called)

    def make(answers: Answers) -> Tables:
        calls = [Call(port, is_up) for port in ports for is_up in sorted(_AT_AN_INLAND_PORT[str(answers[str(port)])])]
        return edits.set_calls(plan, trip, calls)

    ask_edit(session, f"Change the calls of {trip.name}", columns, now, make)


def change_frequency(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    vessel = trip.service.vessel
    offered = {f"{per_week:g}": Service(vessel, per_week) for per_week in plan.problem.frequencies[vessel]}
    column = choice_of(Column("per_week", "Roundtrips a week", "Its cargo moves to the new departures."), list(offered))

    def make(answers: Answers) -> Tables:
        service = offered[str(answers["per_week"])]
        return plan.tables if service == trip.service else edits.set_frequency(plan, service)

    title = f"Change the frequency of {plan.problem.vessels.names[vessel]}"
    ask_edit(session, title, [column], {"per_week": f"{trip.service.per_week:g}"}, make)


def toggle_lock(session: Session) -> None:
    plan, trip = selected_roundtrip(session)
    is_locked = plan.roundtrip_table["locked"][trip.row] == "yes"
    session.document.edit(
        f"{'Unlock' if is_locked else 'Lock'} {trip.name}", edits.lock_roundtrips(plan, [trip], not is_locked)
    )


def move_order(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    order = changes.selected_row(session, plan.problem.orders.table, "an order")
    sailing = [service.vessel for service in plan.services]
    vessels = [problem.vessels.names[vessel] for vessel in dict.fromkeys([*sailing, *range(len(problem.vessels))])]
    columns = [choice_of(Column("vessel", "To", "A vessel takes it on its next departure."), [*vessels, ASHORE])]
    if problem.is_line:
        columns.append(replace(CARGO.column("teu"), help="The rest goes by truck.", minimum=1))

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
