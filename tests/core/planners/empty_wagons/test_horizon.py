"""A week in operation: the past stays, a lock means exactly this, and a new plan changes little."""

import random
from math import inf

import numpy as np
import pytest

import hinterland
from hinterland.errors import HinterlandError
from hinterland.planners.changes import Change, ChangeKind, count_charged
from hinterland.planners.empty_wagons import edits
from hinterland.planners.empty_wagons.check import judge
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.large_neighbourhood_search import Search, nearest_first
from hinterland.planners.empty_wagons.methods.subproblem import whole_week
from hinterland.planners.empty_wagons.plan import Plan, moves_table
from hinterland.planners.empty_wagons.problem import Cell, Move
from hinterland.planners.empty_wagons.shortages import sources, why_short
from tests.support.cases import edited, faults_of, rules_of
from tests.support.empty_wagons import EMPTY_WAGONS, moves, optimum, random_week, reading, week, with_now
from tests.support.horizons import decisions, play_forward, with_random_locks

pytestmark = pytest.mark.usefixtures("kernels")
METHODS = [method.name for method in EMPTY_WAGONS.methods]


def solve(case, start, method="auto", **settings):
    work = 0.1 if method == "auto" else 20
    return hinterland.solve("empty-wagons", case, method=method, start=start, work_limit=work, settings=settings)


def listed(result):
    return [(row["day"], row["origin"], row["destination"], row["wagons"]) for row in result.plan["wagon_moves"].rows()]


@pytest.mark.parametrize(
    ("now", "days"), [("2027-01-01T00:00", []), ("2027-01-05T06:00", [1]), ("2027-01-05T06:01", [1, 2])]
)
def test_a_day_has_happened_once_its_moves_have_left(now, days):
    problem = EMPTY_WAGONS.problem(week(settings=f"empty_start,2027-01-04T06:00;empty_now,{now}"))
    past = EMPTY_WAGONS.past(problem, moves("1,W,A,H,3;2,W,H,B,3;x,W,H,B,3"))
    assert (past["wagon_moves"]["day"].tolist() if past else []) == days


def test_now_needs_dates():
    assert faults_of("empty-wagons", week(settings="empty_now,2027-01-05")) == [("settings", 2, "value")]


@pytest.mark.parametrize("method", METHODS)
def test_the_past_stays_and_takes_nothing_more(method):
    """With hindsight all three wagons would have gone to H on day 1."""
    result = solve(with_now(week(), 1), moves("1,W,A,H,1"), method)
    assert sorted(listed(result)) == [(1, "A", "H", 1), (2, "A", "B", 2), (2, "H", "B", 1)]
    assert result.status == ("optimal" if method in ("auto", "ip") else "feasible")


@pytest.mark.parametrize("method", METHODS)
def test_a_week_that_is_over_gets_no_move(method):
    result = solve(with_now(week(), 5), None, method)
    assert (listed(result), result.objective) == ([], 30_000)


