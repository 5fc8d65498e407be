"""Why each refused shipment stays behind."""

from enum import IntEnum

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Ints


class Reason(IntEnum):
    """From far to near. A shipment's reason is the nearest that it gets on any service in its window."""

    NO_SERVICE = 0
    NO_WAGON = 1
    FULL = 2
    TOO_HEAVY = 3
    ROOM_LEFT = 4


REASON_TEXTS = {
    Reason.NO_SERVICE: "No service in its window",
    Reason.NO_WAGON: "No wagon of this train can carry it",
    Reason.FULL: "Lost to other shipments: train full",
    Reason.TOO_HEAVY: "Lost to other shipments: train too heavy",
    Reason.ROOM_LEFT: "Not loaded, although there is room",
}


def refusals(plan: Plan) -> tuple[Ints, Ints]:
    """The refused shipments, and the `Reason` of each."""
    options = plan.problem.options
    open_pairs = ~plan.carried[options.shipment]
    shipment, service = options.shipment[open_pairs], options.service[open_pairs]
    nearest = np.full(len(plan.carried), Reason.NO_SERVICE)
    np.maximum.at(nearest, shipment, reasons_on(plan, shipment, service))
    return np.flatnonzero(~plan.carried), nearest[~plan.carried]


def reasons_on(plan: Plan, shipment: Ints, service: Ints) -> Ints:
    """For pairs of a refused shipment and a service in its window, what keeps it off that service."""
    problem, services = plan.problem, plan.problem.services
    loads = plan.loads.take(np.isin(plan.loads.service, service))
    rows = loads.wagon_rows()
    wagons = (plan.wagons[services.family] * services.loads_on[:, :, None]).sum(axis=1)
    carriable, has_room = np.zeros(len(shipment), dtype=bool), np.zeros(len(shipment), dtype=bool)
    for k, scheme in enumerate(problem.wagon_types.scheme):
        pairs = np.flatnonzero(wagons[service, k] > 0)
        pairs = pairs[problem.carries(k, shipment[pairs])]
        if not len(pairs):
            continue
        carriable[pairs] = True
        own = rows[loads.wagon_type[rows[:, 0]] == k]
        aboard, on_service = loads.shipment[own], loads.service[own[:, 0]]
        types = np.where(own == EMPTY, EMPTY, problem.shipments.type[aboard])
        pinned = np.where((own != EMPTY) & loads.locked[own], loads.position[own], EMPTY)
        openings = scheme.openings(types, problem.shipments.weight_kg[aboard], pinned)
        room: Bools = (np.bincount(on_service, minlength=len(services)) < wagons[:, k])[service[pairs]]
        wanted = problem.shipments.type[shipment[pairs]], problem.shipments.weight_kg[shipment[pairs]]
        for position in range(POSITIONS):
            by_service = np.zeros((len(services), openings.shape[2]), dtype=np.uint64)
            np.bitwise_or.at(by_service, on_service, openings[position])
            room |= (by_service[service[pairs]] & scheme.accepting(position, *wanted)).any(axis=1)
        has_room[pairs] |= room
    light_enough = problem.shipments.weight_kg[shipment] <= plan.spare_kg[service] + SLACK
    nearness = [has_room & light_enough, has_room, carriable]
    return np.select(nearness, [Reason.ROOM_LEFT, Reason.TOO_HEAVY, Reason.FULL], Reason.NO_WAGON)
