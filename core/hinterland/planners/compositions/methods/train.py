"""One family's answer: its wagons and what each carries on every service. And the way to and from a plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.methods.kernels.records import NOBODY
from hinterland.planners.compositions.methods.model import Family, Model
from hinterland.planners.compositions.plan import Loads, Plan, composition_table, load_table
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Array, Floats, Ints, spread, totals
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True, eq=False)
class Train:
    model: Model
    family: Family
    wagons: Ints
    """Per column."""
    loads: Array
    """[service, wagon, 4], with the wagons in the order of their columns."""

    @classmethod
    def empty(cls, model: Model, family: Family, wagons: Ints) -> "Train":
        return cls(model, family, wagons, np.zeros((len(family.services), wagons.sum(), POSITIONS), dtype=np.int32))

    @cached_property
    def lineup(self) -> tuple[Ints, Ints]:
        """Per wagon, its column and its number in that column."""
        numbers, columns = spread(np.zeros_like(self.wagons), self.wagons)
        return columns, numbers

    @cached_property
    def earnings(self) -> Floats:
        """Per block, revenue less penalties."""
        demand = self.family.demand
        aboard = demand.shipments[self.loads[self.loads != NOBODY]]
        connections = len(demand.penalty_per_unit)
        missing = self.family.ledger.missing_units - totals(aboard["connection"], aboard["units"], connections)
        earned = totals(aboard["connection"], aboard["revenue"], connections) - demand.penalty_per_unit * missing.clip(
            0
        )
        return np.add.reduceat(earned, demand.blocks["first_connection"]) if connections else earned

    @cached_property
    def profit(self) -> float:
        fixed = self.family.fixed_earnings + self.model.fleet.value(self.family.number, self.wagons)
        return float(fixed + self.earnings.sum())

    def recomposed(self, wagons: Ints) -> "Train":
        """The wagons that stay keep their loads, which may now be too heavy together."""
        train = Train.empty(self.model, self.family, wagons)
        (old_column, old_number) = self.lineup
        (new_column, new_number) = train.lineup
        train.loads[:, new_number < self.wagons[new_column]] = self.loads[:, old_number < wagons[old_column]]
        return train

    def without(self, wagon: int) -> "Train":
        """One wagon fewer, which must have no locked loads, nor any wagon after it in its column."""
        wagons = self.wagons - (np.arange(len(self.wagons)) == self.lineup[0][wagon])
        return replace(self, wagons=wagons, loads=np.delete(self.loads, wagon, axis=1))

    def merged(self, other: "Train") -> "Train":
        """Of two loadings of the same wagons, the better one in each block."""
        blocks = self.family.demand.blocks
        better = np.repeat(other.earnings > self.earnings, blocks["end_service"] - blocks["first_service"])
        return replace(self, loads=np.where(better[:, None, None], other.loads, self.loads)) if better.any() else self


def total_profit(trains: Sequence[Train]) -> float:
    return sum(train.profit for train in trains)


def wagons_of(model: Model, trains: Sequence[Train]) -> Ints:
    return np.array([train.wagons for train in trains], dtype=np.int64).reshape(model.fleet.shape)


def trains_of(model: Model, plan: Plan, wagons: Ints) -> list[Train]:
    """Trains of these wagons, with those unlocked loads of the plan that are sound. They may be overweight."""
    problem = model.problem
    plan = Plan(problem, {**plan.tables, "compositions": _composition(model, wagons)})
    loads = plan.loads.take(~misplaced_loads(plan) & ~plan.loads.locked)
    loads = loads.take(~np.isin(loads.shipment, model.locks.loads.shipment))
    service_at = np.zeros(len(problem.services), np.int64)
    shipment_at = np.zeros(len(problem.shipments), np.int64)
    trains = []
    for family in model.families:
        own_wagons = wagons[family.number]
        service_at[family.services] = np.arange(len(family.services))
        shipment_at[family.shipments[1:]] = np.arange(1, family.size + 1)
        own = loads.take(problem.services.family[loads.service] == family.number)
        first_wagon = np.cumsum(own_wagons) - own_wagons
        wagon = first_wagon[own.portion * len(problem.wagon_types) + own.wagon_type] + own.wagon
        train = Train.empty(model, family, own_wagons)
        train.loads[service_at[own.service], wagon, own.position] = shipment_at[own.shipment]
        train.loads[:] = -np.sort(-train.loads, axis=2)
        trains.append(train)
    return trains


def plan_of(model: Model, trains: Sequence[Train]) -> Tables:
    return {"compositions": _composition(model, wagons_of(model, trains)), "loads": loads_of(model, trains)}


def loads_of(model: Model, trains: Sequence[Train]) -> Table:
    """The locked loads and those of the trains, which get their positions here."""
    problem = model.problem
    parts = [model.locks.loads, *(_open_loads(train) for train in trains)]
    loads = Loads(**{name: np.concatenate([vars(part)[name] for part in parts]) for name in vars(parts[0])})
    rows = loads.wagon_rows()
    for k, scheme in enumerate(problem.wagon_types.scheme):
        if len(own := rows[loads.wagon_type[rows[:, 0]] == k]):
            aboard = loads.shipment[own]
            taken = own != EMPTY
            types = np.where(taken, problem.shipments.type[aboard], EMPTY)
            pinned = np.where(taken & loads.locked[own], loads.position[own], EMPTY)
            _, positions = scheme.arrange(types, problem.shipments.weight_kg[aboard], pinned)
            loads.position[own[taken]] = positions[taken]
    return load_table(problem, loads.take(loads.by_wagon()[0]))


def _composition(model: Model, wagons: Ints) -> Table:
    return composition_table(model.problem, wagons.reshape(model.problem.shape), model.locks.fixed)


def _open_loads(train: Train) -> Loads:
    fleet = train.model.fleet
    (columns, numbers) = train.lineup
    service, wagon, place = np.nonzero(train.loads)
    return Loads(
        train.family.shipments[train.loads[service, wagon, place]],
        train.family.services[service],
        fleet.portion[columns[wagon]],
        fleet.wagon_type[columns[wagon]],
        numbers[wagon],
        place,
        np.zeros(len(place), dtype=bool),
    )
