"""The methods `ndh-sp` and `ndh-mp`: the node decomposition heuristics of sections 4.3 and 6.

Both match offers to needs as in `offers.py`. They differ in how far ahead they look for a need.
"""

from functools import partial

import numpy as np

from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.offers import match_offers, single_period_offers
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.methods.two_periods import TwoPeriods
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def solve_single_period(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    run.play(sparing_locks(single_period_offers, run.budget))
    return run.outcome()


def solve_multi_period(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    network = run.problem.network
    longest_travel = network.lookahead
    if run.parameters["lane_rule"]:
        longest_travel = min(longest_travel, max(network.wait_limit, 1))
    policy = partial(multi_period_offers, longest_travel=longest_travel)
    run.play(sparing_locks(policy, run.budget))
    return run.outcome()


def multi_period_offers(outlook: Outlook, longest_travel: int) -> Ints:
    """The policy `ndh-mp`, which uses no lane that takes more than `longest_travel` periods."""
    pools = TwoPeriods.of(outlook, arrivals=outlook.state.arriving[outlook.today + 1])
    return match_offers(outlook, spare=pools.spare, need=_need_on_arrival(outlook, longest_travel))


def _need_on_arrival(outlook: Outlook, longest_travel: int) -> Ints:
    """[lane]: the requests that a move of today would find unserved, by the forecasts and if no more were sent."""
    lanes = outlook.network.lanes
    usable = np.flatnonzero(outlook.is_open & (lanes.travel_periods <= longest_travel))
    travel_periods = lanes.travel_periods[usable]
    last_arrival = outlook.today + int(travel_periods.max(initial=0))

    state = outlook.state.copy()
    supply, demand = outlook.forecast
    periods = range(outlook.today, last_arrival + 1)
    unserved = np.array([state.finish_period(supply[period], demand[period]).unserved for period in periods])

    need = np.zeros(len(lanes), dtype=np.int64)
    need[usable] = unserved[travel_periods, lanes.destination[usable]]
    return need
