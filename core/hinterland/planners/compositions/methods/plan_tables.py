"""From a plan to the solvers' trains, and back."""

import numpy as np

from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.train import Train, Trains, wagons_of
from hinterland.planners.compositions.plan import Loads, Plan, composition_table, load_table
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import COMPOSITIONS
from hinterland.tables.arrays import Ints
from hinterland.tables.table import Tables


def trains_of(model: Model, plan: Plan, wagons: Ints) -> list[Train]:
    """Trains of these wagons, with those unlocked loads of the plan that are sound. They may be overweight."""
    problem = model.problem
    compositions = composition_table(problem, wagons.reshape(problem.shape))
    plan = Plan(problem, {**plan.tables, COMPOSITIONS.name: compositions}, plan)
    return trains_with(model, plan.loads.take(~misplaced_loads(plan)), wagons)


def trains_with(model: Model, loads: Loads, wagons: Ints) -> list[Train]:
    """Trains of these wagons, with those of some sound loads that are neither locked nor gone."""
    problem = model.problem
    loads = loads.take(model.locks.is_free[loads.shipment])
    service_at = np.zeros(len(problem.services), np.int64)
    shipment_at = np.zeros(len(problem.shipments), np.int64)
    trains = []
    for family in model.families:
        service_at[family.services] = np.arange(len(family.services))
        shipment_at[family.shipments[1:]] = np.arange(1, family.size + 1)
        own = loads.take(problem.services.family[loads.service] == family.number)
        train = Train.empty(model, family, wagons[family.number])
        first_wagon = np.cumsum(train.wagons) - train.wagons
        wagon = first_wagon[own.portion * len(problem.wagon_types) + own.wagon_type] + own.wagon
        train.loads[service_at[own.service], wagon, own.position] = shipment_at[own.shipment]
        train.loads[:] = -np.sort(-train.loads, axis=2)  # Heaviest first.
        trains.append(train)
    return trains


def plan_of(model: Model, trains: Trains) -> Tables:
    return model.locks.tables_with(wagons_of(model, trains), load_table(model.problem, loads_of(model, trains)))


def loads_of(model: Model, trains: Trains) -> Loads:
    """The locked and departed loads, and those of the trains, which get their positions here."""
    problem = model.problem
    loads = Loads.joined([model.locks.loads, *(_open_loads(train) for train in trains)])
    rows = loads.wagon_rows()
    for wagon_type, scheme in enumerate(problem.wagon_types.scheme):
        own = rows[loads.wagon_type[rows[:, 0]] == wagon_type]
        if not len(own):
            continue
        aboard = loads.shipment[own]
        is_taken = own != EMPTY
        types = np.where(is_taken, problem.shipments.type[aboard], EMPTY)
        pinned = np.where(is_taken & loads.locked[own], loads.position[own], EMPTY)
        _, positions = scheme.arrange(types, problem.shipments.weight_kg[aboard], pinned)
        loads.position[own[is_taken]] = positions[is_taken]
    loads = Loads.joined([model.locks.departed, loads])
    order, _ = loads.by_wagon()
    return loads.take(order)


def _open_loads(train: Train) -> Loads:
    fleet = train.model.fleet
    service, wagon, place = np.nonzero(train.loads)
    column = train.lineup.columns[wagon]
    return Loads(
        shipment=train.family.shipments[train.loads[service, wagon, place]],
        service=train.family.services[service],
        portion=fleet.portion[column],
        wagon_type=fleet.wagon_type[column],
        wagon=train.lineup.numbers[wagon],
        position=place,
        locked=np.zeros(len(place), dtype=bool),
    )
