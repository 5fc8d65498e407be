"""The method `ap`: the allocation problem of section 4.1.

Each pool keeps what its own customers want today and tomorrow. A transportation problem takes the rest to the needs.
"""

from functools import partial

import numpy as np

from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.published.transportation import transport
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.methods.two_periods import TwoPeriods, positive_part
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def solve(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    policy = partial(allocate, need_formula=run.parameters["ap_need"])
    run.play(sparing_locks(policy, run.budget))
    return run.outcome()


def allocate(outlook: Outlook, need_formula: str) -> Ints:
    """Equations (1) to (4)."""
    pools = TwoPeriods.assuming_one_period_of_travel(outlook)
    free_stock = positive_part(pools.stock - positive_part(-pools.net_today))
    imbalance = free_stock + pools.net_tomorrow
    offered = np.minimum(free_stock, positive_part(imbalance))
    if need_formula == "gross":
        left_waiting_today = positive_part(-pools.net_today - pools.stock)
        need = positive_part(left_waiting_today - imbalance)
    else:
        need = pools.need
    return transport(outlook, offered=offered, balance=-need, serves_own_need=False)
