"""Drayage cases small enough to work out by hand or by brute force."""

import random
from functools import cache
from itertools import combinations, permutations, product

import hinterland
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.planners.registry import PLANNERS
from tests.support.cases import ROOT, tables

DRAYAGE = PLANNERS["drayage"]
TINY = ROOT / "tests" / "data" / "drayage-tiny"
KM_POSTS = {"Yard": 0, "Port": 10, "A": 30, "B": 35, "Inland": 60}


def at(minute):
    """Minutes after 06:00."""
    return f"2027-03-09T{6 + minute // 60:02}:{minute % 60:02}"


def along_one_road(km_posts):
    """The table of distances, as text."""
    roads = (f"{a},{b},{abs(km_posts[a] - km_posts[b])}" for a, b in combinations(km_posts, 2))
    return "\n".join(["origin,destination,distance_km", *roads])


def visits(names, km, usual_km=20, windows=None, service_min=0, trucks="", **changes):
    """A travelling salesman's day: each job is a visit to a place with a name of one letter. The depot is at 0.

    `km` has the one-way roads that differ from the usual, by two letters. A km takes a minute.
    """
    roads = (f"{a},{b},{km.get(a + b, usual_km)}" for a, b in permutations(f"0{names}", 2))
    jobs = []
    for name in names:
        earliest, latest = (windows or {}).get(name, (0, 480))
        jobs.append(f"{name},import,{name},{name},{at(earliest)},{at(latest)},{service_min}")
    return tables(
        road_distances="\n".join(["origin,destination,distance_km", *roads]),
        drayage_terminals="\n".join(["terminal,handling_min", *(f"{name},0" for name in names)]),
        truck_depots=f"depot,opens,closes,trucks\n0,{at(0)},{at(480)},{trucks}",
        jobs="\n".join(["job,kind,customer,terminal,earliest,latest,service_min", *jobs]),
        **changes,
    )


def road(**changes):
    """All places lie along one road, and a km takes a minute. `in` frees an empty at A, and `out` needs one at B."""
    usual = {
        "road_distances": along_one_road(KM_POSTS),
        "drayage_terminals": "terminal,empties\nPort,yes\nInland,no",
        "truck_depots": f"depot,opens,closes,trucks,location\nDay,{at(0)},{at(480)},2,Yard",
        "jobs": f"""
            job,kind,customer,terminal,earliest,latest,live,container_type
            box,import,A,Port,{at(60)},{at(90)},no,
            in,empty-pickup,A,,{at(100)},,no,40
            out,empty-delivery,B,,,{at(300)},no,40""",
    }
    return tables(**usual | changes)


def routes(text):
    """Rows are separated by semicolons, and the last columns may be left out."""
    return tables(routes="truck,stop,job,empty_terminal,depot,departure,end_depot,locked\n" + text.replace(";", "\n"))


BEST = f"T,1,box,,Day,{at(30)};T,2,in;T,3,out"
APART = f"T,1,box,,Day,{at(30)};T,2,out,Port;U,1,in,Port,Day,{at(70)}"


def reading(case, plan):
    return Plan(DRAYAGE.problem(case), plan)


