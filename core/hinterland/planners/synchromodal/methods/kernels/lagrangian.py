"""The subproblem of the Lagrangian relaxation.

Multipliers stand in for four kinds of constraint: an order rides once, the promises, the fleet and the contracts. What
remains is a knapsack per trip, slot and delay scenario, and a yes or no per base trip.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.instance import FREE, Instance, hours_cost, is_late
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner, kernel
from hinterland.tables.arrays import Bools, Floats, Ints

# What branching has decided of a base trip.
CLOSED = 0
RUNS = 1
UNDECIDED = 2


class PerConstraint(NamedTuple):
    """A number for each relaxed constraint, such as its multiplier or its left side.

    A multiplier that belongs to a scenario is per unit of that scenario's chance.
    """

    order: Floats
    """[scenario, order]: it rides once, or is unserved."""
    customer: Floats
    """[customer]: its expected late orders are within the promise."""
    fleet: Floats
    """[scenario, moment]: the trainsets away are within the fleet. Moments are the slots' times, hub after hub."""
    under: Floats
    """[scenario, line]: it runs its fewest trips."""
    over: Floats
    """[scenario, line]: it runs no more than its most."""


class Workspace(NamedTuple):
    """The moments of each slot, which never change, and the scratch memory of `solve_subproblem`.

    An item is an option of the trip in hand that gains by riding it.
    """

    first_moment: Ints
    """[slot]: the first at which its trainset is away."""
    end_moment: Ints
    """[scenario, slot]: the first at which it no longer is."""
    fleet_sums: Floats
    """[scenario, moment]: the sum of the fleet's multipliers before it."""
    item_option: Ints
    """[item]"""
    item_gain: Floats
    """[item]: the knapsack sets it to 0 for those that it leaves out."""
    best_value: Floats
    """[TEU]: the table of the knapsack's dynamic programme."""
    is_chosen: Bools
    """[item, TEU]: its decisions."""
    best_slot: Ints
    """[scenario]: for the trip in hand, or NONE."""
    taken: Ints
    """[scenario, place]: the options that it carries at that slot."""
    taken_count: Ints
    """[scenario]"""
    runs_in_base: Floats
    """[trip]: 1 or 0, in the last solution."""


@kernel
def solve_subproblem(
    instance: Instance, prices: PerConstraint, branched: Ints, workspace: Workspace, use: PerConstraint
) -> float:
    """Return the least priced cost of the trips and of unserved orders, without the constraints' constant terms.

    What that solution uses is added to `use`: rides per order, expected late orders, trainsets away, and in `under`
    the trips per line.
    """
    total = 0.0
    for scenario in range(len(instance.chance)):
        sums = workspace.fleet_sums[scenario]
        for moment in range(prices.fleet.shape[1]):
            sums[moment + 1] = sums[moment] + prices.fleet[scenario, moment]
        for order in range(len(instance.size)):
            customer = instance.customer[order]
            locked = instance.locked[scenario, order]
            unserved_cost = instance.size[order] * instance.unserved_cost + prices.customer[customer]
            cost = unserved_cost - prices.order[scenario, order]
            if locked == NONE or (locked == FREE and cost < 0):
                total += instance.chance[scenario] * cost
                use.order[scenario, order] += 1
                use.customer[customer] += instance.chance[scenario]

    for trip in range(len(branched)):
        workspace.runs_in_base[trip] = 0
        if branched[trip] == CLOSED:
            continue
        cost = 0.0
        for scenario in range(len(instance.chance)):
            cost += instance.chance[scenario] * _choose_slot(instance, prices, workspace, scenario, trip)
        if branched[trip] == RUNS or cost < 0:
            workspace.runs_in_base[trip] = 1
            total += cost
            _count_use(instance, workspace, trip, use)
    return total


@inline
def _count_use(instance: Instance, workspace: Workspace, trip: int, use: PerConstraint) -> None:
    for scenario in range(len(instance.chance)):
        slot = workspace.best_slot[scenario]
        if slot == NONE:
            continue
        use.under[scenario, instance.line[trip]] += 1
        for moment in range(workspace.first_moment[slot], workspace.end_moment[scenario, slot]):
            use.fleet[scenario, moment] += 1
        for option in workspace.taken[scenario, : workspace.taken_count[scenario]]:
            order = instance.option_order[option]
            use.order[scenario, order] += 1
            if is_late(instance, scenario, option, slot):
                use.customer[instance.customer[order]] += instance.chance[scenario]


