"""Depots that are small enough to work out by hand or by brute force."""

import math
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
    "depot_flows": "depot,period,supply,demand,actual_supply,actual_demand,container_type,counted_stock",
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


def dated(further_settings="depot_today,1"):
    """The same, with period 1 on Monday 4 January 2027."""
    return tiny(settings=f"{LIMITS};depot_start,2027-01-04T00:00;{further_settings}")


def moves(text):
    return rows(HEADERS, container_moves=text)


def listed(result):
    """Each move of a result as (period, from, to, containers)."""
    moved = result.plan["container_moves"].rows()
    return [(row["period"], row["from_depot"], row["to_depot"], row["containers"]) for row in moved]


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
    return by_brute_force(random_case(seed), {})


def by_brute_force(case, fixed):
    """The least cost of a case like `random_case`, by trying every number of containers on both lanes in every period.

    `fixed` has the containers that must leave, by (period from 0, pool). The cost is infinite if they cannot.
    It shares no code with the simulator: a queue here holds the period of each single request. Pool p sends on lane p.
    """
    problem = DEPOTS.problem(case)
    network = problem.network
    pools = network.pools
    travel = network.lanes.travel_periods

    def serve(period, pool, stock, queue):
        """The period's cost at the pool, and its stock and queue afterwards."""
        stock += problem.actual.supply[period, pool]
        queue += (period,) * problem.actual.demand[period, pool]
        served = min(stock, len(queue))
        stock -= served
        unserved = queue[served:]
        waiting = tuple(asked for asked in unserved if period - asked < network.wait_limit)[: network.queue_limit]
        lost = len(unserved) - len(waiting)
        cost = lost * pools.shortage_cost[pool] + len(waiting) * pools.waiting_cost[pool]
        return cost + stock * pools.holding_cost[pool], stock, waiting

    @cache
    def least_cost(period, stocks, queues, under_way):
        if period == network.periods:
            return sum(len(queue) * cost for queue, cost in zip(queues, pools.shortage_cost, strict=True))
        on_hand = list(stocks)
        for arrival, pool, containers in under_way:
            if arrival == period:
                on_hand[pool] += containers
        for pool, count in enumerate(problem.counted[period]):
            if not math.isnan(count):
                on_hand[pool] = int(count)
        still_moving = [(arrival, pool, containers) for arrival, pool, containers in under_way if arrival > period]
        most = [on_hand[pool] if period + travel[pool] < network.periods else 0 for pool in (0, 1)]

        totals = [math.inf]
        for sent in product(*(range(count + 1) for count in most)):
            if any(sent[pool] != fixed.get((period, pool), sent[pool]) for pool in (0, 1)):
                continue
            ends = [serve(period, pool, on_hand[pool] - sent[pool], queues[pool]) for pool in (0, 1)]
            costs, next_stocks, next_queues = zip(*ends, strict=True)
            leaving = [(period + travel[pool], 1 - pool, sent[pool]) for pool in (0, 1) if sent[pool]]
            later = least_cost(period + 1, next_stocks, next_queues, (*still_moving, *leaving))
            totals.append(sent @ network.lanes.cost + sum(costs) + later)
        return min(totals)

    return least_cost(0, tuple(pools.initial_stock), ((), ()), ())
