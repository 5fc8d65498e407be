import pytest

import hinterland
from hinterland.planners.barges.methods.service_types import ServiceTypes
from tests.support.barges import BARGES, BEST, LINE, PORTS, plan_of, reading, tiny
from tests.support.cases import faults_of, rules_of


def check(case, *plan, **settings):
    return hinterland.check("barges", case, plan_of(*plan), settings=settings)


def test_the_best_plan_of_tiny():
    result, trips = check(tiny(), *BEST), reading(tiny(), plan_of(*BEST)).roundtrips.values()
    assert [(round(trip.hours, 3), trip.days) for trip in trips] == [(27 + 2.5 + 13.344, 2), (22 + 1 + 8.34, 2)]
    terms = {name: amount for name, amount in result.terms.items() if amount}
    assert terms == {"revenue": 24_000, "charter": 10_240, "fuel": 2605.76, "handling": 6760}
    assert (result.objective, result.violations) == (4394.24, [])


def test_charter_by_the_hour_and_a_home_per_roundtrip():
    assert check(tiny(), *BEST, barge_whole_days="no").terms["charter"] == pytest.approx((42.844 + 31.34) / 24 * 2560)
    short = BEST[0], "R1,Genk,down;R1,Right,down;R2,Meerhout,down;R2,Right,down"
    fuel = [check(tiny(), *short, barge_one_home=one).terms["fuel"] / 13.6 for one in ("yes", "no")]
    assert fuel == pytest.approx([2 * 93.3, 93.3 + 56.8])


def test_the_example_is_the_albert_canal():
    problem = BARGES.problem(hinterland.example("barges", size="regular"))
    sizes = [len(fleet) for fleet in ServiceTypes(problem, [], None).every()]
    assert (problem.km[-1], problem.sail_h[-1], sizes.count(1), sizes.count(2)) == (139.5, 16.5, 6, 21)


@pytest.mark.parametrize(
    ("old", "new", "rules"),
    [
        ("R2,7,40", "R2,7,40;R9,5,50", ["known-name"]),
        ("R2,7,40", "R2,7,40;R1,5,0.5", ["whole-teu"]),
        ("R2,7,40", "R2,7,40;R1,5,0", []),
        ("R2,Barge,2,6", "R2,Barge,3,6", ["frequency", "next-departure"]),
        ("R2,Barge,2,6", "R2,Barge,2,5", ["departure"]),
        ("R2,Right,down", "R2,Right,down;R2,Right,up", ["route"]),
        ("R2,Genk,up", "R2,Genk,down", ["called", "called"]),
        ("R1,4,50", "R2,4,50;R2,,0,Genk,Left", ["called", "next-departure"]),
        ("R2,7,40", "R2,7,39", ["order-quantity"]),
        ("R2,7,40", "R2,7,41", ["capacity", "order-quantity"]),
        ("R1,3,30;", "", ["whole-client"]),
        ("R2,7,40", "R2,7,40;,,5,Genk,Left,1", ["own-empties"]),
    ],
)
def test_each_rule(old, new, rules):
    assert rules_of(check(tiny(), *(text.replace(old, new) for text in BEST))) == rules


def test_the_fleet_and_the_duration():
    assert rules_of(check(tiny(), *BEST, barge_max_vessels=0)) == ["fleet"]
    assert rules_of(check(tiny(ports=PORTS.replace(",0.5,", ",7,")), *BEST)) == ["duration"]


def test_a_lines_stock():
    """An export of 30 on day 1 takes its empties in the period before, and brings them to sea in the period after."""
    case = tiny(barge_demand="1,,Genk,Right,1,30", settings=LINE)
    assert rules_of(check(case)) == ["balance", "balance", "stock"]
    assert rules_of(check(case, "", "", ",,30,Right,Genk,1")) == ["stock"]
    result = check(case, "", "", ",,20,Right,Genk,1;,,10,Right,Genk,4")
    assert (result.terms["trucking"], result.terms["storage"], result.violations) == (60 * 200, (20 + 20) * 3, [])


def test_the_usual_truck_rate_gives_a_warning():
    assert [
        finding.rule
        for finding in check(tiny(barge_rates="", barge_demand="1,,Genk,Right,1,3", settings=LINE)).warnings
    ] == ["fallback-rate"]


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"ports": PORTS.replace("77.7", "41.2")}, ("ports", 3, "km")),
        ({"ports": PORTS.replace(",7,", ",2,")}, ("ports", 3, "sail_h")),
        ({"ports": f"{PORTS};Far,inland,150,20"}, ("ports", 6, "kind")),
        ({"barge_demand": "1,,Genk,Meerhout,1,5"}, ("barge_demand", 2, "destination")),
        ({"barge_demand": "1,,Genk,Left,7,5"}, ("barge_demand", 2, "day")),
        ({"barge_demand": "1,,Genk,Left,1,5,,,2", "settings": "barge_weeks,1"}, ("barge_demand", 2, "week")),
        ({"vessels": "Barge,100,1,1,4"}, ("vessels", 2, "roundtrips_per_week")),
        ({"vessels": "Barge,100,1,1,1/0.5"}, ("vessels", 2, "roundtrips_per_week")),
        ({"vessels": "Barge,100,1,1,often"}, ("vessels", 2, "roundtrips_per_week")),
        ({"settings": "barge_stock_days,4"}, ("settings", 2, "value")),
    ],
)
def test_bad_input_names_its_cell(changes, place):
    assert faults_of("barges", tiny(**changes)) == [place]
