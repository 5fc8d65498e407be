import numpy as np
import pytest

import hinterland
from hinterland.planners.barges.methods.auto import racing
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.service_types import ServiceTypes
from hinterland.planners.barges.plan import Plan
from hinterland.solving.budget import Budget
from tests.support.barges import BARGES, LINE, PORTS, optimum, plan_of, random_case, random_line, tiny
from tests.support.cases import solver

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("barges")


@pytest.mark.parametrize("method", ["auto", "service-types"])
def test_tiny_is_proven(method):
    result = solve(tiny(), method, time_limit=1)
    assert (result.objective, result.status, result.details["service_types"][0]["service"]) == (
        4394.24,
        "optimal",
        "Barge:2",
    )


def test_one_service_type_can_be_asked_for():
    assert solve(tiny(), "service-types", barge_service="Barge:3").bound == pytest.approx(3534, abs=1)
    for words, complaint in (("Boat:2", "no vessel"), ("Barge:1", "2 or 3"), ("Barge:2/Barge:3", "each vessel once")):
        with pytest.raises(hinterland.HinterlandError, match=complaint):
            solve(tiny(), barge_service=words)
    with pytest.raises(hinterland.HinterlandError, match="for a shipping line"):
        solve(tiny(), "separate")


@pytest.mark.parametrize("seed", range(10))
def test_an_operator_against_brute_force(seed):
    for method, seconds in (("auto", 0.6), ("service-types", 20)):
        result = solve(random_case(seed), method, time_limit=seconds)
        assert (result.objective, result.violations) == (pytest.approx(optimum(seed)), [])
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", range(6))
def test_a_line(seed):
    case = random_line(seed)
    together, apart, ours = solve(case, "service-types"), solve(case, "separate"), solve(case, time_limit=0.7)
    assert (together.status, apart.violations, ours.violations, apart.bound) == ("optimal", [], [], None)
    assert max(apart.objective, ours.objective) <= together.objective + 1e-4 <= ours.bound + 2e-4
    by_type = {row["service"]: row["objective"] for row in together.details["service_types"]}
    assert all(row["objective"] <= by_type[row["service"]] + 1e-4 for row in apart.details["service_types"])
    split = (
        Mip(Plan(BARGES.problem(case), {}), fleet, Budget.of(20), disaggregated=True)
        for fleet in ServiceTypes(BARGES.problem(case), [], None).largest()
    )
    assert (
        max(model.programme.relaxed(Budget.of(20)).bound + model.constant for model in split)
        >= together.objective - 1e-3
    )


def test_a_higher_stock_limit_never_costs_more():
    costs = [
        -solve(tiny(ports=PORTS.replace(",1,20", f",1,{most}"), settings=LINE), "service-types").objective
        for most in (0, 20, 200)
    ]
    assert costs[0] >= costs[1] > costs[2]


def test_a_line_without_room_for_its_empties_is_told_so():
    ports = "Genk,inland,0,0,0,0,0,0,0,5,9;Right,sea,9,1"
    assert (
        solve(tiny(ports=ports, barge_rates="", barge_demand="", settings=LINE), time_limit=0.3).violations[0].rule
        == "stock"
    )


@pytest.mark.parametrize(
    ("method", "settings"), [("auto", ""), ("service-types", ""), ("auto", LINE), ("separate", LINE)]
)
def test_locked_rows_stay(method, settings):
    cargo = "X,5,50,,,,yes" + ";X,,7,Genk,Meerhout,,yes;,,3,Left,Genk,2,yes" * bool(settings)
    start = plan_of("X,Barge,3,4", "X,Left,up,yes;X,Genk,up", cargo)
    result = solve(tiny(settings=settings), method, time_limit=0.3, start=start)
    assert result.violations == []
    for name, table in start.items():
        assert all(
            row in list(result.plan[name].rows()) for row in table.rows() if row["locked"] or name == "roundtrips"
        )


def test_too_many_service_types_to_list_are_sampled_and_bounded_as_one(monkeypatch):
    monkeypatch.setattr(racing, "MOST_TYPES", 1)
    result = solve(random_case(3), time_limit=0.3)
    assert result.objective <= optimum(3) + 1e-6 <= result.bound + 2e-6


def test_the_pattern_of_the_thesis():
    """Means of instances after its recipe: 300/1 is best, and for 150 TEU two roundtrips beat three."""
    profits = {words: [] for words in ("Barge 300 A:1", "Barge 300 A:2", "Barge 150 A:2", "Barge 150 A:3")}
    for seed in range(4):
        for words, found in profits.items():
            found.append(
                solve(
                    hinterland.example("barges", seed=seed), time_limit=0.1, barge_service=words, barge_one_home="no"
                ).objective
            )
    once, twice, smaller_twice, smaller_thrice = map(np.mean, profits.values())
    assert once > twice and smaller_twice > smaller_thrice
