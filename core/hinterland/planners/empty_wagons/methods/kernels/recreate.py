"""Cheapest insertion: serve the open sinks one by one at marginal cost, and then park the wagons that are left."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.groups import (
    FIRST_PATH_SLOT,
    FREE_GROUPS,
    WANTED_SLOTS,
    NewGroup,
    crowding_cost,
    extra_trains,
    group_of,
)
from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, NONE, Network
from hinterland.planners.empty_wagons.methods.kernels.search_state import (
    OPEN_SINKS,
    OPEN_SOURCES,
    State,
    insert_group,
    open_source,
    spare_wagons,
    unmet_wagons,
    unplaced_wagons,
)
from hinterland.planners.empty_wagons.methods.kernels.shortest_path import (
    ALL_BRANCHES,
    CORRIDOR,
    PATH_LENGTH,
    Trip,
    path_search,
    trace_path,
    trip_of,
)
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import below, chance
from hinterland.tables.arrays import Floats

RESERVED_GROUPS_PER_SOURCE = 2
"""So many are never used to serve sinks, so that every leftover can still be parked."""
_SOURCES_TRIED = 4
"""Each costs a path search, and the guide has put the best first."""
_SOURCES_TRIED_IN_VAIN = 8
"""While none of them pays."""
_SOURCE_NOISE = 0.3
"""A source's cost counts for up to this share more, so that the second best gets its turn."""
_PART_LOT_CHANCE = 0.03
"""Of taking fewer wagons than a source could give, at a value weight of 1. The best plan may need a source shared."""
_MOST_LEFTOVER_GROUPS = 64
"""Per source. The last takes all wagons that remain, whether they fit or not."""
_FILL_HOME_CHANCE = 0.7
"""Of first parking just as many leftovers as fit where they are, and not all of them together."""
_MAY_SPLIT, _ALL_WAGONS = range(2)


class Weights(NamedTuple):
    """How a step decides whether it pays to serve a sink."""

    shortage: float
    """On the price of a wagon short. Above 1 it starts trains that pay only once others join them."""
    source_value: float
    """On what a wagon is worth elsewhere. Above 0 it leaves scarce wagons to the sinks that gain most."""


class _MarginalPrices(NamedTuple):
    load: Floats
    price: Floats
    noise: Floats
    home_night: int
    """The night, within a day, of the yard whose load already counts these wagons as leftovers; or NONE."""


@inline
def _ride_cost(network: Network, prices: _MarginalPrices, trip: Trip, day: int, of_day: int) -> float:
    resource = day * network.resources_per_day + of_day
    trains = extra_trains(prices.load[resource], float(trip.wagons), network.capacity[resource])
    return trains * prices.price[resource] * prices.noise[day]  # type: ignore[no-any-return]


@inline
def _night_cost(network: Network, prices: _MarginalPrices, trip: Trip, day: int, of_day: int) -> float:
    if of_day == prices.home_night:
        return 0.0
    night = day * network.resources_per_day + of_day
    load_m = prices.load[night] + trip.wagons * trip.length_m
    if load_m <= network.capacity[night]:
        return 0.0
    return crowding_cost(network, night, load_m) - crowding_cost(network, night, prices.load[night])


_search = path_search(ride_cost=_ride_cost, night_cost=_night_cost)


@inner
def recreate(state: State, weights: Weights) -> bool:
    """Serve all open sinks and park the leftovers of all open sources. Return whether every wagon has a path."""
    step = state.step
    for sink in step.open_sinks[: step.counters[OPEN_SINKS]]:
        step.is_open_sink[sink] = False
        _serve(state, sink, weights)
    is_complete = True
    for source in step.open_sources[: step.counters[OPEN_SOURCES]]:
        step.is_open_source[source] = False
        if not _park(state, source):
            is_complete = False
    return is_complete


@inner
def _serve(state: State, sink: int, weights: Weights) -> None:
    """Add groups from the best source, again and again, until the sink has all its wagons or no source pays."""
    reserved = RESERVED_GROUPS_PER_SOURCE * len(state.instance.sources.yard)
    while unmet_wagons(state, sink) and state.groups.counters[FREE_GROUPS] > reserved:
        source, wagons = _best_source(state, sink, weights)
        if source == NONE:
            return
        open_source(state, source)
        if not _send(state, source, sink, wagons, _MAY_SPLIT):
            return


