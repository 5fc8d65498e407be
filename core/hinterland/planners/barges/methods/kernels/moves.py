"""The moves of the annealing, and the bookkeeping that lets a move be undone."""

import numpy as np

from hinterland.planners.barges.methods.kernels.state import (
    ASHORE,
    DOWN,
    LOG_LENGTH,
    LOGGED_ORDER,
    LOGGED_VESSEL,
    MARGIN,
    NO_TURN,
    UP,
    Instance,
    Workspace,
)
from hinterland.planners.barges.problem import HOURS_PER_DAY
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import below, chance

_REBUILD_BELOW = 0.004
"""One draw picks the move. Rebuilding a trip visits every order, so it is rare."""
_TRANSFER_BELOW = 0.8
"""Up to this draw an order that is aboard changes vessel; above it, its client is refused."""
_MOST_EJECTED = 2
"""Orders that leave a trip to make room for a newcomer."""
_DRAWS_PER_EJECTION = 40
"""Trips keep no list of their orders, so one is looked for by drawing from all."""
_EVEN_CHANCE = 0.5

_ROOM_MERIT = 0.7
_PASSING_MERIT = 1.0
_RANDOM_MERIT = 1.6
"""In the choice of a vessel. Chance can outweigh having room or passing the order's port, but not both together."""

_WHOLE_VESSEL_CHANCE = 0.6
"""That all trips of a vessel are rebuilt at once. Where they share a home, only that can move it downstream."""
_SHORT_TURN_CHANCE = 0.3
"""That a rebuilt trip goes no further than the sea port of the seed order."""
_REFILL_CHANCE = 0.8
"""Otherwise the trip stays as it was cleared, which is how one stops sailing."""
_SKIP_CHANCE = 0.05
"""That refilling passes over an order, so that it does not give the same cargo each time."""


@inline
def _count_call(instance: Instance, workspace: Workspace, trip: int, way: int, port: int, sign: int) -> bool:
    """Add a user of a call (sign 1) or remove one (-1). Return whether the trip thereby gains or loses the call."""
    workspace.users[trip, way, port] += sign
    users_if_changed = 1 if sign > 0 else 0
    if workspace.users[trip, way, port] != users_if_changed:
        return False
    workspace.work_h[trip] += sign * instance.mooring_h[port]
    workspace.totals[MARGIN] -= sign * instance.entry_cost[port]
    return True


@inline
def _find_ends(instance: Instance, workspace: Workspace, trip: int) -> None:
    """Set the highest port and the turn of a trip from its calls."""
    workspace.highest[trip] = len(instance.km)
    workspace.turn[trip] = NO_TURN
    for port in range(len(instance.km)):
        if workspace.users[trip, DOWN, port] + workspace.users[trip, UP, port]:
            workspace.highest[trip] = min(port, workspace.highest[trip])
            workspace.turn[trip] = port


@inline
def _count_order(instance: Instance, workspace: Workspace, order: int, vessel: int, sign: int) -> None:
    """Add an order to the sums of its trip on that vessel (sign 1), or take it out of them (-1)."""
    trip = instance.trip_of[order, vessel]
    way = instance.way[order]
    workspace.teu[trip, way] += sign * instance.size[order]
    workspace.work_h[trip] += sign * instance.handling_h[order]
    workspace.totals[MARGIN] += sign * instance.margin[order]
    inland_call_changed = _count_call(instance, workspace, trip, way, instance.inland[order], sign)
    sea_call_changed = _count_call(instance, workspace, trip, DOWN, instance.sea[order], sign)
    if inland_call_changed or sea_call_changed:
        _find_ends(instance, workspace, trip)


@inner
def assign(instance: Instance, workspace: Workspace, order: int, vessel: int) -> None:
    """Put an order on a vessel, or ASHORE, and bring all sums up to date."""
    if workspace.vessel[order] != ASHORE:
        _count_order(instance, workspace, order, workspace.vessel[order], -1)
    if vessel != ASHORE:
        _count_order(instance, workspace, order, vessel, 1)
    workspace.vessel[order] = vessel


