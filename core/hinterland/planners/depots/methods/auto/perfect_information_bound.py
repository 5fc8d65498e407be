"""The least cost for somebody who knows all the actual flows and counts in advance, which no policy can beat."""

import numpy as np

from hinterland.planners.depots.methods.auto import mip, time_space
from hinterland.planners.depots.methods.auto.window import Window
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.simulator import Simulator
from hinterland.tables.arrays import Floats

_MOST_ARCS = 4_000_000
"""A larger flow takes too much memory, and would not be solved in a usual time limit."""


def prove_bound(run: DepotsRun) -> None:
    """Give the incumbent the sum of each container type's bound and the cost of the fixed moves."""
    network = run.problem.network
    if time_space.arc_count(network) > _MOST_ARCS:
        run.note(f"There is no bound, because its flow would have more than {_MOST_ARCS:,} arcs.")
        return
    windows = _whole_horizon(run)
    bounds = []
    for window in windows:
        bound = time_space.lower_bound(window, run.budget)
        if bound is None:
            run.note("There is no bound, because its flow was not solved in time.")
            return
        bounds.append(bound)

    for done, window in enumerate(windows):
        if mip.is_small_enough(window):
            equal_share = run.budget.part(1 / (len(windows) - done))
            bounds[done] = max(bounds[done], mip.solve(window, equal_share).bound)
    fixed_cost = float(run.fixed.sum(axis=0) @ network.lanes.cost)
    run.incumbent.prove(sum(bounds) + fixed_cost)


def _whole_horizon(run: DepotsRun) -> list[Window]:
    """For each container type, a window from the first period to the last, with the actual flows and counts."""
    network = run.problem.network
    if not network.periods:
        return []
    state = Simulator(network)
    known_stock = _known_stock(run)
    windows = []
    for container_type in np.unique(network.pools.container_type).tolist():
        part = network.of_type(container_type)
        window = Window.of(state, part, run.problem.actual, locked=run.fixed, lane_room=run.lane_room)
        windows.append(window.with_counts(known_stock[:, part.pools]))
    return windows


def _known_stock(run: DepotsRun) -> Floats:
    """[period, pool]: the stock before the moves leave where no plan can alter it, and else NaN.

    Up to today that is everywhere. What a past move sent beyond the stock did arrive, and so was there.
    """
    today = run.problem.today
    known = run.problem.counted.copy()
    known[: today + 1] = run.start.opening_stock[: today + 1]
    known[:today] += run.start.shortfall[:today]
    return known
