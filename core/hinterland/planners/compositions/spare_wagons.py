"""Which idle wagons a train could be given, and whether one could earn its rent."""

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import PART_OF, SLACK
from hinterland.planners.compositions.tables import MAIN, THROUGH
from hinterland.tables.arrays import Bools, totals


def can_be_added(plan: Plan) -> Bools:
    """[family, portion, wagon type]: whether each trainset could get one more from the fleet, within the limits."""
    problem = plan.problem
    types, families, services = problem.wagon_types, problem.families, problem.services
    is_idle = families.trainsets[:, :, None] <= types.available - plan.fleet_used
    spare_m = np.minimum.accumulate(families.max_length_m - plan.length_m, axis=1)  # A portion lengthens the whole.
    spare_kg = np.full(spare_m.shape, np.inf)
    np.minimum.at(spare_kg[:, THROUGH], services.family, plan.spare_kg)
    np.minimum.at(spare_kg[:, MAIN], services.family[~services.is_long], plan.spare_kg[~services.is_long])
    fits = (types.length_m <= spare_m[:, :, None] + SLACK) & (types.tare_kg <= spare_kg[:, :, None] + SLACK)
    return np.asarray(problem.allowed & ~plan.locked & ~problem.has_run[:, None, None] & is_idle & fits)


def cannot_earn_rent(plan: Plan) -> Bools:
    """[family, portion, wagon type]: whether the rent of one more per trainset is at least all that it could bring.

    That is the revenue of all the family's refused shipments, its penalties, the bonus, and shunting that is saved.
    """
    problem = plan.problem
    types, families, shipments = problem.wagon_types, problem.families, problem.shipments
    is_waiting = ~plan.carried & (np.diff(problem.options.first) > 0)
    missed = totals(shipments.family, np.where(is_waiting, shipments.revenue.clip(0), 0.0), len(families))
    penalties = totals(problem.connections.family, plan.penalty, len(families))
    trainsets = families.trainsets[:, :, None]
    bonus = (families.bonus_per_m @ PART_OF)[:, :, None] * types.length_m
    shunting = trainsets * problem.shunt_remove_cost * (plan.wagons < problem.initial)
    rent = trainsets * types.cost_per_day * problem.horizon_days
    return np.asarray(rent >= (missed + penalties)[:, None, None] + bonus + shunting)
