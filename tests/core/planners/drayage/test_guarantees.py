"""What every drayage result can be relied on for: locks, starts, bounds, budgets and reasons."""

import random
from datetime import datetime, timedelta
from itertools import product

import pytest

import hinterland
from hinterland.planners.drayage import reasons
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.auto import exhaustive_search
from hinterland.planners.drayage.methods.reachability import out_of_reach
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.planners.drayage.scheduling import Scheduler
from hinterland.solving.budget import Budget
from tests.support.cases import edited, tables
from tests.support.drayage import BEST, DRAYAGE, at, random_case, reading, road, routes, valid_days

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in DRAYAGE.methods]
ENDLESS = 1e6
"""A work limit that a test would not outlive."""


def solve(case, method="auto", work=0.1, start=None, seed=0, **settings):
    return hinterland.solve("drayage", case, method=method, work_limit=work, start=start, seed=seed, settings=settings)


def stops(result):
    return [(row["truck"], row["job"]) for row in result.plan["routes"].rows()]


@pytest.fixture
def searching(monkeypatch):
    """`auto` as it runs on cases that are too large to list every route."""
    monkeypatch.setattr(exhaustive_search, "MOST_JOBS", 0)


@pytest.mark.parametrize("method", METHODS)
def test_a_fully_locked_plan_returns_at_once(method):
    case = hinterland.example("drayage")
    first = solve(case, "insertion", starts=1)
    start = {"routes": first.plan["routes"].put(range(24), {"locked": "yes"})}
    result = solve(case, method, ENDLESS, start)
    assert sorted(stops(result)) == sorted(stops(first))
    assert (result.bound, result.violations, "is locked" in result.details["note"]) == (None, [], True)


def test_a_lock_leaves_the_way_of_an_empty_free():
    start = routes(f"T,1,box,,Day,{at(30)},,yes;T,2,in,Port,,,,yes;T,3,out,Port,,,,yes")
    assert solve(road(), work=ENDLESS, start=start).objective == 100_070


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "rows",
    [
        f"T,1,box,,Day,{at(30)},,yes;T,2,cancelled",
        f"T,1,cancelled,,Day,{at(30)};T,2,box,,,,,yes",
        f"T,1,in,Port,Day,{at(0)};T,2,box,,,,,yes",
        f"T,1,box,,Day,{at(30)},,yes;U,1,box,,Day,{at(30)}",
        f"T,1,box,,Day,{at(30)};T,2,in,,,,,yes;T,3,cancelled",
        "T,1,box,,Day,,,yes",
        "T,1,box,,,,,yes",
    ],
    ids=["cancelled", "cancelled first", "late", "twice", "partner cancelled", "no departure", "no depot"],
)
def test_what_is_not_locked_gives_way_to_the_rules(method, rows):
    """Such a truck used to be copied whole, and a second one sent although the depot has only one."""
    result = solve(edited(road(), "truck_depots", 0, trucks=1), method, 0.02, routes(rows))
    assert (result.violations, stops(result)[0]) == ([], ("T", "box"))
    assert result.objective == 100_070 or method != "auto"


@pytest.mark.parametrize("method", ["auto", "insertion"])
def test_a_locked_job_gets_the_partner_that_it_cannot_do_without(method):
    case = edited(road(), "drayage_terminals", 0, empties="no")
    result = solve(case, method, start=routes(f"T,1,in,Port,Day,{at(30)},,yes"))
    assert (result.violations, ("T", "out") in stops(result)) == ([], True)


def test_a_truck_with_a_mistake_counts_against_its_depot():
    case = edited(road(), "truck_depots", 0, trucks=1)
    start = routes(f"T,1,cancelled,,Day,{at(30)},,yes")
    assert stops(solve(case, start=start)) == [("T", "cancelled")]
    both = routes(f"T,1,cancelled,,Day,{at(30)};U,1,box,,Day,{at(30)}")
    assert "fleet-size" in [finding.rule for finding in hinterland.check("drayage", case, both).violations]


def one_way_street():
    """`far` is in time only after `near`, and only on the early shift, which is the dearer one for `near` alone."""
    slow = 900
    return road(
        road_distances=f"""origin,destination,distance_km,drive_min
            Yard,Port,10,\nYard,A,10,\nYard,B,10,{slow}\nB,Yard,10,10\nA,B,10,\nA,Port,10,\nPort,B,10,{slow}\nB,Port,10,10""",
        drayage_terminals="terminal\nPort",
        truck_depots=f"""depot,opens,closes,trucks,location
            Early,{at(0)},{at(200)},1,Yard\nLate,{at(300)},{at(600)},1,Port""",
        jobs=f"job,kind,customer,terminal,latest\nnear,import,A,Port,\nfar,export,B,Port,{at(200)}",
    )


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize("rows", [None, f"T,1,near,,Late,{at(300)}"])
def test_a_job_that_fits_only_behind_another_is_served(method, rows, searching):
    result = solve(one_way_street(), method, start=rows and routes(rows))
    assert [job for _, job in stops(result)] == ["near", "far"]
    assert result.bound <= result.objective == 100_050


@pytest.mark.parametrize("method", METHODS)
def test_no_method_loses_a_start_that_it_would_not_have_found(method):
    result = solve(one_way_street(), method, start=routes(f"T,1,near,,Early,{at(0)};T,2,far"))
    assert result.objective == 100_050


def test_annealing_continues_from_a_better_start():
    case = hinterland.example("drayage", scale=3)
    first = solve(case, "1-da", 5, starts=1, iterations=100)
    again = solve(case, "1-da", 5, first.plan, starts=1, iterations=100, threshold=0)
    assert again.objective < first.objective


