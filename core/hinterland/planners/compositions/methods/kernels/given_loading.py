"""Loads that come from elsewhere, a parent plan or a bound, and are booked as far as they are possible."""

from hinterland.planners.compositions.methods.kernels.best_load import Ranking, best_load, index_ranking
from hinterland.planners.compositions.methods.kernels.fit import (
    NO_FIT,
    board,
    gain_of,
    load_at,
    minus,
    plus,
    room_beside,
    spare_kg,
    store,
)
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger
from hinterland.solving.jit import inner, kernel


@kernel
def load_given(book: Book, demand: Demand, trials: Trials, wanted: Array, is_waiting: Array) -> None:
    """Give each trial what `board_given` can of its `wanted` loads [trial, service, 4]."""
    for trial in range(len(trials.gains)):
        ledger = Ledger(trials.spare_kg[trial], trials.missing_units[trial])
        schemes = trials.schemes[trial]
        loads = trials.loads[trial]
        trials.gains[trial] += board_given(book, demand, ledger, schemes, loads, wanted[trial], is_waiting)


@inner
def board_given(
    book: Book, demand: Demand, ledger: Ledger, schemes: Array, loads: Array, wanted: Array, is_waiting: Array
) -> float:
    """Add to one wagon's loads the wanted shipments that are waiting, and return the gain.

    Where the train would be too heavy, the ones that pay least stay behind (Algorithm 6).
    """
    gain = 0.0
    for service in range(len(schemes)):
        left = load_at(wanted[service])
        aboard = loads[service]
        while left[0] != NOBODY:
            dearest = left[0]
            for shipment in left:
                if demand.shipments[shipment].revenue > demand.shipments[dearest].revenue:
                    dearest = shipment
            left = minus(left, dearest)
            if not is_waiting[dearest] or aboard[3] != NOBODY:
                continue
            if demand.shipments[dearest].weight_kg > spare_kg(demand, ledger, service):
                break
            if room_beside(book, demand, schemes[service], plus(load_at(aboard), dearest)) != NO_FIT:
                gain += board(demand, ledger, aboard, dearest, service)
    return gain


@kernel
def wish(
    book: Book, demand: Demand, trials: Trials, is_waiting: Array, ranking: Ranking, wanted: Array, values: Array
) -> None:
    """The best load of each empty trial on each service, and its value, as if there were no other service.

    No loading of the wagon gains more than these values add up to.
    """
    for service in range(len(demand.services)):
        for trial in range(len(trials.gains)):
            ledger = Ledger(trials.spare_kg[trial], trials.missing_units[trial])
            count = 0
            for shipment in demand.candidates[demand.services[service].first : demand.services[service].end]:
                ranking.shipments[count], ranking.values[count] = shipment, gain_of(demand, ledger, shipment)
                count += is_waiting[shipment] and demand.shipments[shipment].weight_kg <= spare_kg(
                    demand, ledger, service
                )
            words = index_ranking(book, demand, ranking, count)
            values[trial, service], load = best_load(book, demand, ranking, words, trials.schemes[trial, service])
            store(wanted[trial, service], load)