@inner
def _choose_slot(instance: Instance, prices: PerConstraint, workspace: Workspace, scenario: int, trip: int) -> float:
    """Find the best slot and load of a base trip in this scenario, or cancel it. Return the priced cost."""
    line = instance.line[trip]
    sums = workspace.fleet_sums[scenario]
    least = np.inf if scenario == 0 or instance.must_run[scenario, trip] else instance.cancel_cost
    workspace.best_slot[scenario] = NONE
    gain = np.inf  # Of the last slot packed. A later slot never gains more from orders.
    for slot in range(instance.first_slot[trip], instance.first_slot[trip + 1]):
        cost = sums[workspace.end_moment[scenario, slot]] - sums[workspace.first_moment[slot]]
        cost += prices.over[scenario, line] - prices.under[scenario, line]
        if not instance.is_allowed[scenario, slot] or cost - gain >= least:
            continue
        items = _gather_items(instance, prices, workspace, scenario, slot)
        gain = _solve_knapsack(instance, workspace, items, instance.capacity[trip])
        if cost - gain < least:
            least = cost - gain
            workspace.best_slot[scenario] = slot
            count = 0
            for item in range(items):
                if workspace.item_gain[item] != 0:
                    workspace.taken[scenario, count] = workspace.item_option[item]
                    count += 1
            workspace.taken_count[scenario] = count
    return least


@inner
def _gather_items(instance: Instance, prices: PerConstraint, workspace: Workspace, scenario: int, slot: int) -> int:
    """List the options that gain by this slot, and return their number."""
    trip = instance.slot_trip[slot]
    items = 0
    for option in instance.by_trip[instance.first_by_trip[trip] : instance.first_by_trip[trip + 1]]:
        order = instance.option_order[option]
        gain = prices.order[scenario, order] - instance.truck_cost[option]
        if gain <= 0:
            continue
        late_price = prices.customer[instance.customer[order]]
        gain -= late_price if is_late(instance, scenario, option, slot) else 0.0
        gain -= hours_cost(instance, scenario, option, slot)
        locked = instance.locked[scenario, order]
        is_forbidden = locked != FREE and locked != option
        if gain > 0 and not is_forbidden:
            workspace.item_option[items] = option
            workspace.item_gain[items] = gain
            items += 1
    return items


@inner
def _solve_knapsack(instance: Instance, workspace: Workspace, items: int, capacity: int) -> float:
    """Return the gain of the best load. Items that it leaves out get a gain of 0."""
    total_gain = 0.0
    total_teu = 0
    for item in range(items):
        total_gain += workspace.item_gain[item]
        total_teu += _size_of(instance, workspace, item)
    excess = total_teu - capacity
    if excess <= 0:
        return total_gain
    if excess < capacity:  # Whichever needs the shorter table.
        return total_gain - _choose_what_to_leave(instance, workspace, items, excess)
    return _choose_what_to_take(instance, workspace, items, capacity)


@inline
def _choose_what_to_take(instance: Instance, workspace: Workspace, items: int, capacity: int) -> float:
    """The most gain within the capacity."""
    most_gain = workspace.best_value
    most_gain[: capacity + 1] = 0.0
    for item in range(items):
        size = _size_of(instance, workspace, item)
        item_gain = workspace.item_gain[item]
        is_taken = workspace.is_chosen[item]
        for room in range(capacity, -1, -1):
            gain = most_gain[room - size] + item_gain if room >= size else -np.inf
            is_taken[room] = gain > most_gain[room]
            most_gain[room] = max(gain, most_gain[room])
    room = capacity
    for item in range(items - 1, -1, -1):
        if workspace.is_chosen[item, room]:
            room -= _size_of(instance, workspace, item)
        else:
            workspace.item_gain[item] = 0.0
    return most_gain[capacity]  # type: ignore[no-any-return]


@inline
def _choose_what_to_leave(instance: Instance, workspace: Workspace, items: int, excess: int) -> float:
    """The least gain that is lost by leaving out at least `excess` TEU."""
    least_loss = workspace.best_value
    least_loss[: excess + 1] = np.inf
    least_loss[0] = 0.0
    for item in range(items):
        size = _size_of(instance, workspace, item)
        item_gain = workspace.item_gain[item]
        is_left = workspace.is_chosen[item]
        for teu in range(excess, -1, -1):
            loss = least_loss[max(teu - size, 0)] + item_gain
            is_left[teu] = loss < least_loss[teu]
            least_loss[teu] = min(loss, least_loss[teu])
    teu = excess
    for item in range(items - 1, -1, -1):
        if workspace.is_chosen[item, teu]:
            teu = max(0, teu - _size_of(instance, workspace, item))
            workspace.item_gain[item] = 0.0
    return least_loss[excess]  # type: ignore[no-any-return]


@inline
def _size_of(instance: Instance, workspace: Workspace, item: int) -> int:
    return instance.size[instance.option_order[workspace.item_option[item]]]  # type: ignore[no-any-return]
