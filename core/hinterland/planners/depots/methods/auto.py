"""The rolling policy, and beside it the bound of perfect information."""

from dataclasses import replace

import numpy as np

from hinterland.planners.depots.methods import exact
from hinterland.planners.depots.methods.playing import Given
from hinterland.planners.depots.methods.published import play_with_fallback
from hinterland.planners.depots.methods.rolling import Rolling
from hinterland.planners.depots.methods.time_space import best_flow
from hinterland.planners.depots.methods.window import Window
from hinterland.planners.depots.problem import Problem
from hinterland.planners.depots.simulator import Simulator
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_MOST_ARCS = 4_000_000


def auto(request: Request[Problem]) -> Outcome:
    budget = request.budget
    outcomes = list[Outcome]()
    bounds = list[float | None]()
    budget.together(
        lambda: outcomes.append(play_with_fallback(request, Rolling(budget))),
        lambda: bounds.append(
            hindsight(request.problem, Given.of(request), budget) if request.parameters["depot_bound"] else None
        ),
    )
    return replace(outcomes[0], bound=bounds[0])


def hindsight(problem: Problem, given: Given, budget: Budget) -> float | None:
    """No moves cost less on the actual flows, even for somebody who knows them all."""
    network = problem.network
    state = Simulator(problem.network)
    if network.periods * (len(network.cost) + 4 * network.pools) > _MOST_ARCS:
        return None
    kinds = np.unique(network.kind).tolist() if network.periods else []
    windows = [Window.of(state, kind, problem.actual, given.sent, problem.today) for kind in kinds]
    bounds = [answer.bound for window in windows if (answer := best_flow(window, budget))]
    if len(bounds) < len(windows):
        return None
    for done, window in enumerate(windows):
        if window.arriving.size <= exact.MOST_POOL_PERIODS:
            bounds[done] = max(bounds[done], exact.best_moves(window, budget.part(1 / (len(windows) - done)))[1])
    return sum(bounds) + float(given.sent.sum(axis=0) @ network.cost)
