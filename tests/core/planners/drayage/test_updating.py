"""A new plan that changes little: the cost of a change, the list of changes, the names of trucks, and refusals."""

from itertools import combinations

import pytest

import hinterland
from hinterland.errors import HinterlandError
from hinterland.planners.changes import count_charged
from hinterland.planners.drayage import edits, reasons
from tests.support.cases import edited, tables
from tests.support.drayage import APART, BEST, DRAYAGE, at, random_case, reading, road, routes, valid_days, visits

pytestmark = pytest.mark.usefixtures("kernels")
BOX, IN, OUT = range(3)
ENDLESS = 1e6
"""A work limit that a test would not outlive."""


def update(case, start, cost, work=ENDLESS):
    return hinterland.solve("drayage", case, start=start, work_limit=work, settings={"change_cost": cost})


def trucks_of(plan):
    return {row["job"]: row["truck"] for row in plan["routes"].rows()}


def refusing(*jobs):
    return tables(refused_jobs="\n".join(["job", *jobs]))


def changes(start, plan, case=None):
    found = DRAYAGE.changes(DRAYAGE.problem(case or road()), routes(start), routes(plan))
    return [(change.kind, change.subject, change.what, change.before, change.after) for change in found]


@pytest.mark.parametrize(("cost", "objective", "moved"), [(100_099, 100_070, 1), (100_101, 200_170, 0)])
def test_a_job_changes_truck_only_if_that_pays(cost, objective, moved):
    """Giving `in` to the other truck saves a truck and 100 km."""
    start = routes(APART)
    result = update(road(), start, cost)
    assert (result.objective, count_charged(result.changes)) == (objective, moved)
    assert result.bound <= 100_070


def test_a_new_job_is_fitted_in_and_other_trucks_keep_their_day():
    """The tour 0, a, b, c would save a truck. Both departures are later than the solver would choose."""
    case = visits("abc", {"ac": 1, "c0": 1}, trucks=2)
    start = routes(f"T,1,a,,0,{at(5)};U,1,b,,0,{at(7)}")
    result = update(case, start, 1e6)
    assert trucks_of(result.plan) == {"a": "T", "c": "T", "b": "U"}
    assert {change.subject for change in result.changes} == {"T"}


def test_the_search_makes_room_with_the_fewest_moves():
    """The new job `c` clashes with `a` and `d`, so one of those two must go to the other's truck."""
    windows = {"a": (90, 90), "c": (100, 100), "d": (110, 110), "b": (300, 300), "e": (400, 400)}
    case = visits("abcde", {"ae": 1, "db": 1}, windows=windows, trucks=2)
    start = routes(f"T,1,a,,0,{at(70)};T,2,b;U,1,d,,0,{at(90)};U,2,e")
    result = update(case, start, 100)
    assert (result.terms["unserved_jobs"], count_charged(result.changes)) == (0, 1)


def test_a_slower_way_for_an_empty_that_was_chosen_by_hand_stays():
    case = edited(road(), "truck_depots", 0, trucks=1)
    case["jobs"] = case["jobs"].take(case["jobs"]["job"] != "box")
    result = update(case, routes(f"T,1,in,Port,Day,{at(60)};T,2,out,Port"), 1000)
    assert result.changes == []


def test_a_slow_way_for_an_empty_gives_way_to_a_new_job():
    """By way of the port, `out` starts at 08:15. Only after a street turn is there time for `box` by 09:05."""
    case = edited(edited(road(), "truck_depots", 0, trucks=1), "jobs", BOX, earliest=at(170), latest=at(185))
    case = edited(case, "jobs", OUT, latest=at(140))
    result = update(case, routes(f"T,1,in,Port,Day,{at(60)};T,2,out,Port"), 1000)
    assert trucks_of(result.plan) == dict.fromkeys(("in", "out", "box"), "T")


@pytest.mark.parametrize("seed", range(8))
def test_the_bound_holds_for_the_best_plan_that_keeps_a_refusal(seed):
    case = without_minute_cost(random_case(seed))
    problem = DRAYAGE.problem(case)
    first = hinterland.solve("drayage", case, method="insertion", work_limit=1, settings={"starts": 1})
    start = {**first.plan, **refusing("J0")}
    best = least_objective(problem, [day for day in valid_days(problem, most_jobs=3) if 0 not in day.tour.jobs])
    for cost in (0, 5):
        result = update(case, start, cost, work=0.1)
        assert (result.violations, "J0" in trucks_of(result.plan)) == ([], False)
        assert (result.bound or 0) <= best + 1e-3 <= result.objective + 2e-3


def without_minute_cost(case):
    """Without a price on minutes, leaving at opening is as good as any departure."""
    settings = case["settings"]
    return {**case, "settings": settings.take(settings["setting"] != "drayage_minute_cost")}


