"""The daily round, played forward."""

import numpy as np
import pytest

from hinterland.planners.depots import edits, example
from hinterland.planners.depots.methods.auto import mip
from hinterland.tables.settings import with_settings
from tests.support.depots import BEST, DEPOTS, dated, moves, reading
from tests.support.horizons import play_forward, with_random_locks

pytestmark = pytest.mark.usefixtures("kernels")


def step(case, plan, number, rng):
    """A day passes, later requests come and go, a pool is counted, and some of today's moves are locked.

    A later lock is not among the events, since new requests may take its stock and no plan could prevent that.
    """
    case = {**case, **edits.next_period(DEPOTS.problem(case))}
    today = number + 1
    flows = case["depot_flows"]
    for row in rng.sample(np.flatnonzero(flows["period"] > today).tolist(), 6):
        flows = flows.put([row], {"demand": rng.choice([0, 9])})

    table = plan["container_moves"]
    todays = with_random_locks({"moves": table.take(table["period"] == today + 1)}, rng, share=0.3)["moves"]
    start = {table.name: table.take(table["period"] != today + 1).appended(todays)}
    read = reading(case, start)
    locked = read.problem.network.leaving(read.sent_by(np.flatnonzero(read.locked)), today + 1)
    pool = rng.randrange(len(case["depots"]))
    count = int(locked[today, pool]) + rng.randint(0, 3)
    return case | {"depot_flows": flows.put([read.problem.flow_row[today, pool]], {"counted_stock": count})}, start


@pytest.mark.parametrize("seed", range(4))
def test_the_past_never_changes_and_every_plan_keeps_the_rules(seed, monkeypatch):
    monkeypatch.setattr(mip, "MOST_POOL_PERIODS", 12)
    settings = {"depot_periods": 9, "depot_start": "2027-01-04T00:00", "depot_now": "2027-01-04T09:00"}
    case = with_settings(example.recipe(6, np.random.default_rng(seed)), settings)
    play_forward("depots", case, step, seed=seed, steps=5)


def test_the_past_is_what_left_before_today():
    assert DEPOTS.past(DEPOTS.problem(dated()), moves(BEST)) is None
    past = DEPOTS.past(DEPOTS.problem(dated("depot_now,2027-01-05T09:00")), moves(BEST))
    assert past == moves("1,Duisburg,Venlo,2;1,Duisburg,Mannheim,2")
