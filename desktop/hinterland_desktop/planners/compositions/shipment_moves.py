"""Where one shipment can go, for a drag and for the keyboard: onto a wagon or a service, or in another's place."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.boarding import lock_on
from hinterland.planners.compositions.edits.loading import Move, unload
from hinterland.planners.compositions.edits.swapping import Swaps
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.train import Wagon, running_numbers, wagon_under, wagons_in_order
from hinterland.tables.table import Tables
from hinterland_desktop import formats, weights
from hinterland_desktop.charts.dragging import Offer
from hinterland_desktop.planners import changes
from hinterland_desktop.session.session import Session

_MOST_SERVICES_TRIED = 30


class ShipmentMoves:
    """Each offer is worked out once, since a drag asks for it at every move of the mouse."""

    def __init__(self, session: Session, plan: Plan, shipment: int) -> None:
        self._session = session
        self._plan = plan
        self.shipment = shipment
        self.name = plan.problem.shipments.names[shipment]
        self.is_riding = bool(plan.carried[shipment])
        self._swaps = Swaps(plan, shipment)
        self._move_to: Callable[[int], Move] = cache(partial(Move, plan, shipment))
        self.partners: Callable[[int], list[int]] = cache(self._swaps.partners)
        """The shipments on a service with which it can swap."""
        self._offers: dict[str, Offer] = {}

    def refuse_if_locked(self) -> None:
        if objection := lock_on(self._plan, self.shipment):
            raise HinterlandError(objection.reason)

    def wagons_with_room(self, service: int) -> list[Wagon]:
        """In the order of the train, and without the one that it is on."""
        takers = self._move_to(service).takers
        wagons = (each.wagon for each in wagons_in_order(self._plan, service))
        return [wagon for wagon in wagons if wagon in takers and not self._stands_on(service, wagon)]

    def services_with_room(self) -> list[int]:
        return [service for service in self._options() if self._move_to(service).takers]

    def onto_wagon(self, service: int, wagon: Wagon) -> Offer:
        if self._stands_on(service, wagon):
            return Offer(f"{self.name} is on this wagon. Drop it on another, or on a shipment to swap them.")
        make = partial(self._move_to(service).tables_regardless, wagon)
        return self._offer(self._label_onto(self._wagon_words(service, wagon)), make, service)

    def onto_service(self, service: int) -> Offer:
        if self.is_riding and self._service_of(self.shipment) == service:
            return Offer(f"{self.name} rides this service.")
        label = self._label_onto(f"service {self._plan.problem.services.names[service]}")
        return self._offer(label, self._move_to(service).tables_regardless, service)

    def onto_shipment(self, other: int) -> Offer:
        """A swap. It stands beside the other instead if only that keeps the rules, or if that lets both ride."""
        service = self._service_of(other)
        wagon = wagon_under(self._plan, self._plan.load_of[other])
        swaps_well = self.is_riding and other in self.partners(service)
        if other == self.shipment or (not swaps_well and wagon in self.wagons_with_room(service)):
            return self.onto_wagon(service, wagon)
        return self._offer(self._label_swap(other), partial(self._swaps.tables, other), service)

    def off_the_train(self) -> Offer:
        make = partial(unload, self._plan, self.shipment)
        return self._offer(f"Unload {self.name}", make, self._service_of(self.shipment))

    def every_offer(self, here: int) -> list[Offer]:
        """All that keep the rules: the free places first, those of the service on screen before the others."""
        services = self._plan.problem.services
        shipments = self._plan.problem.shipments
        others = [service for service in self._options() if service != here]
        offers = [
            self._later(self._label_onto(self._wagon_words(here, wagon)), partial(self.onto_wagon, here, wagon))
            for wagon in self.wagons_with_room(here)
        ]
        for service in others:
            if self._move_to(service).takers and self._service_of(self.shipment) != service:
                where = f"service {services.names[service]}, {formats.brief_moment(services.departure[service])}"
                offers.append(self._later(self._label_onto(where), partial(self.onto_service, service)))
        numbers = running_numbers(self._plan)
        for service in (here, *others):
            for other in sorted(self.partners(service), key=lambda each: numbers[self._plan.load_of[each]]):
                label = self._label_swap(other)
                what = f"{shipments.table['shipment_type'][other]}, {weights.written(shipments.weight_kg[other])}"
                where = f"wagon {numbers[self._plan.load_of[other]]:.0f} of service {services.names[service]}"
                make = partial(self._offer, label, partial(self._swaps.tables, other), service)
                offers.append(self._later(f"{label} ({what}) on {where}", make))
        return offers

    @staticmethod
    def _later(words: str, make: Callable[[], Offer]) -> Offer:
        """An offer that is worked out only if it is accepted."""
        return Offer(words, lambda: (accept := make().accept) and accept())

    def _offer(self, label: str, make: Callable[[], Tables], service: int) -> Offer:
        """Accepting it also turns to the shipment on that service."""
        if label not in self._offers:
            offer = changes.offer(self._session, label, make)

            def accept() -> None:
                assert offer.accept is not None
                offer.accept()
                self._session.select("shipments", self.name, services=self._plan.problem.services.names[service])

            self._offers[label] = replace(offer, accept=accept) if offer.accept else offer
        return self._offers[label]

    def _options(self) -> list[int]:
        return list(self._plan.problem.options.of(self.shipment)[:_MOST_SERVICES_TRIED].tolist())

    def _service_of(self, shipment: int) -> int:
        """-1 if it is refused."""
        return int(self._plan.loads.service[self._plan.load_of[shipment]]) if self._plan.carried[shipment] else -1

    def _stands_on(self, service: int, wagon: Wagon) -> bool:
        load = self._plan.load_of[self.shipment]
        return self._service_of(self.shipment) == service and wagon_under(self._plan, load) == wagon

    def _wagon_words(self, service: int, wagon: Wagon) -> str:
        name = self._plan.problem.wagon_types.names[wagon.wagon_type]
        number = next(each.running_number for each in wagons_in_order(self._plan, service) if each.wagon == wagon)
        return f"wagon {number} ({name})" if number else f"{name} number {wagon.number + 1}"

    def _label_onto(self, where: str) -> str:
        return f"{'Move' if self.is_riding else 'Load'} {self.name} onto {where}"

    def _label_swap(self, other: int) -> str:
        name = self._plan.problem.shipments.names[other]
        return f"Swap {self.name} with {name}" if self.is_riding else f"Load {self.name} in place of {name}"
