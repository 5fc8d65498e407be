"""The Lagrangian function of one block, and subgradient steps on its multipliers.

Three rules tie wagons together: a shipment rides once, a train has a weight limit, and a connection has a target. With
a multiplier, or price, in place of each, every wagon chooses its load for itself. Those choices earn at least as much
as any real loading, and a price that is too low shows as a thing that is used too often.
"""

from typing import Any, NamedTuple

from hinterland.planners.compositions.methods.kernels.best_load import Ranking, best_load, index_ranking
from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT, Instance, Residuals, SchemeLookup
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NOT_SOLVED = -1.0

MULTIPLIER = record(price="f8", average="f8", momentum="f8", subgradient="f8", scale="f8", ceiling="f8")
PRICED_COLUMN = record(wagons="f8", tare_kg="f8", is_through="?", number="i4", wagon_type="i4")
LOCKED_WAGON = record(service="i4", column="i4", wagon="i4", scheme="i4", usual_scheme="i4")
SUBPROBLEM = record(value="f8", wagons="f8", load="(4,)i4")
STEP_RULE = record(step_size="f8", memory="f8", momentum_weight="f8", averaging="f8")


class Prices(NamedTuple):
    """The multipliers of one family, as MULTIPLIER records.

    A price stays between 0 and its `ceiling`. `scale` turns a subgradient into money, and `average` is a moving average
    of the price, which proves a tighter bound than the latest one does.
    """

    shipments: Array
    """Per shipment, the price of taking it."""
    services: Array
    """Per service, the price of one kg."""
    connections: Array
    """Per connection, the reward for one unit."""


class Supply(NamedTuple):
    """The wagons of one family that are to be priced. It is read-only."""

    columns: Array
    """PRICED_COLUMN per column. `wagons` may be a fraction, or 0 for a column whose worth is merely asked."""
    scheme_on: Array
    """[connection, wagon type]"""
    locked_wagons: Array
    """LOCKED_WAGON per wagon with locked loads, by service. Its `scheme` takes only what fits beside those."""
    first_locked_wagon: Array
    """Per service, where its `locked_wagons` start, followed by the end of the last."""
    residuals: Residuals
    """Of the train with no wagons at all."""


class Workspace(NamedTuple):
    """Scratch memory for one thread. Wagons of one scheme have the same subproblem, so each is solved once."""

    ranking: Ranking
    subproblems: Array
    """SUBPROBLEM per scheme: its best load on the current service, and how many wagons take it. Between services each
    has the value NOT_SOLVED and no wagons."""
    solved_schemes: Array
    """Starts with the schemes that have been solved on the current service."""
    usage: Array
    """[column, shipment type]: counts the shipments in the best loads. It is empty if nobody asks."""


@kernel
def evaluate(
    lookup: SchemeLookup,
    instance: Instance,
    supply: Supply,
    prices: Prices,
    block: int,
    workspace: Workspace,
    worth: Array,
) -> float:
    """Fill in the worth of a wagon in each column, and each multiplier's subgradient. Returns the constant part.

    For any composition, no loading of the block earns more than that constant and the worths of its wagons together.
    """
    span = instance.blocks[block]
    constant = 0.0
    for column in supply.columns:
        worth[column.number] = 0.0
    for shipment in range(span.first_shipment, span.end_shipment):
        prices.shipments[shipment].subgradient = -1.0
        constant += prices.shipments[shipment].price
    for connection in range(span.first_connection, span.end_connection):
        prices.connections[connection].subgradient = supply.residuals.missing_units[connection]
        constant -= prices.connections[connection].price * supply.residuals.missing_units[connection]
    for service in range(span.first_service, span.end_service):
        prices.services[service].subgradient = -supply.residuals.spare_kg[service]
        constant += prices.services[service].price * supply.residuals.spare_kg[service]
    for service in range(span.first_service, span.end_service):
        constant += _evaluate_service(lookup, instance, supply, prices, service, workspace, worth)
    return constant


@kernel
def take_steps(
    lookup: SchemeLookup,
    instance: Instance,
    supply: Supply,
    prices: Prices,
    block: int,
    workspace: Workspace,
    worth: Array,
    schedule: Array,
) -> None:
    """One subgradient step for each STEP_RULE in `schedule`."""
    for rule in schedule:
        evaluate(lookup, instance, supply, prices, block, workspace, worth)
        _step(instance, prices, block, rule)


