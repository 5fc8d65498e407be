"""The two operators of 5.2.2 that save a truck, by inserting the jobs of whole routes into the others."""

import numpy as np

from hinterland.planners.drayage.methods.kernels.annealing_state import Workspace
from hinterland.planners.drayage.methods.kernels.insertion import (
    LAST_RESORT,
    InsertionRules,
    insert_unserved,
    sort_unserved,
)
from hinterland.planners.drayage.methods.kernels.instance import Instance
from hinterland.planners.drayage.methods.kernels.routes import (
    AT_BEGIN,
    NOW,
    Routes,
    empty_route,
    roll_back,
    shortest_route,
    touch,
)
from hinterland.solving.jit import inline, inner

_ROUTES_PER_EMPTIED_ROUTE = 5
_LEAST_EMPTIED_ROUTES = 2
"""The thesis does not say what share of the routes p is. One route alone is what the other operator empties."""
_OVERWHELMING_NOISE = 1e9
"""Added to keys between -1 and 1, it gives a random order."""


@inner
def eliminate_route(instance: Instance, routes: Routes, workspace: Workspace, head: int) -> None:
    """Insert the jobs of this route into the others, in random order."""
    if _may_save_a_truck(routes, workspace):
        touch(routes, head)
        empty_route(instance, routes, head, workspace.control[0].timing)
        _reinsert(instance, routes, workspace, _OVERWHELMING_NOISE)


@inner
def eliminate_short_route(instance: Instance, routes: Routes, workspace: Workspace) -> None:
    """Insert the jobs of the p shortest routes into the others and p - 1 empty ones, the most difficult first."""
    if _may_save_a_truck(routes, workspace):
        for _ in range(max(_LEAST_EMPTIED_ROUTES, routes.totals[NOW].trucks // _ROUTES_PER_EMPTIED_ROUTE)):
            head = shortest_route(instance, routes)
            touch(routes, head)
            empty_route(instance, routes, head, workspace.control[0].timing)
        _reinsert(instance, routes, workspace, 0.0)


@inline
def _may_save_a_truck(routes: Routes, workspace: Workspace) -> bool:
    return bool(routes.totals[NOW].trucks > max(workspace.control[0].least_trucks, 1))


@inner
def _reinsert(instance: Instance, routes: Routes, workspace: Workspace, noise: float) -> None:
    """Serve the jobs left out since `begin` with one truck fewer than then, or else roll back."""
    control = workspace.control[0]
    now = routes.totals[NOW]
    before = routes.totals[AT_BEGIN]
    rules = InsertionRules(
        most_trucks=before.trucks - 1,
        free_trucks=before.trucks - 1,
        truck_price=LAST_RESORT,
        most_cost=np.inf,
        blink_rate=0.0,
        timing=control.timing,
    )
    sort_unserved(routes, before.unserved, workspace.ease, noise, workspace.rng, workspace.scratch_keys)
    insert_unserved(instance, routes, rules, before.unserved, workspace.rng)
    if now.unserved > before.unserved or now.trucks < control.least_trucks:
        roll_back(routes)
