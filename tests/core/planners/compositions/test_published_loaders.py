"""The thesis's construction heuristic and its five loaders."""

from datetime import datetime

import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.published.milp_loader import MilpLoader
from hinterland.planners.compositions.methods.train import bare_trains
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.solving.budget import Budget
from tests.benchmarks import one_milp
from tests.support.brute_force import BruteForce
from tests.support.cases import carried, edited, reading, shuttle
from tests.support.random_cases import random_case

pytestmark = pytest.mark.usefixtures("kernels")
LOADERS = ["sorted", "exact", "relax-fix", "ignore-fix"]


def solve(case, method="greedy", time_limit=20, start=None, **settings):
    return hinterland.solve("compositions", case, method=method, time_limit=time_limit, start=start, settings=settings)


def one_flat(*shipments):
    """Each is a name, kg, revenue and the hour by which it is due: 11 for the first train, 23 for either."""
    lines = [
        f"{name},out,BOX,{kg},{revenue},2027-01-04T00:00,2027-01-04T{due}:00" for name, kg, revenue, due in shipments
    ]
    case = shuttle(shipments="\n".join(["shipment,connection,shipment_type,weight_kg,revenue,release,due", *lines]))
    return edited(case, "wagon_types", 0, available=1)


def model_of(case):
    start = reading(case, {})
    return Model(start.problem, Locks.of(start))


def test_the_exact_loader_prefers_two_light_boxes_to_the_dearest():
    case = one_flat(("heavy", 28_000, 100, 11), ("a", 10_000, 70, 11), ("b", 15_000, 60, 11))
    assert (solve(case).objective, solve(case, loader="exact", reload=False).objective) == (90, 120)


@pytest.mark.parametrize(
    ("settings", "profit"),
    [
        ({"loader": "ignore-fix", "window_h": 12, "fix_h": 12}, 90),  # It does not see that `free` could wait.
        ({"loader": "ignore-fix", "window_h": 24, "fix_h": 12}, 170),
        ({"loader": "relax-fix", "window_h": 12, "fix_h": 12}, 170),
    ],
)
def test_a_short_window_misleads_ignore_and_fix_but_not_relax_and_fix(settings, profit):
    case = one_flat(("free", 28_000, 100, 23), ("bound", 28_000, 80, 11))
    assert solve(case, reload=False, **settings).objective == profit


def test_the_sorted_loader_starts_with_the_shipment_that_has_fewest_services():
    """`heavy` is too much for the first train, so its beta is 1/2. Once it has the second, so is that of `free`."""
    case = one_flat(("early", 21_000, 100, 11), ("free", 21_000, 90, 23), ("heavy", 29_000, 50, 23))
    case = edited(case, "services", 0, max_weight_kg=45_000)
    assert carried(solve(case, loader="sorted")) == {"heavy": "3", "free": "1"}


def test_the_sorted_loader_starts_with_the_service_that_has_fewest_shipments():
    """The Flat cannot take the late trailer, so the second train's gamma is 1/2."""
    case = one_flat(("free", 21_000, 100, 23), ("trailer", 21_000, 1, 23))
    case = edited(case, "shipments", 1, shipment_type="TRL", release=datetime(2027, 1, 4, 12))
    assert carried(solve(case, loader="sorted")) == {"free": "3"}


@pytest.mark.parametrize("revenues", [(50, 100), (100, 50)])
def test_the_plain_sorted_loader_ignores_revenue(revenues):
    case = one_flat(("first", 25_000, revenues[0], 11), ("second", 28_000, revenues[1], 11))
    assert carried(solve(case, loader="sorted")) == {"first": "1"}


def test_greedy_draws_among_equally_good_groups():
    case = one_flat(("box", 28_000, 100, 11))
    twin = {"length_m": 20, "tare_kg": 20_000, "available": 1, "cost_per_day": 10, "scheme": "flat"}
    case["wagon_types"] = case["wagon_types"].with_row(wagon_type="Twin", **twin)
    plans = [hinterland.solve("compositions", case, method="greedy", seed=seed).plan for seed in range(8)]
    assert {name for made in plans for name in made["compositions"]["wagon_type"]} == {"Flat", "Twin"}


def test_a_milp_loader_says_what_it_solved_and_when_the_greedy_loader_stood_in():
    case = one_flat(("free", 28_000, 100, 23), ("bound", 28_000, 80, 11))
    in_time = solve(case, loader="exact", reload=False)
    assert (in_time.objective, in_time.details["milps"], in_time.details["greedy_loadings"]) == (170, 1, 0)
    assert "stood in" not in in_time.details["note"]
    hurried = solve(case, time_limit=0.001, loader="exact", reload=False)
    assert (hurried.objective, hurried.details["milps"]) == (90, 0)
    assert "the greedy loader stood in" in hurried.details["note"]


def test_reload_keeps_the_greedy_loaders_plan_where_that_is_the_better_one():
    """With both light boxes the first train is too heavy for another wagon, so the MILP's plan has no Pocket."""
    case = one_flat(("dear", 21_000, 100, 11), ("a", 20_000, 70, 11), ("b", 20_000, 60, 11), ("c", 21_000, 10, 23))
    case = edited(case, "shipments", 3, shipment_type="TRL", revenue=90, release=datetime(2027, 1, 4, 12))
    case = edited(case, "services", 0, max_weight_kg=75_000)
    assert solve(case, loader="exact", reload=False).objective == 130 - 10
    kept = solve(case, loader="exact")
    assert kept.objective == 100 + 90 - 35
    assert "The greedy loader led to the better plan" in kept.details["note"]


