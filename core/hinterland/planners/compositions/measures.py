"""How full the trains of a plan are."""

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.tables.arrays import Floats, totals


def fill(plan: Plan) -> Floats:
    """Per service, the share of its loadable length that is taken.

    The input gives no lengths of shipments. One that a wagon could take n of counts as an nth of that wagon.
    """
    problem = plan.problem
    loads = plan.loads
    services = plan.problem.services
    types = problem.wagon_types
    if not len(loads):
        return np.zeros(len(services))
    most_alike = np.array([scheme.takes.sum(axis=1).max(axis=0) for scheme in types.scheme]).clip(1)
    taken_m = types.length_m[loads.wagon_type] / most_alike[loads.wagon_type, problem.shipments.type[loads.shipment]]
    loadable_m = ((plan.wagons @ types.length_m)[services.family] * services.loads_on).sum(axis=1)
    return np.minimum(1.0, totals(loads.service, taken_m, len(services)) / np.where(loadable_m > 0, loadable_m, np.inf))
