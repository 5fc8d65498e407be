"""A shipment on its way to another wagon or service, or off the train."""

from functools import cache
from typing import Protocol

import numpy as np
from PySide6.QtCore import QPoint

from hinterland.planners.compositions.edits.loading import Move, unload
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.train import Wagon
from hinterland_desktop import formats
from hinterland_desktop.charts.dragging import Offer, point_in
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.session.session import Session

_MOST_SERVICES_MARKED = 30


class TrainViews(Protocol):
    """The page on which a shipment is dragged: the views that take a drop, and the service on screen."""

    session: Session
    gantt: Gantt
    strip: WagonStrip
    refused: ListingView
    service: int

    def follow_selection(self) -> None:
        """Show what is selected, in place of what the drag has marked."""


class ShipmentDrag:
    def __init__(self, page: TrainViews, plan: Plan, shipment: int) -> None:
        self._page = page
        self._plan = plan
        self._shipment = shipment
        self._name = plan.problem.shipments.names[shipment]
        self._move_to = cache(lambda service: Move(plan, shipment, service))
        options = plan.problem.options.of(shipment)[:_MOST_SERVICES_MARKED].tolist()
        page.gantt.marked = np.array([service for service in options if self._move_to(service).takers], dtype=np.int64)
        page.strip.lit = set(self._move_to(page.service).takers)
        page.gantt.redraw()
        page.strip.update()

    def offer_at(self, point: QPoint) -> Offer:
        page = self._page
        if (own := point_in(page.strip, point)) is not None and (car := page.strip.car_at(own)):
            return self._onto(page.service, car.key, f"onto {car.name} number {car.key.number + 1}")
        if (own := point_in(page.gantt, point)) is not None and (service := page.gantt.item_at(own)) >= 0:
            return self._onto(service, None, f"onto service {self._plan.problem.services.names[service]}")
        if point_in(page.refused, point) is not None and self._plan.carried[self._shipment]:
            if self._plan.loads.locked[self._plan.load_of[self._shipment]]:
                return Offer(f"{self._name} is locked. Unlock it first.", is_refusal=True)
            words = f"Unload {self._name}"
            return Offer(
                words + self._revenue(-1), lambda: page.session.document.edit(words, unload(self._plan, self._shipment))
            )
        return Offer(f"Drop {self._name} on a green wagon or service, or on the refused list.")

    def every_offer(self) -> list[Offer]:
        """The wagons of the train on screen, and then the other services."""
        here = self._page.service
        types = self._plan.problem.wagon_types.names
        services = self._plan.problem.services
        loads = self._plan.loads
        own = self._plan.loads.shipment == self._shipment
        now = set(zip(loads.service[own], loads.portion[own], loads.wagon_type[own], loads.wagon[own], strict=True))
        takers = [wagon for wagon in sorted(self._move_to(here).takers) if (here, *wagon) not in now]
        wagons = [(here, w, f"onto {types[w.wagon_type]} number {w.number + 1}") for w in takers]
        others = [
            (t, None, f"onto service {services.names[t]}, {formats.brief_moment(services.departure[t])}")
            for t in self._page.gantt.marked.tolist()
            if t != here
        ]
        return [self._onto(*place) for place in (*wagons, *others)]

    def end(self) -> None:
        self._page.strip.lit = None
        self._page.strip.update()
        self._page.follow_selection()

    def _onto(self, service: int, wagon: Wagon | None, where: str) -> Offer:
        move = self._move_to(service)
        is_aboard = self._plan.carried[self._shipment]
        if objection := move.objection(wagon):
            return Offer(str(objection), is_refusal=True)
        words = f"{'Move' if is_aboard else 'Load'} {self._name} {where}"

        def accept() -> None:
            self._page.session.document.edit(words, move.tables(wagon))
            self._page.session.select("shipments", self._name, services=self._plan.problem.services.names[service])

        return Offer(words + ("" if is_aboard else self._revenue(1)), accept)

    def _revenue(self, sign: int) -> str:
        return f" (revenue {formats.number(sign * self._plan.problem.shipments.revenue[self._shipment], signed=True)})"
