"""Solving again in a week of operation, on cases that can be worked out by hand."""

import pytest

import hinterland
from hinterland.planners.changes import Change, ChangeKind
from tests.support.cases import PLANNER, carried, counts, edited, plan, rules_of, shuttle, tables
from tests.support.horizons import decisions

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in PLANNER.methods]
ONE_FLAT = "F,main,Flat,1"
EARLY = "2027-01-04T11:00"
LATE = "2027-01-05T00:00"
NOON = "2027-01-04T12:00"
"""Service 1 has left, and service 3 has not."""


def boxes(*rows):
    """The shuttle with boxes of these names, tonnes, revenues and due times, and only one wagon."""
    lines = [f"{name},out,BOX,{1000 * tonnes},{revenue},2027-01-04T00:00,{due}" for name, tonnes, revenue, due in rows]
    case = shuttle(shipments="\n".join(["shipment,connection,shipment_type,weight_kg,revenue,release,due", *lines]))
    return edited(case, "wagon_types", 0, available=1)


def solve(case, start, method="auto", **settings):
    return hinterland.solve("compositions", case, method=method, start=start, work_limit=0.1, settings=settings)


def places(result):
    return {row["shipment"]: (row["service"], row["wagon"], row["position"]) for row in result.plan["loads"].rows()}


@pytest.mark.parametrize("method", METHODS)
def test_a_train_that_has_left_keeps_its_loads_and_its_wagons(method):
    """Without a now, light1 would join light2, and a Pocket would come for the trailer."""
    start = plan(ONE_FLAT, "light2,1,main,Flat,1,2")
    result = solve(shuttle(), start, method, compositions_now=NOON)
    assert (decisions(result.plan), result.objective) == (decisions(start), 50)
    assert result.details["today"]["objective"] is None


def test_the_past_is_the_loads_that_have_left_and_the_wagons_of_their_family():
    start = plan(ONE_FLAT, "light2,1,main,Flat,1,2;trailer,3,main,Pocket,1,1;gone,9,main,Flat,1,1")

    def past(now):
        case = shuttle(settings=f"setting,value\ncompositions_now,{now}")
        return decisions(PLANNER.past(PLANNER.problem(case), start))

    assert past(NOON) == decisions(plan(ONE_FLAT, "light2,1,main,Flat,1,2"))
    assert not past("2027-01-04T06:00")
    assert PLANNER.past(PLANNER.problem(shuttle()), start) is None


def test_without_a_start_nothing_leaves_before_now_and_the_wagons_are_free():
    result = solve(shuttle(), None, compositions_now=NOON)
    assert (carried(result), counts(result)) == ({"trailer": "3"}, {("main", "Pocket"): 1})


@pytest.mark.parametrize("change_cost", [0, 10])
def test_a_past_that_breaks_rules_stays_and_the_rest_is_planned(change_cost):
    case = boxes(("huge", 200, 50, EARLY), ("next", 10, 70, LATE), ("new", 10, 9, LATE))
    case = edited(edited(case, "wagon_types", 0, available=0), "families", 0, max_length_m=10)
    start = plan(ONE_FLAT, "huge,1,main,Flat,1,1,yes;next,3,main,Flat,1,2" + ("" if change_cost else ",yes"))
    result = solve(case, start, compositions_now=NOON, change_cost=change_cost)
    assert places(result) == {"huge": ("1", 1, 1), "next": ("3", 1, 2), "new": ("3", 1, 1)}
    assert sorted(rules_of(result)) == ["fleet", "length", "scheme", "weight"]
    assert "What has already run breaks a rule" in result.details["note"]


@pytest.mark.parametrize(("change_cost", "moves"), [(79, True), (80, False)])
def test_a_shipment_moves_only_if_the_new_one_pays_for_that(change_cost, moves):
    case = boxes(("old", 28, 100, LATE), ("new", 28, 80, EARLY))
    result = solve(case, plan(ONE_FLAT, "old,1,main,Flat,1,1"), change_cost=change_cost)
    assert carried(result) == ({"old": "3", "new": "1"} if moves else {"old": "1"})
    assert result.details["changes"] == {"added": moves, "moved": moves, "dropped": 0}
    assert (result.objective, result.bound >= 170) == (170 if moves else 90, True)


@pytest.mark.parametrize(("change_cost", "rider"), [(29, "new"), (30, "old")])
def test_a_shipment_is_dropped_only_for_one_that_earns_more_than_it_and_the_change(change_cost, rider):
    case = boxes(("old", 28, 50, EARLY), ("new", 28, 80, EARLY))
    assert list(carried(solve(case, plan(ONE_FLAT, "old,1,main,Flat,1,1"), change_cost=change_cost))) == [rider]


def test_a_chain_takes_a_shipment_off_a_train_that_would_be_too_heavy():
    case = edited(boxes(("old", 15, 100, LATE), ("new", 15, 80, EARLY)), "families", 0, max_weight_kg=45_000)
    assert carried(solve(case, plan(ONE_FLAT, "old,1,main,Flat,1,1"), change_cost=10)) == {"old": "3", "new": "1"}


