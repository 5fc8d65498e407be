"""A plan's tables as arrays, and the measures that follow from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hinterland.planners.compositions.problem import PART_OF, Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, MAIN, PORTIONS, POSITIONS, REFUSALS, THROUGH
from hinterland.planners.plan_reader import UNKNOWN, PlanReader
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import Bools, Floats, Ints, Texts, totals
from hinterland.tables.named import Named
from hinterland.tables.table import Table, Tables, table_in

_WAGON_BITS = 31
"""Enough for the number of any wagon."""


@dataclass(frozen=True)
class Loads:
    """Shipments on wagons, with one entry per load in every array. `wagon` and `position` count from 0."""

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
        # One key sorts several times as fast as four do.
        portion_on_service = self.service * len(PORTIONS) + self.portion
        wagon_type_there = portion_on_service * (self.wagon_type.max(initial=0) + 1) + self.wagon_type
        key = (wagon_type_there << _WAGON_BITS) + self.wagon + 1
        order = np.lexsort((self.position, key))
        return order, np.flatnonzero(np.diff(key[order], prepend=-1))

    def wagon_rows(self) -> Ints:
        """[loaded wagon, 4]: the numbers of its loads, then EMPTY. A fifth load is left out."""
        order, starts = self.by_wagon()
        places = starts[:, None] + np.arange(POSITIONS)
        inside = places < np.append(starts[1:], len(order))[: len(starts), None]
        return np.where(inside, order[np.minimum(places, len(order) - 1)], EMPTY)


class Plan:
    """What a plan's tables decide, and the measures that follow from that. It may break any rule, and never changes.

    `wagons` counts wagons per trainset as [family, portion, wagon type], and `locked` says which counts are locked.
    `loads` has the shipments that ride. A row with an unknown name or an unreadable cell is in neither, and has a
    finding in `unknown`. Measures are worked out when they are first asked for.
    """

    def __init__(self, problem: Problem, tables: Tables, earlier: "Plan | None" = None) -> None:
        """An `earlier` state of the same plan saves looking up the names in the rows that have not changed."""
        self.problem = problem
        self.composition_table = table_in(tables, COMPOSITIONS)
        self.load_table = table_in(tables, LOADS)
        self.refusal_table = table_in(tables, REFUSALS)
        self.unknown: list[Finding] = []

        table = self.composition_table
        family, _, wagon_type = problem.places(table)
        usable = table.take(self._usable_rows(table, {"family": family, "wagon_type": wagon_type}))
        self.wagons = problem.wagons_in(usable)
        self.locked = np.zeros(problem.shape, dtype=bool)
        self.locked[problem.places(usable.take(usable["locked"] == "yes"))] = True

        table = self.load_table
        things = {"shipment": problem.shipments, "service": problem.services, "wagon_type": problem.wagon_types}
        self._numbers = {column: self._find(column, named, earlier) for column, named in things.items()}
        rows = self._usable_rows(table, self._numbers)
        self.load_rows = rows
        """Per load, its row in `load_table`."""
        self.loads = Loads(
            shipment=self._numbers["shipment"][rows],
            service=self._numbers["service"][rows],
            portion=np.where(table["portion"] == PORTIONS[THROUGH], THROUGH, MAIN)[rows],
            wagon_type=self._numbers["wagon_type"][rows],
            wagon=table["wagon"][rows].astype(np.int64) - 1,
            position=table["position"][rows].astype(np.int64) - 1,
            locked=(table["locked"] == "yes")[rows],
        )

        table = self.refusal_table
        shipment = problem.shipments.find(table["shipment"])
        rows = self._usable_rows(table, {"shipment": shipment})
        self.is_locked_off = np.zeros(len(problem.shipments), dtype=bool)
        """Per shipment, whether its refusal is locked."""
        self.is_locked_off[shipment[rows][table["locked"][rows] == "yes"]] = True

    def _find(self, column: str, named: Named, earlier: "Plan | None") -> Ints:
        """Per row of the loads, the number of the name in this column, or UNKNOWN."""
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

    def _usable_rows(self, table: Table, numbers: Mapping[str, Ints]) -> Ints:
        """The rows that can be read. `numbers` has the names of some columns looked up already."""
        reader = PlanReader(table)
        for column in table.spec.by_name:
            reader.check_cells(column)
        for column, found in numbers.items():
            for row in rows_of((found == UNKNOWN) & ~reader.is_refused):
                reader.refuse_name(row, column.replace("_", " "), table[column][row])
        self.unknown += reader.findings
        return np.flatnonzero(~reader.is_refused)

    @property
    def tables(self) -> dict[str, Table]:
        return {table.name: table for table in (self.composition_table, self.load_table, self.refusal_table)}

    @cached_property
    def has_left(self) -> Bools:
        """Per load, whether its service left before now."""
        return self.problem.services.has_left[self.loads.service]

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
        """Per wagon type, over all trainsets."""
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
        return self.tare_kg[services.family, services.part] + services.with_coupled_load(self.payload_kg)

    @cached_property
    def spare_kg(self) -> Floats:
        """Per service, the weight that may still be loaded; on a long leg, also by the shared train."""
        services = self.problem.services
        return services.with_shared_train(services.max_weight_kg - self.train_weight_kg)

    @cached_property
    def spare_when_empty_kg(self) -> Floats:
        """Per service, the weight that could be loaded if no shipment were aboard."""
        services = self.problem.services
        tare_kg = self.tare_kg[services.family, services.part]
        return services.with_shared_train(services.max_weight_kg - tare_kg)

    def carried_by_connection(self, amounts: Floats) -> Floats:
        """Per connection, the sum of these amounts per shipment over those that ride."""
        problem = self.problem
        return totals(problem.shipments.connection, np.where(self.carried, amounts, 0.0), len(problem.connections))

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


def _yes_or_no(flags: Bools) -> Texts:
    return np.array(["no", "yes"], dtype=object)[flags.astype(np.int64)]
