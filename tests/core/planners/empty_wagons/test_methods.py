from math import inf

import numpy as np
import pytest

import hinterland
from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, nearest_first
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.solving.budget import Budget
from tests.support.cases import solver
from tests.support.empty_wagons import EMPTY_WAGONS, moves, optimum, random_week, reading, thesis_example, week

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in EMPTY_WAGONS.methods]
solve = solver("empty-wagons")


@pytest.mark.parametrize("method", METHODS)
def test_the_example_of_the_thesis(method):
    assert solve(thesis_example(), method, time_limit=0.3).objective == 16_560


def test_two_lines_cannot_claim_the_same_onward_wagons():
    """With the thesis's own (7) this takes 2 reclassifications."""
    star = week(
        yards="H;A,H;B,H;C,H;D,H",
        links="H,A,1;H,B,1;H,C,1;H,D,1",
        wagon_supply="1,A,W,4;1,B,W,4",
        wagon_demand="1,C,W,6;1,D,W,2",
    )
    assert solve(star, "ip").terms["reclassification"] == 3000


def test_an_overnight_stop_saves_a_reclassification_unless_handling_is_dear():
    assert solve(week(), "ip").objective == 1000 + 90 + 150
    assert solve(week(), "ip", empty_handling_cost=1005).terms["reclassification"] == 1000


def test_a_dearer_reclassification_never_means_more_of_them():
    counts = [
        reading(week(), solve(week(), "ip", empty_reclassification_cost=price).plan).reclassifications
        for price in (10, 74, 76, 1000)
    ]
    assert counts == [1, 1, 0, 0]


def test_a_repeating_week_brings_the_opening_stock_back():
    case = week(wagon_supply=",H,W,3;2,A,W,3", wagon_demand="1,B,W,3;2,B,W,0")
    assert reading(case, solve(case, time_limit=0.3).plan).missing.sum() == 3
    assert reading(case, solve(case, time_limit=0.3, empty_restock_cost=600).plan).missing.sum() == 0


@pytest.mark.parametrize("seed", range(25))
def test_against_brute_force(seed):
    case = random_week(seed)
    best = optimum(seed)
    results = {
        method: hinterland.solve("empty-wagons", case, method=method, work_limit=0.15 if method == "auto" else 20)
        for method in METHODS
    }
    if best == inf:
        assert all(result.violations for result in results.values())
        return
    for method, result in results.items():
        assert result.violations == [], method
        assert result.objective >= best - 1e-6, method
    assert results["auto"].objective == pytest.approx(best)
    assert results["ip"].objective == pytest.approx(best)
    assert results["ip"].status == "optimal"
    assert results["ip"].details["stand_ins"] == 0


@pytest.mark.parametrize("seed", range(25))
def test_the_bound_never_beats_the_optimum(seed):
    bound = LagrangianBound(Arrays(whole_week(EMPTY_WAGONS.problem(random_week(seed)), [])))
    for step in range(200):
        bound.improve(Budget.of(60), step / 200)
    assert 0 <= bound.value <= optimum(seed) + 1e-6


def test_the_search_counts_as_the_checker_does_and_can_take_up_a_plan():
    problem = EMPTY_WAGONS.problem(hinterland.example("empty-wagons", scale=2))
    arrays = Arrays(whole_week(problem, []))
    search, again = (Search(arrays, nearest_first(arrays), np.random.default_rng(0)) for _ in range(2))
    search.complete(Budget.of(1))
    first = search.cost
    search.anneal(5000, 50.0)
    plan = Plan(problem, {"wagon_moves": moves_table(problem, search.snapshot())})
    again.load(plan)
    assert first > search.cost == pytest.approx(judge(plan).objective) == again.cost


@pytest.mark.parametrize("method", METHODS)
def test_locked_rows_stay_and_get_their_wagons(method):
    start = moves("2,W,H,B,2,H/B,yes;1,W,A,B,1")
    result = solve(week(), method, time_limit=0.3, start=start)
    assert (result.violations, result.terms["shortage"]) == ([], 0)
    assert next(result.plan["wagon_moves"].rows()) == next(start["wagon_moves"].rows())


@pytest.mark.parametrize("method", METHODS)
def test_surplus_is_parked_on_a_branch_that_it_would_not_otherwise_use(method):
    result = solve(week(yards="H,,0;A,H,0;B,H", wagon_demand=""), method, time_limit=0.3)
    assert (result.objective, result.violations) == (1000 + 120 + 1000 + 100, [])


def test_auto_beats_planning_by_day_on_the_example_and_proves_a_small_gap():
    case = hinterland.example("empty-wagons")
    ours = solve(case, time_limit=1)
    for method in ("daily", "hub-regions", "base-regions"):
        assert solve(case, method).objective > ours.objective
    assert ours.gap < 0.15


def test_too_little_parking_gives_no_plan_and_says_why():
    result = solve(week(yards="H,,0;A,H,20;B,H,19"))
    assert (result.plan, result.violations[0].rule) == (None, "parking")
