import pytest

from hinterland.planners.compositions.measures import fill
from tests.support.cases import edited, plan, reading, shuttle

SIXTY_FEET = """
    scheme,combination,position,shipment_types,max_weight_kg
    flat,three,1,BOX,20000
    flat,three,2,BOX,20000
    flat,three,3,BOX,20000
    flat,mixed,1,BOX,20000
    flat,mixed,2,LONG,30000
    flat,alone,1,LONG,36000
    pocket,only,1,TRL,35000"""


@pytest.mark.parametrize(
    ("loads", "share"),
    [
        ("", 0),
        ("light1,1,main,Flat,1,1", 1 / 3),
        ("heavy,1,main,Flat,1,1", 2 / 3),
        ("heavy,1,main,Flat,1,2;light1,1,main,Flat,1,1", 1),
    ],
)
def test_a_wagon_with_a_free_place_is_not_full(loads, share):
    """A lone 40 ft box used to count as the whole of a 60 ft wagon, since no second one fits."""
    case = edited(shuttle(loading_schemes=SIXTY_FEET), "shipments", 0, shipment_type="LONG")
    assert fill(reading(case, plan("F,main,Flat,1", loads))).tolist() == pytest.approx([share, 0, 0])
