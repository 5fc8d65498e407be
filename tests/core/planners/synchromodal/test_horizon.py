"""A week of train services played forward, with new and cancelled orders, late trips and locks."""

import numpy as np
import pytest

import hinterland
from hinterland.planners.synchromodal.running_late import with_late_trips
from tests.support.horizons import play_forward, with_random_locks
from tests.support.synchromodal import reading

pytestmark = pytest.mark.usefixtures("kernels")
STEP = np.timedelta64(30, "h")


def step(case, plan, number, rng):
    trips = case["trips"]
    now = (trips["departure"].min() + (number + 1) * STEP).item()
    late = [rng.randrange(len(trips))]
    case = {**case, **with_late_trips(case, late, out_h=rng.randint(0, 20), back_h=rng.randint(0, 9), now=now)}

    orders = case["orders"]
    arrival = rng.choice(list(orders.rows())) | {"order": f"New {number}"}
    cancelled = rng.choice(np.flatnonzero(~reading(case, plan).routings.is_past).tolist())
    routings = plan["routings"].without(plan["routings"].where(order=orders["order"][cancelled]))
    case["orders"] = orders.without([cancelled]).with_row(**arrival)
    return case, with_random_locks({**plan, "routings": routings}, rng)


@pytest.mark.parametrize("seed", range(2))
def test_the_past_never_changes_and_is_shared_by_all_delay_scenarios(seed):
    result = play_forward("synchromodal", hinterland.example("synchromodal", seed=seed), step, seed=seed)
    assert "overtaken" not in [warning.rule for warning in result.warnings]
