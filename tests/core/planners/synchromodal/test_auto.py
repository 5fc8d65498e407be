"""Our own method."""

import pytest

import hinterland
from hinterland.planners.planner import Request
from hinterland.planners.synchromodal.methods.auto import solve as auto
from hinterland.planners.synchromodal.methods.auto.lagrangian_bound import LagrangianBound
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.solving.budget import Budget, Reporter
from tests.support.cases import solver
from tests.support.synchromodal import BEST, SYNCHROMODAL, optimum, plan_of, random_case, tiny

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("synchromodal")


@pytest.fixture
def without_mip(monkeypatch):
    monkeypatch.setattr(auto, "_MOST_RIDES_TO_PROVE", -1)


def lagrangian_bound(case):
    """With no plan to cap it."""
    budget = Budget.of_work(0.1)
    run = SynchromodalRun(Request(SYNCHROMODAL.problem(case), {}, None, budget, Reporter(budget)))
    LagrangianBound(run).tighten(budget)
    return run.incumbent.bound


def test_it_proves_the_optimum_of_tiny():
    result = solve(tiny(), time_limit=1)
    assert (result.objective, result.status) == (1825, "optimal")


def test_the_search_alone_solves_tiny(without_mip):
    assert solve(tiny(), time_limit=0.3).objective == 1825


@pytest.mark.parametrize("seed", range(16))
def test_the_search_and_the_bound_enclose_the_optimum(seed, without_mip):
    result = solve(random_case(seed), time_limit=0.1)
    assert result.violations == []
    assert optimum(seed) <= result.objective + 1e-6
    assert optimum(seed) / 3 <= lagrangian_bound(random_case(seed)) <= optimum(seed) + 1e-6


def test_it_says_that_it_kept_the_start():
    assert "start, which was kept" in solve(tiny(), time_limit=0.3, start=plan_of(*BEST)).details["note"]


def test_it_beats_the_fixed_plan_and_tells_what_other_hires_cost():
    case = hinterland.example("synchromodal")
    ours = solve(case, time_limit=2)
    assert ours.objective < solve(case, "fixed-dlm", time_limit=2).objective
    costs = [each["objective"] for each in ours.details["by_hire"]]
    assert len(costs) > 1
    assert min(costs) >= ours.objective
