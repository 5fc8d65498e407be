"""The sheets, the paper and the comparison of barge plans."""

import pytest

from hinterland.planners.barges import report, schedule
from hinterland.planners.barges.breaches import Breaches
from hinterland.planners.barges.differences import differences
from tests.support.barges import BARGES, BEST, LINE, plan_of, reading, tiny
from tests.support.listings import lines_of

ROUNDTRIPS, CALLS, CARGO = BEST


def best():
    return reading(tiny(), plan_of(*BEST))


def overloaded():
    """Order 5 adds 50 TEU to the 80 that leave Meerhout."""
    return reading(tiny(), plan_of(ROUNDTRIPS, f"{CALLS};R1,Right,down", f"{CARGO};R1,5,50"))


def sheet(plan, title, name):
    (printout,) = [each for each in BARGES.printouts if each.title == title]
    assert name in printout.subjects(plan).series[0].values
    (only,) = printout.sheets(plan, [name])
    return only


def test_the_schedule_runs_forward_and_a_roundtrip_leaves_on_its_own_day():
    """The last roundtrip used to read day 1, and each the day after the one in its table."""
    plan = reading(tiny(), plan_of("R2,Barge,2,6;R1,Barge,2,3", CALLS, CARGO))
    lines = lines_of(schedule.calls(plan.roundtrips.values()).only("Roundtrip", "Port", "Arrives", "Leaves", "Unload"))
    assert lines[0] == ("R1", "Genk", "day 3, 24:00", "day 4, 01:20", 0)
    assert lines[-1] == ("R2", "Genk", "day 2 (next cycle), 02:40", "day 2 (next cycle), 07:20", 100)


def test_an_overload_is_marked_on_paper_and_told_of_its_roundtrip():
    printed = sheet(overloaded(), "Sailing schedules", "Barge")
    assert [(fact.value, fact.limit) for fact in printed.facts if fact.limit] == [(130, 100)]
    calls = printed.sections[0].listing
    assert lines_of(calls.only("Port", "On board", "Note"))[:2] == [
        ("Genk", 20, None),
        ("Meerhout", 130, "30 TEU too many"),
    ]
    assert Breaches(overloaded()).roundtrips == {
        "R1": ["R1 leaves Meerhout with 130 TEU, and has room for 100."],
        "R2": [],
    }


def test_a_roundtrips_list_discharges_before_it_loads():
    cargo = sheet(best(), "Load and discharge lists", "R1").sections[1].listing
    at_sea = cargo.take(cargo["Group"] == "3. Left (down), day 4, 17:50")
    assert lines_of(at_sea.only("Order", "Unload (TEU)", "Load (TEU)", "Of which empty")) == [
        ("1", 20, None, None),
        ("2", 60, None, None),
        ("3", None, 30, None),
        ("4", None, 50, 50),
    ]
    assert at_sea.stands_for["barge_demand"].tolist() == [0, 1, 2, 3]


def test_cargo_without_its_calls_is_still_listed():
    plan = reading(tiny(), plan_of(ROUNDTRIPS, CALLS, f"{CARGO};R1,5,50"))
    cargo = sheet(plan, "Load and discharge lists", "R1").sections[1].listing
    assert lines_of(cargo.only("Group", "Order"))[-1] == ("No call for it", "5")


def test_a_port_gets_the_cargo_of_all_its_calls_in_time_order():
    assert sheet(best(), "Port lists", "Genk").sections[0].listing["Order"].tolist() == ["1", "4", "6", "7"]


def test_the_roundtrips_profits_add_up_to_the_plans():
    listing = report.roundtrips(best())
    assert listing["Revenue"].tolist() == [20 * 110 + 90 * 95 + 50 * 45, 100 * 110]
    assert (listing["Fill"].tolist(), listing["Profit"].sum()) == ([0.8, 1], pytest.approx(4394.24))


def test_a_refused_client_has_a_reason():
    assert report.clients(best())["Why not"][3] == "R1 does not call at both its ports."


def test_renumbered_roundtrips_do_not_differ():
    renamed = reading(tiny(), plan_of(*(part.replace("R1", "R9").replace("R2", "R1") for part in BEST)))
    assert [len(listing) for listing in differences(best(), renamed)] == [0, 0]
    roundtrips, orders = differences(renamed, overloaded())
    assert lines_of(roundtrips) == [("Barge", 3, "Only B calls at Right (down)", 160, 210)]
    assert lines_of(orders) == [("5", "50 TEU ashore", "50 TEU on Barge, day 3")]


def test_a_lines_empties_are_compared_too():
    case = tiny(settings=LINE)
    roundtrips, _, empties = differences(
        reading(case, plan_of(cargo=",,10,Right,Genk,2")), reading(case, plan_of(*BEST))
    )
    assert roundtrips["Difference"].tolist() == ["Only in B"] * 2
    assert lines_of(empties) == [(2, "Truck", "Right", "Genk", 10, 0)]
