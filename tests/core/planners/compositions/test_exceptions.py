"""The exceptions of a week: what the checker says of each, and what its edit does."""

from datetime import datetime

import pytest

import hinterland
from hinterland.errors import HinterlandError
from hinterland.planners.compositions import printouts, report, train_sheets
from hinterland.planners.compositions.edits import composing, exceptions, locking
from hinterland.planners.compositions.edits.loading import Move, load_anywhere, unload
from hinterland.planners.compositions.edits.windows import as_run, trains_caught
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.train import Wagon
from hinterland.solving.budget import Budget
from tests.support.cases import PLANNER, edited, plan, reading, rows, rules, shuttle, tables, y_shuttle

A, B, C, D = range(4)
MONDAY, TUESDAY, WEDNESDAY = 0, 2, 4
FIRST, SECOND = Wagon(0, 0, 0), Wagon(0, 0, 1)
HEADERS = {
    "services": "service,connection,departure,arrival",
    "shipments": "shipment,connection,shipment_type,weight_kg,revenue,release,due",
    "wagon_outages": "family,portion,wagon_type,wagon,trainset,service,out_from,out_until",
    "locked_refusals": "shipment,locked",
}
LOADED = plan("F,main,Flat,2", "a,mon,main,Flat,1,1;b,mon,main,Flat,2,1;c,tue,main,Flat,1,1")
"""It leaves d behind, and one wagon free on Tuesday and two on Wednesday."""


def week(now=None, outages=None):
    """Two trainsets of two wagons take turns, and each box fills a wagon. Only d cannot wait until Wednesday."""
    runs = (
        "mon,out,2027-01-04T06:00,2027-01-04T20:00;mon back,back,2027-01-05T04:00,2027-01-05T20:00;"
        "tue,out,2027-01-05T06:00,2027-01-05T20:00;tue back,back,2027-01-06T04:00,2027-01-06T20:00;"
        "wed,out,2027-01-06T06:00,2027-01-06T20:00"
    )
    boxes = ";".join(
        f"{name},out,BOX,25000,{revenue},2027-01-04T00:00,2027-01-{day}T22:00"
        for name, revenue, day in (("a", 100, "06"), ("b", 200, "06"), ("c", 300, "06"), ("d", 50, "04"))
    )
    case = edited(edited(shuttle(), "families", 0, trainsets=2), "wagon_types", 0, available=4)
    case |= rows(HEADERS, services=runs, shipments=boxes)
    if outages:
        case |= rows(HEADERS, wagon_outages=outages)
    return case | (tables(settings=f"setting,value\ncompositions_now,{now}") if now else {})


def after(case, start, change):
    """The plan once these tables are changed, which must keep every rule."""
    changed = {**case, **start, **change}
    assert rules(changed, PLANNER.plan_tables(changed)) == []
    return reading(changed, changed)


def rides(read):
    return {row["shipment"]: (row["service"], row["wagon"]) for row in read.load_table.rows()}


@pytest.mark.parametrize(
    ("table", "row", "values", "broken"),
    [
        ("shipments", A, {"on_hold": "yes"}, ["hold"]),
        ("shipments", D, {"must_ride": "yes"}, ["must-ride"]),
        ("shipments", D, {"must_ride": "yes", "on_hold": "yes"}, []),
        ("services", MONDAY, {"run_cancelled": "yes"}, ["cancelled", "cancelled"]),
        ("services", TUESDAY, {"closed_to_load": "yes"}, ["closed"]),
        ("services", TUESDAY, {"delayed_by_min": 26 * 60}, []),
        ("services", TUESDAY, {"delayed_by_min": 26 * 60 + 1}, ["window"]),
        ("services", WEDNESDAY, {"run_cancelled": "yes", "max_weight_kg": 1}, []),
    ],
)
def test_the_checker_knows_each_exception(table, row, values, broken):
    assert rules(edited(week(), table, row, **values), LOADED) == broken


def test_a_delay_changes_neither_the_rent_nor_a_trainsets_number():
    outage = "F,main,Flat,1,1"
    late = edited(
        edited(week(outages=outage), "services", WEDNESDAY, delayed_by_min=3000), "services", 0, delayed_by_min=600
    )
    assert PLANNER.problem(late).horizon_days == 3
    assert out_of_order(PLANNER.problem(late)).service.tolist() == [MONDAY, 1, WEDNESDAY]
    warnings = [found.message for found in PLANNER.warnings(PLANNER.problem(late)) if found.rule == "turnaround"]
    assert warnings == ["The trainset of mon is ready 2 h too late for its next run, mon back. Delay that one too."]


