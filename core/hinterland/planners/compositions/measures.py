"""How full the trains of a plan are."""

from weakref import WeakKeyDictionary

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.schemes import EMPTY, Scheme, packed
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Floats, Ints, totals

_fills: WeakKeyDictionary[Plan, Floats] = WeakKeyDictionary()
_free_places: WeakKeyDictionary[Problem, dict[int, bool]] = WeakKeyDictionary()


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
    """Per wagon, whether one more shipment would fit if weight were no object. `aboard` is [wagon, 4] of types.

    Few kinds of load occur, and an edit seldom adds one, so each is worked out once for a problem.
    """
    sizes = (len(problem.wagon_types), *[len(problem.shipments.type_numbers) + 1] * POSITIONS)
    kind_of_load = np.ravel_multi_index((wagon_type, *(aboard - EMPTY).T), sizes)
    kinds, examples, alike = np.unique(kind_of_load, return_index=True, return_inverse=True)
    known = _free_places.setdefault(problem, {})
    new = examples[[kind not in known for kind in kinds.tolist()]]
    for each_type in np.unique(wagon_type[new]):
        wagons = new[wagon_type[new] == each_type]
        answers = _takes_one_more(problem.wagon_types.scheme[each_type], aboard[wagons])
        known.update(zip(kind_of_load[wagons].tolist(), answers.tolist(), strict=True))
    return np.array([known[kind] for kind in kinds.tolist()])[alike]


def _takes_one_more(scheme: Scheme, aboard: Ints) -> Bools:
    openings = scheme.openings(aboard, np.zeros(aboard.shape), np.full(aboard.shape, EMPTY))
    usable = packed(np.asarray(scheme.takes.any(axis=2)).T)
    return np.asarray((openings & usable[:, None, :]).any(axis=(0, 2)))
