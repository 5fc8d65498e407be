"""The read-only input of the kernels and of the integer programmes."""

from typing import NamedTuple

from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.jit import inline
from hinterland.tables.arrays import Bools, Floats, Ints

FREE = -2
"""In `Instance.locked`, an order that no lock holds."""


class Instance(NamedTuple):
    """The problem and the start's locks and past as plain arrays.

    Slots are numbered over all trips, those of one trip in a row and rising in time. An option is a pair of an order
    and a trip that could carry it, and options are sorted by order. Times are minutes, sizes are TEU, and scenario 0
    is the base. An array named `first_...` has one more entry than it has groups, so that group `n` reaches from entry
    `n` up to entry `n + 1`.
    """

    chance: Floats
    """[scenario]: they add up to 1."""
    hire_cost: float
    cancel_cost: float
    unserved_cost: float
    """Per TEU."""
    late_cost: float
    """Per order and minute."""
    truck_teu: int
    owned: Ints
    """[hub]: trainsets."""

    # [line]
    min_trips: Floats
    max_trips: Floats
    under_cost: Floats
    over_cost: Floats

    # [customer]
    miss_cost: Floats
    allowed_late: Floats
    """The expected number of late orders that the promise allows."""

    # [trip]
    hub: Ints
    line: Ints
    capacity: Ints
    first_slot: Ints
    first_by_trip: Ints
    """Where the trip's options start in `by_trip`."""
    must_run: Bools
    """[scenario, trip]: a lock on the trip, or on an order that rides it, makes it run."""

    # [slot]
    slot_trip: Ints
    slot_time: Ints
    by_time: Ints
    """All slots, sorted by time."""
    arrival: Ints
    """[scenario, slot]: when the cargo is unloaded."""
    ready: Ints
    """[scenario, slot]: when the trainset can leave the hub again."""
    is_allowed: Bools
    """[scenario, slot]: no lock forbids it."""

    # [order]
    size: Ints
    customer: Ints
    first_option: Ints
    locked: Ints
    """[scenario, order]: the option that it must take, NONE if it must stay unserved, or FREE."""

    # [option]
    option_order: Ints
    option_trip: Ints
    deadline: Ints
    """The last arrival of the trip with which the order is on time."""
    lane_cost: Floats
    """Per truck; 0 if the trip goes straight to the order's destination."""
    truck_cost: Floats
    """The order's share of that cost, if all trucks were full."""
    truck_group: Ints
    """Options with the same trip and lane share trucks, and have the same number here."""
    by_trip: Ints
    """All options, sorted by trip."""

    # The cost of a change is a reward for each decision of the start that is kept. No bound may count it.
    reward: Floats
    """[scenario]: not weighted by its chance."""
    start_slot: Ints
    """[scenario, trip]: or NONE."""
    start_option: Ints
    """[scenario, order]: or NONE."""


@inline
def slot_count(instance: Instance, trip: int) -> int:
    return instance.first_slot[trip + 1] - instance.first_slot[trip]  # type: ignore[no-any-return]


@inline
def is_late(instance: Instance, scenario: int, option: int, slot: int) -> bool:
    """Whether the option's order is late if its trip takes this slot, which may be NONE."""
    return slot == NONE or instance.arrival[scenario, slot] > instance.deadline[option]


@inline
def hours_cost(instance: Instance, scenario: int, option: int, slot: int) -> float:
    """What the option's order pays for the time by which it is late, if its trip takes this slot."""
    if instance.late_cost == 0 or slot == NONE:
        return 0.0
    minutes = max(0, instance.arrival[scenario, slot] - instance.deadline[option])
    return instance.late_cost * minutes


@inline
def surcharge(instance: Instance, scenario: int, order: int, option: int, slot: int) -> float:
    """For a search: the cost of the order's hours late, less the reward if it rides as in the start."""
    reward = instance.reward[scenario] if option == instance.start_option[scenario, order] else 0.0
    return hours_cost(instance, scenario, option, slot) - reward
