"""The thesis's sorted loader (4.2.2): the hardest pair of a shipment and a service goes first.

A shipment's ease, beta, is the share of its services that could still take it. A service's ease, gamma, is the share
of its shipments that it could still take. The pair with the least product is loaded, and both are updated.
"""

import math
from typing import NamedTuple

from numba import int64

from hinterland.planners.compositions.methods.kernels.instance import (
    NO_SERVICE,
    NO_SHIPMENT,
    Instance,
    Residuals,
    SchemeLookup,
)
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    add_shipment,
    load_at,
    room_beside,
    spare_kg,
    with_shipment,
)
from hinterland.planners.compositions.methods.kernels.trials import Trials, Wagon, residuals_of
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

SHIPMENT_EASE = record(open_services="i4", is_aboard="?", factor="f8", row="i8")
SERVICE_EASE = record(offered="i4", hardest="i4", is_stale="?", product="f8")


class Difficulties(NamedTuple):
    """The sorted loader's state for one wagon. The caller sets `factor` and `row`, and the kernel the rest."""

    shipments: Array
    """SHIPMENT_EASE per shipment. Its beta is `open_services` times `factor`, and `row` is its place in the input."""
    services: Array
    """SERVICE_EASE per service: its `hardest` shipment and their `product`, which hold unless it is stale."""
    is_possible: Array
    """Per entry of the instance's `candidates`: whether the service could still take that shipment."""


@kernel
def load_sorted(
    lookup: SchemeLookup, instance: Instance, trials: Trials, is_waiting: Array, state: Difficulties
) -> None:
    """Load each trial by itself, from the same waiting shipments."""
    for trial in range(len(trials.gains)):
        residuals = residuals_of(trials, trial)
        wagon = Wagon(trials.schemes[trial], trials.loads[trial])
        _assume_all_possible(instance, is_waiting, state)
        loaded = NO_SERVICE
        while True:
            # At first every service is tested. Later only the one that was just loaded, and its other leg.
            for service in range(len(instance.services)):
                if loaded in (NO_SERVICE, service, int64(instance.services[service].other_leg)):
                    _rule_out(lookup, instance, residuals, wagon, service, state)
            loaded = _hardest_service(instance, state)
            if loaded == NO_SERVICE:
                break
            shipment = state.services[loaded].hardest
            trials.gains[trial] += add_shipment(instance, residuals, wagon.loads[loaded], shipment, loaded)
            state.shipments[shipment].is_aboard = True
            _mark_stale(instance, shipment, state)


@inline
def _assume_all_possible(instance: Instance, is_waiting: Array, state: Difficulties) -> None:
    for shipment, item in enumerate(instance.shipments):
        state.shipments[shipment].open_services = item.end_option - item.first_option
        state.shipments[shipment].is_aboard = False
    for service, run in enumerate(instance.services):
        ease = state.services[service]
        ease.offered = 0
        ease.is_stale = True
        for entry in range(run.first_candidate, run.end_candidate):
            state.is_possible[entry] = is_waiting[instance.candidates[entry]]
            ease.offered += state.is_possible[entry]


@inline
def _rule_out(
    lookup: SchemeLookup, instance: Instance, residuals: Residuals, wagon: Wagon, service: int, state: Difficulties
) -> None:
    """Find the shipments that the wagon can no longer take on this service."""
    scheme = wagon.schemes[service]
    load = load_at(wagon.loads[service])
    spare = spare_kg(instance, residuals, service)
    room = max(0, room_beside(lookup, instance, scheme, load))
    for entry in range(instance.services[service].first_candidate, instance.services[service].end_candidate):
        shipment = instance.candidates[entry]
        if state.is_possible[entry] and not state.shipments[shipment].is_aboard:
            item = instance.shipments[shipment]
            may_fit = room & item.type_bit != 0 and item.weight_kg <= spare
            if not may_fit or room_beside(lookup, instance, scheme, with_shipment(load, shipment)) == NO_FIT:
                state.is_possible[entry] = False
                state.shipments[shipment].open_services -= 1
                _mark_stale(instance, shipment, state)


@inline
def _mark_stale(instance: Instance, shipment: int, state: Difficulties) -> None:
    item = instance.shipments[shipment]
    for service in instance.options[item.first_option : item.end_option]:
        state.services[service].is_stale = True


@inline
def _hardest_service(instance: Instance, state: Difficulties) -> int:
    """The service of the pair with the least product, or NO_SERVICE if nothing more fits."""
    hardest = NO_SERVICE
    least = math.inf
    for service in range(len(state.services)):
        ease = state.services[service]
        if ease.is_stale:
            _update_service(instance, service, state)
        if ease.hardest != NO_SHIPMENT and (hardest == NO_SERVICE or ease.product < least):
            hardest = service
            least = ease.product
    return hardest


@inline
def _update_service(instance: Instance, service: int, state: Difficulties) -> None:
    """Find the service's hardest shipment, and their product. Of equals, the earliest in the input is taken.

    Taking the first candidate would let revenue decide, which the thesis's plain version ignores."""
    ease = state.services[service]
    ease.hardest = NO_SHIPMENT
    ease.is_stale = False
    possible = 0
    least_beta = math.inf
    for entry in range(instance.services[service].first_candidate, instance.services[service].end_candidate):
        shipment = instance.candidates[entry]
        own = state.shipments[shipment]
        if state.is_possible[entry] and not own.is_aboard:
            possible += 1
            beta = own.open_services * own.factor
            if beta < least_beta or (beta == least_beta and own.row < state.shipments[ease.hardest].row):
                ease.hardest = shipment
                least_beta = beta
    ease.product = least_beta * possible / max(1, ease.offered)
