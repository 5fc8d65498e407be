import pytest

import hinterland
from hinterland.planners.planner import Request
from hinterland.planners.synchromodal.methods import auto
from hinterland.planners.synchromodal.methods.bound import Bound
from hinterland.planners.synchromodal.methods.task import Task
from hinterland.solving.budget import Budget, Reporter
from tests.support.cases import solver
from tests.support.synchromodal import SYNCHROMODAL, at, optimum, plan_of, random_case, reading, tiny

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in SYNCHROMODAL.methods]
solve = solver("synchromodal")


@pytest.fixture
def searching(monkeypatch):
    """Small cases get no integer programme."""
    monkeypatch.setattr(auto, "_MOST_COLUMNS_TO_PROVE", -1)


def test_the_methods_on_tiny():
    results = {method: solve(tiny(), method, time_limit=1) for method in METHODS}
    assert {name: results[name].objective for name in ("auto", "dlm", "iwm", "fixed-dlm")} == {
        "auto": 1825,
        "dlm": 1825,
        "iwm": 5400,
        "fixed-dlm": 5400,
    }
    assert [name for name, result in results.items() if result.bound] == ["auto", "dlm"]
    assert results["iwm"].details["model_objective"] == results["iwm-big-m"].details["model_objective"] == 400
    assert set(results["iwm"].plan["routings"]["delay_scenario"]) == {"base"}


def test_the_infinite_wagon_model_is_no_bound():
    assert solve(tiny(), "dlm", trainset_hire_cost=0).objective == 100


def test_the_heuristics_can_save_the_hire():
    results = [
        solve(tiny(), "sbh", sbh_share=1),
        *(solve(tiny(), name, trip_fix_share=0.5) for name in ("tbnh", "tbwh")),
    ]
    assert [result.terms["hire"] for result in results] == [0, 0, 5000]  # Hiring none leaves an order unserved.


@pytest.mark.parametrize("seed", range(16))
def test_against_brute_force(seed):
    results = {method: solve(random_case(seed), method, trip_rounds=4) for method in METHODS[1:]}
    cost = {method: round(result.objective, 4) for method, result in results.items()}
    assert not any(result.violations for result in results.values())
    assert (cost["dlm"], results["dlm"].status) == (pytest.approx(optimum(seed)), "optimal")
    assert all(cost["dlm"] <= cost[method] <= cost["fixed-dlm"] <= cost["iwm"] for method in ("sbh", "tbnh", "tbwh"))
    assert results["iwm"].details["model_objective"] == pytest.approx(
        results["iwm-big-m"].details["model_objective"], abs=1e-3
    )


@pytest.mark.parametrize("seed", range(16))
def test_the_search_and_the_bound_enclose_the_optimum(seed, searching):
    result = solve(random_case(seed), time_limit=0.1)
    task = Task(Request(SYNCHROMODAL.problem(random_case(seed)), {}, None, budget := Budget.of(0.1), Reporter(budget)))
    Bound(task).tighten(budget)
    assert result.violations == [] and (task.bound or 0) - 1e-6 <= optimum(seed) <= result.objective + 1e-6


def test_the_search_alone_solves_tiny(searching):
    assert solve(tiny(), time_limit=0.3).objective == 1825


@pytest.mark.parametrize("method", METHODS)
def test_locks_hold_in_their_own_delay_scenario(method, searching):
    start = plan_of(f",M2,{at(66)},yes;,C1,{at(12)};storm,C1,,yes", "works,001,M2,yes;,003,,yes")
    result = solve(tiny(), method, time_limit=0.2, start=start)
    slot, trip = reading(tiny(), result.plan).decisions
    assert (result.violations, slot[0, 2], slot[1, 1], trip[2, 0], trip[0, 2]) == ([], 1, -1, 2, -1)
    assert [(table["locked"] == "yes").sum() for table in result.plan.values()] == [2, 2]


def test_auto_beats_the_fixed_plan_and_tells_what_other_hires_cost():
    case = hinterland.example("synchromodal")
    ours = solve(case, time_limit=2)
    assert ours.objective < solve(case, "fixed-dlm", time_limit=2).objective
    assert len(tried := ours.details["by_hire"]) > 1 and min(each["objective"] for each in tried) >= ours.objective
