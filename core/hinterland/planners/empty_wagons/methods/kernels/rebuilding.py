"""Ruin and recreate: take some related groups out, serve their needs again, and find parking for what is left."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.groups import (
    CROWDED,
    FIRST_RESOURCE,
    FREE,
    WANTED_SLOTS,
    Groups,
    book,
    discard,
    more_trains,
    new_group,
    overflow_cost,
)
from hinterland.planners.empty_wagons.methods.kernels.walking import (
    ANYWHERE,
    STEPS,
    Graph,
    Lots,
    Trip,
    Walker,
    trace,
    trip_of,
    walker_for,
)
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Bools, Floats, Ints

REMOVED, ADDED, OPEN, LOOSE = range(4)
"""The step's counts."""
MOST_REMOVED = 30
_SOURCES_TRIED = 4
_MOST_PIECES = 64


class Guide(NamedTuple):
    first_pair: Ints
    source: Ints
    """Per need its sources, the most promising first."""
    worth: Floats
    appeal: Floats
    """Per resource: the part of its price that counts when a path is chosen, since others are likely to share it."""


class Step(NamedTuple):
    counts: Ints
    removed: Ints
    added: Ints
    open_needs: Ints
    is_open: Bools
    loose_sources: Ints
    is_loose: Bools
    tilt: Floats
    """Per day, noise on the prices."""
    change: Floats


class State(NamedTuple):
    graph: Graph
    sources: Lots
    needs: Lots
    guide: Guide
    groups: Groups
    walker: Walker
    step: Step
    rng: RandomState


class _Margin(NamedTuple):
    load: Floats
    appeal: Floats
    tilt: Floats
    home: int
    """The night resource of a yard in which the wagons are already counted as left over, or -1."""


@inline
def _ride(graph: Graph, margin: _Margin, trip: Trip, day: int, resource: int) -> float:
    resource += day * graph.per_day
    trains = more_trains(margin.load[resource], float(trip.wagons), graph.room[resource])
    return trains * margin.appeal[resource] * margin.tilt[day]  # type: ignore[no-any-return]


@inline
def _night(graph: Graph, margin: _Margin, trip: Trip, day: int, resource: int) -> float:
    if resource == margin.home:
        return 0.0
    resource += day * graph.per_day
    load_m = margin.load[resource] + trip.wagons * trip.length_m
    if load_m <= graph.room[resource]:
        return 0.0
    return overflow_cost(graph, resource, load_m) - overflow_cost(graph, resource, margin.load[resource])


_walk = walker_for(_ride, _night)