def random_case(seed, jobs=4):
    """With roads that break the triangle inequality, and every setting in play."""
    rng = random.Random(seed)
    places = ["D0", "D1", "T0", "T1", "C0", "C1", "C2"]
    roads = [
        {"origin": a, "destination": b, "distance_km": rng.randint(10, 300) / 10} for a, b in permutations(places, 2)
    ]

    def job(number):
        kind, start = rng.choice(["import", "export", "empty-delivery", "empty-pickup"]), rng.randint(0, 150)
        row = {
            "job": f"J{number}",
            "kind": kind,
            "customer": rng.choice(places[4:]),
            "live": rng.choice(["yes", "no"]),
        }
        row |= {"earliest": at(start), "latest": at(start + rng.randint(0, 90)), "service_min": rng.randint(1, 15)}
        return row | {
            "terminal": rng.choice(["T0", "T1"]) if "port" in kind else None,
            "container_type": rng.choice("aab"),
        }

    prices = rng.choice([(1e7, 1e5, 1, 0), (1e7, 1e5, 0, 1), (150, 40, 0.6, 0.7)])
    settings = {
        f"drayage_{name}_cost": price for name, price in zip(("unserved", "truck", "km", "minute"), prices, strict=True)
    }
    settings |= {"drayage_any_depot": rng.choice(["yes", "no"]), "street_turn_min": rng.choice([0, 25])}
    rows = {
        "road_distances": roads,
        "drayage_terminals": [
            {"terminal": "T0", "handling_min": rng.randint(0, 20)},
            {"terminal": "T1", "empties": rng.choice(["yes", "no"])},
        ],
        "truck_depots": [
            {
                "depot": name,
                "opens": at(rng.randint(0, 40)),
                "closes": at(rng.randint(180, 260)),
                "trucks": rng.randint(0, 2),
            }
            for name in places[:2]
        ],
        "jobs": [job(number) for number in range(jobs)],
        "speed_profile": [{"start": at(50), "end": at(110), "speed_share": 0.6}] if seed % 3 == 0 else [],
        "settings": [{"setting": name, "value": value} for name, value in settings.items()],
    }
    return {name: hinterland.table(name, listed) for name, listed in rows.items()}


def valid_days(problem, most_jobs=4):
    """Every order of jobs with every choice of terminals and depots that breaks no rule, leaving at opening."""
    jobs, depots = problem.jobs, problem.depots
    shifts = [(depot, end) for depot in range(len(depots)) if depots.trucks[depot] for end in problem.ends_for(depot)]
    for order in (order for size in range(most_jobs) for order in permutations(range(len(jobs)), size + 1)):
        vias = ([NONE, 0, 1] if jobs.needs_empty[job] or jobs.frees_empty[job] else [NONE] for job in order)
        for empties, (depot, end) in product(product(*vias), shifts):
            if not (day := Day(problem, Tour(order, empties, depot, end, int(depots.opens[depot])))).breaches:
                yield day


@cache
def optimum(seed):
    """Of `random_case`: every order, terminal and departure, judged by the checker alone."""
    problem = DRAYAGE.problem(random_case(seed))
    jobs, depots, prices = problem.jobs, problem.depots, problem.prices

    def least(order, depot):
        vias = ([NONE, 0, 1] if jobs.needs_empty[job] or jobs.frees_empty[job] else [NONE] for job in order)
        for empties, end in product(product(*vias), problem.ends_for(depot)):
            for departure in range(
                depots.opens[depot], depots.closes[depot] if prices.minute else depots.opens[depot] + 1
            ):
                if (day := Day(problem, Tour(order, empties, depot, end, int(departure)))).breaches:
                    break
                yield day.cost

    @cache
    def route(subset, depot):
        return min((cost for order in permutations(subset) for cost in least(order, depot)), default=float("inf"))

    def best(left, trucks):
        if not trucks:
            return prices.unserved * len(left)
        subsets = (subset for size in range(1, len(left) + 1) for subset in combinations(sorted(left), size))
        used = (prices.truck + route(subset, trucks[0]) + best(left - set(subset), trucks[1:]) for subset in subsets)
        return min([best(left, trucks[1:]), *used])

    return best(set(range(len(jobs))), [depot for depot, count in enumerate(depots.trucks) for _ in range(count)])


def two_ends():
    """A job near each of two depots: one truck drives 100 km, and two together 20."""
    return road(
        truck_depots=f"depot,opens,closes\nYard,{at(0)},{at(480)}\nInland,{at(0)},{at(480)}",
        jobs="job,kind,customer,terminal\nnear,import,Port,Port\nfar,import,Inland,Inland",
    )
