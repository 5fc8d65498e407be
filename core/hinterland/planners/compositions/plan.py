"""A plan's tables as arrays, and the measures that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hinterland.errors import quote
from hinterland.planners.compositions.problem import PART_OF, Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, PORTIONS, POSITIONS, THROUGH
from hinterland.planners.verdict import Finding, rows_of, unusable_rows
from hinterland.tables.arrays import Bools, Floats, Ints, totals
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in


@dataclass(frozen=True)
class Loads:
    """Shipments on wagons. `wagon` and `position` count from 0."""

    shipment: Ints
    service: Ints
    portion: Ints
    wagon_type: Ints
    wagon: Ints
    position: Ints
    locked: Bools

    def __len__(self) -> int:
        return len(self.shipment)

    def take(self, which: Ints | Bools) -> "Loads":
        return Loads(**{name: values[which] for name, values in vars(self).items()})

    @classmethod
    def joined(cls, parts: Sequence["Loads"]) -> "Loads":
        return cls(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})

    def by_wagon(self) -> tuple[Ints, Ints]:
        """An order that brings each wagon's loads together, by position, and where each wagon starts in it."""
        car = (self.service * len(PORTIONS) + self.portion) * (self.wagon_type.max(initial=0) + 1) + self.wagon_type
        key = (car << 31) + self.wagon + 1
        order = np.lexsort((self.position, key))
        return order, np.flatnonzero(np.diff(key[order], prepend=-1))

    def wagon_rows(self) -> Ints:
        """[loaded wagon, 4]: the numbers of its loads, then EMPTY. A fifth load is left out."""
        order, starts = self.by_wagon()
        places = starts[:, None] + np.arange(POSITIONS)
        inside = places < np.append(starts[1:], len(order))[: len(starts), None]
        return np.where(inside, order[np.minimum(places, len(order) - 1)], EMPTY)


