"""Wrong coordinates and years, and the limits that one wrong cell passes."""

import pickle

import pytest

import hinterland
from hinterland.limits import TooLarge
from tests.support import barges, depots, empty_wagons
from tests.support.cases import edited, rows, shuttle
from tests.support.drayage import road
from tests.support.warnings import only_warning, warnings_of

RUHR = "Port,51.45,6.75;Yard,51.44,6.78"


def with_locations(text):
    return depots.tiny() | rows({"locations": "location,latitude,longitude"}, locations=text)


@pytest.mark.parametrize(
    ("locations", "row", "words"),
    [
        (f"{RUHR};Shop,0,0", 4, "in the Atlantic"),
        (f"{RUHR};Shop,7,51.5", 4, "Its latitude and longitude are probably swapped"),
        ("Shop,7,51.5;Port,51.45,6.75", 2, "Its latitude and longitude are probably swapped"),
        (f"{RUHR};Shop,5.15,7", 4, "the decimal mark is probably wrong"),
        ("Port,6.75,51.45;Yard,6.78,51.44;Shop,7,51.5", 2, "The two columns are probably swapped"),
        ("Milano Smistamento,9.27,45.48;Verona,10.99,45.43", 2, "The two columns are probably swapped"),
    ],
)
def test_wrong_coordinates_name_their_row_and_cause(locations, row, words):
    warning = only_warning("depots", with_locations(locations))
    assert (warning.rule, warning.table, warning.row) == ("coordinates", "locations", row)
    assert words in warning.message


@pytest.mark.parametrize(
    "locations",
    [f"{RUHR};Madrid Abroñigal,40.39,-3.67", "Chicago,41.88,-87.63;Memphis,35.15,-90.05", f"{RUHR};Shop,,"],
)
def test_places_that_are_really_far_or_have_no_coordinates_pass(locations):
    assert warnings_of("depots", with_locations(locations)) == []


@pytest.mark.parametrize(
    ("release", "words"),
    [
        ("2026-01-04T00:00", "2026-01-04, a year before the other dates"),
        ("2004-01-27T00:00", "2004-01-27, which is over 20 years ago"),
    ],
)
def test_a_year_far_from_the_rest(release, words):
    warning = only_warning("compositions", edited(shuttle(), "shipments", 2, release=release))
    assert (warning.rule, warning.table, warning.row) == ("year", "shipments", 4)
    assert words in warning.message


def test_a_whole_column_long_ago_needs_no_other_dates():
    case = rows({"jobs": "job,latest"}, jobs="1,2004-01-27T18:30;2,2005-01-27T08:00")
    (warning,) = [warning for warning in warnings_of("drayage", case) if warning.rule == "year"]
    assert "over 20 years ago" in warning.message and "1 more row." in warning.message


@pytest.mark.parametrize(
    ("planner", "case", "words"),
    [
        (
            "compositions",
            edited(shuttle(), "services", 1, departure="2072-01-05T08:00", arrival="2072-01-05T12:00"),
            "services, row 3, column departure: 2072-01-05T08:00 lies 45 years after",
        ),
        (
            "compositions",
            edited(shuttle(), "services", 2, departure="2007-01-04T08:00"),
            "services, row 4, column departure: 2007-01-04T08:00 lies 20 years before",
        ),
        (
            "drayage",
            edited(road(), "truck_depots", 0, closes="2027-09-03T14:00"),
            "truck_depots, row 2, column closes: 2027-09-03T14:00 lies 178 days after",
        ),
        ("empty-wagons", empty_wagons.week(wagon_demand="2,B,W,3;2027,B,W,1"), "row 3, column day: day 2,027"),
        ("depots", edited(depots.tiny(), "depot_flows", 1, period=46_000), "row 3, column period: period 46,000"),
        ("depots", depots.tiny(settings="Depot periods,46000"), "settings, row 2, column value: 46000"),
        ("barges", edited(barges.tiny(), "barge_demand", 2, week=2027), "row 4, column week: week 2,027"),
        ("barges", barges.tiny(settings="barge_weeks,100"), "100 is too high for barge_weeks"),
        ("barges", barges.tiny(settings="barge_weeks,2;barge_week_days,365"), "365 is too high for barge_week_days"),
    ],
)
def test_a_limit_passed_by_one_cell_names_it(planner, case, words):
    with pytest.raises(TooLarge, match="the limit is") as raised:
        hinterland.check(planner, case)
    assert words in str(raised.value)
    assert pickle.loads(pickle.dumps(raised.value)).fault == raised.value.fault
