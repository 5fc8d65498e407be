"""Each pool's balance over today and tomorrow, which is as far as the paper's single-period policies look."""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.depots.methods.outlook import Outlook
from hinterland.tables.arrays import Ints


def positive_part(values: Ints) -> Ints:
    return np.maximum(values, 0)


@dataclass(frozen=True)
class TwoPeriods:
    """Containers per pool, if nothing more is moved. A net below 0 is a lack."""

    stock: Ints
    net_today: Ints
    """Today's forecast supply, less its forecast demand and the queue."""
    net_tomorrow: Ints
    """Tomorrow's forecast supply and the arrivals, less its forecast demand."""

    @classmethod
    def of(cls, outlook: Outlook, arrivals: Ints) -> "TwoPeriods":
        """`arrivals` [pool] are the containers that are counted on for tomorrow."""
        supply, demand = outlook.forecast
        today = outlook.today
        return cls(
            stock=outlook.state.stock,
            net_today=supply[today] - demand[today] - outlook.state.queue,
            net_tomorrow=supply[today + 1] + arrivals - demand[today + 1],
        )

    @classmethod
    def assuming_one_period_of_travel(cls, outlook: Outlook) -> "TwoPeriods":
        """All containers under way count as arriving tomorrow. Otherwise a pool would order them again each period."""
        return cls.of(outlook, arrivals=outlook.state.arriving[outlook.today + 1 :].sum(axis=0))

    @property
    def balance(self) -> Ints:
        """What is left at the end of tomorrow."""
        return self.stock + self.net_today + self.net_tomorrow

    @property
    def need(self) -> Ints:
        """The requests that would still wait at the end of tomorrow."""
        return positive_part(-self.balance)

    @property
    def free_stock(self) -> Ints:
        """The stock that can leave today with today's requests still served."""
        return np.minimum(self.stock, positive_part(self.stock + self.net_today))

    @property
    def spare(self) -> Ints:
        """The stock that can leave today with every request still served by the end of tomorrow."""
        return np.minimum(self.stock, positive_part(self.balance))
