"""Loads one family again after its wagons were changed by hand."""

import numpy as np

from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.plan_tables import loads_of, trains_of
from hinterland.planners.compositions.plan import Plan, load_table
from hinterland.solving.budget import Budget
from hinterland.tables.table import Table

_COOLING = Cooling.thorough(moves_per_shipment=1000)


def reloaded(plan: Plan, family: int, budget: Budget) -> Table:
    """The family's loads. `plan` holds no others, and its locked loads are sound."""
    model = Model(plan.problem, Locks.of(plan), only=family, any_wagons=True)
    trains = trains_of(model, plan, plan.wagons.reshape(model.fleet.shape))
    loaded = load_trains(trains, _COOLING, budget, np.random.default_rng(budget.seed))
    return load_table(plan.problem, loads_of(model, loaded))
