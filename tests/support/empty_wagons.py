"""Weeks of empty wagons that are small enough to work out by hand or by brute force."""

import random
from collections import Counter
from datetime import datetime, timedelta
from functools import cache
from itertools import pairwise, product
from math import ceil, inf

import networkx as nx

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.registry import PLANNERS
from hinterland.tables.settings import with_settings
from tests.support.cases import rows, tables

EMPTY_WAGONS = PLANNERS["empty-wagons"]
HEADERS = {
    "yards": "yard,parent,parking_m",
    "links": "from_yard,to_yard,distance_km,max_wagons,train_cost",
    "wagon_types": "wagon_type,length_m",
    "wagon_supply": "day,yard,wagon_type,wagons",
    "wagon_demand": "day,yard,wagon_type,wagons",
    "parking_limits": "yard,day,parking_m",
    "settings": "setting,value",
}


def week(**changes):
    """Sidings A and B under a hub H. Four wagons come free at A on day 1, and B wants three on day 2."""
    usual = {
        "yards": "H;A,H,100;B,H,100",
        "links": "H,A,10;H,B,20",
        "wagon_types": "W,10",
        "wagon_supply": "1,A,W,4",
        "wagon_demand": "2,B,W,3",
    }
    return rows(HEADERS, **usual | changes)


def with_now(case, day):
    """The week starts on Monday 4 January at 06:00, and so many days have happened."""
    start = datetime(2027, 1, 4, 6)
    return {**case, **with_settings(case, {"empty_start": start, "empty_now": start + timedelta(days=day)})}


def moves(text):
    return tables(wagon_moves="day,wagon_type,origin,destination,wagons,route,locked\n" + text.replace(";", "\n"))


def reading(case, plan):
    return Plan(EMPTY_WAGONS.problem(case), plan)


def thesis_example():
    """Section 2.2.3, with distances of our own."""
    return week(
        yards="E;B1,E;B2,E;B3,E;S1,B1;S2,B1;S3,B2;S4,B3;S5,B3;S6,B3",
        links="E,B1,100;E,B2,80;E,B3,120;B1,S1,10;B1,S2,20;B2,S3,30;B3,S4,10;B3,S5,20;B3,S6,30",
        wagon_types="green,15;blue,20;yellow,12",
        wagon_supply="1,S1,blue,1;1,S1,green,2;1,S2,green,2;1,S3,yellow,1;1,B2,green,2;1,E,yellow,1",
        wagon_demand="1,S4,green,6;1,S5,blue,1;1,S6,yellow,2",
        settings="empty_max_wagons,5;empty_handling_cost,0",
    )


def random_week(seed):
    """Four wagons on five yards, with tight parking and at times a cross link."""
    rng, yards = random.Random(seed), "HGABC"
    parents = {"H": "", "G": rng.choice(["", "H"]), "A": "H", "B": "G", "C": rng.choice("HGB")}
    pairs = ["HG", "HA", "GB", "C" + parents["C"], *(["AB"] if rng.random() < 0.4 else [])]

    def lots(days, count):
        return ";".join(f"{rng.choice(days)},{rng.choice(yards)},{rng.choice('VWW')},{n}" for n in count)

    prices = {"reclassification": [0, 300], "handling": [0, 25], "shortage": [700, 5000], "restock": [0, 600]}
    return week(
        yards=";".join(f"{yard},{parent},{rng.choice([0, 10, 25, 40, 40])}" for yard, parent in parents.items()),
        links=";".join(f"{a},{b},{rng.randint(5, 90)},{rng.randint(1, 3)},{rng.choice([100, 400])}" for a, b in pairs),
        wagon_types="V,15;W,10",
        wagon_supply=lots(["", "", 1, 2], (2, 1, 1)),
        wagon_demand=lots([1, 2, 3], (2, 1, 1)),
        parking_limits=f"{rng.choice(yards)},1,0",
        settings=";".join(f"empty_{name}_cost,{rng.choice(values)}" for name, values in prices.items()),
    )


@cache
def optimum(seed, fixed=(), past_days=0):
    """Every wagon tries every route on every day. Infinite if the parking cannot be kept.

    The `fixed` moves are all that their relations have, and all that the past days have.
    """
    problem = EMPTY_WAGONS.problem(random_week(seed))
    prices, links = problem.prices, problem.links
    routes = {y: [tuple(r) for r in nx.all_simple_paths(problem.graph, y, problem.graph)] for y in problem.graph}

    def wagons(counts):
        return Counter({(y, k): int(counts[y, k]) for y in routes for k in range(2)})

    @cache
    def driving(chosen):
        steps = Counter(step for route in chosen for step in pairwise(route))
        turns = Counter(route[n : n + 3] for route in chosen for n in range(len(route) - 2))
        cost = sum(ceil(n / links[s].max_wagons) * links[s].train_cost + n * links[s].km for s, n in steps.items())
        cost += prices.reclassification * sum(ceil(n / links[t[:2]].max_wagons) for t, n in turns.items())
        return cost + prices.handling * sum(len(route) > 1 for route in chosen)

    def keeps_fixed(day, kinds, chosen):
        wanted = Counter({(move.wagon_type, move.route): move.wagons for move in fixed if move.day == day})
        closed = {(kind, route[0], route[-1]) for kind, route in wanted}
        made = [(kind, route) for kind, route in zip(kinds, chosen, strict=True) if len(route) > 1]
        return wanted == Counter((k, r) for k, r in made if day < past_days or (k, r[0], r[-1]) in closed)

    @cache
    def ends_from(ready, fixed_day):
        """The least cost of each way in which these wagons can stand after a day's moves."""
        ends, kinds = {}, [kind for _, kind in ready]
        for chosen in product(*(routes[yard] for yard, _ in ready)):
            if fixed_day is not None and not keeps_fixed(fixed_day, kinds, chosen):
                continue
            end = tuple(sorted(zip([route[-1] for route in chosen], kinds, strict=True)))
            ends[end] = min(ends.get(end, inf), driving(tuple(sorted(chosen))))
        return ends

    @cache
    def from_evening(day, end):
        demand = wagons(problem.demand[day])
        left = tuple((Counter(end) - demand).elements())
        for yard, _ in left:
            if sum(problem.length_m[k] for y, k in left if y == yard) > problem.parking_m[day, yard]:
                return inf
        return prices.shortage * (demand - Counter(end)).total() + best(day + 1, left)

    @cache
    def best(day, stock):
        if day == problem.days:
            return prices.restock * (wagons(problem.opening) - Counter(stock)).total()
        ready = tuple(sorted([*stock, *wagons(problem.supply[day]).elements()]))
        ends = ends_from(ready, day if day < past_days or any(move.day == day for move in fixed) else None)
        return min((cost + from_evening(day, end) for end, cost in ends.items()), default=inf)

    return best(0, tuple(wagons(problem.opening).elements()))
