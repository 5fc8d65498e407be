"""The three plan tables read as roundtrips and truck moves, with the stock that follows."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hinterland.errors import quote
from hinterland.planners.barges.problem import Call, Problem, Service
from hinterland.planners.barges.roundtrip import NO_PORT, OWN_EMPTIES, Load, Roundtrip, load_of
from hinterland.planners.barges.tables import CALLS, CARGO, DIRECTIONS, ROUNDTRIPS, UP
from hinterland.planners.plan_reader import KNOWN_NAME, PlanReader
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.cells import canonical
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import complaint, unacceptable


class Truck(NamedTuple):
    day: int
    load: Load


class Plan:
    """What the plan tables say, whether or not that keeps the rules.

    A row that cannot be read is left out, and has a finding in `unreadable`. Quantities are in TEU.

    - `roundtrips`: by name, in the order of their table, each complete with its calls, cargo and home.
    - `parts`: per order, the roundtrips that carry some of it, each with that load.
    - `carried` and `ashore`: per order, what barges carry of it, and the rest.
    - `zeros`: the rows of 0 TEU, which count for nothing unless they are locked. Each has its roundtrip, if any.
    - `trucks`: a line's `trucked_empties`, and then what is ashore of each order. An operator has none.
    - `stock_change` and `stock`: [port, period], a line's gain of empties in the period and its stock at the end.
    - `opening_stock`: per port, as the input gives it, or else the least that keeps its stock from falling below 0.
    """

    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.roundtrip_table = table_in(tables, ROUNDTRIPS)
        self.call_table = table_in(tables, CALLS)
        self.cargo_table = table_in(tables, CARGO)
        self.roundtrips: dict[str, Roundtrip] = {}
        self.trucked_empties: list[Truck] = []
        self.parts = defaultdict[int, list[tuple[Roundtrip, Load]]](list)
        self.zeros: list[tuple[Roundtrip | None, Load]] = []
        self.unreadable: list[Finding] = []
        for table, read in (
            (self.roundtrip_table, self._read_roundtrips),
            (self.call_table, self._read_calls),
            (self.cargo_table, self._read_cargo),
        ):
            reader = PlanReader(table)
            read(reader)
            reader.check_cells("locked")  # Last, because a row counts even if this cell is wrong.
            self.unreadable += reader.findings
        self._find_homes()

        self.carried = np.zeros(len(problem.orders), dtype=np.int64)
        for order, parts in self.parts.items():
            self.carried[order] = sum(load.teu for _, load in parts)
        self.ashore: Ints = np.maximum(0, problem.size - self.carried)
        self.trucks = [*self.trucked_empties, *self._trucked_orders()] if problem.is_line else []

        no_stock = np.zeros((len(problem.ports), problem.cycle.periods), dtype=np.int64)
        self.stock_change = self._stock_change() if problem.is_line else no_stock
        gained = self.stock_change.cumsum(axis=1)
        least_opening = -gained.min(axis=1, initial=0)
        is_given = ~np.isnan(problem.opening_stock)
        self.opening_stock: Ints = np.where(is_given, problem.opening_stock, least_opening).astype(np.int64)
        self.stock: Ints = self.opening_stock[:, None] + gained if problem.is_line else no_stock

    @property
    def tables(self) -> dict[str, Table]:
        return {table.name: table for table in (self.roundtrip_table, self.call_table, self.cargo_table)}

    @property
    def services(self) -> list[Service]:
        """Those with a roundtrip, by vessel."""
        return sorted({trip.service for trip in self.roundtrips.values()})

    @property
    def by_departure(self) -> dict[tuple[Service, int], Roundtrip]:
        """The roundtrips by their service and day."""
        return {(trip.service, trip.day): trip for trip in self.roundtrips.values()}

    @property
    def settled_homes(self) -> dict[int, int]:
        """By vessel, the home that it has sailed from before now and so keeps. Without one home a vessel has none."""
        problem = self.problem
        return {
            trip.service.vessel: trip.home
            for trip in self.roundtrips.values()
            if problem.one_home and trip.has_left and trip.calls and not problem.is_sea[trip.home]
        }

    def beyond_home(self, vessel: int) -> Bools:
        """Per order, whether it has a port upstream of the vessel's settled home."""
        problem = self.problem
        home = self.settled_homes.get(vessel)
        highest_km = -np.inf if home is None else problem.km[home]
        return np.asarray(np.minimum(problem.km[problem.origin], problem.km[problem.destination]) < highest_km)

    def is_locked(self, trip: Roundtrip) -> bool:
        return bool(self.roundtrip_table["locked"][trip.row] == "yes")

    def cargo_rows(self, orders: Iterable[int]) -> list[int]:
        """The rows of the cargo table that put these orders on board."""
        return [load.row for order in orders for _, load in self.parts.get(order, ())]

    def ashore_locks(self) -> list[Load]:
        """The locked rows by which no more of an order goes on board than is locked there."""
        is_row_locked = self.cargo_table["locked"] == "yes"
        return [load for trip, load in self.zeros if not trip and load.order != OWN_EMPTIES and is_row_locked[load.row]]

    @property
    def locked_ashore(self) -> Bools:
        """Per order, whether it has one of the `ashore_locks`."""
        return np.isin(np.arange(len(self.problem.orders)), [load.order for load in self.ashore_locks()])

    @property
    def locked_orders(self) -> Bools:
        """Per order, whether all its rows on board are locked, or else it is locked ashore."""
        is_row_locked = self.cargo_table["locked"] == "yes"
        is_locked = self.locked_ashore
        for order in self.parts:
            is_locked[order] = is_row_locked[self.cargo_rows([order])].all()
        return is_locked

    def _read_roundtrips(self, reader: PlanReader) -> None:
        problem = self.problem
        table = reader.table
        vessels = reader.numbers("vessel", problem.vessels.numbers)
        for row in reader.usable_rows():
            name = table["roundtrip"][row]
            service = Service(int(vessels[row]), float(table["per_week"][row]))
            offered = problem.frequencies[service.vessel]
            if not name or name in self.roundtrips:
                reader.refuse(KNOWN_NAME, row, f"The roundtrip needs a name of its own, and has {quote(name)}.")
            elif service.per_week not in offered:
                choices = " or ".join(map(canonical, offered))
                reader.refuse("frequency", row, f"{table['vessel'][row]} sails {choices} times a week.")
            else:
                day = self._day_in(table, row)
                if day is None:
                    reader.refuse("departure", row, f"The day of {name} must be from 1 to {problem.cycle.days}.")
                    day = 1  # It stays, or each of its calls and loads would be a fault too.
                self.roundtrips[name] = Roundtrip(problem, service, day, name, row)

    def _read_calls(self, reader: PlanReader) -> None:
        table = reader.table
        ports = reader.numbers("port", self.problem.ports.numbers).tolist()
        names = table["roundtrip"].tolist()
        directions = table["direction"].tolist()
        calls = {}
        for row in reader.usable_rows():
            if names[row] in self.roundtrips and directions[row] in DIRECTIONS:
                calls[row] = Call(ports[row], is_up=directions[row] == UP)
            else:
                reader.refuse(KNOWN_NAME, row, "A call needs a known roundtrip, and down or up.")
        for row in sorted(calls, key=lambda row: self.problem.sailing_order(calls[row])):
            trip = self.roundtrips[names[row]]
            trip.calls.append(calls[row])
            trip.call_rows.append(row)

    def _find_homes(self) -> None:
        problem = self.problem
        for trip in self.roundtrips.values():
            sharing = [trip]
            if problem.one_home:
                sharing = [other for other in self.roundtrips.values() if other.service.vessel == trip.service.vessel]
            ports = {call.port for other in sharing for call in other.calls}
            trip.home = min(ports, key=lambda port: problem.km[port], default=NO_PORT)

    def _read_cargo(self, reader: PlanReader) -> None:
        """A row is an order on a roundtrip, own empties on a roundtrip, or own empties by truck."""
        table = reader.table
        ports = self.problem.ports.numbers
        orders = reader.numbers("order", self.problem.orders.numbers).tolist()
        is_bad_teu = unacceptable(CARGO.column("teu"), table.cells["teu"])
        names = table["roundtrip"].tolist()
        is_order = (table["order"] != "").tolist()
        teu = table["teu"].tolist()
        for row in reader.usable_rows():
            trip = self.roundtrips.get(names[row])
            if not trip and (names[row] or (is_order[row] and teu[row] != 0)):
                reader.refuse(KNOWN_NAME, row, f"There is no roundtrip {quote(names[row])}.")
            elif not is_order[row] and not (table["origin"][row] in ports and table["destination"][row] in ports):
                reader.refuse(KNOWN_NAME, row, "A row needs an order, or two known ports.")
            elif is_bad_teu[row]:
                reader.refuse("whole-teu", row, f"teu: {complaint(CARGO.column('teu'), table.cells['teu'], row)}.")
            elif teu[row] == 0:
                zero = load_of(self.problem, orders[row], 0, row) if is_order[row] else self._empties_in(table, row)
                self.zeros.append((trip, zero))
            elif trip and is_order[row]:
                load = load_of(self.problem, orders[row], int(teu[row]), row)
                trip.cargo.append(load)
                self.parts[load.order].append((trip, load))
            else:
                self._read_own_empties(reader, row, trip)

    def _empties_in(self, table: Table, row: int) -> Load:
        ports = self.problem.ports.numbers
        origin, destination = ports[table["origin"][row]], ports[table["destination"][row]]
        return Load(OWN_EMPTIES, origin, destination, int(table["teu"][row]), row)

    def _read_own_empties(self, reader: PlanReader, row: int, trip: Roundtrip | None) -> None:
        table = reader.table
        load = self._empties_in(table, row)
        day = trip.day if trip else self._day_in(table, row)
        if not self.problem.is_line or load.origin == load.destination or day is None:
            message = "Only a line moves empties of its own, between two ports, and by truck on a day of the cycle."
            reader.refuse("own-empties", row, message)
        elif trip:
            trip.cargo.append(load)
        else:
            self.trucked_empties.append(Truck(day, load))

    def _day_in(self, table: Table, row: int) -> int | None:
        """None unless the cell holds a day of the cycle."""
        day = float(table["day"][row])
        return int(day) if 1 <= day <= self.problem.cycle.days and day.is_integer() else None

    def _trucked_orders(self) -> list[Truck]:
        problem = self.problem
        return [
            Truck(int(problem.ready[order]), load_of(problem, order, int(self.ashore[order])))
            for order in rows_of(self.ashore > 0)
        ]

    def _stock_change(self) -> Ints:
        """A loaded box takes an empty a turnaround before it moves, and gives one back a turnaround after."""
        problem = self.problem
        cycle = problem.cycle
        change = np.zeros((len(problem.ports), cycle.periods), dtype=np.int64)
        by_barge = [(trip.day, load) for trip in self.roundtrips.values() for load in trip.cargo]
        for day, load in (*by_barge, *self.trucks):
            period = cycle.period_of(day)
            turnaround = 0 if load.order == OWN_EMPTIES else problem.turnaround_periods
            change[load.origin, (period - turnaround) % cycle.periods] -= load.teu
            change[load.destination, (period + turnaround) % cycle.periods] += load.teu
        return change
