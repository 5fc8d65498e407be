import pytest

import hinterland
from tests.support.cases import faults_of, rules_of
from tests.support.synchromodal import BASE_RIDES, BASE_TRIPS, BEST, at, plan_of, reading, tiny


def check(case, *plan):
    return hinterland.check("synchromodal", case, plan_of(*plan) if plan else None)


def test_the_best_plan_of_tiny():
    result = check(tiny(), *BEST)
    terms = {"under_contract": 375, "trucking": 100, "cancellations": 500, "unserved": 450, "service": 400}
    assert (result.terms, result.violations) == (terms | {"over_contract": 0, "hire": 0}, [])
    assert [finding.message for finding in result.warnings] == [
        "Two was promised 90.00% on time, and can expect 83.33%."
    ]


def test_the_empty_plan_keeps_every_rule():
    result = check(tiny(), "", "")
    assert (result.objective, result.violations) == (3 * 1500 + 22 * 300 + 4000 + 2.7 * 2000, [])


@pytest.mark.parametrize(("longer_h", "waits_h", "needed"), [(0, 0, 2), (7, 0, 3), (7, 6, 2), (7, 5, 3), (23, 0, 3)])
def test_a_daily_trip_with_a_cycle_of_47_hours(longer_h, waits_h, needed):
    """Section 2 of the report. A trip that has waited is itself back late, so every second one after it waits too."""
    waits = {2: waits_h, 4: max(0, waits_h - 1), 6: max(0, waits_h - 2)}
    case = tiny(
        lines="M,Hub,Malmö,1380,1440,10",
        trips=";".join(f"{day},M,{at(24 * day)},{'/'.join(at(24 * day + h) for h in range(1, 7))}" for day in range(7)),
        delay_scenarios="late",
        delays=f"late,0,{60 * longer_h}",
    )
    plan = reading(case, plan_of(";".join(f",{day},{at(24 * day + waits.get(day, 0))}" for day in range(7))))
    assert plan.needed.max() == needed


@pytest.mark.parametrize(
    ("trips", "rides", "rule"),
    [
        ("fog,M1,", "", "known-name"),
        ("", "storm,001,Z", "known-name"),
        (f"storm,M2,{at(66)};storm,M2,", "", "one-row"),
        (f"storm,M2,{at(55)}", "", "slot"),
        ("storm,M2,soon", "", "slot"),
        ("storm,M2,", "", "trip-runs"),
        ("", "storm,002,C1;storm,003,", "release"),
        ("", "storm,003,M1;storm,004,", "truck-lane"),
        ("", "storm,004,M2", "capacity"),
    ],
)
def test_each_rule(trips, rides, rule):
    assert rules_of(check(tiny(), f"{BASE_TRIPS};{trips}", f"{BASE_RIDES};{rides}")) == [rule]


def test_a_trip_must_run_in_the_base_and_start_at_the_origin():
    assert rules_of(check(tiny(), f"storm,M1,{at(8)}", "")) == ["base-trip"]
    elsewhere = tiny(orders=f"001,One,Port,Malmö,3,{at(6)},{at(34)}")
    assert rules_of(check(elsewhere, BASE_TRIPS, ",001,M1")) == ["origin"]
    assert "No trip leaves from its origin" in check(elsewhere).warnings[0].message


@pytest.mark.parametrize(
    ("changes", "place"),
    [
        ({"delays": "base,M1,5"}, ("delays", 2, "delay_scenario")),
        ({"delays": "fog,M1,5"}, ("delays", 2, "delay_scenario")),
        ({"delay_scenarios": "storm,0;works"}, ("delay_scenarios", 2, "weight")),
        ({"trips": f"M1,M,{at(8)},{at(8)}", "delays": ""}, ("trips", 2, "later_slots")),
        ({"trips": f"M1,M,{at(8)},noon", "delays": ""}, ("trips", 2, "later_slots")),
        ({"customers": "One,95;Two"}, ("customers", 2, "service_level")),
    ],
)
def test_bad_input_names_its_cell(changes, place):
    assert faults_of("synchromodal", tiny(**changes)) == [place]
