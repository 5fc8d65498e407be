from datetime import date, timedelta

import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.catalogue import wagon_classes
from hinterland.planners.compositions.edits import composing, locking, network, scheme_grid
from hinterland.planners.compositions.edits.loading import Move, load_all, load_anywhere, unload
from hinterland.planners.compositions.edits.timetable import LongLeg, Pattern, add_services, season
from hinterland.planners.compositions.edits.windows import trains_caught
from hinterland.planners.compositions.train import Wagon
from hinterland.solving.budget import Budget
from hinterland.tables.assumptions import ASSUMED, Assumed, assumed_in, confirmed
from tests.support.cases import edited, plan, reading, rules, shuttle, y_shuttle

HEAVY, LIGHT_1, LIGHT_2, TRAILER = range(4)
FLAT, POCKET = Wagon(0, 0, 0), Wagon(0, 1, 0)
TRAIN = "F,main,Flat,1;F,main,Pocket,1"


def rows(table):
    return [tuple(row.values()) for row in table.rows()]


def test_a_neighbour_shifts_to_make_room_unless_it_is_locked():
    case = edited(shuttle(), "loading_schemes", 1, max_weight_kg=12_000)
    loads = Move(reading(case, plan(TRAIN, "light1,1,main,Flat,1,1")), LIGHT_2, 0).tables(FLAT)["loads"]
    assert dict(zip(loads["shipment"], loads["position"], strict=True)) == {"light1": 2, "light2": 1}
    assert not Move(reading(case, plan(TRAIN, "light1,1,main,Flat,1,1,yes")), LIGHT_2, 0).takers


@pytest.mark.parametrize(
    ("shipment", "service", "wagon", "words"),
    [
        (
            HEAVY,
            0,
            FLAT,
            "Flat with BOX of 10,000 kg takes at most 20,000 kg more, not BOX of 28,000 kg. (rule: scheme)",
        ),
        (HEAVY, 0, POCKET, "Pocket has no place for BOX of 28,000 kg. (rule: scheme)"),
        (HEAVY, 2, FLAT, "heavy is due at 2027-01-04 11:00, before the arrival at 2027-01-04 22:00. (rule: window)"),
        (TRAILER, 1, POCKET, "trailer is booked on out, and this service runs on back. (rule: connection)"),
        (TRAILER, 0, POCKET, "With its 30,000 kg the train would be 1,000 kg over its limit. (rule: weight)"),
    ],
)
def test_a_refusal_names_the_rule_and_the_numbers(shipment, service, wagon, words):
    case = edited(shuttle(), "families", 0, max_weight_kg=89_000)
    assert str(Move(reading(case, plan(TRAIN, "light1,1,main,Flat,1,1")), shipment, service).objection(wagon)) == words


def test_a_long_leg_is_also_bound_by_the_weight_of_the_shared_train():
    loaded = reading(y_shuttle(), plan("F,main,Flat,1;F,through,Flat,1", "near,1,main,Flat,1,1;near2,1,main,Flat,1,2"))
    assert Move(loaded, 2, 1).objection().rule == "weight"


def test_loading_falls_back_on_a_later_service_and_unloading_respects_a_lock():
    case = edited(shuttle(), "services", 0, max_weight_kg=60_000)
    assert load_anywhere(reading(case, plan(TRAIN)), TRAILER, preferred=0)["loads"]["service"].tolist() == ["3"]
    with pytest.raises(hinterland.HinterlandError, match="locked"):
        unload(reading(case, plan(TRAIN, "trailer,3,main,Pocket,1,1,yes")), TRAILER)


def test_several_shipments_are_loaded_together_or_not_at_all():
    empty = reading(shuttle(), plan(TRAIN))
    assert load_all(empty, [LIGHT_1, LIGHT_2])["loads"]["position"].tolist() == [1, 2]
    with pytest.raises(hinterland.HinterlandError, match="light1 cannot be loaded"):
        load_all(empty, [HEAVY, LIGHT_1])


def test_a_move_that_breaks_a_rule_can_be_made_all_the_same():
    start = plan(TRAIN, "light1,1,main,Flat,1,1")
    forced = Move(reading(shuttle(), start), HEAVY, 0).tables_regardless(FLAT)
    assert forced["loads"]["position"].tolist() == [1, 2]
    assert rules(shuttle(), start | forced) == ["scheme"]
    assert rules(shuttle(), start | Move(reading(shuttle(), start), HEAVY, 2).tables_regardless()) == ["window"]


