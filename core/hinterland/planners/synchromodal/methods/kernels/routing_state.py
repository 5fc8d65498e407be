"""The state of the annealing on whole orders, and the moves that keep it true and can be undone.

A change in cost is not weighted by its scenario's chance, so that all scenarios have the same temperature.
"""

from typing import NamedTuple

from hinterland.planners.synchromodal.methods.kernels.dispatching import Workspace
from hinterland.planners.synchromodal.methods.kernels.instance import Instance, is_late, surcharge
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState
from hinterland.tables.arrays import Bools, Floats, Ints

_LIKENESS_BONUS = 1e-5
"""What it is worth that an order rides as in the base. It only breaks ties, and keeps the fallback sheets short."""

# The places in `RoutingState.scalars`.
SMOOTHING = 0
"""Over how many expected late orders the kink in the cost of a promise is rounded off."""
CHANGE = 1
"""The change in cost by the moves in the log."""

# The columns of `RoutingState.log`.
ORDER = 0
FORMER_OPTION = 1


class RoutingState(NamedTuple):
    """A whole plan for given base trips and a given fleet, with the sums that make a move quick to value.

    `hold`, `slots` and `option` are the decisions, and `assign` keeps all that follows from `option` true. Between two
    steps the log is empty, no trip is over its capacity, and no order rides a trip that does not run.
    """

    instance: Instance
    workspace: Workspace
    hold: Ints
    """[scenario, trip]"""
    slots: Ints
    """[scenario, trip]: NONE if it does not run."""
    slot_cost: Floats
    """[scenario]: what `dispatch` returned for those slots."""
    option: Ints
    """[scenario, order]: NONE if it is unserved."""
    is_late: Bools
    """[scenario, order]"""
    surcharge: Floats
    """[scenario, order]: at the slot that its trip had when it was last assigned."""
    load: Ints
    """[scenario, trip]: TEU."""
    aboard: Ints
    """[scenario, trip, place]: the orders that ride it, in no order."""
    aboard_count: Ints
    """[scenario, trip]"""
    place: Ints
    """[scenario, order]: where it is in `aboard`."""
    trucked: Ints
    """[scenario, truck group]: TEU."""
    late: Floats
    """[customer]: expected late orders."""
    late_price: Floats
    """[customer]: per late order. This and the next come from the transportation problems, and only guide moves."""
    room_price: Floats
    """[scenario, trip]: per TEU."""
    scalars: Floats
    """SMOOTHING and CHANGE."""
    log: Ints
    """[move, ORDER or FORMER_OPTION]: the moves of the step in hand."""
    log_length: Ints
    """In its first entry."""
    trial_hold: Ints
    """[trip]: scratch memory, as is the next."""
    former_slots: Ints
    rng: RandomState


@inner
def assign(state: RoutingState, scenario: int, order: int, option: int) -> float:
    """Give the order this option, or NONE, whether or not there is room. Return the change in cost."""
    instance = state.instance
    change = _count_in(state, scenario, order, state.option[scenario, order], -1)
    change += _count_in(state, scenario, order, option, 1)
    state.option[scenario, order] = option

    slot = NONE if option == NONE else state.slots[scenario, instance.option_trip[option]]
    extra = 0.0 if option == NONE else surcharge(instance, scenario, order, option, slot)
    change += extra - state.surcharge[scenario, order]
    state.surcharge[scenario, order] = extra

    late = is_late(instance, scenario, option, slot)
    if late != state.is_late[scenario, order]:
        state.is_late[scenario, order] = late
        customer = instance.customer[order]
        weight = instance.chance[scenario]
        cost_before = _service_cost(state, customer)
        state.late[customer] += weight if late else -weight
        change += (_service_cost(state, customer) - cost_before) / weight
    return float(change)


@inline
def move(state: RoutingState, scenario: int, order: int, option: int) -> None:
    """Assign, with an entry in the log."""
    entry = state.log_length[0]
    state.log[entry, ORDER] = order
    state.log[entry, FORMER_OPTION] = state.option[scenario, order]
    state.log_length[0] += 1
    state.scalars[CHANGE] += assign(state, scenario, order, option)


@inline
def end_step(state: RoutingState, scenario: int, is_accepted: bool) -> None:
    """Empty the log, after undoing its moves unless they are accepted."""
    if not is_accepted:
        for entry in range(state.log_length[0] - 1, -1, -1):
            assign(state, scenario, state.log[entry, ORDER], state.log[entry, FORMER_OPTION])
    state.log_length[0] = 0
    state.scalars[CHANGE] = 0.0


@inline
def estimated_cost(state: RoutingState, scenario: int, order: int, option: int) -> float:
    """The cost of an option, or of NONE, with full trucks and a fixed price of lateness. It ranks candidates."""
    instance = state.instance
    late_price = state.late_price[instance.customer[order]]
    if option == NONE:
        return instance.size[order] * instance.unserved_cost + late_price  # type: ignore[no-any-return]
    slot = state.slots[scenario, instance.option_trip[option]]
    cost = instance.truck_cost[option] + (late_price if is_late(instance, scenario, option, slot) else 0.0)
    return cost + surcharge(instance, scenario, order, option, slot)  # type: ignore[no-any-return]


@inline
def trip_of(instance: Instance, option: int) -> int:
    return NONE if option == NONE else instance.option_trip[option]


@inline
def _count_in(state: RoutingState, scenario: int, order: int, option: int, sign: int) -> float:
    """Add the order to its option's trip and trucks, or with a sign of -1 take it off. Return the change in cost."""
    instance = state.instance
    size = instance.size[order]
    bonus = _LIKENESS_BONUS if scenario > 0 and option == state.option[0, order] else 0.0
    if option == NONE:
        return sign * (size * instance.unserved_cost - bonus)  # type: ignore[no-any-return]

    trip = instance.option_trip[option]
    count = state.aboard_count[scenario, trip]
    if sign > 0:
        state.aboard[scenario, trip, count] = order
        state.place[scenario, order] = count
    else:
        last = state.aboard[scenario, trip, count - 1]
        state.aboard[scenario, trip, state.place[scenario, order]] = last
        state.place[scenario, last] = state.place[scenario, order]
    state.aboard_count[scenario, trip] += sign
    state.load[scenario, trip] += sign * size

    change = -sign * bonus
    if instance.lane_cost[option] != 0:
        group = instance.truck_group[option]
        trucks_before = _trucks(instance, state.trucked[scenario, group])
        state.trucked[scenario, group] += sign * size
        change += instance.lane_cost[option] * (_trucks(instance, state.trucked[scenario, group]) - trucks_before)
    return change


@inline
def _trucks(instance: Instance, teu: int) -> int:
    """Rounded up. A division of floats is quicker here than one of whole numbers."""
    return int((teu + instance.truck_teu - 1) / instance.truck_teu)


@inline
def _service_cost(state: RoutingState, customer: int) -> float:
    """The cost of a promise, with a parabola in place of its kink.

    The slope rises from 0 to the cost of a miss, and is the price of lateness where the promise is just kept.
    """
    miss_cost = state.instance.miss_cost[customer]
    width = state.scalars[SMOOTHING]
    excess = state.late[customer] - state.instance.allowed_late[customer]
    if miss_cost != 0:
        excess += width * state.late_price[customer] / miss_cost
    if excess <= 0:
        return 0.0
    if excess >= width:
        return miss_cost * (excess - width / 2)  # type: ignore[no-any-return]
    return miss_cost * excess * excess / (2 * width)  # type: ignore[no-any-return]
