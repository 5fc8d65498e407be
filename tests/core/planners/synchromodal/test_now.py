"""A week in operation: the past, reported lateness, the price of an hour late, and the price of a change."""

import random

import numpy as np
import pytest

import hinterland
from hinterland.errors import HinterlandError
from hinterland.planners.changes import Change, ChangeKind
from hinterland.planners.synchromodal import edits
from hinterland.planners.synchromodal.methods.auto import solve as auto
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.reasons import why_unserved
from hinterland.planners.synchromodal.running_late import with_late_trips
from hinterland.tables.settings import with_settings
from tests.support.horizons import decisions, with_random_locks
from tests.support.synchromodal import (
    BASE,
    BASE_RIDES,
    BASE_TRIPS,
    BEST,
    C1,
    M1,
    M2,
    STORM,
    SYNCHROMODAL,
    at,
    least_cost,
    plan_of,
    random_case,
    reading,
    tiny,
)

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in SYNCHROMODAL.methods]
BASE_PLAN = plan_of(BASE_TRIPS, BASE_RIDES)


def solve(case, method="auto", *, start=None, work=0.1, **settings):
    return hinterland.solve("synchromodal", case, method=method, start=start, work_limit=work, settings=settings)


def at_hour(hour, case=None, **settings):
    return with_settings(case or tiny(), {"synchromodal_now": at(hour), **settings})


def calm(**changes):
    return tiny(delay_scenarios="", delays="", **changes)


def test_the_past_is_the_base_trips_that_have_left_with_their_orders():
    def past(case):
        return SYNCHROMODAL.past(SYNCHROMODAL.problem(case), plan_of(*BEST))

    assert past(tiny()) is None
    assert not decisions(past(at_hour(8)))
    assert decisions(past(at_hour(12))) == decisions(plan_of(f",M1,{at(8)}", ",001,M1;,004,M1"))


@pytest.mark.parametrize("method", METHODS)
def test_a_trip_that_has_left_keeps_its_orders_in_every_delay_scenario_and_takes_no_more(method):
    """M1 left with room for 004, and the storm's fallback had 001 on C1."""
    start = plan_of(f",M1,{at(8)};,C1,{at(12)}", ",001,M1;storm,001,C1;works,004,M1,yes")
    result = solve(at_hour(9), method, start=start)
    slot, trip = reading(at_hour(9), result.plan).decisions
    assert result.violations == []
    assert (slot[:, M1] == 0).all()
    assert ((trip == M1) == [True, False, False, False]).all()
    assert "too late for these locks, which were dropped: 004 in works" in result.details["note"]


@pytest.mark.parametrize("method", METHODS)
def test_without_a_start_nothing_is_planned_before_now(method):
    plan = reading(at_hour(60), solve(at_hour(60), method).plan)
    assert (plan.decisions.slot == [NONE, NONE, 1]).all()
    assert why_unserved(plan, BASE, 2).startswith("It is now too late")


def test_a_fallback_that_needs_another_past_is_a_warning_and_is_not_kept_though_it_is_cheaper():
    case = at_hour(13)
    checked = hinterland.check("synchromodal", case, plan_of(*BEST))
    updated = solve(case, start=plan_of(*BEST), change_cost=1e12)
    assert "overtaken" in [warning.rule for warning in checked.warnings]
    assert "overtaken" not in [warning.rule for warning in updated.warnings]
    assert updated.objective > checked.objective


def test_a_way_that_has_ended_is_delayed_no_more():
    """The storm delays M1 by ten hours on its way out, which ends at hour 28."""
    delays = [np.diff(reading(at_hour(hour), BASE_PLAN).arrival[[BASE, STORM], M1]) for hour in (27, 28)]
    assert delays == [600, 0]


@pytest.mark.parametrize("method", ["auto", "dlm"])
def test_a_past_that_breaks_a_rule_stays_and_the_future_is_planned(method):
    """M1 turns out to have been too full, and to have had an order that is not in the input."""
    case = at_hour(9, calm(trips=f"M1,M,{at(8)},,,5;M2,M,{at(54)}"))
    start = plan_of(f",M1,{at(8)}", ",001,M1;,004,M1;,gone,M1")
    result = solve(case, method, start=start)
    assert decisions(result.plan) == decisions(start) + decisions(plan_of(f",M2,{at(54)}", ",002,M2"))
    assert {violation.rule for violation in result.violations} == {"capacity", "known-name"}
    assert "What left before now breaks a rule" in result.details["note"]


