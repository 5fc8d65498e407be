"""A shipment that is put on a wagon: whether it fits there, why not, and the loads afterwards."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, Problem, in_figures
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import LOADS, MAIN, PORTIONS, POSITIONS
from hinterland.planners.compositions.train import Wagon
from hinterland.tables.arrays import Floats, Ints
from hinterland.tables.cells import Cells
from hinterland.tables.table import Tables


@dataclass(frozen=True)
class Objection:
    rule: str
    reason: str

    def __str__(self) -> str:
        return f"{self.reason} (rule: {self.rule})"


@dataclass(frozen=True)
class Boarding:
    shipment: int
    service: int
    wagon: Wagon
    beside: Sequence[int]
    """The loads that stay on the wagon."""
    position: int = EMPTY
    """Where the shipment should stand, if it can."""
    freed_kg: float = 0.0
    """The weight of a shipment that leaves the service in exchange."""


def lock_on(plan: Plan, shipment: int) -> Objection | None:
    """What keeps the shipment where it is: its train has left or is closed, or its load or its refusal is locked."""
    name = plan.problem.shipments.names[shipment]
    load = plan.load_of[shipment]
    if load < 0:
        is_locked = plan.is_locked_off[shipment]
        return Objection("locked", f"The refusal of {name} is locked. Unlock it first.") if is_locked else None
    service = plan.loads.service[load]
    if objection := departure_of(plan.problem, service):
        return objection
    if plan.loads.locked[load]:
        return closure_of(plan.problem, service) or Objection("locked", f"{name} is locked. Unlock it first.")
    return None


def departure_of(problem: Problem, service: int) -> Objection | None:
    services = problem.services
    if not services.has_left[service]:
        return None
    when = in_figures(services.departure[service])
    return Objection("now", f"Service {services.names[service]} left at {when}, and the past cannot be changed.")


def closure_of(problem: Problem, service: int) -> Objection | None:
    if not problem.services.is_closed[service]:
        return None
    return Objection("closed", f"Service {problem.services.names[service]} is closed. Open it first.")


def _veto(plan: Plan, shipment: int, service: int) -> Objection | None:
    """What no edit by hand overrules: a lock, the past, or an exception."""
    problem = plan.problem
    if objection := lock_on(plan, shipment):
        return objection
    if problem.shipments.is_held[shipment]:
        return Objection("hold", f"{problem.shipments.names[shipment]} is on hold. Release it first.")
    if problem.services.is_cancelled[service]:
        return Objection("cancelled", f"Service {problem.services.names[service]} is cancelled.")
    return departure_of(problem, service) or closure_of(problem, service)


def objection_to_service(plan: Plan, shipment: int, service: int, freed_kg: float = 0.0) -> Objection | None:
    """What keeps the shipment off every wagon of the service."""
    shipments = plan.problem.shipments
    services = plan.problem.services
    name = shipments.names[shipment]
    if objection := _veto(plan, shipment, service):
        return objection
    if shipments.connection[shipment] != services.connection[service]:
        booked, run = plan.problem.connections.names[[shipments.connection[shipment], services.connection[service]]]
        return Objection("connection", f"{name} is booked on {booked}, and this service runs on {run}.")
    if shipments.release[shipment] > services.departure[service]:
        release = in_figures(shipments.release[shipment])
        departure = in_figures(services.departure[service])
        return Objection("window", f"{name} is released at {release}, after the departure at {departure}.")
    if shipments.due[shipment] < services.arrival[service]:
        due = in_figures(shipments.due[shipment])
        arrival = in_figures(services.arrival[service])
        return Objection("window", f"{name} is due at {due}, before the arrival at {arrival}.")
    if plan.carried[shipment] and plan.loads.service[plan.load_of[shipment]] == service:
        return None  # Another wagon of the same train changes no weight.
    weight_kg = shipments.weight_kg[shipment]
    excess_kg = weight_kg - freed_kg - plan.spare_kg[service]
    if excess_kg > SLACK:
        return Objection(
            "weight", f"With its {weight_kg:,.0f} kg the train would be {excess_kg:,.0f} kg over its limit."
        )
    return None


def objection_to_wagon(plan: Plan, boarding: Boarding) -> Objection | None:
    """What speaks against the wagon, its loading scheme aside."""
    problem = plan.problem
    shipments = problem.shipments
    shipment = boarding.shipment
    wagon = boarding.wagon
    name = problem.wagon_types.names[wagon.wagon_type]
    if not 0 <= wagon.number < plan.wagons[problem.services.family[boarding.service]][wagon.kind]:
        return Objection("wagon", f"This train has no {name} number {wagon.number + 1}.")
    if not problem.services.loads_on[boarding.service, wagon.portion]:
        reason = "does not run the long leg" if wagon.portion == MAIN else "carries the shipments of the long leg"
        return Objection("portion", f"The {PORTIONS[wagon.portion]} portion {reason}.")
    if wagon in out_of_order(problem).on(boarding.service):
        return Objection("out-of-order", f"This {name} is out of order.")
    if problem.out_of_gauge[shipments.connection[shipment], wagon.wagon_type, shipments.type[shipment]]:
        return Objection("gauge", f"{shipments.table['shipment_type'][shipment]} on {name} is out of gauge here.")
    return _lack_of_positions(plan, boarding)


def objection_of_scheme(plan: Plan, boarding: Boarding) -> Objection:
    """Why the wagon's scheme does not take the shipment, given that it does not."""
    types = plan.problem.wagon_types
    wagon_type = boarding.wagon.wagon_type
    limits_kg = np.unique(types.scheme[wagon_type].limit_kg.clip(0))
    found = _arranged_on_one_type(plan, [boarding] * len(limits_kg), limits_kg)
    allowed_kg = [limit_kg for limit_kg, positions in zip(limits_kg, found, strict=True) if positions is not None]
    beside = " and ".join(described(plan, plan.loads.shipment[load]) for load in boarding.beside)
    where = f"{types.names[wagon_type]}{' with ' if beside else ''}{beside}"
    what = described(plan, boarding.shipment)
    if allowed_kg:
        return Objection("scheme", f"{where} takes at most {max(allowed_kg):,.0f} kg more, not {what}.")
    return Objection("scheme", f"{where} has no place for {what}.")


