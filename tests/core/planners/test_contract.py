"""The contract of every method of every planner, on seeded random cases with random starts and locks."""

import random
from functools import cache

import numpy as np
import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from tests.support import barges, depots, drayage, empty_wagons, random_cases, synchromodal

pytestmark = pytest.mark.usefixtures("kernels")

CASES = {
    "compositions": random_cases.random_case,
    "drayage": lambda seed: drayage.random_case(seed, jobs=6),
    "empty-wagons": empty_wagons.random_week,
    "synchromodal": synchromodal.random_case,
    "barges": barges.random_case,
    "depots": depots.random_case,
}
SETTINGS = {("barges", "separate"): {"barge_perspective": "line"}}
EVERY_METHOD = [(name, method.name) for name, planner in PLANNERS.items() for method in planner.methods]
SEEDS = range(3)
WORK = 0.1
AMPLE_WORK = 2


def solve(planner, method, case, work=WORK, **more):
    settings = SETTINGS.get((planner, method))
    return hinterland.solve(planner, case, method=method, work_limit=work, settings=settings, **more)


def locking(plan, share, seed):
    rng = random.Random(seed)
    return {
        name: table.put([row for row in range(len(table)) if rng.random() < share], {"locked": "yes"})
        for name, table in plan.items()
    }


@cache
def case_and_start(planner, seed, settings):
    """The start is a plan that keeps every rule: by the strongest method for an even seed, and else by another."""
    case = CASES[planner](seed)
    others = [
        one.name for one in PLANNERS[planner].methods if (planner, one.name) not in SETTINGS and not one.values_start
    ]
    method = "auto" if seed % 2 == 0 else random.Random(seed).choice(others)
    made = hinterland.solve(planner, case, method=method, work_limit=WORK, seed=seed + 1, settings=dict(settings))
    # Only input that allows no plan excuses a broken rule.
    assert not made.violations or hinterland.check(planner, case).violations, (method, made.violations)
    return case, None if made.violations else made


def starts(planner, method):
    settings = tuple(SETTINGS.get((planner, method), {}).items())
    found = [(seed, *case_and_start(planner, seed, settings)) for seed in SEEDS]
    assert any(made for _, _, made in found)
    return [(seed, case, made) for seed, case, made in found if made]


def locked_rows(plan):
    """Only what the locks hold. A locked drayage job keeps its truck and its order, not its number or its departure."""
    free = {"stop", "departure", "empty_terminal", "end_depot", "depot"} if "routes" in plan else set()
    return {
        (name, *(value for column, value in row.items() if column not in free))
        for name, table in plan.items()
        for row in table.with_defaults().rows()
        if row["locked"] == "yes"
    }


@pytest.mark.parametrize(("planner", "method"), EVERY_METHOD)
def test_from_a_valid_start_rules_and_locks_hold_and_nothing_is_lost(planner, method):
    own = PLANNERS[planner]
    for seed, case, made in starts(planner, method):
        start = locking(made.plan, (0.0, 0.3, 0.7)[seed % 3], seed)
        result = solve(planner, method, case, start=start, seed=seed)
        assert result.violations == []
        assert locked_rows(start) <= locked_rows(result.plan)
        if own.lead(made.objective, result.objective) > 1e-6:
            assert own.method(method).returns_own_plan and "The start was better" in result.details["note"]
        if result.bound is not None:
            assert own.lead(result.bound, made.objective) >= -own.precision


@pytest.mark.parametrize(("planner", "method"), EVERY_METHOD)
def test_the_same_seed_and_work_limit_give_the_same_plan(planner, method):
    case = CASES[planner](1)
    one, other = (solve(planner, method, case, seed=5, workers=workers) for workers in (1, 2))
    assert (one.plan, one.bound) == (other.plan, other.bound)


@pytest.mark.parametrize("planner", PLANNERS)
def test_that_holds_for_a_search_that_is_cut_short_too(planner):
    one, other = (solve(planner, "auto", hinterland.example(planner), work=0.3, seed=5) for _ in range(2))
    assert (one.plan, one.bound) == (other.plan, other.bound)


@pytest.mark.parametrize("planner", PLANNERS)
@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_rows_does_not_decide_how_good_the_plan_is(planner, seed):
    case, generator = CASES[planner](seed), np.random.default_rng(seed)
    shuffled = {
        name: hinterland.table(name, [rows[row] for row in generator.permutation(len(rows))])
        for name, table in case.items()
        for rows in [list(table.rows())]
    }
    one, other = (solve(planner, "auto", tables, work=AMPLE_WORK) for tables in (case, shuffled))
    assert other.objective == pytest.approx(one.objective, abs=0.01)


@pytest.mark.parametrize(("planner", "method"), EVERY_METHOD)
def test_a_start_that_breaks_rules_in_unlocked_rows_gives_a_plan_that_keeps_them(planner, method):
    """It is another case's plan, so it names things that this case lacks."""
    if PLANNERS[planner].method(method).values_start:
        pytest.skip("It keeps the start's wagons whatever they break.")
    (_, case, _), *_, (_, _, foreign) = starts(planner, method)
    assert solve(planner, method, case, start=foreign.plan).violations == []
