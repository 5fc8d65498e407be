"""Algorithm 1 of the thesis: deterministic annealing, also called threshold accepting (5.2.3)."""

from hinterland.planners.drayage.methods.kernels.annealing_state import (
    ELIMINATE_RANDOM_ROUTE,
    ELIMINATE_SHORT_ROUTE,
    INTRA_ROUTE,
    Workspace,
)
from hinterland.planners.drayage.methods.kernels.insertion import (
    LAST_RESORT,
    InsertionRules,
    insert_unserved,
    shuffle_unserved,
)
from hinterland.planners.drayage.methods.kernels.instance import Instance
from hinterland.planners.drayage.methods.kernels.operators import inter_route, intra_route
from hinterland.planners.drayage.methods.kernels.route_elimination import eliminate_route, eliminate_short_route
from hinterland.planners.drayage.methods.kernels.routes import NOW, Routes, begin, copy_slots, restore
from hinterland.solving.jit import inline, inner, kernel
from hinterland.solving.jit_random import below, chance
from hinterland.tables.arrays import Array

_LEAST_GAIN = 1e-6
"""A smaller one is rounding."""


@kernel
def anneal(instance: Instance, routes: Routes, workspace: Workspace, trucks: Array, last_iteration: int) -> None:
    """Go on up to this iteration. The first phase ends sooner once it has reached `least_trucks`.

    `trucks` is the number that the depot has.
    """
    control = workspace.control[0]
    operators = workspace.operators
    rng = workspace.rng
    _record(instance, routes, workspace)
    while control.iteration < last_iteration and not _has_reached_least_trucks(workspace):
        control.iteration += 1
        has_new_best = False
        if routes.totals[NOW].unserved:
            _retry_an_unserved_job(instance, routes, workspace)
            has_new_best = _record(instance, routes, workspace)
        for index in range(len(operators)):
            other = below(rng, index + 1)
            operators[index], operators[other] = operators[other], operators[index]
        for operator in operators:
            _apply(instance, routes, workspace, operator)
            has_new_best |= _record(instance, routes, workspace)
        if has_new_best:
            control.idle_iterations = 0
            continue

        control.idle_iterations += 1
        control.threshold -= control.threshold_step
        if control.threshold < 0:
            control.threshold = chance(rng) * control.most_threshold
            if control.idle_iterations > control.restart_after:
                best = workspace.best_slots[(control.bests_found - 1) % len(workspace.best_slots)]
                restore(instance, routes, best, trucks, control.timing)
                control.idle_iterations = 0


@inline
def _has_reached_least_trucks(workspace: Workspace) -> bool:
    control = workspace.control[0]
    return bool(control.is_first_phase and not control.best_unserved and control.best_trucks <= control.least_trucks)


@inline
def _retry_an_unserved_job(instance: Instance, routes: Routes, workspace: Workspace) -> None:
    """The thesis has trucks for all jobs. We may not, and the moves may have made room for one."""
    control = workspace.control[0]
    rules = InsertionRules(
        most_trucks=control.most_trucks,
        free_trucks=0,
        truck_price=LAST_RESORT,
        most_cost=control.unserved_cost,
        blink_rate=0.0,
        timing=control.timing,
    )
    last = routes.totals[NOW].unserved - 1
    shuffle_unserved(routes, last, workspace.rng)
    insert_unserved(instance, routes, rules, last, workspace.rng)


@inline
def _apply(instance: Instance, routes: Routes, workspace: Workspace, operator: int) -> None:
    if not routes.totals[NOW].trucks:
        return
    begin(routes)
    head = _random_route(instance, routes, workspace)
    if operator == ELIMINATE_RANDOM_ROUTE:
        eliminate_route(instance, routes, workspace, head)
    elif operator == ELIMINATE_SHORT_ROUTE:
        eliminate_short_route(instance, routes, workspace)
    elif operator == INTRA_ROUTE:
        intra_route(instance, routes, workspace, head)
    else:
        inter_route(instance, routes, workspace, head, operator)


@inline
def _random_route(instance: Instance, routes: Routes, workspace: Workspace) -> int:
    while True:
        head = instance.jobs + below(workspace.rng, routes.totals[NOW].slot_end - instance.jobs)
        if routes.slots[head].job_count:
            return head


@inner
def _record(instance: Instance, routes: Routes, workspace: Workspace) -> bool:
    """Keep the solution if it is the cheapest of its fleet, and if it is the best of all. Tell whether it is that."""
    control = workspace.control[0]
    slots = routes.slots
    totals = routes.totals[NOW]
    cost_with_unserved = totals.cost + control.unserved_cost * totals.unserved
    if totals.trucks < len(workspace.fleet_costs) and cost_with_unserved < workspace.fleet_costs[totals.trucks]:
        workspace.fleet_costs[totals.trucks] = cost_with_unserved
        for slot in range(len(slots)):
            workspace.fleet_successors[totals.trucks, slot] = slots[slot].next

    squares = 0
    if control.is_first_phase:
        for head in range(instance.jobs, totals.slot_end):
            squares += slots[head].job_count ** 2
    rank = (totals.unserved, totals.trucks, -squares, totals.cost + _LEAST_GAIN)
    best_rank = (control.best_unserved, control.best_trucks, -control.best_squares, control.best_cost)
    if control.bests_found and rank >= best_rank:
        return False
    control.best_unserved = totals.unserved
    control.best_trucks = totals.trucks
    control.best_squares = squares
    control.best_cost = totals.cost
    copy_slots(slots, workspace.best_slots[control.bests_found % len(workspace.best_slots)])
    control.bests_found += 1
    return True
