"""Depots that are small enough to work out by hand or by brute force."""

import random
from functools import cache
from itertools import product

from hinterland.planners.depots.plan import Plan
from hinterland.planners.registry import PLANNERS
from tests.support.cases import rows

DEPOTS = PLANNERS["depots"]
HEADERS = {
    "depots": "depot,initial_stock,shortage_cost,waiting_cost,holding_cost,container_type",
    "depot_lanes": "from_depot,to_depot,cost,travel_periods,container_type",
    "depot_flows": "depot,period,supply,demand,actual_supply,actual_demand,container_type",
    "settings": "setting,value",
    "container_moves": "period,from_depot,to_depot,containers,locked,container_type",
}
BEST = "1,Duisburg,Venlo,2;1,Duisburg,Mannheim,2;2,Duisburg,Mannheim,1"
LIMITS = "depot_wait_limit,1;depot_queue_limit,2"


def tiny(**changes):
    """Duisburg has containers that Venlo and Mannheim want, for four periods."""
    usual = {
        "depots": "Duisburg,4,300,20,1;Venlo,0,300,20,0;Mannheim,0,400,20,0",
        "depot_lanes": "Duisburg,Venlo,60,1;Duisburg,Mannheim,200,2;Venlo,Duisburg,60,1",
        "depot_flows": "Duisburg,1,2,0;Duisburg,3,0,1;Venlo,1,0,3;Venlo,4,1,1;"
        "Mannheim,1,0,1;Mannheim,2,0,1;Mannheim,4,0,2",
        "settings": LIMITS,
    }
    return rows(HEADERS, **usual | changes)


def moves(text):
    return rows(HEADERS, container_moves=text)


def reading(case, plan):
    return Plan(DEPOTS.problem(case), plan)


def random_case(seed):
    """Two depots and five periods, with any limits."""
    rng = random.Random(seed)
    limits = (f"depot_{name}_limit,{rng.choice(['', 0, 1, 2, 3])}" for name in ("wait", "queue"))
    return tiny(
        depots=";".join(
            f"{d},{rng.randint(0, 3)},{rng.choice([50, 300])},{rng.choice([0, 30])},{rng.randint(0, 9)}" for d in "AB"
        ),
        depot_lanes=f"A,B,{rng.randint(5, 70)},{rng.randint(1, 2)};B,A,{rng.randint(5, 70)},1",
        depot_flows=";".join(f"{d},{t},{rng.randint(0, 2)},{rng.randint(0, 3)}" for d in "AB" for t in range(1, 6)),
        settings=";".join(limits),
    )


@cache
def optimum(seed):
    """Every number of containers on both lanes in every period, with a queue of single requests."""
    problem = DEPOTS.problem(random_case(seed))
    net, (supply, demand) = problem.network, problem.actual

    @cache
    def best(t, stocks, queues, under_way):
        if t == net.periods:
            return sum(len(queue) * net.shortage_cost[pool] for pool, queue in enumerate(queues))
        stocks = [
            stock + sum(n for when, to, n in under_way if (when, to) == (t, pool)) for pool, stock in enumerate(stocks)
        ]
        least = float("inf")
        for sent in product(*(range(1 + stocks[pool] * (t + net.travel[pool] < net.periods)) for pool in range(2))):
            cost, after, waiting = sent @ net.cost, [], []
            for pool in range(2):
                stock, queue = stocks[pool] - sent[pool] + supply[t, pool], (*queues[pool], *[t] * demand[t, pool])
                stock, queue = max(0, stock - len(queue)), queue[stock:]
                kept = tuple(mark for mark in queue if t - mark < net.wait_limit)[: net.queue_limit]
                cost += (len(queue) - len(kept)) * net.shortage_cost[pool] + len(kept) * net.waiting_cost[pool]
                cost += stock * net.holding_cost[pool]
                after.append(stock)
                waiting.append(kept)
            moving = (
                *(each for each in under_way if each[0] > t),
                *((t + net.travel[p], 1 - p, n) for p, n in enumerate(sent) if n),
            )
            least = min(least, cost + best(t + 1, tuple(after), tuple(waiting), moving))
        return least

    return best(0, tuple(net.initial_stock), ((), ()), ())
