"""A week in operation: the past, client rules, exact locks, rolled orders, and the cost of changes."""

import random

import pytest

import hinterland
from hinterland.errors import HinterlandError
from hinterland.planners.barges import edits, report, schedule
from hinterland.planners.barges.problem import Call
from hinterland.tables.settings import with_settings
from tests.support.barges import (
    BARGES,
    BEST,
    LINE,
    at,
    every_valid_plan,
    one_inland_port,
    plan_of,
    random_case,
    reading,
    tiny,
)
from tests.support.cases import rules_of, solver
from tests.support.horizons import decisions

pytestmark = pytest.mark.usefixtures("kernels")
solve = solver("barges")
FOR_AN_OPERATOR = ["auto", "service-types"]
WEEKLY_LINE = "barge_perspective,line"
FIRST_TRIP = "R1,Barge,2,3", "R1,Genk,down;R1,Left,down", "R1,1,20"


def carried(result):
    cargo = result.plan["barge_cargo"]
    return sorted(cargo["order"][(cargo["teu"] > 0) & (cargo["order"] != "")])


def past_of(case, plan):
    return decisions(BARGES.past(BARGES.problem(case), plan))


def with_order(case, **order):
    return case | {"barge_demand": case["barge_demand"].with_row(**order)}


def test_days_have_dates_and_a_sunday_is_passed_over():
    plan = reading(at(tiny(), day=1), plan_of(*BEST))
    trip = plan.roundtrips["R2"]
    assert [schedule.clock(trip, hours) for hours in (0, 1)] == ["Sat 9 Jan, 24:00", "Mon 11 Jan, 01:00"]
    assert report.orders(plan)["Ready on"][1] == "Tue 5 Jan"


@pytest.mark.parametrize(("now", "left"), [("2027-01-07T00:00", []), ("2027-01-07T00:01", ["R1"])])
def test_a_roundtrip_has_left_once_its_day_is_over(now, left):
    case = with_settings(at(tiny(), day=1), {"barge_now": now})
    assert BARGES.past(BARGES.problem(case), plan_of(*BEST))["roundtrips"]["roundtrip"].tolist() == left


def test_now_needs_a_first_date():
    (fault,) = BARGES.faults(tiny(settings="barge_now,2027-01-07T08:00"))
    assert "barge_first_date" in fault.message


@pytest.mark.parametrize("method", FOR_AN_OPERATOR)
def test_a_roundtrip_that_has_left_takes_no_more_and_its_vessel_keeps_its_frequency(method):
    case = at(tiny(), day=4)
    result = solve(case, method, time_limit=0.3, start=plan_of(*FIRST_TRIP))
    assert past_of(case, result.plan) == decisions(plan_of(*FIRST_TRIP))
    assert (carried(result), set(result.plan["roundtrips"]["per_week"]), result.status) == (
        ["1", "6", "7"],
        {2},
        "optimal",
    )


@pytest.mark.parametrize(("method", "settings"), [("auto", ""), ("auto", WEEKLY_LINE), ("separate", WEEKLY_LINE)])
def test_without_a_start_nothing_leaves_before_now(method, settings):
    case = at(tiny(settings=settings), day=5)
    result = solve(case, method, time_limit=0.2)
    assert (past_of(case, result.plan), result.violations) == ({}, [])


@pytest.mark.parametrize("change_cost", [0, 50])
def test_a_past_that_breaks_a_rule_stays_and_the_future_is_planned(change_cost):
    case = at(tiny(vessels="Barge,70,10,0,2/3"), day=4)
    start = BARGES.past(BARGES.problem(case), plan_of(*BEST))
    result = solve(case, time_limit=0.2, start=start, change_cost=change_cost)
    assert (rules_of(result), carried(result)) == (["capacity"], ["1", "2", "3", "4", "6"])
    assert "left before now breaks a rule" in result.details["note"]


