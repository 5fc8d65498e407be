"""Each of the thesis's methods gives the plan that is its own, and says what really ran."""

import threading
from math import inf

import numpy as np
import pytest

import hinterland
from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.methods import mip
from hinterland.planners.empty_wagons.methods.published import diving, programmes
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.solving.budget import Budget
from tests.support.empty_wagons import EMPTY_WAGONS, moves, optimum, random_week, week
from tests.support.hub_and_spoke import Shape, hub_and_spoke_week, thesis_prices

pytestmark = pytest.mark.usefixtures("kernels")
PUBLISHED = ["ip", "daily", "hub-regions", "base-regions"]
TRAIN = 500
RECLASSIFICATION = 1000


def solve(case, method, work=20, start=None, **settings):
    settings = {"empty_handling_cost": 0} | settings
    return hinterland.solve("empty-wagons", case, method=method, work_limit=work, start=start, settings=settings)


def journeys(result):
    return [(row["day"], row["origin"], row["destination"]) for row in result.plan["wagon_moves"].rows()]


def three_sources():
    """A customer under a base wants a wagon on day 2. The nearer in the tree a source is, the dearer it is."""
    return week(
        yards="Hub;OtherHub;Base,Hub;OtherBase,Hub;Customer,Base;Neighbour,Base",
        links="Hub,OtherHub,10;Hub,Base,10;Hub,OtherBase,200;Base,Customer,10;Base,Neighbour,2000",
        wagon_supply="1,OtherHub,W,1;1,OtherBase,W,1;1,Neighbour,W,1",
        wagon_demand="2,Customer,W,1",
    )


def shared_train():
    """One at a time, each of two wagons comes cheapest from next door. Together they come cheaper from afar."""
    return week(
        yards="H;A,H;B,H;Far,H",
        links="H,A,10;H,B,10;H,Far,200",
        wagon_types="V,10;W,10",
        wagon_supply="1,A,V,1;1,B,W,1;1,Far,V,1;1,Far,W,1",
        wagon_demand="1,H,V,1;1,H,W,1",
    )


def test_ip_sees_the_whole_week_and_so_saves_a_reclassification_by_starting_early():
    result = solve(three_sources(), "ip")
    assert result.objective == result.bound == 3 * TRAIN + RECLASSIFICATION + 30
    assert journeys(result)[0][:2] == (1, "OtherHub")


@pytest.mark.parametrize(
    ("method", "source", "cost"),
    [
        ("daily", "OtherHub", 3 * TRAIN + 2 * RECLASSIFICATION + 30),
        ("hub-regions", "OtherBase", 3 * TRAIN + 2 * RECLASSIFICATION + 220),
        ("base-regions", "Neighbour", 2 * TRAIN + RECLASSIFICATION + 2010),
    ],
)
def test_a_heuristic_moves_on_the_day_of_the_demand_and_looks_no_further_than_its_region(method, source, cost):
    result = solve(three_sources(), method)
    assert journeys(result) == [(2, source, "Customer")]
    assert result.objective == cost
    assert result.bound is None


@pytest.mark.parametrize("method", PUBLISHED)
def test_the_programme_finds_what_cheapest_insertion_misses(method):
    result = solve(shared_train(), method)
    assert result.objective == TRAIN + 2 * 200
    assert (result.details["programmes"], result.details["stand_ins"]) == (1, 0)
    assert "The integer programme reached" in result.details["note"]


@pytest.mark.parametrize("method", PUBLISHED)
def test_without_time_cheapest_insertion_stands_in_and_the_result_says_so(method):
    result = solve(shared_train(), method, work=0.01)
    assert result.objective == 2 * (TRAIN + 10)
    assert result.details["stand_ins"] == 1
    assert "found no usable plan in the time. The plan is from cheapest insertion" in result.details["note"]


def test_a_model_that_is_too_large_is_skipped_and_the_result_says_so(monkeypatch):
    monkeypatch.setattr(mip, "MOST_COLUMNS", 1)
    result = solve(shared_train(), "ip")
    assert result.objective == 2 * (TRAIN + 10)
    assert "would have had more than" in result.details["note"]


