"""A day on which jobs arrive, are cancelled, locked and refused, with a new plan after each round."""

import numpy as np
import pytest

import hinterland
from hinterland.planners.drayage import edits
from tests.support.drayage import reading
from tests.support.horizons import play_forward, with_random_locks

pytestmark = pytest.mark.usefixtures("kernels")


def commitments(plan):
    """The jobs of each truck in their order, with its depot; and the refused jobs."""
    trucks = {}
    for row in sorted(plan["routes"].rows(), key=lambda row: row["stop"]):
        trucks.setdefault((row["truck"], row["depot"]), []).append(row["job"])
    return trucks, set(plan["refused_jobs"]["job"])


@pytest.mark.parametrize("seed", range(3))
def test_every_plan_keeps_the_rules_the_locks_and_the_refusals(seed):
    whole = hinterland.example("drayage", seed=seed)
    jobs = whole["jobs"]
    is_known = np.arange(len(jobs)) % 3 > 0
    to_come = np.flatnonzero(~is_known).tolist()
    promised = []

    def keeps_promises(plan):
        trucks, refused = commitments(plan)
        for locked_trucks, locked_refusals in promised:
            assert locked_refusals <= refused
            assert refused.isdisjoint(plan["routes"]["job"])
            for truck, locked in locked_trucks.items():
                assert [job for job in trucks[truck] if job in locked] == locked

    def step(case, plan, number, rng):
        keeps_promises(plan)
        start = with_random_locks(plan, rng)
        read = reading(case, start)
        cancelled, refused = rng.sample(read.job[~read.locked].tolist(), 2)
        start |= edits.refuse(read, refused)
        is_known[jobs.where(job=read.problem.jobs.names[cancelled])] = False
        is_known[[to_come.pop(), to_come.pop()]] = True
        promised.append(commitments({**start, "routes": start["routes"].take(start["routes"]["locked"] == "yes")}))
        return {**whole, "jobs": jobs.take(is_known)}, start

    keeps_promises(play_forward("drayage", {**whole, "jobs": jobs.take(is_known)}, step, seed=seed).plan)
