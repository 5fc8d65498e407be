import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import hinterland
from hinterland.planners.drayage.roads import Clock
from tests.support.cases import edited, tables
from tests.support.drayage import BEST, DRAYAGE, TINY, at, road, routes


def check(plan, case=None, **settings):
    return hinterland.check("drayage", case or road(), routes(plan), settings=settings)


def test_a_day_by_hand():
    """10 + 20 + 0 + 5 + 35 km. It leaves at 06:30, waits from 07:20 to 07:40, and is back at 08:40."""
    result = check(BEST)
    assert result.terms == {"unserved_jobs": 0, "trucks": 1, "distance_km": 70, "duration_min": 130}
    assert (result.objective, result.violations) == (100_070, [])


def test_the_plan_without_rows_is_feasible():
    assert (check("").status, check("").objective) == ("feasible", 30_000_000)


def test_the_tiny_case_by_hand():
    plan = hinterland.solve("drayage", hinterland.load(TINY)).plan["routes"]
    assert plan["job"].tolist() == ["J5", "J1", "J3", "J4", "J6", "J2"]
    assert str(plan["departure"][0]) == "2027-03-09T08:12"
    terms = hinterland.check("drayage", hinterland.load(TINY), {"routes": plan}).terms
    assert (terms["distance_km"], terms["duration_min"]) == (206, 306)


@pytest.mark.parametrize(
    ("rule", "plan"),
    [
        ("known-name", f"T,1,crate,,Day,{at(30)}"),
        ("known-name", f",1,box,,Day,{at(30)}"),
        ("known-name", f"T,1,box,,Night,{at(30)}"),
        ("known-name", f"T,1,in,Pier,Day,{at(30)}"),
        ("stop-order", f"T,0,box,,Day,{at(30)}"),
        ("stop-order", f"T,1,box,,Day,{at(30)};T,1,in,Port"),
        ("job-once", f"T,1,box,,Day,{at(30)};U,1,box,,Day,{at(30)}"),
        ("fleet-size", f"T,1,box,,Day,{at(30)};U,1,in,Port,Day,{at(0)};V,1,out,Port,Day,{at(0)}"),
        ("depot-hours", "T,1,box,,Day"),
        ("depot-hours", "T,1,box,,Day,2027-03-09T05:59"),
        ("depot-hours", f"T,1,in,Port,Day,{at(401)}"),
        ("time-window", f"T,1,box,,Day,{at(51)}"),
        ("empty-terminal", f"T,1,box,Port,Day,{at(30)}"),
        ("empty-terminal", f"T,1,in,Inland,Day,{at(30)}"),
        ("empty-flow", f"T,1,in,,Day,{at(30)}"),
        ("empty-flow", f"T,1,out,,Day,{at(30)}"),
        ("empty-flow", f"T,1,in,,Day,{at(30)};T,2,out,Port"),
    ],
)
def test_each_rule_alone(rule, plan):
    assert [finding.rule for finding in check(plan).violations] == [rule]


def test_limits_are_inclusive_and_stops_may_have_gaps():
    assert check(f"T,9,out;T,2,box,,Day,{at(50)};T,5,in").violations == []
    assert check(f"T,1,in,Port,Day,{at(400)}").violations == []


def test_a_street_turn_needs_the_setting_and_equal_types():
    assert [finding.rule for finding in check(BEST, street_turns="no").violations] == ["street-turn"]
    assert [f.rule for f in check(BEST, edited(road(), "jobs", 2, container_type="20")).violations] == ["street-turn"]
    assert check(BEST, street_turn_min=7).terms["duration_min"] == 137


def test_another_end_depot_needs_the_setting():
    case = road(truck_depots=f"depot,opens,closes,location\nDay,{at(0)},{at(480)},Yard\nB,{at(0)},{at(480)},")
    plan = f"T,1,box,,Day,{at(30)},B"
    assert [finding.rule for finding in check(plan, case).violations] == ["home-depot"]
    assert check(plan, case, drayage_any_depot="yes").terms["distance_km"] == 35


def test_distances_from_coordinates_and_roads_by_direction():
    """A degree of latitude is 111.195 km, so 144.55 km by road."""
    case = road(
        locations="location,latitude,longitude\nYard,50,6\nPort,50,6\nInland,50,6\nA,51,6\nB,51,6",
        road_distances="origin,destination,distance_km,drive_min\nA,Yard,100,50\nYard,A,1,1",
    )
    assert check(f"T,1,box,,Day,{at(0)}", case).terms == {
        "unserved_jobs": 2,
        "trucks": 1,
        "distance_km": 244.55,
        "duration_min": 10 + 145 + 10 + 50,
    }


def test_drives_under_congestion_as_in_section_7_5():
    clock, leaving = Clock(np.array([900]), np.array([960]), np.array([0.6])), [880, 890, 900, 950]
    assert [clock.arrival(time, 20) - time for time in leaving] == [20, 27, 34, 24]


@given(st.integers(-50, 200), st.integers(0, 900), st.sampled_from([0.05, 0.3, 0.75]))
def test_the_clock_agrees_with_counting_minutes(time, tenths, share):
    clock = Clock(np.array([60, -20]), np.array([100, 60]), np.array([share, 0.5]))
    arrival, to_go = time, tenths / 10
    while to_go > 1e-6:
        arrival, to_go = arrival + 1, to_go - (share if 60 <= arrival < 100 else 0.5 if -20 <= arrival < 60 else 1)
    assert clock.arrival(time, tenths / 10) == arrival == clock.arrivals(np.array([time]), np.array([tenths / 10]))[0]
    latest = clock.departure(arrival, tenths / 10)
    assert clock.arrival(latest, tenths / 10) <= arrival < clock.arrival(latest + 1, tenths / 10) and latest >= time


def test_bad_input_names_every_cell():
    case = edited(edited(road(), "jobs", 0, terminal=None), "jobs", 1, terminal="Port", customer="Nowhere")
    case |= tables(speed_profile=f"start,end,speed_share\n{at(0)},{at(60)},0.5\n{at(59)},{at(70)},0")
    with pytest.raises(hinterland.BadInput) as error:
        hinterland.check("drayage", case)
    assert {(fault.table, fault.row, fault.column) for fault in error.value.faults} == {
        ("jobs", 2, "terminal"),
        ("jobs", 3, "terminal"),
        ("jobs", 3, "customer"),
        ("speed_profile", 3, "start"),
        ("speed_profile", 3, "speed_share"),
    }


def test_a_job_that_no_truck_can_reach_is_warned_of():
    (warning,) = hinterland.check("drayage", edited(road(), "jobs", 0, earliest=None, latest=at(39))).warnings
    assert (warning.row, "starts 1 min after its latest time, 06:39" in warning.message) == (2, True)


def test_messages_name_the_tables_as_the_window_does():
    case = edited(edited(road(), "jobs", 0, terminal="Quay"), "jobs", 1, customer="Krefeld")
    assert [fault.message for fault in DRAYAGE.faults(case)] == [
        '"Quay" is unknown; expected a terminal from the table Terminals',
        '"Krefeld" has no coordinates; expected them in Locations, or its distance to "Port" in Roads',
    ]
