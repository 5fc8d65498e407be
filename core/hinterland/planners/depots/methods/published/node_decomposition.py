"""The methods `ndh-sp` and `ndh-mp`: the node decomposition heuristics of sections 4.3 and 6.

Both match offers to needs as in `offers.py`. They differ in how far ahead they look for a need.
"""

from functools import partial

import numpy as np

from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.offers import match_offers, single_period_offers
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.published.single_period import play_single_period
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.methods.two_periods import TwoPeriods
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Ints


def solve_single_period(request: Request[Problem]) -> Outcome:
    return play_single_period(DepotsRun(request), single_period_offers)


def solve_multi_period(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    policy = partial(
        multi_period_offers,
        longest_travel=_longest_travel(run),
        reserves_tomorrow=run.parameters["ndh_reserve"] == "tomorrow",
    )
    run.play(sparing_locks(policy, run.budget))
    return run.outcome()


def multi_period_offers(outlook: Outlook, *, longest_travel: int, reserves_tomorrow: bool) -> Ints:
    """The policy `ndh-mp`, with objective (20). It uses no lane that takes more than `longest_travel` periods.

    Section 6 leaves out the sender's constraints (12) and (13), so a sender keeps stock only for today's requests.
    `reserves_tomorrow` puts them back.
    """
    pools = TwoPeriods.of(outlook, arrivals=outlook.state.arriving[outlook.today + 1])
    spare = pools.spare if reserves_tomorrow else pools.free_stock
    return match_offers(outlook, spare=spare, need=_need_on_arrival(outlook, longest_travel))


def _longest_travel(run: DepotsRun) -> int:
    """The most periods that a lane may take for `ndh-mp` to use it. A note says how many lanes that closes."""
    network = run.problem.network
    travel_periods = network.lanes.travel_periods
    longest = network.lookahead  # The need at the end of a longer lane has no forecast that may be read.
    reason = "the lookahead"

    longest_by_rule = max(network.wait_limit, 1)
    if not ((travel_periods > longest_by_rule) & (travel_periods <= longest)).any():
        run.ignore("lane_rule", "the rule would close no further lane here")
    elif run.parameters["lane_rule"]:
        longest = longest_by_rule
        reason = "a request waits"

    closed = int((travel_periods > longest).sum())
    if closed:
        lanes = f"{closed:,} of the {len(travel_periods):,} lanes"
        run.note(f"This policy left out {lanes}, on which travel takes longer than {reason}.")
    return longest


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
