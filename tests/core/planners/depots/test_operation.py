"""A plan that is lived in: now, exact locks, counted stock, and few changes."""

import math
import random

import numpy as np
import pytest

import hinterland
from hinterland.errors import BadInput, HinterlandError
from hinterland.planners.depots import edits
from hinterland.planners.depots.example import with_noise
from hinterland.planners.depots.methods.auto import mip
from hinterland.planners.depots.plan import Move
from hinterland.tables.settings import with_settings
from tests.support.cases import rules_of, solver
from tests.support.depots import BEST, DEPOTS, by_brute_force, dated, listed, moves, random_case, reading, tiny

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in DEPOTS.methods]
POLICIES = [name for name in METHODS if name != "none"]
solve = solver("depots")


@pytest.fixture(params=["flow", "mip"])
def model(request, monkeypatch):
    if request.param == "flow":
        monkeypatch.setattr(mip, "MOST_POOL_PERIODS", 0)
    return request.param


def two_senders(flows="B,2,0,6", stock_of_c=0):
    """A has 9 for B at 60 each. Those of C cost 40."""
    return tiny(
        depots=f"A,9,500,10,0;B,0,500,10,0;C,{stock_of_c},500,10,0",
        depot_lanes="A,B,60;C,B,40",
        depot_flows=flows,
        settings="depot_wait_limit,0",
    )


@pytest.mark.parametrize(
    ("now", "today"),
    [("2026-12-01T00:00", 0), ("2027-01-05T00:00", 1), ("2027-01-05T23:59", 1), ("2027-02-04T08:00", 31)],
)
def test_now_gives_today_by_its_date(now, today):
    assert DEPOTS.problem(dated(f"depot_today,3;depot_now,{now}")).today == today


def test_next_period_moves_now_on_even_if_periods_are_no_whole_minutes():
    case = dated("depot_period_h,0.34;depot_now,2027-01-04T00:05")
    for today in (1, 2, 3):
        case |= edits.next_period(DEPOTS.problem(case))
        assert DEPOTS.problem(case).today == today


def test_now_needs_the_date_of_period_one():
    with pytest.raises(BadInput, match="expected depot_start"):
        DEPOTS.problem(tiny(settings="depot_now,2027-01-05T00:00"))


@pytest.mark.parametrize("method", METHODS)
def test_a_past_that_a_correction_broke_stays_and_the_future_is_planned(method):
    case = two_senders("A,1,0,0,,,,1;B,3,0,4", stock_of_c=4)
    result = solve(case, method, start=moves("1,A,B,2"), depot_today=2)
    assert listed(result) == [(1, "A", "B", 2), *([(2, "C", "B", 2)] if method != "none" else [])]
    assert rules_of(result) == ["stock"] and "past" in result.details["note"]


@pytest.mark.parametrize("method", POLICIES)
@pytest.mark.parametrize("locked", [0, 2])
def test_a_locked_quantity_gets_no_second_row(method, locked, model):
    """A locked 2 used to get a row of 4 beside it."""
    result = solve(two_senders(stock_of_c=1), method, start=moves(f"1,A,B,{locked},yes"))
    assert listed(result) == [(1, "A", "B", locked), (1, "C", "B", 1)]


def test_a_second_row_in_the_start_goes_though_it_pays():
    result = solve(two_senders(), start=moves("1,A,B,2,yes;1,A,B,4"))
    assert (listed(result), result.bound) == ([(1, "A", "B", 2)], 2 * 60 + 4 * 500)


def test_a_locked_zero_closes_the_lane_for_its_period_only():
    result = solve(two_senders("B,3,0,6"), start=moves("2,A,B,0,yes"))
    assert listed(result) == [(2, "A", "B", 0), (1, "A", "B", 6)]


def test_a_count_replaces_the_stock_with_its_arrivals_and_the_checker_says_so():
    case = two_senders("A,1,0,0,,,,4;B,2,0,6,,,,1")
    result = hinterland.check("depots", case, moves("1,A,B,6"))
    assert result.terms["served"] == 1
    assert result.violations[0].message.endswith("has 4. That is its counted stock, in place of the computed 9.")


@pytest.mark.parametrize("method", POLICIES)
def test_a_policy_sends_what_was_counted_and_sees_no_later_count(method, model):
    assert listed(solve(two_senders("A,1,0,0,,,,4;B,2,0,6,,,,5"), method)) == [(1, "A", "B", 4)]


def test_auto_plans_anew_when_it_comes_to_a_count(model):
    """Holding costs at B, so nothing leaves before C's containers turn up."""
    case = two_senders("C,2,0,0,,,,6;B,3,0,6")
    case["depots"] = case["depots"].put([1], {"holding_cost": 1})
    assert listed(solve(case)) == [(2, "C", "B", 6)]


