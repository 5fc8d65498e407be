"""Wrong units, impossible speeds and limits that no wagon meets."""

import pytest

from hinterland.planners.registry import PLANNERS
from tests.support import barges, depots, empty_wagons, synchromodal
from tests.support.cases import edited, shuttle, tables
from tests.support.drayage import road
from tests.support.warnings import only_warning, warnings_of

KG_COLUMNS = [
    (spec.name, column.name)
    for spec in PLANNERS["compositions"].inputs
    for column in spec.columns
    if column.unit == "kg"
]


def located(first, second):
    """Two places that are 413 km apart."""
    return tables(locations=f"location,latitude,longitude\n{first},51.45,6.75\n{second},47.78,7.59")


@pytest.mark.parametrize(("table", "column"), KG_COLUMNS)
def test_tonnes_are_noticed_in_every_kg_column(table, column):
    warning = only_warning("compositions", edited(shuttle(), table, 0, **{column: 24}))
    assert (warning.rule, warning.table, warning.row) == ("unit", table, 2)
    assert "probably in tonnes: 24 t are 24,000 kg" in warning.message


@pytest.mark.parametrize(("table", "column"), KG_COLUMNS)
def test_kg_taken_for_tonnes_are_noticed_in_every_kg_column(table, column):
    warning = only_warning("compositions", edited(shuttle(), table, 0, **{column: 60_000_000}))
    assert (warning.rule, warning.table, warning.row) == ("unit", table, 2)
    assert "that would make it 60,000 kg" in warning.message


def test_rows_with_one_cause_give_one_warning():
    case = shuttle()
    for row in (1, 2, 3):
        case = edited(case, "shipments", row, weight_kg=12.5)
    warning = only_warning("compositions", case)
    assert warning.row == 3 and warning.message.endswith("The same goes for 2 more rows.")


@pytest.mark.parametrize(
    ("column", "value", "words"), [("max_weight_kg", 15_000, "of 20,000 kg"), ("max_length_m", 6, "of 20 m")]
)
def test_a_train_limit_below_one_empty_wagon(column, value, words):
    warning = only_warning("compositions", edited(shuttle(), "families", 0, **{column: value}))
    assert warning.rule == "low-limit" and f"less than one empty wagon {words}" in warning.message


def test_metres_and_day_fractions_in_a_road_table():
    case = edited(road(), "road_distances", 1, distance_km=23_500, drive_min=0.02)
    unit, speed = warnings_of("drayage", case)
    assert (unit.table, unit.row) == (speed.table, speed.row) == ("road_distances", 3)
    assert "23,500 m are 23.5 km" in unit.message
    assert "23,500 km in 0.02 min is an impossible speed" in speed.message


def test_coordinates_give_away_a_short_way_in_metres():
    near = tables(locations="location,latitude,longitude\nH,51.45,6.75\nA,51.46,6.75")
    warning = only_warning("empty-wagons", empty_wagons.week(links="H,A,1500;H,B,20") | near)
    assert "1.1 km apart" in warning.message and "1,500 m are 1.5 km" in warning.message


@pytest.mark.parametrize(
    ("planner", "case", "rule", "table"),
    [
        ("depots", edited(depots.tiny(), "depot_lanes", 0, distance_km=48_000), "unit", "depot_lanes"),
        ("empty-wagons", empty_wagons.week(wagon_types="W,19740"), "unit", "wagon_types"),
        ("drayage", edited(road(), "road_distances", 0, drive_min=600), "speed", "road_distances"),
        ("drayage", road(settings="setting,value\ndrayage_speed_kmh,600"), "speed", "settings"),
        ("barges", edited(barges.tiny(), "ports", 3, sail_h=990), "speed", "ports"),
        (
            "synchromodal",
            edited(synchromodal.tiny(), "lines", 0, travel_min=20) | located("Hub", "Malmö"),
            "speed",
            "lines",
        ),
        (
            "compositions",
            edited(shuttle(), "services", 0, arrival="2027-01-04T06:30") | located("A", "B"),
            "speed",
            "services",
        ),
    ],
)
def test_every_planner_notices_a_wrong_distance_or_time(planner, case, rule, table):
    warning = only_warning(planner, case)
    assert (warning.rule, warning.table) == (rule, table)
