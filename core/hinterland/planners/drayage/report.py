"""A plan as sheets for people to read."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage import instructions
from hinterland.planners.drayage.day import Activity, Day
from hinterland.planners.drayage.headline import headline, left_to_gain
from hinterland.planners.drayage.plan import NO_ROW, Plan
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.drayage.reasons import why_unserved
from hinterland.planners.result import Result
from hinterland.planners.scores import Score
from hinterland.planners.summaries import about_plan
from hinterland.tables.arrays import Array, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary, headed
from hinterland.tables.table import Tables

_DRIVING = {Activity.LOADED: "loaded", Activity.EMPTY: "with an empty", Activity.BARE: "bare"}


class DrivingMeasure(NamedTuple):
    """What the cost of driving is best told in, and the price of one of those."""

    name: str
    price: float


def reports(plan: Plan, result: Result) -> list[Report]:
    return [summary(plan, result), trucks(plan), trip_sheets(plan), unserved(plan), job_list(plan)]


def summary(plan: Plan, result: Result) -> Summary:
    terms = result.terms
    days = plan.days.values()
    work = [
        Figure("Jobs left", terms["unserved_jobs"], Style.COUNT, f"of {len(plan.problem.jobs):,}"),
        Figure("Trucks", terms["trucks"], Style.COUNT, strong=True),
        Figure("km", terms["distance_km"], Style.DECIMAL, strong=True),
        *(
            Figure(f"Driven {words} (km)", sum(_km(day, load) for day in days), Style.DECIMAL)
            for load, words in _DRIVING.items()
        ),
        Figure("Hours", terms["duration_min"] / 60, Style.DECIMAL, "from departure to return"),
        Figure("Waiting (h)", sum(map(_waiting_min, days)) / 60, Style.DECIMAL),
        Figure("Street turns", sum(len(day.street_turns) for day in days), Style.COUNT),
    ]
    fewest, least = proven(plan.problem, result)
    score = Score.of(result)
    best = [
        *(figure for figure in headline(score) if figure.style is Style.MONEY),
        left_to_gain(score).figure(),
        Figure("Fewest trucks", fewest, Style.COUNT, "proven: fewer cannot serve this many jobs"),
        Figure(f"Least {driving_measure(plan.problem).name}", least, Style.DECIMAL, "proven, with this many trucks"),
    ]
    sections = {"The day": work, "Against the best possible": best, "This plan": about_plan(result)}
    return Summary("Summary", "Drayage", sections)


def driving_measure(problem: Problem) -> DrivingMeasure:
    prices = problem.prices
    if prices.km and not prices.minute:
        return DrivingMeasure("km", prices.km)
    if prices.minute and not prices.km:
        return DrivingMeasure("minutes", prices.minute)
    return DrivingMeasure("driving cost", 1.0)


def proven(problem: Problem, result: Result) -> tuple[float | None, float | None]:
    """The fewest trucks, and the least driving at the plan's fleet, if its run proved them for as many jobs."""
    bounds = result.details.get("bounds")
    if not bounds or result.violations or bounds["unserved_jobs"] != result.terms["unserved_jobs"]:
        return None, None
    costs = {size["trucks"]: size["driving_cost"] for size in bounds["by_fleet"]}
    cost = costs.get(result.terms["trucks"])
    return bounds["trucks"], None if cost is None else cost / driving_measure(problem).price


def trucks(plan: Plan) -> Listing:
    depots = plan.problem.depots.names
    origin = plan.problem.origin
    styles = {
        "Truck": Style.TEXT,
        "Depot": Style.TEXT,
        "Leaves": Style.TIME,
        "Is back": Style.TIME,
        "End depot": Style.TEXT,
        "Jobs": Style.COUNT,
        "Distance (km)": Style.DECIMAL,
        **headed(Style.DECIMAL, *(f"Driven {words} (km)" for words in _DRIVING.values()), "Hours", "Waiting (h)"),
        "Street turns": Style.COUNT,
        "Broken rules": Style.TEXT,
    }
    rows = [
        (
            name,
            depots[day.tour.depot],
            origin + day.tour.departure,
            origin + day.end,
            depots[day.tour.end_depot],
            len(day.tour.jobs),
            day.km,
            *(_km(day, load) for load in _DRIVING),
            day.duration_min / 60,
            _waiting_min(day) / 60,
            len(day.street_turns),
            " ".join(breach.message for breach in day.breaches),
        )
        for name, day in plan.days.items()
    ]
    return Listing.of("Trucks", styles, rows).standing_for("truck_depots", "Depot")


