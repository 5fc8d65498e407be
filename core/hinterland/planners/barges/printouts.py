"""Paper for a vessel's crew, for one roundtrip, and for a port."""

from collections.abc import Iterator, Sequence

import numpy as np

from hinterland.planners.barges import schedule
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.schedule import DISCHARGE, NO_CALL, Move, clock, in_time_order
from hinterland.planners.barges.tables import DEMAND, PORTS, ROUNDTRIPS, VESSELS
from hinterland.tables.arrays import texts
from hinterland.tables.printout import Fact, Printout, Section, Sheet
from hinterland.tables.report import Listing, Series, Style, headed

_GROUP = "Group"


def _vessels(plan: Plan) -> Listing:
    names = dict.fromkeys(plan.problem.vessels.names[service.vessel] for service in plan.services)
    return Listing("Vessels", [Series("Vessel", texts(names))])


def _sailing_schedules(plan: Plan, vessels: Sequence[str]) -> Iterator[Sheet]:
    for vessel in vessels:
        trips = in_time_order(trip for trip in plan.roundtrips.values() if trip.vessel_name == vessel)
        facts = [
            Fact("Roundtrips", len(trips), Style.COUNT),
            _cycle(plan),
            _fullest(max(trips, key=lambda trip: trip.most_on_board)),
        ]
        calls = schedule.calls(trips)
        headings = {trip.name: f"{trip.name}: {_span(trip)}" for trip in trips}
        group = Series(_GROUP, texts(headings[name] for name in calls["Roundtrip"]))
        listing = Listing("Calls", [group, *_for_the_crew(calls).series])
        yield Sheet(f"Sailing schedule of {vessel}", facts, [Section(listing, group_by=_GROUP)])


def _roundtrips(plan: Plan) -> Listing:
    rows = [(trip.name, trip.vessel_name, _day_of(trip)) for trip in in_time_order(plan.roundtrips.values())]
    return Listing.of("Roundtrips", headed(Style.TEXT, "Roundtrip", "Vessel", "Day"), rows)


def _day_of(trip: Roundtrip) -> str:
    cycle = trip.problem.cycle
    return cycle.day_words(trip.day) if cycle.first_date else f"Day {trip.day}"


def _cargo_lists(plan: Plan, names: Sequence[str]) -> Iterator[Sheet]:
    for name in names:
        trip = plan.roundtrips[name]
        ports = plan.problem.ports.names
        headings = {
            place: f"{place + 1}. {ports[call.port]} ({call.direction}), {arrives}"
            for place, (call, (arrives, _)) in enumerate(zip(trip.calls, schedule.call_times(trip), strict=True))
        }
        moves = list(schedule.moves(trip))
        groups = [NO_CALL if move.call is None else headings[move.call] for move in moves]
        facts = [Fact("Roundtrip", _span(trip)), _cycle(plan), _fullest(trip)]
        sections = [Section(_for_the_crew(schedule.calls([trip])).titled("Calls")), _cargo(moves, groups)]
        yield Sheet(f"Load and discharge list of {trip.vessel_name}, {name}", facts, sections)


def _ports(plan: Plan) -> Listing:
    problem = plan.problem
    called = {call.port for trip in plan.roundtrips.values() for call in trip.calls}
    names = texts(problem.ports.names[port] for port in problem.downstream if port in called)
    return Listing("Ports", [Series("Port", names)])


def _port_lists(plan: Plan, ports: Sequence[str]) -> Iterator[Sheet]:
    for name in ports:
        port = plan.problem.ports.numbers[name]
        visits = [
            (trip, place)
            for trip in plan.roundtrips.values()
            for place, call in enumerate(trip.calls)
            if call.port == port
        ]
        moves = []
        groups = []
        for trip, place in sorted(visits, key=lambda visit: schedule.hours_into_cycle(*visit)):
            arrives, leaves = schedule.call_times(trip)[place]
            own = [move for move in schedule.moves(trip) if move.call == place]
            moves += own
            groups += [f"{trip.vessel_name}, {trip.name}: {arrives} to {leaves}"] * len(own)
        facts = [Fact("Calls", len(visits), Style.COUNT), _cycle(plan)]
        yield Sheet(f"Barges at {name}", facts, [_cargo(moves, groups)])


def _span(trip: Roundtrip) -> str:
    if not trip.calls:
        return f"{clock(trip, 0)}, without calls"
    return f"from {trip.problem.ports.names[trip.home]} and back, {clock(trip, 0)} to {clock(trip, trip.hours)}"


def _cycle(plan: Plan) -> Fact:
    return Fact("Repeats every", plan.problem.cycle.days, Style.COUNT, "working days")


def _fullest(trip: Roundtrip) -> Fact:
    return Fact("Most on board", trip.most_on_board, Style.COUNT, "TEU", limit=trip.capacity)


def _for_the_crew(calls: Listing) -> Listing:
    return calls.without("Roundtrip", "Vessel", "Loaded on board", "Empty on board")


def _cargo(moves: Sequence[Move], groups: Sequence[str]) -> Section:
    """What comes off and what goes on have a column each, so that each has its total."""
    listed = schedule.load_and_discharge(moves)
    teu = listed["Loaded TEU"] + listed["Empty TEU"]
    is_discharged = listed["Do"] == DISCHARGE
    series = [
        Series(_GROUP, texts(groups)),
        *listed.only("Order", "Client", "From", "To").series,
        Series("Unload (TEU)", np.where(is_discharged, teu, np.nan), Style.COUNT),
        Series("Load (TEU)", np.where(is_discharged, np.nan, teu), Style.COUNT),
        Series("Of which empty", np.where(listed["Empty TEU"] > 0, listed["Empty TEU"], np.nan), Style.COUNT),
    ]
    listing = Listing("Cargo", series, listed.stands_for)
    return Section(listing, group_by=_GROUP, totals=["Unload (TEU)", "Load (TEU)"], if_empty="No cargo.")


PRINTOUTS = (
    Printout("Sailing schedules", _vessels, _sailing_schedules, selected_in=VESSELS.name),
    Printout(
        "Load and discharge lists", _roundtrips, _cargo_lists, selected_in=ROUNDTRIPS.name, own_columns_of=[DEMAND.name]
    ),
    Printout("Port lists", _ports, _port_lists, selected_in=PORTS.name, own_columns_of=[DEMAND.name]),
)
