"""Trains and compositions as things to draw."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from hinterland.planners.compositions.decks import Stretch, deck_of, stretches_on
from hinterland.planners.compositions.notes import OUT_OF_ORDER, idle_wagons, shipment_notes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import PORTIONS, THROUGH
from hinterland.planners.compositions.train import MOST_WAGONS_LISTED, TrainWagon, wagons_in_order, wagons_of
from hinterland.tables.arrays import Ints
from hinterland_desktop import formats, weights
from hinterland_desktop.planners.compositions.unit_types import unit_colours, with_meaning
from hinterland_desktop.planners.compositions.wagon_drawing import Car, Unit


def empty_cars(problem: Problem, composition: Ints) -> list[Car]:
    wagons = wagons_of(composition.clip(max=MOST_WAGONS_LISTED))
    return _cars(problem, [TrainWagon(wagon, number, []) for number, wagon in enumerate(wagons, start=1)])


def changed_cars(problem: Problem, composition: Ints, against: Ints, tone: str) -> list[Car]:
    """With the wagons marked that the other composition lacks."""
    return [
        replace(car, tone=tone) if car.key.number >= against[car.key.kind] else car
        for car in empty_cars(problem, composition)
    ]


def loaded_cars(plan: Plan, service: int, broken_rows: Collection[int]) -> list[Car]:
    """The train that runs a service. On a Y-shuttle's short leg, the long leg's shipments are aboard too."""
    problem = plan.problem
    loads = plan.loads
    train = wagons_in_order(plan, service)
    colours = unit_colours(len(problem.shipments.type_numbers))

    def units(of: TrainWagon) -> list[Unit]:
        types = problem.shipments.type[loads.shipment[of.loads]]
        return [
            replace(
                _unit(plan, load, stretch, colours[kind]),
                broken=plan.load_rows[load] in broken_rows,
                foreign=bool(loads.service[load] != service),
            )
            for load, kind, stretch in zip(of.loads, types, stretches_on(plan, of), strict=True)
        ]

    idle = idle_wagons(problem, service)
    cars = [replace(car, units=units(each)) for car, each in zip(_cars(problem, train), train, strict=True)]
    return [_out_of_order(car) if car.key in idle else car for car in cars]


def _out_of_order(car: Car) -> Car:
    return replace(car, name=OUT_OF_ORDER, tone="warning", tip=f"{car.tip}\n{OUT_OF_ORDER.capitalize()}")


def _cars(problem: Problem, train: list[TrainWagon]) -> list[Car]:
    types = problem.wagon_types
    has_portions = any(each.wagon.portion == THROUGH for each in train)
    cars = []
    previous = None
    for each in train:
        wagon = each.wagon
        name = types.names[wagon.wagon_type]
        deck = deck_of(problem, wagon.wagon_type)
        portion = PORTIONS[wagon.portion]
        tip = (
            f"Wagon {each.running_number} of the train: {name} number {wagon.number + 1} of the {portion} portion\n"
            f"{formats.exact(deck.length_m)} m, tare {weights.written(types.tare_kg[wagon.wagon_type])}"
        )
        is_lacking = each.running_number is None
        car = Car(
            wagon,
            name,
            deck.length_m,
            number=each.running_number,
            is_articulated=deck.is_articulated,
            tip=f"This train has no {name} number {wagon.number + 1} in its {portion} portion." if is_lacking else tip,
            tone="error" if is_lacking else "",
            broken=is_lacking,
            heading=portion if has_portions and portion != previous else "",
        )
        cars.append(car)
        previous = portion
    return cars


def _unit(plan: Plan, load: int, stretch: Stretch, colour: str) -> Unit:
    shipments = plan.problem.shipments
    shipment = int(plan.loads.shipment[load])
    code = shipments.table["shipment_type"][shipment]
    weight_kg = shipments.weight_kg[shipment]
    tip = (
        f"{shipments.names[shipment]} on service {plan.problem.services.names[plan.loads.service[load]]}\n"
        f"{with_meaning(code)}, {weights.written(weight_kg)}, position {plan.loads.position[load] + 1}\n"
        f"Revenue {formats.number(shipments.revenue[shipment])}"
    )
    caption = f"{code} {formats.tonnes(weight_kg, 1)}"
    (note,) = shipment_notes(plan.problem, np.array([shipment]))
    if note:
        tip = f"{tip}\n{note.capitalize()}"
    is_locked = bool(plan.loads.locked[load])
    name = shipments.names[shipment]
    return Unit(shipment, name, caption, stretch, colour, tip, is_locked, must_ride=bool(shipments.must_ride[shipment]))
