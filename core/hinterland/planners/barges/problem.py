"""The input as arrays."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.cycle import Cycle, frequencies_in
from hinterland.tables.arrays import Floats, Ints, look_up, numbering, texts
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables

TOLERANCE_DAYS = 1e-6


class Service(NamedTuple):
    """A vessel at a frequency."""

    vessel: int
    per_week: float


class Call(NamedTuple):
    port: int
    is_up: bool


class Problem:
    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        ports = tables["ports"]
        vessels = tables["vessels"]
        orders = tables["barge_demand"]
        self.ports = Named(ports)
        self.vessels = Named(vessels)
        self.orders = Named(orders)
        self.cycle = cycle = Cycle.of(settings, tables)
        self.is_line: bool = settings["barge_perspective"] == "line"
        self.whole_days: bool = settings["barge_whole_days"]
        self.one_home: bool = settings["barge_one_home"]
        self.max_vessels: int = len(vessels) if (most := settings["barge_max_vessels"]) is None else most
        self.lag: int = -(-settings["barge_turnaround_days"] // cycle.period_days)
        """The stock periods that a box is with the customer."""

        self.km: Floats = ports["km"]
        self.sail_h: Floats = ports["sail_h"]
        self.entry_cost: Floats = ports["entry_cost"]
        self.mooring_h: Floats = ports["mooring_h"]
        self.handling_cost: Floats = ports["handling_cost"]
        self.handling_h: Floats = ports["handling_h"]
        self.max_stock: Floats = np.nan_to_num(ports["max_stock_teu"], nan=np.inf)
        self.is_sea = ports["kind"] == "sea"
        self.downstream = np.argsort(self.km)

        self.capacity: Ints = vessels["capacity_teu"].astype(np.int64)
        self.day_cost: Floats = vessels["day_cost"]
        self.km_cost: Floats = vessels["km_cost"]
        self.frequencies = [
            list(dict.fromkeys(filter(None, frequencies_in(each)))) for each in vessels["roundtrips_per_week"]
        ]
        self.anchor: Ints = np.nan_to_num(vessels["departure_day"], nan=cycle.week_days).astype(np.int64)

        self.origin, self.destination = (self.ports.find(orders[end]) for end in ("origin", "destination"))
        self.loaded: Ints = orders["loaded_teu"].astype(np.int64)
        self.size: Ints = self.loaded + orders["empty_teu"].astype(np.int64) * (not self.is_line)
        self.ready: Ints = ((orders["week"] - 1) * cycle.week_days + orders["day"]).astype(np.int64)
        self.max_wait: Floats = np.nan_to_num(orders["max_wait_days"], nan=np.inf)
        keys = texts(client or f"\0{order}" for client, order in zip(orders["client"], orders["order"], strict=True))
        self.client = look_up(keys, numbering(dict.fromkeys(keys)))
        self.clients = texts(key.removeprefix("\0") for key in dict.fromkeys(keys))

        loaded_rate, empty_rate, truck_rate = map(self._rates, ("loaded_rate", "empty_rate", "truck_rate"))
        self.lacks_truck_rate = np.isnan(truck_rate)
        self.truck_rate: Floats = np.nan_to_num(truck_rate, nan=settings["barge_fallback_rate"])
        """[origin, destination]"""
        ends = self.origin, self.destination
        earned = self.loaded * np.nan_to_num(loaded_rate[ends]) + (self.size - self.loaded) * np.nan_to_num(
            empty_rate[ends]
        )
        self.revenue: Floats = earned * (not self.is_line)
        self.order_handling_cost = self.handling_cost[self.origin] + self.handling_cost[self.destination]
        self.order_handling_h = self.handling_h[self.origin] + self.handling_h[self.destination]
        """Both per TEU."""

    def _rates(self, column: str) -> Floats:
        table = self.tables["barge_rates"]
        rates = np.full((len(self.ports),) * 2, np.nan)
        origin, destination = (self.ports.find(table[end]) for end in ("origin", "destination"))
        rates[destination, origin] = table[column]
        rates[origin, destination] = table[column]
        return rates

    def interval(self, service: Service) -> int:
        return self.cycle.interval(service.per_week) or self.cycle.days

    def departures(self, service: Service) -> range:
        interval = self.interval(service)
        return range((int(self.anchor[service.vessel]) - 1) % interval + 1, self.cycle.days + 1, interval)

    def next_departure(self, service: Service) -> Ints:
        """Per order, the one day that the service offers it; 0 if the order cannot wait so long."""
        wait = (self.anchor[service.vessel] - self.ready) % self.interval(service)
        return np.where(wait <= self.max_wait, (self.ready + wait - 1) % self.cycle.days + 1, 0)

    def sailing_order(self, call: Call) -> tuple[bool, float]:
        return call.is_up, -self.km[call.port] if call.is_up else self.km[call.port]

    def service_words(self, service: Service) -> str:
        return f"{self.vessels.names[service.vessel]}:{service.per_week:g}"
