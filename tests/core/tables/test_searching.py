from hinterland.planners.registry import SPECS
from hinterland.tables.searching import search
from hinterland.tables.table import Table

JOBS = Table.from_rows(
    SPECS["jobs"],
    [
        {"job": "X12", "customer": "Essen"},
        {"job": "121", "customer": "Essen", "Container": "MSKU 142391-5"},
        {"job": "J3", "customer": "12"},
        {"job": "12", "customer": "Essen"},
    ],
)
ROUTES = Table.from_rows(SPECS["routes"], [{"job": "12", "truck": "Truck 7"}, {"job": "J3", "truck": "Truck 7"}])


def found(text):
    return [(hit.table.name, hit.row, hit.column) for hit in search([JOBS, ROUTES], text)]


def test_a_whole_name_comes_first_then_other_cells_then_beginnings_and_parts():
    assert found("12") == [("jobs", 3, "job"), ("jobs", 2, "customer"), ("jobs", 1, "job"), ("jobs", 0, "job")]


def test_case_and_separators_do_not_matter_in_a_column_of_ones_own():
    assert found("msku1423915") == [("jobs", 1, "Container")]


def test_a_thing_that_only_a_plan_mentions_is_found_once():
    assert found("truck 7") == [("routes", 0, "truck")]


def test_separators_alone_find_nothing():
    assert found(" - ") == []
