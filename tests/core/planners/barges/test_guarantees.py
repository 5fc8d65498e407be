"""What barges add to the contract of all planners: one service type, locked rows, lost orders, and true reasons."""

import random
from dataclasses import replace

import numpy as np
import pytest

import hinterland
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Call, Service
from hinterland.planners.barges.reasons import why_ashore
from hinterland.planners.barges.roundtrip import Roundtrip, load_of
from hinterland.planners.barges.writing import with_additions
from tests.support.barges import BARGES, BEST, LINE, plan_of, random_case, tiny
from tests.support.cases import solver

pytestmark = pytest.mark.usefixtures("kernels")
FOR_AN_OPERATOR = ["auto", "service-types"]
TINY_OPTIMUM = 4394.24
solve = solver("barges")


def all_locked(plan):
    return {name: table.put(range(len(table)), {"locked": "yes"}) for name, table in plan.items()}


@pytest.mark.parametrize("method", FOR_AN_OPERATOR)
def test_a_better_start_of_another_service_type_is_not_returned(method):
    result = solve(tiny(), method, time_limit=0.5, start=plan_of(*BEST), barge_service="Barge:3")
    assert set(result.plan["roundtrips"]["per_week"]) == {3}
    assert result.objective <= result.bound < TINY_OPTIMUM


@pytest.mark.parametrize("method", FOR_AN_OPERATOR)
def test_a_locked_plan_with_nothing_left_to_carry_returns_at_once(method):
    case = tiny(barge_demand="1,b,Genk,Left,1,20;2,c,Genk,Left,1,500;3,c,Genk,Left,1,10")
    start = all_locked(plan_of("R1,Barge,2,3", "R1,Genk,down;R1,Left,down", "R1,1,20"))
    result = solve(case, method, time_limit=1e6, start=start)
    assert result.status == "optimal"
    assert "Everything is locked" in result.details["note"]


def test_a_locked_plan_that_leaves_room_is_added_to():
    start = all_locked(plan_of("R1,Barge,2,3", "R1,Genk,down;R1,Left,down", "R1,1,20"))
    assert solve(tiny(), time_limit=0.5, start=start).objective == TINY_OPTIMUM


@pytest.mark.parametrize(("method", "settings"), [("auto", ""), ("service-types", ""), ("separate", LINE)])
def test_locked_rows_keep_the_users_own_columns(method, settings):
    locked = all_locked(plan_of("R1,Barge,2,3", "R1,Genk,down;R1,Left,down", "R1,1,20"))
    start = {
        name: hinterland.table(name, [row | {"remark": "Agreed"} for row in table.rows()])
        for name, table in locked.items()
    }
    result = solve(tiny(settings=settings), method, time_limit=0.3, start=start)
    assert result.violations == [] and len(result.plan["barge_cargo"]) > 1
    for name, table in result.plan.items():
        assert [row["remark"] for row in table.rows() if row["locked"] == "yes"] == ["Agreed"] * len(start[name])


@pytest.mark.parametrize("method", FOR_AN_OPERATOR)
def test_an_order_that_nothing_can_carry_is_not_in_the_bound(method):
    case = tiny()
    order = {"order": "X", "origin": "Genk", "destination": "Left", "day": 1, "loaded_teu": 90_000}
    case["barge_demand"] = hinterland.table("barge_demand", [*case["barge_demand"].rows(), order])
    result = solve(case, method, time_limit=1)
    assert (result.objective, result.status) == (TINY_OPTIMUM, "optimal")


def judged_with(plan, trip, load):
    """The rules that one more load breaks on its roundtrip, and the charter days that the roundtrip then takes."""
    more = replace(trip, calls=[], cargo=[load])
    changed = Plan(plan.problem, with_additions(plan, [more], []))
    rules = {finding.rule for finding in judge(changed).violations} - {"whole-client"}
    return rules, changed.roundtrips[trip.name].days


def random_plan(problem, rng):
    """One vessel with calls at random, and some of the orders that it can take."""
    vessel = rng.randrange(2)
    service = Service(vessel, rng.choice(problem.frequencies[vessel]))
    inland = [Call(port, is_up) for port in (0, 1) for is_up in (False, True)]
    trips = [
        Roundtrip(problem, service, day, calls=[*rng.sample(inland, 3), Call(2, False), Call(3, False)])
        for day in problem.departures(service)
        if rng.random() < 0.8
    ]
    plan = Plan(problem, with_additions(Plan(problem, {}), trips, []))
    for order in rng.sample(range(len(problem.orders)), 3):
        load = load_of(problem, order)
        for trip in [trip for trip in plan.roundtrips.values() if not judged_with(plan, trip, load)[0]]:
            plan = Plan(problem, with_additions(plan, [replace(trip, calls=[], cargo=[load])], []))
    return plan


@pytest.mark.parametrize("seed", range(25))
def test_the_reason_for_an_order_ashore_is_true(seed):
    """By what the checker says to putting the order on each roundtrip."""
    problem = BARGES.problem(random_case(seed))
    plan = random_plan(problem, random.Random(seed))
    for order in np.flatnonzero(plan.ashore).tolist():
        tried = {trip: judged_with(plan, trip, load_of(problem, order)) for trip in plan.roundtrips.values()}
        claims = {"No roundtrip leaves in time": all("next-departure" in rules for rules, _ in tried.values())}
        for trip, (rules, days) in tried.items():
            claims |= {
                f"{trip.name} does not call": "called" in rules,
                f"{trip.name} has no room": "capacity" in rules,
                f"{trip.name} has no time": "duration" in rules,
                f"{trip.name} would need another charter day": days > trip.days,
                f"It would fit on {trip.name}": not rules,
            }
        reason = why_ashore(plan, order)
        assert any(reason.startswith(words) and is_true for words, is_true in claims.items()), reason


@pytest.mark.wall_clock
@pytest.mark.parametrize("settings", ["", LINE])
def test_two_workers_on_the_clock_keep_the_rules(settings):
    result = hinterland.solve("barges", random_case(0, settings), time_limit=0.5, workers=2)
    assert result.violations == []
    assert result.bound is None or result.bound >= result.objective
