"""Their columns joined and converted into ours."""

from datetime import date, datetime, timedelta

import pytest

from hinterland import HinterlandError
from hinterland.exchange.conversion import remarks, to_table
from hinterland.exchange.csv_reading import csv_grid
from hinterland.exchange.recipe import ColumnMapping, from_json, mapped_recipe, to_json
from hinterland.exchange.sheet import sheet_of
from hinterland.exchange.workbook_reading import read_workbook
from hinterland.planners.registry import SPECS
from hinterland.tables.parsing import Notation
from tests.support import workbooks
from tests.support.workbooks import CLOCK, Cell


def converted(name, content, maps=None, mappings=None, **chosen):
    """The columns that a text or a grid gives, and the remarks."""
    spec = SPECS[name]
    sheet = sheet_of(csv_grid(content.encode(), "theirs", "theirs.csv") if isinstance(content, str) else content, spec)
    recipe = mapped_recipe(list(sheet.columns), spec, maps or {}) | (mappings or {})
    table = to_table(sheet, spec, recipe, Notation(**chosen))
    return {name: cells.to_list() for name, cells in table.cells.items()}, " ".join(remarks(sheet, spec, recipe))


def test_an_arrival_before_its_departure_is_on_the_next_day():
    clocks = ["22:00,06:00", "22:00:00,25:30:00", "0830,2215", "05:00,06:30 (+1)"]
    text = "Date,Dep,Arr\n" + "".join(f"2027-03-01,{pair}\n" for pair in clocks)
    read, told = converted("services", text, {"Date+Dep": "departure", "Date+Arr": "arrival"})
    assert [f"{arrival:%d %H:%M}" for arrival in read["arrival"]] == ["02 06:00", "02 01:30", "01 22:15", "02 06:30"]
    assert "in row 2, the clock time of arrival is before that of departure" in told


@pytest.mark.parametrize("suffix", [".xlsx", ".xls", ".xlsb", ".ods"])
def test_a_time_cell_past_midnight_is_on_the_next_day(tmp_path, suffix):
    clocks = [timedelta(hours=24), Cell(timedelta(hours=24), CLOCK), Cell(timedelta(hours=25.5), CLOCK), 0.3]
    rows = [["Date", "Time"], *([date(2027, 1, 4), clock] for clock in clocks)]
    (grid,) = read_workbook(workbooks.write(tmp_path / f"book{suffix}", jobs=rows), "jobs".__eq__)
    read, told = converted("jobs", grid, {"Date+Time": "latest"})
    assert [f"{latest:%d %H:%M}" for latest in read["latest"]] == ["05 00:00", "05 00:00", "05 01:30", "04 00:30"]
    assert "0.3 is taken as the time 00:30" in told


def test_one_date_for_all_rows_takes_each_rows_clock():
    mappings = {
        "earliest": ColumnMapping(constant="2027-01-04", clock="From"),
        "latest": ColumnMapping(constant="2027-01-04", clock="To"),
    }
    read, _ = converted("jobs", "job,From,To\na,22:00,02:00\nb,,\nc,soon,\n", mappings=mappings)
    assert read["earliest"] == [datetime(2027, 1, 4, 22), None, "2027-01-04 soon"]
    assert read["latest"] == [datetime(2027, 1, 5, 2), None, None]


def test_a_date_without_its_time_is_an_error_unless_it_is_a_deadline():
    read, _ = converted("shipments", "A,B,C,D\n4.1.2027,,5.1.2027,\n", {"A+B": "release", "C+D": "due"})
    assert (read["release"], read["due"]) == (["2027-01-04 (no time)"], [datetime(2027, 1, 5, 23, 59)])


def test_a_code_list_gives_its_key_and_both_coordinates():
    text = "Country,Place,Coordinates\nXA,AAA,5127N 00645E\n"
    read, _ = converted("locations", text, {"Country+Place": "location", "Coordinates": "latitude"})
    assert read == {"location": ["XAAAA"], "latitude": [51.45], "longitude": [6.75]}


def test_the_unit_in_their_heading_is_converted_or_refused():
    text = "distance [m],load (t)\n23500,2\n"
    read, told = converted("road_distances", text, {"distance [m]": "distance_km"})
    assert read["distance_km"] == [23.5] and "converted from metres to km" in told
    with pytest.raises(HinterlandError, match="is in t, which cannot be converted"):
        converted("road_distances", text, {"load (t)": "distance_km"})


@pytest.mark.parametrize(
    ("written", "order"), [("01/04/2027", "month-first"), ("27-01-04", "year-first"), ("040127", "day-first")]
)
def test_cells_and_constants_follow_the_chosen_date_order(written, order):
    read, _ = converted(
        "jobs", f"job,earliest\na,{written}\n", mappings={"latest": ColumnMapping(constant=written)}, date_order=order
    )
    assert (read["earliest"], read["latest"]) == ([datetime(2027, 1, 4)], [datetime(2027, 1, 4, 23, 59)])


def test_a_setting_that_contradicts_the_chosen_decimal_mark_is_an_error():
    with pytest.raises(HinterlandError, match=r'row 3, column value: found "0\.5", which needs a decimal point'):
        converted("settings", "setting;value\na;word\nb;0.5\n", decimal_mark=",")


def test_stored_recipes_load_again():
    recipe = {"location": ColumnMapping("Country", joined=("Place",), separator="-")}
    assert from_json(to_json(recipe)) == recipe
    older = {"weight_kg": {"heading": "Gross", "clock": "", "constant": "", "tonnes": True}}
    assert from_json(older) == {"weight_kg": ColumnMapping("Gross", unit="t")}