def described(plan: Plan, shipment: int) -> str:
    shipments = plan.problem.shipments
    return f"{shipments.table['shipment_type'][shipment]} of {shipments.weight_kg[shipment]:,.0f} kg"


def arranged(plan: Plan, boardings: Sequence[Boarding]) -> list[Ints | None]:
    """Per boarding, the positions of the loads beside it and then its own; None if the scheme has no such load.

    Neighbours shift only where nothing else helps, and locked ones never.
    """
    by_type = defaultdict(list)
    for number, boarding in enumerate(boardings):
        if len(boarding.beside) < POSITIONS:
            by_type[boarding.wagon.wagon_type].append(number)
    found: dict[int, Ints | None] = {}
    for numbers in by_type.values():
        own = [boardings[number] for number in numbers]
        weights_kg = plan.problem.shipments.weight_kg[[boarding.shipment for boarding in own]]
        found |= zip(numbers, _arranged_on_one_type(plan, own, weights_kg), strict=True)
    return [found.get(number) for number in range(len(boardings))]


def _arranged_on_one_type(plan: Plan, boardings: Sequence[Boarding], own_weights_kg: Floats) -> list[Ints | None]:
    shipments = plan.problem.shipments
    loads = plan.loads
    types, wanted, standing, locked = np.full((4, len(boardings), POSITIONS), EMPTY)
    weights_kg = np.zeros(types.shape)
    for row, boarding in enumerate(boardings):
        beside = list(boarding.beside)
        aboard = loads.shipment[beside]
        types[row, : len(beside) + 1] = [*shipments.type[aboard], shipments.type[boarding.shipment]]
        weights_kg[row, : len(beside) + 1] = [*shipments.weight_kg[aboard], own_weights_kg[row]]
        wanted[row, : len(beside) + 1] = [*loads.position[beside], boarding.position]
        standing[row, : len(beside)] = loads.position[beside]
        locked[row, : len(beside)] = np.where(loads.locked[beside], loads.position[beside], EMPTY)
    attempts = (wanted, standing, locked)
    scheme = plan.problem.wagon_types.scheme[boardings[0].wagon.wagon_type]
    again = (len(attempts), 1)
    fits, positions = scheme.arrange(np.tile(types, again), np.tile(weights_kg, again), np.concatenate(attempts))
    found: list[Ints | None] = []
    for row, boarding in enumerate(boardings):
        fitting = [attempt for attempt in range(row, len(fits), len(boardings)) if fits[attempt]]
        found.append(positions[fitting[0], : len(boarding.beside) + 1] if fitting else None)
    return found


def boarded(plan: Plan, boardings: Sequence[Boarding]) -> Tables:
    """The loads after these boardings, each on another wagon, whether or not they keep the rules.

    Raises for a lock, a hold, a service that takes no load, and a wagon with no position left.
    """
    problem = plan.problem
    table = plan.load_table
    repeated_rows: list[int] = []
    for boarding, positions in zip(boardings, arranged(plan, boardings), strict=True):
        if objection := _veto(plan, boarding.shipment, boarding.service) or _lack_of_positions(plan, boarding):
            raise HinterlandError(objection.reason)
        *of_neighbours, own = _squeezed_in(plan, boarding) if positions is None else positions.tolist()
        table = table.put(plan.load_rows[list(boarding.beside)], {"position": Cells(np.array(of_neighbours) + 1.0)})
        place = {
            "service": problem.services.names[boarding.service],
            "portion": PORTIONS[boarding.wagon.portion],
            "wagon_type": problem.wagon_types.names[boarding.wagon.wagon_type],
            "wagon": boarding.wagon.number + 1,
            "position": own + 1,
        }
        name = problem.shipments.names[boarding.shipment]
        rows = table.where(shipment=name)
        table = table.put(rows[:1], place) if len(rows) else table.with_row(shipment=name, **place)
        repeated_rows += rows[1:].tolist()
    return {LOADS.name: table.without(repeated_rows) if repeated_rows else table}


def _squeezed_in(plan: Plan, boarding: Boarding) -> list[int]:
    """Positions as `arranged` gives them, for a shipment that does not fit: it takes a free one, and nothing shifts."""
    taken = plan.loads.position[list(boarding.beside)].tolist()
    free = [position for position in range(POSITIONS) if position not in taken]
    return [*taken, boarding.position if boarding.position in free else free[0]]


def _lack_of_positions(plan: Plan, boarding: Boarding) -> Objection | None:
    if len(boarding.beside) < POSITIONS:
        return None
    name = plan.problem.wagon_types.names[boarding.wagon.wagon_type]
    return Objection("scheme", f"All {POSITIONS} positions of this {name} are taken.")
