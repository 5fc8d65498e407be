import shutil

import pytest

import hinterland
from tests.support.cases import TINY, edited, shuttle, tables, y_shuttle


def faults(case):
    with pytest.raises(hinterland.BadInput) as caught:
        hinterland.check("compositions", case)
    return caught.value.faults


@pytest.mark.parametrize(
    ("table", "row", "column", "value", "words"),
    [
        ("shipments", 1, "weight_kg", "heavy", 'found "heavy"; expected a number from 0'),
        ("shipments", 1, "weight_kg", -5, 'found "-5"; expected a number from 0'),
        ("shipments", 1, "revenue", "nan", 'found "nan"'),
        ("shipments", 1, "revenue", "1e999", 'found "1e999"'),
        ("shipments", 2, "revenue", None, "is empty"),
        ("shipments", 0, "release", "2027-02-30T10:00", "expected a date and time"),
        ("shipments", 0, "due", "2027-01-03T00:00", "is before the release"),
        ("shipments", 3, "shipment", "heavy", "duplicate of row 2"),
        ("shipments", 0, "connection", "uot", "is unknown"),
        ("shipments", 0, "connection", "outt", 'did you mean "out"?'),
        ("shipments", 0, "shipment_type", "A/B", "without /"),
        ("services", 0, "arrival", "2027-01-04T05:59", "is before the departure"),
        ("families", 0, "trainsets", 1.5, "expected a whole number"),
        ("connections", 0, "leg", "medium", "expected short or long"),
        ("connections", 0, "target_share", 90, "from 0 to 1"),
        ("loading_schemes", 0, "position", 5, "from 1 to 4"),
        ("wagon_types", 0, "scheme", "none", "expected a scheme from the table Loading schemes"),
        ("wagon_types", 0, "available", None, "is empty"),
    ],
)
def test_a_fault_names_its_cell_and_what_was_expected(table, row, column, value, words):
    (fault,) = faults(edited(shuttle(), table, row, **{column: value}))
    assert (fault.table, fault.row, fault.column) == (table, row + 2, column)
    assert words in fault.message


def test_all_faults_are_reported_at_once_with_file_and_row(tmp_path):
    shutil.copytree(TINY, tmp_path / "case")
    (tmp_path / "case" / "connections.csv").unlink()
    path = tmp_path / "case" / "families.csv"
    path.write_text("family,trainsets,max_lenght_m,max_weight_kg\nF01,two,70,190000\n\nF02,2,60,-1\n")
    assert [str(fault).replace(str(path), "FILE") for fault in faults(hinterland.load(tmp_path / "case"))] == [
        'FILE, column max_length_m: is missing (did you mean "max_lenght_m"?); expected it in the header row',
        'FILE, row 2, column trainsets: found "two"; expected a whole number from 0 to 1,000,000,000',
        'FILE, row 4, column max_weight_kg: found "-1"; expected a number from 0 to 1,000,000,000,000',
        "table connections: is missing; expected a sheet connections or connections.csv",
    ]


def test_a_key_column_left_at_its_default_still_counts_as_a_duplicate():
    given = tables(wagon_requirements="family,portion,wagon_type,wagons\nF,main,Flat,1\nF,,Flat,2")
    assert "duplicate of row 2" in faults(shuttle() | given)[0].message


@pytest.mark.parametrize(
    ("row", "values", "words"),
    [
        (2, {"coupled_to": "1"}, "is given on a short leg"),
        (1, {"coupled_to": "2"}, "expected a short-leg service"),
        (2, {"connection": "far", "coupled_to": "1"}, "is already coupled in row 3"),
    ],
)
def test_only_one_long_leg_couples_to_a_short_leg(row, values, words):
    (fault,) = faults(edited(y_shuttle(), "services", row, **values))
    assert words in fault.message


def test_a_bad_setting_is_a_fault_but_another_planners_is_not():
    (fault,) = faults(shuttle(settings="setting,value\nbarge_weeks,many\nshunt_add_cost,-3"))
    assert (fault.table, fault.row, fault.column) == ("settings", 3, "value")


def test_a_wagon_type_without_a_scheme_is_passed_over():
    case = shuttle()
    case["wagon_types"] = case["wagon_types"].with_row(wagon_type="Hopper", length_m=15)
    assert hinterland.check("compositions", case).status == "feasible"
