"""Units, dates, clock times and coordinates as people write them, in a file or in a cell of the window."""

from datetime import date, datetime, time, timedelta

import pytest

from hinterland.planners.registry import SPECS
from hinterland.tables.clocks import read_clock, read_clocks
from hinterland.tables.parsing import Notation, parse
from hinterland.tables.raw import Quantity, as_text
from hinterland.tables.schema import Column, Kind
from hinterland.tables.units import factor, unit_in_heading, units_like
from hinterland.tables.validation import complaint

WEIGHT, REVENUE, RELEASE, DUE = map(SPECS["shipments"].column, ("weight_kg", "revenue", "release", "due"))
SERVICE, KIND = map(SPECS["jobs"].column, ("service_min", "kind"))
LATITUDE, LONGITUDE = map(SPECS["locations"].column, ("latitude", "longitude"))
DISTANCE = SPECS["road_distances"].column("distance_km")
SHARE = Column("share", "Share", "", Kind.NUMBER, maximum=1)


@pytest.mark.parametrize(
    ("column", "cell", "value"),
    [
        (WEIGHT, "24000 kg", 24_000),
        (WEIGHT, "24 t", 24_000),
        (WEIGHT, "21,3 Tonnen", 21_300),
        (WEIGHT, "1000lbs", 453.59237),
        (WEIGHT, Quantity(24.125, "t"), 24_125),
        (DISTANCE, "23500 m", 23.5),
        (DISTANCE, "10 miglia", 16.09344),
        (REVENUE, "198,-", 198),
        (SHARE, "12.5 %", 0.125),
        (SERVICE, time(0, 45), 45),
        (SERVICE, "00:45:00", 45),
        (SERVICE, "1h30", 90),
        (SERVICE, "1,5 Std.", 90),
        (SERVICE, timedelta(hours=26), 1560),
        (SERVICE, 45.00000000000001, 45),
        (KIND, "Empty delivery", "empty-delivery"),
        (LATITUDE, "51.920", 51.92),
        (LATITUDE, "51,920", 51.92),
        (LATITUDE, "51°27'N", 51.45),
        (LONGITUDE, "E 006°45'00\"", 6.75),
        (LATITUDE, "3330S 07015W", -33.5),
        (LONGITUDE, "3330S 07015W", -70.25),
        (LONGITUDE, "51.45, 6.75", 6.75),
        (SPECS["locations"].column("location"), "Ko\u0308ln", "K\u00f6ln"),
    ],
)
def test_a_cell_is_read_into_its_columns_unit_and_form(column, cell, value):
    assert parse(column, [cell]).to_list() == [value]


def test_a_cells_own_unit_wins_over_that_of_its_column():
    assert parse(WEIGHT, [24, "12.5", "800 kg"], unit="t").to_list() == [24_000, 12_500, 800]


@pytest.mark.parametrize(
    "cell",
    [
        "04-janv-27 18:30",
        "4 janv. 2027 à 18h30",
        "Mo 04.01.2027 18:30",
        "lunedì 4 gennaio 2027 ore 18.30",
        "04.01.2027 18:30 Uhr",
        "04.01.2027 1830",
        "202701041830",
        "20270104183000",
        "04JAN27 1830",
        "2027. 01. 04. 18:30",
        "04. 01. 2027. 18:30",
        "4.1.27. 18:30",
        "4.01.27\u202f\u0433. 18:30 ч.",
        "03.01.2027 18:30 (+1)",
    ],
)
def test_a_moment_as_other_countries_write_it(cell):
    assert parse(RELEASE, [cell], Notation(date_order="month-first")).to_list() == [datetime(2027, 1, 4, 18, 30)]


def test_a_deadline_without_a_time_is_the_end_of_its_day():
    days = [date(2027, 1, 4), "4 janv. 2027", "2027-01-04", 46_391]
    assert set(parse(DUE, days).to_list()) == {datetime(2027, 1, 4, 23, 59)}
    assert set(parse(DUE, [datetime(2027, 1, 4), "2027-01-04 00:00"]).to_list()) == {datetime(2027, 1, 4)}
    assert parse(DUE, [46_391, 46_391.5]).at(0) == datetime(2027, 1, 4)


@pytest.mark.parametrize(
    ("column", "cell", "cause"),
    [
        (RELEASE, "2027-01-04T18:30:00Z", "has a time zone"),
        (RELEASE, "2027-01-04T18:30:00+01:00", "has a time zone"),
        (RELEASE, "04.01.2027 18:30 MEZ", "has a time zone"),
        (RELEASE, "18:30", "has no date"),
        (RELEASE, "04.01.", "has no year"),
        (RELEASE, "2207-01-04T18:30", "the year must be 1970 to 2199"),
        (WEIGHT, "80%", "only a share"),
        (WEIGHT, "24 m", "wrong unit: m is none of kg, t, lb"),
        (WEIGHT, "24 EUR", "wrong unit"),
        (REVENUE, "24 t", "wrong unit"),
    ],
)
def test_a_message_names_the_cause(column, cell, cause):
    assert cause in complaint(column, parse(column, [cell]), 0)


@pytest.mark.parametrize(
    ("clock", "cells"),
    [
        ("06:30", ["6:30", "06.30 Uhr", "6h30", "0630", 630, 6.3, "6:30 am", time(6, 29, 59, 997_000), 6.5 / 24]),
        ("25:30", ["25:30:00", "01:30+1", "01:30 (+1)", 1.0625, datetime(1900, 1, 1, 1, 30), "PT25H30M00S"]),
        ("00:30", [0.3, "0.30"]),
        ("", ["", "soon", "6:75", "13:00 pm", -1, 24_000, date(2027, 1, 4), datetime(2027, 1, 4, 6)]),
    ],
)
def test_a_clock_time_in_every_form(clock, cells):
    assert [as_text(read_clock(cell)) for cell in cells] == [clock] * len(cells)


def test_a_number_is_the_clock_time_that_its_neighbours_suggest():
    assert as_text(read_clocks([15, 830])[0]) == "00:15"
    assert as_text(read_clocks(["15", "830"])[0]) == "00:15"
    assert as_text(read_clocks(["15", "8"])[0]) == "15:00"
    assert as_text(read_clocks([0.25, 8.3])[0]) == "00:25"
    assert as_text(read_clocks([0.25, 0.5])[0]) == "06:00"


@pytest.mark.parametrize(
    ("unit", "headings"),
    [
        ("t", ["Brutto (t)", "Weight [MT]", "Tonnage", "Tonnes gross", "Gewicht [to]", "Min. weight t"]),
        ("kg", ["peso_kg", "GrossKg", "kg min"]),
        ("m", ["LüP m", "distance [m]", "Lengte in meters"]),
        ("min", ["Service time (min)", "drive_min"]),
        (None, ["Valid to", "Miete €/Tag", "Cost per km", "Ready day", "Wagon(s)", "Price 40 ft", "km/h", "Min gap"]),
    ],
)
def test_the_unit_in_a_heading(unit, headings):
    assert [unit_in_heading(heading) for heading in headings] == [unit] * len(headings)


def test_units_convert_only_to_their_like():
    assert (factor("h", "min"), factor("h", "days"), factor("t", "m")) == (60, 1 / 24, None)
    assert (units_like("t"), units_like("TEU")) == (("t", "kg", "lb"), ())
