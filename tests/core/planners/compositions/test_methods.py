import threading

import pytest

import hinterland
from hinterland.planners.compositions.methods.auto import exhaustive_search
from tests.support.cases import PLANNER, TINY, TINY_OPTIMUM, carried, counts, edited, plan, shuttle, y_shuttle

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in PLANNER.methods]
TODAY = "family,wagon_type,wagons\nF,Flat,1"


def solve(case, method="auto", time_limit=20, start=None, **settings):
    return hinterland.solve("compositions", case, method=method, time_limit=time_limit, start=start, settings=settings)


def test_auto_by_hand():
    """Two Flats earn 230 - 20. A Flat and the Pocket earn only 130 + 90 - 35."""
    result = solve(shuttle())
    assert (result.objective, result.bound, result.status) == (210, 210, "optimal")
    assert counts(result) == {("main", "Flat"): 2}


def test_auto_proves_the_optimum_of_tiny():
    result = solve(hinterland.load(TINY), time_limit=600)
    assert (round(result.objective, 2), result.status) == (TINY_OPTIMUM, "optimal")


def test_prices_and_annealing_alone_find_the_optimum_of_tiny(monkeypatch):
    monkeypatch.setattr(exhaustive_search, "list_choices", lambda model: None)
    result = solve(hinterland.load(TINY), time_limit=1.5)
    assert round(result.objective, 2) == TINY_OPTIMUM
    assert TINY_OPTIMUM - 0.01 <= result.bound < 1.1 * TINY_OPTIMUM


def test_auto_only_improves_and_its_bound_only_tightens():
    steps, case = [], hinterland.example("compositions")
    result = hinterland.solve("compositions", case, work_limit=1, progress=steps.append)
    profits = [step.objective for step in steps if step.objective is not None]
    bounds = [step.bound for step in steps if step.bound is not None]
    assert profits == sorted(profits) and bounds == sorted(bounds, reverse=True)
    assert result.objective == pytest.approx(profits[-1])
    assert solve(case, "greedy").objective < result.objective <= result.bound


def test_greedy_takes_the_best_shipment_first_and_the_earliest_service():
    """On one Flat the heavy box (100) shuts out the two light ones (130)."""
    case = edited(shuttle(), "wagon_types", 0, available=1)
    assert carried(solve(case, "greedy")) == {"heavy": "1", "trailer": "1"}
    assert carried(solve(case, "greedy", load_score="per-weight")) == {"light1": "1", "light2": "1", "trailer": "1"}


def test_group_score_decides_who_gets_scarce_wagons():
    """Two Flats earn 150 - 20 for G's two trainsets; the first earns 100 - 10 for F's one."""
    case = shuttle()
    case["families"] = case["families"].with_row(family="G", trainsets=2, max_length_m=20, max_weight_kg=90_000)
    case = edited(case, "connections", 1, family="G")
    case = edited(case, "shipments", 3, connection="back", shipment_type="BOX", revenue=150)
    assert set(solve(case, "greedy", group_score="profit").plan["compositions"]["family"]) == {"G"}
    assert set(solve(case, "greedy", group_score="per-wagon").plan["compositions"]["family"]) == {"F"}


def test_greedy_counts_a_saved_penalty_only_until_the_target_is_reached():
    """Each of the two large shipments would reach the target. After one, the dearer small one goes first."""
    rows = [("large1", 50, 4), ("large2", 49, 4), ("small", 60, 0)]
    lines = [
        f"{name},out,BOX,10000,{revenue},{units},2027-01-04T00:00,2027-01-04T11:00" for name, revenue, units in rows
    ]
    case = shuttle(
        shipments="\n".join(["shipment,connection,shipment_type,weight_kg,revenue,units,release,due", *lines])
    )
    case = edited(
        edited(case, "wagon_types", 0, available=1), "connections", 0, target_share=0.5, shortfall_penalty=100
    )
    assert set(carried(solve(case, "greedy"))) == {"large1", "small"}


