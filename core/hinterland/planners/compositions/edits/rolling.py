"""Finding other places for shipments that have lost theirs, without taking any other shipment off its wagon."""

from collections.abc import Mapping

import numpy as np

from hinterland.planners.compositions.edits.loading import Move
from hinterland.planners.compositions.plan import Plan, load_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import LOADS
from hinterland.tables.arrays import Bools, among
from hinterland.tables.merging import updated_by_key
from hinterland.tables.table import Table


def rolled_over(plan: Plan, former_services: Mapping[int, int]) -> Table:
    """The loads with each of these shipments in a new place, unlocked, or refused if there is no room for it.

    `former_services` has the service that each was on, or -1. Those that must ride choose first, and then the best
    paying. The work is done on the few trains that they could take, which keeps it quick in a large plan.
    """
    problem = plan.problem
    shipments = problem.shipments
    services = problem.services
    is_near = np.zeros(len(services), dtype=bool)
    for shipment in former_services:
        is_near[problem.options.of(shipment)] = True
    other_legs = np.maximum(services.short_leg, services.long_leg)[is_near]
    is_near[other_legs[other_legs >= 0]] = True
    is_rolled = np.isin(plan.loads.shipment, list(former_services))
    staying = is_near[plan.loads.service] & ~is_rolled

    near = Plan(problem, {**plan.tables, LOADS.name: load_table(problem, plan.loads.take(staying))})
    for shipment in sorted(former_services, key=lambda each: (~shipments.must_ride[each], -shipments.revenue[each])):
        moves = (Move(near, shipment, each) for each in _nearest_first(problem, shipment, former_services[shipment]))
        if move := next((move for move in moves if move.takers), None):
            near = Plan(problem, {**near.tables, **move.tables()}, near)

    own = np.zeros(len(plan.load_table), dtype=bool)
    own[plan.load_rows[staying | is_rolled]] = True
    return with_loads_replaced(plan.load_table, own, load_table(problem, near.loads))


def _nearest_first(problem: Problem, shipment: int, former: int) -> list[int]:
    """Its options: the same service, then those that follow it, and last the earlier ones."""
    departure = problem.services.departure
    since = departure[former] if former >= 0 else 0
    return sorted(
        problem.options.of(shipment).tolist(),
        key=lambda service: (service != former, departure[service] < since, abs(departure[service] - since)),
    )


def with_loads_replaced(table: Table, own: Bools, new: Table) -> Table:
    """With `new` in place of the `own` rows. Shipments that still ride keep their rows, and so the user's columns."""
    return updated_by_key(table.take(~own | among(table["shipment"], new["shipment"])), new)
