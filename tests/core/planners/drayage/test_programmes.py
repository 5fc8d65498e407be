"""The thesis's mathematical programmes, and its allocation of the empties, on cases worked out by hand."""

import random

import numpy as np
import pytest

import hinterland
from hinterland.planners.drayage.methods.published import model_size
from hinterland.planners.drayage.methods.published.sequential import least_minutes
from hinterland.planners.drayage.roads import Clock
from tests.support.drayage import along_one_road, at, road, visits

pytestmark = pytest.mark.usefixtures("kernels")


def solve(case, method, work=20, **settings):
    return hinterland.solve("drayage", case, method=method, work_limit=work, settings=settings)


def far_pair(**changes):
    """Two jobs 1 km apart and 50 km out. From one to the other takes 11 min, so a walk can make four visits."""
    windows = {"a": (60, 100), "b": (60, 100)}
    return visits("ab", {"ab": 1, "ba": 1}, usual_km=50, windows=windows, service_min=10, **changes)


@pytest.mark.parametrize(
    ("settings", "km"),
    [
        ({"relaxation": "weak-sec"}, 2),  # The two jobs form a cycle of their own.
        ({"relaxation": "arc-lp"}, 200 - 99 * 80 / 51),  # With a big M of 51, each arc of it is taken to 40/51.
        ({"relaxation": "lp"}, 103 / 2),  # Half a truck visits each job twice.
        ({"relaxation": "lp", "width": 60}, 2),  # The cycle fits within one part.
        ({"relaxation": "bip"}, 101),
    ],
)
def test_each_relaxation_reports_its_own_value(settings, km):
    relaxation = solve(far_pair(), "partition-bound", **settings).details["relaxation"]
    assert relaxation["driving_cost"] == pytest.approx(km, abs=1e-3)
    assert relaxation["by_fleet"] == [{"trucks": 1, "driving_cost": pytest.approx(101, abs=1e-3)}]


def test_the_fleet_is_bounded_by_the_least_time_over_the_day():
    """Three jobs at one time need three trucks, but P5.3 sees only their 3 × 200 min in a day of 480."""
    case = visits("abc", {}, usual_km=100, windows=dict.fromkeys("abc", (200, 200)))
    result = solve(case, "partition-bound")
    assert result.details["relaxation"]["minutes"] == pytest.approx(600, abs=1e-3)
    assert (result.details["bounds"]["trucks"], result.terms["trucks"]) == (2, 3)


def test_the_least_time_includes_the_waiting_that_windows_force():
    """One truck drives 300 min and waits 30. Two would drive 400."""
    case = visits("ab", {}, usual_km=100, windows={"a": (100, 110), "b": (240, 250)})
    assert solve(case, "partition-bound").details["relaxation"]["minutes"] == pytest.approx(330, abs=1e-3)


def test_a_relaxation_that_is_not_solved_proves_nothing(monkeypatch):
    """Our assignment bound used to stand in for it without a word."""
    monkeypatch.setattr(model_size, "_INSERTION_SHARE", 1.0)
    result = solve(far_pair(), "partition-bound", work=0.01)
    assert result.bound is None
    assert "a value for 0 of its 3 programmes" in result.details["note"]


def test_a_sequential_bound_is_given_but_not_as_the_bound():
    result = solve(road(), "partition-bound", approach="sequential", relaxation="bip")
    assert result.bound is None
    assert result.details["relaxation"]["driving_cost"] == pytest.approx(70)
    assert "only for this allocation" in result.details["note"]


def test_the_width_is_ignored_where_no_window_is_cut():
    warnings = solve(far_pair(), "partition-bound", relaxation="arc-lp", width=3).warnings
    assert any("ignores width" in finding.message for finding in warnings)


