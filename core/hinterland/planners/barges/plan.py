"""The three plan tables read as roundtrips and truck moves, with the stock that follows."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from hinterland.errors import quote
from hinterland.planners.barges.problem import Call, Problem, Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.tables import CALLS, CARGO, DIRECTIONS, ROUNDTRIPS, UP
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Ints
from hinterland.tables.cells import canonical
from hinterland.tables.table import Table, Tables, table_in
from hinterland.tables.validation import complaint, unacceptable


class Truck(NamedTuple):
    day: int
    load: Load


class Plan:
    def __init__(self, problem: Problem, tables: Tables) -> None:
        self.problem = problem
        self.roundtrip_table, self.call_table, self.cargo_table = (
            table_in(tables, spec) for spec in (ROUNDTRIPS, CALLS, CARGO)
        )
        self.unreadable: list[Finding] = []
        self.roundtrips: dict[str, Roundtrip] = {}
        self.trucked_empties: list[Truck] = []
        self.parts = defaultdict[int, list[tuple[Roundtrip, Load]]](list)
        """Per order, what barges carry of it."""
        self._read_roundtrips()
        self._read_calls()
        self._read_cargo()
        for table in (self.roundtrip_table, self.call_table, self.cargo_table):
            for row in rows_of(unacceptable(locked := table.spec.column("locked"), table.cells["locked"])):
                self._refuse("known-name", table, row, f"locked: {complaint(locked, table.cells['locked'], row)}.")

        self.carried = np.zeros(len(problem.orders), dtype=np.int64)
        for order, parts in self.parts.items():
            self.carried[order] = sum(load.teu for _, load in parts)
        self.ashore: Ints = np.maximum(0, problem.size - self.carried)
        self.trucks = [*self.trucked_empties, *map(self._rest_of, rows_of(self.ashore > 0))] if problem.is_line else []
        self.change = self._stock_changes()
        """[port, period]"""
        given = problem.ports.table["opening_stock_teu"]
        gained = self.change.cumsum(axis=1)
        self.opening: Ints = np.where(np.isnan(given), -gained.min(axis=1, initial=0), given).astype(np.int64)
        self.stock = (self.opening[:, None] + gained) * problem.is_line

    @property
    def tables(self) -> dict[str, Table]:
        return {table.name: table for table in (self.roundtrip_table, self.call_table, self.cargo_table)}

    @property
    def services(self) -> list[Service]:
        return sorted({trip.service for trip in self.roundtrips.values()})

    def _refuse(self, rule: str, table: Table, row: int, message: str) -> None:
        self.unreadable.append(Finding.at(rule, table, row, message))

    def _read_roundtrips(self) -> None:
        table = self.roundtrip_table
        problem = self.problem
        for row, (name, vessel_name, per_week, day) in enumerate(
            zip(*(table[c.name].tolist() for c in ROUNDTRIPS.columns[:4]), strict=True)
        ):
            if not name or name in self.roundtrips:
                self._refuse("known-name", table, row, f"The roundtrip needs a name of its own, and has {quote(name)}.")
            elif (vessel := problem.vessels.numbers.get(vessel_name)) is None:
                self._refuse("known-name", table, row, f"The vessel {quote(vessel_name)} is not in the input.")
            elif per_week not in problem.frequencies[vessel]:
                offered = " or ".join(map(canonical, problem.frequencies[vessel]))
                self._refuse("frequency", table, row, f"{vessel_name} sails {offered} times a week.")
            else:
                if (known_day := self._day(day)) is None:
                    self._refuse("departure", table, row, f"The day of {name} must be from 1 to {problem.cycle.days}.")
                self.roundtrips[name] = Roundtrip(problem, Service(vessel, per_week), known_day or 1, name, row)

    def _read_calls(self) -> None:
        table = self.call_table
        problem = self.problem
        found = defaultdict[str, list[tuple[Call, int]]](list)
        for row, (name, port, direction) in enumerate(
            zip(table["roundtrip"], table["port"], table["direction"], strict=True)
        ):
            if name in self.roundtrips and port in problem.ports.numbers and direction in DIRECTIONS:
                found[name].append((Call(problem.ports.numbers[port], direction == UP), row))
            else:
                self._refuse("known-name", table, row, "A call needs a known roundtrip and port, and down or up.")
        for name, calls in found.items():
            calls.sort(key=lambda pair: problem.sailing_order(pair[0]))
            self.roundtrips[name].calls, self.roundtrips[name].call_rows = map(list, zip(*calls, strict=True))
        for trip in self.roundtrips.values():
            sharing = (
                [t for t in self.roundtrips.values() if t.service.vessel == trip.service.vessel]
                if problem.one_home
                else [trip]
            )
            trip.home = min(
                (call.port for other in sharing for call in other.calls), key=problem.km.__getitem__, default=-1
            )

    def _read_cargo(self) -> None:
        table = self.cargo_table
        problem = self.problem
        ports = self.problem.ports.numbers
        is_bad_teu = unacceptable(CARGO.column("teu"), table.cells["teu"])
        for row, (name, order_name, teu, start, end, day) in enumerate(
            zip(*(table[c.name].tolist() for c in CARGO.columns[:6]), strict=True)
        ):
            trip = self.roundtrips.get(name)
            order = problem.orders.numbers.get(order_name, OWN_EMPTIES)
            if not trip and (name or order_name):
                self._refuse("known-name", table, row, f"There is no roundtrip {quote(name)}.")
            elif order_name and order == OWN_EMPTIES:
                self._refuse("known-name", table, row, f"The order {quote(order_name)} is not in the input.")
            elif not order_name and not {start, end} <= ports.keys():
                self._refuse("known-name", table, row, "A row needs an order, or two known ports.")
            elif is_bad_teu[row]:
                self._refuse(
                    "whole-teu", table, row, f"teu: {complaint(CARGO.column('teu'), table.cells['teu'], row)}."
                )
            elif not teu:
                continue
            elif trip and order_name:
                trip.cargo.append(
                    load := Load(order, int(problem.origin[order]), int(problem.destination[order]), int(teu), row)
                )
                self.parts[order].append((trip, load))
            elif not problem.is_line or start == end or not (trip or self._day(day)):
                message = "Only a line moves empties of its own, between two ports, and by truck on a day of the cycle."
                self._refuse("own-empties", table, row, message)
            elif trip:
                trip.cargo.append(Load(OWN_EMPTIES, ports[start], ports[end], int(teu), row))
            else:
                self.trucked_empties.append(Truck(int(day), Load(OWN_EMPTIES, ports[start], ports[end], int(teu), row)))

    def _day(self, day: float) -> int | None:
        return int(day) if 1 <= day <= self.problem.cycle.days and day.is_integer() else None

    def _rest_of(self, order: int) -> Truck:
        problem = self.problem
        return Truck(
            int(problem.ready[order]),
            Load(order, int(problem.origin[order]), int(problem.destination[order]), int(self.ashore[order])),
        )

    def _stock_changes(self) -> Ints:
        problem = self.problem
        cycle = self.problem.cycle
        change = np.zeros((len(problem.ports), cycle.periods), dtype=np.int64)
        by_barge = ((trip.day, load) for trip in self.roundtrips.values() for load in trip.cargo)
        for day, load in (*by_barge, *self.trucks) if problem.is_line else ():
            period = cycle.period_of(day)
            lag = problem.lag * (load.order != OWN_EMPTIES)
            change[load.origin, (period - lag) % cycle.periods] -= load.teu
            change[load.destination, (period + lag) % cycle.periods] += load.teu
        return change