@inline
def _step(instance: Instance, prices: Prices, block: int, rule: Any) -> None:
    """Move the multipliers along their subgradients, and project them back into their ranges.

    A subgradient flips sign from step to step, and what little persists is all that shows where the price should go.
    So its moving average is added with a large weight, which plain momentum would not do.
    """
    span = instance.blocks[block]
    size = rule.step_size
    memory = rule.memory
    momentum_weight = rule.momentum_weight
    averaging = rule.averaging
    for multipliers in (
        prices.shipments[span.first_shipment : span.end_shipment],
        prices.services[span.first_service : span.end_service],
        prices.connections[span.first_connection : span.end_connection],
    ):
        for entry in multipliers:
            entry.momentum = memory * entry.momentum + (1 - memory) * entry.subgradient
            moved = entry.price + size * entry.scale * (entry.subgradient + momentum_weight * entry.momentum)
            entry.price = min(max(moved, 0.0), entry.ceiling)
            if entry.price != moved:
                entry.momentum = 0.0
            entry.average += averaging * (entry.price - entry.average)


@inline
def _evaluate_service(
    lookup: SchemeLookup,
    instance: Instance,
    supply: Supply,
    prices: Prices,
    service: int,
    workspace: Workspace,
    worth: Array,
) -> float:
    """Add one service's part to the worths and the subgradients. Returns what its locked loads add to the constant."""
    run = instance.services[service]
    weight = prices.services[service]
    words = _rank_candidates(lookup, instance, prices, service, workspace.ranking)
    solved = 0
    for column in supply.columns:
        if column.is_through or not run.is_long:
            worth[column.number] -= weight.price * column.tare_kg
            weight.subgradient += column.wagons * column.tare_kg
        may_load = (run.is_long or run.other_leg < 0) if column.is_through else not run.is_long
        if may_load:
            scheme = supply.scheme_on[run.connection, column.wagon_type]
            solved = _solve_subproblem(lookup, instance, workspace, words, scheme, column.wagons, solved)
            best = workspace.subproblems[scheme]
            worth[column.number] += best.value
            if len(workspace.usage):
                for place in range(POSITIONS):
                    workspace.usage[column.number, instance.shipments[best.load[place]].type] += 1

    # A wagon with locked loads was counted as an empty one above: exchange the one for the other.
    correction = 0.0
    for locked in supply.locked_wagons[supply.first_locked_wagon[service] : supply.first_locked_wagon[service + 1]]:
        for scheme, sign in ((locked.scheme, 1.0), (locked.usual_scheme, -1.0)):
            solved = _solve_subproblem(lookup, instance, workspace, words, scheme, sign, solved)
            correction += sign * workspace.subproblems[scheme].value

    for scheme in workspace.solved_schemes[:solved]:
        best = workspace.subproblems[scheme]
        for place in range(POSITIONS):
            shipment = best.load[place]
            if shipment != NO_SHIPMENT:
                item = instance.shipments[shipment]
                prices.shipments[shipment].subgradient += best.wagons
                prices.connections[run.connection].subgradient -= best.wagons * item.units
                weight.subgradient += best.wagons * item.weight_kg
                if run.short_leg >= 0:
                    prices.services[run.short_leg].subgradient += best.wagons * item.weight_kg
        best.value = NOT_SOLVED
        best.wagons = 0.0
    return correction


@inline
def _rank_candidates(lookup: SchemeLookup, instance: Instance, prices: Prices, service: int, ranking: Ranking) -> int:
    """Rank the service's candidates that earn more than their prices. Returns the ranking's number of words."""
    run = instance.services[service]
    per_kg = prices.services[service].price
    if run.short_leg >= 0:
        per_kg += prices.services[run.short_leg].price
    per_unit = prices.connections[run.connection].price
    count = 0
    for shipment in instance.candidates[run.first_candidate : run.end_candidate]:
        item = instance.shipments[shipment]
        value = item.revenue - prices.shipments[shipment].price
        value += per_unit * item.units - per_kg * item.weight_kg
        # Each is written, and the next overwrites one that does not pay. That saves an unpredictable branch.
        ranking.shipments[count] = shipment
        ranking.values[count] = value
        count += value > 0
    return index_ranking(lookup, instance, ranking, count)


@inline
def _solve_subproblem(
    lookup: SchemeLookup, instance: Instance, workspace: Workspace, words: int, scheme: int, wagons: float, solved: int
) -> int:
    """Let so many more wagons take the scheme's best load. Returns the new number of solved schemes."""
    best = workspace.subproblems[scheme]
    best.wagons += wagons
    if best.value != NOT_SOLVED:
        return solved
    best.value, load = best_load(lookup, instance, workspace.ranking, words, scheme)
    for place in range(POSITIONS):
        best.load[place] = load[place]
    workspace.solved_schemes[solved] = scheme
    return solved + 1