def test_required_wagons_come_before_any_load_could_crowd_out_their_tare():
    case = shuttle(wagon_requirements="family,wagon_type,wagons\nF,Flat,1\nF,Pocket,1")
    result = solve(edited(case, "families", 0, max_weight_kg=62_000), "greedy")
    assert (result.violations, carried(result)) == ([], {"light1": "1"})


def test_through_wagons_carry_on_a_short_leg_that_runs_alone():
    result = solve(edited(y_shuttle(), "wagon_types", 0, available=1))
    assert counts(result) == {("through", "Flat"): 1}
    assert carried(result) == {"far1": "2", "near": "3", "near2": "3"}


def test_the_same_seed_gives_the_same_greedy_plan():
    case = hinterland.example("compositions", scale=2)
    one, other = (hinterland.solve("compositions", case, method="greedy", workers=workers) for workers in (1, 2))
    assert one.plan == other.plan


def test_load_only_values_todays_trains():
    result = solve(shuttle(initial_compositions=TODAY), "load-only")
    assert (counts(result), result.objective, result.bound) == ({("main", "Flat"): 1}, 120, None)


def test_load_only_loads_trains_that_break_a_rule_and_says_so():
    result = solve(shuttle(), "load-only", start=plan("F,main,Flat,2;F,main,Pocket,1"))
    assert ([finding.rule for finding in result.violations], len(carried(result))) == (["length"], 4)


@pytest.mark.parametrize(
    ("today", "objective", "reason"),
    [(TODAY, 120, None), ("family", None, "not given"), (TODAY.replace("1", "3"), None, "break the rule fleet")],
)
def test_today_is_valued_or_the_reason_is_given(today, objective, reason):
    found = solve(shuttle(initial_compositions=today), "greedy").to_json()["today"]
    assert found["objective"] == objective
    assert found["reason"] is None if reason is None else reason in found["reason"]


@pytest.mark.parametrize("method", METHODS)
def test_locks_are_kept(method):
    start = plan("F,main,Flat,2;F,main,Pocket,0,yes", "light2,1,main,Flat,2,2,yes;heavy,1,main,Flat,1,1")
    result = solve(shuttle(), method, 0.1, start)
    locked = [tuple(row.values()) for table in result.plan.values() for row in table.rows() if row["locked"] == "yes"]
    assert locked == [("F", "main", "Pocket", 0, "yes"), ("light2", "1", "main", "Flat", 2, 2, "yes")]
    assert (result.violations, result.objective) == ([], 210)


def test_the_bound_is_for_plans_that_keep_the_locks():
    result = solve(shuttle(), start=plan("F,main,Pocket,1,yes", "heavy,1,main,Flat,1,1,yes"))
    assert (result.objective, result.status) == (100 + 90 - 35, "optimal")


def test_a_start_that_breaks_rules_is_mended_where_it_is_not_locked():
    start = plan("F,main,Flat,5;G,main,Flat,1", "heavy,3,main,Flat,4,2;ghost,1,main,Flat,1,1")
    assert solve(shuttle(), start=start).objective == 210


def test_locks_that_break_a_rule_end_without_a_plan():
    result = solve(shuttle(), start=plan("F,main,Flat,1", "light1,1,main,Flat,1,1;heavy,3,main,Flat,1,1,yes"))
    assert (result.plan, result.status) == (None, "infeasible")
    assert [(found.rule, found.table, found.row) for found in result.violations] == [("window", "loads", 3)]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("delay_s", [0, 0.3])
def test_stop_returns_a_valid_plan(method, delay_s):
    """Whenever it comes, even before the search has begun."""
    stop = threading.Event()
    threading.Timer(delay_s, stop.set).start()
    result = hinterland.solve(
        "compositions", hinterland.example("compositions", scale=2), method=method, time_limit=1e6, stop=stop
    )
    assert result.violations == [] and result.objective > 0


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"method": "gredy"}, 'did you mean "greedy"'),
        ({"settings": {"shunt_cost": 1}}, "no setting or parameter"),
        ({"method": "greedy", "settings": {"group_score": "best"}}, "expected profit or per-wagon"),
        ({"time_limit": float("nan")}, "time limit"),
    ],
)
def test_a_wrong_request_is_explained(arguments, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        hinterland.solve("compositions", shuttle(), **arguments)
