"""What train services add to the contract of all planners: the report's own plans, lost orders, and true reasons."""

import random

import numpy as np
import pytest

import hinterland
from hinterland.planners.synchromodal.check import judge
from hinterland.planners.synchromodal.methods.auto import solve as auto
from hinterland.planners.synchromodal.methods.published import heuristics
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE, Decisions
from hinterland.planners.synchromodal.reasons import why_unserved
from tests.support.cases import solver
from tests.support.synchromodal import (
    BASE,
    BEST,
    C1,
    M2,
    STORM,
    SYNCHROMODAL,
    WORKS,
    at,
    plan_of,
    random_case,
    reading,
    tiny,
)

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in SYNCHROMODAL.methods]
OWN_PLANS = ["iwm", "iwm-big-m"]
solve = solver("synchromodal")


@pytest.mark.parametrize("method", OWN_PLANS)
def test_the_infinite_wagon_model_returns_its_own_plan_and_says_that_the_start_was_better(method):
    result = solve(tiny(), method, start=plan_of(*BEST))
    assert result.objective == 5400
    assert "The start was better" in result.details["note"]


@pytest.mark.parametrize("method", [name for name in METHODS if name not in OWN_PLANS])
def test_every_other_method_keeps_a_better_start(method):
    assert solve(tiny(), method, time_limit=0.3, start=plan_of(*BEST)).objective == 1825


def test_a_stand_in_for_the_model_does_not_displace_a_better_start():
    result = solve(tiny(), "iwm", time_limit=1e-5, start=plan_of(*BEST))
    assert result.objective == 1825
    assert "the start stood in" in result.details["note"]


def locked_in_every_scenario(plan):
    wanted = {"departures": np.ones(plan.runs.shape, bool), "routings": np.ones(plan.rides.shape, bool)}
    tables = plan.tables_for(plan.decisions, wanted=wanted)
    return {name: table.put(range(len(table)), {"locked": "yes"}) for name, table in tables.items()}


@pytest.mark.parametrize("method", METHODS)
def test_a_plan_that_is_locked_in_every_delay_scenario_returns_at_once(method):
    start = locked_in_every_scenario(reading(tiny(), plan_of(f",M1,{at(8)}", ",001,M1")))
    result = solve(tiny(), method, time_limit=1e6, start=start)
    assert (result.plan, result.status) == (start, "optimal")
    assert "Everything is locked" in result.details["note"]


@pytest.mark.parametrize("method", METHODS)
def test_locks_hold_in_their_own_delay_scenario(method, monkeypatch):
    monkeypatch.setattr(auto, "_MOST_RIDES_TO_PROVE", -1)
    monkeypatch.setattr(heuristics, "_MOST_RIDES_AT_ONCE", 0)
    start = plan_of(f",M2,{at(66)},yes;,C1,{at(12)};storm,C1,,yes", "works,001,M2,yes;,003,,yes")
    result = solve(tiny(), method, time_limit=0.2, start=start)
    slot, trip = reading(tiny(), result.plan).decisions
    assert result.violations == []
    assert (slot[BASE, M2], slot[STORM, C1]) == (1, NONE)
    assert (trip[WORKS, 0], trip[BASE, 2]) == (M2, NONE)
    assert [(table["locked"] == "yes").sum() for table in result.plan.values()] == [2, 2]


def test_a_locked_base_leaves_the_other_delay_scenarios_open():
    base = solve(tiny(), "iwm").plan
    start = {name: table.put(range(len(table)), {"locked": "yes"}) for name, table in base.items()}
    assert solve(tiny(), time_limit=1, start=start).objective < 5400


@pytest.mark.parametrize("method", METHODS)
def test_of_two_rows_for_one_order_the_locked_one_holds(method):
    result = solve(tiny(), method, time_limit=0.2, start=plan_of("", ",001,M1;,001,C1,yes"))
    assert result.violations == []
    assert reading(tiny(), result.plan).decisions.trip[0, 0] == 1


@pytest.mark.parametrize(
    ("size_teu", "release", "due"),
    [(10_000, 6, 99), (3, 90, 99), (1, 6, 7)],
    ids=["too large", "released too late", "due too early"],
)
def test_an_order_that_nothing_can_serve_is_in_the_bound(size_teu, release, due, monkeypatch):
    monkeypatch.setattr(auto, "_MOST_RIDES_TO_PROVE", -1)
    case = tiny(customers="One,1,4000;Two,0.9,2000;Strict,1,9000000")
    order = {"order": "X", "customer": "Strict", "origin": "Hub", "destination": "Malmö", "size_teu": size_teu}
    orders = [*case["orders"].rows(), order | {"release": at(release), "due": at(due)}]
    result = solve(case | {"orders": hinterland.table("orders", orders)}, time_limit=0.5)
    assert result.objective > 9_000_000
    assert result.objective - result.bound < 5000


def violations_with(plan, scenario, order, trip):
    trips = plan.decisions.trip.copy()
    trips[scenario, order] = trip
    changed = Plan(plan.problem, plan.tables_for(Decisions(plan.decisions.slot, trips)))
    return {finding.rule for finding in judge(changed).violations}


def random_plan(problem, rng):
    """The same in every delay scenario, and within the rules."""
    slots = [rng.choice([NONE, 0, 0]) for _ in range(len(problem.trips))]
    trips = np.full((len(problem.scenarios), len(problem.orders)), NONE)
    plan = Plan(problem, Plan(problem, {}).tables_for(Decisions(np.array([slots] * len(trips)), trips)))
    for order in range(len(problem.orders)):
        trip = rng.randrange(len(problem.trips))
        if not violations_with(plan, slice(None), order, trip):
            trips[:, order] = trip
            plan = Plan(problem, plan.tables_for(Decisions(plan.decisions.slot, trips.copy())))
    return plan


@pytest.mark.parametrize("seed", range(25))
def test_the_reason_for_an_unserved_order_is_true(seed):
    """By what the checker says to putting the order on each trip."""
    problem = SYNCHROMODAL.problem(random_case(seed))
    plan = random_plan(problem, random.Random(seed))
    assert judge(plan).violations == []
    for order in np.flatnonzero(~plan.rides[0]).tolist():
        broken = [violations_with(plan, 0, order, trip) for trip in range(len(problem.trips))]
        reaching = [trip for trip, rules in enumerate(broken) if not rules & {"origin", "release", "truck-lane"}]
        able = [broken[trip] for trip in reaching if problem.capacity[trip] >= problem.size[order]]
        running = [rules for rules in able if "trip-runs" not in rules]
        claims = {
            "No trip leaves": all("origin" in rules for rules in broken),
            "No line": all(rules & {"origin", "truck-lane"} for rules in broken),
            "It is released after": not reaching and any("release" in rules for rules in broken),
            "It is larger": reaching and not able,
            "None of the trips": able and not running,
            "Every running trip": running and all("capacity" in rules for rules in running),
            "A trip has room": set() in running,
        }
        reason = why_unserved(plan, 0, order)
        assert any(reason.startswith(words) and is_true for words, is_true in claims.items()), reason


def test_a_train_that_is_too_small_is_not_called_full():
    case = tiny(trips=f"M1,M,{at(8)},,,2;M2,M,{at(54)}", delays="")
    assert why_unserved(reading(case, plan_of(f",M1,{at(8)}")), 0, 0).startswith("None of the trips")


@pytest.mark.wall_clock
def test_two_workers_on_the_clock_keep_the_rules():
    result = hinterland.solve("synchromodal", hinterland.example("synchromodal"), time_limit=0.5, workers=2)
    assert result.violations == []
    assert result.bound is None or result.bound <= result.objective
