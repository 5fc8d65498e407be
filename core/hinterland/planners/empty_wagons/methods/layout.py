"""A week as the arrays that kernels work on, and their paths as moves."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hinterland import limits
from hinterland.planners.empty_wagons.methods.kernels.walking import Graph, Lots, Walker
from hinterland.planners.empty_wagons.methods.week import Lot, Week, merged
from hinterland.planners.empty_wagons.problem import Move
from hinterland.tables.arrays import Floats, Ints, group_starts, spread


class Layout:
    """A resource is a day's trains on an arc, its reclassifications from one arc to another, or a yard's night."""

    def __init__(self, week: Week) -> None:
        self.week = week
        inward = np.array(week.way_in, dtype=np.int64)
        ends = sorted(
            week.links, key=lambda each: (each[0], max(week.way_in[each[0]], week.way_in[each[1]]) >= 0, each[1])
        )
        self._arc_of = {each: arc for arc, each in enumerate(ends)}
        tail, head = np.array(ends, dtype=np.int64).reshape(-1, 2).T.copy()
        km, longest, train_cost = np.array([week.links[each] for each in ends]).reshape(-1, 3).T
        first_arc = group_starts(tail, week.yards)
        turns = np.diff(first_arc)[head]
        limits.YARD_TURNS.check(week.days * turns.sum(), "The network")
        first_night = len(ends) + int(turns.sum())
        room = np.tile(np.concatenate([longest, np.repeat(longest, turns)]), (week.days, 1))
        price = np.concatenate([train_cost, np.full(turns.sum(), week.prices.reclassification)])

        self.source_lots = merged(week.sources)
        self.need_lots = merged(week.needs)
        self.sources = self._lots(self.source_lots)
        self.needs = self._lots(self.need_lots)
        goals, goal = np.unique(self.needs.yard, return_inverse=True)
        to_go = np.zeros((len(goals) + 1, week.yards))
        if len(goals):
            distances = dijkstra(csr_array((km, (tail, head)), shape=(week.yards,) * 2), indices=goals)
            to_go[:-1] = np.multiply(distances, week.prices.km, out=distances, where=np.isfinite(distances))
        self.graph = Graph(
            days=week.days,
            per_day=first_night + week.yards,
            first_night=first_night,
            handling=float(week.prices.handling),
            tail=tail,
            head=head,
            back=np.array([self._arc_of[end, start] for start, end in ends], dtype=np.int64),
            travel=week.prices.km * km,
            first_arc=first_arc,
            first_spur=first_arc[:-1]
            + np.bincount(tail[(inward[tail] < 0) & (inward[head] < 0)], minlength=week.yards),
            inward=np.array([self._arc_of.get(each, -1) for each in enumerate(week.way_in)], dtype=np.int64),
            turn=len(ends) + np.cumsum(turns) - turns - first_arc[head],
            room=np.hstack([room, week.parking_m]).ravel(),
            price=np.tile(np.append(price, np.full(week.yards, week.prohibitive)), week.days),
            is_night=np.tile(np.arange(first_night + week.yards) >= first_night, week.days),
            goal=np.append(goal, len(goals)),
            to_go=to_go,
        )
        self.pair_source, self.pair_need = self._pairs()
        self.first_pair = group_starts(self.pair_need, len(self.need_lots))
        self.pair_travel: Floats = to_go[goal[self.pair_need], self.sources.yard[self.pair_source]]

        self.fixed_load = np.zeros(len(self.graph.room))
        for move in week.fixed:
            np.add.at(self.fixed_load, list(self._ridden(move)), move.wagons)
        trains = np.ceil(self.fixed_load / np.maximum(self.graph.room, 1))
        self.fixed_cost = float(trains @ self.graph.price) + sum(m.wagons * self.variable_cost([m]) for m in week.fixed)

    def new_walker(self) -> Walker:
        days = self.week.days
        yards = self.week.yards
        arcs = len(self.graph.tail)

        def whole(*shape: int) -> Ints:
            return np.full(shape, -1)

        return Walker(
            at_yard=np.full(yards, np.inf),
            on_arc=np.zeros(arcs),
            seen=whole(arcs),
            is_queued=np.zeros(arcs, dtype=bool),
            queue=whole(1 << arcs.bit_length()),
            reached=whole(yards),
            outward=whole(yards),
            came_by=whole(days, yards),
            came_from=whole(days, arcs),
            notes=np.zeros(16, dtype=np.int64),
            path=whole(days * (2 * arcs + 1)),  # Each day at most every arc, a turn after each, and a night.
        )

    def variable_cost(self, moves: Iterable[Move]) -> float:
        """Per wagon."""
        prices = self.week.prices
        links = self.week.links
        return sum(prices.handling + prices.km * sum(links[s].km for s in pairwise(move.route)) for move in moves)

    def path_of(self, source: Lot, moves: list[Move], last_moment: int) -> list[int]:
        """The resources of wagons that make these moves, last first as the kernels have them."""
        graph = self.graph
        yard = source.yard
        by_day = {move.day: move for move in moves}
        path = list[int]()
        for moment in range(source.moment, last_moment):
            if moment % 2:
                path.append(moment // 2 * graph.per_day + graph.first_night + yard)
            elif move := by_day.get(moment // 2):
                path = [*path, *self._ridden(move)]
                yard = move.route[-1]
        return path[::-1]

    def moves_of(self, path: list[int], wagon_type: int, wagons: int) -> Iterator[Move]:
        graph = self.graph
        routes = dict[int, list[int]]()
        for day, arc in (divmod(resource, graph.per_day) for resource in reversed(path)):
            if arc < len(graph.tail):
                routes.setdefault(day, [int(graph.tail[arc])]).append(int(graph.head[arc]))
        return (Move(day, wagon_type, tuple(route), wagons) for day, route in routes.items() if route[0] != route[-1])

    def _ridden(self, move: Move) -> Iterator[int]:
        arcs = [self._arc_of[step] for step in pairwise(move.route)]
        today = move.day * self.graph.per_day
        yield from (today + arc for arc in arcs)
        yield from (today + int(self.graph.turn[before]) + after for before, after in pairwise(arcs))

    def _lots(self, lots: list[Lot]) -> Lots:
        wagon_type, moment, yard, wagons = np.array([lot[:4] for lot in lots], dtype=np.int64).reshape(-1, 4).T.copy()
        price = np.array([lot.price for lot in lots], dtype=np.float64)
        first = group_starts(wagon_type, len(self.week.length_m))
        return Lots(wagon_type, moment, yard, wagons, price, self.week.length_m[wagon_type], first)

    def _pairs(self) -> tuple[Ints, Ints]:
        """Every source that could serve a need, by need."""
        sources = self.sources
        needs = self.needs
        counts = np.diff(sources.first_of_type)[needs.wagon_type]
        limits.WAGON_PAIRS.check(counts.sum(), "The input")
        source, need = spread(sources.first_of_type[needs.wagon_type], counts)
        can_move = (sources.moment[source] + 1) // 2 < (needs.moment[need] + 1) // 2
        is_there = (sources.yard[source] == needs.yard[need]) & (sources.moment[source] <= needs.moment[need])
        is_linked = np.isfinite(self.graph.to_go)[self.graph.goal[need], sources.yard[source]]
        return source[(can_move | is_there) & is_linked], need[(can_move | is_there) & is_linked]
