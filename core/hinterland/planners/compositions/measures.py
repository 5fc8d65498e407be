"""How full the trains of a plan are."""

from collections import defaultdict
from weakref import WeakKeyDictionary

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.schemes import EMPTY, Scheme
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Floats, Ints, totals

_fills: WeakKeyDictionary[Plan, Floats] = WeakKeyDictionary()


def fill(plan: Plan) -> Floats:
    """Per service, the share of its loadable length that is taken. It is below 1 while any wagon has a free place.

    The input gives no lengths of shipments. One that a wagon could take n of counts as an nth of that wagon, and a
    free place counts as the smallest such share.
    """
    if plan not in _fills:
        _fills[plan] = _fill(plan)
    return _fills[plan]


def _fill(plan: Plan) -> Floats:
    problem = plan.problem
    loads = plan.loads
    services = problem.services
    types = problem.wagon_types
    if not len(loads):
        return np.zeros(len(services))
    rows = loads.wagon_rows()
    wagon_type = loads.wagon_type[rows[:, 0]]
    aboard = np.where(rows == EMPTY, EMPTY, problem.shipments.type[loads.shipment[rows]])
    most_alike = np.array([scheme.takes.sum(axis=1).max(axis=0) for scheme in types.scheme]).clip(1)
    share = np.where(aboard == EMPTY, 0.0, 1 / most_alike[wagon_type[:, None], aboard]).sum(axis=1)
    most_places = np.array([scheme.takes.any(axis=2).sum(axis=1).max() for scheme in types.scheme]).clip(1)
    free_share = np.where(_has_free_place(problem, wagon_type, aboard), 1 / most_places[wagon_type], 0.0)
    taken_m = types.length_m[wagon_type] * np.minimum(share, 1 - free_share)
    loadable_m = ((plan.wagons @ types.length_m)[services.family] * services.loads_on).sum(axis=1)
    total_m = totals(loads.service[rows[:, 0]], taken_m, len(services))
    return np.minimum(1.0, total_m / np.where(loadable_m > 0, loadable_m, np.inf))


def _has_free_place(problem: Problem, wagon_type: Ints, aboard: Ints) -> Bools:
    """Per wagon, whether one more shipment would fit if weight were no object. `aboard` is [wagon, 4] of types."""
    types_by_scheme: dict[Scheme, list[int]] = defaultdict(list)
    for number, scheme in enumerate(problem.wagon_types.scheme):
        types_by_scheme[scheme].append(number)
    every_type = np.arange(len(problem.shipments.type_numbers))
    pattern = np.ravel_multi_index(tuple((aboard - EMPTY).T), (len(every_type) + 1,) * POSITIONS)
    has_place = np.zeros(len(aboard), dtype=bool)
    for scheme, users in types_by_scheme.items():
        wagons = np.flatnonzero(np.isin(wagon_type, users))
        _, examples, alike = np.unique(pattern[wagons], return_index=True, return_inverse=True)
        types = aboard[wagons[examples]]
        openings = scheme.openings(types, np.zeros(types.shape), np.full(types.shape, EMPTY))
        for position in range(POSITIONS):
            usable = np.bitwise_or.reduce(scheme.accepting(position, every_type, np.zeros(len(every_type))))
            has_place[wagons] |= (openings[position] & usable).any(axis=1)[alike]
    return has_place
