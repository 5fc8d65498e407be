"""The method `ap`: the allocation problem of section 4.1.

Each pool keeps what its own customers want today and tomorrow. A transportation problem takes the rest to the needs.
"""

from functools import partial

import numpy as np

from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.published.single_period import play_single_period
from hinterland.planners.depots.methods.published.transportation import transport
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.methods.two_periods import TwoPeriods, positive_part
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def solve(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    return play_single_period(run, partial(allocate, need_formula=run.parameters["ap_need"]))


def allocate(outlook: Outlook, need_formula: str) -> Ints:
    """Equations (1) to (4)."""
    pools = TwoPeriods.assuming_one_period_of_travel(outlook)
    imbalance = pools.free_stock + pools.net_tomorrow
    offered = np.minimum(pools.free_stock, positive_part(imbalance))
    need = _need(need_formula, outlook, pools, imbalance)
    return transport(outlook, offered=offered, balance=-need, serves_own_need=False)


def _need(formula: str, outlook: Outlook, pools: TwoPeriods, imbalance: Ints) -> Ints:
    """[pool]: the paper's net demand, whose words and formula disagree. `imbalance` is tomorrow's, with free stock."""
    lack_tomorrow = positive_part(-imbalance)
    match formula:
        case "printed":
            # Today's demand has the wrong sign, so it lowers the need as supply does.
            supply = outlook.forecast.supply[outlook.today]
            demand = outlook.forecast.demand[outlook.today]
            return positive_part(lack_tomorrow - positive_part(supply + demand - outlook.state.queue))
        case "mended":
            # The sign is right, but the requests that are left over from today still attract no container.
            return positive_part(lack_tomorrow - positive_part(pools.net_today))
        case "gross":
            # Ours: it counts the requests that are left over from today, but not the supply that is.
            left_waiting = positive_part(-(pools.stock + pools.net_today))
            return positive_part(left_waiting - imbalance)
        case _:
            # "net", as the paper's words have it: the requests of both periods that the pool cannot serve itself.
            return pools.need
