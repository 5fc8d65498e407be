"""The report's sheets about whole trains: a row for each for a manager, and their loading for a terminal."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.measures import fill
from hinterland.planners.compositions.notes import OUT_OF_ORDER, service_notes, shipment_notes
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import as_times
from hinterland.planners.compositions.tables import MAIN, THROUGH
from hinterland.planners.compositions.train import MOST_WAGONS_LISTED, running_numbers, wagons_of
from hinterland.tables.arrays import Array, Floats, Ints, Texts, spread, totals
from hinterland.tables.report import Listing, Series, Style

_NO_LOAD = -1


def trains(plan: Plan) -> Listing:
    """A row per service. Length and gross weight are the whole train's, and the rest is of its own shipments."""
    problem = plan.problem
    services = problem.services
    loads = plan.loads
    connection = services.connection
    part = services.family, services.part
    wagons = plan.wagons.sum(axis=2)[services.family]
    series = [
        Series("Service", services.names),
        Series("Departure", as_times(services.departure), Style.TIME),
        Series("Origin", problem.connections.origin[connection]),
        Series("Destination", problem.connections.destination[connection]),
        Series("Arrival", as_times(services.arrival), Style.TIME),
        Series("Family", problem.families.names[services.family]),
        Series("Coupled to", _or_empty(services.names, np.maximum(services.short_leg, services.long_leg), "")),
        Series("Wagons", wagons[:, THROUGH] + np.where(services.is_long, 0, wagons[:, MAIN]), Style.COUNT),
        Series("Shipments", np.bincount(loads.service, minlength=len(services)), Style.COUNT),
        Series("Fill", fill(plan), Style.SHARE),
        Series("Length (m)", plan.length_m[part], Style.DECIMAL),
        Series("Max length (m)", problem.families.max_length_m[part], Style.DECIMAL),
        Series("Payload (kg)", plan.payload_kg, Style.COUNT),
        Series("Gross weight (kg)", plan.train_weight_kg, Style.COUNT),
        Series("Max weight (kg)", services.max_weight_kg, Style.COUNT),
        Series("Revenue", totals(loads.service, problem.shipments.revenue[loads.shipment], len(services)), Style.MONEY),
        *_if_any(service_notes(plan)),
    ]
    listing = Listing("Trains", series).standing_for("services", np.arange(len(services)))
    return listing.take(np.argsort(services.departure, kind="stable"))


class _Lines(NamedTuple):
    service: Ints
    running_number: Floats
    wagon_type: Ints
    load: Ints


def terminal_list(plan: Plan) -> Listing:
    """Every train from the front, with its empty wagons and without money.

    The two legs of a Y-shuttle are one train, which goes by the name of the short leg.
    """
    problem = plan.problem
    services = problem.services
    shipments = problem.shipments
    loaded = _Lines(plan.loads.service, running_numbers(plan), plan.loads.wagon_type, np.arange(len(plan.loads)))
    columns: list[Array] = [np.concatenate(parts) for parts in zip(loaded, _empty_wagons(plan, loaded), strict=True)]
    lines = _Lines(*columns)
    train = np.where(services.short_leg >= 0, services.short_leg, np.arange(len(services)))[lines.service]
    connection = services.connection[lines.service]
    shipment = _or_empty(plan.loads.shipment, lines.load, _NO_LOAD)
    position = _or_empty(plan.loads.position + 1, lines.load, np.nan)
    series = [
        Series("Train", services.names[train]),
        Series("Service", services.names[lines.service]),
        Series("Departure", as_times(services.departure[lines.service]), Style.TIME),
        Series("Origin", problem.connections.origin[connection]),
        Series("Destination", problem.connections.destination[connection]),
        Series("Running number", lines.running_number, Style.COUNT),
        Series("Wagon type", problem.wagon_types.names[lines.wagon_type]),
        Series("Position", position, Style.COUNT),
        Series("Shipment", _or_empty(shipments.names, shipment, "")),
        Series("Type", _or_empty(shipments.table["shipment_type"], shipment, "")),
        Series("Weight (kg)", _or_empty(shipments.weight_kg, shipment, np.nan), Style.COUNT),
        *_if_any(_line_notes(plan, lines)),
    ]
    listing = Listing("Terminal list", series).standing_for("shipments", shipment)
    return listing.take(np.lexsort((position, lines.running_number, train, services.departure[train])))


def _line_notes(plan: Plan, lines: _Lines) -> Texts:
    """The exception that matters most on each line: that of its service, its wagon or its shipment."""
    notes = _or_empty(shipment_notes(plan.problem, plan.loads.shipment), lines.load, "")
    idle = out_of_order(plan.problem)
    for service, number in zip(idle.service, running_numbers(plan, idle), strict=True):
        notes[(lines.service == service) & (lines.running_number == number)] = OUT_OF_ORDER
    notes[plan.problem.services.is_cancelled[lines.service]] = "cancelled"
    return notes


def _if_any(notes: Texts) -> list[Series]:
    """A week without exceptions has no column for them."""
    return [Series("Note", notes)] if (notes != "").any() else []


def _empty_wagons(plan: Plan, loaded: _Lines) -> _Lines:
    """Each under the service that could load it."""
    services = plan.problem.services
    by_family = [wagons_of(composition) for composition in plan.wagons.clip(max=MOST_WAGONS_LISTED)]
    counts = np.array([len(wagons) for wagons in by_family], dtype=np.int64)
    starts = counts.cumsum() - counts
    portions = np.array([wagon.portion for wagons in by_family for wagon in wagons], dtype=np.int64)
    types = np.array([wagon.wagon_type for wagons in by_family for wagon in wagons], dtype=np.int64)
    wagon, service = spread(starts[services.family], counts[services.family])
    number = wagon - starts[services.family[service]] + 1
    places_per_service = counts.max(initial=0) + 1
    is_loaded = np.isin(
        service * places_per_service + number, loaded.service * places_per_service + loaded.running_number
    )
    empty = services.loads_on[service, portions[wagon]] & ~is_loaded
    return _Lines(service[empty], number[empty].astype(np.float64), types[wagon[empty]], np.full(empty.sum(), _NO_LOAD))


def _or_empty(values: Array, places: Ints, empty: str | float) -> Array:
    """The values at these places, and `empty` where the place is -1."""
    return np.append(values, empty)[places]
