"""Seeded random cases against brute force."""

import random
from itertools import combinations

import numpy as np
import pytest
from numba.core.registry import CPUDispatcher

import hinterland
from hinterland.planners.compositions.methods import kernels
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto import exhaustive_search, solve
from hinterland.planners.compositions.methods.auto.multipliers import Multipliers
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.solving.budget import Budget
from tests.support.brute_force import BruteForce
from tests.support.cases import PLANNER, reading, shuttle
from tests.support.random_cases import random_case

pytestmark = pytest.mark.usefixtures("kernels")


@pytest.fixture
def without_advice(monkeypatch):
    """On a case that is solved at once, working out the advice takes most of the time."""
    monkeypatch.setattr(solve._Passes, "advise", lambda passes: None)


def with_random_locks(plan, seed):
    rng = random.Random(seed)
    return {
        name: table.put([r for r in range(len(table)) if rng.random() < 0.4], {"locked": "yes"})
        for name, table in plan.items()
    }


def locked_rows(plan):
    return {tuple(row.values()) for table in plan.values() for row in table.rows() if row["locked"] == "yes"}


@pytest.mark.parametrize("seed", range(80))
def test_auto_finds_and_proves_the_optimum(seed, without_advice):
    case = random_case(seed)
    best, result = BruteForce(case).best_profit(), hinterland.solve("compositions", case, time_limit=30)
    if best is None:
        assert result.plan is None and result.violations
    else:
        assert (result.objective, result.status) == (pytest.approx(best, abs=1e-5), "optimal")
        assert hinterland.solve("compositions", case, method="greedy").objective <= best + 1e-5


@pytest.mark.parametrize("seed", range(40))
def test_a_bound_from_prices_never_beats_the_optimum(seed, monkeypatch, without_advice):
    case = random_case(seed, shipments=15, services=3, longest_m=70)
    start = hinterland.solve("compositions", case, method="greedy").plan
    start = with_random_locks(start, seed) if start and seed % 2 else None
    exact = hinterland.solve("compositions", case, start=start, time_limit=60)
    monkeypatch.setattr(exhaustive_search, "list_choices", lambda model: None)
    bounds = []
    priced = hinterland.solve(
        "compositions", case, start=start, work_limit=0.12, progress=lambda step: bounds.append(step.bound)
    )
    assert (priced.plan is None) == (exact.plan is None)
    if exact.plan is not None:
        assert (exact.status, priced.violations) == ("optimal", [])
        assert priced.objective - 1e-5 <= exact.objective <= min(filter(None, bounds), default=np.inf) + 1e-5


@pytest.mark.parametrize("method", [method.name for method in PLANNER.methods])
@pytest.mark.parametrize("seed", range(8))
def test_every_plan_keeps_every_rule_and_every_lock(method, seed):
    case = random_case(seed, shipments=150, wagon_types=4, services=5, longest_m=160, shipment_types=5)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    first = hinterland.solve("compositions", case, method="greedy", settings={"load_score": "per-weight"})
    start = with_random_locks(first.plan, seed)
    result = hinterland.solve("compositions", case, method=method, start=start, work_limit=0.12)
    assert result.violations == []
    assert locked_rows(result.plan) == locked_rows(start)
    assert result.objective >= first.objective - 1e-6


@pytest.mark.parametrize("seed", range(25))
def test_the_kernels_know_exactly_the_loads_that_fit_and_the_best_of_them(seed):
    case = random_case(seed, shipments=9, wagon_types=3, services=1, longest_m=100, shipment_types=4)
    case["bans"], brute, rows = hinterland.table("bans", []), BruteForce(case), list(case["shipments"].rows())
    start = reading(case, {})
    model = Model(start.problem, Locks.of(start))
    for family in model.families:
        multipliers = Multipliers(model, family)
        value = family.instance.shipments["revenue"] - multipliers.prices.shipments["average"]
        worth = multipliers.cut(Budget.of(1)).worth.sum(axis=0)
        for column in np.flatnonzero(model.fleet.most[family.number]):
            expected = 0.0
            for service, scheme in enumerate(family.schemes(np.array([column]), np.array([0]))[0]):
                candidates = family.candidates(service)
                name = start.problem.wagon_types.names[model.fleet.wagon_type[column]]
                loads = [load for size in range(1, 5) for load in combinations(sorted(candidates), size) if scheme]
                fitting = {load for load in loads if brute.fits(name, [rows[s] for s in family.shipments[list(load)]])}
                listed = exhaustive_search.possible_loads(model, family, int(scheme), service, 1000)
                assert {tuple(sorted(load[load > 0])) for load in listed} == fitting
                expected += max((value[list(load)].sum() for load in fitting), default=0.0)
            assert worth[column] == pytest.approx(expected)


def test_warming_up_leaves_no_kernel_to_compile_on_the_clock():
    hinterland.solve("compositions", shuttle(), time_limit=1)
    hinterland.solve("compositions", hinterland.example("compositions"), time_limit=1)
    modules = [module for module in vars(kernels).values() if getattr(module, "__package__", "") == kernels.__name__]
    found = {k for m in modules for k in vars(m).values() if isinstance(k, CPUDispatcher) and k.stats.cache_path}
    assert len(found) >= 8
    assert {kernel.__name__: len(kernel.signatures) for kernel in found if len(kernel.signatures) != 1} == {}


@pytest.mark.parametrize("seed", range(15))
def test_judging_from_an_earlier_verdict_changes_nothing(seed):
    case, rng = random_case(seed, shipments=60, wagon_types=3, services=3, longest_m=70), random.Random(seed)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    tables, problem = hinterland.solve("compositions", case, method="greedy").plan, PLANNER.problem(case)
    earlier, loads = PLANNER.judge(problem, tables), tables["loads"]
    for row in range(len(loads)):
        column = rng.choice(loads.columns)
        for changed in (
            loads.put([row], {column: loads.cells[column].at(rng.randrange(len(loads)))}),
            loads.appended(loads.take([row])),
        ):
            quick, full = (PLANNER.judge(problem, {**tables, "loads": changed}, known) for known in (earlier, None))
            assert (quick.objective, quick.violations) == (full.objective, full.violations)