def overbooked(seed, jobs):
    """Three appointments a day for each of two trucks, so that the price of the jobs left out dwarfs the km."""
    rng = random.Random(seed)
    places = [f"C{job},{51 + rng.uniform(-0.1, 0.1):.3f},{7 + rng.uniform(-0.1, 0.1):.3f}" for job in range(jobs)]
    times = [at(rng.choice([120, 300, 480])) for _ in range(jobs)]
    rows = [f"J{job},{rng.choice(['import', 'export'])},C{job},T,{time},{time},60" for job, time in enumerate(times)]
    return tables(
        locations="\n".join(["location,latitude,longitude", "T,51,7", *places]),
        drayage_terminals="terminal\nT",
        truck_depots=f"depot,opens,closes,trucks\nT,{at(0)},{at(720)},2",
        jobs="\n".join(["job,kind,customer,terminal,earliest,latest,service_min", *rows]),
    )


@pytest.mark.parametrize("seed", range(3))
def test_jobs_left_out_hide_no_kilometres(seed):
    """Each used to hide one, since the search stopped within a share of the whole cost."""
    case = overbooked(seed, jobs=40)
    best = solve(case, "exact", 20)
    assert best.status == "optimal"
    assert solve(case, work=0.5, seed=seed).objective == pytest.approx(best.objective, abs=1e-3)
    bounded = solve(case, "partition-bound", 2)
    assert bounded.bound <= best.objective + 1e-4
    assert bounded.status == "feasible" or bounded.objective == pytest.approx(best.objective, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "bi-da", "partition-bound"])
@pytest.mark.parametrize("window", [{"latest": at(-60)}, {"earliest": at(475)}, {"latest": at(45)}])
def test_a_job_that_nothing_can_serve_is_lost_in_the_bound_too(method, window, searching):
    """The last of these windows could be met in free flow."""
    case = road(speed_profile=f"start,end,speed_share\n{at(0)},{at(40)},0.5")
    case["jobs"] = case["jobs"].with_row(job="lost", kind="import", customer="A", terminal="Port", **window)
    result = solve(case, method, 0.3)
    assert 10_100_000 <= result.bound <= result.objective == 10_100_070
    assert result.details["bounds"]["unserved_jobs"] == 1


@pytest.mark.parametrize("seed", range(15))
def test_no_route_serves_a_job_that_is_called_out_of_reach(seed):
    problem = DRAYAGE.problem(random_case(seed))
    served = {job for day in valid_days(problem) for job in day.tour.jobs}
    assert served.isdisjoint(out_of_reach(problem, Budget.of_work(1)).tolist())


@pytest.mark.parametrize("seed", range(30))
def test_the_reason_why_a_job_is_unserved_is_true(seed):
    case = random_case(seed, jobs=6)
    made = solve(case, "insertion", starts=1).plan["routes"]
    plan = reading(case, {"routes": made.take(made["truck"] != f"Truck {seed % 3}")})
    problem = plan.problem
    alone = list(valid_days(problem, most_jobs=1))
    for job in range(len(problem.jobs)):
        reason = reasons.why_unserved(plan, job)
        depots = {day.tour.depot for day in alone if day.tour.jobs == (job,)}
        has_free_truck = any(plan.trucks_out[depot] < problem.depots.trucks[depot] for depot in depots)
        if not problem.depots.trucks.any():
            assert reason == "There are no trucks."
        elif not depots:
            assert reason.startswith("Even with a truck to itself")
        elif not has_free_truck:
            assert reason == "Every truck that could do it on its own is in use."
        else:
            assert reason.startswith(("Not planned yet", "A truck for it would cost"))


def weeks(days, seed=0):
    """Open windows, a depot that never closes, and two rush hours a day."""
    rng, first = random.Random(seed), datetime(2027, 3, 9, 6)
    rush_hours = [first + timedelta(days=day, hours=hour) for day, hour in product(range(days), (0, 9))]
    periods = [f"{start},{start + timedelta(hours=rng.randint(2, 9))},0.{rng.randint(3, 9)}" for start in rush_hours]
    return road(
        truck_depots=f"depot,opens,closes\nYard,{first},{first + timedelta(days=days)}",
        speed_profile="\n".join(["start,end,speed_share", *periods]),
        jobs="\n".join(["job,kind,customer,terminal", *(f"J{job},import,{'AB'[job % 2]},Port" for job in range(20))]),
    )


@pytest.mark.parametrize(("seed", "jobs"), list(enumerate([1, 3, 8, 20])))
def test_the_departure_is_the_best_of_all_minutes(seed, jobs):
    problem = DRAYAGE.problem(weeks(2, seed))
    tour = Tour(tuple(range(jobs)), (NONE,) * jobs, 0, 0)
    days = (Day(problem, tour._replace(departure=minute)) for minute in range(problem.horizon))
    best = min((day for day in days if not day.breaches), key=lambda day: day.duration_min)
    assert Scheduler(problem).timed(tour) == best.tour


def test_weeks_of_departures_are_not_followed_one_by_one(monkeypatch):
    """That took seconds after the time was up."""
    problem = DRAYAGE.problem(weeks(30))
    drives = []
    arrival = problem.clock.arrival
    monkeypatch.setattr(problem.clock, "arrival", lambda *drive: drives.append(drive) or arrival(*drive))
    Scheduler(problem).timed(Tour(tuple(range(20)), (NONE,) * 20, 0, 0))
    assert len(drives) < 100


@pytest.mark.wall_clock
@pytest.mark.parametrize("method", ["auto", "partition-bound"])
def test_two_workers_on_the_clock_keep_the_rules_and_the_start(method, searching):
    result = hinterland.solve("drayage", road(), method=method, time_limit=0.3, workers=2, start=routes(BEST))
    assert (result.violations, result.objective) == ([], 100_070)