@pytest.mark.parametrize("seed", range(12))
def test_the_bound_holds_among_plans_with_this_past_these_locks_and_these_counts(seed, model):
    rng = random.Random(seed)
    case = with_settings(random_case(seed), {"depot_today": 2})
    flows = case["depot_flows"]
    for row in rng.sample(range(1, len(flows)), 2):
        flows = flows.put([row], {"counted_stock": rng.randint(0, 3)})
    case |= {"depot_flows": flows}
    past = min(1, int(case["depots"]["initial_stock"][0]))
    period, locked = rng.randint(2, 4), rng.randint(0, 1)
    least = by_brute_force(case, {(0, 0): past, (0, 1): 0, (period - 1, 1): locked})
    result = solve(case, start=moves(f"1,A,B,{past};{period},B,A,{locked},yes"))
    if result.violations:
        assert locked and rules_of(result) == ["stock"]
    else:
        assert result.bound <= least + 1e-6 <= result.objective + 2e-6
        assert model == "flow" or math.isclose(result.bound, least, abs_tol=1e-3)


@pytest.mark.parametrize(("change_cost", "sender"), [(0, "C"), (119, "C"), (121, "A")])
def test_a_move_is_dropped_only_if_that_pays_for_one_change(change_cost, sender, model):
    """C saves 6 × 20. The start's second move has no stock, so the start itself cannot be returned."""
    case = two_senders("B,2,0,6;B,3,0,0", stock_of_c=6)
    case["depot_lanes"] = case["depot_lanes"].with_row(from_depot="B", to_depot="A", cost=1)
    result = solve(case, start=moves("1,A,B,6;1,B,A,1"), change_cost=change_cost)
    assert listed(result) == [(1, sender, "B", 6)]
    assert result.objective == result.terms["move_cost"] and result.bound == 6 * 40


@pytest.mark.parametrize(("change_cost", "containers"), [(879, 6), (881, 4)])
def test_sending_more_is_one_change_too(change_cost, containers, model):
    """Two more save 2 × (500 − 60)."""
    assert listed(solve(two_senders(), start=moves("1,A,B,4"), change_cost=change_cost)) == [(1, "A", "B", containers)]


def test_a_plan_made_on_wrong_forecasts_comes_back_unchanged_however_cheap_a_change(monkeypatch):
    monkeypatch.setattr(mip, "MOST_POOL_PERIODS", 0)
    case = hinterland.example("depots")
    first = solve(case, depot_bound="no")
    assert solve(case, start=first.plan, change_cost=0.01, depot_today=4, depot_bound="no").changes == []


def test_without_time_an_update_keeps_the_start_as_far_as_there_is_stock():
    settings = {"change_cost": 10}
    case = two_senders("B,3,0,6;A,2,0,0,,,,4", stock_of_c=6)
    result = hinterland.solve("depots", case, start=moves("2,A,B,6"), work_limit=1e-6, settings=settings)
    assert listed(result) == [(2, "A", "B", 4)] and "the start's moves were kept" in result.details["note"]


def test_changes_are_told_by_the_sending_depot():
    start = moves("1,Duisburg,Venlo,1;1,Duisburg,Venlo,1;2,Duisburg,Gone,1;3,Venlo,Duisburg,0;,Venlo,Duisburg,1")
    changes = DEPOTS.changes(DEPOTS.problem(dated()), start, moves("1,Duisburg,Venlo,3;2,Venlo,Duisburg,1"))
    assert [change[:5] for change in changes] == [
        ("moved", "Duisburg", "Empties to Venlo in period 1 (Mon 4 Jan)", "send 2", "send 3"),
        ("dropped", "Duisburg", "Empties to Gone in period 2 (Tue 5 Jan)", "send 1", ""),
        ("added", "Venlo", "Empties to Duisburg in period 2 (Tue 5 Jan)", "", "send 1"),
    ]


def test_a_move_that_stays_keeps_the_users_remark():
    start = {"container_moves": moves("1,A,B,4")["container_moves"].put([0], {"Haulier": "Meier"})}
    result = solve(two_senders(stock_of_c=1), start=start)
    assert result.plan["container_moves"]["Haulier"].tolist() == ["Meier", ""]


def test_edits_leave_the_past_and_locked_lanes_alone():
    plan = reading(dated("depot_today,2"), moves(f"{BEST};3,Duisburg,Venlo,0,yes"))
    to_venlo = plan.moves[0].lane
    for edit in (
        lambda: edits.add(plan, Move(0, to_venlo, 1)),
        lambda: edits.change(plan, 0, 1, 2),
        lambda: edits.change(plan, 2, 0, 1),
        lambda: edits.delete(plan, 0),
        lambda: edits.close_lane(plan, 0, to_venlo),
    ):
        with pytest.raises(HinterlandError, match=r"period 1 \(Mon 4 Jan\) have left"):
            edit()
    with pytest.raises(HinterlandError, match="locked at 0 in period 3"):
        edits.add(plan, Move(2, to_venlo, 1))


def test_a_what_if_scales_the_counts_and_new_actuals_drop_them():
    case = two_senders("A,1,0,0,,,,4")
    (more_stock,) = [question for question in DEPOTS.questions if question.column.name == "fleet_percent"]
    assert more_stock.change(case, 50)["depot_flows"]["counted_stock"].tolist() == [6]
    assert np.isnan(with_noise(case["depot_flows"], 1.0, np.random.default_rng(0))["counted_stock"]).all()