def test_a_line_plans_on_after_its_past_stock_was_too_high():
    case = at(tiny(settings=LINE), day=4)
    start = plan_of(cargo=",,500,Right,Genk,1")
    result = solve(case, time_limit=0.3, start=start)
    assert (rules_of(result), past_of(case, result.plan)) == (["stock"], decisions(start))


def late_export(ready):
    """Genk holds 5 empties, and a new export of 10 TEU takes its empties a period of two days before it moves."""
    case = at(one_inland_port(genk={"max_stock_teu": 5}, barge={"day_cost": 5000}), day=3)
    case = with_order(case, order="new", origin="Genk", destination="Sea", day=ready, loaded_teu=10)
    return with_settings(case, {"barge_stock_days": 2, "barge_turnaround_days": 1})


@pytest.mark.parametrize("change_cost", [0, 50])
def test_a_new_order_waits_for_a_dear_barge_if_its_truck_would_take_empties_in_the_past(change_cost):
    start = plan_of(cargo=",,1,Sea,Genk,3;,,1,Genk,Sea,4")
    result = solve(late_export(ready=3), time_limit=0.3, start=start, change_cost=change_cost)
    assert (carried(result), result.violations) == (["new"], [])


@pytest.mark.parametrize("change_cost", [0, 50])
@pytest.mark.parametrize(("ends", "period"), [(("Genk", "Right"), 2), (("Right", "Genk"), 1)])
def test_a_new_order_that_no_plan_has_the_stock_for_is_named_and_the_rest_is_planned(ends, period, change_cost):
    """Of two periods, the turnaround of the second falls in the first, in which Genk can hold only 20 empties."""
    origin, destination = ends
    case = at(tiny(settings=LINE, barge_demand=f"new,a,{origin},{destination},5,50"), day=4)
    result = solve(case, time_limit=0.3, start=plan_of(cargo=",,1,Left,Right,4"), change_cost=change_cost)
    (message,) = [each.message for each in result.violations]
    assert message.startswith(f"Genk ends period {period} with 50 empty TEU, above its 20.")
    assert message.endswith("reaches back before now: new.")


FROM_MEERHOUT = "R1,Barge,2,3", "R1,Meerhout,down;R1,Left,down", "R1,2,60"
FROM_GENK = "R1,Barge,2,3;R2,Barge,2,6", f"{FROM_MEERHOUT[1]};R2,Right,down;R2,Genk,up", "R1,2,60"
EVERY_METHOD = [("auto", ""), ("service-types", ""), ("auto", WEEKLY_LINE), ("separate", WEEKLY_LINE)]


@pytest.mark.parametrize(("method", "settings"), EVERY_METHOD)
@pytest.mark.parametrize(("sailed", "orders"), [(FROM_MEERHOUT, ";6,e,Right,Genk,4,100"), (FROM_GENK, "")])
def test_a_vessel_that_has_sailed_keeps_its_home(method, settings, sailed, orders):
    """It would pay to go up to Genk for the order, or to stay away from there without one."""
    case = at(tiny(settings=settings, barge_demand=f"2,f,Meerhout,Left,2,60{orders}"), day=4)
    before = reading(case, plan_of(*sailed))
    result = solve(case, method, time_limit=0.2, start=BARGES.past(before.problem, before.tables))
    after = reading(case, result.plan)
    assert (after.roundtrips["R1"].costs, result.violations) == (before.roundtrips["R1"].costs, [])
    assert result.bound is None or result.bound >= result.objective


def test_an_order_upstream_of_a_settled_home_is_ashore_with_that_reason():
    case = at(tiny(barge_client_rules="e,must", barge_demand="2,f,Meerhout,Left,2,60;6,e,Right,Genk,4,60"), day=4)
    start = plan_of(FROM_GENK[0], f"{FROM_MEERHOUT[1]};R2,Right,down,yes;R2,Meerhout,up", "R1,2,60")
    (violation,) = solve(case, time_limit=0.2, start=start, change_cost=50).violations
    assert violation.message.endswith("Barge has sailed from Meerhout, and goes no further upstream.")