@inline
def _best_source(state: State, sink: int, weights: Weights) -> tuple[int, int]:
    """The source that is cheapest per wagon, counting what its wagons are worth elsewhere, and how many it gives."""
    guide = state.guide
    rng = state.rng
    best_source = NONE
    best_wagons = 0
    best_score = np.inf
    tried = 0
    for source in guide.candidates[guide.first_candidate[sink] : guide.first_candidate[sink + 1]]:
        wagons = min(spare_wagons(state, source), unmet_wagons(state, sink))
        if not wagons:
            continue
        if wagons > 1 and chance(rng) < _PART_LOT_CHANCE * weights.source_value:
            wagons = 1 + below(rng, wagons)
        value = guide.source_value[source]
        noise = 1 + _SOURCE_NOISE * chance(rng)
        # A value below 0 means wagons that are in the way, and that always counts in full.
        pays_below = weights.shortage * state.instance.sinks.price[sink] - min(value, weights.source_value * value)
        wins_below = (best_score - value) / noise
        trip = trip_of(state.instance, source, sink, wagons, CORRIDOR)
        cost = _marginal_cost(state, trip, wagons * min(pays_below, wins_below))
        if cost < np.inf:
            best_source = source
            best_wagons = wagons
            best_score = noise * cost / wagons + value
        tried += 1
        if tried >= (_SOURCES_TRIED_IN_VAIN if best_source == NONE else _SOURCES_TRIED):
            break
    return best_source, best_wagons


@inner
def _park(state: State, source: int) -> bool:
    """Give all leftovers of a source a path, though it may be a crowded one. Return whether that could be done."""
    groups = state.groups
    for piece in range(_MOST_LEFTOVER_GROUPS):
        wagons = unplaced_wagons(state, source)
        if not wagons:
            break
        splitting = _MAY_SPLIT
        if piece == _MOST_LEFTOVER_GROUPS - 1 or groups.counters[FREE_GROUPS] <= len(state.instance.sources.yard):
            splitting = _ALL_WAGONS
        elif piece == 0 and chance(state.rng) < _FILL_HOME_CHANCE:
            fitting = _fitting_at_home(state, source, wagons)
            if fitting:
                wagons = fitting
        if not groups.counters[FREE_GROUPS] or not _send(state, source, LEFTOVER, wagons, splitting):
            return False
    return True


@inline
def _fitting_at_home(state: State, source: int, wagons: int) -> int:
    """How many of these wagons could stay in the yard of their source until the week ends."""
    network = state.instance.network
    sources = state.instance.sources
    length_m = sources.length_m[source]
    for day in range(sources.moment[source] // 2, network.days):
        night = day * network.resources_per_day + network.first_night + sources.yard[source]
        free_m = network.capacity[night] - state.groups.load[night] + PARKING_TOLERANCE_M
        if free_m < wagons * length_m:
            wagons = int(max(0.0, free_m) / length_m) if length_m else 0
    return wagons


@inner
def _send(state: State, source: int, sink: int, wagons: int, splitting: int) -> bool:
    """Add a group on its cheapest path, and return whether there was one.

    If every path in the corridor crowds a yard, it tries all branches, and then, if it may split, ever fewer wagons.
    """
    network = state.instance.network
    workspace = state.workspace
    groups = state.groups
    trip = trip_of(state.instance, source, sink, wagons, CORRIDOR)
    cost = _marginal_cost(state, trip, np.inf)
    if cost >= network.crowding_penalty:
        trip = trip_of(state.instance, source, sink, wagons, ALL_BRANCHES)
        cost = _marginal_cost(state, trip, np.inf)
    while cost >= network.crowding_penalty and wagons > 1 and splitting == _MAY_SPLIT:
        wagons = 1 + below(state.rng, wagons - 1)
        trip = trip_of(state.instance, source, sink, wagons, ALL_BRANCHES)
        cost = _marginal_cost(state, trip, np.inf)
    if cost == np.inf:
        return False

    variable_cost = trace_path(network, workspace, trip)
    path_length = workspace.counters[PATH_LENGTH]
    slots = FIRST_PATH_SLOT + path_length
    if slots > groups.list_of.shape[1]:  # Kernels allocate nothing, so the caller makes room for the next try.
        groups.counters[WANTED_SLOTS] = max(groups.counters[WANTED_SLOTS], slots)
        return False
    insert_group(state, NewGroup(source, sink, wagons, variable_cost, workspace.path[:path_length]))
    return True


@inline
def _marginal_cost(state: State, trip: Trip, limit: float) -> float:
    """What the cheapest path would add to the plan at the guide's prices; infinity unless below the limit."""
    network = state.instance.network
    groups = state.groups
    home_night = NONE
    leftover = groups.first_entry[groups.first_leftover_list + trip.source]
    if leftover >= 0 and groups.variable_cost[group_of(groups, leftover)] == 0:
        home_night = network.first_night + trip.first_yard
    prices = _MarginalPrices(groups.load, state.guide.price, state.step.price_noise, home_night)
    return _search(network, state.workspace, prices, trip, limit)
