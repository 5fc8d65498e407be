from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

import hinterland
from hinterland.planners.compositions import report, train_sheets
from tests.support.cases import edited, plan, reading, shuttle, y_shuttle
from tests.support.listings import lines_of

TRAIN = plan("F,main,Flat,2", "light1,1,main,Flat,2,1;light2,1,main,Flat,2,2")


def exported(tmp_path, case):
    hinterland.save(tmp_path / "plan.xlsx", result=hinterland.check("compositions", case, TRAIN))
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")}


def test_each_train_has_a_row_with_fill_weight_and_revenue():
    listing = train_sheets.trains(reading(shuttle(), TRAIN))
    shown = listing.only("Service", "Wagons", "Shipments", "Fill", "Payload (kg)", "Gross weight (kg)", "Revenue")
    assert lines_of(shown) == [
        ("1", 2, 2, 0.5, 25_000, 65_000, 130),
        ("2", 2, 0, 0, 0, 40_000, 0),
        ("3", 2, 0, 0, 0, 40_000, 0),
    ]


def test_the_terminal_list_has_each_wagon_of_a_train_once_and_no_money():
    both_legs = plan("F,main,Flat,1;F,through,Flat,1", "near,1,main,Flat,1,1")
    listing = train_sheets.terminal_list(reading(y_shuttle(), both_legs))
    assert lines_of(listing.only("Train", "Service", "Destination", "Running number", "Shipment", "Weight (kg)")) == [
        ("1", "2", "C", 1, None, None),
        ("1", "1", "B", 2, "near", 20_000),
        ("3", "3", "B", 1, None, None),
        ("3", "3", "B", 2, None, None),
    ]
    assert "Revenue" not in [series.heading for series in listing.series]


def test_a_plan_without_wagons_has_an_empty_terminal_list():
    assert len(train_sheets.terminal_list(reading(shuttle(), plan()))) == 0


def test_the_released_columns_of_the_load_list_keep_their_places(tmp_path):
    headings, first, _ = exported(tmp_path, shuttle())["Report load list"]
    assert dict(zip(headings, first, strict=True)) == {
        "Service": "1",
        "Departure": datetime(2027, 1, 4, 6),
        "Origin": "A",
        "Destination": "B",
        "Portion": "main",
        "Wagon type": "Flat",
        "Wagon": 2,
        "Position": 1,
        "Shipment": "light1",
        "Type": "BOX",
        "Weight (kg)": 10_000,
        "Revenue": 70,
        "Running number": 2,
    }
    assert headings[-2:] == ("Revenue", "Running number")


def test_own_columns_reach_every_sheet_that_lists_their_rows(tmp_path):
    case = edited(edited(shuttle(), "shipments", 1, Customer="Acme"), "shipments", 0, Customer="Zenith")
    case = edited(edited(case, "services", 0, Path="P-41"), "wagon_types", 0, Keeper="Lessor")
    case = edited(edited(case, "connections", 0, Origin_agent="Smith"), "families", 0, Haulier="Traction")
    cells = {name: {cell for row in rows for cell in row} for name, rows in exported(tmp_path, case).items()}

    def sheets_with(value):
        return {name.removeprefix("Report ") for name in cells if value in cells[name]}

    assert sheets_with("Acme") == {"load list", "terminal list"}
    assert sheets_with("Zenith") == {"refused"}
    assert sheets_with("P-41") == {"trains"}
    assert sheets_with("Lessor") == {"compositions", "fleet"}
    assert sheets_with("Smith") == {"connections"}
    assert sheets_with("Traction") == {"compositions"}


def test_an_own_column_that_repeats_or_shadows_one_of_ours_is_left_out(tmp_path):
    case = shuttle()
    for row in range(len(case["services"])):
        case = edited(
            case, "services", row, Number=case["services"]["service"][row], Path="P-41", **{"Max. length (m)": "620"}
        )
    headings, *_ = exported(tmp_path, case)["Report trains"]
    assert list(headings[-2:]) == ["Revenue", "Path"]


def test_an_own_column_whose_heading_is_taken_is_named_after_its_table(tmp_path):
    headings, first, second = exported(tmp_path, edited(shuttle(), "shipments", 1, type="reefer"))["Report load list"]
    assert (headings[-1], first[-1], second[-1]) == ("type (Shipments)", "reefer", None)


def test_without_todays_trainsets_there_are_no_shunting_orders(tmp_path):
    """They used to say that every wagon must be added."""
    headings, line = exported(tmp_path, shuttle())["Report shunting orders"]
    assert "Order" in headings and line[0].startswith("Today's trainsets were not given") and not any(line[1:])


@pytest.mark.parametrize(
    ("run", "reason"),
    [
        ({}, "Only a solve with the method auto"),
        ({"method": "auto"}, "The solve ended before"),
        ({"method": "auto", "is_outdated": True}, "The input has changed"),
        ({"method": "auto", "details": {"advice": {"per_wagon": {"Flat": 0.0}}}}, "would earn nothing"),
    ],
)
def test_an_empty_advice_sheet_says_why(run, reason):
    result = replace(hinterland.check("compositions", shuttle(), TRAIN), **run)
    (advice,) = (sheet for sheet in report.reports(reading(shuttle(), TRAIN), result) if sheet.title == "Advice")
    assert len(advice) == 0 and reason in advice.if_empty
