import threading

import pytest

import hinterland
from hinterland.planners.drayage.methods.auto import exhaustive_search
from hinterland.planners.registry import SPECS
from hinterland.project.store import Project
from tests.support.cases import edited
from tests.support.drayage import BEST, DRAYAGE, TINY, at, optimum, random_case, road, routes, two_ends

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in DRAYAGE.methods]
BRIEF = {"starts": 20, "iterations": 300}


def solve(case, method="auto", time_limit=20, start=None, **settings):
    return hinterland.solve(
        "drayage", case, method=method, time_limit=time_limit, start=start, settings=BRIEF | settings
    )


@pytest.fixture
def searching(monkeypatch):
    """`auto` as it runs on cases that are too large to list every route."""
    monkeypatch.setattr(exhaustive_search, "MOST_JOBS", 0)


@pytest.mark.parametrize("approach", ["integrated", "sequential"])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_street_turn(method, approach):
    result = solve(road(), method, approach=approach)
    assert (result.objective, result.violations) == (100_070, [])
    assert str(result.plan["routes"]["departure"][0]) == at(50)  # The latest that is in time for `box`.
    assert result.bound is None or approach == "integrated" or method == "auto"


@pytest.mark.parametrize("method", ["auto", "exact"])
@pytest.mark.parametrize(("settings", "km"), [({}, 206), ({"street_turns": "no"}, 209), ({"street_turn_min": 60}, 209)])
def test_the_optima_of_the_tiny_case(method, settings, km):
    result = solve(hinterland.load(TINY), method, **settings)
    assert (result.status, result.objective) == ("optimal", 100_000 + km)


@pytest.mark.parametrize("seed", range(18))
def test_exact_methods_agree_with_brute_force(seed):
    case = random_case(seed)
    for method, settings in (("exact", {}), ("partition", {"width": 1}), *([("auto", {})] if seed % 3 else [])):
        result = solve(case, method, **settings)
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum(seed), abs=1e-4)), method


@pytest.mark.parametrize("seed", range(18))
def test_no_bound_beats_the_optimum(seed, searching):
    case = random_case(seed)
    results = [solve(case, "partition-bound", relaxation=name) for name in ("lp", "bip", "arc-lp", "weak-sec")]
    for result in (*results, solve(case, time_limit=0.1)):
        assert result.violations == []
        assert result.bound - 1e-4 <= optimum(seed) <= result.objective + 1e-4


@pytest.mark.parametrize("seed", range(9))
def test_every_method_keeps_every_rule_and_every_lock(seed):
    case = random_case(seed, jobs=12)
    first = solve(case, "insertion").plan["routes"]
    first = first.put(range(0, len(first), 2), {"locked": "yes", "Remark": "promised"})

    def locked(table):
        rows = [row for row in table.rows() if row["locked"] == "yes"]
        return [
            (r["truck"], r["depot"], r["job"], r["Remark"]) for r in sorted(rows, key=lambda r: (r["truck"], r["stop"]))
        ]

    for method, start in ((method, start) for method in METHODS for start in (None, {"routes": first})):
        approach, speedup = ["integrated", "sequential"][seed % 2], f"v{seed % 4}"
        result = solve(case, method, 0.05, start, approach=approach, speedup=speedup)
        assert result.violations == [], method
        assert locked(result.plan["routes"]) == (locked(first) if start else []), method


def test_other_jobs_go_in_between_locked_ones():
    result = solve(road(), time_limit=0.1, start=routes(f"Anna,1,box,,Day,{at(30)},,yes;Anna,2,out,Port,,,,yes"))
    assert [(row["truck"], row["job"]) for row in result.plan["routes"].rows()] == [
        ("Anna", job) for job in ("box", "in", "out")
    ]


