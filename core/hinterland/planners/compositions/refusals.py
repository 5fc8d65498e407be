"""Why each refused shipment stays behind."""

from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.spare_wagons import can_be_added, cannot_earn_rent
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Ints, Texts, texts
from hinterland.tables.named import Named


class Reason(IntEnum):
    """From far to near. A shipment's reason is the nearest that it gets on any service in its window."""

    NO_SERVICE = auto()
    DEPARTED = auto()
    CANCELLED = auto()
    CLOSED = auto()
    NO_SUCH_TYPE = auto()
    """No wagon type that may load there could carry it."""
    WAGONS_TOO_LONG = auto()
    """Every wagon type that could carry it is longer than the train may be."""
    WAGONS_TOO_HEAVY = auto()
    """Every such type that is short enough is heavier, even empty, than the train may be."""
    TOO_HEAVY_FOR_ANY = auto()
    """It would be over the weight limit even on the train's only wagon."""
    NO_WAGON = auto()
    """Some wagon type could carry it within the limits, but the train has none and can be given none."""
    NOT_WORTH_RENT = auto()
    """Such a wagon is idle and fits the train, but it cannot earn its rent there."""
    WAGON_IDLE = auto()
    """Such a wagon is idle and fits the train. Whether it would earn its rent takes a solve to tell."""
    TOO_HEAVY_ALONE = auto()
    FULL = auto()
    TOO_HEAVY = auto()
    ROOM_LEFT = auto()
    LOCKED_OFF = auto()
    HELD = auto()
    """These two are the user's own word, and go before any other reason."""


_TEXTS = {
    Reason.NO_SERVICE: "No service in its window",
    Reason.DEPARTED: "Every service in its window has left",
    Reason.CANCELLED: "Its service is cancelled",
    Reason.CLOSED: "Its service is closed",
    Reason.NO_SUCH_TYPE: "No wagon of this train can carry it",
    Reason.WAGONS_TOO_LONG: "The train's length limit admits no wagon for it",
    Reason.WAGONS_TOO_HEAVY: "The train's weight limit admits no wagon for it",
    Reason.TOO_HEAVY_FOR_ANY: "Too heavy for this train even when it is empty",
    Reason.NO_WAGON: "No wagon of this train can carry it",
    Reason.NOT_WORTH_RENT: "A wagon for it is free, but is not worth its rent",
    Reason.WAGON_IDLE: "A wagon for it is free, but may not be worth its rent",
    Reason.TOO_HEAVY_ALONE: "Too heavy for this train even when it is empty",
    Reason.FULL: "Lost to other shipments: train full",
    Reason.TOO_HEAVY: "Lost to other shipments: train too heavy",
    Reason.ROOM_LEFT: "Not loaded, although there is room",
    Reason.LOCKED_OFF: "Its refusal is locked",
    Reason.HELD: "On hold",
}


class Refusals(NamedTuple):
    shipments: Ints
    reasons: Ints
    services: Ints
    """The service on which each gets nearest; -1 if it has none."""


def refusals(plan: Plan, wanted: Ints | None = None) -> Refusals:
    """The refused shipments, of all or of those `wanted`, and the `Reason` of each."""
    options = plan.problem.windows
    is_refused = ~plan.carried
    if wanted is not None:
        is_refused &= np.isin(np.arange(len(is_refused)), wanted)
    open_pairs = is_refused[options.shipment]
    shipment = options.shipment[open_pairs]
    service = options.service[open_pairs]
    reasons = reasons_on(plan, shipment, service)
    nearest = np.where(plan.problem.shipments.is_held, Reason.HELD, Reason.NO_SERVICE)
    np.maximum.at(nearest, shipment, reasons)
    is_nearest = reasons == nearest[shipment]
    nearest_service = np.full(len(is_refused), -1)
    np.maximum.at(nearest_service, shipment[is_nearest], service[is_nearest])
    return Refusals(np.flatnonzero(is_refused), nearest[is_refused], nearest_service[is_refused])


def in_words(problem: Problem, refused: Refusals) -> Texts:
    """A limit that admits no wagon is probably a slip, so its row is named."""

    @cache
    def words(reason: int, service: int) -> str:
        text = _TEXTS[Reason(reason)]
        if reason == Reason.WAGONS_TOO_LONG:
            return f"{text} ({_row(problem.families, problem.services.family[service])})"
        if reason == Reason.WAGONS_TOO_HEAVY:
            return f"{text} ({_row_of_weight_limit(problem, service)})"
        return text

    return texts(map(words, refused.reasons.tolist(), refused.services.tolist()))


def _row_of_weight_limit(problem: Problem, service: int) -> str:
    services = problem.services
    short_leg = services.short_leg[service]
    if short_leg >= 0 and services.max_weight_kg[short_leg] < services.max_weight_kg[service]:
        service = short_leg
    if np.isnan(services.table["max_weight_kg"][service]):
        return _row(problem.families, services.family[service])
    return _row(services, service)


def _row(things: Named, number: int) -> str:
    return f"{things.table.name}, row {things.table.row_number(number)}"


def reasons_on(plan: Plan, shipment: Ints, service: Ints) -> Ints:
    """For pairs of a refused shipment and a service in its window, what keeps it off that service."""
    services = plan.problem.services
    tests = {
        Reason.HELD: plan.problem.shipments.is_held[shipment],
        Reason.LOCKED_OFF: plan.is_locked_off[shipment],
        Reason.CANCELLED: services.is_cancelled[service],
        Reason.DEPARTED: services.has_left[service],
        Reason.CLOSED: services.is_closed[service],
    }
    reasons = np.select(list(tests.values()), list(tests), Reason.ROOM_LEFT)
    is_open = reasons == Reason.ROOM_LEFT
    reasons[is_open] = _reasons_of_the_train(plan, shipment[is_open], service[is_open])
    return reasons


