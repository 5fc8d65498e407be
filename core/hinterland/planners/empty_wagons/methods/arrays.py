"""A subproblem as the arrays that kernels work on, and their paths as moves."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from hinterland import limits
from hinterland.planners.empty_wagons.methods.kernels.instance import (
    COUNTERS_LENGTH,
    NONE,
    Instance,
    Lots,
    Network,
    Orders,
)
from hinterland.planners.empty_wagons.methods.kernels.shortest_path import Workspace
from hinterland.planners.empty_wagons.methods.subproblem import IN_CORE, Lot, Subproblem, day_of, is_evening, merged
from hinterland.planners.empty_wagons.problem import Move
from hinterland.tables.arrays import Bools, Floats, Ints, group_starts, spread


class Arrays:
    """The kernels' `Instance`, with what Python needs to set them up and to read their results.

    `source_lots` and `sink_lots` are numbered as in the instance. A pair is a source and a sink of one type between
    which wagons could get in time; pairs are sorted by sink. See `Network` for how resources are numbered.

    `orders` are moves, each once, for which a search pays `change_cost` unless its plan has exactly them.
    """

    def __init__(self, subproblem: Subproblem, orders: Sequence[Move] = (), change_cost: float = 0.0) -> None:
        self.subproblem = subproblem
        self.source_lots = merged(subproblem.sources)
        self.sink_lots = merged(subproblem.sinks)
        sources = _lot_arrays(self.source_lots, subproblem.length_m)
        sinks = _lot_arrays(self.sink_lots, subproblem.length_m)
        self._arc_of = _numbered_arcs(subproblem)
        self.network = network = _network(subproblem, self._arc_of, sinks.yard)
        self.instance = Instance(network, sources, sinks, self._orders(orders, change_cost))

        self.pair_source, self.pair_sink = _pairs(self.instance)
        self.first_pair = group_starts(self.pair_sink, len(self.sink_lots))
        """[sink + 1]"""
        goals = network.goal_of_sink[self.pair_sink]
        self.pair_travel_cost: Floats = network.least_travel_cost[goals, sources.yard[self.pair_source]]
        """[pair]: the least per wagon."""

        self.locked_load = np.zeros(len(network.capacity))
        """[resource]: the wagons of locked moves."""
        for move in subproblem.locked:
            np.add.at(self.locked_load, self._resources_of(move), move.wagons)
        trains = np.ceil(self.locked_load / np.maximum(network.capacity, 1))
        variable_cost = sum(move.wagons * self.variable_cost([move]) for move in subproblem.locked)
        self.fixed_cost = subproblem.past_cost + float(trains @ network.price) + variable_cost
        """Of the past and of the locked moves."""

    def new_workspace(self) -> Workspace:
        days = self.subproblem.days
        yards = self.subproblem.yards
        arcs = len(self.network.tail)
        longest_path = days * (2 * arcs + 1)  # Each day at most every arc, a turn after each, and a night.
        return Workspace(
            yard_cost=np.full(yards, np.inf),
            starting_cost=np.zeros(yards),
            arc_cost=np.zeros(arcs),
            arc_stamp=np.full(arcs, NONE),
            is_queued=np.zeros(arcs, dtype=bool),
            queue=np.full(1 << arcs.bit_length(), NONE),
            reached=np.full(yards, NONE),
            outward_arc=np.full(yards, NONE),
            arrived_by=np.full((days, yards), NONE),
            arrived_in=np.full((days, yards), NONE),
            previous_arc=np.full((days + len(self.network.is_closed), arcs), NONE),
            counters=np.zeros(COUNTERS_LENGTH, dtype=np.int64),
            path=np.full(longest_path, NONE),
        )

    def variable_cost(self, moves: Iterable[Move]) -> float:
        """The travel and handling of one wagon that makes all these moves."""
        prices = self.subproblem.prices
        links = self.subproblem.links
        distances = (sum(links[step].km for step in pairwise(move.route)) for move in moves)
        return sum(prices.handling + prices.km * km for km in distances)

    def path_of(self, source: Lot, moves: list[Move], last_moment: int) -> Ints:
        """The resources of wagons that make these moves and else stand still, last first as the kernels have them."""
        network = self.network
        move_of_day = {move.day: move for move in moves}
        yard = source.yard
        path: list[int] = []
        for moment in range(source.moment, last_moment):
            day = day_of(moment)
            if is_evening(moment):
                path.append(day * network.resources_per_day + network.first_night + yard)
            elif day in move_of_day:
                path += reversed(self._in_path_order(move_of_day[day]))
                yard = move_of_day[day].destination
        return np.array(path[::-1], dtype=np.int64)

    def moves_of(self, path: list[int], wagon_type: int, wagons: int) -> Iterator[Move]:
        """The moves on a path that the kernels found."""
        network = self.network
        route_of_day: dict[int, list[int]] = {}
        for resource in reversed(path):
            day, arc = divmod(resource, network.resources_per_day)
            if arc < len(network.tail):  # Else it is a turn or a night.
                route = route_of_day.setdefault(day, [int(network.tail[arc])])
                route.append(int(network.head[arc]))
        for day, route in route_of_day.items():
            move = Move(day, wagon_type, tuple(route), wagons)
            if move.origin != move.destination:
                yield move

    def _orders(self, moves: Sequence[Move], change_cost: float) -> Orders:
        paths = {move: self._in_path_order(move) for move in moves}
        moves = sorted(moves, key=paths.__getitem__)
        last_trains = np.array([paths[move][0] for move in moves], dtype=np.int64)
        return Orders(
            change_cost=float(change_cost),
            first_ending_with=group_starts(last_trains, len(self.network.capacity)),
            wagon_type=np.array([move.wagon_type for move in moves], dtype=np.int64),
            wagons=np.array([move.wagons for move in moves], dtype=np.int64),
            first_resource=np.cumsum([0, *(len(paths[move]) for move in moves)], dtype=np.int64),
            resources=np.array([resource for move in moves for resource in paths[move]], dtype=np.int64),
        )

    def _in_path_order(self, move: Move) -> list[int]:
        """Its resources as the path search lists them: from the last train back, with a turn between each two."""
        resources = self._resources_of(move)
        trains = len(move.route) - 1
        interleaved = resources.copy()
        interleaved[0::2] = resources[:trains]
        interleaved[1::2] = resources[trains:]
        return interleaved[::-1]

    def _resources_of(self, move: Move) -> list[int]:
        arcs = [self._arc_of[step] for step in pairwise(move.route)]
        turns = [int(self.network.turn_offset[before]) + after for before, after in pairwise(arcs)]
        return [move.day * self.network.resources_per_day + resource for resource in arcs + turns]


def _lot_arrays(lots: list[Lot], length_m: Floats) -> Lots:
    wagon_type = np.array([lot.wagon_type for lot in lots], dtype=np.int64)
    return Lots(
        wagon_type=wagon_type,
        moment=np.array([lot.moment for lot in lots], dtype=np.int64),
        yard=np.array([lot.yard for lot in lots], dtype=np.int64),
        wagons=np.array([lot.wagons for lot in lots], dtype=np.int64),
        price=np.array([lot.price for lot in lots], dtype=np.float64),
        length_m=length_m[wagon_type],
        first_of_type=group_starts(wagon_type, len(length_m)),
    )


def _numbered_arcs(subproblem: Subproblem) -> dict[tuple[int, int], int]:
    """By their tail, and those within the core first."""
    inward = subproblem.towards_core

    def rank(ends: tuple[int, int]) -> tuple[int, bool, int]:
        tail, head = ends
        is_on_branch = inward[tail] != IN_CORE or inward[head] != IN_CORE
        return tail, is_on_branch, head

    return {ends: arc for arc, ends in enumerate(sorted(subproblem.links, key=rank))}


def _network(subproblem: Subproblem, arc_of: dict[tuple[int, int], int], sink_yards: Ints) -> Network:
    days = subproblem.days
    yards = subproblem.yards
    prices = subproblem.prices
    links = [subproblem.links[ends] for ends in arc_of]
    tail = np.array([start for start, _ in arc_of], dtype=np.int64)
    head = np.array([end for _, end in arc_of], dtype=np.int64)
    km = np.array([link.km for link in links], dtype=np.float64)
    max_wagons = np.array([link.max_wagons for link in links], dtype=np.float64)
    train_cost = np.array([link.train_cost for link in links], dtype=np.float64)

    first_arc = group_starts(tail, yards)
    is_in_core = np.array(subproblem.towards_core) == IN_CORE
    core_arcs = np.bincount(tail[is_in_core[tail] & is_in_core[head]], minlength=yards)
    turns_after = np.diff(first_arc)[head]
    turn_count = int(turns_after.sum())
    limits.YARD_TURNS.check(days * turn_count, "The network")
    first_turn = len(links) + np.cumsum(turns_after) - turns_after
    first_night = len(links) + turn_count

    # A reclassification takes one trainload of the arriving line.
    train_capacity = np.concatenate([max_wagons, np.repeat(max_wagons, turns_after)])
    price = np.concatenate(
        [train_cost, np.full(turn_count, prices.reclassification), np.full(yards, subproblem.prohibitive)]
    )

    goal_yards, goal_of_sink = np.unique(sink_yards, return_inverse=True)
    least_travel_cost = np.zeros((len(goal_yards) + 1, yards))
    if len(goal_yards):
        distances = dijkstra(csr_array((km, (tail, head)), shape=(yards, yards)), indices=goal_yards)
        distances[np.isfinite(distances)] *= prices.km  # The others stay infinite, even at a price of 0.
        least_travel_cost[: len(goal_yards)] = distances

    closure_of, is_closed = _closures(subproblem)
    return Network(
        days=days,
        resources_per_day=len(price),
        first_night=first_night,
        handling_cost=float(prices.handling),
        crowding_penalty=float(subproblem.prohibitive),
        tail=tail,
        head=head,
        reverse=np.array([arc_of[end, start] for start, end in arc_of], dtype=np.int64),
        travel_cost=prices.km * km,
        first_arc=first_arc,
        first_branch_arc=first_arc[:-1] + core_arcs,
        inward_arc=np.array([arc_of.get(ends, NONE) for ends in enumerate(subproblem.towards_core)], dtype=np.int64),
        turn_offset=first_turn - first_arc[head],
        capacity=np.hstack([np.tile(train_capacity, (days, 1)), subproblem.parking_m]).ravel(),
        price=np.tile(price, days),
        is_night=np.tile(np.arange(len(price)) >= first_night, days),
        goal_of_sink=goal_of_sink,
        goal_of_leftovers=len(goal_yards),
        least_travel_cost=least_travel_cost,
        closure_of=closure_of,
        is_closed=is_closed,
    )


def _closures(subproblem: Subproblem) -> tuple[Ints, Bools]:
    """The network's `closure_of` and `is_closed`."""
    starts = sorted({(each.wagon_type, each.day, each.origin) for each in subproblem.closed})
    closure_of = np.full((len(subproblem.length_m), subproblem.days, subproblem.yards), NONE)
    for closure, start in enumerate(starts):
        closure_of[start] = closure
    is_closed = np.zeros((len(starts), subproblem.yards), dtype=bool)
    for day, wagon_type, origin, destination in subproblem.closed:
        is_closed[closure_of[wagon_type, day, origin], destination] = True
    return closure_of, is_closed


def _pairs(instance: Instance) -> tuple[Ints, Ints]:
    """The source and the sink of each pair."""
    network = instance.network
    sources = instance.sources
    sinks = instance.sinks
    sources_of_type = np.diff(sources.first_of_type)[sinks.wagon_type]
    limits.WAGON_PAIRS.check(sources_of_type.sum(), "The input")
    source, sink = spread(sources.first_of_type[sinks.wagon_type], sources_of_type)

    first_day_to_move = (sources.moment[source] + 1) // 2
    last_day_to_move = (sinks.moment[sink] - 1) // 2
    can_move = first_day_to_move <= last_day_to_move
    can_wait = (sources.yard[source] == sinks.yard[sink]) & (sources.moment[source] <= sinks.moment[sink])
    is_linked = np.isfinite(network.least_travel_cost)[network.goal_of_sink[sink], sources.yard[source]]
    is_pair = (can_move | can_wait) & is_linked
    return source[is_pair], sink[is_pair]
