"""Moving shipments onto, between and off wagons."""

from collections.abc import Sequence

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.boarding import (
    Boarding,
    Objection,
    arranged,
    boarded,
    described,
    lock_on,
    objection_of_scheme,
    objection_to_service,
    objection_to_wagon,
)
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import LOADS, POSITIONS
from hinterland.planners.compositions.train import MOST_WAGONS_LISTED, Wagon, loads_by_wagon, wagons_of
from hinterland.tables.arrays import among
from hinterland.tables.table import Tables


class Move:
    """A shipment and a service that it might ride: which wagons take it, and why the others do not."""

    def __init__(self, plan: Plan, shipment: int, service: int) -> None:
        self._plan = plan
        self.shipment = shipment
        self.service = service
        self._beside = {
            wagon: [load for load in aboard if plan.loads.shipment[load] != shipment]
            for wagon, aboard in loads_by_wagon(plan, service).items()
        }
        self._wagons = wagons_of(plan.wagons[plan.problem.services.family[service]].clip(max=MOST_WAGONS_LISTED))
        self._to_service = objection_to_service(plan, shipment, service)
        self.takers: set[Wagon] = set() if self._to_service else set(self._wagons_with_room())
        """The wagons that take it with no rule broken."""

    def objection(self, wagon: Wagon | None = None) -> Objection | None:
        """What speaks against this wagon, or against every wagon of the service. None if the move is possible."""
        if self._to_service:
            return self._to_service
        if wagon is None:
            if self.takers:
                return None
            what = described(self._plan, self.shipment)
            return Objection("scheme", f"No wagon of this service has a place for {what}.")
        if wagon in self.takers:
            return None
        boarding = self._boarding(wagon)
        return objection_to_wagon(self._plan, boarding) or objection_of_scheme(self._plan, boarding)

    def tables(self, wagon: Wagon | None = None) -> Tables:
        """With the shipment on that wagon, or else on the fullest that takes it. Raises rather than break a rule."""
        if objection := self.objection(wagon):
            raise HinterlandError(str(objection))
        return self.tables_regardless(wagon)

    def tables_regardless(self, wagon: Wagon | None = None) -> Tables:
        """The same, even if it breaks a rule. Raises only for a lock, or where there is no position to put it in."""
        return boarded(self._plan, [self._boarding(wagon or self._best_wagon())])

    def _best_wagon(self) -> Wagon:
        """The fullest with room, which keeps the others free for long units. Without room, the emptiest."""
        if with_room := self._wagons_with_room():
            return max(with_room, key=self._count_on)
        loads_on = self._plan.problem.services.loads_on[self.service]
        usable = [wagon for wagon in self._wagons if loads_on[wagon.portion] and self._count_on(wagon) < POSITIONS]
        if not usable:
            raise HinterlandError("This train has no wagon with a free position.")
        return min(usable, key=self._count_on)

    def _wagons_with_room(self) -> list[Wagon]:
        boardings = [each for each in map(self._boarding, self._wagons) if not objection_to_wagon(self._plan, each)]
        found = zip(boardings, arranged(self._plan, boardings), strict=True)
        return [boarding.wagon for boarding, positions in found if positions is not None]

    def _count_on(self, wagon: Wagon) -> int:
        return len(self._beside.get(wagon, ()))

    def _boarding(self, wagon: Wagon) -> Boarding:
        return Boarding(self.shipment, self.service, wagon, self._beside.get(wagon, ()))


def load_anywhere(plan: Plan, shipment: int, preferred: int = -1) -> Tables:
    """On the preferred service if that takes it, else on the earliest that does."""
    services = sorted(plan.problem.options.of(shipment).tolist(), key=lambda service: service != preferred)
    if not services:
        in_window = plan.problem.windows.of(shipment)[::-1].tolist()
        if objection := next((objection_to_service(plan, shipment, each) for each in in_window), None):
            raise HinterlandError(objection.reason)
        raise HinterlandError(f"No service reaches {plan.problem.shipments.names[shipment]} in its window.")
    moves = (Move(plan, shipment, service) for service in services)
    return (next((move for move in moves if move.takers), None) or Move(plan, shipment, services[0])).tables()


def load_all(plan: Plan, shipments: Sequence[int], preferred: int = -1) -> Tables:
    """One after another, as `load_anywhere` does. If one finds no place, it raises and none is loaded."""
    for shipment in shipments:
        try:
            loads = load_anywhere(plan, shipment, preferred)
        except HinterlandError as error:
            name = plan.problem.shipments.names[shipment]
            raise HinterlandError(f"{name} cannot be loaded. {error}") from error
        plan = Plan(plan.problem, {**plan.tables, **loads}, plan)
    return {LOADS.name: plan.load_table}


def unload(plan: Plan, *shipments: int) -> Tables:
    """Raises if one of them is locked, or has left."""
    for shipment in shipments:
        if objection := lock_on(plan, shipment):
            raise HinterlandError(objection.reason)
    table = plan.load_table
    leaving = among(table["shipment"], plan.problem.shipments.names[list(shipments)])
    return {LOADS.name: table.without(np.flatnonzero(leaving))}
