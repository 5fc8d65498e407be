import pytest

import hinterland
from hinterland.planners.depots import report
from tests.support.cases import faults_of, rules_of
from tests.support.depots import BEST, moves, reading, tiny


def check(case, plan="", **settings):
    return hinterland.check("depots", case, moves(plan), settings=settings)


def test_tiny_by_hand():
    result = check(tiny(), BEST)
    assert result.terms == {
        "move_cost": 2 * 60 + 3 * 200,
        "shortage_cost": 300 + 400,  # Venlo rejects one request, and Mannheim's first cancels.
        "waiting_cost": 4 * 20,
        "holding_cost": 3 * 1,
        "moved": 5,
        "served": 7,
        "rejected": 1,
        "cancelled": 1,
        "left_waiting": 0,
        "waiting_periods": 4,
    }
    assert (result.objective, result.violations, check(tiny()).objective) == (1503, [], 2642)
    assert report.losses(reading(tiny(), moves(BEST)))["Depot"].tolist() == ["Venlo", "Mannheim"]


@pytest.mark.parametrize(
    ("wait", "queue", "lost"), [(0, 9, (0, 7, 0)), (9, 0, (7, 0, 0)), (None, None, (0, 0, 7)), (1, 2, (1, 4, 2))]
)
def test_the_limits(wait, queue, lost):
    terms = check(tiny(settings=""), depot_wait_limit=wait, depot_queue_limit=queue).terms
    assert (terms["rejected"], terms["cancelled"], terms["left_waiting"]) == lost


@pytest.mark.parametrize(
    ("plan", "rule"),
    [
        ("1,Duisburg,Basel,1", "known-name"),
        ("1,Duisburg,Venlo,1,,40HC", "known-name"),
        ("9,Venlo,Mannheim,0.5,perhaps", "known-name"),
        ("9,Venlo,Mannheim,0.5", "lane"),
        ("9,Duisburg,Venlo,0.5", "whole-containers"),
        ("3,Duisburg,Mannheim,1", "horizon"),
        ("0,Duisburg,Venlo,1", "horizon"),
        ("1,Duisburg,Venlo,3;1,Duisburg,Venlo,2", "stock"),
    ],
)
def test_a_row_is_reported_under_the_first_rule_that_it_breaks(plan, rule):
    assert rules_of(check(tiny(), plan)) == [rule]


def test_an_arrival_can_travel_on_at_once_and_a_move_without_stock_arrives_whole():
    assert check(tiny(), "1,Duisburg,Venlo,1;2,Venlo,Duisburg,1").violations == []
    assert reading(tiny(), moves("1,Duisburg,Venlo,9")).opening_stock[1].tolist() == [2, 9, 0]


def test_the_actuals_count_and_a_typed_lane_replaces_the_general_one():
    case = tiny(
        depots="A,1,9,1,0,x;B,0,9,1,0,x;A,1,9,1,0,y;B,0,9,1,0,y",
        depot_lanes="A,B,2,1,y;A,B,5",
        depot_flows="B,2,0,1,,3,x",
    )
    assert check(case, "1,A,B,1,,x;1,A,B,1,,y").objective == 5 + 2 + 2 * 9 + 2


def test_free_waiting_gives_a_warning():
    assert [
        finding.row
        for finding in check(tiny(depots="Duisburg,4,300;Venlo,0,300,20;Mannheim,0,400,1", settings="")).warnings
    ] == [2]


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"depot_lanes": "Venlo,Venlo,5"}, ("depot_lanes", 2, "to_depot")),
        ({"depot_lanes": "Venlo,Duisburg,5,0"}, ("depot_lanes", 2, "travel_periods")),
        ({"depot_flows": "Venlo,1,1,1,,,40HC"}, ("depot_flows", 2, "container_type")),
        ({"depot_flows": "Venlo,1,1;Venlo,1,2"}, ("depot_flows", 3, "depot")),
        ({"settings": "lookahead,0"}, ("settings", 2, "value")),
    ],
)
def test_bad_input_names_its_cell(changes, place):
    assert faults_of("depots", tiny(**changes)) == [place]
