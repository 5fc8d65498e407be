"""Two shipments that change places. If the first did not ride, the second stays behind in its stead."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.boarding import (
    Boarding,
    arranged,
    boarded,
    lock_on,
    objection_to_service,
    objection_to_wagon,
)
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import LOADS, POSITIONS
from hinterland.planners.compositions.train import Wagon, loads_by_wagon, wagon_under
from hinterland.tables.cells import Cells
from hinterland.tables.table import Tables


class Swaps:
    """A shipment, and the riding ones that it might change places with."""

    def __init__(self, plan: Plan, shipment: int) -> None:
        self._plan = plan
        self._shipment = shipment
        self._loads_by_wagon: Callable[[int], dict[Wagon, list[int]]] = cache(partial(loads_by_wagon, plan))

    def partners(self, service: int) -> list[int]:
        """The shipments on this service with which it can swap so that both keep every rule."""
        plan = self._plan
        riders = plan.loads.shipment[plan.loads.service == service].tolist()
        others = [other for other in riders if other != self._shipment and self._is_allowed(other)]
        on_other_wagons = [other for other in others if not self._shares_wagon(other)]
        boardings = [(other, boarding) for other in on_other_wagons for boarding in self._boardings(other)]
        found = arranged(plan, [boarding for _, boarding in boardings])
        unfit = {other for (other, _), positions in zip(boardings, found, strict=True) if positions is None}
        unfit |= {other for other in others if self._shares_wagon(other) and not self._fit_turned_round(other)}
        return [other for other in others if other not in unfit]

    def tables(self, other: int) -> Tables:
        """With the two swapped, whether or not they fit. Raises if one is locked."""
        plan = self._plan
        if objection := lock_on(plan, self._shipment) or lock_on(plan, other):
            raise HinterlandError(objection.reason)
        if self._shares_wagon(other):
            pair = plan.load_of[[self._shipment, other]]
            positions = Cells(plan.loads.position[pair[::-1]] + 1.0)
            return {LOADS.name: plan.load_table.put(plan.load_rows[pair], {"position": positions})}
        table = boarded(plan, self._boardings(other))[LOADS.name]
        if not plan.carried[self._shipment]:
            table = table.without(table.where(shipment=plan.problem.shipments.names[other]))
        return {LOADS.name: table}

    def _boardings(self, other: int) -> list[Boarding]:
        boardings = [self._in_place_of(other, self._shipment)]
        if self._plan.carried[self._shipment]:
            boardings.append(self._in_place_of(self._shipment, other))
        return boardings

    def _in_place_of(self, leaving: int, coming: int) -> Boarding:
        plan = self._plan
        load = plan.load_of[leaving]
        service = int(plan.loads.service[load])
        wagon = wagon_under(plan, load)
        beside = [neighbour for neighbour in self._loads_by_wagon(service)[wagon] if neighbour != load]
        freed_kg = plan.problem.shipments.weight_kg[leaving]
        return Boarding(coming, service, wagon, beside, int(plan.loads.position[load]), freed_kg)

    def _is_allowed(self, other: int) -> bool:
        """By every rule but the loading schemes."""
        plan = self._plan
        return not lock_on(plan, other) and not any(
            objection_to_service(plan, each.shipment, each.service, each.freed_kg) or objection_to_wagon(plan, each)
            for each in self._boardings(other)
        )

    def _shares_wagon(self, other: int) -> bool:
        return self._plan.load_of[self._shipment] in self._loads_with(other)

    def _loads_with(self, rider: int) -> Sequence[int]:
        """All on its wagon."""
        load = self._plan.load_of[rider]
        return self._loads_by_wagon(int(self._plan.loads.service[load]))[wagon_under(self._plan, load)]

    def _fit_turned_round(self, other: int) -> bool:
        """Whether the wagon that has both takes each in the other's position."""
        problem = self._plan.problem
        aboard = self._plan.loads.take(np.array(self._loads_with(other)))
        if len(set(aboard.position.tolist()).intersection(range(POSITIONS))) < len(aboard):
            return False
        exchange = {self._shipment: other, other: self._shipment}
        riders = [exchange.get(rider, rider) for rider in aboard.shipment.tolist()]
        scheme = problem.wagon_types.scheme[aboard.wagon_type[0]]
        takers = scheme.holding(aboard.position, problem.shipments.type[riders], problem.shipments.weight_kg[riders])
        return bool(takers.any())
