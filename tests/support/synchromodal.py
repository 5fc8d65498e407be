"""Train services that are small enough to work out by hand or by brute force."""

import random
from datetime import datetime, timedelta
from functools import cache
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

from hinterland.planners.registry import PLANNERS
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.planners.synchromodal.week import Week
from tests.support.cases import rows

SYNCHROMODAL = PLANNERS["synchromodal"]
M1, C1, M2 = range(3)
"""The trips of `tiny`."""
BASE, STORM, WORKS = range(3)
"""Its delay scenarios."""
HEADERS = {
    "lines": "line,origin,destination,travel_min,return_min,capacity_teu,trainsets,"
    "min_trips,max_trips,under_cost,over_cost,delay_chance,mean_delay_min",
    "trips": "trip,line,departure,later_slots,travel_min,capacity_teu",
    "customers": "customer,service_level,miss_cost",
    "orders": "order,customer,origin,destination,size_teu,release,due",
    "truck_lanes": "origin,destination,travel_min,cost",
    "delay_scenarios": "delay_scenario,weight",
    "delays": "delay_scenario,trip,delay_min,return_delay_min",
    "settings": "setting,value",
    "departures": "delay_scenario,trip,departure,locked",
    "routings": "delay_scenario,order,trip,locked",
}


def at(hour):
    return (datetime(2027, 3, 1) + timedelta(hours=hour)).isoformat(timespec="minutes")


def tiny(**changes):
    """Two trainsets, two trips to Malmö and one to Copenhagen, a storm and a week of works."""
    usual = {
        "lines": "M,Hub,Malmö,1200,1440,10,1,2,2,1500,3000,0.3,300;C,Hub,Copenhagen,1080,1320,10,1,1,1,1500,3000",
        "trips": f"M1,M,{at(8)};C1,C,{at(12)};M2,M,{at(54)},{at(66)}",
        "customers": "One,1,4000;Two,0.9,2000",
        "orders": f"001,One,Hub,Malmö,3,{at(6)},{at(34)};002,Two,Hub,Malmö,6,{at(30)},{at(78)};"
        f"003,Two,Hub,Copenhagen,6,{at(6)},{at(36)};004,Two,Hub,Malmö,7,{at(6)},{at(48)}",
        "truck_lanes": "Copenhagen,Malmö,60,200",
        "delay_scenarios": "base,2;storm,1;works,1",
        "delays": "storm,M1,600,0;storm,C1,0,360;works,M1,0,1440;works,C1,0,1440",
        "settings": "trainset_hire_cost,5000;trip_cancel_cost,2000;rail_unserved_cost_per_teu,300",
    }
    return rows(HEADERS, **usual | changes)


def plan_of(departures="", routings=""):
    return rows(HEADERS, departures=departures, routings=routings)


BASE_TRIPS, BASE_RIDES = f",M1,{at(8)};,C1,{at(12)};,M2,{at(54)}", ",001,M1;,002,M2;,003,C1;,004,M1"
BEST = f"{BASE_TRIPS};storm,M2,{at(66)};works,M2,", f"{BASE_RIDES};storm,001,C1;works,002,"


def reading(case, plan):
    return Plan(SYNCHROMODAL.problem(case), plan)


def random_case(seed):
    """Three trips, three orders and one delay scenario beside the base."""
    rng = random.Random(seed)
    hubs = ["Hub", rng.choice(["Hub", "Hub", "Port"])]
    lines = (
        f"{name},{hub},{name},600,{rng.choice([0, 600])},{rng.randint(4, 9)},"
        f"{rng.randint(0, 1)},{rng.randint(0, 1)},1,700,900"
        for name, hub in zip("AB", hubs, strict=True)
    )
    starts = [rng.randint(0, 30) for _ in range(3)]
    orders = (
        f"{n},{rng.choice('XY')},{rng.choice(hubs)},{rng.choice('AB')},{rng.randint(1, 6)},"
        f"{at(rng.randint(-9, 9))},{at(rng.randint(20, 50))}"
        for n in range(3)
    )
    return tiny(
        lines=";".join(lines),
        trips=";".join(f"T{n},{'ABA'[n]},{at(hour)},{at(hour + 8) if n else ''}" for n, hour in enumerate(starts)),
        customers="X,0.9,2000;Y,0.5,900",
        orders=";".join(orders),
        truck_lanes="A,B,120,150;B,A,60,90",
        delay_scenarios=f"storm,{rng.choice([0.5, 2])}",
        delays=";".join(f"storm,T{n},{rng.choice([0, 700])},{rng.choice([0, 500])}" for n in range(3)),
        settings=f"trainset_hire_cost,{rng.choice([800, 3000])};trip_cancel_cost,400;rail_unserved_cost_per_teu,500",
    )


class _Way(NamedTuple):
    """One way of running one delay scenario. The cost and the late orders are weighted by its chance."""

    runs: np.ndarray
    cost: float
    late: np.ndarray
    needed: np.ndarray


def _ways(problem, is_allowed, charge):
    """All that keep the rules and are allowed: a list for the base, and one for the storm."""
    ways = [[], []]
    for slots in product(*(range(NONE, count) for count in problem.slot_count)):
        runs = np.array(slots) != NONE
        choices = [[NONE, *np.flatnonzero(can_ride & runs)] for can_ride in problem.can_ride]
        for trips in product(*choices):
            week = Week(problem, Decisions(np.array([slots, slots]), np.array([trips, trips])))
            if (week.load > problem.capacity).any():
                continue
            for scenario, chance in enumerate(problem.chance):
                if not is_allowed(scenario, slots, trips):
                    continue
                cost = sum(term[scenario] for term in week.costs.values())
                late = np.bincount(problem.customer, week.is_late[scenario], len(problem.customers))
                ways[scenario].append(
                    _Way(runs, chance * cost + charge(scenario, slots, trips), chance * late, week.needed[scenario])
                )
    return ways


@cache
def optimum(seed):
    """Of `random_case`."""
    return least_cost(SYNCHROMODAL.problem(random_case(seed)))


def least_cost(problem, is_allowed=lambda *_: True, charge=lambda *_: 0):
    """By trying every way of running the base with every way of running the storm.

    Both functions are given a delay scenario, its slots and its orders' trips.
    """
    base_ways, storm_ways = _ways(problem, is_allowed, charge)
    storms = _Way(*(np.array(field) for field in zip(*storm_ways, strict=True)))
    least = inf
    for base in base_ways:
        cancelled = (base.runs & ~storms.runs).sum(axis=1)
        missed = np.maximum(0, base.late + storms.late - problem.allowed_late)
        hired = np.maximum(0, np.maximum(base.needed, storms.needed) - problem.owned).sum(axis=1)
        total = base.cost + storms.cost + problem.chance[STORM] * problem.prices.cancel * cancelled
        total += missed @ problem.customers.table["miss_cost"] + problem.prices.hire * hired
        runs_only_base_trips = (storms.runs <= base.runs).all(axis=1)
        least = min(least, total[runs_only_base_trips].min(initial=inf))
    return least
