"""What the people of a yard have to do with each train: every group of wagons that ends, starts or is shunted there."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Move, Problem
from hinterland.tables.report import Listing, Style, headed

ARRIVING = "Arriving from"
LEAVING = "Leaving for"


class _Order(NamedTuple):
    """One group of wagons on one train, as one yard sees it. Orders sort as they are worked through."""

    yard: str
    day: int
    direction: str
    neighbour: str
    """The yard at the other end of the train's line."""
    task: str
    row: int
    """Of the plan."""
    step: tuple[int, int]
    """The yards between which the train runs."""


def yard_orders(plan: Plan) -> Listing:
    """By yard, day and train. Wagons that pass through are listed twice: as they arrive, and as they leave."""
    problem = plan.problem
    names = problem.yards.names
    orders = sorted(order for row, move in plan.moves.items() if move.wagons for order in _orders(problem, row, move))
    lines = []
    for order in orders:
        move = plan.moves[order.row]
        trains = problem.links[order.step].trains(plan.on_link[move.day, *order.step])
        train = [order.yard, order.day, order.direction, order.neighbour, trains]
        group = [move.wagons, problem.types.names[move.wagon_type], names[move.origin], names[move.destination]]
        lines.append([*train, *group, order.task, move.wagons * problem.length_m[move.wagon_type]])
    styles = {
        "Yard": Style.TEXT,
        "Day": Style.COUNT,
        **headed(Style.TEXT, "Direction", "Next yard"),
        **headed(Style.COUNT, "Trains", "Wagons"),
        **headed(Style.TEXT, "Wagon type", "From", "For", "Order"),
        "Length (m)": Style.COUNT,
    }
    link_row = link_rows(problem)
    return (
        Listing.of("Yard orders", styles, lines)
        .standing_for(plan.table.name, np.array([order.row for order in orders], dtype=np.int64))
        .standing_for("links", np.array([link_row[order.step] for order in orders], dtype=np.int64))
    )


def link_rows(problem: Problem) -> dict[tuple[int, int], int]:
    """The row of `links` for each step from a yard to the next, in both directions."""
    table = problem.tables["links"]
    starts = problem.yards.find(table["from_yard"]).tolist()
    ends = problem.yards.find(table["to_yard"]).tolist()
    rows = {}
    for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
        rows[start, end] = rows[end, start] = row
    return rows


def _orders(problem: Problem, row: int, move: Move) -> Iterator[_Order]:
    """For each train that the move takes, an order where it leaves and one where it arrives."""
    stops = problem.yards.names[list(move.route)].tolist()
    for leg, step in enumerate(pairwise(move.route)):
        start = stops[leg]
        end = stops[leg + 1]
        before = stops[:leg]
        after = stops[leg + 2 :]
        loading = f"Shunt from the train from {before[-1]}" if before else "Take from stock"
        unloading = f"Shunt to the train for {after[0]}" if after else "Keep here"
        yield _Order(start, move.day + 1, LEAVING, end, loading, row, step)
        yield _Order(end, move.day + 1, ARRIVING, start, unloading, row, step)
