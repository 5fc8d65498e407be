"""Why a customer is short, and where wagons for it could come from."""

from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import networkx as nx
import numpy as np

from hinterland.planners.empty_wagons.plan import Plan, turns_of
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Link, Move
from hinterland.planners.empty_wagons.ways import Cell
from hinterland.planners.verdict import rows_of

_MOST_YARDS_TRIED = 25


class Source(NamedTuple):
    move: Move
    extra_cost: float
    """Of the move and of any opening stock that it uses up, before the shortage that it saves."""


def sources(plan: Plan, cell: Cell) -> list[Source]:
    """Per yard that can spare wagons, its best day to send them; the cheapest per wagon first. None breaks a rule."""
    day, yard, wagon_type = cell
    problem = plan.problem
    idle = np.minimum(plan.stock, plan.ready - plan.leaving)[:, :, wagon_type]
    spare = np.minimum.accumulate(idle[::-1], axis=0)[::-1][: day + 1]  # Idle on that day and on every later one.
    holders = set(rows_of(spare.max(axis=0) > 0)) - {yard}
    by_km = nx.single_source_dijkstra_path_length(problem.graph, yard, weight="km") if holders else {}
    found = []
    for origin in [other for other in by_km if other in holders][:_MOST_YARDS_TRIED]:
        options = list(_options(plan, cell, origin, spare[:, origin].tolist()))
        found += [min(options, key=_per_wagon)] if options else []
    return sorted(found, key=_per_wagon)


def why_short(plan: Plan, cell: Cell) -> str:
    day, yard, wagon_type = cell
    problem = plan.problem
    if offers := sources(plan, cell):
        move, cost = offers[0]
        bringing = f"Bringing {move.wagons} from {problem.yards.names[move.route[0]]} would cost {cost:,.0f}"
        is_dear = cost >= move.wagons * problem.prices.shortage
        return f"{bringing}, which is {'no less' if is_dear else 'less'} than the shortage."
    part = list(nx.node_connected_component(problem.graph, yard))
    supplied = problem.opening[part, wagon_type].sum() + problem.supply[: day + 1, part, wagon_type].sum()
    if not supplied:
        return "No wagon of this type that could get here is free by then."
    return f"The {supplied:,} wagons of this type that are free by then all go to customers or have other moves."


def _options(plan: Plan, cell: Cell, origin: int, spare: list[int]) -> Iterator[Source]:
    """From the day of the demand backwards, while the wagons could wait at the customer's."""
    (last_day, yard, wagon_type) = cell
    problem = plan.problem
    route = problem.usual_route(origin, yard)
    assert route is not None
    for day in range(last_day, -1, -1):
        wagons = min(spare[day], int(plan.short[cell]))
        nights = slice(day, last_day)
        room = problem.parking_m[nights, yard] - plan.parked_m[nights, yard] + PARKING_TOLERANCE_M
        if (
            wagons <= 0
            or plan.short[nights, yard, wagon_type].any()
            or (room < wagons * problem.length_m[wagon_type]).any()
        ):
            return
        move = Move(day, wagon_type, route, wagons)
        yield Source(move, _extra_cost(plan, move))


def _extra_cost(plan: Plan, move: Move) -> float:
    (day, wagon_type, route, wagons) = move
    problem = plan.problem
    prices = plan.problem.prices

    def more(load: Counter[Any], key: tuple[int, ...], price: Callable[[Link], float]) -> float:
        link = problem.links[key[0], key[1]]
        before = load[day, *key]
        return price(link) * (link.trains(before + wagons) - link.trains(before))

    beyond_opening = max(0, plan.stock[-1, route[0], wagon_type] - problem.opening[route[0], wagon_type])
    return float(
        sum(more(plan.on_link, step, lambda link: link.train_cost) for step in pairwise(route))
        + sum(more(plan.on_turn, turn, lambda _: prices.reclassification) for turn in turns_of(route))
        + wagons * (prices.km * problem.km(route) + prices.handling)
        + max(0, wagons - beyond_opening) * prices.restock
    )


def _per_wagon(source: Source) -> float:
    return source.extra_cost / source.move.wagons
