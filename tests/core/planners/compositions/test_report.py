from datetime import datetime

import openpyxl
import pytest

import hinterland
from tests.support.cases import EXAMPLE, PLANNER, edited, plan, reading, shuttle


@pytest.fixture(scope="module")
def exported(tmp_path_factory, kernels):
    case = shuttle(
        initial_compositions="family,wagon_type,wagons\nF,Pocket,1", settings="setting,value\nshunt_add_cost,5"
    )
    result, path = hinterland.solve("compositions", case), tmp_path_factory.mktemp("report") / "plan.xlsx"
    hinterland.save(path, result=result)
    return result, path


def rows(path, sheet):
    heading, *body = openpyxl.load_workbook(path)[sheet].values
    return [dict(zip(heading, row, strict=True)) for row in body]


def test_the_summary_has_terms_gain_gap_and_acceptance(exported):
    figures = {row[0]: row[1] for row in openpyxl.load_workbook(exported[1]).worksheets[0].values}
    assert [figures[name] for name in ("Revenue", "Wagon cost", "Shunting cost", "Profit")] == [230, -20, -10, 200]
    assert [figures[name] for name in ("Profit of today's trains", "Gain over today", "Left to gain")] == [
        65,
        135,
        "nothing",
    ]
    assert [figures[f"Accepted by {name}"] for name in ("number", "revenue")] == [0.75, 230 / 320]


def test_penalised_connections_are_counted_out_of_those_that_can_be():
    """`back` has a target but no shipments."""
    case = shuttle()
    case["connections"] = case["connections"].put([0, 1], {"target_share": 0.9, "shortfall_penalty": 100})
    result = hinterland.check("compositions", case, plan("F,main,Flat,1", "heavy,1,main,Flat,1,1"))
    figures = PLANNER.summary(reading(case, result.plan), result).sections["Acceptance"]
    (figure,) = (figure for figure in figures if figure.label == "Penalised connections")
    assert (figure.value, figure.note) == (1, "of 1 that can be penalised")


def test_the_sheets_for_the_yard(exported):
    orders = [
        (row["Order"], row["Wagon type"], row["Wagons in all"]) for row in rows(exported[1], "Report shunting orders")
    ]
    assert orders == [("Add", "Flat", 2), ("Remove", "Pocket", 1)]
    assert [(row["Used"], row["Idle"]) for row in rows(exported[1], "Report fleet")] == [(2, 0), (0, 1)]
    assert {row["Departure"] for row in rows(exported[1], "Report load list")} == {datetime(2027, 1, 4, 6)}
    (refused,) = rows(exported[1], "Report refused")
    assert (refused["Shipment"], refused["Reason"]) == ("trailer", "No wagon of this train can carry it")


def test_every_list_has_frozen_headings_and_a_filter(exported):
    for sheet in openpyxl.load_workbook(exported[1]).worksheets[1:]:
        assert (sheet.freeze_panes, sheet.auto_filter.ref[:2]) == ("A2", "A1")


def test_the_plan_reads_back_without_its_derived_columns(exported):
    assert hinterland.load(exported[1]) == exported[0].plan


def test_a_plan_that_breaks_rules_is_exported_with_its_problems(tmp_path):
    broken = plan("F,main,Flat,1;G,main,Flat,x", "ghost,9,main,Flat,1,1;heavy,3,main,Flat,7,9")
    hinterland.save(
        tmp_path / "plan.xlsx", result=hinterland.check("compositions", edited(shuttle(), "shipments", 1), broken)
    )
    assert {row["Rule"] for row in rows(tmp_path / "plan.xlsx", "Report problems")} == {
        "known-name",
        "window",
        "wagon",
        "scheme",
    }


def test_the_regular_example_has_the_size_of_the_thesis():
    case = hinterland.example("compositions", size="regular")
    assert [len(case[name]) for name in ("families", "wagon_types", "shipments")] == [19, 49, 58_262]
    assert case["wagon_types"]["available"].sum() == 1654 and 2200 < len(case["services"]) < 2800


@pytest.mark.parametrize("seed", range(12))
def test_examples_are_sound_and_todays_trains_keep_the_rules(seed):
    case = hinterland.example("compositions", scale=1 + seed % 3, seed=seed)
    today = {"compositions": hinterland.table("compositions", case["initial_compositions"].rows())}
    result = hinterland.check("compositions", case, today)
    assert (result.violations, [found for found in result.warnings if found.rule == "trainsets"]) == ([], [])


def test_scale_multiplies_families_and_keeps_the_wagon_types():
    one, three = (hinterland.example("compositions", scale=scale) for scale in (1, 3))
    assert len(three["families"]) == 3 * len(one["families"])
    assert three["loading_schemes"] == one["loading_schemes"]


def test_the_example_project_has_no_problems():
    result = hinterland.check("compositions", hinterland.load(EXAMPLE))
    assert (result.violations, result.warnings) == ([], [])


def test_derived_columns_are_real_dates_and_numbers(exported):
    """A departure used to be formatted as text, and showed as a serial number."""
    assert {row["departure"] for row in rows(exported[1], "loads")} == {datetime(2027, 1, 4, 6)}
    assert openpyxl.load_workbook(exported[1])["compositions"]["F2"].number_format == "General"
