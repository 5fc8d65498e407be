"""The thesis's two methods, on cases that tell a working one from any other."""

from statistics import mean

import pytest

import hinterland
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.published import enumeration, simultaneous
from hinterland.planners.barges.methods.published.branch_and_bound import BranchAndBound
from hinterland.planners.barges.methods.published.diving import dive_for_better
from hinterland.planners.barges.methods.service_types import parse_service_type
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Service
from hinterland.solving.budget import Budget
from tests.support.barges import BARGES, BEST, LINE, one_inland_port, optimum, plan_of, random_case, reading, tiny
from tests.support.cases import solver

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("barges")


def profits_by_type(result):
    return {row["service"]: row["objective"] for row in result.details["service_types"]}


@pytest.mark.parametrize("seed", range(10))
def test_each_service_type_of_an_operator_gets_its_own_optimum(seed):
    problem = BARGES.problem(random_case(seed))
    result = solve(random_case(seed), "service-types")
    profits = profits_by_type(result)
    assert len(profits) == result.details["types_solved"] == (4 if problem.max_vessels == 1 else 8)
    assert profits == pytest.approx({words: optimum(seed, parse_service_type(problem, words)) for words in profits})
    assert (result.objective, result.status) == (pytest.approx(optimum(seed)), "optimal")


@pytest.mark.parametrize(
    ("exports", "imports", "day_cost", "separate_cost", "simultaneous_cost"),
    [
        pytest.param(10, 0, 100, 100 + 300 + 10 * 50, 100 + 2 * 300, id="a second call pays only for the empties"),
        pytest.param(10, 0, 300, 2 * 10 * 50, 300 + 2 * 300, id="the roundtrip pays only with the empties"),
        pytest.param(10, 8, 100, 100 + 2 * 300, 100 + 2 * 300, id="the empties ride between calls that are there"),
    ],
)
def test_empties_afterwards_against_simultaneously(exports, imports, day_cost, separate_cost, simultaneous_cost):
    """A call at Genk costs 300, and empties can reach it only by a call on the way up."""
    case = one_inland_port(exports=exports, imports=imports, genk={"entry_cost": 300}, barge={"day_cost": day_cost})
    apart = solve(case, "separate")
    together = solve(case, "service-types")
    assert (apart.objective, apart.bound, apart.details["types_solved"]) == (-separate_cost, None, 1)
    assert (together.objective, together.status) == (-simultaneous_cost, "optimal")
    assert together.details["types_improved"] == int(simultaneous_cost < separate_cost)


def test_fractions_of_a_teu_are_made_whole_and_that_is_proven():
    """A week of one day leaves 22 hours to handle 14.7 TEU, of 10 loaded ones and their 10 empties."""
    result = solve(one_inland_port(exports=10, genk={"handling_h": 1.5}), "service-types", barge_week_days=1)
    assert (result.objective, result.status, result.violations) == (-6 * 50, "optimal", [])


def test_without_time_for_its_programmes_a_line_has_the_plans_of_separate_and_is_told_so(monkeypatch):
    monkeypatch.setattr(simultaneous, "_PASSES", ())
    case = one_inland_port(exports=10, genk={"entry_cost": 300}, barge={"day_cost": 100, "roundtrips_per_week": "1/2"})
    result = solve(case, "service-types")
    assert profits_by_type(result) == {"Barge:1": -900, "Barge:2": -900}
    assert "a start to 2 of the service types" in result.details["note"]
    assert "improved on 0" in result.details["note"]
    assert "2 listed, 2 with a plan, 0 solved" in result.details["note"]


@pytest.mark.parametrize("settings", ["", LINE])
def test_an_attempt_that_is_cut_short_at_once_still_sails_as_its_start_does(settings):
    """Solving used to begin with nothing, and left many service types without any plan."""
    start = reading(tiny(settings=settings), plan_of(*BEST))
    nothing = Plan(start.problem, {})
    no_time = Budget.of_work(0)
    attempt = BranchAndBound(nothing, tuple(start.services), start, no_time).attempt(no_time)
    verdict = BARGES.judge(start.problem, attempt.plan)
    assert (verdict.violations, attempt.is_final) == ([], False)
    assert verdict.plan.by_departure.keys() == start.by_departure.keys()


def test_a_type_that_gets_no_further_than_staying_in_port_is_told_of():
    result = solve(hinterland.example("barges"), "service-types", time_limit=0.03, barge_service="Barge 150 A:3")
    assert (len(result.plan["roundtrips"]), result.details["types_solved"]) == (0, 0)
    assert "For 1 of the types, time ran out" in result.details["note"]


def test_a_dive_finds_the_roundtrip_that_pays_and_gives_up_no_better_one():
    """A roundtrip that calls at Genk both ways costs 700, and the trucks 1,000."""
    case = one_inland_port(exports=10, genk={"entry_cost": 300}, barge={"day_cost": 100})
    nothing = reading(case, {})
    budget = Budget.of_work(10)
    mip = Mip(nothing, [Service(vessel=0, per_week=1)], budget, whole_teu=False)
    design = dive_for_better(mip, mip.design_of(nothing), budget)
    assert mip.solve(budget, design=design).bound == pytest.approx(-700)
    assert dive_for_better(mip, design, budget).tolist() == design.tolist()


def test_a_list_of_types_that_is_cut_off_proves_no_bound(monkeypatch):
    monkeypatch.setattr(enumeration, "MOST_TYPES", 1)
    result = solve(tiny(), "service-types")
    assert (list(profits_by_type(result)), result.bound) == (["Barge:2"], None)
    assert "more than 1 service types" in result.details["note"]


def test_an_idle_vessel_shows_in_the_comparison():
    result = solve(tiny(vessels="Barge,100,2560,6.8,2;Idle,100,99999,9,3"), "service-types")
    sailed = {row["service"]: row["roundtrips_sailed"] for row in result.details["service_types"]}
    assert sailed == {"Barge:2": 1, "Barge:2/Idle:3": 2 / 5, "Idle:3": 0}


def test_the_pattern_of_the_thesis():
    """On instances after its recipe, 300/1 is best on average, and for 150 TEU two roundtrips beat three."""
    cases = [hinterland.example("barges", seed=seed) for seed in range(2)]
    runs = [profits_by_type(solve(case, "service-types", time_limit=1, barge_one_home="no")) for case in cases]
    means = {words: mean(profits[words] for profits in runs) for words in runs[0]}
    assert len(means) == 6
    assert max(means, key=means.get) == "Barge 300 A:1"
    assert means["Barge 150 A:2"] > means["Barge 150 A:3"]
