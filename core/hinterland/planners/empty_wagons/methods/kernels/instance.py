"""The read-only input of all kernels: the time-expanded network, and the wagons that enter and leave it."""

from typing import NamedTuple

from hinterland.tables.arrays import Bools, Floats, Ints

NONE = -1
"""In place of the number of an arc, a yard, a group or an entry of a list."""
LEFTOVER = -1
"""In place of a sink: the wagons serve nobody, and may end the week in any yard."""
COUNTERS_LENGTH = 16
"""Of every small array of counters. It fills two cache lines, so that two threads never write to the same one."""


class Network(NamedTuple):
    """The yards and links, and what can be used on each day.

    An arc is one direction of a link. A resource is something with a fixed charge or a limit, on one day: the trains on
    an arc, the reclassifications of a turn from one arc to the next, or a yard's parking in the night after. The
    resources of a day are numbered in that order, and `day * resources_per_day` is added for the whole week.

    The core is what is left of the network when all dead-end branches are cut back. Arcs are sorted by their tail, and
    those within the core come first.
    """

    days: int
    resources_per_day: int
    first_night: int
    """The night of a yard is the resource `first_night + yard` of its day."""
    handling_cost: float
    """Per wagon and move."""
    crowding_penalty: float
    """The least that it costs to park more wagons than fit. No path that keeps the rules costs as much per wagon."""
    tail: Ints
    """[arc]: the yard where it starts."""
    head: Ints
    """[arc]: the yard where it ends."""
    reverse: Ints
    """[arc]: the other direction of its link."""
    travel_cost: Floats
    """[arc]: per wagon."""
    first_arc: Ints
    """[yard + 1]: where the arcs that leave a yard begin."""
    first_branch_arc: Ints
    """[yard]: where those of them begin that are not within the core."""
    inward_arc: Ints
    """[yard]: its arc towards the core, or NONE in the core."""
    turn_offset: Ints
    """[arc]: the turn from arc a to arc b is the resource `turn_offset[a] + b` of its day."""
    capacity: Floats
    """[resource]: wagons per train, or for a night metres of track."""
    price: Floats
    """[resource]: of one train or reclassification, or for a night the crowding penalty."""
    is_night: Bools
    """[resource]"""
    goal_of_sink: Ints
    """[sink]: its row in `least_travel_cost`. Sinks in the same yard have the same."""
    goal_of_leftovers: int
    """A row of zeros in `least_travel_cost`."""
    least_travel_cost: Floats
    """[goal, yard]: per wagon, from the yard to the goal; infinite if no links lead there."""
    closure_of: Ints
    """[wagon type, day, yard]: its row in `is_closed` if a lock forbids some moves from there, and else NONE."""
    is_closed: Bools
    """[closure, yard]: whether no move may end there."""


class Lots(NamedTuple):
    """All sources or all sinks, sorted by wagon type. Each array but the last has one entry per lot."""

    wagon_type: Ints
    moment: Ints
    """2d is the morning of day d, and 2d + 1 its evening."""
    yard: Ints
    wagons: Ints
    price: Floats
    """Of each wagon that a sink does not get; 0 for a source."""
    length_m: Floats
    """Of one wagon."""
    first_of_type: Ints
    """[wagon type + 1]: where the lots of a type begin."""


class Orders(NamedTuple):
    """The moves of the start that it costs something to change. They are sorted by the resource of their last train."""

    change_cost: float
    """For each order that does not have exactly its wagons."""
    first_ending_with: Ints
    """[resource + 1]: where the orders begin whose last train this is."""
    wagon_type: Ints
    """[order]"""
    wagons: Ints
    """[order]"""
    first_resource: Ints
    """[order + 1]: where its resources begin."""
    resources: Ints
    """The trains and reclassifications of each order, last first."""


class Instance(NamedTuple):
    """No kernel writes to any of this, so all threads share one."""

    network: Network
    sources: Lots
    sinks: Lots
    orders: Orders
