"""The input as arrays."""

from typing import NamedTuple

import numpy as np

from hinterland import limits
from hinterland.planners.synchromodal.tables import BASE, NOW, TRIPS
from hinterland.tables.arrays import Array, Bools, Floats, Ints, Texts, group_starts, look_up, numbering, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.named import Named
from hinterland.tables.parsing import items_of, parse
from hinterland.tables.settings import Values
from hinterland.tables.table import Tables

NONE = -1
"""As a slot, the trip does not run; as a trip, the order is unserved; as a lane, the order needs no truck."""
MINUTES_PER_HOUR = 60


class Prices(NamedTuple):
    hire: float
    cancel: float
    unserved_teu: float
    late_min: float
    """Per order and minute."""


class Decisions(NamedTuple):
    """All that a plan decides."""

    slot: Ints
    """[scenario, trip]: among the trip's own, of which 0 is the timetabled one; or NONE."""
    trip: Ints
    """[scenario, order]: or NONE."""

    def copy(self) -> "Decisions":
        return Decisions(self.slot.copy(), self.trip.copy())


def slots_in(listed: str) -> Array:
    """The times in a cell of `later_slots`; NaT for one that cannot be read."""
    return parse(TRIPS.column("departure"), items_of(listed)).values


class Problem:
    """Valid input as arrays, which nothing changes afterwards.

    Lines, trips, orders, customers and lanes are numbered by their rows. Delay scenario 0 is the base, whether or not
    it is listed. Times are whole minutes since 1970, durations are minutes, and sizes are TEU.

    [scenario]         `scenarios` (names), `chance` (adds up to 1)
    [hub]              `hubs` (names), `owned` (trainsets)
    [line]             `max_trips` (infinite if there is no limit)
    [trip]             `line`, `hub`, `capacity`, `travel`, `back`, `timetabled`, `slot_count`, `first_slot`, and what
                       has been reported: `late`, `return_late`
    [slot]             `slot_time` (trip after trip, and rising within each), `slot_trip`, `is_over` (before now)
    [scenario, trip]   `delay`, `return_delay`
    [scenario, slot]   `arrival`, `ready`: when the cargo is unloaded, and when the trainset can leave again
    [order]            `size`, `due`, `customer`
    [customer]         `placed` (orders), `allowed_late` (the expected late orders that its promise allows)
    [lane]             `lane_cost`, `lane_min`: each with a further entry of 0, which the lane NONE finds
    [order, trip]      `lane`, and what `_connect_orders` says of each pair
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self.prices = Prices(
            hire=settings["trainset_hire_cost"],
            cancel=settings["trip_cancel_cost"],
            unserved_teu=settings["rail_unserved_cost_per_teu"],
            late_min=settings["rail_late_cost_per_h"] / MINUTES_PER_HOUR,
        )
        now = settings[NOW.name]
        self.now: int | None = None if now is None else int(np.array(now, dtype=TIME_TYPE).astype(np.int64))
        self.truck_teu: int = settings["onward_truck_teu"]
        self.lines = Named(tables["lines"])
        self.trips = Named(tables["trips"])
        self.orders = Named(tables["orders"])
        self.customers = Named(tables["customers"])
        self._read_scenarios()
        self._read_trips()
        self._read_slots()
        self._time_slots()
        self._read_orders()
        self._connect_orders()

    def slots_of(self, trip: int) -> Ints:
        """Their times."""
        return self.slot_time[self.first_slot[trip] : self.first_slot[trip + 1]]

    def among_all_slots(self, slot: Ints) -> Ints:
        """From the slots of `Decisions` to places in `slot_time`. A trip that does not run has its timetabled one."""
        return np.asarray(self.first_slot[:-1] + np.maximum(slot, 0))

    def departure_times(self, slot: Ints) -> Ints:
        """From the slots of `Decisions` to minutes."""
        return np.asarray(self.slot_time[self.among_all_slots(slot)])

    def is_before_now(self, minutes: Ints) -> Bools:
        return np.zeros(minutes.shape, dtype=bool) if self.now is None else minutes < self.now

    def trip_names(self, trips: Ints, otherwise: str = "") -> Texts:
        """In the same shape, with `otherwise` for NONE."""
        names = np.full(trips.shape, otherwise, dtype=object)
        names[trips != NONE] = self.trips.names[trips[trips != NONE]]
        return names

    def _read_scenarios(self) -> None:
        listed = self.tables["delay_scenarios"]
        weights = {BASE: 1.0} | dict(zip(listed["delay_scenario"], listed["weight"].tolist(), strict=True))
        self.scenarios = texts(weights)
        self.scenario_numbers = numbering(weights)
        self.chance: Floats = np.array(list(weights.values())) / sum(weights.values())
        limits.ORDER_TRIPS.check(len(self.orders) * len(self.trips), "The input")
        limits.SCENARIO_CELLS.check(len(weights) * (len(self.orders) + len(self.trips)), "The input")

        delays = self.tables["delays"]
        scenario = look_up(delays["delay_scenario"], self.scenario_numbers)
        trip = self.trips.find(delays["trip"])
        self.delay: Ints = np.zeros((len(weights), len(self.trips)), dtype=np.int64)
        self.return_delay: Ints = np.zeros_like(self.delay)
        self.delay[scenario, trip] = delays["delay_min"]
        self.return_delay[scenario, trip] = delays["return_delay_min"]

    def _read_trips(self) -> None:
        lines = self.lines.table
        trips = self.trips.table
        self.hubs = texts(dict.fromkeys(lines["origin"]))
        hub_of_line = look_up(lines["origin"], numbering(self.hubs))
        self.owned = _whole(np.bincount(hub_of_line, lines["trainsets"], len(self.hubs)))
        self.max_trips: Floats = np.nan_to_num(lines["max_trips"], nan=np.inf)
        self.line = self.lines.find(trips["line"])
        self.hub = hub_of_line[self.line]

        def own_or_lines(column: str) -> Ints:
            return _whole(np.where(np.isnan(trips[column]), lines[column][self.line], trips[column]))

        self.capacity = own_or_lines("capacity_teu")
        self.travel = own_or_lines("travel_min")
        self.back = _whole(lines["return_min"][self.line])
        self.late = _whole(trips["running_late_min"])
        self.return_late = _whole(trips["returning_late_min"])

    def _read_slots(self) -> None:
        trips = self.trips.table
        self.timetabled = _whole(trips["departure"])
        times = [
            _whole(np.append(first, slots_in(later)))
            for first, later in zip(trips["departure"], trips["later_slots"], strict=True)
        ]
        self.slot_count = np.array([len(own) for own in times], dtype=np.int64)
        self.slot_trip: Ints = np.repeat(np.arange(len(trips)), self.slot_count)
        self.first_slot = group_starts(self.slot_trip, len(trips))
        self.slot_time: Ints = np.concatenate([np.zeros(0, dtype=np.int64), *times])
        self.is_over = self.is_before_now(self.slot_time)

    def _time_slots(self) -> None:
        """A way that has ended by now went as reported, so no delay scenario delays it any more."""
        trip = self.slot_trip
        arrival = self.slot_time + (self.travel + self.late)[trip]
        ready = arrival + (self.back + self.return_late)[trip]
        # The minute of now counts as ended: a trainset that is back then may leave then.
        delay = np.where(self.is_before_now(arrival - 1), 0, self.delay[:, trip])
        return_delay = np.where(self.is_before_now(ready - 1), 0, self.return_delay[:, trip])
        self.arrival: Ints = arrival + delay
        self.ready: Ints = ready + delay + return_delay

    def _read_orders(self) -> None:
        orders = self.orders.table
        self.size = _whole(orders["size_teu"])
        self.due = _whole(orders["due"])
        self.customer = self.customers.find(orders["customer"])
        self.placed = np.bincount(self.customer, minlength=len(self.customers))
        self.allowed_late: Floats = (1 - self.customers.table["service_level"]) * self.placed

    def _connect_orders(self) -> None:
        """What each trip can do for each order, as arrays [order, trip]."""
        lines = self.lines.table
        orders = self.orders.table
        lanes = self.tables["truck_lanes"]
        terminals = numbering(dict.fromkeys(lines["destination"]))
        places = numbering(dict.fromkeys([*terminals, *orders["destination"]]))  # A terminal has one number in both.
        lane_start = look_up(lanes["origin"], terminals)
        lane_end = look_up(lanes["destination"], places)
        useful = np.flatnonzero((lane_start >= 0) & (lane_end >= 0))
        lane_between = np.full((len(terminals), len(places)), NONE)
        lane_between[lane_start[useful], lane_end[useful]] = useful

        destination = look_up(orders["destination"], places)[:, None]
        terminal = look_up(lines["destination"], terminals)[self.line]
        self.is_direct: Bools = destination == terminal
        self.lane: Ints = np.where(self.is_direct, NONE, lane_between[terminal, destination])
        self.lane_cost: Floats = np.append(lanes["cost"], 0.0)
        self.lane_min = _whole(np.append(lanes["travel_min"], 0))
        self.starts_there: Bools = look_up(orders["origin"], numbering(self.hubs))[:, None] == self.hub
        self.is_released: Bools = _whole(orders["release"])[:, None] <= self.timetabled
        self.can_ride: Bools = self.starts_there & self.is_released & (self.is_direct | (self.lane != NONE))
        """The ride breaks no rule, unless the train is too full."""
        self.can_carry: Bools = self.can_ride & (self.size[:, None] <= self.capacity)
        """The same, and the empty train is large enough."""


def _whole(values: Array) -> Ints:
    return values.astype(np.int64)
