"""What a result says holds whatever a method claims. The methods here are stand-ins with a given answer."""

from dataclasses import replace

import pytest

import hinterland
from hinterland.api.planning import FalseBound
from hinterland.planners.planner import Method, Outcome
from tests.support.depots import BEST, DEPOTS, moves, tiny

pytestmark = pytest.mark.usefixtures("kernels")

NO_MOVES = moves("")
ON_NO_LANE = moves("1,Mannheim,Venlo,1")


@pytest.fixture
def answering(monkeypatch):
    def solve(outcome, case=None, start=None, **traits):
        monkeypatch.setattr(Method, "__call__", lambda method, request: outcome)
        monkeypatch.setattr(DEPOTS, "methods", (replace(DEPOTS.method("auto"), **traits),))
        return hinterland.solve("depots", case or tiny(), start=start)

    return solve


def cost(plan, case=None):
    return hinterland.check("depots", case or tiny(), plan).objective


@pytest.mark.parametrize(("room", "status"), [(0.0, "optimal"), (0.004, "optimal"), (0.01, "feasible")])
def test_optimal_means_to_the_cent_however_large_a_penalty_is(answering, room, status):
    dear = tiny(depots="Duisburg,4,1e8,20,1;Venlo,0,1e8,20,0;Mannheim,0,1e8,20,0")
    objective = cost(NO_MOVES, dear)
    assert objective > 1e8
    result = answering(Outcome(NO_MOVES, objective - room), dear)
    assert (result.status, result.bound) == (status, pytest.approx(objective - room, abs=1e-5))


def test_a_bound_that_the_plan_beats_fails_a_test(answering):
    with pytest.raises(FalseBound):
        answering(Outcome(NO_MOVES, cost(NO_MOVES) + 0.02))


def test_in_use_that_bound_is_withheld_with_a_warning(answering):
    with pytest.warns(FalseBound):
        result = answering(Outcome(NO_MOVES, cost(NO_MOVES) + 0.02))
    assert (result.status, result.bound, result.warnings[0].rule) == ("feasible", None, "false-bound")


@pytest.mark.parametrize("plan", [NO_MOVES, ON_NO_LANE, None], ids=["dearer", "broken", "none"])
def test_a_valid_start_is_not_given_up_for_a_worse_answer(answering, plan):
    result = answering(Outcome(plan), start=moves(BEST))
    assert (result.objective, result.violations) == (cost(moves(BEST)), [])
    assert "nothing better than the start" in result.details["note"]


def test_a_method_that_returns_its_start_does_not_pass_it_off_as_its_own(answering):
    result = answering(Outcome(moves(BEST), is_start=True), start=moves(BEST))
    assert result.details["note"] == "The method auto found nothing better than the start, which was kept."


def test_a_method_that_stands_for_a_paper_returns_its_own_plan_and_says_so(answering):
    result = answering(Outcome(NO_MOVES), start=moves(BEST), returns_own_plan=True)
    assert result.objective == cost(NO_MOVES) and "The start was better" in result.details["note"]


def test_locked_rows_that_keep_the_rules_are_preferred_to_a_plan_that_does_not(answering):
    result = answering(Outcome(ON_NO_LANE), start=moves("1,Duisburg,Venlo,2,yes;1,Mannheim,Venlo,1"))
    assert (result.violations, result.plan["container_moves"]["containers"].tolist()) == ([], [2])
    assert "only the locked rows" in result.details["note"]


@pytest.mark.parametrize("limit", [0, -1, float("inf"), float("nan")])
def test_a_work_limit_must_be_a_positive_number(limit):
    with pytest.raises(hinterland.HinterlandError, match="work limit"):
        hinterland.solve("depots", tiny(), work_limit=limit)


def test_a_time_limit_that_comes_before_the_work_limit_is_noted():
    result = hinterland.solve("depots", tiny(), work_limit=1000, time_limit=1e-9)
    assert result.violations == [] and "another run may give another plan" in result.details["note"]


def ignored(result):
    return [warning.message for warning in result.warnings if warning.rule == "ignored-parameter"]


def test_a_parameter_of_another_method_gets_a_warning():
    result = hinterland.solve("depots", tiny(), method="none", settings={"ap_need": "gross", "lookahead": 2})
    assert ignored(result) == ["The method none ignores ap_need, which is a parameter of ap."]
    assert ignored(hinterland.solve("depots", tiny(), method="ap", settings={"ap_need": "gross"})) == []


@pytest.mark.parametrize(
    ("value", "warnings"), [("no", ["The method auto ignores depot_bound, because it is late."]), ("yes", [])]
)
def test_a_parameter_without_effect_gets_a_warning_unless_it_has_its_default(monkeypatch, value, warnings):
    outcome = Outcome(NO_MOVES, ignored={"depot_bound": "it is late"})
    monkeypatch.setattr(Method, "__call__", lambda method, request: outcome)
    assert ignored(hinterland.solve("depots", tiny(), settings={"depot_bound": value})) == warnings
