from datetime import datetime

import openpyxl

import hinterland
from hinterland.planners.depots import edits
from hinterland.tables.report import Style
from tests.support.cases import edited
from tests.support.depots import BEST, DEPOTS, dated, moves, reading, tiny

DISPATCH, ARRIVALS = DEPOTS.printouts


def lines(listing):
    return list(zip(*(series.to_list() for series in listing.series), strict=True))


def day(number):
    return datetime(2027, 1, number)


def test_a_dispatch_list_has_dates_and_its_cost_is_money():
    plan = reading(dated(), moves(BEST))
    assert lines(DISPATCH.subjects(plan)) == [("Duisburg",)]
    (sheet,) = DISPATCH.sheets(plan, ["Duisburg"])
    listing = sheet.sections[0].listing
    assert (sheet.title, sheet.facts[0].value) == ("Dispatch list of Duisburg", day(4))
    assert lines(listing) == [(2, "Venlo", day(5), 120), (2, "Mannheim", day(6), 400)]
    assert [series.style for series in listing.only("Arrives", "Cost").series] == [Style.DATE, Style.MONEY]


def test_without_dates_a_heading_says_that_it_counts_periods():
    (sheet,) = DISPATCH.sheets(reading(tiny(), moves(BEST)), ["Duisburg"])
    assert sheet.sections[0].listing["Arrives in period"].tolist() == [2, 3]


def test_the_receiving_depot_is_told_what_is_under_way_but_not_what_may_still_change():
    first_day = reading(dated(), moves(BEST))
    (sheet,) = ARRIVALS.sheets(first_day, ["Mannheim"])
    assert lines(sheet.sections[0].listing) == [(day(6), 2, "Duisburg", day(4))]

    third_day = reading(dated("depot_today,3"), moves(BEST))
    assert lines(ARRIVALS.subjects(third_day)) == [("Mannheim",)]
    (sheet,) = ARRIVALS.sheets(third_day, ["Mannheim"])
    assert lines(sheet.sections[0].listing) == [(day(6), 2, "Duisburg", day(4)), (day(7), 1, "Duisburg", day(5))]


def test_periods_shorter_than_a_day_keep_their_time():
    (sheet,) = DISPATCH.sheets(reading(dated("depot_period_h,12"), moves(BEST)), ["Duisburg"])
    arrives = sheet.sections[0].listing.only("Arrives").series[0]
    assert (arrives.style, arrives.to_list()) == (Style.TIME, [datetime(2027, 1, 4, 12), day(5)])


def test_a_broken_rule_names_the_date():
    (finding,) = hinterland.check("depots", dated(), moves("1,Duisburg,Venlo,5")).violations
    assert finding.message == "In period 1 (Mon 4 Jan), Duisburg sends 5 but has 4."


def test_the_workbook_has_dates_arrivals_and_own_columns(tmp_path):
    case = edited(edited(dated(), "depots", 1, Gate="North"), "depot_lanes", 0, Haulier="Quick")
    hinterland.save(tmp_path / "plan.xlsx", case, hinterland.check("depots", case, moves(BEST)))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")

    def first_line(sheet):
        headings, line, *_ = book[sheet].values
        return dict(zip(headings, line, strict=True))

    sent = first_line("Report dispatch list")
    assert [sent[name] for name in ("Arrives", "Arrives on", "Haulier", "Gate")] == [2, day(5), "Quick", "North"]
    assert [first_line("Report arrivals")[name] for name in ("To", "Arrives", "Boxes")] == ["Mannheim", day(6), 2]
    assert [first_line("Report losses")[name] for name in ("Depot", "Date", "Gate")] == ["Venlo", day(4), "North"]


def test_rows_for_every_pool_change_no_figure():
    case = tiny()
    flows = edits.with_every_pool(case["depot_flows"], case["depots"], 3)
    assert [(row["depot"], row["period"]) for row in flows.rows()][7:] == [("Venlo", 3), ("Mannheim", 3)]
    assert hinterland.check("depots", case | {"depot_flows": flows}, moves(BEST)).objective == 1503