@pytest.mark.parametrize(
    ("outage", "runs"),
    [
        ("F,main,Flat,1", [0, 1, 2, 3, 4]),
        ("F,main,Flat,1,2", [2, 3]),
        ("F,main,Flat,1,1,,2027-01-05T04:00", [1, 4]),
        ("F,main,Flat,1,,,2027-01-05T05:00,2027-01-06T04:00", [2, 3]),
        ("F,main,Flat,1,,tue", [2]),
        ("F,main,Flat,1,3", []),
    ],
)
def test_an_outage_covers_the_runs_that_it_names(outage, runs):
    problem = PLANNER.problem(week(outages=outage))
    assert out_of_order(problem).service.tolist() == runs
    assert any(found.rule == "idle-outage" for found in PLANNER.warnings(problem)) == (not runs)
    assert rules(week(outages=outage), LOADED) == ["out-of-order"] * len({MONDAY, TUESDAY}.intersection(runs))


def test_what_comes_too_late_is_a_warning_with_its_reason():
    case = edited(edited(week("2027-01-04T07:00"), "shipments", A, on_hold="yes"), "shipments", D, must_ride="yes")
    verdict = PLANNER.check(reading(case, LOADED))
    assert verdict.violations == []
    assert [found.message for found in verdict.warnings] == [
        "d must ride, and is refused. Every service in its window has left.",
        "a is on hold, but has already left on service mon.",
    ]


@pytest.mark.parametrize(
    ("table", "row", "values", "reason"),
    [
        ("shipments", D, {"on_hold": "yes"}, "On hold"),
        ("services", MONDAY, {"run_cancelled": "yes"}, "Its service is cancelled"),
        ("services", MONDAY, {"closed_to_load": "yes"}, "Its service is closed"),
        ("wagon_outages", 0, {"wagon": 2}, "Lost to other shipments: train full"),
        ("wagon_outages", 0, {"wagon": 3}, "Not loaded, although there is room"),
    ],
)
def test_a_refusal_names_the_exception(table, row, values, reason):
    case = edited(week(outages="F,main,Flat,3"), table, row, **values)
    assert report.refused_shipments(reading(case, plan("F,main,Flat,2", "a,mon,main,Flat,1,1")))["Reason"][-1] == reason


def test_a_cancelled_load_rolls_to_the_next_trains_and_the_best_paying_chooses_first():
    start = {**LOADED, "loads": LOADED["loads"].put([A], {"locked": "yes", "seal": "S1"})}
    mended = exceptions.cancel(reading(week(), start), [MONDAY])
    rolled = after(week(), start, mended.tables)
    assert rides(rolled) == {"a": ("wed", 1), "b": ("tue", 2), "c": ("tue", 1)}
    assert (mended.placed, mended.stranded, len(rolled.problem.services)) == (["a", "b"], {}, 5)
    assert (rolled.load_table["seal"][A], rolled.loads.locked.any()) == ("S1", False)
    assert exceptions.reinstate(rolled, [MONDAY]).tables["services"] == week()["services"]


def test_what_finds_no_place_is_named_with_its_reason():
    case = edited(week(), "services", WEDNESDAY, closed_to_load="yes")
    assert exceptions.cancel(reading(case, LOADED), [MONDAY]).stranded == {"a": "Lost to other shipments: train full"}


def test_a_shipment_with_no_other_train_in_its_window_may_take_the_next_and_arrive_late():
    start = plan("F,main,Flat,2", "d,mon,main,Flat,1,1")
    mended = exceptions.cancel(reading(week(), start), [MONDAY])
    assert mended.stranded == {"d": "Its service is cancelled"}
    late = after(week(), start, mended.if_late.tables)
    assert rides(late) == {"d": ("tue", 1)}
    assert late.problem.shipments.table["due"][D] == datetime(2027, 1, 5, 20)


def test_the_legs_of_a_y_shuttle_are_cancelled_delayed_and_out_of_order_together():
    start = plan("F,main,Flat,1;F,through,Flat,1", "near,1,main,Flat,1,1;far1,2,through,Flat,1,1")
    read = reading(y_shuttle(), start)
    cancelled = exceptions.cancel(read, [0])
    assert (cancelled.placed, cancelled.stranded) == (["near"], {"far1": "Its service is cancelled"})
    assert exceptions.delay(read, [1], 30).tables["services"]["delayed_by_min"].tolist() == [30, 30, 0]
    assert list(exceptions.out_for_one_run(read, 0, Wagon(1, 0, 0)).stranded) == ["far1"]


def test_a_delay_rolls_over_only_what_would_be_late():
    case = edited(week(), "shipments", A, due="2027-01-05T21:00")
    late = after(case, LOADED, exceptions.delay(reading(case, LOADED), [MONDAY], 26 * 60).tables)
    assert rides(late) == {"a": ("tue", 2), "b": ("mon", 2), "c": ("tue", 1)}


def test_a_shipment_that_must_ride_takes_the_place_of_the_cheapest_which_rolls_over():
    start = LOADED | rows(HEADERS, locked_refusals="d,yes")
    mended = exceptions.insist(reading(week(), start), [D], True)
    assert rides(after(week(), start, mended.tables)) == {
        "a": ("tue", 2),
        "b": ("mon", 2),
        "c": ("tue", 1),
        "d": ("mon", 1),
    }


