"""Why a customer is short, and where wagons for it could come from."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from hinterland.planners.empty_wagons.plan import Plan, turns_of
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Cell, Link, Move
from hinterland.planners.verdict import rows_of

_MOST_YARDS_TRIED = 25
"""The nearest ones. A report asks for every shortage, and a yard further away is seldom the cheapest."""


class Source(NamedTuple):
    move: Move
    extra_cost: float
    """Of the move and of any opening stock that it uses up, before the shortage that it saves."""


def sources(plan: Plan, cell: Cell) -> list[Source]:
    """Per yard that can spare wagons, its best day to send them; the cheapest per wagon first. None breaks a rule."""
    day, yard, wagon_type = cell
    idle = np.minimum(plan.stock, plan.ready - plan.leaving)[:, :, wagon_type]
    idle_from_then_on = np.minimum.accumulate(idle[::-1], axis=0)[::-1]
    spare = idle_from_then_on[: day + 1]
    holders = set(rows_of(spare.max(axis=0) > 0)) - {yard}
    if not holders:
        return []
    nearest_first = nx.single_source_dijkstra_path_length(plan.problem.graph, yard, weight="km")
    origins = [other for other in nearest_first if other in holders]
    found = []
    for origin in origins[:_MOST_YARDS_TRIED]:
        if options := list(_options(plan, cell, origin, spare[:, origin].tolist())):
            found.append(min(options, key=_per_wagon))
    return sorted(found, key=_per_wagon)


def why_short(plan: Plan, cell: Cell) -> str:
    day, yard, wagon_type = cell
    problem = plan.problem
    if problem.calendar.has_happened(day):
        return "That day has passed, so the demand has lapsed."
    if offers := sources(plan, cell):
        move, cost = offers[0]
        bringing = f"Bringing {move.wagons} from {problem.yards.names[move.origin]} would cost {cost:,.0f}"
        is_dear = cost >= move.wagons * problem.prices.shortage
        return f"{bringing}, which is {'no less' if is_dear else 'less'} than the shortage."
    part = list(nx.node_connected_component(problem.graph, yard))
    supplied = problem.opening[part, wagon_type].sum() + problem.supply[: day + 1, part, wagon_type].sum()
    if not supplied:
        return "No wagon of this type that could get here is free by then."
    taken = f"The {supplied:,} wagons of this type that are free by then all go to customers or have other moves"
    is_barred = any(
        (each.wagon_type, each.destination) == (wagon_type, yard) and each.day <= day for each in plan.closed
    )
    return f"{taken}, or a lock keeps them from coming here." if is_barred else f"{taken}."


def _options(plan: Plan, cell: Cell, origin: int, spare_by_day: list[int]) -> Iterator[Source]:
    """A move on the day of the demand and each open day before, as long as the wagons could wait at the customer's."""
    last_day, yard, wagon_type = cell
    problem = plan.problem
    route = problem.usual_route(origin, yard)
    assert route is not None
    for day in range(last_day, problem.calendar.first_open_day - 1, -1):
        wagons = min(spare_by_day[day], int(plan.short[cell]))
        nights = slice(day, last_day)
        free_m = problem.parking_m[nights, yard] - plan.parked_m[nights, yard] + PARKING_TOLERANCE_M
        would_be_taken_earlier = plan.short[nights, yard, wagon_type].any()
        would_not_fit = (free_m < wagons * problem.length_m[wagon_type]).any()
        if wagons <= 0 or would_be_taken_earlier or would_not_fit:
            return
        move = Move(day, wagon_type, route, wagons)
        if move.relation not in plan.closed:
            yield Source(move, _extra_cost(plan, move))


def _extra_cost(plan: Plan, move: Move) -> float:
    problem = plan.problem
    prices = problem.prices

    def extra_trains(link: Link, load: int) -> int:
        return link.trains(load + move.wagons) - link.trains(load)

    cost = move.wagons * (prices.km * problem.km(move.route) + prices.handling)
    for start, end in pairwise(move.route):
        link = problem.links[start, end]
        cost += link.train_cost * extra_trains(link, plan.on_link[move.day, start, end])
    for before, yard, after in turns_of(move.route):
        load = plan.on_turn[move.day, before, yard, after]
        cost += prices.reclassification * extra_trains(problem.links[before, yard], load)
    at_origin = move.origin, move.wagon_type
    surplus = max(0, plan.closing_stock[at_origin] - problem.opening[at_origin])
    return float(cost + max(0, move.wagons - surplus) * prices.restock)


def _per_wagon(source: Source) -> float:
    return source.extra_cost / source.move.wagons
