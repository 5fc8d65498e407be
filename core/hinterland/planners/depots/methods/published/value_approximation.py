"""The method `spl-va`: the single-period lookahead value approximation of section 4.2.

It maximises the revenue of today and tomorrow at all pools, less the cost of moving. Unlike in `ap`, a pool may send
all its stock, and its own customers compete for it with everybody else's.
"""

from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.published.single_period import play_single_period
from hinterland.planners.depots.methods.published.transportation import transport
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.methods.two_periods import TwoPeriods
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def solve(request: Request[Problem]) -> Outcome:
    return play_single_period(DepotsRun(request), maximise_value)


def maximise_value(outlook: Outlook) -> Ints:
    """Equations (8) to (16).

    A request pays the same today as tomorrow, so only each pool's total over both periods matters. That makes the
    paper's integer programme a transportation problem.
    """
    pools = TwoPeriods.assuming_one_period_of_travel(outlook)
    return transport(outlook, offered=pools.stock, balance=pools.net_today + pools.net_tomorrow, serves_own_need=True)