def test_a_changed_composition_is_reloaded_and_keeps_the_users_columns(kernels):
    start = plan(TRAIN, "heavy,1,main,Flat,1,1;trailer,1,main,Pocket,1,1")
    start["loads"] = start["loads"].put([0], {"remark": "urgent"})
    changed = composing.recompose(reading(shuttle(), start), 0, np.array([[2, 0], [0, 0]]), Budget.of(5))
    assert hinterland.check("compositions", shuttle(), changed).objective == 210
    assert changed["loads"]["remark"].tolist() == ["urgent", "", ""]


@pytest.mark.parametrize("locked", [plan("F,main,Flat,1,yes"), plan("F,main,Flat,1", "heavy,1,main,Flat,1,1,yes")])
def test_a_locked_wagon_cannot_be_removed(locked):
    with pytest.raises(hinterland.HinterlandError, match="Unlock it first"):
        composing.recompose(reading(shuttle(), locked), 0, np.zeros((2, 2), dtype=int), Budget.of(5))


def test_a_locked_family_gets_no_new_type_or_load_and_unlocking_restores_the_rows():
    start = plan("F,main,Flat,1,no", "heavy,1,main,Flat,1,1,no")
    locked = locking.lock_families(reading(shuttle(), start), [0], True)
    assert rows(locked["compositions"]) == [("F", "main", "Flat", 1, "yes"), ("F", "main", "Pocket", 0, "yes")]
    assert locked["locked_refusals"]["shipment"].tolist() == ["light1", "light2", "trailer"]
    held = reading(shuttle(), locked)
    for unlocked in (locking.lock_families(held, [0], False), locking.unlock_all(held)):
        assert {name: table for name, table in unlocked.items() if table.spec.in_plan and len(table)} == start


@pytest.mark.parametrize(
    ("text", "days", "hours"),
    [
        ("Mon, Wed, Fri 18:30, 26 h", {0, 2, 4}, 26),
        ("mon-fri 18.30 26h30", {0, 1, 2, 3, 4}, 26.5),
        ("Saturday to Monday and Thu at 18:30; 90 min", {5, 6, 0, 3}, 1.5),
        ("daily 18:30, 7,5 hours", set(range(7)), 7.5),
        ("every day at 18:30, 3 h", set(range(7)), 3),
        ("Tu, Wedn and Satur 18:30, 3 h", {1, 2, 5}, 3),
        ("Mo, Mi bis Fr 18:30, 3 h", {0, 2, 3, 4}, 3),
    ],
)
def test_weekly_patterns(text, days, hours):
    pattern = Pattern.read(text)
    assert (pattern.weekdays, str(pattern.clock), pattern.duration) == (days, "18:30:00", timedelta(hours=hours))


@pytest.mark.parametrize("text", ["", "Mon", "Mon 25:00, 3 h", "Moon 18:30, 3 h", "Mon 18:30, 26", ", 18:30, 3 h"])
def test_a_bad_pattern_is_explained(text):
    with pytest.raises(hinterland.HinterlandError):
        Pattern.read(text)


def test_assumed_trainsets_follow_the_timetable_until_they_are_confirmed():
    week = date(2027, 1, 4), date(2027, 1, 10)
    case = shuttle() | network.connect(shuttle(), "A", "C", "G", leg="short", both_ways=True)
    case |= add_services(case, "A-C", Pattern.read("Mon, Wed, Fri 10:00, 4 h"), *week)
    assert case["families"]["trainsets"].tolist() == [1, 3]
    case |= add_services(case, "C-A", Pattern.read("Tue, Thu, Sat 10:00, 4 h"), *week)
    assert case["families"]["trainsets"].tolist() == [1, 1]
    assert Assumed(1, "trainsets", "as many as the timetable needs") in assumed_in(case, "families")
    case[ASSUMED.name] = confirmed(case, "families", [(1, "trainsets")])
    assert "families" not in add_services(case, "A-C", Pattern.read("daily 11:00, 4 h"), *week)


