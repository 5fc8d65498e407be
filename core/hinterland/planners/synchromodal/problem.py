"""The input as arrays. Times are minutes since 1970, and delay scenario 0 is the base."""

from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.planners.synchromodal.tables import BASE, TRIPS
from hinterland.tables.arrays import Array, Floats, Ints, group_starts, look_up, numbering, texts
from hinterland.tables.named import Named
from hinterland.tables.parsing import items_of, parse
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables

NONE = -1
"""As a slot, the trip does not run; as a trip, the order is unserved."""


class Prices(NamedTuple):
    hire: float
    cancel: float
    unserved_teu: float


class Decisions(NamedTuple):
    slot: Ints
    """[scenario, trip]: 0 is the timetabled one."""
    trip: Ints
    """[scenario, order]"""

    def copy(self) -> "Decisions":
        return Decisions(self.slot.copy(), self.trip.copy())


def slots_in(listed: str) -> Array:
    return parse(TRIPS.column("departure"), items_of(listed)).values


def _whole(values: Array) -> Ints:
    return values.astype(np.int64)


class Problem:
    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self.prices = Prices(
            settings["trainset_hire_cost"], settings["trip_cancel_cost"], settings["rail_unserved_cost_per_teu"]
        )
        self.truck_teu: int = settings["onward_truck_teu"]
        lines = tables["lines"]
        trips = tables["trips"]
        orders = tables["orders"]
        self.lines = Named(lines)
        self.trips = Named(trips)
        self.orders = Named(orders)
        self.customers = Named(tables["customers"])

        listed = tables["delay_scenarios"]
        weights = {BASE: 1.0} | dict(zip(listed["delay_scenario"], listed["weight"].tolist(), strict=True))
        self.scenarios = texts(weights)
        self.scenario_numbers = numbering(weights)
        self.chance: Floats = np.array(list(weights.values())) / sum(weights.values())
        limits.ORDER_TRIPS.check(len(orders) * len(trips), "The input")
        limits.SCENARIO_CELLS.check(len(weights) * (len(orders) + len(trips)), "The input")

        self.hubs = texts(dict.fromkeys(lines["origin"]))
        hub_of_line = look_up(lines["origin"], numbering(self.hubs))
        self.owned = _whole(np.bincount(hub_of_line, lines["trainsets"], len(self.hubs)))
        self.max_trips: Floats = np.nan_to_num(lines["max_trips"], nan=np.inf)
        self.line = self.lines.find(trips["line"])
        self.hub = hub_of_line[self.line]
        self.capacity, self.travel = (
            _whole(np.where(np.isnan(trips[name]), lines[name][self.line], trips[name]))
            for name in ("capacity_teu", "travel_min")
        )
        self.back = _whole(lines["return_min"][self.line])
        slots = [
            _whole(np.append(first, slots_in(later)))
            for first, later in zip(trips["departure"], trips["later_slots"], strict=True)
        ]
        self.slot_count = _whole(np.array(list(map(len, slots))))
        self.first_slot = group_starts(np.repeat(np.arange(len(trips)), self.slot_count), len(trips))
        self.slot_time: Ints = np.concatenate([np.zeros(0, dtype=np.int64), *slots])
        self.timetabled = _whole(trips["departure"])

        delays = tables["delays"]
        self.delay, self.return_delay = np.zeros((2, len(weights), len(trips)), dtype=np.int64)
        cells = look_up(delays["delay_scenario"], self.scenario_numbers), self.trips.find(delays["trip"])
        self.delay[cells], self.return_delay[cells] = delays["delay_min"], delays["return_delay_min"]

        self.size = _whole(orders["size_teu"])
        self.due = _whole(orders["due"])
        self.customer = self.customers.find(orders["customer"])
        self.placed = np.bincount(self.customer, minlength=len(self.customers))
        self.allowed_late: Floats = (1 - tables["customers"]["service_level"]) * self.placed
        self._connect()

    def _connect(self) -> None:
        """What each trip can do for each order, as arrays [order, trip]."""
        lines = self.lines.table
        orders = self.orders.table
        lanes = self.tables["truck_lanes"]
        places = numbering(dict.fromkeys([*lines["destination"], *orders["destination"]]))
        starts, ends = (look_up(lanes[end], places) for end in ("origin", "destination"))
        goal = look_up(orders["destination"], places)
        terminal = look_up(lines["destination"], places)[self.line]
        between = np.full((len(places) + 1, terminal.max(initial=0) + 1), NONE)
        is_used = (starts >= 0) & (starts < between.shape[1])
        between[ends[is_used], starts[is_used]] = np.flatnonzero(is_used)
        self.is_direct = goal[:, None] == terminal
        self.lane: Ints = np.where(self.is_direct, NONE, between[goal[:, None], terminal])
        self.lane_cost: Floats = np.append(lanes["cost"], 0.0)
        self.lane_min = _whole(np.append(lanes["travel_min"], 0))
        """With a last entry for no lane."""
        self.starts_there = look_up(orders["origin"], numbering(self.hubs))[:, None] == self.hub
        self.is_released = _whole(orders["release"])[:, None] <= self.timetabled
        self.can_ride = self.starts_there & self.is_released & (self.is_direct | (self.lane != NONE))
        self.can_carry = self.can_ride & (self.size[:, None] <= self.capacity)
        """The same, and the train is large enough."""

    def slots_of(self, trip: int) -> Ints:
        return self.slot_time[self.first_slot[trip] : self.first_slot[trip + 1]]

    def nothing(self) -> Decisions:
        return Decisions(*(np.full((len(self.scenarios), len(things)), NONE) for things in (self.trips, self.orders)))
