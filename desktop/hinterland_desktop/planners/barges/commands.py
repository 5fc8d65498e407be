"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Sequence
from dataclasses import replace

from hinterland.errors import HinterlandError
from hinterland.planners.barges import edits
from hinterland.planners.barges.past import refuse_if_left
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


def what_is_selected(session: Session, plan: Plan) -> dict[str, bool]:
    """By what the tools need. To be deleted, orders must be on board."""
    orders = _chosen_orders(session, plan)
    return {
        "roundtrip": session.selection["roundtrips"] in plan.roundtrips,
        "order": bool(orders),
        "any": bool(orders or _chosen_roundtrips(session, plan)),
        "afloat": bool(_chosen_roundtrips(session, plan) or plan.cargo_rows(orders)),
    }


def naming_orders(plan: Plan, orders: Sequence[int]) -> str:
    return changes.naming([plan.problem.orders.names[order] for order in orders], "order")


def _chosen_orders(session: Session, plan: Plan) -> list[int]:
    return plan.problem.orders.table.rows_named(session.selection.chosen("barge_demand"))


def _chosen_roundtrips(session: Session, plan: Plan) -> list[Roundtrip]:
    return [plan.roundtrips[name] for name in session.selection.chosen("roundtrips") if name in plan.roundtrips]


def _selected_roundtrip(session: Session) -> tuple[Plan, Roundtrip]:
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
    cycle = problem.cycle
    vessels = problem.vessels.names
    free = {
        f"{vessels[service.vessel]}, {service.per_week:g} a week, end of {cycle.day_words(day)}": (service, day)
        for service in (*plan.services, *idle)
        for day in problem.departures(service)
        if (service, day) not in taken and day >= cycle.first_open_day
    }
    column = choice_of(Column("departure", "Departure", "It starts with two calls and no cargo."), list(free))

    def make(answers: Answers) -> Tables:
        service, day = free[str(answers["departure"])]
        return edits.add_roundtrip(plan, service, day)

    if ask_edit(session, "Add a roundtrip", [column], {}, make):
        session.select("roundtrips", session.document.table("roundtrips").name_of(-1))


def delete(session: Session) -> None:
    """Drop the selected roundtrips, or put the selected orders ashore."""
    plan = session.plan_to_edit(Plan)
    if trips := _chosen_roundtrips(session, plan):
        what = changes.naming([trip.name for trip in trips], "roundtrip")
        session.document.edit(f"Drop {what}", edits.drop_roundtrips(plan, trips))
    else:
        orders = changes.selected_rows(session, plan.problem.orders.table, "a roundtrip or an order")
        session.document.edit(f"Put {naming_orders(plan, orders)} ashore", edits.put_ashore(plan, orders))


def change_calls(session: Session) -> None:
    plan, trip = _selected_roundtrip(session)
    refuse_if_left(trip)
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
    plan, trip = _selected_roundtrip(session)
    vessel = trip.service.vessel
    offered = {f"{per_week:g}": Service(vessel, per_week) for per_week in plan.problem.frequencies[vessel]}
    column = choice_of(Column("per_week", "Roundtrips a week", "Its cargo moves to the new departures."), list(offered))

    def make(answers: Answers) -> Tables:
        service = offered[str(answers["per_week"])]
        return plan.tables if service == trip.service else edits.set_frequency(plan, service)

    title = f"Change the frequency of {plan.problem.vessels.names[vessel]}"
    ask_edit(session, title, [column], {"per_week": f"{trip.service.per_week:g}"}, make)


def toggle_lock(session: Session) -> None:
    """Lock the selected roundtrips or orders, or unlock them if all are locked."""
    plan = session.plan_to_edit(Plan)
    if trips := _chosen_roundtrips(session, plan):
        what = changes.naming([trip.name for trip in trips], "roundtrip")
        locks = not all(map(plan.is_locked, trips))
        tables = edits.lock_roundtrips(plan, trips, locks)
    else:
        orders = changes.selected_rows(session, plan.problem.orders.table, "a roundtrip or an order")
        what = naming_orders(plan, orders)
        locks = not plan.locked_orders[orders].all()
        tables = edits.lock_orders(plan, orders, locks)
    session.document.edit(f"{'Lock' if locks else 'Unlock'} {what}", tables)