@inline
def _assign_logged(instance: Instance, workspace: Workspace, order: int, vessel: int) -> None:
    """Like `assign`, but so that `undo_move` can take it back. With a full log it does nothing."""
    length = workspace.counts[LOG_LENGTH]
    if workspace.vessel[order] != vessel and length < len(workspace.undo_log):
        workspace.undo_log[length, LOGGED_ORDER] = order
        workspace.undo_log[length, LOGGED_VESSEL] = workspace.vessel[order]
        workspace.counts[LOG_LENGTH] = length + 1
        assign(instance, workspace, order, vessel)


@inline
def undo_move(instance: Instance, workspace: Workspace) -> None:
    """Take back all that the last `random_move` did."""
    log = workspace.undo_log
    for entry in range(workspace.counts[LOG_LENGTH] - 1, -1, -1):
        assign(instance, workspace, log[entry, LOGGED_ORDER], log[entry, LOGGED_VESSEL])


@inline
def _present_trip(instance: Instance, workspace: Workspace, order: int) -> int:
    vessel = workspace.vessel[order]
    return ASHORE if vessel == ASHORE else instance.trip_of[order, vessel]


@inline
def _has_room(instance: Instance, workspace: Workspace, order: int, vessel: int) -> bool:
    aboard = workspace.teu[instance.trip_of[order, vessel], instance.way[order]]
    return bool(aboard + instance.size[order] <= instance.capacity[vessel])


@inline
def _fits_for_free(instance: Instance, workspace: Workspace, order: int, vessel: int) -> bool:
    """Whether the vessel can take the order without sailing further or beginning another day."""
    trip = instance.trip_of[order, vessel]
    highest = workspace.highest[trip]
    turn = workspace.turn[trip]
    if highest > instance.inland[order] or turn < instance.sea[order]:
        return False
    hours = 2 * (instance.sail_h[turn] - instance.sail_h[highest]) + workspace.work_h[trip]
    more_h = instance.handling_h[order] + instance.mooring_h[instance.inland[order]]
    keeps_days = np.ceil((hours + more_h) / HOURS_PER_DAY) == np.ceil(hours / HOURS_PER_DAY)
    return _has_room(instance, workspace, order, vessel) and keeps_days


@inner
def _choose_vessel(instance: Instance, workspace: Workspace, order: int, excluded: int) -> int:
    """At random, but mostly one that passes the order's inland port already and has room. ASHORE if there is none."""
    chosen = ASHORE
    most_merit = -1.0
    for vessel in range(len(instance.capacity)):
        trip = instance.trip_of[order, vessel]
        if trip == ASHORE or vessel == excluded:
            continue
        merit = _RANDOM_MERIT * chance(workspace.rng)
        if workspace.highest[trip] <= instance.inland[order]:
            merit += _PASSING_MERIT
        if _has_room(instance, workspace, order, vessel):
            merit += _ROOM_MERIT
        if merit > most_merit:
            chosen = vessel
            most_merit = merit
    return chosen


@inner
def _accept_client(instance: Instance, workspace: Workspace, client: int) -> None:
    for order in range(instance.first_order[client], instance.first_order[client + 1]):
        _assign_logged(instance, workspace, order, _choose_vessel(instance, workspace, order, ASHORE))


@inner
def _refuse_client(instance: Instance, workspace: Workspace, client: int) -> None:
    for order in range(instance.first_order[client], instance.first_order[client + 1]):
        _assign_logged(instance, workspace, order, ASHORE)


@inner
def _eject(instance: Instance, workspace: Workspace, order: int, may_transfer: bool) -> None:
    """Take an order off its vessel: onto another, if it may and can, or else ashore with its whole client."""
    vessel = _choose_vessel(instance, workspace, order, workspace.vessel[order]) if may_transfer else ASHORE
    if vessel == ASHORE:
        _refuse_client(instance, workspace, instance.client[order])
    else:
        _assign_logged(instance, workspace, order, vessel)


@inline
def _make_room_for(instance: Instance, workspace: Workspace, order: int) -> None:
    """Eject a few orders of other clients, perhaps none, from the trip that an order has just joined."""
    rng = workspace.rng
    trip = _present_trip(instance, workspace, order)
    if trip == ASHORE:
        return
    for _ in range(below(rng, _MOST_EJECTED + 1)):
        for _ in range(_DRAWS_PER_EJECTION):
            other = below(rng, len(instance.size))
            if _present_trip(instance, workspace, other) == trip and instance.client[other] != instance.client[order]:
                _eject(instance, workspace, other, chance(rng) < _EVEN_CHANCE)
                break


