"""The thesis's insertion heuristic (5.2.1) and its deterministic annealing (5.2.3), with tabu arcs (5.3)."""

from hinterland.planners.drayage.methods.kernels import operators
from hinterland.planners.drayage.methods.kernels.insertion import Terms, insert_left
from hinterland.planners.drayage.methods.kernels.instance import Graph
from hinterland.planners.drayage.methods.kernels.operators import Annealing
from hinterland.planners.drayage.methods.kernels.routes import Routes, begin, copy_slots, restore
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Array

_IDLE_PER_TRUCK = 500


@kernel
def insert_at_random(graph: Graph, routes: Routes, terms: Terms, rng: RandomState) -> None:
    left = routes.left
    for index in range(routes.tally[0].left):
        other = below(rng, index + 1)
        left[0, index], left[0, other] = left[0, other], left[0, index]
    insert_left(graph, routes, terms, 0, rng)


@kernel
def anneal(graph: Graph, routes: Routes, run: Annealing, trucks: Array, until: int) -> None:
    """Up to iteration `until`, or to the first plan with fewer trucks."""
    control = run.control[0]
    tally = routes.tally[0]
    rng = run.rng
    order = run.order
    used = tally.used
    while control.iteration < until and tally.used >= used:
        control.iteration += 1
        if tally.left:
            terms = Terms(control.most_trucks, 0, 1e300, control.unserved_cost, 0.0, control.timing)
            job = below(rng, tally.left)
            routes.left[0, job], routes.left[0, tally.left - 1] = routes.left[0, tally.left - 1], routes.left[0, job]
            insert_left(graph, routes, terms, tally.left - 1, rng)
        for index in range(len(order)):
            other = below(rng, index + 1)
            order[index], order[other] = order[other], order[index]
        for operator in order:
            begin(routes)
            operators.apply(graph, routes, run, operator)
        if _keep_if_best(graph, routes, run):
            control.idle = 0
            continue
        control.idle += 1
        control.threshold -= control.full_threshold / control.cooling
        if control.threshold < 0:
            control.threshold = chance(rng) * control.full_threshold
            if control.idle > _IDLE_PER_TRUCK * control.initial_trucks:
                restore(graph, routes, run.best[(control.bests - 1) % len(run.best)], trucks, control.timing)
                control.idle = 0


@inline
def _keep_if_best(graph: Graph, routes: Routes, run: Annealing) -> bool:
    control = run.control[0]
    tally = routes.tally[0]
    measure = tally.cost
    if control.seeks_squares:
        measure = 0.0
        for head in range(graph.jobs, tally.high):
            measure -= routes.slots[head].size ** 2
    rank = float(tally.left * len(routes.slots) + tally.used)
    if rank > control.best_rank or (rank == control.best_rank and measure > control.best_measure - 1e-6):
        return False
    control.best_rank = rank
    control.best_measure = measure
    copy_slots(routes.slots, run.best[control.bests % len(run.best)])
    control.bests += 1
    return True
