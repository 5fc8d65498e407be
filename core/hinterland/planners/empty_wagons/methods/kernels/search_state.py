"""What one large neighbourhood search holds, and the changes that a step can make and take back."""

from typing import NamedTuple

from hinterland.planners.empty_wagons.methods.kernels.groups import (
    PUT_IN,
    TAKE_OUT,
    Groups,
    NewGroup,
    free_group,
    group_of,
    new_group,
    update_plan,
)
from hinterland.planners.empty_wagons.methods.kernels.instance import LEFTOVER, Instance
from hinterland.planners.empty_wagons.methods.kernels.shortest_path import Workspace
from hinterland.solving.jit import inline, inner
from hinterland.solving.jit_random import RandomState
from hinterland.tables.arrays import Bools, Floats, Ints

REMOVED, ADDED, OPEN_SINKS, OPEN_SOURCES = range(4)
"""The counters of a step: how much of each of its four lists is filled."""
COST_CHANGE = 0
"""The one total of a step."""


class Guide(NamedTuple):
    """What steers the choice of sources and paths. It is read only, and has no part in the cost of a plan."""

    first_candidate: Ints
    """[sink + 1]: where the candidates of a sink begin."""
    candidates: Ints
    """For each sink the sources that could serve it, the most promising first."""
    source_value: Floats
    """[source]: what one of its wagons is worth elsewhere."""
    price: Floats
    """[resource]: what it counts for in the choice of a path. That is below its cost if others may well share it."""


class Step(NamedTuple):
    """The journal of one ruin and recreate. Between steps all counters and totals are 0, and nothing is open."""

    counters: Ints
    totals: Floats
    removed: Ints
    """The groups that it took out."""
    added: Ints
    """The groups that it put in."""
    open_sinks: Ints
    """The sinks that are to be served again, in this order."""
    is_open_sink: Bools
    """[sink]"""
    open_sources: Ints
    """The sources whose leftovers were taken out, and are to be parked again."""
    is_open_source: Bools
    """[source]"""
    price_noise: Floats
    """[day]: a factor on the prices of trains and reclassifications, so that steps try different days."""


class State(NamedTuple):
    """One search. `groups` is its plan. Threads may share `instance` and `guide`, and nothing else."""

    instance: Instance
    guide: Guide
    groups: Groups
    workspace: Workspace
    step: Step
    rng: RandomState


@inline
def unmet_wagons(state: State, sink: int) -> int:
    served = int(state.groups.load[state.groups.first_sink_list + sink])
    return state.instance.sinks.wagons[sink] - served  # type: ignore[no-any-return]


@inline
def spare_wagons(state: State, source: int) -> int:
    """Those that serve no sink, whether they are parked or not."""
    serving = int(state.groups.load[state.groups.first_source_list + source])
    return state.instance.sources.wagons[source] - serving  # type: ignore[no-any-return]


@inline
def unplaced_wagons(state: State, source: int) -> int:
    """Those that neither serve a sink nor are parked."""
    return spare_wagons(state, source) - int(state.groups.load[state.groups.first_leftover_list + source])


@inline
def insert_group(state: State, given: NewGroup) -> None:
    step = state.step
    group = new_group(state.groups, given)
    step.added[step.counters[ADDED]] = group
    step.counters[ADDED] += 1
    step.totals[COST_CHANGE] += update_plan(state.instance, state.groups, group, PUT_IN)


@inner
def remove_group(state: State, group: int) -> None:
    """Take it out, and open its sink."""
    step = state.step
    step.removed[step.counters[REMOVED]] = group
    step.counters[REMOVED] += 1
    step.totals[COST_CHANGE] += update_plan(state.instance, state.groups, group, TAKE_OUT)
    open_sink(step, state.groups.sink[group])


@inline
def open_sink(step: Step, sink: int) -> None:
    if sink != LEFTOVER and not step.is_open_sink[sink]:
        step.is_open_sink[sink] = True
        step.open_sinks[step.counters[OPEN_SINKS]] = sink
        step.counters[OPEN_SINKS] += 1


@inner
def open_source(state: State, source: int) -> None:
    """Take out its leftovers, to be parked again when all sinks are served."""
    groups = state.groups
    step = state.step
    if not step.is_open_source[source]:
        step.is_open_source[source] = True
        step.open_sources[step.counters[OPEN_SOURCES]] = source
        step.counters[OPEN_SOURCES] += 1
        leftovers = groups.first_leftover_list + source
        while groups.first_entry[leftovers] >= 0:
            remove_group(state, group_of(groups, groups.first_entry[leftovers]))


@inner
def accept_step(state: State) -> float:
    """Keep what the step did. Return its change in cost."""
    step = state.step
    for group in step.removed[: step.counters[REMOVED]]:
        free_group(state.groups, group)
    change = step.totals[COST_CHANGE]
    _clear_journal(step)
    return change  # type: ignore[no-any-return]


@inner
def reject_step(state: State) -> None:
    """Restore the plan from before the step."""
    step = state.step
    for group in step.added[: step.counters[ADDED]]:
        update_plan(state.instance, state.groups, group, TAKE_OUT)
        free_group(state.groups, group)
    for group in step.removed[: step.counters[REMOVED]]:
        update_plan(state.instance, state.groups, group, PUT_IN)
    _clear_journal(step)


@inline
def _clear_journal(step: Step) -> None:
    step.counters[:] = 0
    step.totals[COST_CHANGE] = 0.0