def test_an_ejected_shipment_may_in_turn_eject_a_cheaper_one_from_another_train():
    case = boxes(("dear", 28, 100, LATE), ("cheap", 28, 5, LATE), ("new", 28, 80, EARLY))
    case = edited(case, "shipments", 1, release=NOON)
    result = solve(case, plan(ONE_FLAT, "dear,1,main,Flat,1,1;cheap,3,main,Flat,1,1"), change_cost=30)
    assert carried(result) == {"new": "1", "dear": "3"}


def test_the_load_of_a_cancelled_service_rolls_over_and_the_rest_stays():
    case = edited(boxes(("a", 10, 50, LATE), ("b", 10, 50, LATE)), "services", 0, run_cancelled="yes")
    result = solve(case, plan(ONE_FLAT, "a,1,main,Flat,1,1;b,3,main,Flat,1,1"), change_cost=1000)
    before, after = "Service 1, wagon 1 (Flat no. 1), position 1", "Service 3, wagon 1 (Flat no. 1), position 2"
    assert result.changes == [Change(ChangeKind.MOVED, "3", "a", before, after, former_subject="1")]


def test_of_a_wagon_that_has_become_too_heavy_only_the_culprit_moves():
    case = boxes(("grown", 25, 90, LATE), ("innocent", 10, 50, LATE))
    result = solve(case, plan(ONE_FLAT, "grown,1,main,Flat,1,2;innocent,1,main,Flat,1,1"), change_cost=10)
    assert places(result) == {"innocent": ("1", 1, 1), "grown": ("3", 1, 1)}


@pytest.mark.parametrize(("change_cost", "pockets"), [(64, 1), (65, None)])
def test_a_family_that_has_not_run_gets_a_wagon_that_pays_for_its_change(change_cost, pockets):
    start = plan(ONE_FLAT, "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2")
    result = solve(edited(shuttle(), "wagon_types", 0, available=1), start, change_cost=change_cost)
    assert counts(result).get(("main", "Pocket")) == pockets


def test_an_update_gives_up_the_wagons_that_the_fleet_lacks_or_that_run_empty():
    start = plan("F,main,Flat,2;F,main,Pocket,1", "a,1,main,Flat,2,1")
    result = solve(boxes(("a", 10, 50, LATE)), start, change_cost=5)
    assert (counts(result), places(result)) == ({("main", "Flat"): 1}, {"a": ("1", 1, 1)})
    assert [(change.kind, change.subject, change.what, change.after) for change in result.changes[:2]] == [
        ("moved", "Trainsets of F", "Wagons Flat", "1 per trainset"),
        ("dropped", "Trainsets of F", "Wagons Pocket", ""),
    ]


@pytest.mark.parametrize(
    ("method", "settings"),
    [*((method, {}) for method in METHODS), ("auto", {"change_cost": 500}), ("greedy", {"loader": "sorted"})],
)
def test_a_must_ride_goes_before_a_shipment_that_earns_more(method, settings):
    case = edited(boxes(("dear", 28, 900, EARLY), ("cheap", 28, 1, EARLY)), "shipments", 1, must_ride="yes")
    result = solve(case, plan(ONE_FLAT, "dear,1,main,Flat,1,1"), method, **settings)
    assert (carried(result), result.objective, result.violations) == ({"cheap": "1"}, -9, [])


def test_of_two_must_rides_with_one_place_the_other_is_named_with_its_reason():
    case = boxes(("a", 28, 90, EARLY), ("b", 28, 50, EARLY))
    case = edited(edited(case, "shipments", 0, must_ride="yes"), "shipments", 1, must_ride="yes")
    result = solve(case, None)
    assert [finding.message for finding in result.violations] == [
        "b must ride, and is refused. Lost to other shipments: train full."
    ]
    assert (carried(result), result.bound) == ({"a": "1"}, None)


@pytest.mark.parametrize("change_cost", [0, 1])
def test_a_closed_service_and_a_locked_refusal_stay_as_they_are(change_cost):
    case = boxes(("a", 10, 50, LATE), ("early", 10, 90, EARLY), ("off", 10, 90, LATE), ("b", 10, 5, LATE))
    start = plan(ONE_FLAT, "a,1,main,Flat,1,2") | tables(locked_refusals="shipment,locked\noff,yes")
    result = solve(edited(case, "services", 0, closed_to_load="yes"), start, change_cost=change_cost)
    assert (carried(result), result.violations) == ({"a": "1", "b": "3"}, [])
    assert result.plan["locked_refusals"]["shipment"].tolist() == ["off"]


def test_equal_wagons_keep_their_loads_and_positions_at_no_cost_of_change():
    start = plan("F,main,Flat,2", "light1,1,main,Flat,2,2;heavy,1,main,Flat,1,1")
    new = plan("F,main,Flat,2", "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2;heavy,1,main,Flat,2,1")
    assert decisions(PLANNER.aligned(PLANNER.problem(shuttle()), start, new)) == decisions(
        plan("F,main,Flat,2", "light1,1,main,Flat,2,2;light2,1,main,Flat,2,1;heavy,1,main,Flat,1,1")
    )
