"""What a solve promises about locks, the past, its start and its budget."""

import math
import random

import pytest

import hinterland
from hinterland.planners.depots.methods.auto import mip, perfect_information_bound
from hinterland.tables.settings import with_settings
from tests.support.cases import rules_of, solver
from tests.support.depots import BEST, DEPOTS, listed, moves, tiny

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in DEPOTS.methods]
YARDSTICKS = [name for name in METHODS if name != "auto"]
solve = solver("depots")


def early_request(stock):
    """B asks for 5 in period 2. Period 12 is beyond the lookahead until period 5."""
    return tiny(
        depots=f"A,{stock},500,10,0;B,0,500,10,0;C,0,500,10,0",
        depot_lanes="A,B,10;A,C,10",
        depot_flows="B,2,0,5;C,13,0,5",
        settings="depot_wait_limit,1",
    )


@pytest.mark.parametrize("method", [name for name in METHODS if name != "none"])
@pytest.mark.parametrize(("stock", "for_b"), [(5, []), (7, [(1, "A", "B", 2)]), (12, [(1, "A", "B", 5)])])
def test_a_lock_beyond_the_lookahead_keeps_its_stock_and_no_more(method, stock, for_b):
    result = solve(early_request(stock), method, start=moves("12,A,C,5,yes"))
    assert listed(result) == [(12, "A", "C", 5), *for_b]
    assert result.violations == [] and "note" not in result.details


def test_locking_its_own_moves_does_not_make_auto_add_more():
    """In period 1 it saw the locked move take a container from A, but not what that gains at B."""
    case = tiny(
        depots="A,0,500,50;B,3,500,50",
        depot_lanes="A,B,100;B,A,100",
        depot_flows="A,2,0,2;A,3,2,0;B,3,0,2",
        settings="lookahead,1",
    )
    first = solve(case)
    again = solve(case, start=moves("1,B,A,2,yes;2,A,B,1,yes"))
    assert listed(first) == listed(again) == [(1, "B", "A", 2), (2, "A", "B", 1)]
    assert again.objective == 350 and "note" not in again.details


def test_auto_keeps_a_start_that_turns_out_better_and_says_so():
    """Nothing that a policy may read tells of B's requests."""
    case = tiny(depots="A,2,500,50;B,0,500,50", depot_lanes="A,B,100", depot_flows="B,2,0,0,0,2", settings="")
    result = solve(case, start=moves("1,A,B,2"))
    assert (solve(case).objective, result.objective) == (2 * 550, 200)
    assert "the start, which was kept" in result.details["note"]


@pytest.mark.parametrize("method", YARDSTICKS)
def test_a_yardstick_returns_its_own_plan_though_the_start_is_better(method):
    result = solve(tiny(), method, start=moves(BEST))
    assert result.plan == solve(tiny(), method).plan
    assert "The start was better" in result.details["note"]


@pytest.mark.parametrize("method", METHODS)
def test_a_past_move_stays_even_if_it_lacked_stock(method):
    result = solve(tiny(), method, start=moves("1,Duisburg,Venlo,9"), depot_today=2)
    assert (listed(result)[0], rules_of(result)) == ((1, "Duisburg", "Venlo", 9), ["stock"])


def test_when_no_move_could_arrive_any_more_the_plan_returns_at_once():
    steps = []
    case = with_settings(tiny(), {"depot_today": 4})
    result = hinterland.solve("depots", case, start=moves("1,Duisburg,Venlo,1"), progress=steps.append)
    assert (listed(result), result.status, steps) == ([(1, "Duisburg", "Venlo", 1)], "optimal", [])


def test_a_request_that_nothing_can_serve_is_lost_in_the_bound_too(monkeypatch):
    monkeypatch.setattr(mip, "MOST_POOL_PERIODS", 0)
    usual, case = solve(tiny()), tiny()
    case["depots"] = case["depots"].with_row(depot="Island", initial_stock=0, shortage_cost=1e8)
    case["depot_flows"] = case["depot_flows"].with_row(depot="Island", period=1, demand=1)
    result = solve(case)
    assert (result.objective, result.bound) == (usual.objective + 1e8, usual.bound + 1e8)


@pytest.mark.parametrize("seed", range(10))
def test_with_true_forecasts_no_method_spends_the_stock_of_a_lock(seed):
    rng = random.Random(seed)
    case = tiny(
        depots=";".join(f"{depot},{rng.randint(3, 8)},300,20,1" for depot in "ABC"),
        depot_lanes=";".join(f"{a},{b},{rng.randint(5, 70)},1" for a in "ABC" for b in "ABC" if a != b),
        depot_flows=";".join(
            f"{depot},{period},{rng.randint(0, 1)},{rng.randint(0, 3) * (depot != 'A')}"
            for depot in "ABC"
            for period in range(1, 13)
        ),
        settings=f"lookahead,{rng.randint(1, 3)};depot_wait_limit,2",
    )
    start = moves(f"{rng.randint(2, 11)},A,B,3,yes")
    for method in YARDSTICKS:
        result = solve(case, method, start=start)
        assert result.violations == [] and "note" not in result.details


def test_a_small_work_limit_hands_over_to_the_cheap_policy_and_says_so():
    result = hinterland.solve("depots", hinterland.example("depots"), work_limit=0.003)
    assert result.violations == [] and result.details["note"].startswith("Time ran out: from period")
    own = result.details["own_periods"]
    assert f'from period {own + 1} "Each depot decides" planned' in result.details["note"]
    assert own + result.details["stand_in_periods"] == 14


def test_auto_says_when_the_flow_took_the_place_of_its_integer_programme(monkeypatch):
    monkeypatch.setattr(mip, "solve", lambda window, budget: mip.MipResult(None, -math.inf))
    result = solve(tiny())
    assert result.violations == [] and "so the flow planned in its place" in result.details["note"]


def test_auto_says_why_it_has_no_bound(monkeypatch):
    out_of_time = hinterland.solve("depots", hinterland.example("depots", size="regular"), work_limit=0.003)
    assert out_of_time.bound is None and "no bound, because its flow was not solved" in out_of_time.details["note"]
    monkeypatch.setattr(perfect_information_bound, "_MOST_ARCS", 10)
    too_large = solve(tiny())
    assert too_large.bound is None and "more than 10 arcs" in too_large.details["note"]


@pytest.mark.wall_clock
def test_two_workers_on_the_clock_give_a_valid_plan():
    result = hinterland.solve("depots", hinterland.example("depots"), time_limit=0.5, workers=2)
    assert result.violations == []
    assert result.bound is None or result.bound <= result.objective
