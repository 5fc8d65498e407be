"""A plan as sheets for people to read."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.check import judge
from hinterland.planners.depots.plan import Plan, as_arrays
from hinterland.planners.result import Result
from hinterland.planners.scores import PROVEN_BOUND, LeftToGain, Score
from hinterland.planners.summaries import about_plan, money_terms
from hinterland.tables.arrays import Array, Floats, texts
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary
from hinterland.tables.table import Tables

TERMS = {"move_cost": "Moving", "shortage_cost": "Shortage", "waiting_cost": "Waiting", "holding_cost": "Holding"}
HINDSIGHT = "The bound knows the future, so what is left to gain includes the price of not knowing it."


def reports(plan: Plan, result: Result) -> list[Report]:
    return [summary(plan, result), dispatch_list(plan), depots(plan, without_moves(plan)), losses(plan)]


def without_moves(plan: Plan) -> Plan:
    """The yardstick: the same input, replayed with no move at all."""
    return Plan(plan.problem, {})


def summary(plan: Plan, result: Result) -> Summary:
    terms = result.terms
    demand = int(plan.problem.actual.demand.sum())
    requests = [
        Figure("Served", terms["served"] / demand if demand else None, Style.SHARE, f"of {demand:,} requests"),
        Figure("Rejected", terms["rejected"], Style.COUNT, "the queue was full"),
        Figure("Cancelled", terms["cancelled"], Style.COUNT, "the wait was too long"),
        Figure("Left waiting", terms["left_waiting"], Style.COUNT, "at the end"),
        Figure("Mean wait (periods)", round(terms["waiting_periods"] / max(demand, 1), 2), Style.PLAIN, "per request"),
        Figure("Containers moved", terms["moved"], Style.COUNT),
    ]
    yardsticks = [
        Figure("Without any move", judge(without_moves(plan)).objective, Style.MONEY),
        Figure(PROVEN_BOUND, result.bound, Style.MONEY, HINDSIGHT),
        LeftToGain.of(Score.of(result)).figure(),
    ]
    sections = {
        "Cost": money_terms(result, TERMS, "Cost"),
        "Requests": requests,
        "Yardsticks": yardsticks,
        "This plan": about_plan(result),
    }
    return Summary("Summary", "Container depots", sections)


def moves(plan: Plan) -> Listing:
    """A line for every row of the plan, without the columns that would be empty. The window's lists show it too."""
    table = plan.table
    derived = _derived(plan)
    series = [
        Series("Period", table["period"], Style.COUNT),
        Series("From", table["from_depot"]),
        Series("To", table["to_depot"]),
    ]
    if any(plan.problem.types):
        series.append(Series("Type", table["container_type"]))
    series.append(Series("Boxes", table["containers"], Style.COUNT))
    series.append(Series("Arrives", derived.arrives, Style.COUNT))
    series.append(Series("Cost", derived.cost, Style.MONEY))
    if np.isfinite(derived.distance_km).any():
        series.append(Series("km", derived.distance_km, Style.COUNT))
    if plan.locked.any():
        series.append(Series("Locked", texts("yes" if is_locked else "" for is_locked in plan.locked)))
    return Listing("Moves", series)


def dispatch_list(plan: Plan) -> Listing:
    """The moves that leave today."""
    is_today = plan.table["period"] == plan.problem.today + 1
    return Listing("Dispatch list", moves(plan).take(is_today).series)


def depots(plan: Plan, idle: Plan) -> Listing:
    """Service and cost per pool, beside those of `idle`, which has no moves."""
    demand = plan.problem.actual.demand.sum(axis=0)
    requests = np.where(demand > 0, demand, np.nan)
    series = [Series("Depot", plan.problem.names), Series("Requests", demand, Style.COUNT)]
    for suffix, shown in (("", plan), (", no moves", idle)):
        series += [
            Series(f"Served{suffix}", shown.history.served.sum(axis=0) / requests, Style.SHARE),
            Series(f"Mean wait{suffix}", (shown.history.queue.sum(axis=0) / requests).round(2), Style.PLAIN),
            Series(f"Cost{suffix}", np.sum(list(shown.costs.values()), axis=0), Style.MONEY),
        ]
    return Listing("Depots", series)


def losses(plan: Plan) -> Listing:
    """Every request that gets no container, and why."""
    names = plan.problem.names
    reasons = {
        "Rejected: there was no stock, and the queue was full.": plan.history.rejected,
        "Cancelled: no container came within the longest wait.": plan.history.cancelled,
    }
    rows = []
    for why, requests in reasons.items():
        for period, pool in np.argwhere(requests).tolist():
            rows.append((period + 1, names[pool], requests[period, pool], why))
    last_period = plan.problem.network.periods
    for pool in np.flatnonzero(plan.left_waiting).tolist():
        rows.append((last_period, names[pool], plan.left_waiting[pool], f"Still waiting after period {last_period}."))
    styles = {"Period": Style.COUNT, "Depot": Style.TEXT, "Requests": Style.COUNT, "Why": Style.TEXT}
    return Listing.of("Losses", styles, sorted(rows))


def with_derived_columns(plan: Plan) -> Tables:
    derived = _derived(plan)
    return {plan.table.name: plan.table.with_derived(arrives=derived.arrives, cost=derived.cost)}


class _Derived(NamedTuple):
    """What follows from each row of the plan table. NaN for a row that cannot be read."""

    arrives: Floats
    """The period, counted from 1."""
    cost: Floats
    distance_km: Floats


def _derived(plan: Plan) -> _Derived:
    lanes = plan.problem.network.lanes
    period, lane, containers = as_arrays(plan.moves.values())

    def per_row(per_move: Array) -> Floats:
        values = np.full(len(plan.table), np.nan)
        values[list(plan.moves)] = per_move
        return values

    return _Derived(
        arrives=per_row(period + 1 + lanes.travel_periods[lane]),
        cost=per_row(containers * lanes.cost[lane]),
        distance_km=per_row(lanes.distance_km[lane]),
    )
