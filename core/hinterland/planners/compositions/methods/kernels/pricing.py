"""Lagrangian prices on shipments, train weights and acceptance targets.

With a price on each of these, every wagon can choose its load for itself. The sum of those choices is
at least what any real loading earns, and prices that are too low show as things used too often.
"""

from typing import NamedTuple

from hinterland.planners.compositions.methods.kernels.best_load import Ranking, best_load, index_ranking
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Array, Book, Demand, Ledger, record
from hinterland.solving.jit import inline, kernel

PRICE = record(price="f8", average="f8", momentum="f8", excess="f8", scale="f8", ceiling="f8")
COLUMN = record(wagons="f8", tare_kg="f8", is_through="?", number="i4", wagon_type="i4")
PIN = record(service="i4", column="i4", wagon="i4", scheme="i4", whole_scheme="i4")
OFFER = record(value="f8", wagons="f8", load="(4,)i4")


class Market(NamedTuple):
    shipments: Array
    services: Array
    """The price of one kg."""
    connections: Array
    """The reward for one unit."""


class Supply(NamedTuple):
    """The wagons to be priced. A *column* is one wagon type in one portion."""

    columns: Array
    """`wagons` may be a fraction, or 0 for a column whose worth is merely asked."""
    scheme_on: Array
    """[connection, wagon type]"""
    pins: Array
    """Wagons with locked loads, by service. They have a scheme of their own for what still fits."""
    first_pin: Array
    ledger: Ledger
    """Of the train with no wagons at all."""


class Desk(NamedTuple):
    """Working memory."""

    ranking: Ranking
    offers: Array
    """Per scheme, its best load on the current service and the wagons that take it; value -1 if not asked."""
    asked: Array
    usage: Array
    """[column, shipment type]: counts the shipments in the best loads."""


@kernel
def appraise(book: Book, demand: Demand, supply: Supply, market: Market, block: int, desk: Desk, worth: Array) -> float:
    """Fill in each column's worth and each price's excess. Returns the constant of the block's bound.

    For any composition, no loading of the block earns more than that constant plus its wagons' worths.
    """
    span = demand.blocks[block]
    constant = 0.0
    for column in supply.columns:
        worth[column.number] = 0.0
    for shipment in range(span.first, span.end):
        market.shipments[shipment].excess = -1.0
        constant += market.shipments[shipment].price
    for connection in range(span.first_connection, span.end_connection):
        market.connections[connection].excess = supply.ledger.missing_units[connection]
        constant -= market.connections[connection].price * supply.ledger.missing_units[connection]
    for service in range(span.first_service, span.end_service):
        market.services[service].excess = -supply.ledger.spare_kg[service]
        constant += market.services[service].price * supply.ledger.spare_kg[service]
    for service in range(span.first_service, span.end_service):
        constant += _appraise_service(book, demand, supply, market, service, desk, worth)
    return constant


@inline
def _adjust(demand: Demand, market: Market, block: int, step: float, memory: float, push: float, blend: float) -> None:
    """One subgradient step, after `appraise`. `blend` is the new prices' part in their average.

    An excess flips sign from step to step, and what little persists is all that shows where the prices
    should go. So a long memory of it is added `push` times over, which plain momentum would not do.
    """
    span = demand.blocks[block]
    for prices in (
        market.shipments[span.first : span.end],
        market.services[span.first_service : span.end_service],
        market.connections[span.first_connection : span.end_connection],
    ):
        for entry in prices:
            entry.momentum = memory * entry.momentum + (1 - memory) * entry.excess
            moved = entry.price + step * entry.scale * (entry.excess + push * entry.momentum)
            entry.price = min(max(moved, 0.0), entry.ceiling)
            if entry.price != moved:
                entry.momentum = 0.0
            entry.average += blend * (entry.price - entry.average)


@kernel
def settle(
    book: Book, demand: Demand, supply: Supply, market: Market, block: int, desk: Desk, worth: Array, schedule: Array
) -> None:
    """A step for each row of `schedule`, which holds the arguments of `_adjust`."""
    for row in schedule:
        appraise(book, demand, supply, market, block, desk, worth)
        _adjust(demand, market, block, row[0], row[1], row[2], row[3])


@inline
def _appraise_service(
    book: Book, demand: Demand, supply: Supply, market: Market, service: int, desk: Desk, worth: Array
) -> float:
    run = demand.services[service]
    own = market.services[service]
    shared = run.shared
    per_kg = own.price + (market.services[shared].price if shared >= 0 else 0.0)
    per_unit = market.connections[run.connection].price
    count = 0
    for shipment in demand.candidates[run.first : run.end]:
        item = demand.shipments[shipment]
        value = item.revenue - market.shipments[shipment].price
        value += per_unit * item.units - per_kg * item.weight_kg
        desk.ranking.shipments[count] = shipment
        desk.ranking.values[count] = value
        count += value > 0
    words = index_ranking(book, demand, desk.ranking, count)

    asked = 0
    correction = 0.0
    for column in supply.columns:
        if column.is_through or not run.is_long:
            worth[column.number] -= own.price * column.tare_kg
            own.excess += column.wagons * column.tare_kg
        if (run.is_long or run.partner < 0) if column.is_through else not run.is_long:
            scheme = supply.scheme_on[run.connection, column.wagon_type]
            asked = _ask(book, demand, desk, words, scheme, column.wagons, asked)
            worth[column.number] += desk.offers[scheme].value
            for place in range(4 if len(desk.usage) else 0):
                desk.usage[column.number, demand.shipments[desk.offers[scheme].load[place]].type] += 1
    # A wagon with locked loads was counted as an empty one above: exchange the one for the other.
    for pin in supply.pins[supply.first_pin[service] : supply.first_pin[service + 1]]:
        for scheme, sign in ((pin.scheme, 1.0), (pin.whole_scheme, -1.0)):
            asked = _ask(book, demand, desk, words, scheme, sign, asked)
            correction += sign * desk.offers[scheme].value

    for scheme in desk.asked[:asked]:
        offer = desk.offers[scheme]
        for place in range(4):
            shipment = offer.load[place]
            if shipment != NOBODY:
                item = demand.shipments[shipment]
                market.shipments[shipment].excess += offer.wagons
                market.connections[run.connection].excess -= offer.wagons * item.units
                own.excess += offer.wagons * item.weight_kg
                if shared >= 0:
                    market.services[shared].excess += offer.wagons * item.weight_kg
        offer.value = -1.0
        offer.wagons = 0.0
    return correction


@inline
def _ask(book: Book, demand: Demand, desk: Desk, words: int, scheme: int, wagons: float, asked: int) -> int:
    offer = desk.offers[scheme]
    offer.wagons += wagons
    if offer.value >= 0:
        return asked
    offer.value, load = best_load(book, demand, desk.ranking, words, scheme)
    for place in range(4):
        offer.load[place] = load[place]
    desk.asked[asked] = scheme
    return asked + 1