def test_a_late_trip_is_recovered_from_by_a_later_slot_instead_of_a_hire():
    """M1's trainset is now back at hour 58 and C1's at 55, so M2 waits, and 002 is late."""
    case = calm()
    for trip, hours in ((M1, 6), (C1, 3)):
        case = case | with_late_trips(case, [trip], out_h=hours, back_h=0, now=at(20))
    assert reading(case, BASE_PLAN).hired == 1
    result = solve(case, start=BASE_PLAN, change_cost=100)
    assert result.objective == 0.7 * 2000
    assert result.changes == [
        Change(ChangeKind.MOVED, "M2", "The train", f"Leaves {at(54)}", f"Leaves {at(66)}"),
        Change(ChangeKind.FOLLOWS, "M2", "Order 002", f"Arrives {at(74)}", f"Late: {at(86)}"),
    ]


def test_hours_late_are_a_term_only_if_they_have_a_price():
    """In the storm, which has a chance of a quarter, 001 is four hours late."""
    free = hinterland.check("synchromodal", tiny(), BASE_PLAN)
    priced = hinterland.check("synchromodal", tiny(), BASE_PLAN, settings={"rail_late_cost_per_h": 30})
    assert "lateness" not in free.terms
    assert priced.terms == {**free.terms, "lateness": 30}


@pytest.mark.parametrize("method", ["iwm", "iwm-big-m"])
def test_the_infinite_wagon_model_prices_hours_late_as_the_checker_does(method):
    result = solve(tiny(truck_lanes=""), method, rail_late_cost_per_h=30)
    assert result.terms["lateness"] > 0
    assert result.details["model_objective"] == pytest.approx(result.objective - result.terms["hire"])


@pytest.mark.parametrize("is_small", [True, False])
@pytest.mark.parametrize(("change_cost", "moved"), [(399, 1), (401, 0)])
def test_an_order_moves_only_if_that_gains_more_than_a_change_costs(change_cost, moved, is_small, monkeypatch):
    """001 goes by C1 and two trucks, though M1 has room."""
    monkeypatch.setattr(auto, "_MOST_RIDES_TO_PROVE", 1500 if is_small else -1)
    start = plan_of(BASE_TRIPS, BASE_RIDES.replace("001,M1", "001,C1"))
    result = solve(calm(), start=start, change_cost=change_cost)
    assert result.details["changes"] == {"added": 0, "moved": moved, "dropped": 0}
    assert result.objective == 400 * (1 - moved)
    assert not result.bound


def test_equal_orders_keep_their_trips():
    problem = SYNCHROMODAL.problem(calm(orders=";".join(f"{name},Two,Hub,Malmö,6,{at(6)},{at(99)}" for name in "AB")))
    start = plan_of(BASE_TRIPS, ",A,M1;,B,M2")
    assert decisions(SYNCHROMODAL.aligned(problem, start, plan_of(BASE_TRIPS, ",A,M2;,B,M1"))) == decisions(start)


def test_changes_name_what_the_input_has_lost_and_count_a_fallback_apart():
    start = plan_of(f"{BASE_TRIPS};,X,{at(1)}", f"{BASE_RIDES};,gone,X")
    changes = SYNCHROMODAL.changes(SYNCHROMODAL.problem(tiny()), start, plan_of(*BEST))
    assert [(change.kind, change.what) for change in changes] == [
        ("dropped", "The train"),
        ("dropped", "Order gone"),
        ("follows", "Fallback for storm"),
        ("follows", "Fallback for works"),
    ]


