"""What `auto` expects of the coming flows, and how far it trusts that."""

import numpy as np

from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.network import Flows
from hinterland.tables.arrays import Floats, Ints

_PRIOR_PERIODS = 3
"""The error of all pools together counts for so many periods of a pool's own, which steadies the first estimates."""


def expected_flows(outlook: Outlook) -> Flows:
    """[period from today, pool]: the forecasts, and then their means until the slowest lane's moves have arrived."""
    network = outlook.network
    slowest = int(network.lanes.travel_periods.max(initial=1))
    unknown_periods = network.periods - len(outlook.forecast.supply)
    extension = min(slowest - 1, unknown_periods)

    def extended(forecast: Ints) -> Ints:
        # Rounding the running total, and not each period, keeps a mean of 0.4 from becoming nothing at all.
        running_total = (np.arange(extension + 1)[:, None] * forecast.mean(axis=0)).round()
        return np.vstack([forecast[outlook.today :], np.diff(running_total, axis=0)]).astype(np.int64)

    return Flows(extended(outlook.forecast.supply), extended(outlook.forecast.demand))


def past_errors(outlook: Outlook) -> Ints:
    """[past period, pool]: by how much supply less demand turned out higher than its forecast."""
    forecast = outlook.forecast.supply - outlook.forecast.demand
    actual = outlook.past.supply - outlook.past.demand
    return actual - forecast[: outlook.today]


def standard_error(errors: Ints) -> Floats:
    """[pool]: the root mean square of `errors` [period, pool], shrunk towards that of all pools."""
    periods = len(errors)
    sum_of_squares = (errors.astype(np.float64) ** 2).sum(axis=0)
    prior = _PRIOR_PERIODS * sum_of_squares.mean() / max(periods, 1)
    return np.asarray(np.sqrt((sum_of_squares + prior) / (periods + _PRIOR_PERIODS)))