@pytest.mark.parametrize(
    ("sailed", "edit"),
    [
        (FROM_MEERHOUT, lambda plan: edits.ship(plan, 5, 0)),
        (FROM_MEERHOUT, lambda plan: edits.accept(plan, [plan.problem.client[5]])),
        (FROM_GENK, lambda plan: edits.drop_roundtrips(plan, [plan.roundtrips["R2"]])),
        (FROM_GENK, lambda plan: edits.set_calls(plan, plan.roundtrips["R2"], [Call(2, False), Call(1, True)])),
    ],
)
def test_an_edit_may_move_a_home_only_until_its_vessel_has_sailed(sailed, edit):
    edit(reading(at(tiny(), day=3), plan_of(*sailed)))
    with pytest.raises(HinterlandError, match="keeps that home"):
        edit(reading(at(tiny(), day=4), plan_of(*sailed)))


@pytest.mark.parametrize(("capacity", "aboard"), [(100, ["export"]), (5, [])])
def test_a_lines_order_that_was_ready_before_now_keeps_its_truck_or_its_barge(capacity, aboard):
    """The barge is dearer than the trucks. Only cargo that no longer fits may leave it."""
    case = at(one_inland_port(exports=10, imports=10, barge={"day_cost": 5000, "capacity_teu": capacity}), day=2)
    start = plan_of("R1,Barge,1,6", "R1,Genk,down;R1,Sea,down", "R1,export,10")
    result = solve(case, time_limit=0.2, start=BARGES.past(BARGES.problem(case), start))
    assert (carried(result), result.violations) == (aboard, [])


@pytest.mark.parametrize("seed", range(3))
def test_with_a_past_a_lock_and_a_rule_the_plan_is_that_of_brute_force_and_the_bound_true(seed):
    rng = random.Random(seed)
    start, _ = rng.choice([each for each in every_valid_plan(seed) if each[0].roundtrips])
    locked, promised = rng.randrange(5), rng.choice(sorted(start.parts))
    case = at(random_case(seed), day=rng.randint(3, 6)) | edits.promise(start, [start.problem.client[promised]])

    def facts(plan):
        trips = plan.roundtrips.values()
        first_open_day = BARGES.problem(case).cycle.first_open_day
        left = {(trip.service, trip.day, *sorted(load.order for load in trip.cargo)) for trip in trips}
        place = [(trip.service, trip.day) for trip, _ in plan.parts.get(locked, ())]
        return {trip for trip in left if trip[1] < first_open_day}, place, plan.carried[promised]

    wanted = facts(start)
    best = max(profit for plan, profit in every_valid_plan(seed) if facts(plan) == wanted)
    result = solve(case, time_limit=0.5, start=start.tables | edits.lock_orders(start, [locked], True))
    assert result.objective == pytest.approx(best) and result.bound >= best - 0.01


@pytest.mark.parametrize("method", FOR_AN_OPERATOR)
def test_client_rules_are_checked_and_kept(method):
    case = tiny(barge_client_rules="d,must;e,never")
    assert sorted(rules_of(hinterland.check("barges", case, plan_of(*BEST)))) == ["must-carry", "never-carry"]
    result = solve(case, method, time_limit=0.4, start=plan_of(*BEST))
    assert (result.violations, "5" in carried(result), "6" in carried(result)) == ([], True, False)


def test_a_client_that_cannot_be_carried_is_named_with_the_reason_and_the_rest_is_planned():
    case = at(tiny(barge_client_rules="d,must"), day=4)
    result = solve(case, time_limit=0.2, start=plan_of(*FIRST_TRIP))
    assert [each.message for each in result.violations] == ["5 is ashore, and d must be carried. R1 has left."]
    assert carried(result) == ["1", "6", "7"]


def test_a_line_barges_a_client_that_it_must_although_trucks_are_cheaper():
    case = one_inland_port(exports=10, barge={"day_cost": 5000})
    result = solve(case | edits.promise(reading(case, {}), [0]), time_limit=0.2)
    assert (carried(result), result.objective, result.status) == (["export"], -5000, "optimal")


