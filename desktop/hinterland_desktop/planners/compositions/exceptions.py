"""The exceptions of a week as commands, for context menus and the Plan menu. Each is one step in the history."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits import exceptions
from hinterland.planners.compositions.edits.boarding import departure_of
from hinterland.planners.compositions.edits.exceptions import Mended
from hinterland.planners.compositions.notes import duration, idle_wagons
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import SERVICES, WAGON_OUTAGES
from hinterland.planners.compositions.train import Wagon, wagons_in_order
from hinterland.tables.schema import Column, Kind, Value
from hinterland_desktop import dialogs, formats
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.screen import Command
from hinterland_desktop.planners.tools import Tool
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.session import Session

CLICKED_WAGON = "running number of a wagon"
"""A wagon of a train is no row of a table, so the selection keeps it under this topic."""
_MINUTES_PER_HOUR = 60
_DELAY = Column(
    "hours",
    "Late by",
    "Against the timetable. With 0 it is on time again. Shipments that would miss their window roll over.",
    Kind.NUMBER,
    unit="h",
    maximum=SERVICES.column("delayed_by_min").upper_limit / _MINUTES_PER_HOUR,
)
_WAGON = Column("wagon", "Wagon", "Counted from the front. It stays in the train, and carries nothing.")
_ARRIVE_LATE = "Arrive late"
_TRAINSET = "this trainset"
_ONE_RUN = "this run only"
_OUTAGE = (
    Column("scope", "On", "The dates count only for the trainset.", Kind.CHOICE, choices=(_TRAINSET, _ONE_RUN)),
    replace(WAGON_OUTAGES.column("out_from"), optional=False, help="For departures from this time on."),
    WAGON_OUTAGES.column("out_until"),
)


def toggle_hold(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    own = plan.problem.shipments
    shipments = commands.selected(session, own, "a shipment")
    hold = not own.is_held[shipments].all()
    label = f"{'Hold' if hold else 'Release'} {changes.naming(own.names[shipments].tolist(), 'shipment')}"
    _apply(session, label, lambda: exceptions.hold(plan, shipments, hold))


def toggle_must_ride(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    own = plan.problem.shipments
    shipments = commands.selected(session, own, "a shipment")
    must_ride = not own.must_ride[shipments].all()
    label = f"{changes.naming(own.names[shipments].tolist(), 'shipment')} {'must' if must_ride else 'need not'} ride"
    _apply(session, label, lambda: exceptions.insist(plan, shipments, must_ride))


def toggle_cancelled(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    services = commands.selected_services(session, plan)
    what = commands.services_in_words(plan.problem.services.names[services].tolist())
    if plan.problem.services.is_cancelled[services].all():
        _apply(session, f"Reinstate {what}", lambda: exceptions.reinstate(plan, services))
    else:
        _apply(session, f"Cancel {what}", lambda: exceptions.cancel(plan, services))


def delay(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    own = plan.problem.services
    services = commands.selected_services(session, plan)
    if objection := departure_of(plan.problem, services[-1]):
        raise HinterlandError(objection.reason)
    what = commands.services_in_words(own.names[services].tolist())
    form = Form([_DELAY])
    form.write({_DELAY.name: round(float(own.delay_min[services[-1]]) / _MINUTES_PER_HOUR, 2)})
    if answers := ask_form(dialogs.Dialog(f"Delay {what}", "Delay"), form):
        hours = answers[_DELAY.name]
        assert isinstance(hours, int | float)
        minutes = round(hours * _MINUTES_PER_HOUR)
        label = f"Delay {what} by {duration(minutes)}" if minutes else f"Run {what} on time"
        _apply(session, label, lambda: exceptions.delay(plan, services, minutes))


def take_wagon_out(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    problem = plan.problem
    service = commands.selected_services(session, plan)[-1]
    wagons = _wagons(plan, service)
    form = Form([changes.choice_of(_WAGON, list(wagons)), *_OUTAGE], field_width=200)
    first = formats.from_minutes(max(problem.services.departure[service], problem.now or 0))
    form.write({_WAGON.name: _proposed(session, plan, service, wagons), "scope": _TRAINSET, "out_from": first})
    name = problem.services.names[service]
    if answers := ask_form(dialogs.Dialog(f"A wagon of service {name} is out of order", "Take out"), form):
        words = str(answers[_WAGON.name])
        label = f"Take wagon {words} of service {name} out of use"
        _apply(session, label, lambda: _taken_out(plan, service, wagons[words], answers))


def _taken_out(plan: Plan, service: int, wagon: Wagon, answers: Mapping[str, Value]) -> Mended:
    if answers["scope"] == _ONE_RUN:
        return exceptions.out_for_one_run(plan, service, wagon)
    first = answers["out_from"]
    last = answers["out_until"]
    assert isinstance(first, datetime)
    return exceptions.out_on_trainset(plan, service, wagon, first, last if isinstance(last, datetime) else None)


def put_wagon_back(session: Session) -> None:
    """From the selected run on. It asks which wagon only if several are out of order."""
    plan = session.plan_to_edit(Plan)
    service = commands.selected_services(session, plan)[-1]
    name = plan.problem.services.names[service]
    idle = idle_wagons(plan.problem, service)
    wagons = {words: wagon for words, wagon in _wagons(plan, service).items() if wagon in idle}
    if not wagons:
        raise HinterlandError(f"No wagon of service {name} is out of order.")
    words = _proposed(session, plan, service, wagons)
    if len(wagons) > 1:
        form = Form([changes.choice_of(replace(_WAGON, help="From this run on."), list(wagons))], field_width=200)
        form.write({_WAGON.name: words})
        if not (answers := ask_form(dialogs.Dialog(f"A wagon of service {name} is back in order", "Put back"), form)):
            return
        words = str(answers[_WAGON.name])
    label = f"Put wagon {words} of service {name} back in use"
    _apply(session, label, lambda: exceptions.back_in_order(plan, service, wagons[words]))


def _wagons(plan: Plan, service: int) -> dict[str, Wagon]:
    """Those of the train, by their words in a form."""
    names = plan.problem.wagon_types.names
    train = [each for each in wagons_in_order(plan, service) if each.running_number]
    return {f"{each.running_number} ({names[each.wagon.wagon_type]})": each.wagon for each in train}


def _proposed(session: Session, plan: Plan, service: int, wagons: Mapping[str, Wagon]) -> str:
    """The wagon under the selected shipment, or the one that was clicked, or else the first."""
    shipments = set(commands.numbers_of(plan.problem.shipments, session.selection.chosen("shipments")))
    clicked = session.selection[CLICKED_WAGON] if session.selection.chosen("wagon_types") else ""
    meant = [
        each.wagon
        for each in wagons_in_order(plan, service)
        if str(each.running_number) == clicked or shipments.intersection(plan.loads.shipment[each.loads].tolist())
    ]
    return next((words for words, wagon in wagons.items() if wagon in meant), next(iter(wagons)))


def _apply(session: Session, label: str, mend: Callable[[], Mended]) -> None:
    """Make the change, and name each shipment that it leaves without a place."""
    mended = wait_for(label, lambda _: mend())
    if mended.if_late:
        saved = [name for name in mended.stranded if name not in mended.if_late.stranded]
        question = (
            f"{label}: {changes.naming(saved, 'shipment')} can still ride, but only by arriving late. "
            "That moves the due time to the train's arrival."
        )
        if (answer := dialogs.choose(question, _ARRIVE_LATE, "Leave behind", cancel="Change nothing")) is None:
            return
        if answer == _ARRIVE_LATE:
            mended = mended.if_late
    session.document.edit(label, mended.tables)
    placed = f" New place: {changes.naming(mended.placed, 'shipment')}." if mended.placed else ""
    if mended.stranded:
        heading = f"{label}.{placed} No place: {changes.naming(list(mended.stranded), 'shipment')}."
        advice = "Update the plan may make room by moving others. Undo takes it all back."
        reasons = [f"{name}: {reason}." for name, reason in mended.stranded.items()]
        dialogs.tell("\n".join([heading, advice, "", *reasons]))
    elif placed:
        session.document.said.emit(f"{label}.{placed}")


SHIPMENT_TOOLS = (
    Tool(
        "Hold or release",
        toggle_hold,
        symbol="hand-back-right-outline",
        keys="H",
        tip="Keep the selected shipments off every train, or release them",
        needs="shipment",
    ),
    Tool(
        "Must ride, or need not",
        toggle_must_ride,
        symbol="exclamation-thick",
        keys="M",
        tip="The selected shipments may not be refused. One that is refused is loaded",
        needs="shipment",
    ),
)
SERVICE_TOOLS = (
    Tool(
        "Close or open the service",
        commands.toggle_closed,
        symbol="door-closed-lock",
        keys="",
        tip="A closed service keeps its load, and takes no more",
        needs="service",
    ),
    Tool(
        "Delay the service…", delay, symbol="clock-alert-outline", keys="D", tip="Say how late it runs", needs="service"
    ),
    Tool(
        "Cancel or reinstate the service",
        toggle_cancelled,
        symbol="cancel",
        keys="",
        tip="Its row stays, and its load rolls over to other services",
        needs="service",
    ),
    Tool(
        "Wagon out of order…",
        take_wagon_out,
        symbol="wrench-outline",
        keys="O",
        tip="For this run, or on this trainset from a date to a date",
        needs="service",
    ),
    Tool(
        "Wagon back in order",
        put_wagon_back,
        symbol="wrench-check-outline",
        keys="",
        tip="From this run on",
        needs="idle_wagon",
    ),
)


def _in_plan_menu(tool: Tool) -> Command:
    return Command(tool.text, lambda session, _: tool.work(session), tool.symbol)


COMMANDS = tuple(map(_in_plan_menu, (*SHIPMENT_TOOLS, *SERVICE_TOOLS)))
