"""The changes of wagons that an update makes. Only the last wagon of a column ever goes, so no other is renumbered.

Wagons are [family, column] here, and the loads are all of a plan's, with their positions.
"""

import numpy as np

from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.construction import LEAST_GAIN, Construction
from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.planners.compositions.methods.must_ride import premiums
from hinterland.planners.compositions.methods.plan_tables import loads_of, trains_with
from hinterland.planners.compositions.methods.train import wagons_of
from hinterland.planners.compositions.plan import Loads
from hinterland.planners.compositions.problem import Problem
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Bools, Floats, Ints


def within_rules(problem: Problem, fleet: Fleet, wagons: Ints, loads: Loads) -> tuple[Ints, Loads]:
    """With the required wagons added, and those that earn least taken out until all rules are kept."""
    is_allowed = problem.allowed.reshape(fleet.shape)
    room = np.minimum(fleet.headroom.by_fleet, fleet.headroom.by_limit.min(axis=0)).clip(0)
    wagons = np.clip(wagons, fleet.least, fleet.least + room * is_allowed).astype(np.int64)
    while True:
        loads = loads.take(_has_wagon(problem, wagons, loads))
        is_over_limit = wagons @ fleet.size.T > fleet.limit
        is_scarce = (fleet.spare(wagons) < 0)[fleet.wagon_type] & (fleet.trainsets > 0)
        would_help = (is_scarce | (is_over_limit @ (fleet.size > 0))) & (wagons > fleet.least)
        if not would_help.any():
            return wagons, loads
        wagons.flat[np.where(would_help, _loss_without_last(problem, fleet, wagons, loads, 0.0), np.inf).argmin()] -= 1


def improved(model: Model, wagons: Ints, loads: Loads, change_cost: float, budget: Budget) -> tuple[Ints, Loads]:
    """Less a wagon that does not earn its keep, or else with more wagons where refused shipments pay for them."""
    problem = model.problem
    fleet = model.fleet
    loss = np.where(wagons > fleet.least, _loss_without_last(problem, fleet, wagons, loads, change_cost), np.inf)
    losers = np.flatnonzero(loss.min(axis=1, initial=np.inf) < -LEAST_GAIN)
    if len(losers):
        fewer = wagons.copy()
        fewer[losers, loss[losers].argmin(axis=1)] -= 1
        return fewer, loads.take(_has_wagon(problem, fewer, loads))
    trains = Construction(charge=change_cost).build(trains_with(model, loads, wagons), budget, grace_s=0.0)
    more = wagons_of(model, trains)
    if (more == wagons).all():
        return wagons, loads
    constructed = loads_of(model, trains)
    return more, Loads.joined([loads, constructed.take(~_has_wagon(problem, wagons, constructed))])


def _columns_of(problem: Problem, loads: Loads) -> tuple[Ints, Ints]:
    """The family and the column of each load."""
    return problem.services.family[loads.service], loads.portion * len(problem.wagon_types) + loads.wagon_type


def _has_wagon(problem: Problem, wagons: Ints, loads: Loads) -> Bools:
    """A load that has left stays in the plan, even if that lacks its wagon."""
    has_left = problem.services.has_left[loads.service]
    return np.asarray(has_left | (loads.wagon < wagons[_columns_of(problem, loads)]))


def _loss_without_last(problem: Problem, fleet: Fleet, wagons: Ints, loads: Loads, change_cost: float) -> Floats:
    """[family, column]: the most that is lost, changes included, if the last wagon goes and its loads are refused."""
    shipments = problem.shipments
    worth = (
        shipments.revenue
        + premiums(problem, change_cost)
        + problem.penalty_per_unit[shipments.connection] * shipments.units
    )
    last = loads.take(loads.wagon == wagons[_columns_of(problem, loads)] - 1)
    loss = np.full(fleet.shape, change_cost)
    np.add.at(loss, _columns_of(problem, last), worth[last.shipment] + change_cost)
    for family, column in np.argwhere(wagons > fleet.least):
        fewer = wagons[family] - (np.arange(fleet.column_count) == column)
        loss[family, column] += fleet.value(family, wagons[family]) - fleet.value(family, fewer)
    return loss
