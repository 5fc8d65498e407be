import numpy as np

from hinterland.planners.compositions.comparison import moved_shipments
from hinterland.planners.compositions.train import running_numbers, wagons_in_order
from tests.support.cases import plan, reading, shuttle, y_shuttle

TRAIN = "F,main,Flat,2;F,main,Pocket,1"


def test_moved_shipments_are_listed_with_both_places_and_a_change_of_train_comes_first():
    stays = "light2,1,main,Flat,1,2"
    a = reading(
        shuttle(), plan(TRAIN, f"light1,1,main,Flat,1,1;{stays};heavy,1,main,Flat,2,1;trailer,1,main,Pocket,1,1")
    )
    b = reading(shuttle(), plan(TRAIN, f"trailer,3,main,Pocket,1,1;{stays};light1,1,main,Flat,2,2"))
    assert list(zip(*(series.values.tolist() for series in moved_shipments(a, b).series), strict=True)) == [
        ("trailer", "Other train", "1", "3", 3, 3, 1, 1, "out"),
        ("light1", "Other wagon", "1", "1", 1, 2, 1, 2, "out"),
    ]
    assert len(moved_shipments(a, a)) == 0


def test_the_running_numbers_of_all_loads_are_those_of_their_trains():
    loads = "near,1,main,Flat,2,1;far1,2,through,Pocket,1,1;far2,2,main,Flat,1,1;near2,3,main,Flat,3,1"
    loaded = reading(y_shuttle(), plan("F,main,Flat,2;F,through,Flat,1;F,through,Pocket,1", loads))
    np.testing.assert_array_equal(running_numbers(loaded), [4, 2, np.nan, np.nan])
    assert [each.running_number for each in wagons_in_order(loaded, 0) if 0 in each.loads] == [4]
