"""The policy of `auto`: plan the lookahead anew in every period, and make only today's moves."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.depots.methods.auto import forecasts, mip, time_space
from hinterland.planners.depots.methods.auto.window import Window
from hinterland.planners.depots.methods.locked_stock import spare_locks
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.tables.arrays import Ints

_MIP_SHARE = 0.4
"""Of the budget that is left. The rest is for the other types, the later periods and the bound."""


class _Schedule(NamedTuple):
    """One container type's moves up to the last period, which are optimal if the forecasts come true."""

    first_period: int
    containers: Ints
    """[period from the first, lane of the type]"""


class RollingHorizon:
    """A `Policy`. From one period to the next it remembers only how each type's integer programme ended."""

    def __init__(self, run: DepotsRun, change_cost: float = 0.0) -> None:
        """It keeps nothing of the run that leads to the actuals."""
        self._budget = run.budget
        self._note = run.note
        self._stand_in = run.stand_in
        self._promised = run.promised
        self._change_cost = change_cost
        self._schedules: dict[int, _Schedule] = {}
        self._too_hard: set[int] = set()
        """The types whose programme was not solved in its time, and so is not tried again."""

    def __call__(self, outlook: Outlook) -> Ints:
        network = outlook.network
        flows = forecasts.expected_flows(outlook)
        all_errors = forecasts.past_errors(outlook)
        by_mip = outlook.no_moves()
        by_flow = np.zeros((len(flows.supply), len(network.lanes)), dtype=np.int64)

        senders = network.lanes.origin[outlook.is_open]
        for container_type in np.unique(network.pools.container_type[senders]).tolist():
            part = network.of_type(container_type)
            window = Window.of(outlook.state, part, flows, locked=outlook.locked, lane_room=outlook.lane_room)
            if self._change_cost:
                promised = self._promised[outlook.today : outlook.today + window.periods, part.lanes]
                window = window.with_promises(promised, self._change_cost)
            errors = all_errors[:, part.pools]
            schedule = self._schedule(container_type, window, errors, outlook)
            if schedule is not None:
                by_mip[part.lanes] = schedule.containers[outlook.today - schedule.first_period]
                continue
            containers = time_space.best_moves(window, forecasts.standard_error(errors), self._budget)
            if containers is None:
                self._note(f"In period {outlook.today + 1} the flow was not solved in time, so {self._stand_in.deed}.")
                by_flow[0, part.lanes] = self._stand_in.policy(outlook)[part.lanes]
            else:
                by_flow[:, part.lanes] = containers

        # The integer programme has seen every lock. A flow sees only those in its window.
        return by_mip + spare_locks(outlook, by_flow, self._budget)

    def _schedule(self, container_type: int, window: Window, errors: Ints, outlook: Outlook) -> _Schedule | None:
        """The type's optimal moves, if they can be had. They are solved anew only after a surprise."""
        earlier = self._schedules.get(container_type)
        last_corrected = outlook.state.corrected[outlook.network.pools.container_type == container_type].max()
        if earlier is not None and not errors[earlier.first_period :].any() and last_corrected <= earlier.first_period:
            return earlier
        sees_the_end = len(outlook.forecast.supply) == outlook.network.periods
        if not sees_the_end or not mip.is_small_enough(window) or container_type in self._too_hard:
            return None
        containers = mip.solve(window, self._budget.part(_MIP_SHARE)).containers
        if containers is None:
            self._note("An integer programme was not solved in its time, so the flow planned in its place.")
            self._too_hard.add(container_type)
            return None
        self._schedules[container_type] = _Schedule(outlook.today, containers)
        return self._schedules[container_type]


class FewChanges:
    """A `Policy` that charges the run's cost of a change, from the first period in which it would make any.

    Until then it plans as if there were no start. The start's later moves may have been chosen on later news, and a
    flow that tried to provide for them would add moves to a plan that needs none.
    """

    def __init__(self, run: DepotsRun) -> None:
        self._promised = run.promised
        self._free = RollingHorizon(run)
        self._charged = RollingHorizon(run, run.change_cost)
        self._agrees_with_start = True

    def __call__(self, outlook: Outlook) -> Ints:
        promised: Ints = self._promised[outlook.today]
        self._agrees_with_start = self._agrees_with_start and np.array_equal(self._free(outlook), promised)
        return promised if self._agrees_with_start else self._charged(outlook)
