"""Fitting refused shipments into a plan that is to change little.

For each, an ejection chain is tried from every place, and the best is kept if it gains more than its changes cost. A
shipment that a chain strands may make a *detour*: a chain of its own on another wagon. Nothing is drawn at random, so a
plan that no chain improves stays as it is.
"""

from numba import int64

from hinterland.planners.compositions.methods.kernels.ejection_chains import (
    LEAST_GAIN,
    Search,
    free_place_on_any_train,
    is_least_to_clear,
    may_go_home,
    run_chain,
    shipment_to_shed,
    survey,
    survey_options,
    undo,
)
from hinterland.planners.compositions.methods.kernels.places import (
    NOBODY,
    NOWHERE,
    Places,
    PositionLookup,
    places_of,
    put,
    service_at,
    spare_kg,
    takes_alone,
    worth_of,
)
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Array

_POSITION_SETS = 1 << POSITIONS


@kernel
def settle(lookup: PositionLookup, state: Places, search: Search, waiting: Array) -> None:
    """Bring every train within its weight limit, and let the waiting shipments go home where they still can."""
    for shipment in waiting:
        if may_go_home(lookup, state, shipment):
            put(state, shipment, state.riders[shipment].home)
    for service in range(len(state.runs)):
        while spare_kg(state, service) < 0:
            survey(lookup, state, search, service)
            shipment = shipment_to_shed(state, search, service, NOBODY)
            if shipment == NOBODY:
                break
            put(state, shipment, NOWHERE)
            search.version[state.runs[service].block] += 1


@kernel
def insert(lookup: PositionLookup, state: Places, search: Search, waiting: Array, with_detours: bool) -> int:
    """Carry out the best chain for each of these refused shipments in turn. Returns how many of them now ride."""
    inserted = 0
    for shipment in waiting:
        block = state.runs[state.options[state.riders[shipment].first_option]].block
        may_detour = with_detours and worth_of(state, shipment) > 2 * state.change_cost
        tried_at = search.tried_at[int64(may_detour)]
        if tried_at[shipment] == search.version[block]:
            continue
        if _insert_one(lookup, state, search, shipment, may_detour):
            search.version[block] += 1
            inserted += 1
        else:
            tried_at[shipment] = search.version[block]
    return inserted


@inline
def _insert_one(lookup: PositionLookup, state: Places, search: Search, shipment: int, may_detour: bool) -> bool:
    """At home, or else in a free place, or else by the best chain. Returns whether one of those paid."""
    place = NOWHERE
    if may_go_home(lookup, state, shipment):
        place = state.riders[shipment].home
    elif worth_of(state, shipment) > LEAST_GAIN:
        place = free_place_on_any_train(lookup, state, shipment)
    if place != NOWHERE:
        put(state, shipment, place)
        return True
    survey_options(lookup, state, search, shipment)
    if may_detour:
        place, leaving = _best_chain_with_detour(lookup, state, search, shipment)
    else:
        _, place, leaving = _best_chain(lookup, state, search, shipment, NOWHERE)
    if place != NOWHERE:
        _, steps = run_chain(lookup, state, search, shipment, place, leaving, 0)
        if may_detour:
            _run_detour(lookup, state, search, steps)
    return place != NOWHERE


@inner
def _best_chain(
    lookup: PositionLookup, state: Places, search: Search, shipment: int, barred_slot: int
) -> tuple[float, int, int]:
    """Its gain, the place where it starts or NOWHERE if none pays, and the bits of the positions that it clears."""
    rider = state.riders[shipment]
    best = (0.0, NOWHERE, 0)
    for service in state.options[rider.first_option : rider.end_option]:
        first, end = places_of(state, service)
        for place in range(first, end):
            if place // POSITIONS == barred_slot or not takes_alone(lookup, state, shipment, place):
                continue
            for leaving in range(_POSITION_SETS):
                if is_least_to_clear(lookup, state, shipment, place, leaving):
                    gain, steps = run_chain(lookup, state, search, shipment, place, leaving, 0)
                    undo(state, search, steps)
                    if gain > best[0] + LEAST_GAIN:
                        best = (gain, place, leaving)
    return best


@inline
def _best_chain_with_detour(lookup: PositionLookup, state: Places, search: Search, shipment: int) -> tuple[int, int]:
    """As `_best_chain`, but the dearest shipment that a chain strands may go on to a chain of its own."""
    rider = state.riders[shipment]
    best_gain = 0.0
    best = (NOWHERE, 0)
    for service in state.options[rider.first_option : rider.end_option]:
        first, end = places_of(state, service)
        for place in range(first, end):
            if not takes_alone(lookup, state, shipment, place):
                continue
            for leaving in range(_POSITION_SETS):
                if not is_least_to_clear(lookup, state, shipment, place, leaving):
                    continue
                gain, steps = run_chain(lookup, state, search, shipment, place, leaving, 0)
                stranded = _dearest_stranded(state, search, steps)
                undo(state, search, steps)
                if stranded != NOBODY and gain + worth_of(state, stranded) - state.change_cost > best_gain:
                    gain += _plan_detour(lookup, state, search, stranded)
                if gain > best_gain + LEAST_GAIN:  # That was an estimate, since the two chains may interfere.
                    gain, steps = run_chain(lookup, state, search, shipment, place, leaving, 0)
                    detour_gain, steps = _run_detour(lookup, state, search, steps)
                    undo(state, search, steps)
                    if gain + detour_gain > best_gain + LEAST_GAIN:
                        best_gain = gain + detour_gain
                        best = (place, leaving)
    return best


@inline
def _plan_detour(lookup: PositionLookup, state: Places, search: Search, shipment: int) -> float:
    """Note the best chain on another wagon for a shipment aboard, in case it is stranded. Returns its gain."""
    detour = search.detours[shipment]
    place = state.riders[shipment].place
    version = _version_at(state, search, place)
    if detour.planned_at != version:
        survey_options(lookup, state, search, shipment)
        put(state, shipment, NOWHERE)
        detour.gain, detour.place, detour.leaving = _best_chain(lookup, state, search, shipment, place // POSITIONS)
        detour.planned_at = version
        put(state, shipment, place)
    gain: float = detour.gain
    return gain


@inner
def _run_detour(lookup: PositionLookup, state: Places, search: Search, steps: int) -> tuple[float, int]:
    """Go on from a chain by the planned detour, if that is still possible. Returns its gain, and all steps."""
    stranded = _dearest_stranded(state, search, steps)
    if stranded == NOBODY:
        return 0.0, steps
    detour = search.detours[stranded]
    if detour.place == NOWHERE or detour.planned_at != _version_at(state, search, detour.place):
        return 0.0, steps
    if not is_least_to_clear(lookup, state, stranded, detour.place, detour.leaving):
        return 0.0, steps
    return run_chain(lookup, state, search, stranded, detour.place, detour.leaving, steps)


@inline
def _dearest_stranded(state: Places, search: Search, steps: int) -> int:
    """Of the shipments that a chain has left without a place, the one that pays most; or NOBODY."""
    dearest = NOBODY
    for link in search.chain[:steps]:
        rider = state.riders[link.shipment]
        if rider.place == NOWHERE and (dearest == NOBODY or rider.revenue > state.riders[dearest].revenue):
            dearest = link.shipment
    return dearest


@inline
def _version_at(state: Places, search: Search, place: int) -> int:
    version: int = search.version[state.runs[service_at(state, place)].block]
    return version