@pytest.mark.parametrize("method", METHODS)
def test_the_future_is_planned_after_a_past_that_breaks_a_rule(method):
    result = solve(with_now(week(), 1), moves("1,W,A,H,5;1,W,A,Gone,1"), method)
    assert listed(result) == [(1, "A", "H", 5), (1, "A", "Gone", 1), (2, "H", "B", 3)]
    assert rules_of(result) == ["known-name", "stock"]
    assert "have happened break a rule" in result.details["note"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("wagons", [0, 2])
def test_a_locked_quantity_gets_no_second_row(method, wagons):
    """The start's own second row goes too, though that makes the plan dearer."""
    case = week(wagon_demand="1,B,W,3")
    start = moves(f"1,W,A,B,{wagons},,yes;1,W,A,B,1")
    assert [warning.rule for warning in hinterland.check("empty-wagons", case, start).warnings] == ["lock"]
    assert listed(solve(case, start, method)) == [(1, "A", "B", wagons)]


@pytest.mark.parametrize(("method", "change_cost"), [("auto", {"change_cost": 1}), ("ip", {})])
def test_wagons_go_round_a_forbidden_move_over_the_same_line(method, change_cost):
    """The cheapest way onto the line from H to B on day 2 starts at A, and must not hide the one that starts at H."""
    case = week(wagon_supply="1,A,W,3", settings="empty_reclassification_cost,0", parking_limits="B,1,0")
    result = solve(case, moves("2,W,A,B,0,,yes;1,W,H,A,1"), method, **change_cost)
    assert listed(result) == [(2, "A", "B", 0), (1, "A", "H", 3), (2, "H", "B", 3)]


@pytest.mark.parametrize("seed", range(4, 12))
def test_bounds_and_plans_agree_with_brute_force_under_a_past_and_locks(seed):
    """The start is the best plan with one of its moves to come forbidden or cut by a wagon."""
    rng = random.Random(seed)
    past_days = seed % 2
    case = with_now(random_week(seed), past_days)
    best = reading(case, solve(random_week(seed), None, "ip").plan)
    fixed = [move for move in best.moves.values() if move.day < past_days]
    if to_come := [move for move in best.moves.values() if move.day >= past_days]:
        chosen = rng.choice(to_come)
        fixed.append(chosen._replace(wagons=rng.randrange(chosen.wagons)))
    start = {"wagon_moves": moves_table(best.problem, fixed).put(range(len(fixed)), {"locked": "yes"})}
    least = optimum(seed, tuple(fixed), past_days)
    for method in ("auto", "ip"):
        result = solve(case, start, method)
        assert bool(result.violations) == (least == inf)
        if least < inf:
            assert result.objective == pytest.approx(least)
            assert result.bound <= least + 1e-6


@pytest.mark.parametrize(("change_cost", "cost"), [(900, 1240), (950, 2165)])
def test_a_change_is_made_only_if_it_pays(change_cost, cost):
    """A night at H saves 925, and drops the one move of the start."""
    assert solve(week(), moves("2,W,A,B,3"), change_cost=change_cost).objective == cost


def test_a_start_is_repaired_and_its_rows_keep_their_own_columns():
    case = week(wagon_supply="1,A,W,2;1,H,W,4", wagon_demand="1,B,W,2;2,B,W,3")
    start = edited(moves("1,W,H,B,1;1,W,H,B,1;2,W,A,B,3"), "wagon_moves", 2, Remark="Brake test")
    result = solve(case, start, change_cost=5000)
    assert listed(result)[:2] == [(1, "H", "B", 1), (1, "H", "B", 1)]
    assert (result.terms["shortage"], count_charged(result.changes)) == (0, 1)
    assert "Remark" in result.plan["wagon_moves"].own_columns


def test_new_demand_is_fitted_in_however_dear_a_change_is():
    """The cheapest way would add wagons to the move that is there."""
    case = week(wagon_supply="1,H,W,4", wagon_demand="1,B,W,1;2,B,W,3")
    result = solve(case, moves("1,W,H,B,2"), change_cost=1e6)
    assert listed(result) == [(1, "H", "B", 2), (2, "H", "B", 2)]


def test_the_search_charges_what_the_list_of_changes_counts():
    problem = EMPTY_WAGONS.problem(hinterland.example("empty-wagons"))

    def plan_of(search):
        return Plan(problem, {"wagon_moves": moves_table(problem, search.snapshot())})

    def search_for(arrays):
        return Search(arrays, nearest_first(arrays), np.random.default_rng(0))

    start = Plan(problem, hinterland.solve("empty-wagons", problem.tables, work_limit=0.02).plan)
    search = search_for(Arrays(whole_week(problem, []), list(start.moves.values()), 7.0))
    search.load(start)
    assert search.cost == pytest.approx(judge(start).objective)
    search.anneal(500, 2000.0)
    plan = plan_of(search)
    changed = count_charged(EMPTY_WAGONS.changes(problem, {"wagon_moves": start.table}, {"wagon_moves": plan.table}))
    assert changed and search.cost == pytest.approx(judge(plan).objective + 7 * changed)


def test_changes_are_told_to_the_yard_that_sends():
    problem = EMPTY_WAGONS.problem(with_now(week(), 0))
    before = moves("1,W,A,B,3;1,W,A,H,1,A/H;2,Gone,H,B,1")
    after = moves("2,W,A,B,2;1,W,A,H,1;2,W,H,B,1;2,W,B,H,0,,yes")
    assert EMPTY_WAGONS.changes(problem, before, after) == [
        Change(ChangeKind.MOVED, "A", "W to B", "3 on day 1 (Mon 4 Jan)", "2 on day 2 (Tue 5 Jan)"),
        Change(ChangeKind.ADDED, "H", "W to B", after="1 on day 2 (Tue 5 Jan)"),
        Change(ChangeKind.DROPPED, "H", "Gone to B", before="1 on day 2 (Tue 5 Jan)"),
    ]


def test_no_edit_or_offer_touches_the_past_or_adds_to_a_lock():
    case = with_now(week(), 1)
    plan = reading(case, moves("1,W,A,H,1;2,W,A,B,1"))
    for edit in (
        lambda: edits.delete(plan, 0),
        lambda: edits.forbid(plan, [0]),
        lambda: edits.shift(plan, [1], -1),
        lambda: edits.add(plan, plan.moves[0]),
    ):
        with pytest.raises(HinterlandError, match=r"Day 1 \(Mon 4 Jan\) began before now"):
            edit()
    forbidden = reading(case, edits.forbid(plan, [1]))
    with pytest.raises(HinterlandError, match="A locked move"):
        edits.add(forbidden, plan.moves[1])
    assert [source.move for source in sources(forbidden, Cell(1, 2, 0))] == [Move(1, 0, (0, 2), 1)]
    assert "has passed" in why_short(reading(with_now(week(), 2), {}), Cell(1, 2, 0))


@pytest.mark.parametrize("seed", range(3))
def test_a_week_is_played_forward(seed):
    locked = []

    def step(case, plan, number, rng):
        demand = case["wagon_demand"]
        to_come = np.flatnonzero(demand["day"] > number + 1).tolist()
        template = list(demand.rows())[rng.choice(to_come)]
        arrival = template | {"yard": rng.choice(case["yards"]["yard"].tolist()), "wagons": rng.randint(1, 6)}
        demand = demand.put([rng.choice(to_come)], {"wagons": 0}).with_row(**arrival)
        plan = with_random_locks(plan, rng)
        table = plan["wagon_moves"]
        locked.append({"wagon_moves": table.take(table["locked"] == "yes")})
        return with_now({**case, "wagon_demand": demand}, number + 1), plan

    result = play_forward("empty-wagons", hinterland.example("empty-wagons"), step, seed=seed)
    assert all(decisions(rows) <= decisions(result.plan) for rows in locked)
