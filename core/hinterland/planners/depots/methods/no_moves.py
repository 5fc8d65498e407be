"""The method `none`. It is our yardstick, and not in the paper."""

from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request


def solve(request: Request[Problem]) -> Outcome:
    """Add nothing to the locked and past moves."""
    run = DepotsRun(request)
    run.offer_moves([])
    return run.outcome()
