import pytest

import hinterland
from hinterland.planners.empty_wagons import balances, check, edits, network, report, shortages
from hinterland.planners.empty_wagons.ways import ways_of
from hinterland.tables.editing import Rename, renamed
from hinterland.tables.settings import with_settings
from tests.support.empty_wagons import moves, reading, week


def listed(tables):
    return [tuple(row.values())[:6] for row in tables["wagon_moves"].rows()]


def test_breaking_and_joining_undo_each_other():
    broken = edits.break_overnight(reading(week(), moves("2,W,A,B,3")), 0, 1, starts_earlier=True)
    assert listed(broken) == [(1, "W", "A", "H", 3, None), (2, "W", "H", "B", 3, None)]
    assert listed(edits.join(reading(week(), broken), 1, 0, day=1)) == [(2, "W", "A", "B", 3, None)]


def test_what_is_left_of_the_larger_part_stays():
    plan = reading(week(), moves("1,W,A,H,4;2,W,H,B,3"))
    assert edits.partners(plan, 0) == [1]
    assert listed(edits.join(plan, 0, 1, day=0)) == [(1, "W", "A", "B", 3, None), (1, "W", "A", "H", 1, None)]


def test_splitting_and_shifting_stay_within_the_week_and_respect_locks():
    plan = reading(week(), moves("2,W,A,B,3;1,W,A,H,1,,yes"))
    assert [row[::4] for row in listed(edits.split(plan, 0, 1, day=0))] == [(2, 2), (1, 1), (1, 1)]
    with pytest.raises(hinterland.HinterlandError, match="no day 3"):
        edits.shift(plan, [0], 1)
    with pytest.raises(hinterland.HinterlandError, match="locked"):
        edits.delete(plan, 1)


def test_a_route_off_the_tree_is_written_out_and_follows_a_rename():
    case = week(links="H,A,10;H,B,20;A,B,5")
    plan = reading(case, moves("2,W,A,B,3"))
    changed = edits.change(plan, 0, plan.moves[0]._replace(route=edits.route_through(plan.problem, ["A", "B"])))
    assert listed(renamed(case | changed, [Rename("yards", "yard", {"A": "Z"})])) == [(2, "W", "Z", "B", 3, "Z/B")]


def test_ways_follow_the_wagons_over_the_days():
    ways = ways_of(reading(week(), moves("1,W,A,H,4;2,W,H,B,3")))
    assert [(way.wagons, way.rows, way.demand) for way in ways] == [(3, (0, 1), (1, 2, 0)), (1, (0,), None)]


def test_a_source_costs_what_it_says_and_breaks_no_rule():
    case = with_settings(hinterland.example("empty-wagons"), {"empty_restock_cost": 300})
    plan = reading(case, {})
    before = check.judge(plan)
    cells = list(zip(*plan.short.nonzero(), strict=True))
    offers = [offer for cell in cells[::4] for offer in shortages.sources(plan, cell)]
    assert len(offers) > 5
    for move, extra_cost in offers:
        after = check.judge(reading(case, edits.add(plan, move)))
        assert (after.objective - before.objective, after.violations) == (extra_cost - 10_000 * move.wagons, [])


def test_a_shortage_says_why():
    def why(**changes):
        return balances.shortages(reading(week(**changes), {}))["Why"][-1]

    assert (
        why(settings="empty_shortage_cost,100")
        == "Bringing 3 from A would cost 2,165, which is no less than the shortage."
    )
    assert "No wagon" in why(wagon_supply="3,A,W,4")
    assert "all go to customers" in why(wagon_demand="1,A,W,4;2,B,W,3")


def test_the_sheets():
    plan = reading(week(), moves("2,W,A,B,3"))
    assert [s.to_list() for s in report.move_orders(plan).only("Yard", "Order").series] == [
        ["A", "B"],
        ["Send", "Receive"],
    ]
    assert (report.trains(plan)["Fill"].tolist(), report.trains(plan)["On board"][0]) == ([0.075] * 2, "3 W for B")
    assert [series.to_list()[0] for series in report.yard_sheets(plan).series] == ["H", 2, "A", "B", 3, 1]
    assert [series.to_list()[0] for series in balances.balance(plan).series] == ["W", 0, 4, 3, 0, 0, 1, 0, 3, 1]


def test_linking_can_turn_a_parent_round():
    tables = network.link(week(), "A", "H", 12, parent="A")
    assert (tables["yards"]["parent"].tolist(), tables["links"]["distance_km"].tolist()) == (["A", "", "H"], [12, 20])
