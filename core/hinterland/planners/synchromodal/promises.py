"""Shares on time as they are written beside their promises."""

import numpy as np

from hinterland.planners.synchromodal.week import Week
from hinterland.tables.arrays import Floats, Texts


def written_shares(week: Week, decimals: int = 1) -> Floats:
    """Per customer, the share on time to so many decimals of a percent, on the side of its promise that it is on.

    Plans come as close to a promise as they can, so plain rounding would often write a missed one as kept.
    """
    steps = 100 * 10**decimals
    promised = np.round(steps * week.problem.customers.table["service_level"])
    expected = np.round(steps * week.on_time_share)
    written = np.where(week.is_missed, np.minimum(expected, promised - 1), np.maximum(expected, promised))
    return np.asarray(written / steps)


def kept_or_missed(week: Week) -> Texts:
    """Per customer."""
    return np.where(week.is_missed, "missed", "kept").astype(object)
