"""The steps of a crossover (Algorithm 6) within one family: find the parents' best wagon group, and take it."""

import math
from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.fit import store
from hinterland.planners.compositions.methods.kernels.given_loading import board_given
from hinterland.planners.compositions.methods.kernels.records import NO_LOAD, Array, Book, Demand, Ledger, record
from hinterland.solving.jit import inline, kernel

GROUP = record(column="i4", is_left="?", is_taken="?")
TERMS = record(
    room="i8", below_today="i8", wagon_type="i4", trainsets="i8", keep="f8", add="f8", divisor="f8", size="(4,)f8"
)
"""Per column: how many more wagons it may have, how many more would still be today's, and what each kind earns."""
LENGTH = record(room_m="f8", above_m="f8", bonus_per_m="f8")
"""For the whole train and the through portion."""


class Estate(NamedTuple):
    """What the parents leave to one family of their child."""

    groups: Array
    wanted: Array
    """[group, service, 4]: its loads in its parent."""
    loads: Array
    """The same in the child, once it is taken."""
    schemes: Array
    """[column, service]"""
    terms: Array
    lengths: Array
    ledger: Ledger
    scratch: Ledger
    is_waiting: Array


@kernel
def inherit(book: Book, demand: Demand, estate: Estate, taken: int, spare_wagons: Array) -> tuple[int, float]:
    """Take this group, unless it is -1. Then return the best of the others that can be added, and its score."""
    if taken >= 0:
        _take(book, demand, estate, taken, spare_wagons)
    best = -1
    highest = -math.inf
    for number, group in enumerate(estate.groups):
        terms = estate.terms[group.column]
        group.is_left &= terms.room > 0 and terms.trainsets <= spare_wagons[terms.wagon_type]
        gain = terms.keep if terms.below_today > 0 else terms.add
        for part, length in enumerate(estate.lengths):
            group.is_left &= terms.size[part] <= length.room_m
            gain += length.bonus_per_m * (max(0.0, length.above_m + terms.size[part]) - max(0.0, length.above_m))
        if group.is_left:
            gain += _try(book, demand, estate, number, estate.scratch)
            if gain / terms.divisor > highest:
                best = number
                highest = gain / terms.divisor
    return best, highest


@inline
def _try(book: Book, demand: Demand, estate: Estate, group: int, ledger: Ledger) -> float:
    """What the group's loads gain, booked into `ledger`; -inf if its tare alone is too much."""
    column = estate.groups[group].column
    for connection in range(len(ledger.missing_units)):
        ledger.missing_units[connection] = estate.ledger.missing_units[connection]
    for service, run in enumerate(demand.services):
        ledger.spare_kg[service] = estate.ledger.spare_kg[service] - estate.terms[column].size[2 + run.is_long]
        store(estate.loads[group, service], NO_LOAD)
        if ledger.spare_kg[service] < 0:
            return -math.inf
    return board_given(
        book, demand, ledger, estate.schemes[column], estate.loads[group], estate.wanted[group], estate.is_waiting
    )


@inline
def _take(book: Book, demand: Demand, estate: Estate, taken: int, spare_wagons: Array) -> None:
    _try(book, demand, estate, taken, estate.ledger)
    group = estate.groups[taken]
    terms = estate.terms[group.column]
    group.is_left = False
    group.is_taken = True
    terms.room -= 1
    terms.below_today -= 1
    spare_wagons[terms.wagon_type] -= terms.trainsets
    for part, length in enumerate(estate.lengths):
        length.room_m -= terms.size[part]
        length.above_m += terms.size[part]
    for load in estate.loads[taken]:
        for shipment in load:
            estate.is_waiting[shipment] = False
