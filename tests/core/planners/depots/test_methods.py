import numpy as np
import pytest

import hinterland
from hinterland.planners.depots import example
from hinterland.planners.depots.methods.auto import mip
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.planner import Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.cells import Cells
from hinterland.tables.settings import with_settings
from tests.support.cases import solver
from tests.support.depots import DEPOTS, moves, optimum, random_case, tiny

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in DEPOTS.methods]
POLICIES = [name for name in METHODS if name != "none"]
solve = solver("depots")


def test_the_methods_on_tiny():
    costs = {method: solve(tiny(), method).objective for method in METHODS}
    assert costs == {"auto": 1503, "none": 2642, "ap": 1783, "spl-va": 1783, "ndh-sp": 1783, "ndh-mp": 2154}
    assert solve(tiny()).status == "optimal"


@pytest.mark.parametrize("seed", range(40))
def test_against_brute_force(seed, monkeypatch):
    case, best = random_case(seed), optimum(seed)
    results = {method: solve(case, method) for method in METHODS}
    assert (results["auto"].objective, results["auto"].bound) == (best, best)
    demand = case["depot_flows"]["demand"].sum()
    for result in results.values():
        assert result.violations == [] and result.objective >= best
        assert sum(result.terms[name] for name in ("served", "rejected", "cancelled", "left_waiting")) == demand
    monkeypatch.setattr(mip, "MOST_POOL_PERIODS", 0)
    flowing = solve(case)
    assert flowing.violations == [] and flowing.bound <= best <= flowing.objective


@pytest.mark.parametrize("method", POLICIES)
@pytest.mark.parametrize("today", [1, 5, 11])
def test_no_peeking(method, today):
    case = with_settings(hinterland.example("depots"), {"lookahead": 3, "depot_periods": 14})
    flows, rng = case["depot_flows"], np.random.default_rng(today)
    for columns, first in ((("actual_supply", "actual_demand"), today), (("supply", "demand"), today + 4)):
        later = np.flatnonzero(flows["period"] >= first)
        flows = flows.put(later, {name: Cells(rng.integers(0, 12, len(later)).astype(float)) for name in columns})
    before, after = (
        list(solve(case | {"depot_flows": each}, method, depot_bound="no").plan["container_moves"].rows())
        for each in (case["depot_flows"], flows)
    )
    assert [row for row in before if row["period"] <= today] == [row for row in after if row["period"] <= today]
    assert before != after or today > 10


def test_a_policy_is_given_nothing_that_leads_to_the_future():
    problem, seen = DEPOTS.problem(with_settings(tiny(), {"lookahead": 1})), []

    def spy(outlook):
        seen.append((len(outlook.forecast.demand), len(outlook.past.demand)))
        assert all(array.base is None for array in (*outlook.forecast, *outlook.past))
        return outlook.no_moves()

    budget = Budget.of(60)
    DepotsRun(Request(problem, {}, None, budget, Reporter(budget))).play(spy)
    assert seen == [(2, 0), (3, 1), (4, 2)]


def test_with_one_period_of_travel_and_no_limits_both_offer_methods_agree_if_senders_reserve_alike():
    case = example.recipe(8, np.random.default_rng(0))
    assert solve(case, "ndh-mp", ndh_reserve="tomorrow").plan == solve(case, "ndh-sp").plan


@pytest.mark.parametrize("method", POLICIES)
@pytest.mark.parametrize("most_pool_periods", [0, mip.MOST_POOL_PERIODS], ids=["flow", "mip"])
def test_every_policy_keeps_to_the_room_that_the_run_gives_each_lane(method, most_pool_periods, monkeypatch):
    """So a new limit on lanes has to be written in one place only."""
    monkeypatch.setattr(mip, "MOST_POOL_PERIODS", most_pool_periods)
    assert solve(tiny(), method).plan["container_moves"]["containers"].max() > 1
    unlimited = DepotsRun._lane_room
    monkeypatch.setattr(DepotsRun, "_lane_room", lambda run: np.minimum(unlimited(run), 1))
    assert solve(tiny(), method).plan["container_moves"]["containers"].max() == 1


def test_auto_finds_the_stock_for_a_locked_move():
    result = solve(tiny(depot_flows="Duisburg,4,0,0"), start=moves("3,Venlo,Duisburg,2,yes;1,Duisburg,Mannheim,4"))
    assert (result.violations, result.terms["move_cost"], result.status) == ([], 4 * 60, "optimal")


@pytest.mark.parametrize("method", METHODS)
def test_the_past_stays_as_it_was(method):
    result = solve(tiny(), method, start=moves("1,Duisburg,Venlo,1;2,Duisburg,Venlo,5"), depot_today=2)
    assert [row["containers"] for row in result.plan["container_moves"].rows() if row["period"] == 1] == [1]
    assert result.violations == []


def test_a_start_that_is_given_as_a_setting_is_stored_with_the_run(tmp_path):
    assert (
        hinterland.save(
            tmp_path / "p.hinterland", result=solve(tiny(), "none", depot_start="2027-01-04T06:00"), name="P"
        )
        == "P"
    )