def trip_sheets(plan: Plan) -> Listing:
    """Every step of every truck."""
    problem = plan.problem
    jobs = problem.jobs.table
    styles = {
        "Truck": Style.TEXT,
        "From": Style.TIME,
        "Until": Style.TIME,
        "Do": Style.TEXT,
        "Where": Style.TEXT,
        "Job": Style.TEXT,
        "Kind": Style.TEXT,
        "Container": Style.TEXT,
        "Distance (km)": Style.DECIMAL,
        "Window": Style.TEXT,
    }
    rows = [
        (
            name,
            problem.origin + step.start,
            problem.origin + step.end,
            words,
            problem.places[step.place],
            jobs["job"][step.job],
            jobs["kind"][step.job],
            jobs["container_type"][step.job],
            step.km or np.nan,
            instructions.window(problem, step.job) if step.activity is Activity.SERVICE else "",
        )
        for name, day in plan.days.items()
        for step, words in zip(day.steps, instructions.at_steps(problem, day), strict=True)
    ]
    return Listing.of("Trip sheets", styles, rows).standing_for("jobs", "Job").standing_for("locations", "Where")


def unserved(plan: Plan) -> Listing:
    jobs = plan.problem.jobs.table
    rows = np.flatnonzero(plan.row_of == NO_ROW).tolist()
    series = [
        Series("Job", jobs["job"][rows]),
        Series("Reason", texts([why_unserved(plan, job) for job in rows])),
        Series("Kind", jobs["kind"][rows]),
        Series("Customer", jobs["customer"][rows]),
        Series("Window", texts([instructions.window(plan.problem, job) for job in rows])),
    ]
    return Listing("Unserved", series).standing_for("jobs", "Job")


def job_list(plan: Plan) -> Listing:
    """A line for every job, for whoever answers the customers."""
    jobs = plan.problem.jobs.table
    broken = broken_rules(plan)
    series = [
        Series("Job", jobs["job"]),
        Series("Truck", _trucks_of_jobs(plan)),
        Series("Starts", service_starts(plan), Style.TIME),
        Series("Earliest", jobs["earliest"], Style.TIME),
        Series("Latest", jobs["latest"], Style.TIME),
        Series("Kind", jobs["kind"]),
        Series("Customer", jobs["customer"]),
        Series("Terminal", jobs["terminal"]),
        Series("Container type", jobs["container_type"]),
        Series("Broken rules", texts([broken.get(job, "") for job in range(len(jobs))])),
    ]
    return Listing("Jobs", series).standing_for("jobs", "Job").standing_for("locations", "Customer")


def job_board(plan: Plan) -> Listing:
    """The same in little room, for the screen. If all jobs start on one day, their times have no date."""
    problem = plan.problem
    jobs = problem.jobs.table
    times = service_starts(plan)
    starts = Series("Starts", times, Style.TIME)
    if len(np.unique(times[~np.isnat(times)].astype("datetime64[D]"))) <= 1:
        starts = Series("Starts", texts([f"{time:%H:%M}" if time else "" for time in times.tolist()]))
    series = [
        Series("Job", jobs["job"]),
        Series("Truck", _trucks_of_jobs(plan)),
        starts,
        Series("Window", texts([instructions.window(problem, job) for job in range(len(jobs))])),
        Series("Customer", jobs["customer"]),
        Series("Kind", jobs["kind"]),
    ]
    return Listing("Jobs", series).standing_for("jobs", "Job")


def broken_rules(plan: Plan) -> dict[int, str]:
    """By job, what its truck does wrong there. A depot with too many trucks out counts for the first job of each."""
    depots = plan.problem.depots
    messages = defaultdict[int, list[str]](list)
    for job in np.flatnonzero(plan.is_refused & (plan.row_of != NO_ROW)).tolist():
        messages[job].append("It is refused, and yet on a truck.")
    for day in plan.days.values():
        depot = day.tour.depot
        if plan.trucks_out[depot] > depots.trucks[depot]:
            messages[day.tour.jobs[0]].append(f"{depots.names[depot]} has too few trucks.")
        for breach in day.breaches:
            messages[day.tour.jobs[breach.stop]].append(breach.message)
    return {job: " ".join(own) for job, own in messages.items()}


def service_starts(plan: Plan) -> Array:
    """Per job; NaT if it is unserved."""
    starts = np.full(len(plan.problem.jobs), "NaT", dtype=TIME_TYPE)
    for day in plan.days.values():
        starts[list(day.tour.jobs)] = np.add(day.service_starts, plan.problem.origin).astype(TIME_TYPE)
    return starts


def with_derived_columns(plan: Plan) -> Tables:
    """The plan's tables as they are exported. A row with an unknown job has empty derived cells."""
    customer = np.append(plan.problem.jobs.table["customer"], "")[plan.job]
    start = np.append(service_starts(plan), np.array(["NaT"], dtype=TIME_TYPE))[plan.job]
    routes = plan.table.with_derived(customer=customer, service_start=start)
    return {routes.name: routes, plan.refusals.name: plan.refusals.with_derived()}


def _trucks_of_jobs(plan: Plan) -> Array:
    """Empty for an unserved job, whose NO_ROW finds the last entry."""
    return np.append(plan.table["truck"], "").take(plan.row_of)


def _km(day: Day, load: Activity) -> float:
    return sum(step.km for step in day.steps if step.activity is load)


def _waiting_min(day: Day) -> int:
    return sum(step.end - step.start for step in day.steps if step.activity is Activity.WAITING)
