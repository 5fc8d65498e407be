"""The report's methods, on cases that tell them apart."""

import pytest

import hinterland
from hinterland.planners.planner import Request
from hinterland.planners.synchromodal.methods.mip import DelayListModel
from hinterland.planners.synchromodal.methods.mip_timetable import Scope
from hinterland.planners.synchromodal.methods.published import delay_list, heuristics
from hinterland.planners.synchromodal.methods.published.semi_fixed import week_of
from hinterland.planners.synchromodal.methods.published.stand_in import earliest_slots
from hinterland.planners.synchromodal.methods.published.stepwise import solve_stepwise
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.solving.budget import Budget, Reporter
from tests.support.cases import solver
from tests.support.synchromodal import SYNCHROMODAL, at, optimum, random_case, tiny

pytestmark = pytest.mark.usefixtures("kernels")
HEURISTICS = ("sbh", "tbnh", "tbwh")
solve = solver("synchromodal")


def one_trainset(**changes):
    """A1 leaves at hour 0 and is back at 20. B1 leaves at 24, or at 26. Each has one order.

    In the squall A1 is back at 25, so B1 can wait for it. In the storm it is back at 30, so B1 needs a hired trainset,
    for 5000. Or its order goes by A1 and a truck, for 100, and B1 is cancelled, for 400. The storm's chance is 1/4.
    """
    usual = {
        "lines": "A,Hub,A,600,600,10,1;B,Hub,B,600,600,10,0",
        "trips": f"A1,A,{at(0)};B1,B,{at(24)},{at(26)}",
        "customers": "One,1,4000",
        "orders": f"a,One,Hub,A,2,{at(0)},{at(12)};b,One,Hub,B,2,{at(0)},{at(40)}",
        "truck_lanes": "A,B,60,100",
        "delay_scenarios": "base,2;squall,1;storm,1",
        "delays": "squall,A1,0,300;storm,A1,0,600",
        "settings": "trainset_hire_cost,5000;trip_cancel_cost,400",
    }
    return tiny(**usual | changes)


def new_run(case):
    budget = Budget.of_work(20)
    return SynchromodalRun(Request(SYNCHROMODAL.problem(case), {}, None, budget, Reporter(budget)))


@pytest.fixture
def by_scenario(monkeypatch):
    """Every round counts as too large for one programme."""
    monkeypatch.setattr(heuristics, "_MOST_RIDES_AT_ONCE", 0)


@pytest.fixture(params=["at once", "by scenario"])
def either_way(request):
    if request.param == "by scenario":
        request.getfixturevalue("by_scenario")


@pytest.mark.parametrize("method", ["iwm", "iwm-big-m"])
def test_the_infinite_wagon_model_trucks_an_order_that_the_storm_would_make_late(method):
    """Two trucks cost 400, and a late order in a quarter of all weeks 1000. The hire is no part of the model."""
    result = solve(tiny(), method)
    assert (result.details["model_objective"], result.objective, result.bound) == (400, 5400, None)
    assert set(result.plan["routings"]["delay_scenario"]) == {"base"}
    assert result.details["note"] == "The infinite wagon model was solved to the end."


@pytest.mark.parametrize("method", ["iwm", "iwm-big-m"])
def test_the_infinite_wagon_model_accepts_lateness_that_is_cheaper_than_trucks(method):
    result = solve(tiny(customers="One,1,1000;Two,0.9,2000"), method)
    assert (result.details["model_objective"], result.terms["trucking"]) == (250, 0)


def test_the_infinite_wagon_model_is_no_bound():
    assert solve(tiny(), "dlm", trainset_hire_cost=0).objective == 100


def test_the_delay_list_model_proves_the_optimum_of_tiny():
    result = solve(tiny(), "dlm")
    assert (result.objective, result.status, result.details["fixed_dlm_objective"]) == (1825, "optimal", 5400)


def test_the_delay_list_model_says_when_it_is_too_large(monkeypatch):
    monkeypatch.setattr(delay_list, "_MOST_RIDES", 0)
    result = solve(tiny(), "dlm")
    assert (result.objective, result.bound) == (5400, None)
    assert "too large to try" in result.details["note"]


def test_the_fixed_model_saves_a_trainset_by_a_later_slot():
    case = one_trainset(delays="squall,A1,0,300")
    assert solve(case, "iwm").objective == 5000
    assert solve(case, "fixed-dlm").objective == 0


def test_the_fixed_model_keeps_trips_and_routes_and_gives_each_scenario_its_least_need():
    """With a trainset hired for the storm, waiting in the squall saves nothing. Only (5.1) makes B1 wait."""
    run = new_run(one_trainset())
    plan = delay_list.plan_with_fixed_model(run)
    week = week_of(run, plan)
    assert (week.cost, week.needed.ravel().tolist()) == (5000, [1, 1, 2])
    # HiGHS might have chosen that by luck, so waiting must also be cheaper in the model, though by less than a cent.
    scope = Scope.within_locks(run.instance).keeping_routes(plan.options)
    waiting = delay_list.FixedModel(scope.keeping_slots(plan.slots)).solve(run.budget)
    not_waiting = delay_list.FixedModel(scope.keeping_slots(earliest_slots(run.instance))).solve(run.budget)
    assert 1e-6 < not_waiting.cost - waiting.cost < 0.01


def test_sbh_plans_only_the_storm_again(either_way):
    """So B1 stays in the base, though never running it would cost only 100."""
    result = solve(one_trainset(), "sbh", sbh_share=0.4)
    assert (result.objective, result.details["rounds"]) == ((400 + 100) / 4, 1)


