"""What holds for all planners alike."""

import subprocess
import sys
import threading

import pytest

import hinterland
from hinterland.api.storage import save_template
from hinterland.planners.registry import PLANNERS
from tests.support.cases import ROOT

pytestmark = pytest.mark.usefixtures("kernels")
LATER = [name for name in PLANNERS if name not in ("compositions", "drayage")]
EVERY_METHOD = [(name, method.name) for name in LATER for method in PLANNERS[name].methods]


def fitting(planner, method):
    return {"barge_perspective": "line"} if method == "separate" else {}


@pytest.mark.parametrize(("planner", "method"), EVERY_METHOD)
def test_stop_gives_a_plan_that_keeps_every_rule(planner, method):
    (stop := threading.Event()).set()
    case, settings = hinterland.example(planner), fitting(planner, method)
    result = hinterland.solve(planner, case, method=method, time_limit=3600, stop=stop, settings=settings)
    assert (result.plan is not None, result.violations) == (True, [])


@pytest.mark.parametrize(("planner", "method"), EVERY_METHOD)
def test_an_empty_template_is_solved_and_exported(planner, method, tmp_path):
    save_template(planner, tmp_path / "empty.xlsx")
    case = hinterland.load(tmp_path / "empty.xlsx")
    result = hinterland.solve(planner, case, method=method, time_limit=0.3, settings=fitting(planner, method))
    hinterland.save(tmp_path / "plan.xlsx", result=result)
    assert (result.objective, result.violations) == (0, [])


@pytest.mark.parametrize("planner", PLANNERS)
@pytest.mark.parametrize("container", ["plan.xlsx", "folder"])
def test_an_exported_plan_scores_the_same_and_solving_again_is_no_worse(planner, container, tmp_path):
    case = hinterland.example(planner)
    seconds = 30 if planner == "depots" else 0.4  # A policy ends by itself, and may not compare plans in hindsight.
    result = hinterland.solve(planner, case, time_limit=seconds)
    hinterland.save(tmp_path / container, case, result)
    read = hinterland.load(tmp_path / container)
    assert hinterland.check(planner, read, read).objective == result.objective
    again = hinterland.solve(planner, read, time_limit=seconds, start=read, seed=1)
    assert (again.objective - result.objective) * (1 if PLANNERS[planner].maximises else -1) >= -1e-6


@pytest.mark.parametrize("planner", PLANNERS)
def test_there_is_a_sound_example_project(planner):
    cases = [hinterland.load(folder) for folder in (ROOT / "projects").iterdir()]
    own = [case for case in cases if PLANNERS[planner].is_used_in(case)]
    assert own and all(hinterland.check(planner, case).violations == [] for case in own)


@pytest.mark.parametrize("planner", LATER)
def test_examples_grow_with_scale_and_change_with_the_seed(planner):
    usual, larger, other = (hinterland.example(planner, **given) for given in ({}, {"scale": 3}, {"seed": 1}))
    assert sum(map(len, larger.values())) > 2 * sum(map(len, usual.values()))
    assert usual == hinterland.example(planner) != other
    assert hinterland.check(planner, larger).violations == []


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_moving_a_place_outdates_just_the_plans_that_measure_by_it(planner):
    """A drayage plan used to keep its bound when its customers were moved."""
    case = hinterland.example(planner.name)
    moved = [row | {"latitude": (row["latitude"] or 0) + 0.1} for row in case["locations"].rows()]
    is_same = planner.fingerprint(case) == planner.fingerprint(
        case | {"locations": hinterland.table("locations", moved)}
    )
    assert is_same == (planner.name != "drayage")


def test_warming_up_leaves_no_kernel_to_be_compiled_while_a_clock_runs():
    """In a process of its own, where no other test has called any."""
    code = """
import importlib, pkgutil, numba, hinterland.planners as planners
from hinterland.planners.registry import PLANNERS
for planner in PLANNERS.values():
    planner.warm_up(lambda: None)
for module in pkgutil.walk_packages(planners.__path__, "hinterland.planners."):
    for name, thing in vars(importlib.import_module(module.name)).items():
        if isinstance(thing, numba.core.dispatcher.Dispatcher) and thing.stats.cache_path and not thing.signatures:
            print(module.name, name)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == ""
