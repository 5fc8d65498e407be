"""A plain plan of ours, for when a model gives none."""

import numpy as np

from hinterland.planners.synchromodal.methods.arrays import Assignment
from hinterland.planners.synchromodal.methods.kernels.instance import FREE, Instance
from hinterland.planners.synchromodal.problem import NONE
from hinterland.tables.arrays import Ints


def earliest_slots(instance: Instance) -> Ints:
    """[scenario, trip]: the first slot that the locks allow, or NONE."""
    beyond_all = len(instance.slot_trip)
    slots = np.full(instance.must_run.shape, beyond_all)
    scenario, slot = np.nonzero(instance.is_allowed)
    np.minimum.at(slots, (scenario, instance.slot_trip[slot]), slot)
    is_closed = slots == beyond_all
    return np.where(is_closed | is_closed[0], NONE, slots)


def greedy_plan(instance: Instance) -> Assignment:
    """Each order, the largest first, takes its cheapest trip with room. The trips that carry anything run."""
    slots = earliest_slots(instance)
    scenarios = np.arange(len(slots))
    options = np.where(instance.locked == FREE, NONE, instance.locked)
    load = np.zeros(slots.shape, dtype=np.int64)
    is_used = instance.must_run[0].copy()
    scenario, order = np.nonzero(options != NONE)
    np.add.at(load, (scenario, instance.option_trip[options[scenario, order]]), instance.size[order])

    for order in np.argsort(-instance.size, kind="stable"):
        own = np.arange(instance.first_option[order], instance.first_option[order + 1])
        if not len(own):
            continue
        trips = instance.option_trip[own]
        is_late = instance.arrival[scenarios[:, None], slots[:, trips]] > instance.deadline[own]
        cost = instance.truck_cost[own] + np.where(is_late, instance.miss_cost[instance.customer[order]], 0.0)
        fits = (slots[:, trips] != NONE) & (load[:, trips] + instance.size[order] <= instance.capacity[trips])
        boards = fits.any(axis=1) & (instance.locked[:, order] == FREE)
        choice = np.where(fits, cost, np.inf).argmin(axis=1)[boards]
        options[boards, order] = own[choice]
        load[boards, trips[choice]] += instance.size[order]
        is_used[trips[choice]] = True
    return Assignment(np.where(is_used, slots, NONE), options)
