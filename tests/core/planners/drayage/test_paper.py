from datetime import datetime

import openpyxl

import hinterland
from hinterland.tables.own_columns import OwnColumns
from tests.support.cases import edited
from tests.support.drayage import APART, BEST, DRAYAGE, at, reading, road, routes

NUMBER = "ABCU 1234560"


def trip_sheet(case, plan):
    (printout,) = DRAYAGE.printouts
    (sheet,) = printout.sheets(reading(case, routes(plan)), ["T"])
    return sheet


def lines(listing, *headings):
    def short(value):
        return f"{value:%H:%M}" if isinstance(value, datetime) else value

    columns = [map(short, listing.only(heading).series[0].to_list()) for heading in headings]
    return list(zip(*columns, strict=True))


def test_a_trip_sheet_has_a_line_for_each_halt_in_a_drivers_words():
    sheet = trip_sheet(road(), BEST)
    assert (sheet.title, str(sheet.day)) == ("Trip sheet of T", "2027-03-09")
    assert lines(sheet.sections[0].listing, "Arrive", "Leave", "Where", "Do", "Window", "km") == [
        ("06:40", "06:50", "Port", "Pick up full", None, 10),
        ("07:10", "07:20", "A", "Drop full", "07:00\N{EN DASH}07:30", 20),
        ("07:20", "07:50", "A", "Pick up empty", "from 07:40", None),
        ("07:55", "08:05", "B", "Drop empty", "by 11:00", 5),
        ("08:40", None, "Yard", "Finish", None, 35),
    ]


def test_live_jobs_and_halts_that_take_no_time_are_on_the_sheet():
    case = road(
        drayage_terminals="terminal,handling_min\nPort,0",
        jobs="job,kind,customer,terminal,live\nin,import,A,Port,yes\nout,export,B,Port,yes\nfull,export,A,Port,no",
    )
    stops = trip_sheet(case, f"T,1,in,Port,Day,{at(0)};T,2,out,Port;T,3,full").sections[0].listing
    assert stops["Do"].tolist() == [
        *("Pick up full", "Have it unpacked", "Drop empty"),
        *("Pick up empty", "Have it packed", "Drop full"),
        *("Pick up full", "Drop full", "Finish"),
    ]


def test_a_trip_sheet_has_own_columns_and_says_what_is_late():
    case = edited(road(), "jobs", 0, latest=at(65), **{"Container no": NUMBER})
    stops = OwnColumns(case).added_to(trip_sheet(case, BEST).sections[0].listing)
    assert lines(stops, "Container no", "Note")[:3] == [(NUMBER, None), (NUMBER, "5 min late"), (None, None)]


def test_the_terminals_line_has_the_container_under_any_heading_but_not_the_customers_address():
    case = edited(road(), "jobs", 0, Box=NUMBER, Address="Mill Lane 4")
    stops = OwnColumns(case).added_to(trip_sheet(case, BEST).sections[0].listing)
    assert lines(stops, "Where", "Box", "Address")[:2] == [("Port", NUMBER, None), ("A", NUMBER, "Mill Lane 4")]


def test_the_workbook_has_a_row_per_truck_and_per_job_with_own_columns(tmp_path):
    case = edited(road(), "jobs", 0, **{"Container no": NUMBER})
    hinterland.save(tmp_path / "day.xlsx", result=hinterland.check("drayage", case, routes(APART)))
    book = openpyxl.load_workbook(tmp_path / "day.xlsx")

    def column(sheet, heading):
        headings, *rows = book[f"Report {sheet}"].values
        return [row[headings.index(heading)] for row in rows]

    parts = [column("trucks", f"Driven {load} (km)") for load in ("loaded", "with an empty", "bare")]
    assert (parts, column("trucks", "Distance (km)")) == ([[20, 0], [25, 20], [65, 40]], [110, 60])
    assert (column("jobs", "Truck"), column("jobs", "Container no")) == (["T", "U", "T"], [NUMBER, None, None])
    assert column("trip sheets", "Do")[:4] == ["Drive bare", "Pick up full", "Drive loaded", "Drop full"]
    assert column("trip sheets", "Container no")[0] == NUMBER