@pytest.mark.parametrize("change_cost", [0, 1])
def test_locked_refusals_hold(change_cost):
    plan = reading(tiny(), plan_of(f",M1,{at(8)};,C1,{at(12)}"))
    plan = reading(tiny(), edits.lock(plan, plan.departures, edits.EVERYWHERE, [M2], True))
    start = edits.lock(plan, plan.routings, edits.EVERYWHERE, [0], True)
    plan = reading(tiny(), solve(tiny(), start=start, change_cost=change_cost).plan)
    assert not plan.runs[:, M2].any()
    assert not plan.rides[:, 0].any()
    assert plan.rides[:, 3].all()
    assert why_unserved(plan, BASE, 0) == "It is locked as unserved."


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (lambda plan: edits.set_slots(plan, STORM, [M1], NONE), "M1 left before now"),
        (lambda plan: edits.set_slots(plan, BASE, [M2], 0), "That slot of M2 is before now"),
        (lambda plan: edits.run_at_next_slots(plan, BASE, [C1]), "Every slot of C1 is before now"),
        (lambda plan: edits.move(plan, STORM, [0], NONE), "001 left on M1"),
        (lambda plan: edits.move(plan, BASE, [3], M1), "M1 left before now"),
    ],
)
def test_an_edit_of_the_past_is_refused(edit, why):
    with pytest.raises(HinterlandError, match=why):
        edit(reading(at_hour(60), plan_of(f",M1,{at(8)}", ",001,M1")))


def test_an_edit_by_hand_uses_only_what_is_still_ahead():
    plan = reading(at_hour(60), plan_of(f",M1,{at(8)}"))
    plan = reading(at_hour(60), edits.run_at_next_slots(plan, BASE, [M2]))
    assert [option.trip for option in edits.options(plan, BASE, [0])] == [M2]
    plan = reading(at_hour(60), edits.move(plan, BASE, [0], M2))
    assert not reading(at_hour(60), edits.set_slots(plan, BASE, [M2], NONE)).rides.any()


def random_week_under_way(seed):
    """A case with a now and a price on hours late, a start with locks, and what the two allow."""
    rng = random.Random(seed)
    start = solve(random_case(seed), "iwm").plan
    start = with_random_locks(start, rng, share=0.2)
    case = at_hour(rng.randint(5, 25), random_case(seed), rail_late_cost_per_h=rng.choice([20, 90]))
    plan = reading(case, start)
    problem = plan.problem
    slots, trips = (decided[BASE] for decided in plan.decisions)
    has_left = plan.runs[BASE] & (plan.departure[BASE] < problem.now)

    def is_allowed(scenario, new_slots, new_trips):
        for trip, slot in enumerate(new_slots):
            if has_left[trip] or plan.departures.is_locked[scenario, trip]:
                if slot != slots[trip]:
                    return False
            elif slot != NONE and problem.slots_of(trip)[slot] < problem.now:
                return False
        is_past = [*has_left, False]
        return all(
            new == old or not (is_past[old] or is_past[new] or is_locked)
            for old, new, is_locked in zip(trips, new_trips, plan.routings.is_locked[scenario], strict=True)
        )

    return case, start, is_allowed


@pytest.mark.parametrize("seed", range(4))
def test_against_brute_force_with_a_past_locks_and_hours_late(seed, monkeypatch):
    case, start, is_allowed = random_week_under_way(seed)
    plan = reading(case, start)
    best = least_cost(plan.problem, is_allowed)
    exact = solve(case, "dlm", start=start, work=1)
    assert (exact.objective, exact.bound) == pytest.approx((best, best))

    def charge(scenario, slots, trips):
        pairs = zip([*plan.decisions.slot[BASE], *plan.decisions.trip[BASE]], [*slots, *trips], strict=True)
        weight = 1 if scenario == BASE else plan.problem.chance[scenario]
        return 150 * weight * sum(old not in (NONE, new) for old, new in pairs)

    updated = solve(case, start=start, work=1, change_cost=150)
    slot, trip = reading(case, updated.plan).decisions
    charged = updated.objective + sum(charge(scenario, slot[scenario], trip[scenario]) for scenario in (BASE, STORM))
    assert charged == pytest.approx(least_cost(plan.problem, is_allowed, charge))
    assert updated.bound <= best + 1e-6

    monkeypatch.setattr(auto, "_MOST_RIDES_TO_PROVE", -1)
    searched = solve(case, start=start)
    assert searched.bound <= best + 1e-6 <= searched.objective + 2e-6