@inline
def _lies_between(instance: Instance, order: int, home: int, turn: int) -> bool:
    return bool(home <= instance.inland[order] and instance.sea[order] <= turn)


@inner
def _rebuild(instance: Instance, workspace: Workspace, seed: int, vessel: int) -> None:
    """Ruin and recreate the seed order's trip on a vessel, or all of its trips, with the seed's port as their home.

    Moves of single orders hardly ever shorten a trip or save it a day, since that pays only once many have left.
    """
    rng = workspace.rng
    first_trip = instance.trip_of[seed, vessel]
    end_trip = first_trip + 1
    if instance.one_home and chance(rng) < _WHOLE_VESSEL_CHANCE:
        first_trip = instance.first_trip[vessel]
        end_trip = instance.first_trip[vessel + 1]
    home = instance.inland[seed]
    last_port = len(instance.km) - 1
    turn = instance.sea[seed] if chance(rng) < _SHORT_TURN_CHANCE else last_port
    clears_all = chance(rng) < _EVEN_CHANCE
    refills = chance(rng) < _REFILL_CHANCE
    takes_from_others = chance(rng) < _EVEN_CHANCE

    for order in range(len(instance.size)):
        is_aboard = first_trip <= _present_trip(instance, workspace, order) < end_trip
        if is_aboard and (clears_all or not _lies_between(instance, order, home, turn)):
            _refuse_client(instance, workspace, instance.client[order])

    interval = instance.interval[vessel]
    days = interval if chance(rng) < _EVEN_CHANCE else 1 + below(rng, interval)
    sailing_h = 2 * (instance.sail_h[turn] - instance.sail_h[home])
    spare_h = HOURS_PER_DAY * days - sailing_h - 2 * instance.mooring_h[home]
    if refills:
        for order in instance.by_worth:
            trip = instance.trip_of[order, vessel]
            is_eligible = first_trip <= trip < end_trip and _lies_between(instance, order, home, turn)
            if not is_eligible or chance(rng) < _SKIP_CHANCE:
                continue
            has_time = workspace.work_h[trip] + instance.handling_h[order] <= spare_h
            is_available = takes_from_others or workspace.vessel[order] == ASHORE
            if has_time and is_available and _has_room(instance, workspace, order, vessel):
                _board(instance, workspace, order, vessel)
    _fill_other_vessels(instance, workspace, vessel)


@inline
def _board(instance: Instance, workspace: Workspace, order: int, vessel: int) -> None:
    """Put an order on this vessel. If its client was refused, the client's other orders go aboard too."""
    if workspace.vessel[order] == ASHORE:
        _accept_client(instance, workspace, instance.client[order])
    _assign_logged(instance, workspace, order, vessel)


@inline
def _fill_other_vessels(instance: Instance, workspace: Workspace, rebuilt: int) -> None:
    """All vessels but the rebuilt one take from the shore what fits them for free, the most valuable first."""
    for order in instance.by_worth:
        for vessel in range(len(instance.capacity)):
            if workspace.vessel[order] != ASHORE or vessel == rebuilt or instance.trip_of[order, vessel] == ASHORE:
                continue
            if _fits_for_free(instance, workspace, order, vessel):
                _board(instance, workspace, order, vessel)


@inner
def random_move(instance: Instance, workspace: Workspace) -> None:
    """Accept, transfer or refuse one order and eject others to make room for it; or now and then rebuild a trip."""
    rng = workspace.rng
    workspace.counts[LOG_LENGTH] = 0
    order = below(rng, len(instance.size))
    draw = chance(rng)
    if draw < _REBUILD_BELOW:
        vessel = below(rng, len(instance.capacity))
        if instance.trip_of[order, vessel] != ASHORE:
            _rebuild(instance, workspace, order, vessel)
        return
    if workspace.vessel[order] == ASHORE:
        _accept_client(instance, workspace, instance.client[order])
    else:
        _eject(instance, workspace, order, draw < _TRANSFER_BELOW)
    _make_room_for(instance, workspace, order)
