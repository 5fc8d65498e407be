"""Adding, removing and swapping wagons. The family is then loaded again; the others are not touched."""

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.edits.locking import with_closed_services_locked
from hinterland.planners.compositions.edits.rolling import with_loads_replaced
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, PORTIONS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints, among
from hinterland.tables.table import Table, Tables

RELOAD_S = 1.0


def recompose(plan: Plan, family: int, wagons: Ints, budget: Budget) -> Tables:
    """The family with these [portion, wagon type] counts.

    The fleet, length and ban rules may be broken: moving a wagon between families has to pass through
    such a plan, and the checker says so. Locks are never broken, and a family that has run keeps its wagons.
    """
    from hinterland.planners.compositions.methods.reloading import reloaded  # It brings numba with it.

    problem = plan.problem
    name = plan.problem.families.names[family]
    if problem.has_run[family]:
        raise HinterlandError(f"A train of {name} has left already, so the family keeps its wagons.")
    plan = with_closed_services_locked(plan)
    table = plan.composition_table
    for portion, wagon_type in np.argwhere(wagons != plan.wagons[family]):
        if plan.locked[family, portion, wagon_type]:
            raise HinterlandError(f"The number of {problem.wagon_types.names[wagon_type]} is locked. Unlock it first.")
        table = with_count(table, name, portion, problem.wagon_types.names[wagon_type], wagons[portion, wagon_type])
    own = among(plan.load_table["service"], problem.services.names[problem.services.family == family])
    changed = Plan(problem, {**plan.tables, COMPOSITIONS.name: table, LOADS.name: plan.load_table.take(own)})
    stuck = changed.loads.shipment[misplaced_loads(changed) & changed.loads.locked]
    if len(stuck):
        raise HinterlandError(
            f"The locked shipment {problem.shipments.names[stuck[0]]} would have no place. Unlock it first."
        )
    loads = with_loads_replaced(plan.load_table, own, reloaded(changed, family, budget))
    return {COMPOSITIONS.name: table, LOADS.name: loads}


def with_count(table: Table, family: str, portion: int, wagon_type: str, wagons: int) -> Table:
    """For any table of wagons per family, portion and type. A count of 0 needs no row."""
    place = {"family": family, "portion": PORTIONS[portion], "wagon_type": wagon_type}
    rows = table.where(**place)
    if wagons <= 0:
        return table.without(rows)
    if not len(rows):
        return table.with_row(**place, wagons=wagons)
    return table.put(rows[:1], {"wagons": wagons}).without(rows[1:])
