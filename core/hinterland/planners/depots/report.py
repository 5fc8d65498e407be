"""A plan as sheets for people to read."""

import numpy as np

from hinterland.planners.depots.check import judge
from hinterland.planners.depots.plan import Plan
from hinterland.planners.result import Result
from hinterland.planners.summaries import about_plan, money_terms
from hinterland.tables.arrays import Floats, texts
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary
from hinterland.tables.table import Tables

TERMS = {"move_cost": "Moving", "shortage_cost": "Shortage", "waiting_cost": "Waiting", "holding_cost": "Holding"}
HINDSIGHT = "The bound knows the future, so the gap includes the price of not knowing it."
_COUNT = Style.COUNT


def reports(plan: Plan, result: Result) -> list[Report]:
    idle = Plan(plan.problem, {})
    today = moves(plan)
    today = Listing("Dispatch list", today.take(today["Period"] == plan.problem.today + 1).series)
    return [summary(plan, result), today, depots(plan, idle), losses(plan)]


def summary(plan: Plan, result: Result) -> Summary:
    terms = result.terms
    demand = int(plan.problem.actual.demand.sum())
    requests = [
        Figure("Served", terms["served"] / demand if demand else None, Style.SHARE, f"of {demand:,} requests"),
        Figure("Rejected", terms["rejected"], _COUNT, "the queue was full"),
        Figure("Cancelled", terms["cancelled"], _COUNT, "the wait was too long"),
        Figure("Left waiting", terms["left_waiting"], _COUNT, "at the end"),
        Figure("Mean wait (periods)", round(terms["waiting_periods"] / max(demand, 1), 2), Style.PLAIN, "per request"),
        Figure("Containers moved", terms["moved"], _COUNT),
    ]
    yardsticks = [
        Figure("Without any move", judge(Plan(plan.problem, {})).objective, Style.MONEY),
        Figure("Proven bound", result.bound, Style.MONEY, HINDSIGHT),
        Figure("Gap", result.gap, Style.SHARE),
    ]
    sections = {"Cost": money_terms(result, TERMS, "Cost"), "Requests": requests, "Yardsticks": yardsticks}
    return Summary("Summary", "Container depots", sections | {"This plan": about_plan(result)})


def moves(plan: Plan) -> Listing:
    """A line for every row of the plan."""
    table = plan.table
    (arrives, cost, km) = _derived(plan)
    series = [
        Series("Period", table["period"], _COUNT),
        Series("From", table["from_depot"]),
        Series("To", table["to_depot"]),
    ]
    series += [Series("Type", table["container_type"])] * any(plan.problem.types)
    series += [
        Series("Boxes", table["containers"], _COUNT),
        Series("Arrives", arrives, _COUNT),
        Series("Cost", cost, Style.MONEY),
    ]
    series += [Series("km", km, _COUNT)] * bool(np.isfinite(km).any())
    return Listing(
        "Moves",
        series + [Series("Locked", texts("yes" * each for each in plan.locked.tolist()))] * bool(plan.locked.any()),
    )


def depots(plan: Plan, idle: Plan) -> Listing:
    """Beside a plan without moves."""
    demand = plan.problem.actual.demand.sum(axis=0)
    requests = np.where(demand > 0, demand, np.nan)
    series = [Series("Depot", plan.problem.names), Series("Requests", demand, _COUNT)]
    for words, each in (("", plan), (", no moves", idle)):
        series += [
            Series(f"Served{words}", each.history.served.sum(axis=0) / requests, Style.SHARE),
            Series(f"Mean wait{words}", (each.history.queue.sum(axis=0) / requests).round(2), Style.PLAIN),
            Series(f"Cost{words}", np.sum(list(each.costs.values()), axis=0), Style.MONEY),
        ]
    return Listing("Depots", series)


def losses(plan: Plan) -> Listing:
    """Every request that gets no container, and why."""
    last = plan.problem.network.periods
    names = plan.problem.names
    history = plan.history
    left = np.zeros_like(history.queue)
    left[-1:] = plan.left_waiting
    rows = [
        (period + 1, names[pool], counts[period, pool], why)
        for counts, why in (
            (history.rejected, "Rejected: there was no stock, and the queue was full."),
            (history.cancelled, "Cancelled: no container came within the longest wait."),
            (left, f"Still waiting after period {last}."),
        )
        for period, pool in np.argwhere(counts).tolist()
    ]
    return Listing.of(
        "Losses", {"Period": _COUNT, "Depot": Style.TEXT, "Requests": _COUNT, "Why": Style.TEXT}, sorted(rows)
    )


def with_derived_columns(plan: Plan) -> Tables:
    arrives, cost, _ = _derived(plan)
    return {plan.table.name: plan.table.with_derived(arrives=arrives, cost=cost)}


def _derived(plan: Plan) -> Floats:
    """[(period of arrival, cost, km), row]"""
    problem = plan.problem
    network = plan.problem.network
    derived = np.full((3, len(plan.table)), np.nan)
    period, lane, containers = np.array(list(plan.moves.values()), dtype=np.int64).reshape(-1, 3).T
    km = problem.tables["depot_lanes"]["distance_km"][problem.lane_row[lane]]
    derived[:, list(plan.moves)] = period + 1 + network.travel[lane], containers * network.cost[lane], km
    return derived
