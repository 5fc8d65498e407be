from datetime import datetime

import hinterland
from hinterland.planners.compositions import printouts
from hinterland.planners.compositions.train import wagons_in_order
from tests.support.cases import plan, reading, shuttle, y_shuttle
from tests.support.listings import lines_of

BOTH_LEGS = plan("F,main,Flat,1;F,through,Flat,1", "near,1,main,Flat,1,1;far1,2,through,Flat,1,2")


def load_list(case, plan_tables, service):
    (sheet,) = printouts.load_lists(reading(case, plan_tables), [service])
    return {fact.label: fact for fact in sheet.facts}, lines_of(sheet.sections[0].listing)


def test_wagons_are_numbered_through_the_train_and_empty_ones_are_listed():
    """Numbers used to start again with each type of wagon."""
    loads = "light2,1,main,Flat,2,2;light1,1,main,Flat,2,1;trailer,1,main,Pocket,1,1"
    facts, lines = load_list(shuttle(), plan("F,main,Flat,2;F,main,Pocket,1", loads), "1")
    assert [line[1:] for line in lines] == [
        (1, "Flat", 20_000, None, "empty", None, None, None),
        (2, "Flat", 45_000, 1, "light1", "BOX", 10_000, 70),
        (2, "Flat", 45_000, 2, "light2", "BOX", 15_000, 60),
        (3, "Pocket", 60_000, 1, "trailer", "TRL", 30_000, 90),
    ]
    assert [facts[label].value for label in ("Wagons", "Empty wagons", "Shipments")] == [3, 1, 3]
    assert (facts["Length"].value, facts["Length"].limit) == (65, 45)
    assert (facts["Gross weight"].value, facts["Gross weight"].limit) == (125_000, 150_000)
    assert facts["Departure"].value == datetime(2027, 1, 4, 6)


def test_the_drawing_has_every_wagon_and_a_unit_in_the_half_that_its_position_names():
    (sheet,) = printouts.load_lists(reading(shuttle(), plan("F,main,Flat,2", "light1,1,main,Flat,2,2")), ["1"])
    empty, loaded = sheet.drawing
    ((start_m, length_m),) = loaded.units
    assert (empty.label, empty.units, loaded.label) == ("1", [], "2")
    assert 10 <= start_m < start_m + length_m <= 20


def test_the_short_leg_of_a_y_shuttle_lists_both_portions():
    facts, lines = load_list(y_shuttle(), BOTH_LEGS, "1")
    assert [line[:6] for line in lines] == [
        ("Through portion: 2, A to C", 1, "Flat", 38_000, 2, "far1"),
        ("Main portion: 1, A to B", 2, "Flat", 40_000, 1, "near"),
    ]
    assert (facts["Gross weight"].value, facts["Coupled to"].value) == (78_000, "2, A to C")


def test_the_long_leg_has_the_through_portion_with_the_same_numbers_and_its_own_limits():
    facts, lines = load_list(y_shuttle(), BOTH_LEGS, "2")
    assert [line[1:6] for line in lines] == [(1, "Flat", 38_000, 2, "far1")]
    assert (facts["Gross weight"].limit, facts["Length"].limit, facts["Coupled to"].value) == (45_000, 20, "1, A to B")


def test_a_load_on_a_wagon_that_the_train_lacks_is_not_hidden():
    broken = plan("F,main,Flat,1", "heavy,1,main,Flat,4,1")
    assert [each.running_number for each in wagons_in_order(reading(shuttle(), broken), 0)] == [1, None]
    _, (_, line) = load_list(shuttle(), broken, "1")
    assert line[:6] == ("On wagons that this train does not have", None, "Flat number 4", 28_000, 1, "heavy")


def test_an_over_full_wagon_is_marked_and_named_by_its_running_number_without_weights():
    loads = "trailer,1,main,Pocket,1,1;heavy,1,main,Flat,2,1;light1,1,main,Flat,2,2;light2,1,main,Flat,2,3"
    tables = plan("F,main,Flat,2;F,main,Pocket,1", loads)
    (sheet,) = printouts.load_lists(reading(shuttle(), tables), ["1"])
    assert [vehicle.breaks_rule for vehicle in sheet.drawing] == [False, True, False]
    assert sheet.sections[0].broken_lines == {1, 2, 3}
    (finding,) = [
        each for each in hinterland.check("compositions", shuttle(), tables).violations if each.rule == "scheme"
    ]
    assert finding.message == "light2 on service 1 does not fit on wagon 2: Flat has no room for BOX + BOX + BOX."