def test_a_held_shipment_is_unloaded_and_cannot_be_loaded():
    held = after(week(), LOADED, exceptions.hold(reading(week(), LOADED), [A], True).tables)
    assert list(rides(held)) == ["b", "c"]
    with pytest.raises(HinterlandError, match="a is on hold"):
        load_anywhere(held, A)


def test_a_wagon_is_out_of_order_on_one_trainset_until_it_is_back():
    mended = exceptions.out_on_trainset(reading(week(), LOADED), MONDAY, FIRST, datetime(2027, 1, 4), None)
    short = after(week(), LOADED, mended.tables)
    assert rides(short)["a"] == ("tue", 2)
    assert Move(short, A, WEDNESDAY).takers == {SECOND}
    inputs = short.problem.tables
    repaired = after(inputs, short.tables, exceptions.back_in_order(short, WEDNESDAY, FIRST).tables)
    assert out_of_order(repaired.problem).service.tolist() == [MONDAY, 1]
    assert not len(exceptions.back_in_order(short, MONDAY, FIRST).tables["wagon_outages"])


def test_the_load_of_a_wagon_out_of_order_stays_on_its_train_if_there_is_room():
    mended = exceptions.out_for_one_run(reading(week(), LOADED), TUESDAY, FIRST)
    assert rides(after(week(), LOADED, mended.tables))["c"] == ("tue", 2)


def test_a_closed_service_takes_nothing_and_gives_nothing_up():
    closed = after(week(), LOADED, locking.close_services(reading(week(), LOADED), [TUESDAY], True))
    for edit in (Move(closed, A, TUESDAY).tables_regardless, lambda: locking.lock_shipments(closed, [C], False)):
        with pytest.raises(HinterlandError, match="Service tue is closed"):
            edit()
    assert not after(week(), closed.tables, locking.unlock_all(closed)).problem.services.is_closed.any()


def test_a_locked_refusal_keeps_the_shipment_off():
    read = reading(week(), plan("F,main,Flat,2"))
    locked = after(week(), read.tables, locking.lock_shipments(read, [A], True))
    with pytest.raises(HinterlandError, match="The refusal of a is locked"):
        load_anywhere(locked, A)
    assert rules(week(), {**locked.tables, **LOADED}) == ["refusal"]


@pytest.mark.parametrize(
    "edit",
    [
        lambda read: unload(read, A),
        lambda read: Move(read, A, WEDNESDAY).tables_regardless(),
        lambda read: Move(read, C, MONDAY).tables_regardless(),
        lambda read: load_anywhere(read, D),
        lambda read: locking.lock_shipments(read, [A], True),
        lambda read: locking.close_services(read, [MONDAY], True),
        lambda read: exceptions.hold(read, [A], True),
        lambda read: exceptions.cancel(read, [MONDAY]),
        lambda read: exceptions.delay(read, [MONDAY], 60),
        lambda read: exceptions.out_on_trainset(read, WEDNESDAY, FIRST, datetime(2027, 1, 1), None),
        lambda read: composing.recompose(read, 0, read.wagons[0] + 1, Budget.of(1)),
    ],
)
def test_no_edit_changes_the_past(edit):
    with pytest.raises(HinterlandError, match=r"mon left at 2027-01-04 06:00|A train of F has left"):
        edit(reading(week("2027-01-04T06:01"), LOADED))


def test_a_service_that_leaves_just_now_or_is_delayed_beyond_now_has_not_left():
    assert not PLANNER.problem(week("2027-01-04T06:00")).has_run[0]
    assert not PLANNER.problem(edited(week("2027-01-04T07:00"), "services", MONDAY, delayed_by_min=90)).has_run[0]


def test_the_paper_shows_the_exceptions_and_stays_valid():
    case = edited(week("2027-01-04T07:00", "F,main,Flat,2,,tue"), "services", TUESDAY, delayed_by_min=90)
    case = edited(case, "shipments", C, must_ride="yes")
    read = reading(case, LOADED)
    (sheet,) = printouts.load_lists(read, ["tue"])
    assert sheet.title == "Load list of service tue (1 h 30 min late, 1 wagon out of order)"
    assert sheet.sections[0].listing["Note"].tolist() == ["must ride", "out of order"]
    lines = train_sheets.terminal_list(read)
    assert lines["Note"][lines["Service"] == "tue"].tolist() == ["must ride", "out of order"]
    assert PLANNER.paper_fingerprint(case) == PLANNER.paper_fingerprint(week()) != PLANNER.fingerprint(case)


def test_time_windows_go_by_the_services_as_they_run():
    case = edited(edited(week(), "services", MONDAY, delayed_by_min=180), "services", TUESDAY, run_cancelled="yes")
    assert trains_caught(case["shipments"], as_run(case["services"])).tolist() == [2, 2, 2, 0]


def test_exceptions_do_not_change_what_a_plan_is_worth():
    case = edited(week("2027-01-05T00:00", "F,main,Flat,2,,tue"), "services", WEDNESDAY, run_cancelled="yes")
    assert hinterland.check("compositions", case, LOADED).objective == 600 - 4 * 3 * 10
