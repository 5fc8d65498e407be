"""Loads that were chosen elsewhere, by a parent plan or a MILP, and are loaded as far as they are possible."""

from hinterland.planners.compositions.methods.kernels.best_load import Ranking, best_load, index_ranking
from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT, Instance, Residuals, SchemeLookup
from hinterland.planners.compositions.methods.kernels.loads import (
    NO_FIT,
    add_shipment,
    gain_of,
    load_at,
    room_beside,
    spare_kg,
    store,
    with_shipment,
    without_shipment,
)
from hinterland.planners.compositions.methods.kernels.trials import Trials, Wagon, residuals_of
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inner, kernel
from hinterland.tables.arrays import Array


@kernel
def load_given(lookup: SchemeLookup, instance: Instance, trials: Trials, wanted: Array, is_waiting: Array) -> None:
    """Give each trial what `add_given` can of its `wanted` loads [trial, service, place]."""
    for trial in range(len(trials.gains)):
        wagon = Wagon(trials.schemes[trial], trials.loads[trial])
        trials.gains[trial] += add_given(
            lookup, instance, residuals_of(trials, trial), wagon, wanted[trial], is_waiting
        )


@inner
def add_given(
    lookup: SchemeLookup, instance: Instance, residuals: Residuals, wagon: Wagon, wanted: Array, is_waiting: Array
) -> float:
    """Add to a wagon those of the `wanted` shipments [service, place] that are waiting, and return the gain.

    Where the train would be too heavy, the ones that pay least stay behind (Algorithm 6).
    """
    gain = 0.0
    for service in range(len(wagon.schemes)):
        left = load_at(wanted[service])
        aboard = wagon.loads[service]
        while left[0] != NO_SHIPMENT:
            best_paying = left[0]
            for shipment in left:
                if instance.shipments[shipment].revenue > instance.shipments[best_paying].revenue:
                    best_paying = shipment
            left = without_shipment(left, best_paying)
            is_full = aboard[POSITIONS - 1] != NO_SHIPMENT
            if is_full or not is_waiting[best_paying]:
                continue
            if instance.shipments[best_paying].weight_kg > spare_kg(instance, residuals, service):
                break
            load = with_shipment(load_at(aboard), best_paying)
            if room_beside(lookup, instance, wagon.schemes[service], load) != NO_FIT:
                gain += add_shipment(instance, residuals, aboard, best_paying, service)
    return gain


@kernel
def best_loads_by_service(
    lookup: SchemeLookup,
    instance: Instance,
    trials: Trials,
    is_waiting: Array,
    ranking: Ranking,
    loads: Array,
    values: Array,
) -> None:
    """Fill in the best load of each empty trial on each service, and its value, as if there were no other service.

    No loading of the wagon gains more than these values add up to.
    """
    for service, run in enumerate(instance.services):
        for trial in range(len(trials.gains)):
            residuals = residuals_of(trials, trial)
            spare = spare_kg(instance, residuals, service)
            count = 0
            for shipment in instance.candidates[run.first_candidate : run.end_candidate]:
                if is_waiting[shipment] and instance.shipments[shipment].weight_kg <= spare:
                    ranking.shipments[count] = shipment
                    ranking.values[count] = gain_of(instance, residuals, shipment)
                    count += 1
            words = index_ranking(lookup, instance, ranking, count)
            value, load = best_load(lookup, instance, ranking, words, trials.schemes[trial, service])
            values[trial, service] = value
            store(loads[trial, service], load)
