"""The entry points of the search: a first plan by cheapest insertion, and ruin and recreate under annealing."""

import numpy as np

from hinterland.planners.empty_wagons.methods.kernels.recreate import Weights, recreate
from hinterland.planners.empty_wagons.methods.kernels.ruin import ruin
from hinterland.planners.empty_wagons.methods.kernels.search_state import (
    COST_CHANGE,
    OPEN_SINKS,
    OPEN_SOURCES,
    State,
    accept_step,
    open_sink,
    open_source,
    reject_step,
    unmet_wagons,
    unplaced_wagons,
)
from hinterland.solving.jit import inline, kernel
from hinterland.solving.jit_random import RandomState, below, chance
from hinterland.tables.arrays import Ints

_SINKS_SAMPLED = 6
"""So many sinks of a freed wagon type are looked at for a shortage. All of them would make each step slow."""
_PRICE_NOISE = 0.3
"""A day's trains look cheaper by up to this share."""
_CAUTIOUS_VALUE_WEIGHT = 0.9
"""In every other step. It is below 1, since by the duals the very sink that should get a wagon only breaks even."""
_BOLD_SHORTAGE_WEIGHT = 3.0
_BOLD_CHANCE = 0.05
"""Now and then a step serves sinks that do not pay on their own, since several together may."""


@kernel
def complete(state: State, sink_order: Ints) -> float:
    """Serve what the sinks still lack, in this order, and park all other wagons. Return the change in cost.

    If changes cost something, wagons that are parked already stay so unless a sink takes some of them.
    """
    state.step.price_noise[:] = 1.0
    is_free_to_change = not len(state.instance.orders.wagons)
    for source in range(len(state.instance.sources.yard)):
        if is_free_to_change or unplaced_wagons(state, source):
            open_source(state, source)
    for sink in sink_order:
        open_sink(state.step, sink)
    recreate(state, Weights(shortage=1.0, source_value=0.0))
    return accept_step(state)


@kernel
def anneal(state: State, steps: int, temperature: float) -> float:
    """Ruin and recreate so many times, accepting by the Metropolis rule. Return the change in cost."""
    step = state.step
    rng = state.rng
    change = 0.0
    for _ in range(steps):
        ruin(state)
        _open_some_short_sinks(state)
        _shuffle(step.open_sinks[: step.counters[OPEN_SINKS]], rng)
        for day in range(len(step.price_noise)):
            step.price_noise[day] = 1 - _PRICE_NOISE * chance(rng)
        is_complete = recreate(state, _random_weights(rng))
        if is_complete and step.totals[COST_CHANGE] < -temperature * np.log(chance(rng)):
            change += accept_step(state)
        else:
            reject_step(state)
    return change


@inline
def _open_some_short_sinks(state: State) -> None:
    """A sink that is short has no group to be removed by, and may want the wagons that have just been freed."""
    step = state.step
    sinks = state.instance.sinks
    if not step.counters[OPEN_SOURCES]:
        return
    source = step.open_sources[below(state.rng, step.counters[OPEN_SOURCES])]
    wagon_type = state.instance.sources.wagon_type[source]
    first = sinks.first_of_type[wagon_type]
    count = sinks.first_of_type[wagon_type + 1] - first
    for _ in range(min(_SINKS_SAMPLED, count)):
        sink = first + below(state.rng, count)
        if unmet_wagons(state, sink):
            open_sink(step, sink)


@inline
def _shuffle(items: Ints, rng: RandomState) -> None:
    for position in range(1, len(items)):
        other = below(rng, position + 1)
        items[position], items[other] = items[other], items[position]


@inline
def _random_weights(rng: RandomState) -> Weights:
    is_cautious = below(rng, 2) == 1
    is_bold = chance(rng) < _BOLD_CHANCE
    return Weights(
        shortage=_BOLD_SHORTAGE_WEIGHT if is_bold else 1.0,
        source_value=_CAUTIOUS_VALUE_WEIGHT if is_cautious else 0.0,
    )
