"""The thesis's loaders and its two searches."""

import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.plan_tables import trains_of
from hinterland.planners.compositions.methods.published.genetic import Breeder
from hinterland.planners.compositions.methods.published.genetic_operators import crossover, mutation
from hinterland.planners.compositions.methods.published.milp_loader import MilpLoader
from hinterland.planners.compositions.methods.train import bare_trains, total_profit
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.solving.budget import Budget
from tests.benchmarks import one_milp
from tests.support.brute_force import BruteForce
from tests.support.cases import carried, counts, edited, plan, reading, shuttle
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


def trains(model, compositions, loads):
    given = reading(model.problem.tables, plan(compositions, loads))
    return trains_of(model, given, given.wagons.reshape(model.fleet.shape))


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


def test_the_sorted_loader_starts_with_the_hardest_pair():
    """`late` is too heavy for the first train, so its beta is 1/2, and it gets the second before `free` can."""
    case = edited(one_flat(("free", 21_000, 100, 23), ("late", 29_000, 50, 23)), "services", 0, max_weight_kg=45_000)
    assert carried(solve(case, loader="sorted")) == {"free": "1", "late": "3"}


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


def test_a_child_takes_the_best_groups_of_both_parents_and_is_filled_up():
    model = model_of(shuttle())
    one = trains(model, "F,main,Flat,1", "light1,1,main,Flat,1,1")
    other = trains(model, "F,main,Flat,1;F,main,Pocket,1", "heavy,1,main,Flat,1,1;trailer,1,main,Pocket,1,1")
    # By gain: heavy 90, the trailer 65, and then light1's Flat is too long.
    assert total_profit(crossover(one, other, GreedyLoader(), per_wagon=True)) == 155
    # With itself, `one` has its Flat once, and light2 is added beside light1.
    assert total_profit(crossover(one, one, GreedyLoader(), per_wagon=True)) == 120


def test_a_crossover_tests_the_tare():
    model = model_of(edited(shuttle(), "families", 0, max_weight_kg=62_000))
    one = trains(model, "F,main,Flat,1", "heavy,1,main,Flat,1,1")
    other = trains(model, "F,main,Pocket,1", "trailer,3,main,Pocket,1,1")
    assert total_profit(crossover(one, other, GreedyLoader(), per_wagon=True)) == 90


def test_a_mutation_moves_one_group_to_another_family_but_never_a_required_one():
    case = shuttle()
    case["families"] = case["families"].with_row(family="G", trainsets=1, max_length_m=20, max_weight_kg=90_000)
    case = edited(edited(case, "connections", 1, family="G"), "shipments", 3, connection="back", shipment_type="BOX")
    child = mutation(
        trains(model_of(case), "F,main,Flat,1", "heavy,1,main,Flat,1,1"),
        GreedyLoader(),
        Budget.of(1),
        np.random.default_rng(0),
    )
    assert [train.profit for train in child] == [0, 80]
    case["wagon_requirements"] = hinterland.table(
        "wagon_requirements", [{"family": "F", "wagon_type": "Flat", "wagons": 1}]
    )
    required = trains(model_of(case), "F,main,Flat,1", "")
    assert mutation(required, GreedyLoader(), Budget.of(1), np.random.default_rng(0)) is None


@pytest.mark.parametrize("biased", [True, False])
def test_generations_have_no_twins_and_never_lose_their_best(monkeypatch, biased):
    profits = []
    next_generation = Breeder.next_generation

    def watched(breeder, members):
        profits.append([round(total_profit(member), 6) for member in members])
        return next_generation(breeder, members)

    monkeypatch.setattr(Breeder, "next_generation", watched)
    case = hinterland.example("compositions")
    result = solve(case, "genetic", 0.5, population=8, biased=biased, elite=0.25, crossover=0.5, mutation=0.25)
    assert len(profits) > 3
    assert all(len(set(each)) == len(each) <= 8 for each in profits)
    assert [max(each) for each in profits] == sorted(max(each) for each in profits)
    assert result.objective >= solve(case).objective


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


def test_a_mutation_can_use_the_exact_loader():
    result = solve(
        hinterland.example("compositions"),
        "genetic",
        0.5,
        population=4,
        mutation_loader="exact",
        elite=0.25,
        crossover=0.25,
        mutation=0.5,
    )
    assert result.violations == [] and counts(result)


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