@pytest.mark.parametrize("method", ["auto", "service-types", "separate"])
def test_a_locked_quantity_gets_no_second_row(method):
    """The barge is free, so it would take all 10 TEU and all 10 empties."""
    cargo = "R1,export,2,,,,yes;R1,,3,Sea,Genk,,yes"
    start = plan_of("R1,Barge,1,6", "R1,Genk,down;R1,Sea,down;R1,Genk,up", cargo)
    result = solve(one_inland_port(exports=10), method, time_limit=0.2, start=start)
    assert (result.plan["barge_cargo"]["teu"].tolist(), result.objective) == ([2, 3, 7], -15 * 50)


def test_a_line_completes_a_roundtrip_of_which_only_a_sea_call_is_locked():
    start = plan_of("R1,Barge,2,6", "R1,Right,down,yes")
    result = solve(tiny(settings=LINE, barge_demand="1,b,Genk,Left,1,20"), time_limit=0.2, start=start)
    assert result.violations == []


def test_locked_trucks_get_no_second_row():
    case = one_inland_port(exports=10, barge={"day_cost": 5000})
    result = solve(case, time_limit=0.2, start=plan_of(cargo=",,3,Sea,Genk,2,yes"))
    assert (result.plan["barge_cargo"].where(roundtrip="").tolist(), result.violations) == ([0], [])


def test_a_rolled_order_stays_on_its_new_sailing():
    rolled = edits.roll(reading(tiny(), plan_of(*BEST)), [0])
    case = tiny() | {"barge_demand": rolled["barge_demand"]}
    result = solve(case, time_limit=0.2, start=BARGES.plan_tables(rolled))
    assert [trip.day for trip, _ in reading(case, result.plan).parts[0]] == [6]
    assert hinterland.check("barges", case, BARGES.plan_tables(rolled)).violations == []


def test_roundtrips_keep_their_names_and_equal_vessels_their_work():
    case = tiny(vessels="Twin,100,2560,6.8,2/3;Barge,100,2560,6.8,2/3", settings="barge_max_vessels,1")
    result = solve(case, time_limit=0.3, start=plan_of("R1,Barge,2,6", "R1,Right,down;R1,Genk,up", "R1,6,60"))
    trips = {(row["roundtrip"], row["vessel"], row["day"]) for row in result.plan["roundtrips"].rows()}
    assert trips == {("R1", "Barge", 6), ("R2", "Barge", 3)}
    assert (result.details["changes"]["moved"], result.details["changes"]["dropped"]) == (0, 0)


@pytest.mark.parametrize(("change_cost", "dropped"), [(100, 1), (1000, 0)])
def test_a_better_order_displaces_another_only_if_that_pays_for_the_change(change_cost, dropped):
    """The new order has 10 TEU more than order 7, each of which earns 84."""
    case = with_order(tiny(), order="8", origin="Right", destination="Genk", day=5, loaded_teu=40)
    case["barge_demand"] = case["barge_demand"].put([6], {"loaded_teu": 30.0})
    start = plan_of(*BEST[:2], BEST[2].replace("R2,7,40", "R2,7,30"))
    result = solve(case, time_limit=1, start=start, change_cost=change_cost)
    assert result.details["changes"] == {"added": dropped, "moved": 0, "dropped": dropped}
    assert result.bound >= result.objective == pytest.approx(4394.24 - 840 * (1 - dropped))


def test_changes_tell_the_vessel_what_to_do_otherwise():
    plan = reading(at(tiny(), day=1), plan_of(*BEST))
    changes = BARGES.changes(plan.problem, plan.tables, edits.roll(plan, [0]))
    assert changes[-1][:5] == (
        "moved",
        "Barge",
        "Order 1",
        "20 TEU on Barge, R1 of Wed 6 Jan",
        "20 TEU on Barge, R2 of Sat 9 Jan",
    )
    assert [change.what for change in changes[:-1]] == ["Call at Right", "Call at Genk", "Call at Left"]
