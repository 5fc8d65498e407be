"""A column or table of the user's own stays theirs when a later version declares one of the same name."""

import csv

import pytest

import hinterland
from hinterland.api.storage import read
from hinterland.exchange.reading import Reading
from hinterland.planners.registry import PLANNERS
from hinterland.tables.schema import Kind

NEW_COLUMNS = [
    (planner.name, spec.name, column.name)
    for planner in PLANNERS.values()
    for spec in planner.inputs
    for column in spec.columns
    if column.since and column.kind is not Kind.TEXT
]
NEW_TABLES = [
    (planner.name, spec.name)
    for planner in PLANNERS.values()
    for spec in (*planner.inputs, *planner.outputs)
    if spec.since
]


def write(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


@pytest.mark.parametrize(("planner", "table", "column"), NEW_COLUMNS)
def test_a_column_that_cannot_be_ours_keeps_its_values_and_causes_no_error(tmp_path, planner, table, column):
    hinterland.save(tmp_path, hinterland.example(planner))
    with (tmp_path / f"{table}.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row | {column: "ask the depot"} for row in csv.DictReader(file)]
    write(tmp_path / f"{table}.csv", rows)
    remarks = []
    tables = read(tmp_path, Reading(remark=remarks.append))
    assert set(tables[table][f"{column} (yours)"]) == {"ask the depot"}
    assert any(f'"{column}" is kept as your own and not used in planning' in remark for remark in remarks)
    assert hinterland.check(planner, tables).status == "feasible"
    assert hinterland.table(table, rows)[f"{column} (yours)"][0] == "ask the depot"


@pytest.mark.parametrize(("planner", "table"), NEW_TABLES)
def test_a_table_with_other_columns_is_passed_over_and_left_as_it_is(tmp_path, planner, table):
    hinterland.save(tmp_path, hinterland.example(planner))
    write(tmp_path / f"{table}.csv", [{"Who": "Workshop", "Remark": "ring first"}])
    remarks = []
    tables = read(tmp_path, Reading(remark=remarks.append))
    assert table not in tables and any("was passed over" in remark for remark in remarks)
    assert hinterland.check(planner, tables).status == "feasible"
    hinterland.save(tmp_path, tables)
    assert any("ring first" in file.read_text(encoding="utf-8") for file in tmp_path.glob("*.csv"))
