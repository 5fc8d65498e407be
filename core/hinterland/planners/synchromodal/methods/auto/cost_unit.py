"""The amount of money in which temperatures and step lengths are measured, so that they suit any currency."""

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.instance import Instance

_PROHIBITIVE_FACTOR = 10
"""A price of so many unserved orders is meant as a ban, and tells nothing of the usual costs."""


def cost_unit(instance: Instance) -> float:
    """The median of the typical costs: a cancellation, a missed promise, a trip off contract and an unserved order."""
    servable_sizes = instance.size[np.diff(instance.first_option) > 0]
    mean_size = float(servable_sizes.mean()) if len(servable_sizes) else 1.0
    unserved_order = instance.unserved_cost * mean_size
    typical = [instance.cancel_cost]
    for costs in (instance.miss_cost, instance.under_cost, instance.over_cost):
        if len(costs):
            typical.append(float(np.median(costs)))
    usual = [cost for cost in typical if 0 < cost < _PROHIBITIVE_FACTOR * unserved_order]
    return float(np.median([*usual, unserved_order])) or 1.0
