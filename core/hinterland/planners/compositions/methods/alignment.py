"""Rearranges each train of a new plan to be like the start's, which changes neither its profit nor any weight.

Equal wagons of a train are interchangeable, and so are the places that a shipment fits. Methods pick among them at
will, so without this step nearly every shipment would seem to have moved.
"""

import itertools
from collections import Counter
from dataclasses import replace

import numpy as np

from hinterland.planners.compositions.changes import is_same_in, rows_before
from hinterland.planners.compositions.methods.placement import Placement
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.plan import Loads, Plan, load_table
from hinterland.planners.compositions.problem import Options, Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools, Ints, among, group_starts, totals
from hinterland.tables.table import Tables, table_in

_PLACE_ON_TRAIN = ("portion", "wagon_type", "wagon", "position")
_WORTH_OF_RIDING = 100.0
"""In changes. When a train is loaded again, no shipment is left behind to spare others a move."""


def aligned(problem: Problem, start: Tables, plan: Tables) -> Tables:
    """Locked and departed loads stay, and no shipment changes its service. The loads of `plan` are sound."""
    before = table_in(start, LOADS)
    after = table_in(plan, LOADS)
    rows = rows_before(before, after)
    keeps_train = is_same_in(before, after, rows, "service")
    is_shuffled = keeps_train & ~is_same_in(before, after, rows, *_PLACE_ON_TRAIN)
    shuffled_services = set(after["service"][is_shuffled]) & set(problem.services.names[problem.services.takes_load])
    if not shuffled_services:
        return plan
    is_affected = among(after["service"], shuffled_services)
    new = Plan(problem, {COMPOSITIONS.name: table_in(plan, COMPOSITIONS), LOADS.name: after.take(is_affected)})
    old = Plan(problem, {LOADS.name: before.take(rows[is_affected & keeps_train])})
    if new.unknown or np.count_nonzero(new.carried) < len(new.loads) or not len(old.loads):
        return plan

    # Each load's place in the start. One that had none on this train gets a wagon that no train has.
    homes = old.loads.take(old.load_of[new.loads.shipment])
    homes = replace(new.loads, **{name: getattr(homes, name) for name in _PLACE_ON_TRAIN})
    homes.wagon[~old.carried[new.loads.shipment]] = -1

    best = new.loads
    for loads in (_with_old_positions(problem, _renumbered(new, homes), homes), _loaded_again(new, homes)):
        gain = totals(best.service, _is_home(loads, homes).astype(int) - _is_home(best, homes), len(problem.services))
        is_better = gain[best.service] > 0
        best = replace(best, **{n: np.where(is_better, getattr(loads, n), getattr(best, n)) for n in _PLACE_ON_TRAIN})
    table = load_table(problem, best)
    return {**plan, LOADS.name: after.put(np.flatnonzero(is_affected), {n: table.cells[n] for n in _PLACE_ON_TRAIN})}


def _is_on_home_wagon(loads: Loads, homes: Loads) -> Bools:
    is_same: Bools = (loads.portion == homes.portion) & (loads.wagon_type == homes.wagon_type)
    return np.asarray(is_same & (loads.wagon == homes.wagon))


def _is_home(loads: Loads, homes: Loads) -> Bools:
    return np.asarray(_is_on_home_wagon(loads, homes) & (loads.position == homes.position))


def _renumbered(plan: Plan, homes: Loads) -> Loads:
    """The loads with the equal wagons of each train exchanged, so that many shipments are on their old one.

    The pairs of a new and an old wagon that share most shipments are matched first.
    """
    problem = plan.problem
    loads = plan.loads
    shape = (len(problem.services), *problem.shape[1:], int(plan.wagons.max()))
    idle = out_of_order(problem)
    idle_wagons = np.array([idle.service, idle.portion, idle.wagon_type, idle.wagon])[:, idle.wagon < shape[-1]]
    wagon = np.ravel_multi_index((loads.service, loads.portion, loads.wagon_type, loads.wagon), shape)
    first_equal = wagon - loads.wagon
    equals = plan.wagons[problem.services.family[loads.service], loads.portion, loads.wagon_type]
    keeps_kind = (loads.portion == homes.portion) & (loads.wagon_type == homes.wagon_type)
    keeps_kind &= (homes.wagon >= 0) & (homes.wagon < equals)
    pairs = Counter(zip(wagon[keeps_kind].tolist(), (first_equal + homes.wagon)[keeps_kind].tolist(), strict=True))

    pinned = [*wagon[loads.locked].tolist(), *np.ravel_multi_index(tuple(idle_wagons), shape).tolist()]
    renamed = {each: each for each in pinned}
    taken = set(pinned)
    for (new, old), _ in pairs.most_common():
        if new not in renamed and old not in taken:
            renamed[new] = old
            taken.add(old)
    for new, first in zip(wagon.tolist(), first_equal.tolist(), strict=True):
        if new not in renamed:
            renamed[new] = next(each for each in itertools.count(first) if each not in taken)
            taken.add(renamed[new])
    return replace(loads, wagon=np.array([renamed[each] for each in wagon.tolist()]) - first_equal)


def _with_old_positions(problem: Problem, loads: Loads, homes: Loads) -> Loads:
    """The loads with the shipments that are on their old wagon in their old positions, where its scheme allows."""
    shipments = problem.shipments
    wanted = np.where(loads.locked, loads.position, np.where(_is_on_home_wagon(loads, homes), homes.position, EMPTY))
    position = loads.position.copy()
    rows = loads.wagon_rows()
    rows = rows[((wanted != EMPTY) & (wanted != position))[rows].any(axis=1, where=rows != EMPTY)]
    for wagon_type in np.unique(loads.wagon_type[rows[:, 0]]):
        own = rows[loads.wagon_type[rows[:, 0]] == wagon_type]
        is_taken = own != EMPTY
        aboard = loads.shipment[own]
        fits, positions = problem.wagon_types.scheme[wagon_type].arrange(
            np.where(is_taken, shipments.type[aboard], EMPTY),
            shipments.weight_kg[aboard],
            np.where(is_taken, wanted[own], EMPTY),
        )
        is_set = is_taken & fits[:, None]
        position[own[is_set]] = positions[is_set]
    return replace(loads, position=position)


def _loaded_again(plan: Plan, homes: Loads) -> Loads:
    """The loads with every shipment sent to its old place, and the rest fitted in around those.

    A train on which that leaves one behind keeps the places that it has.
    """
    problem = plan.problem
    loads = plan.loads
    count = len(problem.shipments)
    by_shipment = np.argsort(loads.shipment)
    options = Options(loads.shipment[by_shipment], loads.service[by_shipment], group_starts(loads.shipment, count))
    revenue = np.full(count, _WORTH_OF_RIDING)
    placement = Placement(problem, plan.wagons, loads.take(loads.locked), homes, 1.0, options=options, revenue=revenue)
    is_wanted = np.zeros(count, dtype=bool)
    is_wanted[loads.shipment[~loads.locked]] = True
    placement.fit_in(is_wanted, Budget.of_work(np.inf))

    placed = placement.loads()
    load_of: Ints = np.full(count, -1)
    load_of[placed.shipment] = np.arange(len(placed))
    found = load_of[loads.shipment]
    is_incomplete = np.isin(loads.service, loads.service[found < 0])
    return Loads.joined([loads, placed]).take(np.where(is_incomplete, np.arange(len(loads)), len(loads) + found))
