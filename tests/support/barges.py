"""Barge services that are small enough to work out by hand or by brute force."""

import random
from datetime import datetime, timedelta
from functools import cache
from itertools import product

import hinterland
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import NO_DEPARTURE, Service
from hinterland.planners.barges.roundtrip import Roundtrip, load_of
from hinterland.planners.barges.writing import calls_for, with_additions
from hinterland.planners.registry import PLANNERS
from hinterland.tables.settings import with_settings
from tests.support.cases import rows

BARGES = PLANNERS["barges"]
HEADERS = {
    "ports": "port,kind,km,sail_h,entry_cost,mooring_h,handling_cost,handling_h,"
    "storage_cost,max_stock_teu,opening_stock_teu",
    "vessels": "vessel,capacity_teu,day_cost,km_cost,roundtrips_per_week,departure_day",
    "barge_rates": "origin,destination,loaded_rate,empty_rate,truck_rate",
    "barge_demand": "order,client,origin,destination,day,loaded_teu,empty_teu,max_wait_days,week",
    "barge_client_rules": "client,carry",
    "settings": "setting,value",
    "roundtrips": "roundtrip,vessel,per_week,day,locked",
    "calls": "roundtrip,port,direction,locked",
    "barge_cargo": "roundtrip,order,teu,origin,destination,day,locked",
}
WORK = "0,0.5,13,0.0417,1"
PORTS = f"Genk,inland,41.2,3,{WORK},20;Meerhout,inland,77.7,7,{WORK},20;"
PORTS += f"Right,sea,134.5,14,{WORK};Left,sea,139.5,16.5,{WORK}"
LINE = "barge_perspective,line;barge_stock_days,3"


def tiny(**changes):
    """The lower Albert Canal, one vessel and seven orders."""
    usual = {
        "ports": PORTS,
        "vessels": "Barge,100,2560,6.8,2/3",
        "barge_rates": "Genk,Meerhout,,,123;Genk,Right,110,45,200;Genk,Left,110,45,203;"
        "Meerhout,Right,95,40,140;Meerhout,Left,95,40,150;Right,Left,,,80",
        "barge_demand": "1,b,Genk,Left,1,20;2,f,Meerhout,Left,2,60;3,f,Left,Meerhout,2,30;4,c,Left,Genk,3,0,50;"
        "5,d,Meerhout,Right,3,50;6,e,Right,Genk,4,60;7,a,Right,Genk,5,40",
        "settings": "",
    }
    return rows(HEADERS, **usual | changes)


def one_inland_port(*, exports=0, imports=0, genk=None, barge=None):
    """A line between Genk and the sea, an hour apart. A truck costs 50 a TEU, and all else nothing unless it is given.

    Its orders are ready on day 1. Its one vessel holds 100 TEU and sails once a week.
    """
    case = {
        "ports": [
            {"port": "Genk", "kind": "inland", "km": 0, "sail_h": 0} | (genk or {}),
            {"port": "Sea", "kind": "sea", "km": 10, "sail_h": 1},
        ],
        "vessels": [{"vessel": "Barge", "capacity_teu": 100, "roundtrips_per_week": "1"} | (barge or {})],
        "barge_rates": [{"origin": "Genk", "destination": "Sea", "truck_rate": 50}],
        "barge_demand": [
            {"order": "export", "origin": "Genk", "destination": "Sea", "day": 1, "loaded_teu": exports},
            {"order": "import", "origin": "Sea", "destination": "Genk", "day": 1, "loaded_teu": imports},
        ],
        "settings": [{"setting": "barge_perspective", "value": "line"}],
    }
    return {name: hinterland.table(name, table_rows) for name, table_rows in case.items()}


def at(case, day):
    """The case at noon of a day of its cycle, which begins on Monday 4 January 2027 and has no Sundays."""
    first = datetime(2027, 1, 4)
    now = first + timedelta(days=day - 1 + (day - 1) // 6, hours=12)
    return with_settings(case, {"barge_first_date": first, "barge_now": now})


def plan_of(roundtrips="", calls="", cargo=""):
    return rows(HEADERS, roundtrips=roundtrips, calls=calls, barge_cargo=cargo)


BEST = (
    "R1,Barge,2,3;R2,Barge,2,6",
    "R1,Genk,down;R1,Meerhout,down;R1,Left,down;R1,Meerhout,up;R1,Genk,up;R2,Right,down;R2,Genk,up",
    "R1,1,20;R1,2,60;R1,3,30;R1,4,50;R2,6,60;R2,7,40",
)


def reading(case, plan):
    return Plan(BARGES.problem(case), plan)


def random_case(seed, settings=""):
    """One or two of two vessels, and five orders of four clients."""
    rng = random.Random(seed)
    ends = [[rng.choice(["Genk", "Meerhout"]), rng.choice(["Right", "Left"])][:: rng.choice([1, -1])] for _ in range(5)]
    orders = (
        f"{n},{min(n, 3)},{a},{b},{rng.randint(1, 6)},{rng.randint(15, 70)},0,{rng.choice(['', 1])}"
        for n, (a, b) in enumerate(ends)
    )
    rules = f"barge_whole_days,{rng.choice(['yes', 'no'])};barge_one_home,{rng.choice(['yes', 'no'])}"
    return tiny(
        ports=PORTS.replace(",0,0.5", f",{rng.choice([0, 200])},{rng.choice([0.5, 4])}"),
        vessels=f"Small,70,{rng.randint(300, 900)},2,2/3,{rng.randint(1, 6)};Large,110,{rng.randint(500, 1500)},4,1/2",
        barge_demand=";".join(orders),
        settings=f"{rules};barge_max_vessels,{rng.randint(1, 2)};{settings}",
    )


def random_line(seed):
    """Three orders, and only now and then two vessels, since a line's integer programmes are slow to close."""
    case = random_case(seed, LINE)
    most = case["settings"].where(setting="barge_max_vessels")
    settings = case["settings"].put(most, {"value": "2" if seed % 8 == 1 else "1"})
    return case | {"barge_demand": case["barge_demand"].without([3, 4]), "settings": settings}


def optimum(seed, service_type=None):
    """Of an operator's random case: among all plans, or among those that sail only services of one type."""
    return max(
        profit
        for plan, profit in every_valid_plan(seed)
        if service_type is None or set(plan.services) <= set(service_type)
    )


@cache
def every_valid_plan(seed):
    """Each with its profit: for every frequency, and every vessel or none for every order."""
    problem = BARGES.problem(random_case(seed))
    nothing = Plan(problem, {})
    found = []
    for frequencies, vessels in product(product(*problem.frequencies), product((None, 0, 1), repeat=5)):
        splits_a_client = (vessels[3] is None) != (vessels[4] is None)
        if splits_a_client or len(set(vessels) - {None}) > problem.max_vessels:
            continue
        trips = {}
        for order, vessel in enumerate(vessels):
            if vessel is not None:
                service = Service(vessel, frequencies[vessel])
                day = int(problem.next_departure(service)[order])
                trips.setdefault((service, day), Roundtrip(problem, service, day)).cargo.append(load_of(problem, order))
        if any(day == NO_DEPARTURE for _, day in trips):
            continue
        for trip in trips.values():
            trip.calls = calls_for(problem, trip.cargo)
        verdict = judge(Plan(problem, with_additions(nothing, list(trips.values()), [])))
        if not verdict.violations:
            found.append((verdict.plan, verdict.objective))
    return found
