"""What empty wagons adds to the contract of all planners: any length of route, locks far ahead, and true reasons."""

import random
from itertools import pairwise

import numpy as np
import pytest

import hinterland
from hinterland.planners.empty_wagons import edits, precheck
from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.methods import large_neighbourhood_search
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.planners.empty_wagons.problem import Move
from hinterland.planners.empty_wagons.shortages import sources, why_short
from hinterland.solving.budget import Budget
from tests.support.cases import solver
from tests.support.empty_wagons import EMPTY_WAGONS, moves, random_week, reading, week

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in EMPTY_WAGONS.methods]
solve = solver("empty-wagons")


def long_line(length, *, hub_first=True, **changes):
    """Yards 10 km apart, each 5,000 km from the hub. Two wagons each of 15 types go from one end to the other."""
    line = [f"Y{number}" for number in range(length)]
    types = [f"W{number}" for number in range(15)]
    yards = [f"{yard},Hub" for yard in line]
    usual = {
        "yards": ";".join(["Hub", *yards] if hub_first else [*yards, "Hub"]),
        "links": ";".join([*(f"Hub,{yard},5000" for yard in line), *(f"{a},{b},10" for a, b in pairwise(line))]),
        "wagon_types": ";".join(f"{name},10" for name in types),
        "wagon_supply": ";".join(f"1,{line[0]},{name},2" for name in types),
        "wagon_demand": ";".join(f"1,{line[-1]},{name},2" for name in types),
        "settings": "empty_train_cost,50;empty_reclassification_cost,20",
    }
    return week(**usual | changes)


@pytest.mark.parametrize("hub_first", [True, False])
@pytest.mark.parametrize("length", [16, 60])
def test_a_route_of_many_links_is_found_in_any_order_of_the_yards(length, hub_first):
    """The search once dropped paths beyond a length that depended on the first yard."""
    result = solve(long_line(length, hub_first=hub_first), time_limit=0.3)
    links = length - 1
    assert result.objective == links * (50 + 30 * 10) + (links - 1) * 20 + 30 * 25


def test_a_plan_under_search_stays_whole_when_its_groups_are_widened(monkeypatch):
    monkeypatch.setattr(large_neighbourhood_search, "_USUAL_LINKS", 0)
    problem = EMPTY_WAGONS.problem(hinterland.example("empty-wagons"))
    search = large_neighbourhood_search.cheapest_insertion(whole_week(problem, []), Budget.of(1))
    for _ in range(20):
        search.anneal(100, 500.0)
    verdict = judge(Plan(problem, {"wagon_moves": moves_table(problem, search.snapshot())}))
    assert (verdict.objective, verdict.violations) == (pytest.approx(search.cost), [])


def test_a_locked_move_gets_its_wagons_however_far_away_they_are():
    line = [f"Y{number}" for number in range(70)]
    case = week(
        yards=";".join([line[0], *(f"{yard},{parent}" for parent, yard in pairwise(line))]),
        links=";".join(f"{a},{b},10" for a, b in pairwise(line)),
        wagon_supply="1,Y0,W,1",
        wagon_demand="2,Y0,W,0",
        settings="empty_shortage_cost,1",
    )
    assert solve(case, time_limit=0.3, start=moves("2,W,Y69,Y68,1,,yes")).violations == []


@pytest.mark.parametrize("method", ["daily", "hub-regions", "base-regions"])
def test_planning_by_day_keeps_a_lock_that_it_cannot_see_coming(method):
    """It gives the only wagons to A's neighbour on day 1, and on day 3 a locked move needs them."""
    case = week(wagon_demand="1,B,W,4;3,H,W,4")
    result = solve(case, method, time_limit=2, start=moves("3,W,H,B,4,,yes"))
    assert result.violations == []
    assert "planned as a whole" in result.details["note"]


@pytest.mark.parametrize("method", METHODS)
def test_a_locked_plan_that_leaves_nothing_to_gain_returns_at_once(method):
    start = moves("2,W,A,B,4,,yes")
    result = solve(week(wagon_demand="2,B,W,9"), method, time_limit=1e6, start=start)
    assert (result.status, len(result.plan["wagon_moves"])) == ("optimal", 1)
    assert "Everything is locked" in result.details["note"]


def test_a_locked_plan_with_a_shortage_that_can_be_met_is_added_to():
    assert solve(week(), time_limit=1, start=moves("2,W,A,B,1,,yes")).terms["shortage"] == 0


def test_a_demand_that_nothing_can_serve_is_in_the_bound():
    usual = solve(long_line(16), time_limit=0.3)
    demand = ";".join([*(f"1,Y15,W{number},2" for number in range(15)), "1,Hub,X,500"])
    types = ";".join([*(f"W{number},10" for number in range(15)), "X,10"])
    result = solve(long_line(16, wagon_demand=demand, wagon_types=types), time_limit=0.3)
    assert result.terms["shortage"] == 500 * 10_000
    assert result.objective - result.bound <= usual.objective - usual.bound + 0.05 * usual.objective


def random_plan(problem, rng):
    """Moves without aim, of which those stay that keep the rules."""
    kept = []
    for _ in range(40):
        route = problem.usual_route(*rng.sample(range(len(problem.yards)), 2))
        tried = [*kept, Move(rng.randrange(problem.days), rng.randrange(2), route, 1)]
        if not judge(Plan(problem, {"wagon_moves": moves_table(problem, tried)})).violations:
            kept = tried
    return Plan(problem, {"wagon_moves": moves_table(problem, kept)})


@pytest.mark.parametrize("seed", range(12))
def test_the_reason_for_a_shortage_is_true(seed):
    case = {name: table for name, table in random_week(seed).items() if name != "parking_limits"}
    case["yards"] = case["yards"].put(range(len(case["yards"])), {"parking_m": 60.0})
    problem = EMPTY_WAGONS.problem(case)
    plan = random_plan(problem, random.Random(seed))
    before = judge(plan).objective
    assert (plan.short.sum(axis=(0, 1)) >= precheck.unavoidable_shortage(problem)).all()
    for cell in map(tuple, np.argwhere(plan.short).tolist()):
        day, yard, wagon_type = cell
        reason = why_short(plan, cell)
        for move, extra_cost in sources(plan, cell):
            after = judge(reading(case, edits.add(plan, move)))
            assert after.violations == []
            assert after.objective - before == pytest.approx(extra_cost - move.wagons * problem.prices.shortage)
        is_supplied = problem.opening[:, wagon_type].any() or problem.supply[: day + 1, :, wagon_type].any()
        assert reason.startswith("No wagon") != is_supplied
        if "all go to customers" in reason:
            for origin in set(range(len(problem.yards))) - {yard}:
                more = reading(case, edits.add(plan, Move(day, wagon_type, problem.usual_route(origin, yard), 1)))
                assert judge(more).violations or more.short.sum() >= plan.short.sum()


def test_wagons_that_leave_later_are_not_offered_because_others_arrive():
    case = week(wagon_supply="1,A,W,2;1,H,W,2", wagon_demand="1,B,W,2;2,B,W,0")
    plan = reading(case, moves("2,W,A,H,2;2,W,H,A,2"))
    assert sources(plan, (0, 2, 0)) == []


@pytest.mark.wall_clock
def test_two_workers_on_the_clock_keep_the_rules():
    result = hinterland.solve("empty-wagons", hinterland.example("empty-wagons"), time_limit=0.5, workers=2)
    assert result.violations == []
    assert result.bound is None or result.bound <= result.objective