def test_a_model_is_widened_when_a_yard_overflows_and_the_result_says_so():
    """The wagons can stay only at B, where their type has nothing else to do."""
    result = solve(week(yards="H,,0;A,H,0;B,H", wagon_demand=""), "ip")
    assert journeys(result) == [(1, "A", "B")]
    assert result.details["widenings"] == 1
    assert "widened" in result.details["note"]


@pytest.mark.parametrize(
    ("method", "links", "programme_count"),
    [("daily", 1, 1), ("hub-regions", 5, 1 + 2), ("base-regions", 5, 1 + 2 + 2)],
)
def test_regions_hand_wagons_over_at_their_heads_and_know_no_short_cut(method, links, programme_count):
    """Figures 13 to 18, with a link straight from the one siding to the other."""
    case = week(
        yards="H;G;HBase,H;GBase,G;A,HBase;B,GBase",
        links="H,G,10;H,HBase,10;G,GBase,10;HBase,A,10;GBase,B,10;A,B,10",
        wagon_demand="1,B,W,1",
    )
    result = solve(case, method)
    assert journeys(result) == [(1, "A", "B")]
    assert result.objective == links * (TRAIN + 10) + (links - 1) * RECLASSIFICATION
    assert result.details["programmes"] == programme_count


def test_a_wide_gap_ends_ip_without_a_proof():
    result = solve(hinterland.example("empty-wagons"), "ip", work=1.5, ip_gap=0.9)
    assert "reached a gap of 90%" in result.details["note"]
    assert 0.03 < result.gap <= 0.9


def test_a_wide_gap_gives_a_heuristic_a_dearer_plan():
    case = hinterland.example("empty-wagons")
    assert solve(case, "daily", ip_gap=0.9).objective > solve(case, "daily", ip_gap=0).objective


@pytest.mark.parametrize("method", ["daily", "hub-regions", "base-regions"])
def test_a_better_start_is_kept_and_the_result_says_so(method):
    result = solve(week(), method, start=moves("1,W,A,H,3;2,W,H,B,3"))
    assert result.objective == 2 * TRAIN + 90
    assert "nothing better than the start" in result.details["note"]


@pytest.mark.parametrize("seed", range(6))
def test_a_dive_gives_a_true_bound_and_a_plan_that_keeps_the_rules(seed, monkeypatch):
    monkeypatch.setattr(diving, "_FEWEST_COLUMNS", 0)
    problem = EMPTY_WAGONS.problem(random_week(seed))
    budget = Budget.of_work(20)
    model = mip.Model(whole_week(problem, []), np.ones(len(problem.yards), dtype=bool), budget)
    solution = diving.dive(model, budget)
    if optimum(seed) == inf:
        assert solution is None or solution.values is None
        return
    verdict = judge(Plan(problem, {"wagon_moves": moves_table(problem, model.moves(solution.values))}))
    assert -solution.bound - 1e-6 <= optimum(seed) <= -solution.objective + 1e-6
    assert verdict.violations == []


def test_by_diving_ip_has_a_plan_of_its_own_before_branching_starts(monkeypatch):
    stop = threading.Event()

    def dive_and_stop(model, budget):
        solution = diving.dive(model, budget)
        stop.set()
        return solution

    monkeypatch.setattr(programmes, "dive", dive_and_stop)
    case = hinterland.example("empty-wagons", scale=3)
    result = hinterland.solve("empty-wagons", case, method="ip", work_limit=2, stop=stop)
    assert stop.is_set()
    assert result.violations == []
    assert (result.details["programmes_cut_short"], result.details["stand_ins"]) == (1, 0)
    assert "had to stop early" in result.details["note"]
    assert result.objective < hinterland.solve("empty-wagons", case, method="ip", work_limit=0.01).objective


def test_the_generator_of_the_thesis_varies_the_demands_alone_and_leaves_no_shortage():
    few, many = (hub_and_spoke_week(Shape(demands=count), seed=1) for count in (6, 20))
    assert len(few["yards"]) == 39
    assert few["links"] == many["links"]
    assert list(few["wagon_demand"].rows()) == list(many["wagon_demand"].rows())[:6]
    assert solve(many, "base-regions", **thesis_prices()).terms["shortage"] == 0
