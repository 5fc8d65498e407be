"""Missing tables and wagons, input with faults, and input that deserves no warning."""

import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland.tables.table import Table
from tests.support import barges, synchromodal
from tests.support.cases import ROOT, edited, shuttle
from tests.support.drayage import road
from tests.support.warnings import warnings_of


def emptied(case, name):
    return {**case, name: Table.of(case[name].spec, {})}


def rules_and_tables(planner, case):
    return [(warning.rule, warning.table) for warning in hinterland.check(planner, case).warnings]


@pytest.mark.parametrize("planner", PLANNERS)
def test_an_empty_project_says_what_is_missing(planner):
    required = {spec.name for spec in PLANNERS[planner].inputs if not spec.optional}
    assert {(warning.rule, warning.table) for warning in warnings_of(planner, {})} == {
        ("missing", name) for name in required
    }


@pytest.mark.parametrize(
    ("planner", "case", "table"),
    [
        ("compositions", shuttle(), "services"),
        ("compositions", shuttle(), "wagon_types"),
        ("compositions", shuttle(), "shipments"),
        ("drayage", road(), "truck_depots"),
        ("barges", barges.tiny(), "vessels"),
        ("synchromodal", synchromodal.tiny(delays=""), "trips"),
    ],
)
def test_an_empty_table_is_blamed_and_not_the_rows_that_need_it(planner, case, table):
    assert rules_and_tables(planner, emptied(case, table)) == [("missing", table)]


def test_wagons_without_a_scheme_are_blamed_and_not_each_shipment():
    case = edited(shuttle(), "wagon_types", 0, scheme="")
    scheme, boxes = hinterland.check("compositions", case).warnings
    assert (scheme.rule, scheme.row) == ("no-scheme", 2)
    assert boxes.rule == "no-wagon" and boxes.message.endswith('"BOX". The same goes for 2 more rows.')
    assert rules_and_tables("compositions", edited(case, "wagon_types", 1, scheme="")) == [("no-scheme", "wagon_types")]


def test_another_planners_wagon_type_needs_no_scheme():
    case = shuttle()
    case["wagon_types"] = case["wagon_types"].with_row(wagon_type="Tank", length_m=15)
    assert warnings_of("compositions", case) == []


def test_a_spare_trainset_is_reported():
    (warning,) = hinterland.check("compositions", edited(shuttle(), "families", 0, trainsets=2)).warnings
    assert warning.rule == "idle-trainsets" and "needs 1 trainset, but it has 2" in warning.message


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("junk", ["", "?", "0", "-1e300", "9999-12-31T00:00"])
@pytest.mark.parametrize("planner", PLANNERS)
def test_any_cell_may_be_wrong_and_any_table_absent(planner, junk):
    example = hinterland.example(planner)
    for name, table in example.items():
        spoilt = hinterland.table(name, [dict.fromkeys(table.columns, junk), *list(table.rows())[:2]])
        for case in ({name: spoilt}, {**example, name: spoilt}):
            assert all(warning.message.endswith((".", "?")) for warning in warnings_of(planner, case))


@pytest.mark.parametrize("size", ["small", "regular"])
@pytest.mark.parametrize("planner", PLANNERS)
def test_the_examples_get_no_warning(planner, size):
    assert warnings_of(planner, hinterland.example(planner, size=size)) == []


@pytest.mark.parametrize(
    "folder",
    sorted(set((ROOT / "projects").glob("*/")) - {ROOT / "projects" / "own-files"}),
    ids=lambda folder: folder.name,
)
def test_the_shipped_projects_get_no_warning(folder):
    case = hinterland.load(folder)
    (planner,) = [planner for planner in PLANNERS.values() if planner.has_data_in(case)]
    assert planner.input_warnings(case) == []
