"""Moving shipments onto, between and off wagons."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, as_times
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import LOADS, MAIN, PORTIONS, POSITIONS, THROUGH
from hinterland.tables.arrays import Bools, Floats, Ints
from hinterland.tables.cells import Cells
from hinterland.tables.table import Tables


class Wagon(NamedTuple):
    portion: int
    wagon_type: int
    number: int
    """From 0."""

    @property
    def kind(self) -> tuple[int, int]:
        """Its index in a family's [portion, wagon type] counts."""
        return self.portion, self.wagon_type


@dataclass(frozen=True)
class Objection:
    rule: str
    reason: str

    def __str__(self) -> str:
        return f"{self.reason} (rule: {self.rule})"


def wagons_of(composition: Ints) -> list[Wagon]:
    """From [portion, wagon type] counts, with the through portion in front."""
    return [
        Wagon(portion, int(wagon_type), number)
        for portion in (THROUGH, MAIN)
        for wagon_type in np.flatnonzero(composition[portion])
        for number in range(composition[portion, wagon_type])
    ]


def loads_by_wagon(plan: Plan, service: int) -> dict[Wagon, list[int]]:
    """The numbers of the loads on each loaded wagon, by position."""
    loads = plan.loads
    found: dict[Wagon, list[int]] = {}
    for load in sorted(np.flatnonzero(loads.service == service).tolist(), key=loads.position.__getitem__):
        wagon = Wagon(int(loads.portion[load]), int(loads.wagon_type[load]), int(loads.wagon[load]))
        found.setdefault(wagon, []).append(load)
    return found