def test_a_y_shuttle_leaves_together_and_comes_home_together():
    case = y_shuttle(services="service", connections="connection,family,origin,destination\nout,F,A,B\nback,F,B,A")
    case |= network.connect(case, "A", "C", "F", leg="long", both_ways=True)
    for short, long in (("out", "A-C"), ("back", "C-A"), ("out", "A-C")):  # The third time adds nothing.
        week = date(2027, 1, 4), date(2027, 1, 10)
        case |= add_services(case, short, Pattern.read("Tue 10:00, 4 h"), *week, LongLeg(long, timedelta(hours=9)))
    assert [
        (r["service"], r["departure"].hour, r["arrival"].hour, r["coupled_to"]) for r in case["services"].rows()
    ] == [
        ("40001", 10, 14, None),
        ("40002", 10, 19, "40001"),
        ("40003", 10, 14, None),
        ("40004", 5, 14, "40003"),
    ]


def test_the_way_back_gets_as_many_runs_as_the_way_out():
    """The period used to end with the last departure so far, a Wednesday, which lost the last Thursday."""
    case = shuttle(services="service")
    for connection, days in (("out", "Mon, Wed"), ("back", "Tue, Thu")):
        period = season(case["services"], today=date(2026, 12, 30))
        assert period == (date(2027, 1, 4), date(2027, 1, 31))
        case |= add_services(case, connection, Pattern.read(f"{days} 18:00, 9 h"), *period)
    assert case["services"]["connection"].tolist() == ["out"] * 8 + ["back"] * 8


def test_runs_are_named_after_their_train_number_and_date():
    period = date(2027, 1, 4), date(2027, 1, 5)
    far = LongLeg("far", timedelta(hours=9), "41702")
    made = add_services(y_shuttle(services="service"), "out", Pattern.read("daily 10:00, 4 h"), *period, far, "41700")
    assert [(row["service"], row["coupled_to"]) for row in made["services"].rows()] == [
        ("41700 2027-01-04", None),
        ("41702 2027-01-04", "41700 2027-01-04"),
        ("41700 2027-01-05", None),
        ("41702 2027-01-05", "41700 2027-01-05"),
    ]


def test_both_legs_of_a_y_shuttle_move_to_another_family():
    assert network.move_connections(y_shuttle(), ["far"], "G")["connections"]["family"].tolist() == ["G", "G"]


def test_the_grid_is_the_same_scheme_turned():
    table = shuttle()["loading_schemes"]
    grid = scheme_grid.to_grid(table, "flat")
    assert [row[:5] for row in rows(grid)] == [
        ("two", "BOX", 20_000, "BOX", 20_000),
        ("one", "BOX", 30_000, None, None),
    ]
    assert scheme_grid.from_grid(table, "flat", grid) == table
    grid = grid.put([0], {"combination": "pair", "shipment_types_2": None, "max_weight_kg_2": None}).without([1])
    assert rows(scheme_grid.from_grid(table, "flat", grid)) == [("flat", "pair", 1, "BOX", 20_000), rows(table)[-1]]


def test_the_probe_names_the_combination():
    table = shuttle()["loading_schemes"]
    assert scheme_grid.probe(table, "flat", [("BOX", 25_000)]) == ("one", [1])
    assert scheme_grid.probe(table, "flat", [("BOX", 25_000), ("BOX", 1)]) is None


@pytest.mark.parametrize("built", wagon_classes(), ids=lambda built: built.name)
def test_a_catalogue_wagon_is_valid_marked_indicative_and_never_overloaded(built):
    case = shuttle() | scheme_grid.add_wagon_class(shuttle(), built, 5)
    assert rules(case, plan()) == [] and "indicative" in case["wagon_types"]["scheme"][-1]
    grid = scheme_grid.to_grid(case["loading_schemes"], case["wagon_types"]["scheme"][-1])
    most_kg = np.nansum([grid[f"max_weight_kg_{position}"] for position in (1, 2, 3, 4)], axis=0).max()
    assert most_kg <= built.platforms * built.platform_payload_kg


def test_windows_count_the_trains_they_catch():
    case = edited(shuttle(), "shipments", 1, release="2027-01-04T06:01")
    assert trains_caught(case["shipments"], case["services"]).tolist() == [1, 0, 1, 2]
