from datetime import datetime

import openpyxl

import hinterland
from hinterland.planners.empty_wagons import balances
from tests.support.cases import edited
from tests.support.empty_wagons import EMPTY_WAGONS, moves, reading, week, with_now

WEEKLY, DAILY = EMPTY_WAGONS.printouts
THROUGH_THE_HUB = "1,W,A,B,3;1,W,A,H,1;2,W,H,B,1"


def lines(listing):
    return list(zip(*(series.to_list() for series in listing.series), strict=True))


def test_a_yard_is_told_train_by_train_what_to_keep_send_and_shunt():
    """Wagons that only passed through used to be left out."""
    (sheet,) = WEEKLY.sheets(reading(week(), moves(THROUGH_THE_HUB)), ["H"])
    first, second = (section.listing for section in sheet.sections)
    assert {fact.label: fact.value for fact in sheet.facts} == {
        "Wagons to send": 1,
        "To keep": 1,
        "To shunt through": 3,
    }
    assert (first.title, second.title) == ("Day 1", "Day 2")
    assert lines(first) == [
        ("Arriving from A: 4 wagons, 40 m", 1, "W", "A", "H", "Keep here"),
        ("Arriving from A: 4 wagons, 40 m", 3, "W", "A", "B", "Shunt to the train for B"),
        ("Leaving for B: 3 wagons, 30 m", 3, "W", "A", "B", "Shunt from the train from A"),
    ]
    assert lines(second) == [("Leaving for B: 1 wagon, 10 m", 1, "W", "H", "B", "Take from stock")]


def test_one_day_can_be_printed_and_says_when_it_takes_two_trains():
    plan = reading(week(settings="empty_max_wagons,3"), moves(THROUGH_THE_HUB))
    assert DAILY.subjects(plan)["Sheet"].tolist() == ["A, day 1", "B, day 1", "B, day 2", "H, day 1", "H, day 2"]
    at_a, at_h = DAILY.sheets(plan, ["A, day 1", "H, day 2"])
    assert set(at_a.sections[0].listing["Train"]) == {"Leaving for H: 4 wagons, 40 m, in 2 trains"}
    assert ([fact.value for fact in at_h.facts], len(at_h.sections)) == ([1, 0, 0], 1)


def test_a_week_with_dates_has_them_on_paper_and_in_the_report():
    case = with_now(week(), 1)
    plan = reading(case, moves(THROUGH_THE_HUB))
    (sheet,) = WEEKLY.sheets(plan, ["H"])
    past, to_come = sheet.sections
    assert (past.listing.title, to_come.listing.title) == ("Day 1 (Mon 4 Jan)", "Day 2 (Tue 5 Jan)")
    assert "before now" in past.note and not to_come.note
    assert next(DAILY.sheets(plan, DAILY.subjects(plan)["Sheet"][-1:])).title == "Move orders of H, day 2 (Tue 5 Jan)"
    reports = EMPTY_WAGONS.reports(plan, hinterland.check("empty-wagons", case, moves(THROUGH_THE_HUB)))
    trains = next(report for report in reports if report.title == "Trains")
    assert trains.series[-1].to_list() == [datetime(2027, 1, 4), datetime(2027, 1, 4), datetime(2027, 1, 5)]


def test_the_balance_adds_up_even_if_wagons_are_sent_that_are_not_there():
    plan = reading(week(wagon_supply=",A,W,4;1,H,W,2"), moves("1,W,A,B,5"))
    balance = {series.heading: series.to_list()[0] for series in balances.balance(plan).series}
    assert [balance[name] for name in ("Opening stock", "Supply", balances.NOT_THERE, "Delivered")] == [4, 2, 1, 3]
    assert [balance[name] for name in ("Closing stock", "Not restocked", "Left elsewhere")] == [4, 4, 4]
    assert lines(balances.restocking(plan)) == [("A", "W", 4, 0, 4, 0), ("H", "W", 0, 2, 0, 2), ("B", "W", 0, 2, 0, 2)]


def test_customers_at_one_yard_share_a_shortage_and_are_named_in_the_workbook(tmp_path):
    case = week(wagon_demand="2,B,W,2;2,B,W,3")
    case = edited(edited(case, "wagon_demand", 0, Customer="Mill"), "wagon_demand", 1, Customer="Quarry")
    case = edited(case, "links", 0, Path="4711")
    plan = edited(moves("1,W,A,B,3"), "wagon_moves", 0, Remark="Brake test")
    hinterland.save(tmp_path / "plan.xlsx", case, hinterland.check("empty-wagons", case, plan))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert list(book["Report deliveries"].values)[1:] == [
        (2, "B", "W", 2, 2, 0, "Mill"),
        (2, "B", "W", 3, 1, 2, "Quarry"),
    ]

    def last_cell(sheet):
        return list(book[sheet].values)[1][-1]

    assert (last_cell("Report shortages"), last_cell("Report yard orders")) == ("Quarry", "4711")
    assert last_cell("Report move orders") == "Brake test"
