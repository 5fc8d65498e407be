"""The paper's policies, corrected. They pass over the costs of waiting and holding."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel
from hinterland.planners.depots.methods.locked_stock import sparing_locks
from hinterland.planners.depots.methods.outlook import Outlook, Policy
from hinterland.planners.depots.methods.playing import play
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.tables.arrays import Array, Bools, Ints

_RELUCTANCE = 1e-5
"""Added to a lane's cost, so that nothing moves for no gain."""


def none(request: Request[Problem]) -> Outcome:
    return play(request, [], request.budget)


def ap(request: Request[Problem]) -> Outcome:
    return _play(request, partial(allocation, is_gross=request.parameters["ap_need"] == "gross"))


def spl_va(request: Request[Problem]) -> Outcome:
    return _play(request, value_of_serving)


def ndh_sp(request: Request[Problem]) -> Outcome:
    return _play(request, offers)


def ndh_mp(request: Request[Problem]) -> Outcome:
    return _play(request, partial(offers_with_travel, has_lane_rule=request.parameters["lane_rule"]))


def _play(request: Request[Problem], policy: Policy) -> Outcome:
    return play_with_fallback(request, sparing_locks(policy, request.budget))


def play_with_fallback(request: Request[Problem], policy: Policy) -> Outcome:
    """If the budget ends first, `ndh-sp` plans the remaining periods."""
    return play(request, [("", policy), ("ndh-sp", sparing_locks(offers, request.budget))], request.budget)


def _two_periods(outlook: Outlook, arrivals: slice) -> tuple[Ints, Ints, Ints, Ints]:
    """r; s - d - p of today; s' - d' of tomorrow, with these arrivals; and the balance b of all three."""
    state = outlook.state
    today = outlook.today
    (supply, demand) = outlook.forecast
    first = supply[today] - demand[today] - state.queue
    second = supply[today + 1] - demand[today + 1] + state.arriving[today + 1 :][arrivals].sum(axis=0)
    return state.stock, first, second, state.stock + first + second


def _unless_closed(policy: Callable[..., Ints]) -> Callable[..., Ints]:
    return lambda outlook, **given: policy(outlook, **given) if outlook.is_open.any() else outlook.nothing()


def _plus(values: Array) -> Ints:
    return np.maximum(values, 0)


@_unless_closed
def allocation(outlook: Outlook, *, is_gross: bool) -> Ints:
    """Section 4.1: a transportation problem from what pools offer to what they need."""
    stock, first, second, balance = _two_periods(outlook, slice(None))
    free = _plus(stock - _plus(-first))
    need = _plus(_plus(-first - stock) - second - free) if is_gross else _plus(-balance)
    return _transport(outlook, np.minimum(free, _plus(free + second)), -need, may_keep=False)


@_unless_closed
def value_of_serving(outlook: Outlook) -> Ints:
    """Section 4.2, (8) to (16): a pool may send all its stock, and its own customers compete for it."""
    stock, first, second, _ = _two_periods(outlook, slice(None))
    return _transport(outlook, stock, first + second, may_keep=True)


def _transport(outlook: Outlook, offered: Ints, balance: Ints, *, may_keep: bool) -> Ints:
    network = outlook.network
    containers = outlook.nothing()
    model = FlowModel(np.array([offered, balance]), np.array([0 * offered, network.shortage_cost * (balance < 0)]))
    givers, takers = model.nodes
    lanes = np.flatnonzero(outlook.is_open & (offered[network.origin] > 0) & (balance[network.destination] < 0))
    arcs = model.add(
        givers[network.origin[lanes]], takers[network.destination[lanes]], network.cost[lanes] + _RELUCTANCE
    )
    model.add(givers, takers if may_keep else OUTSIDE)
    solved = model.solve()
    assert solved is not None
    containers[lanes] = solved[0][arcs]
    return containers


@_unless_closed
def offers(outlook: Outlook) -> Ints:
    """Section 4.3."""
    balance = _two_periods(outlook, slice(None))[3]
    return _bargain(outlook, balance, _plus(-balance)[outlook.network.destination], outlook.is_open)


@_unless_closed
def offers_with_travel(outlook: Outlook, *, has_lane_rule: bool) -> Ints:
    """Sections 6 and 6.1: a lane's need is the queue that it would find, if nothing else were sent."""
    network = outlook.network
    state = outlook.state.copy()
    (supply, demand) = outlook.forecast
    longest = min(network.lookahead, max(network.wait_limit, 1) if has_lane_rule else network.lookahead)
    is_open = outlook.is_open & (network.travel <= longest)
    ahead = range(outlook.today, outlook.today + 1 + int(network.travel[is_open].max(initial=0)))
    queues = np.array([state.trade(supply[period], demand[period]).unserved for period in ahead])
    return _bargain(
        outlook, _two_periods(outlook, slice(1))[3], queues[network.travel * is_open, network.destination], is_open
    )


def _bargain(outlook: Outlook, balance: Ints, need: Ints, is_open: Bools) -> Ints:
    """Offer, accept and refill. `need` is per lane."""
    network = outlook.network
    stock = outlook.state.stock
    containers = outlook.nothing()
    spare = np.minimum(stock, _plus(balance))
    gain = network.shortage_cost[network.destination] - network.cost
    lanes = np.flatnonzero(is_open & (gain > 0) & (need > 0) & (stock[network.origin] > 0))
    most = np.where(gain > network.shortage_cost[network.origin], stock[network.origin], spare[network.origin])
    offered = outlook.nothing()
    given = [0] * network.pools
    taken = [0] * network.pools
    origin = network.origin.tolist()
    destination = network.destination.tolist()
    for lane in lanes[np.argsort(-gain[lanes], kind="stable")].tolist():
        offered[lane] = amount = max(0, min(need[lane], most[lane] - given[origin[lane]]))
        given[origin[lane]] += amount
    sent = [0] * network.pools
    for is_refill in (False, True):
        for lane in lanes[np.argsort(network.cost[lanes], kind="stable")].tolist():
            on_offer = spare[origin[lane]] - sent[origin[lane]] if is_refill else offered[lane]
            if (amount := min(on_offer, need[lane] - taken[destination[lane]])) > 0:
                containers[lane] += amount
                sent[origin[lane]] += amount
                taken[destination[lane]] += amount
    return containers
