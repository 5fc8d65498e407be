import random

import pytest

import hinterland
from hinterland.planners.compositions.check import judge
from hinterland.planners.compositions.edits.loading import Move
from hinterland.planners.compositions.edits.swapping import Swaps
from hinterland.planners.compositions.plan import Plan
from tests.support.cases import edited, plan, reading, shuttle
from tests.support.random_cases import random_case

HEAVY, LIGHT_1, LIGHT_2, TRAILER = range(4)
TWO_FLATS = "F,main,Flat,2"


def places(tables):
    return {row["shipment"]: (row["service"], row["wagon"], row["position"]) for row in tables["loads"].rows()}


def test_two_boxes_change_wagons_and_the_neighbour_stays_where_it_is():
    case = edited(shuttle(), "shipments", HEAVY, weight_kg=20_000)
    full = reading(case, plan(TWO_FLATS, "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2;heavy,1,main,Flat,2,1"))
    assert Swaps(full, HEAVY).partners(0) == [LIGHT_1, LIGHT_2]
    swapped = places(Swaps(full, HEAVY).tables(LIGHT_2))
    assert swapped == {"light1": ("1", 1, 1), "light2": ("1", 2, 1), "heavy": ("1", 1, 2)}


def test_both_have_to_fit():
    """Either light box would fit the second wagon, but 28 t does not fit beside the other."""
    full = reading(shuttle(), plan(TWO_FLATS, "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2;heavy,1,main,Flat,2,1"))
    assert Swaps(full, LIGHT_1).partners(0) == [LIGHT_2]
    assert places(Swaps(full, LIGHT_1).tables(LIGHT_2))["light1"] == ("1", 1, 2)


def test_a_refused_shipment_takes_the_place_and_the_weight_of_one_that_rides():
    start = plan("F,main,Flat,1", "light2,1,main,Flat,1,1")
    at_the_limit = reading(edited(shuttle(), "families", 0, max_weight_kg=48_000), start)
    assert Swaps(at_the_limit, HEAVY).partners(0) == [LIGHT_2]
    assert places(Swaps(at_the_limit, HEAVY).tables(LIGHT_2)) == {"heavy": ("1", 1, 1)}
    assert Swaps(reading(edited(shuttle(), "families", 0, max_weight_kg=47_999), start), HEAVY).partners(0) == []


def test_a_locked_shipment_is_not_swapped():
    swaps = Swaps(reading(shuttle(), plan("F,main,Flat,1", "light2,1,main,Flat,1,1,yes")), HEAVY)
    assert swaps.partners(0) == []
    with pytest.raises(hinterland.HinterlandError, match="light2 is locked"):
        swaps.tables(LIGHT_2)


def loaded_at_random(seed):
    """A plan that keeps every rule, with as many shipments as one random pass finds room for."""
    rng = random.Random(seed)
    case = random_case(seed, shipments=24, services=2, longest_m=100)
    case["wagon_requirements"] = hinterland.table("wagon_requirements", [])
    found = reading(
        case, {"compositions": hinterland.solve("compositions", case, method="greedy").plan["compositions"]}
    )
    options = list(zip(found.problem.options.shipment.tolist(), found.problem.options.service.tolist(), strict=True))
    for shipment, service in rng.sample(options, len(options)):
        if not found.carried[shipment] and (move := Move(found, shipment, service)).takers:
            found = Plan(found.problem, found.tables | move.tables(rng.choice(sorted(move.takers))))
    return found


def wagons_by_shipment(of):
    rows = of.load_table.rows()
    return {row["shipment"]: (row["service"], row["portion"], row["wagon_type"], row["wagon"]) for row in rows}


@pytest.mark.usefixtures("kernels")
def test_the_partners_are_those_whose_swap_the_checker_accepts_and_nothing_else_changes_wagon():
    outcomes = set()
    for seed in range(8):
        start = loaded_at_random(seed)
        names = start.problem.shipments.names
        before = wagons_by_shipment(start)
        for shipment in random.Random(seed).sample(range(len(names)), 5):
            swaps = Swaps(start, shipment)
            partners = {other for service in set(start.loads.service.tolist()) for other in swaps.partners(service)}
            for other in set(start.loads.shipment.tolist()) - {shipment}:
                swapped = Plan(start.problem, start.tables | swaps.tables(other))
                assert (other in partners) == (not judge(swapped).violations)
                exchanged = {names[shipment]: before[names[other]], names[other]: before.get(names[shipment])}
                assert wagons_by_shipment(swapped) == {name: at for name, at in (before | exchanged).items() if at}
                outcomes.add((other in partners, bool(start.carried[shipment])))
    assert len(outcomes) == 4
