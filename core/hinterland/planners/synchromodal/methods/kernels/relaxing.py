"""The Lagrangian relaxation: prices on riding once, on the promises, on the trainsets and on the contracts.

What remains is a knapsack per trip, slot and delay scenario, and a yes or no per base trip. Prices of a scenario are
per unit of its chance.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.timetable import FREE, Net, is_late
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inner, kernel
from hinterland.tables.arrays import Bools, Floats, Ints

OPEN = 2
"""A base trip that branching has set neither to 0 nor to 1."""


class Point(NamedTuple):
    """Prices, or by how much their constraints are exceeded."""

    order: Floats
    """[scenario, order]"""
    customer: Floats
    fleet: Floats
    """[scenario, moment]. The moments are the slots, by hub and then by time."""
    under: Floats
    """[scenario, line]"""
    over: Floats


class Bench(NamedTuple):
    first_moment: Ints
    """[slot]: the first at which its trainset is away."""
    last_moment: Ints
    """[scenario, slot]: the first at which it no longer is."""
    sums: Floats
    """[scenario, moment]: of the fleet's prices before it."""
    items: Ints
    gains: Floats
    best: Floats
    takes: Bools
    slot: Ints
    """Per scenario, for the trip in hand: the best, and then the orders that it takes."""
    counts: Ints
    taken: Ints
    base: Floats
    """Per trip, whether it runs in the solution."""


@inner
def _gather(net: Net, prices: Point, bench: Bench, s: int, slot: int) -> int:
    trip = net.slot_trip[slot]
    count = 0
    for option in net.riders[net.first_rider[trip] : net.first_rider[trip + 1]]:
        order = net.option_order[option]
        gain = prices.order[s, order] - net.truck_cost[option]
        if gain > 0:
            gain -= is_late(net, s, option, slot) * prices.customer[net.customer[order]]
            if gain > 0 and (net.locked[s, order] == FREE or net.locked[s, order] == option):
                bench.items[count] = option
                bench.gains[count] = gain
                count = count + 1
    return count


@inner
def _pack(net: Net, bench: Bench, count: int, capacity: int) -> float:
    """The best load of the gathered items. Those left out get a gain of 0."""
    total = 0.0
    teu = 0
    for item in range(count):
        total = total + bench.gains[item]
        teu = teu + net.size[net.option_order[bench.items[item]]]
    if teu <= capacity:
        return total
    # Either what to take or what to leave is chosen, whichever needs the shorter table.
    leaves = teu - capacity < capacity
    best = bench.best
    width = teu - capacity if leaves else capacity
    best[: width + 1] = -np.inf if leaves else 0.0
    best[0] = 0.0
    for item in range(count):
        size = net.size[net.option_order[bench.items[item]]]
        takes = bench.takes[item]
        gain = -bench.gains[item] if leaves else bench.gains[item]
        for room in range(width, -1, -1):
            value = best[max(room - size, 0)] + gain if leaves or room >= size else -np.inf
            takes[room] = value > best[room]
            best[room] = max(value, best[room])
    room = width
    for item in range(count - 1, -1, -1):
        is_chosen = bench.takes[item, room]
        if is_chosen:
            room = max(0, room - net.size[net.option_order[bench.items[item]]])
        if is_chosen == leaves:
            bench.gains[item] = 0.0
    return total + best[width] if leaves else best[width]  # type: ignore[no-any-return]


@inner
def _best_slot(net: Net, prices: Point, bench: Bench, s: int, trip: int) -> float:
    """The cost of a base trip in this scenario. A later slot never gains more from orders than an earlier one."""
    least = np.inf if s == 0 or net.must_run[s, trip] else net.cancel_cost
    bench.slot[s], most_gain, line = NONE, np.inf, net.line[trip]
    for slot in range(net.first_slot[trip], net.first_slot[trip + 1]):
        cost = bench.sums[s, bench.last_moment[s, slot]] - bench.sums[s, bench.first_moment[slot]]
        cost += prices.over[s, line] - prices.under[s, line]
        if not net.is_allowed[s, slot] or cost - most_gain >= least:
            continue
        count = _gather(net, prices, bench, s, slot)
        most_gain = _pack(net, bench, count, net.capacity[trip])
        if cost - most_gain < least:
            least = cost - most_gain
            bench.slot[s] = slot
            bench.counts[s] = 0
            for item in range(count):
                if bench.gains[item]:
                    bench.taken[s, bench.counts[s]] = bench.items[item]
                    bench.counts[s] += 1
    return least


@kernel
def relax(net: Net, prices: Point, fixed: Ints, bench: Bench, use: Point) -> float:
    """The least priced cost of the trips and of leaving orders. `use` gets what that solution uses."""
    total = 0.0
    for s in range(len(net.chance)):
        for moment in range(prices.fleet.shape[1]):
            bench.sums[s, moment + 1] = bench.sums[s, moment] + prices.fleet[s, moment]
        for order in range(len(net.size)):
            customer = net.customer[order]
            cost = net.size[order] * net.unserved_cost + prices.customer[customer] - prices.order[s, order]
            if net.locked[s, order] == NONE or (cost < 0 and net.locked[s, order] == FREE):
                total += net.chance[s] * cost
                use.order[s, order] += 1
                use.customer[customer] += net.chance[s]
    for trip in range(len(fixed)):
        cost = 0.0
        for s in range(len(net.chance) if fixed[trip] else 0):
            cost += net.chance[s] * _best_slot(net, prices, bench, s, trip)
        bench.base[trip] = fixed[trip] == 1 or cost < 0
        for s in range(len(net.chance) if bench.base[trip] else 0):
            slot = bench.slot[s]
            if slot != NONE:
                use.under[s, net.line[trip]] += 1
                for moment in range(bench.first_moment[slot], bench.last_moment[s, slot]):
                    use.fleet[s, moment] += 1
                for option in bench.taken[s, : bench.counts[s]]:
                    order = net.option_order[option]
                    use.order[s, order] += 1
                    use.customer[net.customer[order]] += net.chance[s] * is_late(net, s, option, slot)
        total += cost if bench.base[trip] else 0.0
    return total
