"""Playing a planner's horizon forward in steps. Its own test gives the events, and the promises are held here."""

import random
from collections import Counter

import hinterland
from hinterland.planners.registry import PLANNERS

WORK = 0.1


def decisions(plan):
    """The rows of some plan tables, in any order and whether locked or not."""
    return Counter(
        (name, *(row[column.name] for column in table.spec.columns if column.name != "locked"))
        for name, table in (plan or {}).items()
        for row in table.with_defaults().rows()
    )


def with_random_locks(plan, rng, share=0.1):
    return {
        name: table.put([row for row in range(len(table)) if rng.random() < share], {"locked": "yes"})
        for name, table in plan.items()
    }


def play_forward(planner, case, step, *, seed, steps=3):
    """`step(case, plan, number, rng)` moves now on, lets things happen after it, and returns the case and the start."""
    own = PLANNERS[planner]
    rng = random.Random(seed)
    result = hinterland.solve(planner, case, work_limit=WORK, seed=seed)
    for number in range(steps):
        case, start = step(case, result.plan, number, rng)
        problem = own.problem(case)
        cost = rng.choice([0, own.usual_change_cost(problem)])
        result = hinterland.solve(
            planner, case, start=start, work_limit=WORK, seed=seed, settings={"change_cost": cost}
        )
        assert not result.violations, (number, result.violations)
        assert decisions(own.past(problem, result.plan)) == decisions(own.past(problem, start)), number
        assert hinterland.check(planner, case, result.plan).objective == result.objective
    return result
