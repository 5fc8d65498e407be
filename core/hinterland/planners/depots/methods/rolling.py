"""Our own policy: plan the lookahead anew in every period, and make only today's moves."""

import numpy as np

from hinterland.planners.depots.methods import exact
from hinterland.planners.depots.methods.locked_stock import spare_locks
from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.planners.depots.methods.published import offers
from hinterland.planners.depots.methods.time_space import best_flow
from hinterland.planners.depots.methods.window import Window
from hinterland.planners.depots.problem import Flows
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints


class Rolling:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._exact: dict[int, tuple[int, Ints]] = {}
        """Per type: the period in which its moves were proven best, and those moves."""
        self._too_hard: set[int] = set()

    def __call__(self, outlook: Outlook) -> Ints:
        network = outlook.network
        flows = _expected(outlook)
        errors = _errors(outlook)
        proven = outlook.nothing()
        planned = np.zeros((len(flows.supply), len(network.cost)), dtype=np.int64)
        for kind in np.unique(network.kind[network.origin[outlook.is_open]]).tolist():
            is_own = network.kind == kind
            lanes = network.kind[network.origin] == kind
            window = Window.of(outlook.state, kind, flows, outlook.locked)
            if (moves := self._exactly(outlook, window, kind, errors[:, is_own])) is not None:
                proven[lanes] = moves
            elif answer := best_flow(window, self._budget, _usual_error(errors[:, is_own])):
                planned[:, lanes] = answer.containers
            else:
                planned[0, lanes] = offers(outlook)[lanes]
        # The integer programme has seen every lock. A flow sees only those in its window.
        return proven + spare_locks(outlook, planned, self._budget)

    def _exactly(self, outlook: Outlook, window: Window, kind: int, errors: Ints) -> Ints | None:
        """Once the forecasts reach the end. The moves stay good for as long as the forecasts come true."""
        today = outlook.today
        (supply, _) = outlook.forecast
        if kind in self._exact and not errors[self._exact[kind][0] :].any():
            return np.asarray(self._exact[kind][1][today - self._exact[kind][0]])
        if (
            kind in self._too_hard
            or len(supply) < outlook.network.periods
            or window.arriving.size > exact.MOST_POOL_PERIODS
        ):
            return None
        if (answer := exact.best_moves(window, self._budget.part(0.4))[0]) is None:
            self._too_hard.add(kind)
            return None
        self._exact[kind] = today, answer.containers
        return np.asarray(answer.containers[0])


def _expected(outlook: Outlook) -> Flows:
    """The forecasts from today on, and then their means for long enough that the slowest lane can be judged."""
    network = outlook.network
    known = len(outlook.forecast.supply)
    steps = np.arange(1 + min(int(network.travel.max(initial=1)) - 1, network.periods - known))[:, None]
    return Flows(
        *(
            np.vstack([each[outlook.today :], np.diff((steps * each.mean(axis=0)).round(), axis=0)]).astype(np.int64)
            for each in outlook.forecast
        )
    )


def _errors(outlook: Outlook) -> Ints:
    """[past period, pool], of supply less demand."""
    (supply, demand) = outlook.forecast
    today = outlook.today
    return outlook.past.supply - outlook.past.demand - (supply - demand)[:today]


def _usual_error(errors: Ints) -> Floats:
    """The root mean square of each pool, drawn towards that of all pools while it has few periods of its own."""
    squares = (errors.astype(np.float64) ** 2).sum(axis=0)
    return np.asarray(np.sqrt((squares + 3 * squares.mean() / max(len(errors), 1)) / (len(errors) + 3)))
