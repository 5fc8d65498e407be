"""One day, planned between regions and then within each (sections 4.3.2 and 4.3.3)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.empty_wagons.edits import joined_route
from hinterland.planners.empty_wagons.methods.week import Lot, Week, merged
from hinterland.planners.empty_wagons.problem import Move
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

Solver = Callable[[Week, Budget], list[Move]]

_MORNING = 0
_EVENING = 1


class Regions:
    def __init__(self, parent: Ints, solver: Solver, *, to_the_bottom: bool) -> None:
        self._parent = parent.tolist()
        self._solver = solver
        self._to_the_bottom = to_the_bottom
        self._children = defaultdict[int, list[int]](list)
        for yard, above in enumerate(self._parent):
            self._children[above].append(yard)

    def plan(self, day: Week, budget: Budget) -> list[Move]:
        hubs = {hub: self._under(hub) for hub in self._children[-1]}
        ready = defaultdict[tuple[int, int], int](int)
        for lot in day.sources:
            ready[lot.yard, lot.wagon_type] += lot.wagons * (lot.moment == _MORNING)
        return joined(self._pieces(day, hubs, budget), ready)

    def _under(self, head: int) -> list[int]:
        yards = [head]
        for yard in yards:
            yards += self._children[yard]
        return yards

    def _pieces(self, day: Week, regions: dict[int, list[int]], budget: Budget) -> list[Move]:
        """`regions` holds the yards of each node, by its head."""
        larger = [head for head, yards in regions.items() if len(yards) > 1]
        heads = list(regions)
        between = self._folded(day, regions)
        pieces = [
            move._replace(route=tuple(heads[node] for node in move.route))
            for move in self._solver(between, budget.part(1 / (1 + len(larger) / 2)))
        ]
        crossing = list(pieces)
        for done, head in enumerate(larger):
            inside = set(regions[head])
            imports = [Lot(m.wagon_type, _MORNING, head, m.wagons) for m in crossing if m.route[-1] == head]
            exports = [
                Lot(m.wagon_type, _EVENING, head, m.wagons, day.prohibitive) for m in crossing if m.route[0] == head
            ]
            sources, needs = ([lot for lot in lots if lot.yard in inside] for lots in (day.sources, day.needs))
            if self._to_the_bottom:
                nodes = {head: [head]} | {child: self._under(child) for child in self._children[head]}
            else:
                nodes = {yard: [yard] for yard in regions[head]}
            alone = replace(day, sources=sources + imports, needs=needs + exports)
            pieces += self._pieces(alone, nodes, budget.part(1 / (len(larger) - done)))
        return pieces

    def _folded(self, day: Week, regions: dict[int, list[int]]) -> Week:
        """A node per region, with all its wagons and parking. Only links to a parent or between hubs remain."""
        node = {yard: number for number, yards in enumerate(regions.values()) for yard in yards}
        parent = self._parent
        links = {
            (node[start], node[end]): day.links[start, end]
            for head in regions
            for other in ([parent[head]] if parent[head] >= 0 else self._children[-1])
            if other in regions and (head, other) in day.links
            for start, end in ((head, other), (other, head))
        }

        def fold(lots: Sequence[Lot]) -> list[Lot]:
            return merged(lot._replace(yard=node[lot.yard]) for lot in lots)

        parking_m = np.array([[day.parking_m[0, yards].sum() for yards in regions.values()]])
        return replace(
            day, links=links, parking_m=parking_m, sources=fold(day.sources), needs=fold(day.needs), fixed=()
        )


def joined(pieces: Iterable[Move], ready: dict[tuple[int, int], int]) -> list[Move]:
    """Where a yard sends on more than it has that morning, or sends back what comes, two pieces are one journey."""
    by_type = defaultdict[int, list[Move]](list)
    for piece in pieces:
        by_type[piece.wagon_type].append(piece)
    for wagon_type, moves in by_type.items():
        for yard in sorted({move.route[0] for move in moves}):
            while _join_at(yard, moves, ready.get((yard, wagon_type), 0)):
                pass
    return [move for moves in by_type.values() for move in moves]


def _join_at(yard: int, moves: list[Move], ready: int) -> bool:
    coming, going = ([move for move in moves if move.route[end] == yard] for end in (-1, 0))
    lacking = sum(move.wagons for move in going) - ready
    pairs = [(first, second) for first in coming for second in going]
    turning_back = [(first, second) for first, second in pairs if first.route[-2] == second.route[1]]
    if not (turning_back or (pairs and lacking > 0)):
        return False
    first, second = (turning_back or pairs)[0]
    wagons = min(first.wagons, second.wagons, first.wagons if turning_back else lacking)
    for move in (first, second):
        moves.remove(move)
        moves += [move._replace(wagons=move.wagons - wagons)] if move.wagons > wagons else []
    if (route := joined_route(first.route, second.route))[0] != route[-1]:
        moves.append(first._replace(route=route, wagons=wagons))
    return True