class Move:
    """A shipment and a service that it might ride: which wagons take it, and why the others do not."""

    def __init__(self, plan: Plan, shipment: int, service: int) -> None:
        self._plan = plan
        self._problem = plan.problem
        self.shipment = shipment
        self.service = service
        self._name = plan.problem.shipments.names[shipment]
        self._beside = {
            wagon: [load for load in aboard if plan.loads.shipment[load] != shipment]
            for wagon, aboard in loads_by_wagon(plan, service).items()
        }
        self._to_service = self._objection_to_service()
        self.takers: dict[Wagon, Ints] = {}
        """The wagons that take it, with the positions of their loads and then its own."""
        wagons = wagons_of(plan.wagons[plan.problem.services.family[service]]) if self._to_service is None else []
        for wagon_type in sorted({wagon.wagon_type for wagon in wagons}):
            own = [wagon for wagon in wagons if wagon.wagon_type == wagon_type and not self._objection_to_place(wagon)]
            fits, positions = self._arrange(own, np.full(len(own), plan.problem.shipments.weight_kg[shipment]))
            self.takers |= {wagon: places for wagon, fit, places in zip(own, fits, positions, strict=True) if fit}

    def objection(self, wagon: Wagon | None = None) -> Objection | None:
        """What speaks against this wagon, or against every wagon of the service. None if the move is possible."""
        if self._to_service:
            return self._to_service
        if wagon is None:
            if self.takers:
                return None
            return Objection("scheme", f"No wagon of this service has a place for {self._describe(self.shipment)}.")
        if wagon in self.takers:
            return None
        return self._objection_to_place(wagon) or self._objection_of_scheme(wagon)

    def tables(self, wagon: Wagon | None = None) -> Tables:
        """With the shipment on that wagon, or else on the fullest that takes it. Its neighbours may shift."""
        if objection := self.objection(wagon):
            raise HinterlandError(str(objection))
        plan = self._plan
        problem = self._problem
        wagon = wagon or max(self.takers, key=lambda taker: len(self._beside.get(taker, ())))
        beside = self._beside.get(wagon, [])
        positions = self.takers[wagon] + 1.0
        table = plan.load_table.put(plan.load_rows[beside], {"position": Cells(positions[: len(beside)])})
        place = {
            "service": problem.services.names[self.service],
            "portion": PORTIONS[wagon.portion],
            "wagon_type": problem.wagon_types.names[wagon.wagon_type],
            "wagon": wagon.number + 1,
            "position": positions[len(beside)],
        }
        rows = table.where(shipment=self._name)
        if not len(rows):
            return {LOADS.name: table.with_row(shipment=self._name, **place)}
        return {LOADS.name: table.put(rows[:1], place).without(rows[1:])}

    def _objection_to_service(self) -> Objection | None:
        plan = self._plan
        shipments = self._problem.shipments
        services = self._problem.services
        shipment = self.shipment
        service = self.service
        if objection := _lock_on(plan, shipment):
            return objection
        if shipments.connection[shipment] != services.connection[service]:
            booked, run = self._problem.connections.names[
                [shipments.connection[shipment], services.connection[service]]
            ]
            return Objection("connection", f"{self._name} is booked on {booked}, and this service runs on {run}.")
        if shipments.release[shipment] > services.departure[service]:
            release = _when(shipments.release[shipment])
            departure = _when(services.departure[service])
            return Objection("window", f"{self._name} is released at {release}, after the departure at {departure}.")
        if shipments.due[shipment] < services.arrival[service]:
            due = _when(shipments.due[shipment])
            arrival = _when(services.arrival[service])
            return Objection("window", f"{self._name} is due at {due}, before the arrival at {arrival}.")
        if plan.carried[shipment] and plan.loads.service[plan.load_of[shipment]] == service:
            return None  # Another wagon of the same train changes no weight.
        weight_kg = shipments.weight_kg[shipment]
        excess_kg = weight_kg - plan.spare_kg[service]
        if excess_kg > SLACK:
            return Objection(
                "weight",
                f"With its {weight_kg:,.0f} kg the train would be {excess_kg:,.0f} kg over its limit.",
            )
        return None

    def _objection_to_place(self, wagon: Wagon) -> Objection | None:
        problem = self._problem
        shipments = self._problem.shipments
        if not problem.services.loads_on[self.service, wagon.portion]:
            reason = "does not run the long leg" if wagon.portion == MAIN else "carries the shipments of the long leg"
            return Objection("portion", f"The {PORTIONS[wagon.portion]} portion {reason}.")
        name = problem.wagon_types.names[wagon.wagon_type]
        if problem.out_of_gauge[shipments.connection[self.shipment], wagon.wagon_type, shipments.type[self.shipment]]:
            return Objection(
                "gauge", f"{shipments.table['shipment_type'][self.shipment]} on {name} is out of gauge here."
            )
        if len(self._beside.get(wagon, ())) >= POSITIONS:
            return Objection("scheme", f"All {POSITIONS} positions of this {name} are taken.")
        return None

    def _objection_of_scheme(self, wagon: Wagon) -> Objection:
        types = self._problem.wagon_types
        limits_kg = np.unique(types.scheme[wagon.wagon_type].limit_kg.clip(0))
        fits, _ = self._arrange([wagon] * len(limits_kg), limits_kg)
        beside = " and ".join(
            self._describe(shipment) for shipment in self._plan.loads.shipment[self._beside.get(wagon, [])]
        )
        where = f"{types.names[wagon.wagon_type]}{' with ' if beside else ''}{beside}"
        if fits.any():
            return Objection(
                "scheme",
                f"{where} takes at most {limits_kg[fits].max():,.0f} kg more, not {self._describe(self.shipment)}.",
            )
        return Objection("scheme", f"{where} has no place for {self._describe(self.shipment)}.")

    def _arrange(self, wagons: list[Wagon], own_weights_kg: Floats) -> tuple[Bools, Ints]:
        """For wagons of one type."""
        shipments = self._problem.shipments
        loads = self._plan.loads
        types, pinned = np.full((2, len(wagons), POSITIONS), EMPTY)
        weights_kg = np.zeros(types.shape)
        if not wagons:
            return np.zeros(0, dtype=bool), types
        for row, wagon in enumerate(wagons):
            beside = self._beside.get(wagon, [])
            aboard = loads.shipment[beside]
            types[row, : len(beside) + 1] = [*shipments.type[aboard], shipments.type[self.shipment]]
            weights_kg[row, : len(beside) + 1] = [*shipments.weight_kg[aboard], own_weights_kg[row]]
            pinned[row, : len(beside)] = np.where(loads.locked[beside], loads.position[beside], EMPTY)
        return self._problem.wagon_types.scheme[wagons[0].wagon_type].arrange(types, weights_kg, pinned)

    def _describe(self, shipment: int) -> str:
        shipments = self._problem.shipments
        return f"{shipments.table['shipment_type'][shipment]} of {shipments.weight_kg[shipment]:,.0f} kg"


def load_anywhere(plan: Plan, shipment: int, preferred: int = -1) -> Tables:
    """On the preferred service if that takes it, else on the earliest that does."""
    services = sorted(plan.problem.options.of(shipment).tolist(), key=lambda service: service != preferred)
    if not services:
        raise HinterlandError(f"No service reaches {plan.problem.shipments.names[shipment]} in its window.")
    moves = [Move(plan, shipment, service) for service in services]
    return next((move for move in moves if move.takers), moves[0]).tables()


def unload(plan: Plan, shipment: int) -> Tables:
    if objection := _lock_on(plan, shipment):
        raise HinterlandError(objection.reason)
    table = plan.load_table
    return {LOADS.name: table.without(table.where(shipment=plan.problem.shipments.names[shipment]))}


def _lock_on(plan: Plan, shipment: int) -> Objection | None:
    if plan.carried[shipment] and plan.loads.locked[plan.load_of[shipment]]:
        return Objection("locked", f"{plan.problem.shipments.names[shipment]} is locked. Unlock it first.")
    return None


def _when(minutes: np.int64) -> str:
    return str(as_times(minutes)).replace("T", " ")  # type: ignore[arg-type]
