import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hinterland.planners.registry import SPECS
from hinterland.tables.editing import deletion, moved_windows, renamed, renames_between
from hinterland.tables.merging import ambiguous_updates, updated_by_key
from hinterland.tables.patch import Patch
from hinterland.tables.table import fingerprint
from tests.support.cases import plan, shuttle, y_shuttle
from tests.support.empty_wagons import week


def after_typing(case, name, row, **values):
    table = case[name].put([row], values)
    return renamed({**case, name: table}, renames_between(case[name], table, SPECS.values()))


def test_a_renamed_thing_is_renamed_in_input_and_plan():
    case = y_shuttle() | plan("F,main,Flat,1", "near,1,main,Flat,1,1")
    changed = after_typing(case, "services", 0, service="first")
    assert changed["services"]["coupled_to"].tolist() == ["", "first", ""]
    assert changed["loads"]["service"].tolist() == ["first"]


def test_typing_a_name_that_is_in_use_merges_nothing():
    changed = after_typing(shuttle(), "connections", 0, connection="back")
    assert changed["shipments"]["connection"].tolist() == ["out"] * 4


def test_moving_one_row_to_another_scheme_is_no_rename():
    assert after_typing(shuttle(), "loading_schemes", 0, scheme="new")["wagon_types"]["scheme"][0] == "flat"


def test_deleting_counts_all_that_depends_on_a_thing():
    case = y_shuttle() | plan("F,main,Flat,1", "near,1,main,Flat,1,1")
    outcome = deletion(case, "connections", np.array([0]))
    assert (outcome.deleted, outcome.cleared) == ({"services": 2, "shipments": 2, "loads": 1}, {"services": 1})
    assert [(row["service"], row["coupled_to"]) for row in outcome.tables["services"].rows()] == [("2", None)]


def test_an_end_of_a_window_stops_at_the_other():
    table = moved_windows(shuttle()["shipments"], np.array([0]), "release", "due", 24 * 60, 0)
    assert table["release"][0] == table["due"][0] == np.datetime64("2027-01-04T11:00")


@given(st.lists(st.tuples(st.sampled_from(["put", "delete", "add", "widen"]), st.integers(0, 9)), max_size=6))
def test_a_patch_leads_from_the_old_table_to_the_new_and_back(steps):
    old = new = shuttle()["shipments"]
    for step, number in steps:
        rows = [number % len(new)] if len(new) else []
        new = {
            "put": new.put(rows, {"revenue": number}),
            "delete": new.without(rows),
            "add": new.with_row(shipment=f"new {number}"),
            "widen": new.put(rows, {"remark": "late"}),
        }[step]
    patch = Patch.between(old, new)
    assert patch.apply(old) == new
    assert patch.reversed().apply(new) == old
    assert bool(patch) or old == new


def test_a_fingerprint_ignores_the_users_own_columns():
    table = shuttle()["shipments"]
    assert fingerprint([table.put([0], {"remark": "late"})]) == fingerprint([table])
    assert fingerprint([table.put([0], {"revenue": 101})]) != fingerprint([table])


def test_rows_that_add_up_may_be_appended_but_not_updated_by_a_shared_key():
    old = week(wagon_supply=",A,W,1;1,A,W,2;1,A,W,3")["wagon_supply"]
    new = week(wagon_supply=",A,W,5;1,A,W,9")["wagon_supply"]
    assert [fault.row for fault in ambiguous_updates(old, new)] == [3]
    assert updated_by_key(old, new.without([1]))["wagons"].tolist() == [5, 2, 3]