@pytest.mark.parametrize(("width", "stand_in"), [(5, None), (10, "insertion")])
def test_partition_uses_only_links_that_work_from_the_end_of_a_part(width, stand_in):
    """b is in time after a start at a at minute 24, and not at 29. The model then needs a second truck."""
    result = solve(visits("ab", {}, windows={"a": (20, 29), "b": (40, 45)}), "partition", width=width)
    assert (result.terms["trucks"], result.details["model_solved"], result.details["stand_in"]) == (1, True, stand_in)
    assert ("insertion, which stands in" in result.details["note"]) == bool(stand_in)


def test_the_arc_model_forbids_a_cycle_and_proves_the_optimum_itself():
    windows = dict.fromkeys("abc", (60, 400))
    case = visits("abc", {"ab": 1, "ba": 1, "0c": 1, "c0": 1}, usual_km=50, windows=windows, service_min=10)
    result = solve(case, "exact")
    assert (result.status, result.terms["distance_km"], result.details["stand_in"]) == ("optimal", 102, None)
    assert result.details["note"] == "The model was solved to optimality."


def test_a_widened_model_says_that_it_is_no_longer_exact(monkeypatch):
    monkeypatch.setattr(model_size, "_MOST_COLUMNS", 100)
    result = solve(far_pair(speed_profile=f"start,end,speed_share\n{at(300)},{at(360)},0.5"), "exact")
    assert result.details["width"] > 1
    for words in ("partitioning at a width of 1 min stood in", "were widened from 1 to", "no longer exact"):
        assert words in result.details["note"]


@pytest.mark.parametrize("method", ["exact", "partition", "insertion", "1-da", "2-da-ts", "bi-da"])
def test_the_sequential_approach_keeps_a_street_turn_that_costs_a_truck(method):
    """The turn saves 40 km, but the truck would hold the empty while the import is due."""
    case = road(
        jobs=f"""job,kind,customer,terminal,earliest,latest
            in,empty-pickup,A,,,{at(60)}
            box,import,A,Port,{at(200)},{at(200)}
            out,empty-delivery,B,,{at(400)},"""
    )
    brief = {"starts": 10, "iterations": 20}
    assert solve(case, method, approach="sequential", **brief).terms["trucks"] == 2
    assert solve(case, method, **brief).terms["trucks"] == 1


@pytest.mark.parametrize(("peak_start", "partner"), [(200, "urgent"), (60, "relaxed")])
def test_the_congested_allocation_sees_a_move_that_is_forced_into_the_peak(peak_start, partner):
    """In free flow the turn to `urgent` saves 60 min and that to `relaxed` 50. In the peak the first saves only 15."""
    case = road(
        road_distances=along_one_road({"Yard": 0, "Port": 10, "C": 25, "A": 30, "B": 35}),
        drayage_terminals="terminal\nPort",
        speed_profile=f"start,end,speed_share\n{at(peak_start)},{at(peak_start + 70)},0.1",
        jobs=f"""job,kind,customer,earliest,latest
            in,empty-pickup,A,{at(60)},
            urgent,empty-delivery,B,,{at(130)}
            relaxed,empty-delivery,C,,""",
    )
    rows = solve(case, "insertion", approach="sequential", starts=5).plan["routes"].rows()
    assert {row["job"] for row in rows if not row["empty_terminal"]} == {"in", partner}


@pytest.mark.parametrize("seed", range(5))
def test_the_least_minutes_are_those_of_the_best_departure(seed):
    rng = random.Random(seed)
    changes = np.array(sorted(rng.sample(range(200), 6)))
    clock = Clock(changes[:-1], changes[1:], np.array([rng.choice([0.2, 0.55, 0.9, 1]) for _ in range(5)]))
    drives = np.array([rng.uniform(1, 50) for _ in range(40)])
    first = np.array([rng.randint(0, 150) for _ in drives])
    last = first + np.array([rng.randint(0, 120) for _ in drives])
    expected = []
    for free_min, earliest, latest in zip(drives, first, last, strict=True):
        arrivals = {time: clock.arrival(time, free_min) for time in range(earliest, latest + 1)}
        expected.append(min((end - time for time, end in arrivals.items() if end <= 220), default=np.inf))
    assert least_minutes(clock, drives, first=first, last=last, due=220).tolist() == expected
