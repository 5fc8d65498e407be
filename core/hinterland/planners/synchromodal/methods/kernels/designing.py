"""Annealing on the base trips and on each delay scenario's slots, while orders may be split.

With a price on each customer's late orders, the best routing of a delay scenario is a transport problem. Its last
solution is kept, so a changed trip takes only a few pivots, and the costs of slots seen before are remembered.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.timetable import (
    FREE,
    Net,
    Yard,
    copy,
    dispatch,
    is_late,
    same_trips,
    vary,
)
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_flow import Flow, optimise
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Floats, Ints

UNKNOWN = -2
_MOST_TRIES = 4


class Schedule(NamedTuple):
    """[scenario, trip], and the cost per scenario."""

    hold: Ints
    slots: Ints
    cost: Floats


class Design(NamedTuple):
    net: Net
    yard: Yard
    now: Schedule
    trial: Schedule
    flows: Flow
    """Each array has a row per scenario. The arcs are the options, the trips' capacities, and the orders' ways out."""
    loaded: Ints
    """[scenario, trip]: the slots that the flows have."""
    late_price: Floats
    room_price: Floats
    """[scenario, trip]: per TEU, at the last repricing."""
    least: Floats
    closed: float
    """A cost per TEU that keeps all orders off."""
    slot_keys: Ints
    """[scenario, slot]: random, for hashing."""
    known_keys: Ints
    known_costs: Floats
    hold: Ints
    slots: Ints
    order: Ints
    rng: RandomState


@inline
def _flow_of(flows: Flow, s: int) -> Flow:
    return Flow(
        flows.tail[0],
        flows.head[0],
        flows.cost[s],
        flows.room[0],
        flows.amount[s],
        flows.state[s],
        flows.potential[s],
        flows.parent[s],
        flows.parent_arc[s],
        flows.depth[s],
        flows.child[s],
        flows.next_sibling[s],
        flows.last_sibling[s],
    )


@inner
def _route(design: Design, scenario: int, slots: Ints) -> float:
    net = design.net
    flow = _flow_of(design.flows, scenario)
    options = len(net.option_trip)
    for trip in range(len(slots)):
        slot = slots[trip]
        if slot == design.loaded[scenario, trip]:
            continue
        design.loaded[scenario, trip] = slot
        flow.cost[options + trip] = design.closed if slot == NONE else 0.0
        for option in net.riders[net.first_rider[trip] : net.first_rider[trip + 1]]:
            order = net.option_order[option]
            flow.cost[option] = _cost(design, scenario, option, slot) / max(net.size[order], 1)
            if net.locked[scenario, order] != FREE and net.locked[scenario, order] != option:
                flow.cost[option] = design.closed
    optimise(flow, 1 << 30)
    total = 0.0
    for arc in flow.parent_arc[:-1]:  # Outside the tree only trips carry anything, and a running trip costs nothing.
        total += flow.cost[arc] * flow.amount[arc]
    return total


@inner
def _least_routing_cost(design: Design, scenario: int, slots: Ints) -> float:
    """A bound, from the present prices of room. Each trip that does not run now is a knapsack that may gain on them."""
    net = design.net
    before = design.now.slots[scenario]
    rent = design.room_price[scenario]
    least = design.least
    for order in range(len(net.size)):
        least[order] = net.unserved_cost * max(net.size[order], 1) + design.late_price[net.customer[order]]
    total = 0.0
    for trip in range(len(slots)):
        if slots[trip] != NONE and before[trip] != NONE:
            total -= rent[trip] * net.capacity[trip]
            for option in net.riders[net.first_rider[trip] : net.first_rider[trip + 1]]:
                order = net.option_order[option]
                least[order] = min(
                    least[order], _cost(design, scenario, option, slots[trip]) + rent[trip] * net.size[order]
                )
    for order in range(len(net.size)):
        total += least[order]
    for trip in range(len(slots)):
        if slots[trip] != NONE and before[trip] == NONE:
            price = net.unserved_cost / 16
            most_gain = np.inf
            for factor in (4.0, 2.0, 1.5, 1.2):
                gain = price * net.capacity[trip]
                teu = 0
                for option in net.riders[net.first_rider[trip] : net.first_rider[trip + 1]]:
                    order = net.option_order[option]
                    saving = least[order] - _cost(design, scenario, option, slots[trip]) - price * net.size[order]
                    gain = gain + max(saving, 0.0)
                    teu = teu + net.size[order] * (saving > 0)
                price = price * factor if teu > net.capacity[trip] else price / factor
                most_gain = min(most_gain, gain)
            total -= most_gain
    return total


@inline
def _cost(design: Design, scenario: int, option: int, slot: int) -> float:
    net = design.net
    return (  # type: ignore[no-any-return]
        net.truck_cost[option]
        + is_late(net, scenario, option, slot) * design.late_price[net.customer[net.option_order[option]]]
    )


@inner
def _routing_cost(design: Design, scenario: int, slots: Ints, limit: float) -> float:
    """Or anything above the limit, if it is above that."""
    key = design.slot_keys[scenario, -1]
    for slot in slots:
        key ^= design.slot_keys[scenario, slot] if slot != NONE else 0
    place = key & (len(design.known_keys) - 1)
    if design.known_keys[place] != key:
        least = _least_routing_cost(design, scenario, slots)
        if least > limit:
            return least
        design.known_keys[place], design.known_costs[place] = key, _route(design, scenario, slots)
    return design.known_costs[place]  # type: ignore[no-any-return]


@kernel
def reprice(design: Design, scenario: int, late: Floats) -> None:
    """After a change of prices or fleet, base first. Adds this scenario's expected late orders per customer."""
    net = design.net
    now = design.now
    flow = _flow_of(design.flows, scenario)
    ways_out = len(net.option_trip) + len(net.hub)
    slots = now.slots[scenario]
    for order in range(len(net.size)):
        flow.cost[ways_out + order] = net.unserved_cost + design.late_price[net.customer[order]] / max(
            net.size[order], 1
        )
        flow.cost[ways_out + order] += (net.locked[scenario, order] >= 0) * design.closed / 2
    copy(now.slots[0], design.slots)
    design.loaded[scenario] = UNKNOWN
    now.cost[scenario] = dispatch(net, design.yard, scenario, design.slots, now.hold[scenario], slots)
    now.cost[scenario] += _route(design, scenario, slots)
    for trip in range(len(slots)):
        design.room_price[scenario, trip] = (
            0.0 if slots[trip] == NONE else max(0.0, -flow.potential[len(net.size) + trip])
        )
    for order in range(len(net.size)):
        on_time = 0
        for option in range(net.first_option[order], net.first_option[order + 1]):
            on_time += flow.amount[option] * (not is_late(net, scenario, option, slots[net.option_trip[option]]))
        late[net.customer[order]] += net.chance[scenario] * (1 - on_time / max(net.size[order], 1))