def _reasons_of_the_train(plan: Plan, shipment: Ints, service: Ints) -> Ints:
    """For pairs that no exception rules out, what the wagons and their loads have against them."""
    problem = plan.problem
    services = plan.problem.services
    loads = plan.loads.take(np.isin(plan.loads.service, service))
    rows = loads.wagon_rows()
    wagons = (plan.wagons[services.family] * services.loads_on[:, :, None]).sum(axis=1)
    idle = out_of_order(problem)
    is_in_train = idle.wagon < plan.wagons[services.family[idle.service], idle.portion, idle.wagon_type]
    np.subtract.at(wagons, (idle.service, idle.wagon_type), is_in_train)
    rows = rows[~idle.covers(loads)[rows[:, 0]]]
    carriable = np.zeros(len(shipment), dtype=bool)
    has_room = np.zeros(len(shipment), dtype=bool)
    for wagon_type, scheme in enumerate(problem.wagon_types.scheme):
        pairs = np.flatnonzero(wagons[service, wagon_type] > 0)
        pairs = pairs[problem.carries(wagon_type, shipment[pairs])]
        if not len(pairs):
            continue
        carriable[pairs] = True
        own = rows[loads.wagon_type[rows[:, 0]] == wagon_type]
        aboard = loads.shipment[own]
        on_service = loads.service[own[:, 0]]
        types = np.where(own == EMPTY, EMPTY, problem.shipments.type[aboard])
        pinned = np.where((own != EMPTY) & loads.locked[own], loads.position[own], EMPTY)
        openings = scheme.openings(types, problem.shipments.weight_kg[aboard], pinned)
        room: Bools = (np.bincount(on_service, minlength=len(services)) < wagons[:, wagon_type])[service[pairs]]
        wanted = problem.shipments.type[shipment[pairs]], problem.shipments.weight_kg[shipment[pairs]]
        for position in range(POSITIONS):
            by_service = np.zeros((len(services), openings.shape[2]), dtype=np.uint64)
            np.bitwise_or.at(by_service, on_service, openings[position])
            room |= (by_service[service[pairs]] & scheme.accepting(position, *wanted)).any(axis=1)
        has_room[pairs] |= room
    weight_kg = problem.shipments.weight_kg[shipment]
    tests = {
        Reason.TOO_HEAVY_ALONE: weight_kg > plan.spare_when_empty_kg[service] + SLACK,
        Reason.FULL: ~has_room,
        Reason.TOO_HEAVY: weight_kg > plan.spare_kg[service] + SLACK,
    }
    reasons = np.select(list(tests.values()), list(tests), Reason.ROOM_LEFT)
    reasons[~carriable] = _why_no_wagon(problem, shipment[~carriable], service[~carriable])
    lacking = reasons == Reason.NO_WAGON
    reasons[lacking] = _why_none_is_added(plan, shipment[lacking], service[lacking])
    return reasons


def _why_none_is_added(plan: Plan, shipment: Ints, service: Ints) -> Ints:
    """For pairs whose train lacks a wagon that it may have, whether one is to be had and could pay."""
    problem = plan.problem
    family = problem.services.family[service]
    addable, too_dear = can_be_added(plan), cannot_earn_rent(plan)
    room_kg = plan.spare_kg[service] - problem.shipments.weight_kg[shipment] + SLACK
    is_free = np.zeros(len(shipment), dtype=bool)
    may_pay = np.zeros(len(shipment), dtype=bool)
    for wagon_type in np.flatnonzero(addable.any(axis=(0, 1))).tolist():
        takes_it = problem.carries(wagon_type, shipment) & (problem.wagon_types.tare_kg[wagon_type] <= room_kg)
        portions = addable[family, :, wagon_type] & problem.services.loads_on[service] & takes_it[:, None]
        is_free |= portions.any(axis=1)
        may_pay |= (portions & ~too_dear[family, :, wagon_type]).any(axis=1)
    return np.select([may_pay, is_free], [Reason.WAGON_IDLE, Reason.NOT_WORTH_RENT], Reason.NO_WAGON)


def _why_no_wagon(problem: Problem, shipment: Ints, service: Ints) -> Ints:
    """For pairs whose train has no wagon for the shipment, whether a limit of the train rules out all that could."""
    services = problem.services
    types = problem.wagon_types
    family = services.family[service]
    most_m = np.minimum.accumulate(problem.families.max_length_m, axis=1)[family]  # A portion keeps the whole's too.
    has_type = np.zeros(len(shipment), dtype=bool)
    lightest_kg = np.full(len(shipment), np.inf)
    for wagon_type in range(len(types)):
        portions = (
            problem.allowed[family, :, wagon_type]
            & services.loads_on[service]
            & problem.carries(wagon_type, shipment)[:, None]
        )
        has_type |= portions.any(axis=1)
        is_short_enough = (portions & (types.length_m[wagon_type] <= most_m + SLACK)).any(axis=1)
        lightest_kg[is_short_enough] = np.minimum(lightest_kg[is_short_enough], types.tare_kg[wagon_type])
    most_kg = services.with_shared_train(services.max_weight_kg)[service] + SLACK
    tests = {
        Reason.NO_SUCH_TYPE: ~has_type,
        Reason.WAGONS_TOO_LONG: np.isinf(lightest_kg),
        Reason.WAGONS_TOO_HEAVY: lightest_kg > most_kg,
        Reason.TOO_HEAVY_FOR_ANY: lightest_kg + problem.shipments.weight_kg[shipment] > most_kg,
    }
    return np.select(list(tests.values()), list(tests), Reason.NO_WAGON)