def move_orders(session: Session) -> None:
    """A line can move part of one order."""
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    orders = changes.selected_rows(session, problem.orders.table, "an order")
    may_split = problem.is_line and len(orders) == 1
    sailing = [service.vessel for service in plan.services]
    vessels = [problem.vessels.names[vessel] for vessel in dict.fromkeys([*sailing, *range(len(problem.vessels))])]
    columns = [choice_of(Column("vessel", "To", "A vessel takes it on its next departure."), [*vessels, ASHORE])]
    if may_split:
        columns.append(replace(CARGO.column("teu"), help="The rest goes by truck.", minimum=1))

    def make(answers: Answers) -> Tables:
        if (vessel := problem.vessels.numbers.get(str(answers["vessel"]))) is None:
            return edits.put_ashore(plan, orders)
        if may_split:
            return edits.ship(plan, orders[0], vessel, whole(answers["teu"]))
        return edits.ship_all(plan, orders, vessel)

    ask_edit(session, f"Move {naming_orders(plan, orders)}", columns, {"teu": int(problem.size[orders[0]])}, make)


def roll_orders(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    orders = changes.selected_rows(session, plan.problem.orders.table, "an order")
    session.document.edit(f"Roll {naming_orders(plan, orders)} to the next sailing", edits.roll(plan, orders))


def add_empties(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    if not problem.is_line:
        raise HinterlandError("Only a shipping line moves empties of its own. The perspective is under Settings.")
    ports = problem.ports.names[problem.downstream].tolist()
    today = problem.cycle.first_open_day
    to_come = [name for name, trip in plan.roundtrips.items() if not trip.has_left]
    by = choice_of(Column("by", "By", "A roundtrip gets the calls that it lacks."), [_BY_TRUCK, *to_come])
    ends = [choice_of(CARGO.column(end), ports) for end in ("origin", "destination")]

    def make(answers: Answers) -> Tables:
        origin, destination = (problem.ports.numbers[str(answers[end.name])] for end in ends)
        load = Load(OWN_EMPTIES, origin, destination, whole(answers["teu"]))
        return edits.add_empties(plan, plan.roundtrips.get(str(answers["by"])), load, whole(answers["day"] or today))

    values: Answers = {
        "origin": session.selection["ports"] or ports[0],
        "destination": ports[-1],
        "teu": 1,
        "day": today,
    }
    ask_edit(session, "Add a move of empties", [by, *ends, CARGO.column("teu"), CARGO.column("day")], values, make)


_ADD = Tool("Add…", add_roundtrip, symbol="plus", keys="Ins", tip="Add a roundtrip")
_CALLS = Tool(
    "Calls…",
    change_calls,
    symbol="anchor",
    keys="C",
    tip="Add or drop calls, or change the order of the sea calls",
    needs="roundtrip",
)
_FREQUENCY = Tool(
    "Frequency…", change_frequency, symbol="repeat", keys="F", tip="How often its vessel sails", needs="roundtrip"
)
_DELETE = Tool(
    "Delete",
    delete,
    symbol="trash-can-outline",
    keys=DELETE,
    tip="Drop the selected roundtrips, or put the selected orders ashore",
    needs="afloat",
)
_LOCK = Tool(
    "Lock",
    toggle_lock,
    symbol="lock-outline",
    keys="L",
    tip="Lock or unlock the selected orders, on board or ashore, or the selected roundtrips with all they carry",
    needs="any",
)
_ROLL = Tool(
    "Roll", roll_orders, symbol="skip-next", keys="R", tip="Roll the selected orders to the next sailing", needs="order"
)
MOVE_ORDERS = Tool(
    "Move order…",
    move_orders,
    symbol="swap-horizontal",
    keys="F2",
    tip="To another vessel, or ashore",
    needs="order",
    is_default=True,
)
PORT_TOOLS = [
    Tool("Add a move of empties…", add_empties, symbol="plus", keys="Ins", tip="From the selected port", needs="line")
]
ROUNDTRIP_TOOLS = [replace(_CALLS, is_default=True), _FREQUENCY, _DELETE, _LOCK]
TOOLS = [_ADD, _CALLS, _FREQUENCY, _DELETE, _LOCK, MOVE_ORDERS, _ROLL]
