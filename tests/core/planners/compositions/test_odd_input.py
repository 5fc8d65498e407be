"""Odd but legal input gives a right plan, by every method."""

import numpy as np
import pytest

import hinterland
from tests.support.cases import PLANNER, edited, plan, shuttle
from tests.support.random_cases import random_case

pytestmark = pytest.mark.usefixtures("kernels")


def emptied(*names):
    return shuttle() | {name: hinterland.table(name, []) for name in names}


def everywhere(case, name, **values):
    return {**case, name: case[name].put(np.arange(len(case[name])), values)}


ODD = {
    "nothing at all": (emptied(*shuttle()), 0),
    "no shipments": (emptied("shipments"), 0),
    "no wagon types": (emptied("wagon_types", "loading_schemes"), 0),
    "no wagons": (everywhere(shuttle(), "wagon_types", available=0), 0),
    "no services": (emptied("services"), 0),
    "no connections": (emptied("connections", "services", "shipments"), 0),
    "a connection with a target and no service": (
        edited(
            edited(shuttle(), "services", 0, connection="back"), "connections", 0, target_share=1, shortfall_penalty=400
        ),
        90 - 25 - 300,
    ),
    "zero revenue": (everywhere(shuttle(), "shipments", revenue=0), 0),
    "zero weight": (
        everywhere(everywhere(shuttle(), "shipments", weight_kg=0), "wagon_types", tare_kg=0),
        170 + 90 - 35,
    ),
    "zero units": (
        everywhere(everywhere(shuttle(), "shipments", units=0), "connections", target_share=1, shortfall_penalty=9),
        210,
    ),
    "zero trainsets": (everywhere(shuttle(), "families", trainsets=0), 230),
    "zero length": (everywhere(shuttle(), "wagon_types", length_m=0), 320 - 45),
    "zero limits": (everywhere(shuttle(), "families", max_length_m=0, max_weight_kg=0), 0),
    "revenue in millions": (everywhere(shuttle(), "shipments", revenue=7e8), 3 * 7e8 - 20),
    "a fleet without end": (everywhere(shuttle(), "wagon_types", available=10**9), 210),
    "only a bonus to earn": (everywhere(emptied("shipments"), "families", bonus_per_m=1), 40 - 20),
}


@pytest.mark.parametrize("name", ODD)
def test_auto_proves_the_optimum_and_reports_it(name, tmp_path):
    case, best = ODD[name]
    result = hinterland.solve("compositions", case, time_limit=5)
    assert (result.objective, result.status) == (best, "optimal")
    hinterland.save(tmp_path / "plan.xlsx", result=result)
    assert hinterland.load(tmp_path / "plan.xlsx") == result.plan


@pytest.mark.parametrize("name", ODD)
def test_the_other_methods_give_a_valid_plan(name):
    case, best = ODD[name]
    loaders = [
        ("greedy", {"loader": loader, "load_score": "per-weight"}) for loader in ("sorted", "exact", "relax-fix")
    ]
    for method, settings in [*((method.name, {}) for method in PLANNER.methods[1:]), *loaders]:
        result = hinterland.solve("compositions", case, method=method, time_limit=0.15, settings=settings)
        assert result.violations == [] and result.objective <= best


@pytest.mark.parametrize("name", ODD)
def test_prices_alone_cope_too(name, monkeypatch):
    monkeypatch.setattr(
        "hinterland.planners.compositions.methods.auto.exhaustive_search.list_choices", lambda model: None
    )
    case, best = ODD[name]
    result = hinterland.solve("compositions", case, time_limit=0.4)
    assert result.violations == [] and result.objective <= best <= result.bound + 1e-6 * abs(best)


def test_with_everything_locked_the_plan_is_returned_as_optimal():
    start = plan("F,main,Flat,1,yes;F,main,Pocket,0,yes", "heavy,1,main,Flat,1,1,yes")
    result = hinterland.solve("compositions", shuttle(), start=start, time_limit=600)
    assert (result.plan, result.status) == (PLANNER.plan_tables(start), "optimal")


def test_a_hundred_shipment_types():
    case = random_case(3, shipments=1500, wagon_types=6, services=12, longest_m=300, shipment_types=100)
    greedy, best = (
        hinterland.solve("compositions", case, method=method, time_limit=4) for method in ("greedy", "auto")
    )
    assert best.violations == [] and greedy.objective < best.objective <= best.bound


def test_one_huge_family():
    case = hinterland.example("compositions", scale=6)
    case = {name: table for name, table in case.items() if name not in ("wagon_requirements", "initial_compositions")}
    case = everywhere(case, "connections", family="F01") | {"families": case["families"].take(np.array([0]))}
    greedy, best = (
        hinterland.solve("compositions", case, method=method, time_limit=4) for method in ("greedy", "auto")
    )
    assert best.violations == [] and greedy.objective < best.objective <= best.bound
