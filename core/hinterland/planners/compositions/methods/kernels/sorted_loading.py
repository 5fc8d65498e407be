"""The thesis's sorted loader (4.2.2): the hardest pair of a shipment and a service goes first.

A shipment's ease, beta, is the share of its services that could still take it. A service's, gamma, is
the share of its shipments that it could still take. The pair with the least product is loaded.
"""

import math
from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.fit import NO_FIT, board, load_at, plus, room_beside, spare_kg
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger, record
from hinterland.solving.jit import inline, kernel

EASE = record(takers="i4", aboard="?", factor="f8")
TALLY = record(offered="i4", possible="i4", hardest="i4", is_stale="?", product="f8")


class Sorting(NamedTuple):
    ease: Array
    """Per shipment. Its beta is `takers` times `factor`."""
    tallies: Array
    """Per service, with its `hardest` shipment and their `product`."""
    possible: Array
    """Per entry of `candidates`: whether the service could still take it."""


@kernel
def load_sorted(book: Book, demand: Demand, trials: Trials, is_waiting: Array, state: Sorting) -> None:
    for trial in range(len(trials.gains)):
        ledger = Ledger(trials.spare_kg[trial], trials.missing_units[trial])
        schemes = trials.schemes[trial]
        loads = trials.loads[trial]
        _assume_all_possible(demand, is_waiting, state)
        changed = -1  # All services, at first.
        while True:
            for service in range(len(schemes)):
                if changed < 0 or changed == service or changed == demand.services[service].partner:
                    _rule_out(book, demand, ledger, schemes[service], loads[service], service, state)
            changed = -1
            least = math.inf
            for service in range(len(schemes)):
                tally = state.tallies[service]
                if tally.is_stale:
                    _find_hardest(demand, service, state)
                if tally.hardest != NOBODY and (changed < 0 or tally.product < least):
                    changed = service
                    least = tally.product
            if changed < 0:
                break
            shipment = state.tallies[changed].hardest
            trials.gains[trial] += board(demand, ledger, loads[changed], shipment, changed)
            state.ease[shipment].aboard = True
            _mark_stale(demand, shipment, state)


@inline
def _assume_all_possible(demand: Demand, is_waiting: Array, state: Sorting) -> None:
    for shipment in range(len(state.ease)):
        state.ease[shipment].takers = demand.shipments[shipment].end - demand.shipments[shipment].first
        state.ease[shipment].aboard = False
    for service in range(len(state.tallies)):
        tally = state.tallies[service]
        tally.offered = 0
        tally.is_stale = True
        for entry in range(demand.services[service].first, demand.services[service].end):
            state.possible[entry] = is_waiting[demand.candidates[entry]]
            tally.offered += state.possible[entry]


@inline
def _rule_out(
    book: Book, demand: Demand, ledger: Ledger, scheme: int, aboard: Array, service: int, state: Sorting
) -> None:
    load = load_at(aboard)
    spare = spare_kg(demand, ledger, service)
    room = max(0, room_beside(book, demand, scheme, load))
    for entry in range(demand.services[service].first, demand.services[service].end):
        shipment = demand.candidates[entry]
        if state.possible[entry] and not state.ease[shipment].aboard:
            item = demand.shipments[shipment]
            may_fit = room & item.bit != 0 and item.weight_kg <= spare
            if not may_fit or room_beside(book, demand, scheme, plus(load, shipment)) == NO_FIT:
                state.possible[entry] = False
                state.ease[shipment].takers -= 1
                _mark_stale(demand, shipment, state)


@inline
def _mark_stale(demand: Demand, shipment: int, state: Sorting) -> None:
    for service in demand.options[demand.shipments[shipment].first : demand.shipments[shipment].end]:
        state.tallies[service].is_stale = True


@inline
def _find_hardest(demand: Demand, service: int, state: Sorting) -> None:
    """Candidates come by falling revenue, so among equals the best-paying one wins."""
    tally = state.tallies[service]
    least = math.inf
    tally.possible = 0
    tally.hardest = NOBODY
    tally.is_stale = False
    for entry in range(demand.services[service].first, demand.services[service].end):
        ease = state.ease[demand.candidates[entry]]
        if state.possible[entry] and not ease.aboard:
            tally.possible += 1
            if ease.takers * ease.factor < least:
                tally.hardest = demand.candidates[entry]
                least = ease.takers * ease.factor
    tally.product = least * tally.possible / max(1, tally.offered)
