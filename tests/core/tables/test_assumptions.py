import sqlite3
from contextlib import closing

import pytest

import hinterland
from hinterland.planners.registry import SPECS
from hinterland.tables.assumptions import (
    ASSUMED,
    Assumed,
    assumed_in,
    confirmed,
    marked,
    summaries,
    with_marks_following,
)
from hinterland.tables.editing import Rename, renamed
from hinterland.tables.table import Table

USUAL = "a usual limit in Europe"
LENGTHS = [Assumed(0, "max_length_m", USUAL), Assumed(2, "max_length_m", USUAL)]


def marking(tables, name, cells):
    return {**tables, ASSUMED.name: marked(tables, name, cells)}


def after(tables, edited, renames=()):
    return {**tables, **with_marks_following(tables, edited, renames)}


@pytest.fixture
def tables():
    rows = [{"family": name, "trainsets": 2, "max_length_m": 600, "max_weight_kg": 1_600_000} for name in "ABC"]
    return marking({"families": hinterland.table("families", rows)}, "families", LENGTHS)


def test_a_mark_holds_while_the_cell_keeps_its_value(tables):
    assert assumed_in(tables, "families") == LENGTHS
    changed = tables["families"].put([0], {"max_length_m": 700}).without([1])
    assert assumed_in({**tables, "families": changed}, "families") == [Assumed(1, "max_length_m", USUAL)]


def test_marking_again_replaces_the_mark(tables):
    again = marking(tables, "families", [Assumed(0, "max_length_m", "the longest train")])
    assert assumed_in(again, "families") == [LENGTHS[1], Assumed(0, "max_length_m", "the longest train")]


def test_confirming_removes_only_those_marks(tables):
    marks = confirmed(tables, "families", [(0, "max_length_m"), (2, "trainsets")])
    assert assumed_in({**tables, ASSUMED.name: marks}, "families") == LENGTHS[1:]


def test_a_summary_is_a_sentence(tables):
    (summary,) = summaries(tables, SPECS.values())
    assert (summary.table, summary.column, summary.row, summary.count) == ("families", "max_length_m", 0, 2)
    assert summary.sentence == "Max length is assumed in 2 rows (600): a usual limit in Europe."


def test_marks_follow_a_new_key(tables):
    edited = after(tables, {"families": tables["families"].put([0], {"family": "Z"})})
    assert assumed_in(edited, "families") == LENGTHS


def test_marks_go_with_a_changed_cell_and_a_deleted_row(tables):
    edited = after(tables, {"families": tables["families"].put([0], {"max_length_m": 700}).without([2])})
    assert len(edited[ASSUMED.name]) == 0


def test_an_assumed_name_stays_assumed_when_its_thing_is_renamed():
    cells = [Assumed(0, "family", "its trains run round")]
    connections = hinterland.table("connections", [{"connection": "A-B", "family": "F"}])
    tables = marking({"connections": connections}, "connections", cells)
    renames = [Rename("families", "family", {"F": "G"})]
    edited = after(tables, renamed(tables, renames), renames)
    assert edited["connections"]["family"][0] == "G"
    assert assumed_in(edited, "connections") == cells


def test_rows_that_share_a_key_are_told_apart(tables):
    twins = {"families": tables["families"].put([0, 1, 2], {"family": "A"})}
    assert assumed_in(marking(twins, "families", LENGTHS), "families") == LENGTHS


@pytest.mark.parametrize("name", ["p.hinterland", "p.xlsx", "folder"])
def test_marks_survive_saving(tables, tmp_path, name):
    hinterland.save(tmp_path / name, tables)
    assert assumed_in(hinterland.load(tmp_path / name), "families") == LENGTHS


def test_a_users_own_file_of_that_name_keeps_its_values(tables, tmp_path):
    (tmp_path / "assumed_values.csv").write_text("topic,value\nDiesel,1.60\nDiesel,1.70\n")
    own = {"families": tables["families"], **hinterland.load(tmp_path)}
    edited = after(marking(own, "families", LENGTHS), {"families": Table.of(SPECS["families"], {})})
    kept = [(row["topic"], row["value"]) for row in edited[ASSUMED.name].rows()]
    assert kept == [("Diesel", "1.60"), ("Diesel", "1.70")]


def test_a_users_own_sql_table_of_that_name_is_left_alone(tables, tmp_path):
    path = tmp_path / "p.hinterland"
    hinterland.save(path, {"families": tables["families"]})
    with closing(sqlite3.connect(path)) as db:
        db.executescript("CREATE TABLE Assumed_Values (topic); INSERT INTO Assumed_Values VALUES ('Diesel');")
    hinterland.save(path, tables)
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT * FROM assumed_values").fetchall() == [("Diesel",)]
        db.execute("DROP TABLE assumed_values")
    assert assumed_in(hinterland.load(path), "families") == LENGTHS
