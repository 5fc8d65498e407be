from datetime import datetime

import openpyxl
import pytest

import hinterland
from hinterland.planners.drayage import edits, reasons
from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.differences import jobs_that_differ
from hinterland.planners.drayage.problem import NONE
from hinterland.planners.drayage.scheduling import Scheduler
from hinterland.tables.editing import Rename, renamed
from tests.support.cases import edited, tables
from tests.support.drayage import APART, BEST, DRAYAGE, at, random_case, reading, road, routes

BOX, IN, OUT = range(3)


def stops(changed):
    return [(row["truck"], row["job"], row["empty_terminal"]) for row in changed["routes"].rows()]


def test_taking_off_half_of_a_street_turn_sends_the_other_empty_to_a_terminal():
    move = edits.unserve(reading(road(), routes(BEST)), OUT)
    assert stops(move.tables()) == [("T", "box", None), ("T", "in", "Port")]
    assert (move.changes.unserved_jobs, move.changes.trucks, move.changes.km) == (1, 0, -10)


def test_a_move_tells_its_cost_or_the_rule_that_it_breaks():
    plan = reading(road(), routes(f"T,1,box,,Day,{at(30)};T,2,out,Port;U,1,in,Port,Day,{at(70)}"))
    assert edits.gaps_for(plan, IN) == {"T": [1, 2], "U": [0]}
    changes = edits.move(plan, IN, "T", 1).changes
    assert (changes.unserved_jobs, changes.trucks, changes.km) == (0, -1, 70 - 110 - 60)
    assert "box starts 80 min after its latest time" in edits.move(plan, IN, "T", 0).objection
    one_too_many = edits.move_to_new_truck(plan, OUT).tables()
    assert [finding.rule for finding in hinterland.check("drayage", road(), one_too_many).violations] == ["fleet-size"]


@pytest.mark.parametrize("seed", range(12))
def test_the_marked_gaps_are_exactly_those_that_keep_every_rule(seed, kernels):
    case = random_case(seed, jobs=8)
    plan = reading(case, hinterland.solve("drayage", case, method="insertion", settings={"starts": 3}).plan)
    for job in range(8):
        for truck, gaps in edits.gaps_for(plan, job).items():
            places = range(len(edits.others(plan.days[truck].tour, job)) + 1)
            assert [gap for gap in places if not edits.move(plan, job, truck, gap).days[truck].breaches] == gaps


def test_a_street_turn_is_broken_and_made_on_both_sides():
    broken = edits.set_empty_terminal(reading(road(), routes(BEST)), IN, 0)
    assert stops(broken)[1:] == [("T", "in", "Port"), ("T", "out", "Port")]
    assert stops(edits.set_empty_terminal(reading(road(), broken), OUT, NONE)) == stops(routes(BEST))
    with pytest.raises(hinterland.HinterlandError, match="neither needs nor frees"):
        edits.set_empty_terminal(reading(road(), broken), BOX, 0)


def test_a_departure_is_kept_even_if_it_breaks_a_rule():
    changed = edits.set_shift(reading(road(), routes(BEST)), "T", 0, 0, datetime(2027, 3, 9, 7))
    assert [finding.rule for finding in hinterland.check("drayage", road(), changed).violations] == ["time-window"]


def test_a_locked_job_stays():
    plan = reading(road(), edits.lock(reading(road(), routes(BEST)), [0], True))
    with pytest.raises(hinterland.HinterlandError, match="box is locked"):
        edits.unserve(plan, BOX)
    assert edits.unserve(plan, IN).tables()["routes"]["locked"].tolist() == ["yes", "no"]


def test_a_lost_truck_leaves_its_depot():
    changed = edits.lose_trucks(reading(road(), routes(BEST)), ["T"])
    assert (stops(changed), changed["truck_depots"]["trucks"].tolist()) == ([], [1])
    assert edits.lose_trucks(reading(road(), routes(APART)), ["T", "U"])["truck_depots"]["trucks"].tolist() == [0]


def test_a_period_cuts_those_under_it():
    profile = tables(speed_profile=f"start,end,speed_share\n{at(0)},{at(180)},0.5")["speed_profile"]
    rows = edits.with_period(profile, datetime(2027, 3, 9, 7), datetime(2027, 3, 9, 8), 1).rows()
    assert [(row["start"].hour, row["end"].hour, row["speed_share"]) for row in rows] == [(6, 7, 0.5), (8, 9, 0.5)]