def least_objective(problem, days):
    cheapest = {}
    for day in sorted(days, key=lambda day: -day.cost):
        cheapest[day.tour.depot, frozenset(day.tour.jobs)] = day
    prices = problem.prices
    objectives = []
    for fleet in (fleet for size in range(4) for fleet in combinations(cheapest.values(), size)):
        jobs = [job for day in fleet for job in day.tour.jobs]
        depots = [day.tour.depot for day in fleet]
        if len(set(jobs)) == len(jobs) and all(depots.count(depot) <= problem.depots.trucks[depot] for depot in depots):
            unserved = len(problem.jobs) - len(jobs)
            objectives.append(prices.unserved * unserved + sum(prices.truck + day.cost for day in fleet))
    return min(objectives)


def test_changes_tell_each_truck_what_is_new_for_it():
    assert changes(APART, BEST) == [
        ("follows", "U", "Departure", "Leaves at 07:10 from Day", "Does not go out"),
        ("moved", "T", "in, A", "U at 07:40, empty to Port", "T at 07:40, empty to out"),
        ("follows", "T", "out, B", "T at 08:15, empty from Port", "T at 07:55, empty from in"),
    ]


def test_a_cancelled_job_is_dropped_although_its_truck_cannot_be_followed():
    assert changes(f"T,1,box,,Day,{at(30)};T,2,gone", f"T,1,box,,Day,{at(30)}") == [
        ("dropped", "T", "gone", "T", ""),
        ("follows", "T", "box, A", "T", "T at 07:10"),
    ]


def test_names_go_where_most_jobs_keep_their_truck():
    """Giving T to the truck that has most of its jobs would keep three of them, and this keeps four."""
    case = visits("abcdefg", {})

    def plan(**jobs):
        rows = [f"{truck},{stop},{job},,0,{at(0)}" for truck in jobs for stop, job in enumerate(jobs[truck], 1)]
        return routes(";".join(rows))

    named = DRAYAGE.aligned(DRAYAGE.problem(case), plan(T="abcde", U="fg"), plan(X="abcfg", Y="de"))
    assert trucks_of(named) == dict.fromkeys("abcfg", "U") | dict.fromkeys("de", "T")


@pytest.mark.parametrize("cost", [0, 100])
def test_a_spare_does_not_get_the_name_of_a_lost_truck(cost):
    case = visits("abc", {}, windows=dict.fromkeys("abc", (60, 60)))
    plan = reading(case, routes(";".join(f"Truck {n},1,{job},,0,{at(40)}" for n, job in enumerate("abc", 1))))
    result = update(case, edits.lose_trucks(plan, ["Truck 2"]), cost, work=0.1)
    assert trucks_of(result.plan) == {"a": "Truck 1", "b": "Truck 4", "c": "Truck 3"}


@pytest.mark.parametrize("method", [method.name for method in DRAYAGE.methods])
def test_every_method_keeps_a_refusal(method):
    start = {**routes(BEST), **refusing("box")}
    result = hinterland.solve("drayage", road(), method=method, start=start, work_limit=0.02)
    assert (result.violations, set(trucks_of(result.plan))) == ([], {"in", "out"})
    assert result.plan["refused_jobs"]["job"].tolist() == ["box"]


def test_a_refused_job_is_no_partner_for_a_locked_one():
    case = edited(road(), "drayage_terminals", 0, empties="no")
    result = update(case, {**routes(f"T,1,in,Port,Day,{at(30)},,yes"), **refusing("out")}, 0, work=0.05)
    assert "out" not in trucks_of(result.plan)


def test_a_refusal_costs_what_any_unserved_job_does():
    plan = routes(f"T,1,box,,Day,{at(30)}")
    refused = hinterland.check("drayage", road(), {**plan, **refusing("in")})
    assert (refused.objective, refused.violations) == (hinterland.check("drayage", road(), plan).objective, [])


def test_a_refusal_that_cannot_be_kept_is_named():
    both = {**routes(f"T,1,box,,Day,{at(30)},,yes"), **refusing("box")}
    assert [finding.rule for finding in update(road(), both, 10).violations] == ["refusal"]
    assert [finding.rule for finding in hinterland.check("drayage", road(), refusing("gone")).violations] == [
        "known-name"
    ]
    result = update(road(), refusing("gone"), 0, work=0.05)
    assert (result.violations, "no such job" in result.details["note"]) == ([], True)


def test_a_refused_job_leaves_its_truck_and_cannot_be_moved():
    plan = reading(road(), edits.refuse(reading(road(), routes(BEST)), BOX))
    assert (plan.table["job"].tolist(), plan.is_refused.tolist()) == (["in", "out"], [True, False, False])
    assert reasons.why_unserved(plan, BOX).startswith("Refused")
    with pytest.raises(HinterlandError, match="box is refused"):
        edits.move(plan, BOX, "T", 0)
    assert not len(edits.lift_refusals(plan, BOX)["refused_jobs"])
