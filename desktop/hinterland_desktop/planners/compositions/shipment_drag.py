"""A shipment that is being dragged over the views of the Trains page."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QWidget

from hinterland_desktop.charts.dragging import Offer, point_in
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.planners.compositions.shipment_moves import ShipmentMoves
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip


class Targets(NamedTuple):
    """The views that take a drop."""

    gantt: Gantt
    strip: WagonStrip
    refused: QWidget


class ShipmentDrag:
    """While it lasts, the places where the shipment keeps every rule are green."""

    def __init__(self, moves: ShipmentMoves, targets: Targets, service: int) -> None:
        """`service` is the one whose train is drawn."""
        self._moves = moves
        self._targets = targets
        self._service = service
        self._marked_before = targets.gantt.marked
        targets.gantt.marked = np.array(moves.services_with_room(), dtype=np.int64)
        targets.strip.lit = {*moves.wagons_with_room(service), *moves.partners(service)}
        self._redraw()

    def offer_at(self, point: QPoint) -> Offer:
        gantt, strip, refused = self._targets
        if (own := point_in(strip, point)) is not None:
            if (unit := strip.unit_at(own)) and not unit.foreign:
                return self._moves.onto_shipment(unit.key)
            if car := strip.car_at(own):
                return self._moves.onto_wagon(self._service, car.key)
        if (own := point_in(gantt, point)) is not None and (service := gantt.item_at(own)) >= 0:
            return self._moves.onto_service(service)
        if point_in(refused, point) is not None and self._moves.is_riding:
            return self._moves.off_the_train()
        return Offer(f"Drop {self._moves.name} on a wagon, a shipment or a service. It fits where they are green.")

    def end(self) -> None:
        self._targets.gantt.marked = self._marked_before
        self._targets.strip.lit = None
        self._redraw()

    def _redraw(self) -> None:
        self._targets.gantt.redraw()
        self._targets.strip.update()
