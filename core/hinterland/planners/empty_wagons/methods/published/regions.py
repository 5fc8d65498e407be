"""One day, planned between regions and then within each (sections 4.3.2 and 4.3.3)."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.empty_wagons.edits import joined_route
from hinterland.planners.empty_wagons.methods.subproblem import Lot, Subproblem, evening, merged, morning
from hinterland.planners.empty_wagons.problem import NO_PARENT, Move
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

Solver = Callable[[Subproblem, Budget], list[Move]]
Partition = dict[int, list[int]]
"""The yards of each region, by its head."""

_REGION_TIME_WEIGHT = 0.5
"""When time is shared out, a region counts for so much beside the programme between the regions."""


class Regions:
    """Divide and conquer along the parents. A region is a yard, its head, with all yards under it."""

    def __init__(self, parent: Ints, solver: Solver, *, at_every_level: bool) -> None:
        self._parent: list[int] = parent.tolist()
        self._solver = solver
        self._at_every_level = at_every_level
        self._children = defaultdict[int, list[int]](list)
        for yard, above in enumerate(self._parent):
            self._children[above].append(yard)
        self._hubs = self._children[NO_PARENT]

    def plan(self, day: Subproblem, budget: Budget) -> list[Move]:
        pieces = self._pieces(day, {hub: self._region_of(hub) for hub in self._hubs}, budget)
        ready = Counter[tuple[int, int]]()
        for lot in day.sources:
            if lot.moment == morning(0):
                ready[lot.yard, lot.wagon_type] += lot.wagons
        return _joined(pieces, ready)

    def _region_of(self, head: int) -> list[int]:
        yards = [head]
        for yard in yards:  # The list grows, level by level.
            yards += self._children[yard]
        return yards

    def _pieces(self, day: Subproblem, regions: Partition, budget: Budget) -> list[Move]:
        """The moves between the heads of these regions, and then the moves within each."""
        heads = list(regions)
        to_divide = [head for head in heads if len(regions[head]) > 1]
        share = 1 / (1 + _REGION_TIME_WEIGHT * len(to_divide))
        crossing = [
            move._replace(route=tuple(heads[node] for node in move.route))
            for move in self._solver(self._aggregated(day, regions), budget.part(share))
        ]
        pieces = list(crossing)
        for done, head in enumerate(to_divide):
            if self._at_every_level:
                parts = {head: [head]} | {child: self._region_of(child) for child in self._children[head]}
            else:
                parts = {yard: [yard] for yard in regions[head]}
            within = _within(day, head, regions[head], crossing)
            pieces += self._pieces(within, parts, budget.part(1 / (len(to_divide) - done)))
        return pieces

    def _aggregated(self, day: Subproblem, regions: Partition) -> Subproblem:
        """A node per region, with all its wagons and parking. Only links to a parent or between hubs remain."""
        node_of = {yard: node for node, yards in enumerate(regions.values()) for yard in yards}
        links = {}
        for head in regions:
            above = self._hubs if self._parent[head] == NO_PARENT else [self._parent[head]]
            for other in above:
                if other in regions and (head, other) in day.links:
                    links[node_of[head], node_of[other]] = day.links[head, other]
                    links[node_of[other], node_of[head]] = day.links[other, head]

        def at_nodes(lots: Sequence[Lot]) -> list[Lot]:
            return merged(lot._replace(yard=node_of[lot.yard]) for lot in lots)

        return replace(
            day,
            links=links,
            parking_m=np.array([[night[yards].sum() for yards in regions.values()] for night in day.parking_m]),
            sources=at_nodes(day.sources),
            sinks=at_nodes(day.sinks),
            locked=(),
            closed=frozenset(),
        )


def _within(day: Subproblem, head: int, yards: list[int], crossing: list[Move]) -> Subproblem:
    """One region alone. At its head, its imports are supply and its exports are demand that must be met."""
    inside = set(yards)
    sources = [lot for lot in day.sources if lot.yard in inside]
    sinks = [lot for lot in day.sinks if lot.yard in inside]
    for move in crossing:
        if move.destination == head:
            sources.append(Lot(move.wagon_type, morning(0), head, move.wagons))
        elif move.origin == head:
            sinks.append(Lot(move.wagon_type, evening(0), head, move.wagons, day.prohibitive))
    return replace(day, sources=sources, sinks=sinks)


def _joined(pieces: Iterable[Move], ready: Counter[tuple[int, int]]) -> list[Move]:
    """Make whole journeys of the pieces. `ready[yard, type]` is what a yard has that morning."""
    by_type = defaultdict[int, list[Move]](list)
    for piece in pieces:
        by_type[piece.wagon_type].append(piece)
    for wagon_type, moves in by_type.items():
        for yard in sorted({move.origin for move in moves}):
            while _join_two_at(yard, moves, ready[yard, wagon_type]):
                pass
    return [move for moves in by_type.values() for move in moves]


def _join_two_at(yard: int, moves: list[Move], ready: int) -> bool:
    """Join a move into the yard to one out of it, in place. Return whether there was a reason to.

    There is if the yard sends wagons straight back to where others come from, or sends on more than it has ready.
    """
    leaving = [move for move in moves if move.origin == yard]
    pairs = [(first, second) for first in moves if first.destination == yard for second in leaving]
    turning_back = [(first, second) for first, second in pairs if first.route[-2] == second.route[1]]
    lacking = sum(move.wagons for move in leaving) - ready
    if turning_back:
        first, second = turning_back[0]
        wagons = min(first.wagons, second.wagons)
    elif pairs and lacking > 0:
        first, second = pairs[0]
        wagons = min(first.wagons, second.wagons, lacking)
    else:
        return False

    for move in (first, second):
        moves.remove(move)
        if move.wagons > wagons:
            moves.append(move._replace(wagons=move.wagons - wagons))
    through = first._replace(route=joined_route(first.route, second.route), wagons=wagons)
    if through.origin != through.destination:
        moves.append(through)
    return True
