"""The sheets and the paper of train services."""

from datetime import datetime

import pytest

from hinterland.planners.synchromodal import fresh_delays, report
from hinterland.planners.synchromodal.check import judge
from tests.support.listings import lines_of
from tests.support.synchromodal import (
    BASE_RIDES,
    BASE_TRIPS,
    BEST,
    STORM,
    SYNCHROMODAL,
    WORKS,
    at,
    plan_of,
    reading,
    tiny,
)


def best():
    return reading(tiny(), plan_of(*BEST))


def sheet(plan, title, name):
    (printout,) = [each for each in SYNCHROMODAL.printouts if each.title == title]
    assert name in printout.subjects(plan).series[0].values
    (only,) = printout.sheets(plan, [name])
    return only


def test_the_fallback_sheet():
    assert lines_of(report.fallbacks(best(), [STORM, WORKS]).only("Do", "Need", "Why")) == [
        ("Leaves 12 h later", "needed", None),
        ("Put on C1, not M1", "needed", "Would be late on M1"),
        ("Stays on M2", "tell the customer", "Late on its own trip"),
        ("Cancelled", "needed", None),
        ("Take off M2", "needed", "M2 does not run"),
    ]
    assert report.unserved(best())["Why"].tolist() == ["None of the trips that could take it runs."]


@pytest.mark.parametrize(("teu", "title"), [(7, "Optional rebookings"), (8, "Rebookings that only make room")])
def test_a_rebooking_that_is_on_time_either_way_is_optional_unless_it_makes_room(teu, title):
    """The storm sends 3 TEU of order 001 to C1, which takes 10, and where order 004 would be on time as it is on M1."""
    case = tiny(orders=f"001,One,Hub,Malmö,3,{at(6)},{at(34)};004,Two,Hub,Malmö,{teu},{at(6)},{at(48)}")
    plan = reading(case, plan_of(BASE_TRIPS, ",001,M1;,004,C1;storm,001,C1;storm,004,M1"))
    listings = [section.listing for section in sheet(plan, "Fallback sheets", "storm").sections]
    (listing,) = [listing for listing in listings if listing.title.startswith(title)]
    assert lines_of(listing.only("Order", "Do", "Why"))[-1] == ("004", "Put on M1, not C1", "On time either way")
    assert lines_of(listings[0]) == [("M1", 600, 0), ("C1", 0, 360)]


def test_an_optional_rebooking_that_makes_an_order_late_says_why_and_that_it_may_stay():
    case = tiny(orders=f"004,Two,Hub,Malmö,2,{at(6)},{at(36)}")
    plan = reading(case, plan_of(BASE_TRIPS, ",004,C1;storm,004,M1"))
    optional = sheet(plan, "Fallback sheets", "storm").sections[-1]
    assert lines_of(optional.listing.only("Why", "Result")) == [("May stay on C1 and be on time", "late")]
    assert "lateness within a customer's promise costs nothing" in optional.note


def test_an_order_has_its_times_and_says_whether_trucked_is_on_time():
    lines = lines_of(report.orders(best(), STORM).only("Result", "Due", "Arrives", "Hours late", "Truck from"))
    assert lines[0] == ("on time, trucked", datetime(2027, 3, 2, 10), datetime(2027, 3, 2, 7), None, "Copenhagen")
    assert lines[1] == ("late", datetime(2027, 3, 4, 6), datetime(2027, 3, 4, 14), 8, None)


def test_the_timetable_and_a_loading_list_show_an_overload():
    plan = reading(tiny(), plan_of(BASE_TRIPS, ",001,C1;,003,C1;,004,C1"))
    trips, left = (section.listing for section in sheet(plan, "Timetables", "Hub").sections)
    assert lines_of(trips.only("Trip", "Load (TEU)", "Note")) == [
        ("M1", 0, None),
        ("C1", 16, "6 TEU too many"),
        ("M2", 0, None),
    ]
    assert left["Order"].tolist() == ["002"]
    printed = sheet(plan, "Loading lists", "C1")
    assert [(fact.value, fact.limit) for fact in printed.facts if fact.limit] == [(16, 10)]
    assert printed.sections[0].listing["Order"].tolist() == ["003", "001", "004"]


def test_the_costs_of_the_delay_scenarios_add_up_to_the_plans_with_the_hire():
    plan = reading(tiny(), plan_of(BASE_TRIPS, BASE_RIDES))
    assert lines_of(report.costs(plan).only("Delay scenario", "Total", "Missed promises", "Hire")) == [
        (name, 6000, 1000, 5000) for name in ("base", "storm", "works", "Expected")
    ]
    assert report.costs(best())["Total"].tolist() == pytest.approx([400, 800, 5700, 1825])


def test_a_promise_that_is_missed_by_a_hair_reads_as_missed():
    """Customer Two can expect five sixths, which used to be rounded to its promise."""
    plan = reading(tiny(customers="One,1,4000;Two,0.83334,2000"), plan_of(*BEST))
    figures, promises = fresh_delays.comparison(plan, plan)
    assert lines_of(figures)[-1] == ("Promises missed", 1, 1)
    assert lines_of(promises.only("Fresh delays", "Promise then")) == [(1, "kept"), (0.832, "missed")]
    assert judge(plan).warnings[0].message == "Two was promised 83.33% on time, and can expect 83.32%."
