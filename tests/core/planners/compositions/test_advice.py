"""The estimates from the prices, against solving again."""

import openpyxl
import pytest

import hinterland
from tests.support.cases import edited, shuttle

pytestmark = pytest.mark.usefixtures("kernels")


def plenty(available=10, max_length_m=400, max_weight_kg=1e6):
    """Far more boxes than the train takes. Each fills a Flat, and they pay from 100 down."""
    lines = [f"{n},out,BOX,25000,{100 - n / 4},2027-01-04T00:00,2027-01-04T11:00" for n in range(40)]
    case = shuttle(shipments="\n".join(["shipment,connection,shipment_type,weight_kg,revenue,release,due", *lines]))
    case = edited(case, "families", 0, max_length_m=max_length_m, max_weight_kg=max_weight_kg)
    return edited(case, "wagon_types", 0, available=available)


def solve(case):
    return hinterland.solve("compositions", case, time_limit=30)


@pytest.mark.parametrize(
    ("key", "name", "before", "after", "steps"),
    [
        ("per_wagon", "Flat", {}, {"available": 12}, 2),
        ("per_10_m", "F", {"max_length_m": 130}, {"max_length_m": 170}, 4),
        ("per_10_t", "F", {"max_weight_kg": 290_000}, {"max_weight_kg": 380_000}, 9),
    ],
)
def test_the_binding_limit_earns_what_solving_again_earns_and_the_others_nothing(key, name, before, after, steps):
    result = solve(plenty(**before))
    advice, gained = result.to_json()["advice"], solve(plenty(**after)).objective - result.objective
    assert advice[key].pop(name) * steps == pytest.approx(gained, rel=0.15)
    assert max(gain for gains in advice.values() for gain in gains.values()) < 0.05 * gained


def test_the_report_calls_it_an_estimate(tmp_path):
    hinterland.save(tmp_path / "plan.xlsx", result=solve(plenty()))
    heading, first, *_ = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Report advice"].values
    assert (heading[2], first[:2]) == ("Estimated gain", ("One more wagon", "Flat"))
