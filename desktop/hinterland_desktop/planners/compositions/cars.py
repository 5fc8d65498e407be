"""Trains and compositions as things to draw."""

from collections.abc import Iterable
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import MAIN, PORTIONS, THROUGH
from hinterland.planners.compositions.train import Wagon, loads_by_wagon, wagons_of
from hinterland.tables.arrays import Floats, Ints
from hinterland_desktop import formats, weights
from hinterland_desktop.planners.compositions.wagon_strip import Car, Unit
from hinterland_desktop.theme import theme

_DECK_SHARE = 0.92
"""Of a wagon's length. The rest is buffers."""
_UNIT_LENGTHS_M = (4.0, 14.0)
"""The shortest and the longest that a unit is drawn."""
_MOST_WAGONS_DRAWN = 500
"""Of one type. A mistyped count must not freeze the window."""
_lengths: WeakKeyDictionary[Problem, Floats] = WeakKeyDictionary()


def empty_cars(problem: Problem, composition: Ints) -> list[Car]:
    types = problem.wagon_types
    has_portions = composition[THROUGH].any()
    cars = []
    previous = -1
    for wagon in wagons_of(composition.clip(max=_MOST_WAGONS_DRAWN)):
        name = types.names[wagon.wagon_type]
        length_m = types.length_m[wagon.wagon_type]
        tip = (
            f"{name}, number {wagon.number + 1} of the {PORTIONS[wagon.portion]} portion\n"
            f"{formats.exact(length_m)} m, tare {formats.tonnes(types.tare_kg[wagon.wagon_type], 1)} t"
        )
        heading = PORTIONS[wagon.portion] if has_portions and wagon.portion != previous else ""
        cars.append(Car(wagon, name, length_m, tip=tip, heading=heading))
        previous = wagon.portion
    return cars


def loaded_cars(plan: Plan, service: int, broken_rows: Iterable[int]) -> list[Car]:
    """The train that runs a service. On a Y-shuttle's short leg, the long leg's shipments are aboard too."""
    problem = plan.problem
    services = plan.problem.services
    composition = plan.wagons[services.family[service]].copy()
    if services.is_long[service]:
        composition[MAIN] = 0
    own = loads_by_wagon(plan, service)
    broken = set(broken_rows)
    others = loads_by_wagon(plan, services.long_leg[service]) if services.long_leg[service] >= 0 else {}
    cars = empty_cars(problem, composition)
    for wagon in sorted(own.keys() - {car.key for car in cars}):
        name = problem.wagon_types.names[wagon.wagon_type]
        tip = f"This train has no {name} number {wagon.number + 1}."
        cars.append(Car(wagon, name, problem.wagon_types.length_m[wagon.wagon_type], tip=tip, tone="error"))

    def units(wagon: Wagon) -> list[Unit]:
        aboard = [_unit(plan, load, plan.load_rows[load] in broken) for load in own.get(wagon, ())]
        return [*aboard, *(replace(_unit(plan, load, False), foreign=True) for load in others.get(wagon, ()))]

    return [replace(car, units=units(car.key)) for car in cars]


def changed_cars(problem: Problem, composition: Ints, against: Ints, tone: str) -> list[Car]:
    """With the wagons marked that the other composition lacks."""
    return [
        replace(car, tone=tone) if car.key.number >= against[car.key.kind] else car
        for car in empty_cars(problem, composition)
    ]


def _unit(plan: Plan, load: int, broken: bool) -> Unit:
    shipments = plan.problem.shipments
    shipment = int(plan.loads.shipment[load])
    type_name = shipments.table["shipment_type"][shipment]
    type_number = shipments.type[shipment]
    weight_kg = shipments.weight_kg[shipment]
    colours = theme.colours.series
    tip = (
        f"{shipments.names[shipment]} on service {plan.problem.services.names[plan.loads.service[load]]}\n"
        f"{type_name}, {weights.written(weight_kg)}, position {plan.loads.position[load] + 1}\n"
        f"Revenue {formats.number(shipments.revenue[shipment])}"
    )
    return Unit(
        key=shipment,
        name=type_name,
        weight=formats.tonnes(weight_kg, 1),
        length_m=unit_lengths(plan.problem)[type_number],
        colour=colours[type_number % len(colours)],
        tip=tip,
        locked=bool(plan.loads.locked[load]),
        broken=broken,
    )


def unit_lengths(problem: Problem) -> Floats:
    """Per shipment type. The input has no lengths, so: the least deck that any wagon needs for one of them."""
    if problem not in _lengths:
        shortest_m, longest_m = _UNIT_LENGTHS_M
        lengths = np.full(max(1, len(problem.shipments.type_numbers)), longest_m)
        for scheme, length_m in zip(problem.wagon_types.scheme, problem.wagon_types.length_m, strict=True):
            most = scheme.takes.sum(axis=1).max(axis=0)
            lengths = np.where(most > 0, np.minimum(lengths, _DECK_SHARE * length_m / np.maximum(most, 1)), lengths)
        _lengths[problem] = lengths.clip(shortest_m)
    return _lengths[problem]