def test_renaming_a_location_reaches_the_jobs_of_its_terminal():
    assert renamed(road(), [Rename("locations", "location", {"Port": "Quay"})])["jobs"]["terminal"][0] == "Quay"


def test_each_unserved_job_has_a_true_reason():
    one_truck = edited(road(), "truck_depots", 0, trucks=1)
    dear = road(settings="setting,value\ndrayage_unserved_cost,9")
    plan = routes(f"T,1,box,,Day,{at(30)}")
    assert "A truck is free" in reasons.why_unserved(reading(road(), plan), IN)
    assert "in use" in reasons.why_unserved(reading(one_truck, plan), IN)
    assert "leaving it out is cheaper" in reasons.why_unserved(reading(dear, plan), IN)
    assert "No terminal" in reasons.why_unserved(
        reading(edited(road(), "drayage_terminals", 0, empties="no"), plan), IN
    )


def test_the_workbook_has_the_day_step_by_step_and_reads_back(tmp_path):
    result = hinterland.check("drayage", road(), routes(BEST))
    hinterland.save(path := tmp_path / "day.xlsx", result=result)
    book = openpyxl.load_workbook(path)
    figures = {row[0]: row[1] for row in book["Report summary"].values}
    assert [figures[f"Driven {load} (km)"] for load in ("loaded", "with an empty", "bare")] == [20, 5, 45]
    assert list(book["Report trip sheets"].values)[1][1:5] == (
        datetime(2027, 3, 9, 6, 30),
        datetime(2027, 3, 9, 6, 40),
        "Drive bare",
        "Port",
    )
    assert hinterland.check("drayage", road(), hinterland.load(path)).terms == result.terms


def test_several_jobs_leave_their_trucks_at_once():
    move = edits.unserve(reading(road(), routes(APART)), IN, OUT)
    assert (move.tables()["routes"]["job"].tolist(), move.changes[:3]) == (["box"], (2, -1, -110))


def differences(one, other):
    listing = jobs_that_differ(reading(road(), routes(one)), reading(road(), routes(other)))
    return list(zip(*(series.to_list() for series in listing.series[:5]), strict=True))


def test_a_truck_that_only_has_another_name_is_no_difference():
    assert differences(BEST, BEST.replace("T,", "Other,")) == []


def test_plans_differ_by_truck_and_time():
    """Box starts at 07:10. Then either in follows at 07:40 and out at 07:55, or out at 08:15, by way of the port."""
    assert differences(BEST, APART) == [
        ("in", "T, 07:40", "U, 07:40", 0, "Another truck"),
        ("out", "T, 07:55", "T, 08:15", 20, "Another time"),
    ]
    assert differences(BEST, f"T,1,box,,Day,{at(30)}")[0] == ("in", "T, 07:40", None, None, "Served only in A")


def test_a_shift_that_is_confirmed_unchanged_leaves_the_table_as_it_is():
    plan = reading(road(), routes(APART))
    changed = edits.set_shift(plan, "T", 0, 0, datetime(2027, 3, 9, 6, 30))
    assert changed["routes"]["job"].tolist() == ["box", "out", "in"]


def test_a_truck_with_a_late_job_leaves_no_earlier_than_helps_that_job():
    """In is 30 minutes away and cannot start before 07:40, so box is as late after leaving at 07:10 as at 06:00."""
    day = edits.move(reading(road(), routes(APART)), BOX, "U", 1).days["U"]
    assert (day.tour.departure, [breach.rule for breach in day.breaches]) == (70, ["time-window"])


@pytest.mark.parametrize("seed", range(8))
def test_a_day_that_is_late_anyway_is_the_shortest_that_adds_no_lateness(seed):
    problem = DRAYAGE.problem(random_case(seed, jobs=5))
    day = Scheduler(problem).arranged(range(5), 0, 0)
    opens, closes = int(problem.depots.opens[0]), int(problem.depots.closes[0])
    limits = [*problem.jobs.latest, closes]

    def lateness(day):
        return [max(time - limit, 0) for time, limit in zip([*day.service_starts, day.end], limits, strict=True)]

    days = [Day(problem, day.tour._replace(departure=minute)) for minute in range(opens, closes)]
    as_late = [other for other in days if lateness(other) == lateness(days[0])]
    assert day.tour == min(as_late, key=lambda other: other.duration_min).tour
