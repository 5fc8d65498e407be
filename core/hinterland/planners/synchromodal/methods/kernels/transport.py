"""The cost of a delay scenario's routing while orders may be split.

With a price on each customer's late orders, that routing is a transportation problem. Its last solution is kept, so a
changed trip takes only a few pivots of the network simplex, and the costs of slots seen before are cached.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.instance import FREE, Instance, is_late, surcharge
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_flow import Flow, optimise
from hinterland.tables.arrays import Floats, Ints

_STALE = -2
"""In `Transport.priced_slots`: equal to no slot and not to NONE, so that the trip's arcs are priced again."""
_ANY_NUMBER_OF_PIVOTS = 1 << 30
_FIRST_ROOM_PRICE_SHARE = 1 / 16
"""Of the cost of an unserved TEU: the first guess at what room is worth on a trip that is opened."""
_ROOM_PRICE_FACTORS = (4.0, 2.0, 1.5, 1.2)
"""By which that guess is raised or lowered, in turn. Any guess gives a valid bound."""


class Transport(NamedTuple):
    """One transportation problem per delay scenario, in TEU.

    The nodes are the orders, then the trips, then the outside. The arcs are the options, then one per trip with its
    capacity, then one per order for leaving it unserved. An order of 0 TEU counts as 1, so that it still has a flow.
    """

    flows: Flow
    """Each array has a row per scenario, but `tail`, `head` and `room` have one row for all."""
    priced_slots: Ints
    """[scenario, trip]: the slots for which the arcs have their costs."""
    late_price: Floats
    """[customer]: per late order."""
    room_price: Floats
    """[scenario, trip]: the dual value of a TEU of capacity, at the last repricing."""
    prohibitive_cost: float
    """A cost per TEU that keeps all orders off an arc."""
    scenario_keys: Ints
    """[scenario]: random. The cache's key is this and the keys of the slots taken, by exclusive or (Zobrist)."""
    slot_keys: Ints
    """[scenario, slot]"""
    cached_keys: Ints
    """Its length is a power of 2. It must be cleared when a price of lateness changes."""
    cached_costs: Floats
    cheapest: Floats
    """[order]: scratch memory of the lower bound."""


@inner
def routing_cost(
    instance: Instance, transport: Transport, scenario: int, slots: Ints, priced_for: Ints, limit: float
) -> float:
    """The least cost of routing with these slots. If that is above `limit`, any value above it may be returned.

    `priced_for` holds the scenario's present slots: only trips that run there have a price of room to go by.
    """
    key = transport.scenario_keys[scenario]
    for slot in slots:
        if slot != NONE:
            key ^= transport.slot_keys[scenario, slot]
    place = key & (len(transport.cached_keys) - 1)
    if transport.cached_keys[place] != key:
        bound = _lower_bound(instance, transport, scenario, slots, priced_for)
        if bound > limit:
            return bound
        transport.cached_keys[place] = key
        transport.cached_costs[place] = _solve(instance, transport, scenario, slots)
    return transport.cached_costs[place]  # type: ignore[no-any-return]


@inline
def solve_at_new_prices(instance: Instance, transport: Transport, scenario: int, slots: Ints, late: Floats) -> float:
    """Return the cost of routing, renew the prices of room, and add the expected late orders to `late[customer]`."""
    flow = _flow_of(transport.flows, scenario)
    orders = len(instance.size)
    first_unserved_arc = len(instance.option_trip) + len(slots)
    for order in range(orders):
        cost = instance.unserved_cost + transport.late_price[instance.customer[order]] / max(instance.size[order], 1)
        if instance.locked[scenario, order] >= 0:
            cost += transport.prohibitive_cost / 2  # Dearer than its own trip, and cheaper than a forbidden one.
        flow.cost[first_unserved_arc + order] = cost
    transport.priced_slots[scenario] = _STALE
    total = _solve(instance, transport, scenario, slots)

    for trip in range(len(slots)):
        dual_value = max(0.0, -flow.potential[orders + trip])
        transport.room_price[scenario, trip] = 0.0 if slots[trip] == NONE else dual_value
    for order in range(orders):
        teu_on_time = 0
        for option in range(instance.first_option[order], instance.first_option[order + 1]):
            if not is_late(instance, scenario, option, slots[instance.option_trip[option]]):
                teu_on_time += flow.amount[option]
        late[instance.customer[order]] += instance.chance[scenario] * (1 - teu_on_time / max(instance.size[order], 1))
    return total