def test_sbh_stops_if_too_many_scenarios_set_the_hire():
    result = solve(one_trainset(), "sbh", sbh_share=0.3)
    assert (result.objective, result.details["rounds"]) == (5000, 0)
    assert "1 of the 3 delay scenarios set the hire" in result.details["note"]
    assert "that of the fixed delay list model" in result.details["note"]


def test_sbh_ends_when_it_finds_no_new_scenario(either_way):
    result = solve(one_trainset(), "sbh", trainset_hire_cost=50)
    assert (result.objective, result.details["rounds"]) == (50, 1)


@pytest.mark.parametrize("method", ["tbnh", "tbwh"])
def test_freed_trips_save_a_trainset(method):
    result = solve(one_trainset(), method, trip_fix_share=0)
    assert (result.details["fixed_dlm_objective"], result.objective, result.terms["hire"]) == (5000, 100, 0)
    assert "Rounds completed: 1, with a gain in 1" in result.details["note"]


@pytest.mark.parametrize("method", ["tbnh", "tbwh"])
def test_fixed_trips_stay_for_all_rounds(method, either_way):
    result = solve(one_trainset(), method, trip_fix_share=1, trip_rounds=3)
    assert (result.objective, result.details["rounds"]) == (5000, 3)


def test_tbnh_reroutes_in_each_scenario_even_if_every_trip_is_fixed(either_way):
    """Order 001 needs its trucks only in the storm."""
    assert solve(tiny(), "tbnh", trip_fix_share=1, trip_rounds=1).objective == 5000 + 400 / 4


def test_only_tbwh_goes_for_a_trainset_that_is_not_worth_saving(either_way):
    for method, gains in (("tbnh", 0), ("tbwh", 1)):
        result = solve(one_trainset(), method, trip_fix_share=0, trip_rounds=2, trainset_hire_cost=50)
        assert (result.objective, result.details["improving_rounds"]) == (50, gains)


def test_tbwh_saves_no_trainset_by_leaving_an_order_behind(either_way):
    assert solve(tiny(), "tbnh", trip_fix_share=0, trip_rounds=1).terms["hire"] == 0
    assert solve(tiny(), "tbwh", trip_fix_share=0, trip_rounds=1).terms["hire"] == 5000


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_round_by_scenario_drops_a_base_trip_from_every_scenario(method, by_scenario):
    case = one_trainset(trips=f"A1,A,{at(0)};B1,B,{at(10)}")
    result = solve(case, method, trip_fix_share=0)
    assert (result.objective, result.violations) == (100, [])
    assert "solved scenario by scenario: 1" in result.details["note"]


def test_the_share_of_fixed_trips_is_ignored_without_rounds():
    result = solve(one_trainset(), "tbnh", trip_rounds=0, trip_fix_share=0.5)
    assert [finding.rule for finding in result.warnings] == ["ignored-parameter"]


def test_the_steps_alone_find_the_timetable_that_hires_nothing():
    """From all trips at their timetabled slots, which costs 5000."""
    run = new_run(one_trainset())
    scope = Scope.within_locks(run.instance)
    answer = solve_stepwise(DelayListModel, scope, run.budget, core_sizes=[2], timetable=earliest_slots(run.instance))
    assert answer.cost == pytest.approx(100)


def test_the_greedy_stand_in_serves_every_order_of_tiny():
    result = solve(tiny(), "iwm", time_limit=1e-5)
    assert (result.violations, result.terms["unserved"]) == ([], 0)
    assert "a greedy plan of ours stood in" in result.details["note"]


@pytest.mark.parametrize("seed", range(16))
def test_the_models_against_brute_force(seed):
    results = {method: solve(random_case(seed), method) for method in ("dlm", "fixed-dlm", "iwm", "iwm-big-m")}
    assert not any(result.violations for result in results.values())
    assert (results["dlm"].objective, results["dlm"].status) == (pytest.approx(optimum(seed)), "optimal")
    assert results["fixed-dlm"].objective <= results["iwm"].objective
    big_m_objective = results["iwm-big-m"].details["model_objective"]
    assert results["iwm"].details["model_objective"] == pytest.approx(big_m_objective, abs=1e-3)


@pytest.mark.parametrize("seed", range(16))
def test_the_heuristics_lie_between_the_optimum_and_the_fixed_plan(seed, either_way):
    for method in HEURISTICS:
        result = solve(random_case(seed), method, trip_rounds=2, trip_fix_share=0.5)
        assert result.violations == []
        assert optimum(seed) - 1e-4 <= result.objective <= result.details["fixed_dlm_objective"]


def test_rounds_by_scenario_save_a_trainset_of_the_example(by_scenario):
    case = hinterland.example("synchromodal")
    lines = case["lines"].put(range(len(case["lines"])), {"trainsets": 1.0})
    result = solve({**case, "lines": lines}, "sbh", time_limit=5)
    assert result.violations == []
    assert result.objective < result.details["fixed_dlm_objective"] - 10_000


@pytest.mark.wall_clock
@pytest.mark.parametrize("method", HEURISTICS)
def test_two_workers_solve_scenarios_side_by_side_within_the_rules(method, by_scenario):
    case = one_trainset(trips=f"A1,A,{at(0)};B1,B,{at(10)}")
    settings = {"trip_fix_share": 0}
    result = hinterland.solve("synchromodal", case, method=method, time_limit=20, workers=2, settings=settings)
    assert result.violations == []
    assert result.objective <= result.details["fixed_dlm_objective"]