@pytest.mark.parametrize(
    ("settings", "ignored"),
    [
        ({"difficulty": "per-value", "loader_time_limit": 5, "reload": False}, 3),
        ({"loader": "sorted", "difficulty": "per-value", "load_score": "per-weight"}, 1),
        ({"loader": "exact", "loader_time_limit": 5, "window_h": 200, "fix_h": 100}, 2),
        ({"loader": "ignore-fix", "load_score": "per-weight", "window_h": 200, "reload": False}, 0),
    ],
)
def test_a_parameter_that_the_chosen_loader_does_not_read_gets_a_warning(settings, ignored):
    assert [found.rule for found in solve(shuttle(), **settings).warnings].count("ignored-parameter") == ignored


def test_the_sorted_loader_can_weigh_revenue_per_kg_even_where_one_is_zero():
    case = one_flat(("dear", 28_000, 100, 11), ("dense", 21_000, 90, 11), ("free", 25_000, 0, 11), ("air", 0, 0, 23))
    assert "dear" in carried(solve(case, loader="sorted"))
    assert "dense" in carried(solve(case, loader="sorted", difficulty="per-value"))


def test_random_greedy_picks_among_the_nearly_best_and_keeps_the_best_plan():
    """The Pocket (86) is within alpha of the first Flat (90), and then fills the whole train."""
    case = edited(edited(shuttle(), "families", 0, max_length_m=45), "shipments", 3, revenue=111)
    case = edited(case, "wagon_types", 1, length_m=45)
    model, picked = model_of(case), set()
    for seed in range(20):
        (train,) = Construction(alpha=0.9).build(bare_trains(model), Budget.of(9), np.random.default_rng(seed))
        picked.add(train.profit)
    assert picked == {210, 86}
    assert solve(case, "random-greedy", 0.3).objective == 210


def test_random_greedy_beats_greedy_where_the_second_best_group_leads_further():
    """The Pocket (95) fills the whole train. The first Flat (90) leaves room for a second (120)."""
    case = edited(edited(shuttle(), "wagon_types", 1, length_m=45), "shipments", 3, revenue=120)
    assert solve(case).objective == 95
    assert solve(case, "random-greedy", 0.1).objective == 210
    strict = solve(case, "random-greedy", 0.1, alpha=0.99)
    assert strict.objective == 95
    assert strict.details["constructions"] > 5 and "No randomised plan was better" in strict.details["note"]


@pytest.mark.parametrize(
    ("method", "settings", "words"),
    [
        ("genetic", {"elite": 0.5}, "add up to 1"),
        ("greedy", {"loader": "relax-fix", "window_h": 24}, "must not be above"),
    ],
)
def test_parameters_that_contradict_each_other_are_refused(method, settings, words):
    with pytest.raises(hinterland.HinterlandError, match=words):
        solve(shuttle(), method, **settings)


@pytest.mark.parametrize("seed", range(30))
def test_the_exact_loader_agrees_with_brute_force(seed):
    case = random_case(seed, shipments=8, services=3)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    model, brute, loader = model_of(case), BruteForce(case), MilpLoader(Budget.of(60, workers=1), GreedyLoader(), 60)
    for train, family in zip(bare_trains(model), brute.rows["families"], strict=True):
        builder = TrainBuilder(train)
        columns = np.flatnonzero(builder.addable(model.fleet.available))
        upper_bounds = loader.upper_bounds(builder, trials := builder.trials(columns))
        loader(builder, trials, loader.budget)
        wagons = [(PORTIONS[model.fleet.portion[c]], f"W{model.fleet.wagon_type[c]}") for c in columns]
        best = [brute.best_loading(family, [wagon]) - brute.best_loading(family, []) for wagon in wagons]
        assert trials.gains.tolist() == pytest.approx(best)
        assert (upper_bounds >= trials.gains - 1e-9).all()


@pytest.mark.parametrize("time_limit", [0.01, 1])
@pytest.mark.parametrize("loader", LOADERS)
@pytest.mark.parametrize("seed", range(3))
def test_every_loader_keeps_rules_and_locks_however_short_the_time(seed, loader, time_limit):
    case = random_case(seed, shipments=60, wagon_types=3, services=4, longest_m=90, shipment_types=4)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    first = solve(case).plan
    loads = first["loads"].take(np.arange(len(first["loads"])) % 3 == 0)
    start = {"compositions": first["compositions"], "loads": loads.put(np.arange(0, len(loads), 2), {"locked": "yes"})}
    result = solve(case, "greedy", time_limit, start, loader=loader, window_h=24, fix_h=12)
    assert result.violations == []
    assert [row for row in result.plan["loads"].rows() if row["locked"] == "yes"] == [
        row for row in start["loads"].rows() if row["locked"] == "yes"
    ]
    assert result.objective >= hinterland.check("compositions", case, start).objective


@pytest.mark.parametrize("seed", range(12))
def test_the_benchmarks_single_milp_is_a_true_model(seed):
    case = random_case(seed)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    found, bound = one_milp.solve(case, Budget.of(60))
    result = hinterland.check("compositions", case, found)
    assert (result.violations, result.objective, bound) == (
        [],
        *[pytest.approx(BruteForce(case).best_profit(), abs=1e-4)] * 2,
    )