@inner
def _solve(instance: Instance, transport: Transport, scenario: int, slots: Ints) -> float:
    flow = _flow_of(transport.flows, scenario)
    first_trip_arc = len(instance.option_trip)
    for trip in range(len(slots)):
        slot = slots[trip]
        if slot == transport.priced_slots[scenario, trip]:
            continue
        transport.priced_slots[scenario, trip] = slot
        flow.cost[first_trip_arc + trip] = transport.prohibitive_cost if slot == NONE else 0.0
        for option in instance.by_trip[instance.first_by_trip[trip] : instance.first_by_trip[trip + 1]]:
            order = instance.option_order[option]
            locked = instance.locked[scenario, order]
            flow.cost[option] = _ride_cost(instance, transport, scenario, option, slot) / max(instance.size[order], 1)
            if locked != FREE and locked != option:
                flow.cost[option] = transport.prohibitive_cost
    optimise(flow, _ANY_NUMBER_OF_PIVOTS)

    # Outside the basis tree only the arcs of full trips carry anything, and those cost nothing.
    total = 0.0
    for node in range(len(instance.size) + len(slots)):
        arc = flow.parent_arc[node]
        total += flow.cost[arc] * flow.amount[arc]
    return total


@inner
def _lower_bound(instance: Instance, transport: Transport, scenario: int, slots: Ints, priced_for: Ints) -> float:
    """A Lagrangian bound on the cost of routing, with the present prices of room as multipliers of the capacities."""
    room_price = transport.room_price[scenario]
    cheapest = transport.cheapest
    for order in range(len(instance.size)):
        late_price = transport.late_price[instance.customer[order]]
        cheapest[order] = instance.unserved_cost * max(instance.size[order], 1) + late_price
    total = 0.0
    for trip in range(len(slots)):
        if slots[trip] != NONE and priced_for[trip] != NONE:
            total -= room_price[trip] * instance.capacity[trip]
            for option in instance.by_trip[instance.first_by_trip[trip] : instance.first_by_trip[trip + 1]]:
                order = instance.option_order[option]
                cost = _ride_cost(instance, transport, scenario, option, slots[trip])
                cheapest[order] = min(cheapest[order], cost + room_price[trip] * instance.size[order])
    for order in range(len(instance.size)):
        total += cheapest[order]
    for trip in range(len(slots)):
        if slots[trip] != NONE and priced_for[trip] == NONE:
            total -= _most_gain_of_opening(instance, transport, scenario, trip, slots[trip])
    return total


@inline
def _most_gain_of_opening(instance: Instance, transport: Transport, scenario: int, trip: int, slot: int) -> float:
    """A bound on what the orders save against `cheapest` by a trip that has no price of room yet."""
    price = instance.unserved_cost * _FIRST_ROOM_PRICE_SHARE
    most_gain = np.inf
    for factor in _ROOM_PRICE_FACTORS:
        gain = price * instance.capacity[trip]
        teu = 0
        for option in instance.by_trip[instance.first_by_trip[trip] : instance.first_by_trip[trip + 1]]:
            order = instance.option_order[option]
            cost = _ride_cost(instance, transport, scenario, option, slot)
            saving = transport.cheapest[order] - cost - price * instance.size[order]
            gain += max(saving, 0.0)
            teu += instance.size[order] if saving > 0 else 0
        most_gain = min(most_gain, gain)
        price = price * factor if teu > instance.capacity[trip] else price / factor
    return most_gain


@inline
def _ride_cost(instance: Instance, transport: Transport, scenario: int, option: int, slot: int) -> float:
    """For the whole order."""
    order = instance.option_order[option]
    late_price = transport.late_price[instance.customer[order]]
    cost = instance.truck_cost[option] + (late_price if is_late(instance, scenario, option, slot) else 0.0)
    return cost + surcharge(instance, scenario, order, option, slot)  # type: ignore[no-any-return]


@inline
def _flow_of(flows: Flow, scenario: int) -> Flow:
    return Flow(
        tail=flows.tail[0],
        head=flows.head[0],
        cost=flows.cost[scenario],
        room=flows.room[0],
        amount=flows.amount[scenario],
        state=flows.state[scenario],
        potential=flows.potential[scenario],
        parent=flows.parent[scenario],
        parent_arc=flows.parent_arc[scenario],
        depth=flows.depth[scenario],
        child=flows.child[scenario],
        next_sibling=flows.next_sibling[scenario],
        last_sibling=flows.last_sibling[scenario],
    )
