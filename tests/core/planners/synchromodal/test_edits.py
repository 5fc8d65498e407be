from datetime import datetime

import pytest

import hinterland
from hinterland.planners.synchromodal import check, drawing, edits, fresh_delays
from hinterland.planners.synchromodal.problem import NONE
from tests.support.synchromodal import (
    BASE,
    BASE_RIDES,
    BASE_TRIPS,
    BEST,
    C1,
    M1,
    M2,
    STORM,
    WORKS,
    plan_of,
    reading,
    tiny,
)


def after(tables):
    plan = reading(tiny(), tables)
    assert check.judge(plan).violations == []
    return plan


def test_the_best_plan_is_reached_by_hand_and_written_as_exceptions():
    plan = after(plan_of(BASE_TRIPS, BASE_RIDES))
    for edit in (
        lambda p: edits.set_slots(p, STORM, [M2], 1),
        lambda p: edits.set_slots(p, WORKS, [M2], NONE),
        lambda p: edits.move(p, STORM, [0], C1),
    ):
        plan = after(edit(plan))
    assert (plan.cost, len(plan.departures.table), len(plan.routings.table)) == (1825, 5, 6)
    assert len(edits.move(plan, STORM, [0], M1)["routings"]) == 5


def test_cancelling_in_the_base_cancels_everywhere_and_finds_room_for_the_orders():
    plan = after(edits.set_slots(after(plan_of(*BEST)), BASE, [M1], NONE))
    assert (plan.runs[:, M1].any(), plan.decisions.trip[BASE].tolist()) == (False, [C1, M2, C1, NONE])


def test_only_legal_trips_are_offered_with_their_true_effect():
    plan = after(plan_of(*BEST))
    assert [(trip, round(cost)) for trip, cost, _ in edits.options(plan, BASE, [0])] == [(C1, 300), (M2, 2000)]
    assert edits.options(plan, BASE, [3]) == []


def test_a_lock_gets_a_row_of_its_own_and_holds():
    plan = after(plan_of(*BEST))
    plan = after(edits.lock(plan, plan.routings, STORM, [3], True))
    assert plan.routings.is_locked.sum() == 1
    with pytest.raises(hinterland.HinterlandError, match="004 is locked in storm"):
        edits.move(plan, edits.EVERYWHERE, [3], NONE)


def test_a_disruption_hits_its_lines_within_its_window():
    window = datetime(2027, 3, 1, 8), datetime(2027, 3, 2)
    made = drawing.with_disruption(
        tiny(), name="storm", weight=2, lines=["M"], window=window, delay_min=30, return_delay_min=10
    )
    assert [tuple(row.values()) for row in made["delays"].rows()][4:] == [("storm (2)", "M1", 30, 10)]


def test_drawn_delays_follow_the_statistics_and_the_seed():
    delays = drawing.drawn(tiny(), 1000, 1)["delays"]
    hit = delays["delay_min"][delays["delay_min"] > 0]
    assert (len(hit) / 2000, hit.mean()) == (pytest.approx(0.3, abs=0.03), pytest.approx(300, rel=0.1))
    assert (
        "C1" not in delays["trip"]
        and delays == drawing.drawn(tiny(), 1000, 1)["delays"] != drawing.drawn(tiny(), 1000, 2)["delays"]
    )


def test_a_test_against_fresh_delays_keeps_the_base_trips_and_the_hire(kernels):
    plan = reading(tiny(), plan_of(BASE_TRIPS, BASE_RIDES))
    tables, start = fresh_delays.input_and_start(plan, 12, 5)
    fresh = reading(tables, hinterland.solve("synchromodal", tables, start=start, time_limit=1).plan)
    assert (fresh.runs[0].all(), fresh.problem.owned.tolist(), fresh.hired.tolist()) == (True, [3], [0])
    figures, _ = fresh_delays.comparison(plan, fresh)
    assert figures["As planned"][0] == plan.cost and figures["Fresh delays"][0] == round(fresh.cost + 5000)