class Plan:
    """What the usable rows of a plan decide. The other rows are listed in `unknown`."""

    def __init__(self, problem: Problem, tables: Tables, earlier: "Plan | None" = None) -> None:
        """An `earlier` state of the same plan saves looking up the names in the rows that have not changed."""
        self.problem = problem
        self.composition_table = table_in(tables, COMPOSITIONS)
        self.load_table = table_in(tables, LOADS)
        self.unknown: list[Finding] = []

        table = self.composition_table
        family, _, wagon_type = problem.places(table)
        usable = table.take(self._usable(table, family=family, wagon_type=wagon_type))
        self.wagons = problem.wagons_in(usable)
        self.locked = np.zeros(problem.shape, dtype=bool)
        self.locked[problem.places(usable.take(usable["locked"] == "yes"))] = True

        table = self.load_table
        things = {"shipment": problem.shipments, "service": problem.services, "wagon_type": problem.wagon_types}
        self._numbers = {column: self._find(column, named, earlier) for column, named in things.items()}
        shipment, service, wagon_type = self._numbers.values()
        rows = self.load_rows = self._usable(table, shipment=shipment, service=service, wagon_type=wagon_type)
        self.loads = Loads(
            shipment[rows],
            service[rows],
            (table["portion"] == PORTIONS[THROUGH])[rows].astype(np.int64),
            wagon_type[rows],
            table["wagon"][rows].astype(np.int64) - 1,
            table["position"][rows].astype(np.int64) - 1,
            (table["locked"] == "yes")[rows],
        )

    def _find(self, column: str, named: Named, earlier: "Plan | None") -> Ints:
        names = self.load_table[column]
        if earlier is None or earlier.problem is not self.problem or not len(earlier.load_table):
            return named.find(names)
        if earlier.load_table[column] is names:
            return earlier._numbers[column]
        rows = np.searchsorted(earlier.load_table.ids[:-1], self.load_table.ids)
        numbers = earlier._numbers[column][rows]
        changed = earlier.load_table[column][rows] != names
        numbers[changed] = named.find(names[changed])
        return numbers

    def _usable(self, table: Table, **numbers: Ints) -> Ints:
        unusable, findings = unusable_rows(table)
        self.unknown += findings
        for column, found in numbers.items():
            for row in rows_of((found < 0) & ~unusable):
                message = f"The input has no {column.replace('_', ' ')} {quote(table[column][row])}."
                self.unknown.append(Finding.at("known-name", table, row, message))
            unusable |= found < 0
        return np.flatnonzero(~unusable)

    @property
    def tables(self) -> dict[str, Table]:
        return {COMPOSITIONS.name: self.composition_table, LOADS.name: self.load_table}

    @cached_property
    def load_of(self) -> Ints:
        """Per shipment, the number of its first load; -1 if it is refused."""
        found = np.full(len(self.problem.shipments), -1)
        found[self.loads.shipment[::-1]] = np.arange(len(self.loads))[::-1]
        return found

    @cached_property
    def carried(self) -> Bools:
        return self.load_of >= 0

    @cached_property
    def length_m(self) -> Floats:
        """[family, WHOLE or THROUGH]"""
        return np.asarray(self.wagons @ self.problem.wagon_types.length_m @ PART_OF.T)

    @cached_property
    def tare_kg(self) -> Floats:
        """[family, WHOLE or THROUGH]"""
        return np.asarray(self.wagons @ self.problem.wagon_types.tare_kg @ PART_OF.T)

    @cached_property
    def fleet_used(self) -> Floats:
        return np.asarray(np.einsum("fpk,fp->k", self.wagons.astype(np.float64), self.problem.families.trainsets))

    @cached_property
    def payload_kg(self) -> Floats:
        """Per service, of its own shipments."""
        weights_kg = self.problem.shipments.weight_kg[self.loads.shipment]
        return totals(self.loads.service, weights_kg, len(self.problem.services))

    @cached_property
    def train_weight_kg(self) -> Floats:
        """Per service, all that counts towards its weight limit."""
        services = self.problem.services
        coupled_kg = np.where(services.long_leg >= 0, self.payload_kg[services.long_leg], 0.0)
        return self.tare_kg[services.family, services.part] + self.payload_kg + coupled_kg

    @cached_property
    def spare_kg(self) -> Floats:
        """Per service, the weight that may still be loaded; on a long leg, also by the shared train."""
        services = self.problem.services
        return services.with_shared_train(services.max_weight_kg - self.train_weight_kg)

    @cached_property
    def spare_when_empty_kg(self) -> Floats:
        """The same with no shipment aboard."""
        services = self.problem.services
        tare_kg = self.tare_kg[services.family, services.part]
        return services.with_shared_train(services.max_weight_kg - tare_kg)

    def carried_by_connection(self, amounts: Floats) -> Floats:
        problem = self.problem
        return totals(problem.shipments.connection, amounts * self.carried, len(problem.connections))

    @cached_property
    def penalty(self) -> Floats:
        """Per connection."""
        connections = self.problem.connections
        offered = self.problem.offered_units
        carried = self.carried_by_connection(self.problem.shipments.units)
        share = np.divide(carried, offered, out=np.ones(len(offered)), where=offered > 0)
        return connections.shortfall_penalty * np.maximum(0.0, connections.target_share - share)


def composition_table(problem: Problem, wagons: Ints, locked: Bools | None = None) -> Table:
    """From [family, portion, wagon type] counts. A count of 0 gets a row only if it is locked."""
    if locked is None:
        locked = np.zeros(problem.shape, dtype=bool)
    places = np.nonzero((wagons > 0) | locked)
    family, portion, wagon_type = places
    columns = {
        "family": problem.families.names[family],
        "portion": np.array(PORTIONS, dtype=object)[portion],
        "wagon_type": problem.wagon_types.names[wagon_type],
        "wagons": wagons[places],
        "locked": _yes_or_no(locked[places]),
    }
    return Table.of(COMPOSITIONS, columns)


def load_table(problem: Problem, loads: Loads) -> Table:
    columns = {
        "shipment": problem.shipments.names[loads.shipment],
        "service": problem.services.names[loads.service],
        "portion": np.array(PORTIONS, dtype=object)[loads.portion],
        "wagon_type": problem.wagon_types.names[loads.wagon_type],
        "wagon": loads.wagon + 1,
        "position": loads.position + 1,
        "locked": _yes_or_no(loads.locked),
    }
    return Table.of(LOADS, columns)


def _yes_or_no(flags: Bools) -> np.ndarray:
    return np.array(["no", "yes"], dtype=object)[flags.astype(np.int64)]
