import pytest

import hinterland
from hinterland.planners.barges import edits
from hinterland.planners.barges.check import judge
from hinterland.planners.barges.problem import Call, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load
from tests.support.barges import BEST, LINE, at, plan_of, reading, tiny
from tests.support.cases import rules_of

GENK, MEERHOUT, RIGHT, LEFT = range(4)


def best():
    return reading(tiny(), plan_of(*BEST))


def test_accepting_clients_builds_the_best_plan_from_nothing():
    plan = reading(tiny(), {})
    for client in "bfcea":
        plan = reading(tiny(), edits.accept(plan, [plan.problem.clients.tolist().index(client)]))
    assert (judge(plan).objective, judge(plan).violations) == (4394.24, [])
    assert judge(reading(tiny(), edits.refuse(plan, [0]))).objective == pytest.approx(4394.24 - 20 * (110 - 26))


def test_a_dropped_call_puts_its_cargo_ashore():
    plan = best()
    trip = plan.roundtrips["R1"]
    after = reading(tiny(), edits.set_calls(plan, trip, [call for call in trip.calls if call != Call(GENK, True)]))
    assert (after.ashore.tolist(), judge(after).violations) == ([0, 0, 0, 50, 50, 0, 0], [])


def test_another_frequency_moves_the_cargo_to_the_new_departures():
    plan = reading(tiny(), edits.set_frequency(best(), Service(0, 3)))
    assert sorted((trip.day, [load.order for load in trip.cargo]) for trip in plan.roundtrips.values()) == [
        (2, [0, 1, 2]),
        (4, [3, 5]),
        (6, [6]),
    ]


def test_a_new_roundtrip_keeps_the_rules_and_a_locked_one_cannot_be_dropped():
    plan = reading(tiny(), edits.add_roundtrip(reading(tiny(), {}), Service(0, 2), 3))
    assert (plan.roundtrips["R1"].calls, judge(plan).violations) == ([Call(MEERHOUT, False), Call(RIGHT, False)], [])
    assert not any(map(len, edits.drop_roundtrips(plan, [plan.roundtrips["R1"]]).values()))
    locked = reading(tiny(), edits.lock_roundtrips(plan, [plan.roundtrips["R1"]], True))
    with pytest.raises(hinterland.HinterlandError, match="locked"):
        edits.drop_roundtrips(locked, [locked.roundtrips["R1"]])


def test_empties_get_the_calls_that_they_need():
    case = tiny(barge_demand="1,,Genk,Right,1,10", settings=LINE)
    plan = reading(case, edits.ship(reading(case, {}), 0, 0))
    plan = reading(case, edits.add_empties(plan, plan.roundtrips["R1"], Load(OWN_EMPTIES, RIGHT, GENK, 10), 1))
    assert (plan.roundtrips["R1"].on_board.tolist(), rules_of(judge(plan))) == ([[10, 0], [0, 10], [0, 0]], [])


def test_a_lock_on_an_order_leaves_its_roundtrip_free_and_holds_ashore_too():
    plan = reading(tiny(), best().tables | edits.lock_orders(best(), [0, 4], True))
    assert (plan.locked_orders.nonzero()[0].tolist(), plan.is_locked(plan.roundtrips["R1"])) == ([0, 4], False)
    assert (judge(plan).objective, judge(plan).violations) == (4394.24, [])
    with pytest.raises(hinterland.HinterlandError, match="5 is locked ashore"):
        edits.ship(plan, 4, 0)
    assert edits.lock_orders(plan, [4], False)["barge_cargo"]["teu"].min() > 0


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda plan: edits.drop_roundtrips(plan, [plan.roundtrips["R1"]]), "R1 left on Wed 6 Jan"),
        (lambda plan: edits.set_calls(plan, plan.roundtrips["R1"], []), "R1 left"),
        (lambda plan: edits.refuse(plan, [0]), "R1 left"),
        (lambda plan: edits.roll(plan, [0]), "R1 left"),
        (lambda plan: edits.ship(plan, 4, 0), "R1 left"),
        (lambda plan: edits.set_frequency(plan, Service(0, 3)), "keeps its frequency"),
        (lambda plan: edits.add_roundtrip(plan, Service(0, 3), 2), "Tue 5 Jan, which ended before now"),
        (lambda plan: edits.add_empties(plan, None, Load(OWN_EMPTIES, RIGHT, GENK, 1), 3), "ended before now"),
        (lambda plan: edits.roll(plan, [5]), "no later sailing for 6"),
    ],
)
def test_no_edit_changes_the_past(edit, reason):
    with pytest.raises(hinterland.HinterlandError, match=reason):
        edit(reading(at(tiny(), day=4), plan_of(*BEST)))
