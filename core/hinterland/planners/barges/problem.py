"""The input as arrays."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.cycle import Cycle, frequencies_in
from hinterland.planners.barges.tables import CLIENT_RULES, DOWN, MUST, NEVER, UP
from hinterland.tables.arrays import Array, Bools, Floats, Ints, among, texts
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables, table_in

HOURS_PER_DAY = 24
TOLERANCE_DAYS = 1e-6
"""A roundtrip may exceed a number of days by this much, so that rounding in a sum of hours costs no charter day."""
NO_DEPARTURE = 0
"""In place of a day of the cycle, which count from 1."""


class Service(NamedTuple):
    """A vessel at a frequency."""

    vessel: int
    per_week: float


class Call(NamedTuple):
    """A stop at a port, on the way down to the sea or back up."""

    port: int
    is_up: bool

    @property
    def direction(self) -> str:
        """As the table of calls spells it."""
        return UP if self.is_up else DOWN


class Problem:
    """One waterway, the vessels on offer and the orders of one cycle.

    Ports, vessels and orders are numbered as the rows of their tables, and each array below is indexed by the kind of
    thing under whose comment it stands. Quantities are in TEU, and days of the cycle count from 1.

    The input has no faults, so `km` differs between ports, `sail_h` grows with `km`, every sea port lies beyond every
    inland port, and each order joins one port of each kind. Nothing here changes once it is built.
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self._settings = settings
        ports = tables["ports"]
        vessels = tables["vessels"]
        orders = tables["barge_demand"]
        self.ports = Named(ports)
        self.vessels = Named(vessels)
        self.orders = Named(orders)

        self.cycle = Cycle.of(settings, tables)
        self.is_line: bool = settings["barge_perspective"] == "line"
        self.whole_days: bool = settings["barge_whole_days"]
        self.one_home: bool = settings["barge_one_home"]
        most_vessels = settings["barge_max_vessels"]
        self.max_vessels: int = len(vessels) if most_vessels is None else most_vessels
        self.turnaround_periods: int = math.ceil(settings["barge_turnaround_days"] / self.cycle.period_days)
        """The stock periods that a box is with the customer, before a loaded move and again after it."""

        # Per port
        self.km: Floats = ports["km"]
        self.sail_h: Floats = ports["sail_h"]
        """Like `km`, counted from a fixed point upstream."""
        self.is_sea: Bools = ports["kind"] == "sea"
        self.entry_cost: Floats = ports["entry_cost"]
        self.mooring_h: Floats = ports["mooring_h"]
        """Both per call."""
        self.handling_cost: Floats = ports["handling_cost"]
        self.handling_h: Floats = ports["handling_h"]
        """Both per TEU loaded or unloaded."""
        self.storage_cost: Floats = ports["storage_cost"]
        """Per empty TEU and day."""
        self.max_stock: Floats = np.nan_to_num(ports["max_stock_teu"], nan=np.inf)
        self.opening_stock: Floats = ports["opening_stock_teu"]
        """NaN where the plan may choose it."""
        self.downstream: Ints = np.argsort(self.km)
        """The ports in the order in which a vessel passes them on its way to the sea."""
        self.rank: Ints = np.argsort(self.downstream)
        """A port's place in `downstream`."""

        # Per pair of ports, as [origin, destination]
        truck_rate = self._rates("truck_rate")
        self.lacks_truck_rate: Bools = np.isnan(truck_rate)
        self.truck_rate: Floats = np.nan_to_num(truck_rate, nan=settings["barge_fallback_rate"])
        """Per TEU."""

        # Per vessel
        self.capacity: Ints = vessels["capacity_teu"].astype(np.int64)
        self.day_cost: Floats = vessels["day_cost"]
        self.km_cost: Floats = vessels["km_cost"]
        self.frequencies = [_distinct_frequencies(listed) for listed in vessels["roundtrips_per_week"]]
        """The roundtrips a week that it may sail."""
        self.departure_day: Ints = np.nan_to_num(vessels["departure_day"], nan=self.cycle.week_days).astype(np.int64)
        """One day on which it may leave. Its other departures are whole intervals away."""

        # Per order
        self.origin: Ints = self.ports.find(orders["origin"])
        self.destination: Ints = self.ports.find(orders["destination"])
        self.loaded: Ints = orders["loaded_teu"].astype(np.int64)
        self.size: Ints = self.loaded if self.is_line else self.loaded + orders["empty_teu"].astype(np.int64)
        """What is to be carried. A line decides on its empties itself, so those of an order do not count."""
        booked_for = (orders["week"] - 1) * self.cycle.week_days + orders["day"]
        rolled_to = orders["rolled_to_day"]
        self.ready: Ints = np.where(np.isnan(rolled_to), booked_for, rolled_to).astype(np.int64)
        """The day of the cycle; for an order that was rolled, the day that it was rolled to."""
        self.max_wait: Floats = np.nan_to_num(orders["max_wait_days"], nan=np.inf)
        self.revenue: Floats = np.zeros(len(orders)) if self.is_line else self._freight()
        """For the whole order."""
        self.order_handling_cost: Floats = self.handling_cost[self.origin] + self.handling_cost[self.destination]
        self.order_handling_h: Floats = self.handling_h[self.origin] + self.handling_h[self.destination]
        """Both per TEU, at the two ends together."""
        self.client, self.clients = _clients(orders)
        """The number of the order's client; and per client, its name."""
        self.client_rules = table_in(tables, CLIENT_RULES)
        self.must_carry: Bools = self._of_clients_with_rule(MUST)
        self.never_carry: Bools = self._of_clients_with_rule(NEVER)

    def with_orders(self, orders: Table) -> "Problem":
        return Problem({**self.tables, orders.name: orders}, self._settings)

    def _of_clients_with_rule(self, carry: str) -> Bools:
        rules = self.client_rules
        return among(self.clients, rules["client"][rules["carry"] == carry].tolist())[self.client]

    def _rates(self, column: str) -> Floats:
        """[origin, destination], or NaN. A row serves the way back too, unless that has its own."""
        table = self.tables["barge_rates"]
        origin = self.ports.find(table["origin"])
        destination = self.ports.find(table["destination"])
        rates = np.full((len(self.ports), len(self.ports)), np.nan)
        rates[destination, origin] = table[column]
        rates[origin, destination] = table[column]
        return rates

    def _freight(self) -> Floats:
        loaded_rate = np.nan_to_num(self._rates("loaded_rate")[self.origin, self.destination])
        empty_rate = np.nan_to_num(self._rates("empty_rate")[self.origin, self.destination])
        return np.asarray(self.loaded * loaded_rate + (self.size - self.loaded) * empty_rate)

    def interval(self, service: Service) -> int:
        """The days from one departure to the next."""
        return self.cycle.interval(service.per_week) or self.cycle.days

    def departures(self, service: Service) -> range:
        """The days of the cycle on which the service may leave."""
        interval = self.interval(service)
        first = (int(self.departure_day[service.vessel]) - 1) % interval + 1
        return range(first, self.cycle.days + 1, interval)

    def first_departure_from(self, service: Service, day: int) -> int:
        """The first departure on or after a day, which may be in the next cycle."""
        return min(self.departures(service), key=lambda departure: (departure - day) % self.cycle.days)

    def next_departure(self, service: Service) -> Ints:
        """Per order, the one day that the service offers it; NO_DEPARTURE if the order cannot wait so long."""
        wait = (self.departure_day[service.vessel] - self.ready) % self.interval(service)
        day = (self.ready + wait - 1) % self.cycle.days + 1
        return np.where(wait <= self.max_wait, day, NO_DEPARTURE)

    def sailing_order(self, call: Call) -> tuple[bool, float]:
        """The key that sorts calls as a vessel makes them."""
        return call.is_up, -self.km[call.port] if call.is_up else self.km[call.port]

    def joins_inland_and_sea(self, calls: Iterable[Call]) -> bool:
        """Whether there is a call at each kind of port, as every roundtrip needs."""
        return {bool(self.is_sea[call.port]) for call in calls} == {False, True}

    def service_words(self, service: Service) -> str:
        """As the parameter `barge_service` spells it."""
        return f"{self.vessels.names[service.vessel]}:{service.per_week:g}"


def _distinct_frequencies(listed: str) -> list[float]:
    return list(dict.fromkeys(per_week for per_week in frequencies_in(listed) if per_week))


def _clients(orders: Table) -> tuple[Ints, Array]:
    """Per order the number of its client, and per client its name.

    An order without a client is a client of its own. It goes by the order's name, even if a real client does too.
    """
    numbers: dict[tuple[str, bool], int] = {}
    client_of = []
    for client, order in zip(orders["client"], orders["order"], strict=True):
        is_anonymous = not client
        client_of.append(numbers.setdefault((client or order, is_anonymous), len(numbers)))
    return np.array(client_of, dtype=np.int64), texts(name for name, _ in numbers)
