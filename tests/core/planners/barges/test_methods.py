import pytest

import hinterland
from hinterland.planners.barges.methods.auto import racing
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.service_types import ServiceTypes
from hinterland.planners.barges.plan import Plan
from hinterland.solving.budget import Budget
from tests.support.barges import BARGES, LINE, PORTS, one_inland_port, optimum, plan_of, random_case, random_line, tiny
from tests.support.cases import rules_of, solver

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
    result = solve(random_case(seed), time_limit=0.6)
    assert (result.objective, result.violations) == (pytest.approx(optimum(seed)), [])


@pytest.mark.parametrize("seed", range(6))
def test_a_line(seed):
    case = random_line(seed)
    together, apart, ours = solve(case, "service-types"), solve(case, "separate"), solve(case, time_limit=0.7)
    assert (together.status, apart.violations, ours.violations, apart.bound) == ("optimal", [], [], None)
    assert max(apart.objective, ours.objective) <= together.objective + 1e-4 <= ours.bound + 2e-4
    by_type = {row["service"]: row["objective"] for row in together.details["service_types"]}
    assert all(row["objective"] <= by_type[row["service"]] + 1e-4 for row in apart.details["service_types"])
    problem = BARGES.problem(case)
    budget = Budget.of(20)
    disaggregated_bound = max(
        Mip(Plan(problem, {}), service_type, budget, disaggregated=True).lp_bound(budget)
        for service_type in ServiceTypes(problem, [], None).largest()
    )
    assert disaggregated_bound >= together.objective - 1e-3


def test_a_higher_stock_limit_never_costs_more():
    costs = [
        -solve(tiny(ports=PORTS.replace(",1,20", f",1,{most}"), settings=LINE), "service-types").objective
        for most in (0, 20, 200)
    ]
    assert costs[0] >= costs[1] > costs[2]


def test_a_line_without_room_for_its_empties_is_told_so():
    case = one_inland_port(genk={"max_stock_teu": 5, "opening_stock_teu": 9})
    assert rules_of(solve(case, time_limit=0.3)) == ["stock"]


@pytest.mark.parametrize(
    ("method", "settings"),
    [("auto", ""), ("service-types", ""), ("auto", LINE), ("separate", LINE), ("service-types", LINE)],
)
def test_locked_rows_stay(method, settings):
    cargo = "X,5,50,,,,yes"
    if settings == LINE:
        cargo += ";X,,7,Genk,Meerhout,,yes;,,3,Left,Genk,2,yes"  # Own empties, by barge and by truck.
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
