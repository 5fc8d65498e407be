"""What the locks and the past of a plan leave open. Arrays are [scenario, trip] or [scenario, order]."""

import numpy as np

from hinterland.planners.synchromodal.plan import Plan
from hinterland.tables.arrays import Bools


def may_run(plan: Plan) -> Bools:
    """From now on. A trip that is locked out of the base runs in no delay scenario."""
    is_locked_out = plan.departures.is_locked & ~plan.runs
    return np.asarray(plan.is_ahead & ~(is_locked_out | is_locked_out[0]))


def may_ride(plan: Plan) -> Bools:
    """Whether some trip that may run could carry the order."""
    return np.asarray(may_run(plan) @ plan.problem.can_carry.T)


def leave_no_choice(plan: Plan) -> bool:
    """Whether the locks and the past decide every trip and every order in every delay scenario."""
    open_trips = may_run(plan) & ~plan.departures.is_locked
    open_orders = may_ride(plan) & ~plan.routings.is_fixed
    return bool(plan.departures.is_fixed.any() and not open_trips.any() and not open_orders.any())
