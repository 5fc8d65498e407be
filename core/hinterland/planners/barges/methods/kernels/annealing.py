"""Simulated annealing on which vessel carries each order. Too much cargo and too many hours are penalised."""

import numpy as np

from hinterland.planners.barges.methods.kernels.moves import random_move, undo_move
from hinterland.planners.barges.methods.kernels.state import BEST_PROFIT, DOWN, MARGIN, NO_TURN, UP, Instance, Workspace
from hinterland.planners.barges.problem import HOURS_PER_DAY, TOLERANCE_DAYS
from hinterland.solving.jit import inner, kernel
from hinterland.solving.jit_random import chance

_LEAST_GAIN = 1e-6
"""The running sums drift by less than this, so a smaller gain is no new best."""


@inner
def _profit_and_penalty(instance: Instance, workspace: Workspace) -> tuple[float, float]:
    """Of the present assignment. The penalty is 0 exactly if it keeps all capacities and intervals."""
    profit = workspace.totals[MARGIN]
    penalty = 0.0
    for vessel in range(len(instance.capacity)):
        first_trip = instance.first_trip[vessel]
        end_trip = instance.first_trip[vessel + 1]
        interval = instance.interval[vessel]
        shared_home = len(instance.km)
        for trip in range(first_trip, end_trip):
            shared_home = min(shared_home, workspace.highest[trip])

        for trip in range(first_trip, end_trip):
            turn = workspace.turn[trip]
            if turn == NO_TURN:
                continue
            home = shared_home if instance.one_home else workspace.highest[trip]
            days = (2 * (instance.sail_h[turn] - instance.sail_h[home]) + workspace.work_h[trip]) / HOURS_PER_DAY
            penalty += HOURS_PER_DAY * instance.hour_penalty * max(0.0, days - interval - TOLERANCE_DAYS)
            penalty += instance.teu_penalty * max(0, workspace.teu[trip, DOWN] - instance.capacity[vessel])
            penalty += instance.teu_penalty * max(0, workspace.teu[trip, UP] - instance.capacity[vessel])
            if instance.whole_days:
                days = np.ceil(min(days, interval) - TOLERANCE_DAYS)
            km = 2 * (instance.km[turn] - instance.km[home])
            profit -= days * instance.day_cost[vessel] + km * instance.km_cost[vessel]
    return profit, penalty


@kernel
def anneal(instance: Instance, workspace: Workspace, steps: int, temperature: float) -> None:
    """Try so many moves by the Metropolis rule, and keep the best assignment without a penalty in `best_vessel`."""
    profit, penalty = _profit_and_penalty(instance, workspace)
    present = profit - penalty
    for _ in range(steps):
        random_move(instance, workspace)
        profit, penalty = _profit_and_penalty(instance, workspace)
        if profit - penalty < present + temperature * np.log(chance(workspace.rng)):
            undo_move(instance, workspace)
            continue
        present = profit - penalty
        if penalty == 0 and profit > workspace.totals[BEST_PROFIT] + _LEAST_GAIN:
            workspace.totals[BEST_PROFIT] = profit
            for order in range(len(workspace.vessel)):
                workspace.best_vessel[order] = workspace.vessel[order]
