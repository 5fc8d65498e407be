"""Paper for a hub, for one train, and for whoever must act on a delay scenario."""

from collections.abc import Iterator, Sequence

import numpy as np

from hinterland.planners.synchromodal import report
from hinterland.planners.synchromodal.fallback import Need, changed_trips, order_changes
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.tables import ORDERS, SCENARIOS, TRIPS
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.printout import Fact, Printout, Section, Sheet
from hinterland.tables.report import Listing, Series, Style

_BASE = 0
_TITLES = {
    Need.REBOOK: "Orders to rebook",
    Need.MAKE_ROOM: "Rebookings that only make room for those",
    Need.WARN: "Orders that stay and become late",
    Need.OPTIONAL: "Optional rebookings",
}
_NOTES = {
    Need.OPTIONAL: (
        "These orders may stay where they are: leaving them all makes no order late and no train too full. The plan "
        "moves them because rebooking is free, and lateness within a customer's promise costs nothing. Such a move "
        "saves trucks, frees room for another move in this list, or gains nothing."
    )
}


def _running(plan: Plan) -> Ints:
    """The trips of the base, as they leave."""
    trips = np.flatnonzero(plan.runs[_BASE])
    return trips[np.argsort(plan.departure[_BASE, trips], kind="stable")]


def _hubs(plan: Plan) -> Listing:
    return Listing("Hubs", [Series("Hub", plan.problem.hubs)])


def _timetables(plan: Plan, hubs: Sequence[str]) -> Iterator[Sheet]:
    problem = plan.problem
    trips = report.trips(plan, _BASE).take(_running(plan))
    orders = report.orders(plan, _BASE).only("Order", "TEU", "To", "Customer", "Due")
    for name in hubs:
        hub = problem.hubs.tolist().index(name)
        own = trips.take(trips["From"] == name)
        own = own.arranged("Trip", "Leaves", "To", "Arrives", "Ready again", "Load (TEU)", "Capacity", "Note")
        left = orders.take(~plan.rides[_BASE] & (problem.orders.table["origin"] == name))
        facts = [
            Fact("Trips", len(own), Style.COUNT),
            Fact("Trainsets owned", int(problem.owned[hub]), Style.COUNT),
            Fact("Hired", int(plan.hired[hub]), Style.COUNT),
        ]
        sections = [
            Section(own.titled("Trips, without delays"), totals=["Load (TEU)", "Capacity"], if_empty="No trip runs."),
            Section(left.titled("Orders without a train"), totals=["TEU"]),
        ]
        yield Sheet(f"Timetable of {name}", facts, sections)


def _trains(plan: Plan) -> Listing:
    return report.trips(plan, _BASE).take(_running(plan)).only("Trip", "Leaves", "From", "To").titled("Trains")


def _loading_lists(plan: Plan, names: Sequence[str]) -> Iterator[Sheet]:
    problem = plan.problem
    lines = problem.lines.table
    booked = report.loading_lists(plan, _BASE)
    for name in names:
        trip = problem.trips.numbers[name]
        line = problem.line[trip]
        own = booked.take(booked["Trip"] == name).arranged("Order", "Customer", "TEU", "To", "Due", "Arrives", "Result")
        facts = [
            Fact("From", lines["origin"][line]),
            Fact("Leaves", plan.departure[_BASE, trip].astype(TIME_TYPE).item(), Style.TIME),
            Fact("To", lines["destination"][line]),
            Fact("Unloaded by", plan.arrival[_BASE, trip].astype(TIME_TYPE).item(), Style.TIME),
            Fact("Load", int(plan.load[_BASE, trip]), Style.COUNT, "TEU", limit=int(problem.capacity[trip])),
        ]
        section = Section(own.titled("Orders, without delays"), totals=["TEU"], if_empty="It runs empty.")
        yield Sheet(f"Loading list of {name}", facts, [section])


def _delay_scenarios(plan: Plan) -> Listing:
    return Listing("Delay scenarios", [Series("Delay scenario", np.delete(plan.problem.scenarios, _BASE))])


def _fallback_sheets(plan: Plan, names: Sequence[str]) -> Iterator[Sheet]:
    for name in names:
        scenario = plan.problem.scenario_numbers[name]
        trips = report.trips(plan, scenario).take(np.array(changed_trips(plan, scenario), dtype=np.int64))
        trips = trips.arranged("Trip", "Note", "Leaves", "To", "Arrives", "Load (TEU)", "Capacity")
        orders = _orders_by_need(plan, scenario)
        facts = [
            Fact("Trips that change", len(trips), Style.COUNT),
            Fact("Orders to rebook", len(orders[Need.REBOOK]), Style.COUNT),
            Fact("More to make room", len(orders[Need.MAKE_ROOM]), Style.COUNT),
            Fact("Stay and become late", len(orders[Need.WARN]), Style.COUNT),
            Fact("Optional rebookings", len(orders[Need.OPTIONAL]), Style.COUNT),
        ]
        sections = [Section(_delays(plan, scenario)), Section(trips.titled("Trips that change"))]
        sections += [Section(listing, note=_NOTES.get(need, "")) for need, listing in orders.items()]
        yield Sheet(f"Fallback for {name}", facts, sections)


def _delays(plan: Plan, scenario: int) -> Listing:
    problem = plan.problem
    out = plan.arrival[scenario] - plan.departure[scenario] - problem.travel - problem.late
    back = plan.ready[scenario] - plan.arrival[scenario] - problem.back - problem.return_late
    rows = [(problem.trips.names[trip], out[trip], back[trip]) for trip in rows_of(plan.runs[_BASE] & (out + back > 0))]
    styles = {"Trip": Style.TEXT, "Delay out (min)": Style.COUNT, "Delay back (min)": Style.COUNT}
    return Listing.of("The delays", styles, rows)


def _orders_by_need(plan: Plan, scenario: int) -> dict[Need, Listing]:
    orders = report.orders(plan, scenario)
    changes = order_changes(plan, scenario)
    listings = {}
    for need, title in _TITLES.items():
        own = [change for change in changes if change.need is need]
        listed = orders.take(np.array([change.order for change in own], dtype=np.int64))
        series = [
            *listed.arranged("Order", "Customer", "TEU").series,
            Series("Do", texts(change.action for change in own)),
            Series("Why", texts(change.why for change in own)),
            *listed.only("Result", "Hours late").series,
        ]
        listings[need] = Listing(title, series, listed.stands_for)
    return listings


PRINTOUTS = (
    Printout("Timetables", _hubs, _timetables, own_columns_of=[TRIPS.name, ORDERS.name]),
    Printout("Loading lists", _trains, _loading_lists, selected_in=TRIPS.name, own_columns_of=[ORDERS.name]),
    Printout(
        "Fallback sheets", _delay_scenarios, _fallback_sheets, selected_in=SCENARIOS.name, own_columns_of=[ORDERS.name]
    ),
)
