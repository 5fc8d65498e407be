"""The steps of a crossover (Algorithm 6) within one family: find the parents' best wagon group, and take it."""

import math
from typing import NamedTuple

from numba import int64

from hinterland.planners.compositions.methods.kernels.given_loading import add_given
from hinterland.planners.compositions.methods.kernels.instance import NO_LOAD, Instance, Residuals, SchemeLookup
from hinterland.planners.compositions.methods.kernels.loads import store
from hinterland.planners.compositions.methods.kernels.trials import Wagon
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

NO_GROUP = -1

GROUP = record(column="i4", is_open="?", is_taken="?")
CHILD_COLUMN = record(
    free_places="i8",
    below_initial="i8",
    wagon_type="i4",
    trainsets="i8",
    value_if_kept="f8",
    value_if_added="f8",
    length_m="(2,)f8",
    tare_kg="(2,)f8",
)
CHILD_LENGTH = record(spare_m="f8", above_threshold_m="f8", bonus_per_m="f8")


class Child(NamedTuple):
    """One family of a child, and the wagon groups of both parents from which it chooses.

    The groups that are taken keep every rule together, and all else in here accounts for just those.
    """

    groups: Array
    """GROUP per wagon group of either parent. It is open until it is taken or can no longer be added."""
    parent_loads: Array
    """[group, service, place in the load]"""
    loads: Array
    """The same in the child. They mean nothing for a group that is not taken."""
    schemes: Array
    """[column, service]"""
    columns: Array
    """CHILD_COLUMN per column: how many more wagons it may have, how many more would be kept from today's train, what
    a kept and an added one are worth without loads, and what one adds to the whole train and to the through portion."""
    lengths: Array
    """CHILD_LENGTH for the whole train and for the through portion."""
    residuals: Residuals
    trial_residuals: Residuals
    """Scratch memory."""
    is_waiting: Array
    """Per shipment."""


@kernel
def take_and_find_next(
    lookup: SchemeLookup, instance: Instance, child: Child, taken: int, spare_wagons: Array
) -> tuple[int, float]:
    """Take a group, unless it is NO_GROUP. Then return the best of those that can still be added, and its gain."""
    if taken != NO_GROUP:
        _take(lookup, instance, child, taken, spare_wagons)
    best = NO_GROUP
    best_gain = -math.inf
    for number, group in enumerate(child.groups):
        column = child.columns[group.column]
        group.is_open &= column.free_places > 0 and column.trainsets <= spare_wagons[column.wagon_type]
        gain = column.value_if_kept if column.below_initial > 0 else column.value_if_added
        for part, length in enumerate(child.lengths):
            group.is_open &= column.length_m[part] <= length.spare_m
            above_m = length.above_threshold_m
            gain += length.bonus_per_m * (max(0.0, above_m + column.length_m[part]) - max(0.0, above_m))
        if group.is_open:
            gain += _load_group(lookup, instance, child, number, child.trial_residuals)

            if gain > best_gain:
                best = number
                best_gain = gain
    return best, best_gain


@inline
def _load_group(lookup: SchemeLookup, instance: Instance, child: Child, group: int, after: Residuals) -> float:
    """Give a group what is possible of its parent's loads, and write the residuals with it to `after`.

    Returns what the loads gain, or -inf if the tare alone is too much.
    """
    column = child.groups[group].column
    for connection in range(len(after.missing_units)):
        after.missing_units[connection] = child.residuals.missing_units[connection]
    for service, run in enumerate(instance.services):
        after.spare_kg[service] = child.residuals.spare_kg[service] - child.columns[column].tare_kg[int64(run.is_long)]
        store(child.loads[group, service], NO_LOAD)
        if after.spare_kg[service] < 0:
            return -math.inf
    wagon = Wagon(child.schemes[column], child.loads[group])
    return add_given(lookup, instance, after, wagon, child.parent_loads[group], child.is_waiting)


@inline
def _take(lookup: SchemeLookup, instance: Instance, child: Child, taken: int, spare_wagons: Array) -> None:
    _load_group(lookup, instance, child, taken, child.residuals)
    group = child.groups[taken]
    group.is_open = False
    group.is_taken = True
    column = child.columns[group.column]
    column.free_places -= 1
    column.below_initial -= 1
    spare_wagons[column.wagon_type] -= column.trainsets
    for part, length in enumerate(child.lengths):
        length.spare_m -= column.length_m[part]
        length.above_threshold_m += column.length_m[part]
    for load in child.loads[taken]:
        for shipment in load:
            child.is_waiting[shipment] = False
