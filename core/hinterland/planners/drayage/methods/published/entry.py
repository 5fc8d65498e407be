"""What every published method does first and last."""

from collections.abc import Callable
from functools import wraps

from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.problem import Problem
from hinterland.planners.planner import Outcome, Request


def published_method(work: Callable[[DrayageRun], None]) -> Callable[[Request[Problem]], Outcome]:
    """Make a method of a function that offers tours to a run. It is called only if there are jobs and trucks to plan.

    The thesis knows no locks, so a truck with a locked job is kept as it is.
    """

    @wraps(work)
    def method(request: Request[Problem]) -> Outcome:
        run = DrayageRun(request)
        if run.network.most_trucks:
            work(run)
        return run.outcome()

    return method