@inner
def _retime(design: Design, schedule: Schedule, scenario: int, temperature: float) -> None:
    net = design.net
    base = schedule.slots[0]
    copy(schedule.hold[scenario], design.hold)
    vary(net, scenario, base, schedule.slots[scenario], design.hold, design.rng)
    cost = dispatch(net, design.yard, scenario, base, design.hold, design.slots)
    if scenario == 0 and not same_trips(design.slots, base):
        return
    limit = schedule.cost[scenario] - temperature * np.log(chance(design.rng))
    cost += _routing_cost(design, scenario, design.slots, limit - cost)
    if cost <= limit:
        copy(design.hold, schedule.hold[scenario])
        copy(design.slots, schedule.slots[scenario])
        schedule.cost[scenario] = cost


@inner
def _propose(design: Design) -> None:
    """The trial's base: one trip opened or closed, mostly in exchange for one near it in time or on its line."""
    net = design.net
    rng = design.rng
    wanted = design.slots
    trial = design.trial
    copy(design.now.slots[0], wanted)
    for scenario in range(len(net.chance)):
        copy(design.now.hold[scenario], trial.hold[scenario])
    trip = below(rng, len(wanted))
    for _ in range(1 + (chance(rng) < 0.75) + (chance(rng) < 0.2) + (chance(rng) < 0.1)):
        if not net.must_run[0, trip]:
            wanted[trip] = NONE if wanted[trip] != NONE else 0
            trial.hold[:, trip] = 0
        last = trip
        nearest = np.inf
        for _ in range(8):
            other = below(rng, len(wanted))
            apart = abs(net.slot_time[net.first_slot[other]] - net.slot_time[net.first_slot[last]]) + 600.0
            apart *= chance(rng) * (
                0.4 if net.line[other] == net.line[last] else 1.0 if net.hub[other] == net.hub[last] else 20.0
            )
            if other != last and (wanted[other] == NONE) == (wanted[last] == NONE) and apart < nearest:
                trip = other
                nearest = apart
        if trip == last:
            break
    if chance(rng) < 0.3:
        trial.hold[0, below(rng, len(wanted))] = below(rng, 3)
    if chance(rng) < 0.3:
        trial.hold[0] = 0
    trial.cost[0] = dispatch(net, design.yard, 0, wanted, trial.hold[0], trial.slots[0])


@inner
def _rebase(design: Design, temperature: float, spread: float) -> None:
    """Scenario by scenario, giving up as soon as the rest are unlikely to make up for those so far."""
    net = design.net
    now = design.now
    trial = design.trial
    rng = design.rng
    order = design.order
    _propose(design)
    if same_trips(trial.slots[0], now.slots[0]):
        return
    allowed = -temperature * np.log(chance(rng))
    change = 0.0
    weight = 0.0
    for done in range(len(order)):
        other = done + below(rng, len(order) - done) if done else 0
        order[done], order[other] = order[other], order[done]
        scenario = order[done]
        if scenario:
            trial.cost[scenario] = dispatch(
                net, design.yard, scenario, trial.slots[0], trial.hold[scenario], trial.slots[scenario]
            )
        weight += net.chance[scenario]
        doubt = spread * (max(0.0, 1 - weight) / (done + 1)) ** 0.5
        limit = np.inf if scenario else now.cost[0] + allowed + doubt - trial.cost[0]
        trial.cost[scenario] += _routing_cost(design, scenario, trial.slots[scenario], limit)
        for _ in range(_MOST_TRIES if scenario else 0):
            _retime(design, trial, scenario, 0.0)
            if trial.cost[scenario] <= now.cost[scenario] + allowed:
                break
        change += net.chance[scenario] * (trial.cost[scenario] - now.cost[scenario])
        if change / weight > allowed + doubt:
            return
    for scenario in range(len(order)):
        copy(trial.hold[scenario], now.hold[scenario])
        copy(trial.slots[scenario], now.slots[scenario])
        now.cost[scenario] = trial.cost[scenario]


@kernel
def redesign(design: Design, steps: int, temperature: float, spread: float) -> None:
    for _ in range(steps):
        if chance(design.rng) < 0.2:
            _rebase(design, temperature, -spread * np.log(chance(design.rng)))
        else:
            _retime(design, design.now, below(design.rng, len(design.order)), temperature / 3)