def test_a_locked_job_is_served_even_at_a_loss():
    """The plan without rows used to win here."""
    result = solve(road(), time_limit=0.1, start=routes(f"T,1,box,,Day,{at(30)},,yes"), drayage_unserved_cost=1)
    assert result.plan["routes"]["job"].tolist() == ["box", "in"]  # The empty rides back at no cost.


def test_the_allocation_passes_over_a_terminal_that_is_too_slow():
    """By way of Inland, which is as near to B, the empty comes at 07:35; by way of Port at 06:45."""
    case = road(
        drayage_terminals="terminal\nInland\nPort",
        jobs=f"job,kind,customer,latest\nout,empty-delivery,B,{at(60)}",
    )
    assert solve(case, "insertion", approach="sequential").plan["routes"]["empty_terminal"].tolist() == ["Port"]


def test_empties_are_paired_when_no_terminal_takes_them(searching):
    """The search used to leave both out, since neither fits alone."""
    assert solve(edited(road(), "drayage_terminals", 0, empties="no"), time_limit=0.1).objective == 100_070


def test_locks_that_break_a_rule_stay_and_are_reported():
    result = solve(road(), time_limit=0.1, start=routes(f"T,1,in,Port,Day,{at(0)},,yes;T,2,box,,,,,yes"))
    assert ([finding.rule for finding in result.violations], result.terms["unserved_jobs"]) == (["time-window"], 0)


def test_a_job_is_left_out_when_that_is_cheaper(searching):
    """`box` costs a truck and 60 km, and both empties ride along for 10 km more."""
    for price, left in ((57, 0), (56, 3)):
        result = solve(road(), time_limit=0.1, drayage_unserved_cost=price, drayage_truck_cost=100)
        assert result.terms["unserved_jobs"] == left


@pytest.mark.parametrize("method", METHODS)
def test_no_jobs_or_no_trucks(method):
    assert solve(road(jobs="job,kind,customer"), method).objective == 0
    assert solve(edited(road(), "truck_depots", 0, trucks=0), method).terms["unserved_jobs"] == 3


@pytest.mark.parametrize("method", METHODS)
def test_stop_gives_a_plan(method):
    (stop := threading.Event()).set()
    result = hinterland.solve("drayage", hinterland.example("drayage"), method=method, time_limit=3600, stop=stop)
    assert (result.violations, result.terms["unserved_jobs"] < 24) == ([], True)


def test_solving_again_never_makes_a_plan_worse(searching):
    (stop := threading.Event()).set()
    assert hinterland.solve("drayage", road(), start=routes(BEST), stop=stop).objective == 100_070


def test_the_directions_of_the_thesis_hold_on_a_made_up_day():
    case, settings = hinterland.example("drayage", scale=3), {"method": "2-da-ts", "iterations": 1500}
    usual, banned = solve(case, **settings).terms, solve(case, street_turns="no", **settings).terms
    quick = solve(case, drayage_km_cost=0, drayage_minute_cost=1, **settings).terms
    assert usual["distance_km"] < banned["distance_km"] and usual["trucks"] <= banned["trucks"]
    assert quick["duration_min"] < usual["duration_min"]


@pytest.mark.parametrize("seed", [1, 2, 4, 5])
def test_the_integrated_optimum_is_never_worse_than_the_sequential(seed):
    assert solve(random_case(seed), "exact", approach="sequential").objective >= optimum(seed) - 1e-4


@pytest.mark.parametrize("method", ["im", "bi-da", "bi-da-star"])
def test_a_front_is_stored_whole(method, tmp_path):
    result = solve(two_ends(), method)
    assert [(terms["trucks"], terms["distance_km"]) for terms in result.to_json()["front"]] == [(1, 100), (2, 20)]
    assert result.objective == 100_100
    hinterland.save(tmp_path / "p.hinterland", result=result, name="F")
    project = Project(tmp_path / "p.hinterland", SPECS)
    names = [plan.name for plan in project.plans(project.scenario().id)]
    assert names == ["F, 2 trucks", "F"]
