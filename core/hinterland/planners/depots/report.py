"""A plan as sheets for people to read."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.check import judge
from hinterland.planners.depots.move_lists import arrivals, dispatch_list
from hinterland.planners.depots.periods import dates
from hinterland.planners.depots.plan import Plan
from hinterland.planners.result import Result
from hinterland.planners.scores import PROVEN_BOUND, LeftToGain, Score
from hinterland.planners.summaries import about_plan, money_terms
from hinterland.tables.report import Figure, Listing, Report, Series, Style, Summary

TERMS = {"move_cost": "Moving", "shortage_cost": "Shortage", "waiting_cost": "Waiting", "holding_cost": "Holding"}
HINDSIGHT = "The bound knows the future, so what is left to gain includes the price of not knowing it."


def reports(plan: Plan, result: Result) -> list[Report]:
    per_depot = depots(plan, without_moves(plan))
    return [summary(plan, result), dispatch_list(plan), per_depot, losses(plan), arrivals(plan)]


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
    return Listing("Depots", series).standing_for("depots", np.arange(len(demand)))


class _Loss(NamedTuple):
    period: int
    depot: str
    requests: int
    why: str
    pool: int


def losses(plan: Plan) -> Listing:
    """Every request that gets no container, and why."""
    problem = plan.problem
    last_period = problem.network.periods
    reasons = {
        "Rejected: there was no stock, and the queue was full.": plan.history.rejected,
        "Cancelled: no container came within the longest wait.": plan.history.cancelled,
    }
    lost = [
        _Loss(period + 1, problem.names[pool], requests[period, pool], why, pool)
        for why, requests in reasons.items()
        for period, pool in np.argwhere(requests).tolist()
    ]
    still_waiting = f"Still waiting after period {last_period}."
    for pool in np.flatnonzero(plan.left_waiting).tolist():
        lost.append(_Loss(last_period, problem.names[pool], plan.left_waiting[pool], still_waiting, pool))
    lost.sort()

    styles = {"Period": Style.COUNT, "Depot": Style.TEXT, "Requests": Style.COUNT, "Why": Style.TEXT}
    listing = Listing.of("Losses", styles, [(loss.period, loss.depot, loss.requests, loss.why) for loss in lost])
    dated = Listing(listing.title, [*listing.series, *dates(problem, "Date", listing["Period"])])
    return dated.standing_for("depots", np.array([loss.pool for loss in lost], dtype=np.int64))