@inner
def _cheapest(state: State, source: int, need: int, wagons: int, limit: float, wide: bool) -> float:
    graph = state.graph
    groups = state.groups
    home = -1
    leftover = groups.first[groups.first_leftover + source]
    if leftover >= 0 and groups.variable_cost[leftover // groups.uses.shape[1]] == 0:
        home = graph.first_night + state.sources.yard[source]
    margin = _Margin(groups.load, state.guide.appeal, state.step.tilt, home)
    return _walk(
        graph, state.walker, margin, trip_of(graph, state.sources, state.needs, source, need, wagons), limit, wide
    )


@inner
def _place(state: State, source: int, need: int, wagons: int, is_last: bool) -> bool:
    """Book wagons on their cheapest path. Unless `is_last`, it may take only as many as the parking allows."""
    graph = state.graph
    walker = state.walker
    groups = state.groups
    step = state.step
    crowding = graph.price[-1]
    cost = _cheapest(state, source, need, wagons, np.inf, False)
    if cost >= crowding:
        cost = _cheapest(state, source, need, wagons, np.inf, True)
    while cost >= crowding and wagons > 1 and not is_last:
        wagons = 1 + below(state.rng, wagons - 1)
        cost = _cheapest(state, source, need, wagons, np.inf, True)
    if cost == np.inf:
        return False
    variable_cost = trace(graph, walker, trip_of(graph, state.sources, state.needs, source, need, wagons))
    slots = FIRST_RESOURCE + walker.notes[STEPS]
    if slots > groups.uses.shape[1]:  # Kernels allocate nothing, so the caller makes room for the next try.
        groups.counts[WANTED_SLOTS] = max(groups.counts[WANTED_SLOTS], slots)
        return False
    group = new_group(groups, source, need, wagons, variable_cost, walker.path[: walker.notes[STEPS]])
    step.added[step.counts[ADDED]] = group
    step.counts[ADDED] += 1
    step.change[0] += book(graph, state.sources, state.needs, groups, group, 1)
    return True


@inner
def _remove(state: State, group: int) -> None:
    groups = state.groups
    step = state.step
    step.removed[step.counts[REMOVED]] = group
    step.counts[REMOVED] += 1
    step.change[0] += book(state.graph, state.sources, state.needs, groups, group, -1)
    _open(step, groups.need[group])


@inner
def _loosen(state: State, source: int) -> None:
    """Take out its leftovers, to be parked again when all needs are served."""
    groups = state.groups
    step = state.step
    if not step.is_loose[source]:
        step.is_loose[source] = True
        step.loose_sources[step.counts[LOOSE]] = source
        step.counts[LOOSE] += 1
        while groups.first[groups.first_leftover + source] >= 0:
            _remove(state, groups.first[groups.first_leftover + source] // groups.uses.shape[1])


@inline
def _open(step: Step, need: int) -> None:
    if need != ANYWHERE and not step.is_open[need]:
        step.is_open[need] = True
        step.open_needs[step.counts[OPEN]] = need
        step.counts[OPEN] += 1


@inner
def _take_out(state: State, group: int) -> None:
    if state.groups.need[group] != ANYWHERE:
        _remove(state, group)
    _loosen(state, state.groups.source[group])


@inner
def _clear(state: State, resource: int) -> None:
    groups = state.groups
    while groups.first[resource] >= 0 and state.step.counts[REMOVED] < MOST_REMOVED:
        _take_out(state, _any_on(state, resource))


@inner
def _any_on(state: State, resource: int) -> int:
    groups = state.groups
    place = state.groups.first[resource]
    chosen = -1
    seen = 0
    while place >= 0:
        seen += 1
        if below(state.rng, seen) == 0:
            chosen = place // groups.uses.shape[1]
        place = groups.following[place]
    return chosen


@inner
def _ruin_chain(state: State, need: int, links: int) -> None:
    """Free a source that suits the need, then one that suits the need that loses by it, and so on."""
    groups = state.groups
    guide = state.guide
    rng = state.rng
    for _ in range(links):
        _open(state.step, need)
        _clear(state, groups.first_need + need)
        count = guide.first_pair[need + 1] - guide.first_pair[need]
        if not count:
            return
        source = guide.source[guide.first_pair[need] + int(-4 * np.log(chance(rng))) % count]
        rival = _any_on(state, groups.first_source + source)
        if rival >= 0:
            need = groups.need[rival]
            _take_out(state, rival)


@inner
def _ruin(state: State) -> None:
    graph = state.graph
    groups = state.groups
    rng = state.rng
    kind = chance(rng)
    if groups.counts[CROWDED] and kind < 0.2:
        first = below(rng, len(graph.room))
        for offset in range(len(graph.room)):
            night = (first + offset) % len(graph.room)
            if graph.is_night[night] and overflow_cost(graph, night, groups.load[night]):
                _clear(state, night)
                return
    if kind < 0.5 and len(state.needs.yard):
        _ruin_chain(state, below(rng, len(state.needs.yard)), 1 + below(rng, 5))
        return
    source = below(rng, len(state.sources.yard))
    group = _any_on(state, groups.first_source + source)
    if group < 0 or (groups.first[groups.first_leftover + source] >= 0 and chance(rng) < 0.3):
        group = _any_on(state, groups.first_leftover + source)
    if group < 0:
        _loosen(state, source)
        return
    for _ in range(1 + below(rng, 2)):
        if groups.slots[group] > FIRST_RESOURCE:
            resource = groups.uses[group, FIRST_RESOURCE + below(rng, groups.slots[group] - FIRST_RESOURCE)]
            if not graph.is_night[resource] or groups.load[resource] > 0.7 * graph.room[resource]:
                _clear(state, resource)
    if not state.step.counts[REMOVED]:
        _take_out(state, group)


@inline
def _unmet(state: State, need: int) -> int:
    return state.needs.wagons[need] - int(state.groups.load[state.groups.first_need + need])  # type: ignore[no-any-return]


@inline
def _spare(state: State, source: int) -> int:
    return state.sources.wagons[source] - int(state.groups.load[state.groups.first_source + source])  # type: ignore[no-any-return]


@inner
def _serve(state: State, need: int, caution: float, boldness: float) -> None:
    """From the source that is cheapest per wagon, counting what its wagons are worth elsewhere, until none pays."""
    guide = state.guide
    rng = state.rng
    while _unmet(state, need) and state.groups.counts[FREE] > 2 * len(state.sources.yard):
        best = -1
        least = np.inf
        best_wagons = 0
        tried = 0
        for source in guide.source[guide.first_pair[need] : guide.first_pair[need + 1]]:
            wagons = min(_spare(state, source), _unmet(state, need))
            if not wagons:
                continue
            if wagons > 1 and chance(rng) < 0.03 * caution:
                wagons = 1 + below(rng, wagons)
            worth = guide.worth[source]
            noise = 1 + 0.3 * chance(rng)
            pays = boldness * state.needs.price[need] - min(worth, caution * worth)
            cost = _cheapest(state, source, need, wagons, wagons * min(pays, (least - worth) / noise), False)
            if cost < np.inf:
                best = source
                least = noise * cost / wagons + worth
                best_wagons = wagons
            tried += 1
            if tried >= _SOURCES_TRIED + (0 if best >= 0 else 4):
                break
        if best < 0:
            return
        _loosen(state, best)
        if not _place(state, best, need, best_wagons, False):
            return


@inner
def _park(state: State, source: int) -> bool:
    """Whether its leftovers found a path, though it may be a crowded one."""
    graph = state.graph
    groups = state.groups
    length_m = state.sources.length_m[source]
    for piece in range(_MOST_PIECES):
        wagons = _spare(state, source) - int(groups.load[groups.first_leftover + source])
        if not wagons:
            break
        is_last = piece == _MOST_PIECES - 1 or groups.counts[FREE] <= len(state.sources.yard)
        if not piece and not is_last and chance(state.rng) < 0.7:
            fitting = wagons
            for day in range(state.sources.moment[source] // 2, graph.days):
                night = day * graph.per_day + graph.first_night + state.sources.yard[source]
                free_m = graph.room[night] - groups.load[night] + PARKING_TOLERANCE_M
                if free_m < fitting * length_m:
                    fitting = int(max(0.0, free_m) / length_m) if length_m else 0
            wagons = fitting or wagons
        if not groups.counts[FREE] or not _place(state, source, ANYWHERE, wagons, is_last):
            return False
    return True


@inner
def _recreate(state: State, caution: float, boldness: float) -> bool:
    step = state.step
    is_whole = True
    for need in step.open_needs[: step.counts[OPEN]]:
        step.is_open[need] = False
        _serve(state, need, caution, boldness)
    for source in step.loose_sources[: step.counts[LOOSE]]:
        step.is_loose[source] = False
        is_whole &= _park(state, source)
    return is_whole


@inner
def _settle(state: State, is_accepted: bool) -> float:
    groups = state.groups
    step = state.step
    added = step.added[: step.counts[ADDED]]
    removed = step.removed[: step.counts[REMOVED]]
    if not is_accepted:
        for group in added:
            book(state.graph, state.sources, state.needs, groups, group, -1)
        for group in removed:
            book(state.graph, state.sources, state.needs, groups, group, 1)
    for group in removed if is_accepted else added:
        discard(groups, group)
    change = step.change[0] if is_accepted else 0.0
    step.counts[:] = 0
    step.change[0] = 0.0
    return change


@kernel
def complete(state: State, order: Ints) -> float:
    """Serve the needs in this order and park the rest. The change in cost."""
    state.step.tilt[:] = 1.0
    for source in range(len(state.sources.yard)):
        _loosen(state, source)
    for need in order:
        _open(state.step, need)
    _recreate(state, 0.0, 1.0)
    return _settle(state, True)


@kernel
def anneal(state: State, steps: int, temperature: float) -> float:
    """The change in cost."""
    needs = state.needs
    step = state.step
    rng = state.rng
    change = 0.0
    for _ in range(steps):
        _ruin(state)
        if step.counts[LOOSE]:  # A need that is short may want what has been freed.
            wagon_type = state.sources.wagon_type[step.loose_sources[below(rng, step.counts[LOOSE])]]
            first = needs.first_of_type[wagon_type]
            last = needs.first_of_type[wagon_type + 1]
            for _ in range(min(6, last - first)):
                need = first + below(rng, last - first)
                if _unmet(state, need):
                    _open(step, need)
        for place in range(1, step.counts[OPEN]):
            other = below(rng, place + 1)
            step.open_needs[place], step.open_needs[other] = step.open_needs[other], step.open_needs[place]
        for day in range(len(step.tilt)):
            step.tilt[day] = 1 - 0.3 * chance(rng)
        is_whole = _recreate(state, 0.9 * below(rng, 2), 3.0 if chance(rng) < 0.05 else 1.0)
        change += _settle(state, is_whole and step.change[0] < -temperature * np.log(chance(rng)))
    return change
