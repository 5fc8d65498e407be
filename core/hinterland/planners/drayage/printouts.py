"""The paper that each driver is handed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from hinterland.exchange.guessing.trade_codes import is_container_number
from hinterland.planners.drayage import instructions
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import Problem
from hinterland.tables.arrays import texts
from hinterland.tables.printout import Fact, Printout, Section, Sheet
from hinterland.tables.report import Listing, Style
from hinterland.tables.table import Table

_STOP_STYLES = {
    "Job": Style.TEXT,
    "Type": Style.TEXT,
    "Arrive": Style.TIME,
    "Leave": Style.TIME,
    "km": Style.DECIMAL,
    "Where": Style.TEXT,
    "Do": Style.TEXT,
    "Window": Style.TEXT,
    "Note": Style.TEXT,
}


def _trucks(plan: Plan) -> Listing:
    problem = plan.problem
    rows = [
        (name, problem.depots.names[day.tour.depot], problem.origin + day.tour.departure)
        for name, day in plan.days.items()
    ]
    return Listing.of("Trucks", {"Truck": Style.TEXT, "Depot": Style.TEXT, "Day": Style.TIME}, rows)


def _trip_sheets(plan: Plan, trucks: Sequence[str]) -> Iterator[Sheet]:
    problem = plan.problem
    container_columns = _container_columns(problem.jobs.table)
    for truck in trucks:
        day = plan.days[truck]
        leaves = problem.moment(day.tour.departure)
        facts = [
            Fact("Depot", problem.depots.names[day.tour.depot]),
            Fact("Leaves", leaves, Style.TIME),
            Fact("Is back", problem.moment(day.end), Style.TIME),
            Fact("Jobs", len(day.tour.jobs), Style.COUNT),
        ]
        stops = Section(_stops(problem, day, container_columns), totals=["km"], once=["Job", "Type"])
        yield Sheet(f"Trip sheet of {truck}", facts, [stops], day=leaves.date())


def _container_columns(jobs: Table) -> list[str]:
    """The own columns that tell which container it is, by their heading or by the form of a value."""
    return [
        name
        for name in jobs.own_columns
        if "container" in name.casefold() or any(map(is_container_number, jobs[name].tolist()))
    ]


def _stops(problem: Problem, day: Day, container_columns: Sequence[str]) -> Listing:
    """A line for each halt, with the km of the drive to it, and one for the way home.

    A job's own columns stand in its customer's line only. Beside a terminal, an address would send the driver astray.
    The container's number stands in each of its lines, since the terminal asks for it.
    """
    jobs = problem.jobs
    notes = _lateness(problem, day)
    rows: list[tuple[object, ...]] = []
    place = problem.depots.place[day.tour.depot]
    for call in day.calls:
        rows.append(
            (
                jobs.names[call.job],
                jobs.table["container_type"][call.job],
                problem.origin + call.arrival,
                problem.origin + call.end,
                problem.km[place, call.place] or None,
                problem.places[call.place],
                instructions.at_call(problem, call),
                instructions.window(problem, call.job) if call.is_at_customer else "",
                notes.get(call.job, "") if call.is_at_customer else "",
            )
        )
        place = call.place
    home = problem.depots.place[day.tour.end_depot]
    km_home = problem.km[place, home] or None
    rows.append(("", "", problem.origin + day.end, None, km_home, problem.places[home], "Finish", "", ""))
    served = texts([*(jobs.names[call.job] if call.is_at_customer else "" for call in day.calls), ""])
    stops = Listing.of("Stops", _STOP_STYLES, rows).standing_for("jobs", served).standing_for("locations", "Where")
    return replace(stops, own_rows={("jobs", name): stops["Job"] for name in container_columns})


def _lateness(problem: Problem, day: Day) -> dict[int, str]:
    """By job, how late it starts."""
    starts = zip(day.tour.jobs, day.service_starts, strict=True)
    return {job: f"{late} min late" for job, start in starts if (late := start - problem.jobs.latest[job]) > 0}


PRINTOUTS = (
    Printout("Trip sheets", _trucks, _trip_sheets, selected_in="trucks", own_columns_of=("jobs", "locations")),
)
