"""The thesis's genetic algorithm and its operators."""

import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.plan_tables import trains_of
from hinterland.planners.compositions.methods.published import genetic
from hinterland.planners.compositions.methods.published.genetic import Breeder
from hinterland.planners.compositions.methods.published.genetic_operators import crossover, mutation
from hinterland.planners.compositions.methods.train import total_profit
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader
from hinterland.solving.budget import Budget
from tests.support.cases import PLANNER, edited, plan, reading, shuttle, solver

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("compositions")
ONLY_MUTATIONS = {"population": 2, "elite": 0.5, "crossover": 0, "mutation": 0.5}


def model_of(case):
    problem = PLANNER.problem(case)
    return Model(problem, Locks.none(problem))


def trains(model, compositions, loads):
    given = reading(model.problem.tables, plan(compositions, loads))
    return trains_of(model, given, given.wagons.reshape(model.fleet.shape))


def two_families(revenue, trainsets=1):
    """The way back belongs to G, which has room for one Flat, and a box with this revenue for it."""
    case = shuttle()
    case["families"] = case["families"].with_row(family="G", trainsets=trainsets, max_length_m=20, max_weight_kg=90_000)
    case = edited(case, "connections", 1, family="G")
    return edited(case, "shipments", 3, connection="back", shipment_type="BOX", revenue=revenue)


def mutant_of(parent):
    return mutation(parent, GreedyLoader(), Budget.of(1), np.random.default_rng(0))


def test_a_child_takes_the_best_groups_of_both_parents_and_is_filled_up():
    model = model_of(shuttle())
    one = trains(model, "F,main,Flat,1", "light1,1,main,Flat,1,1")
    other = trains(model, "F,main,Flat,1;F,main,Pocket,1", "heavy,1,main,Flat,1,1;trailer,1,main,Pocket,1,1")
    # By gain: heavy 90, the trailer 65, and then light1's Flat is too long.
    assert total_profit(crossover(one, other, GreedyLoader())) == 155
    # With itself, `one` has its Flat once, and light2 is added beside light1.
    assert total_profit(crossover(one, one, GreedyLoader())) == 120


def test_a_crossover_ranks_groups_by_their_whole_gain():
    """Both Flats earn 150 - 20 in G's two trainsets, which is less per wagon than one earns in F: 100 - 10."""
    model = model_of(two_families(revenue=150, trainsets=2))
    one = trains(model, "F,main,Flat,1", "heavy,1,main,Flat,1,1")
    other = trains(model, "G,main,Flat,1", "trailer,2,main,Flat,1,1")
    assert [train.profit for train in crossover(one, other, GreedyLoader())] == [0, 130]


def test_a_crossover_tests_the_tare():
    model = model_of(edited(shuttle(), "families", 0, max_weight_kg=62_000))
    one = trains(model, "F,main,Flat,1", "heavy,1,main,Flat,1,1")
    other = trains(model, "F,main,Pocket,1", "trailer,3,main,Pocket,1,1")
    assert total_profit(crossover(one, other, GreedyLoader())) == 90


def test_offspring_are_completed_with_wagons_that_neither_parent_has(monkeypatch):
    """Both parents are given one Flat with light1. A child adds light2, and only completing it brings the heavy box."""

    def half_built(construction, start, budget, generator=None, **options):
        if generator is None:
            return build(construction, start, budget, **options)
        budget.charge(0.001)
        return trains(start[0].model, "F,main,Flat,1", "light1,1,main,Flat,1,1")

    build = Construction.build
    monkeypatch.setattr(Construction, "build", half_built)
    profits = [
        solve(shuttle(), "genetic", time_limit=0.05, population=2, complete=on).objective for on in (False, True)
    ]
    assert profits == [120, 210]


def test_a_mutation_moves_one_group_to_another_family_but_never_a_required_one():
    case = two_families(revenue=90)
    child = mutant_of(trains(model_of(case), "F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    assert [train.profit for train in child] == [0, 80]
    requirement = {"family": "F", "wagon_type": "Flat", "wagons": 1}
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [requirement])
    assert mutant_of(trains(model_of(case), "F,main,Flat,1", "")) is None


@pytest.mark.parametrize(
    ("loader", "profit"), [("greedy", 110), ("exact", 120), ("relax-fix", 120), ("ignore-fix", 120)]
)
def test_the_mutation_loader_loads_the_wagon_that_moves(loader, profit):
    """The one Flat starts in G, for 120. In F it earns 100 if loaded greedily, and 70 + 60 if loaded exactly."""
    case = edited(two_families(revenue=120), "wagon_types", 0, available=1)
    result = solve(case, "genetic", time_limit=0.15, alpha=1, mutation_loader=loader, **ONLY_MUTATIONS)
    assert result.objective == profit


@pytest.mark.parametrize("biased", [True, False])
def test_who_breeds_and_who_survives(monkeypatch, biased):
    generations = []
    crossed = []
    mutated = []
    next_generation = Breeder.next_generation

    def is_elite(member):
        return any(member is elite for elite in generations[-1][:2])

    def watch_generation(breeder, members):
        generations.append(members)
        return next_generation(breeder, members)

    def watch_crossover(one, other, *rest):
        if len(generations[-1]) > 2:
            crossed.append((is_elite(one), is_elite(other)))
        return crossover(one, other, *rest)

    def watch_mutation(parent, *rest):
        mutated.append(is_elite(parent))
        return mutation(parent, *rest)

    monkeypatch.setattr(Breeder, "next_generation", watch_generation)
    monkeypatch.setattr(genetic, "crossover", watch_crossover)
    monkeypatch.setattr(genetic, "mutation", watch_mutation)
    shares = {"elite": 0.25, "crossover": 0.5, "mutation": 0.25}
    result = solve(hinterland.example("compositions"), "genetic", time_limit=0.6, population=8, biased=biased, **shares)

    assert len(mutated) > 8 and all(mutated)
    if biased:
        assert set(crossed) == {(True, False)}
    else:
        assert {(True, False), (False, True), (False, False)} <= set(crossed)
    profits = [[round(total_profit(member), 6) for member in members] for members in generations]
    assert all(len(set(each)) == len(each) <= 8 for each in profits)
    assert [max(each) for each in profits] == sorted(max(each) for each in profits)
    assert result.objective > max(profits[0])
    assert (result.details["population"], result.details["generations"]) == (8, len(generations) - 1)


def test_a_population_that_the_budget_cuts_short_is_reported():
    result = solve(hinterland.example("compositions"), "genetic", time_limit=0.3)
    assert 2 <= result.details["population"] < 100
    assert f"a population of {result.details['population']}, not the 100 asked for" in result.details["note"]


def test_a_run_that_breeds_nothing_better_says_so():
    result = solve(shuttle(), "genetic", time_limit=0.1, population=4)
    assert result.objective == 210
    assert "No bred plan was better than the first generation's best" in result.details["note"]
