"""The exceptions of a service or a shipment in a few words, for charts, lists and paper."""

import numpy as np

from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.train import Wagon
from hinterland.planners.verdict import rows_of
from hinterland.tables.arrays import Ints, Texts, totals

OUT_OF_ORDER = "out of order"
_MINUTES_PER_HOUR = 60


def service_notes(plan: Plan) -> Texts:
    """Per service; empty for one that runs as planned."""
    services = plan.problem.services
    idle = idle_wagon_counts(plan)
    notes = np.where(services.is_cancelled, "cancelled", "").astype(object)
    for service in rows_of(~services.is_cancelled & (services.is_closed | (services.delay_min > 0) | (idle > 0))):
        parts = []
        if services.delay_min[service]:
            parts.append(f"{duration(services.delay_min[service])} late")
        if idle[service]:
            parts.append(f"{idle[service]} wagon{'' if idle[service] == 1 else 's'} {OUT_OF_ORDER}")
        if services.is_closed[service]:
            parts.append("closed")
        notes[service] = ", ".join(parts)
    return notes


def shipment_notes(problem: Problem, shipments: Ints) -> Texts:
    own = problem.shipments
    return np.select([own.is_held[shipments], own.must_ride[shipments]], ["on hold", "must ride"], "").astype(object)


def idle_wagon_counts(plan: Plan) -> Ints:
    """Per service, how many of the wagons that it would load are out of order."""
    services = plan.problem.services
    idle = out_of_order(plan.problem)
    is_in_train = idle.wagon < plan.wagons[services.family[idle.service], idle.portion, idle.wagon_type]
    return totals(idle.service, is_in_train, len(services)).astype(np.int64)


def idle_wagons(problem: Problem, service: int) -> set[Wagon]:
    """Those of the whole train that are out of order, which on a Y-shuttle's short leg includes the through portion."""
    idle = out_of_order(problem)
    return idle.on(service) | idle.on(problem.services.long_leg[service])


def duration(minutes: int) -> str:
    hours, rest = divmod(int(minutes), _MINUTES_PER_HOUR)
    return " ".join(f"{count} {unit}" for count, unit in ((hours, "h"), (rest, "min")) if count)
