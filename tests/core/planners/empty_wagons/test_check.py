import pytest

import hinterland
from tests.support.cases import faults_of, rules_of
from tests.support.empty_wagons import moves, reading, thesis_example, week

FULL_PLAN = "1,blue,S1,S5,1;1,green,B2,S4,2;1,green,S1,S4,2;1,green,S2,S4,2;1,yellow,E,S6,1;1,yellow,S3,S6,1"
STAR = {"yards": "2;1,2;3,2;4,2;5,2;6,3", "links": "1,2,1;2,3,1;2,4,1;2,5,1;3,6,1", "wagon_demand": "1,3,W,0"}


def check(case, plan=None, **settings):
    return hinterland.check("empty-wagons", case, plan and moves(plan), settings=settings)


def test_the_example_of_the_thesis():
    plan = reading(thesis_example(), moves(FULL_PLAN))
    at_yard = dict.fromkeys(("B1", "B2", "E", "B3"), 0)
    for (_, before, yard, _), wagons in plan.on_turn.items():
        at_yard[plan.problem.yards.names[yard]] += plan.problem.links[before, yard].trains(wagons)
    result = check(thesis_example(), FULL_PLAN)
    assert (at_yard, plan.trains, result.terms["travel"]) == ({"B1": 2, "B2": 1, "E": 2, "B3": 4}, 11, 2060)
    assert (result.objective, result.violations) == (16_560, [])
    assert check(thesis_example(), FULL_PLAN, empty_handling_cost=1005).objective == 16_560 + 9045


@pytest.mark.parametrize(
    ("plan", "trains", "reclassifications"),
    [
        ("1,W,1,3,2;1,W,2,4,2", 3, 1),  # Figure 11, left.
        ("1,W,1,3,2;1,W,1,4,1;1,W,2,4,1", 3, 2),  # Figure 11, right.
        ("1,W,1,3,3;1,W,4,3,3;1,W,5,3,3", 3 + 2, 3),  # Figure 10.
    ],
)
def test_the_figures_of_the_thesis(plan, trains, reclassifications):
    read = reading(week(**STAR, wagon_supply="", settings="empty_max_wagons,5"), moves(plan))
    assert (read.trains, read.reclassifications) == (trains, reclassifications)


def test_every_term():
    case = week(wagon_supply=",A,W,4", settings="empty_restock_cost,7")
    terms = {"setup": 1000, "travel": 60, "reclassification": 1000, "handling": 50, "shortage": 10_000, "restock": 14}
    assert check(case, "2,W,A,B,2").terms == terms


@pytest.mark.parametrize(
    ("plan", "rule"),
    [
        ("1,X,A,B,1", "known-name"),
        ("1,W,A,B,1,A/Z/B", "known-name"),
        ("3,W,A,B,1", "horizon"),
        ("1.5,W,A,B,1", "horizon"),
        ("1,W,A,B,-1", "whole-wagons"),
        ("1,W,A,B,some", "whole-wagons"),
        ("1,W,A,A,1", "route"),
        ("1,W,A,B,1,A/B", "route"),
        ("1,W,A,B,1,A/H", "route"),
        ("1,W,A,H,1,A/H/B/H", "route"),
        ("1,W,A,B,3;1,W,A,B,2", "stock"),
        ("1,W,A,H,3;1,W,H,B,3", "stock"),
    ],
)
def test_each_rule(plan, rule):
    assert rules_of(check(week(), plan)) == [rule]


def test_delivered_and_passing_wagons_take_no_parking():
    closed = week(parking_limits="H,1,0;H,2,0;B,1,29;B,2,0")
    assert (rules_of(check(closed, "2,W,A,B,3")), rules_of(check(closed, "1,W,A,B,3"))) == ([], ["parking"])


def test_customers_take_what_is_there():
    assert rules_of(check(week(wagon_demand="1,A,W,2;2,B,W,3"), "2,W,A,B,3")) == ["stock"]


def test_the_precheck_finds_the_shortage_and_the_lack_of_parking():
    short = check(week(wagon_supply="1,A,W,1;3,A,W,9", wagon_demand="2,B,W,1;2,B,W,2"))
    assert "shortage of 2 W" in short.warnings[0].message and short.status == "feasible"
    (full,) = check(week(yards="H,,0;A,H,20;B,H,19")).violations
    assert (full.rule, "After day 1 at least 40.0 m" in full.message) == ("parking", True)
    apart = check(week(yards="H;A,H;B", links="H,A,10"))
    assert "shortage of 3 W in the part of the network with B" in apart.warnings[0].message


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"yards": "H;A,H;B,H;C/D"}, ("yards", 5, "yard")),
        ({"yards": "H,A;A,H;B,H"}, ("yards", 2, "parent")),
        ({"yards": "H;A,B;B,H"}, ("yards", 3, "parent")),
        ({"links": "H,A,10;H,B,0"}, ("links", 3, "distance_km")),
        ({"links": "H,A,10;H,B,20;A,H,9"}, ("links", 4, "from_yard")),
        ({"links": "H,A,10;H,B,20;A,A,9"}, ("links", 4, "to_yard")),
        ({"wagon_demand": "0,B,W,1"}, ("wagon_demand", 2, "day")),
        ({"settings": "empty_restock_cost,10001"}, ("settings", 2, "value")),
    ],
)
def test_bad_input_names_its_cell(changes, place):
    assert faults_of("empty-wagons", week(**changes))[0] == place


def test_moves_are_counted_per_type_link_and_day_as_in_the_thesis():
    """Blue runs over 4 links. Green: S1-B1, S2-B1, B1-E, B2-E, E-B3, B3-S4. Yellow: S3-B2, B2-E, E-B3, B3-S6."""
    assert reading(thesis_example(), moves(FULL_PLAN)).link_moves == 4 + 6 + 4
    assert reading(week(), moves("1,W,A,H,1;1,W,A,H,1;2,W,A,H,1;2,W,H,B,0")).link_moves == 2


def test_a_row_with_several_faults_breaks_only_the_first_rule():
    assert rules_of(check(week(), "9,X,A,Z,-1;9,W,A,B,-1")) == ["known-name", "horizon"]
