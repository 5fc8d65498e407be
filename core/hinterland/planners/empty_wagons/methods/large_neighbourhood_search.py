"""A plan under ruin and recreate: its memory, its first solution, and its way from and to moves."""

from collections.abc import Iterable
from copy import deepcopy

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.arrays import Arrays
from hinterland.planners.empty_wagons.methods.kernels import annealing
from hinterland.planners.empty_wagons.methods.kernels.groups import (
    CROWDED_NIGHTS,
    FIRST_PATH_SLOT,
    FREE_GROUPS,
    GROUP_COUNTERS,
    WANTED_SLOTS,
    Groups,
    NewGroup,
    add_group,
)
from hinterland.planners.empty_wagons.methods.kernels.instance import COUNTERS_LENGTH, LEFTOVER, NONE
from hinterland.planners.empty_wagons.methods.kernels.recreate import RESERVED_GROUPS_PER_SOURCE
from hinterland.planners.empty_wagons.methods.kernels.search_state import Guide, State, Step
from hinterland.planners.empty_wagons.methods.subproblem import Lot, Subproblem, evening, morning
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Move
from hinterland.planners.empty_wagons.ways import ways_of
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Floats, Ints

_GROUPS_PER_LOT = 6
"""A basic flow has about one group per lot. The rest is for split groups, and for those that a step has taken out."""
_SPARE_GROUPS = 256
"""For small weeks, where one source may be parked in many pieces."""
_USUAL_LINKS = 20
"""Groups start with slots for a path of so many links, and get more when a longer one is wanted."""
_SLOTS_PER_LINK = 2
"""Its train, and the reclassification after it."""
_STEPS_TO_UNCROWD = 500
"""Of plain descent, if cheapest insertion leaves a yard too full."""


def ranked_guide(arrays: Arrays, *, pair_cost: Floats, source_value: Floats, price: Floats) -> Guide:
    """Each sink tries its sources in the order of what a wagon costs to bring and is worth elsewhere."""
    order = np.lexsort((pair_cost + source_value[arrays.pair_source], arrays.pair_sink))
    return Guide(arrays.first_pair, arrays.pair_source[order], source_value, price)


def nearest_first(arrays: Arrays) -> Guide:
    no_value = np.zeros(len(arrays.source_lots))
    return ranked_guide(arrays, pair_cost=arrays.pair_travel_cost, source_value=no_value, price=arrays.network.price)


class Search:
    """One thread's plan. It starts with the locked moves alone.

    `cost` is the checker's objective, plus penalties for crowded yards and for locked moves that lack their wagons,
    plus the charge for each of the orders that is changed.
    """

    def __init__(self, arrays: Arrays, guide: Guide, generator: np.random.Generator) -> None:
        self.arrays = arrays
        groups = _no_groups(arrays)
        self.state = State(
            instance=arrays.instance,
            guide=guide,
            groups=groups,
            workspace=arrays.new_workspace(),
            step=_empty_step(arrays, len(groups.wagons)),
            rng=new_random_state(generator),
        )
        sinks = arrays.instance.sinks
        orders = arrays.instance.orders
        self.cost = arrays.fixed_cost + float(sinks.wagons @ sinks.price) + orders.change_cost * len(orders.wagons)

    @property
    def short_wagons(self) -> int:
        groups = self.state.groups
        served = groups.load[groups.first_sink_list : groups.first_leftover_list]
        return int(self.arrays.instance.sinks.wagons.sum() - served.sum())

    def complete(self, budget: Budget) -> None:
        """Cheapest insertion of all that is still open. It runs to its end whatever the budget.

        The dearest sinks come first, and then the earliest, which have the least choice.
        """
        sinks = self.arrays.instance.sinks
        order = np.lexsort((-sinks.wagons, sinks.moment, -sinks.price))
        while True:
            self.cost += annealing.complete(self.state, order)
            budget.charge(work_costs.of_completing(self.arrays))
            if not self._widen_for(self.state.groups.counters[WANTED_SLOTS]):
                break
        if self.state.groups.counters[CROWDED_NIGHTS]:
            self.anneal(_STEPS_TO_UNCROWD, temperature=0.0)
            budget.charge(_STEPS_TO_UNCROWD * work_costs.of_step(self.arrays))

    def anneal(self, steps: int, temperature: float) -> None:
        if self.arrays.source_lots:
            self.cost += annealing.anneal(self.state, steps, temperature)
            self._widen_for(self.state.groups.counters[WANTED_SLOTS])

    def follow(self, guide: Guide) -> None:
        self.state = self.state._replace(guide=guide)

    def copy_plan_of(self, other: "Search") -> None:
        self.state = self.state._replace(groups=deepcopy(other.state.groups))
        self.cost = other.cost

    def load(self, plan: Plan) -> None:
        """Take up a plan from now on. Only its locked moves may lack wagons. Each ends one group and starts another."""
        arrays = self.arrays
        source_at = _by_place(arrays.source_lots)
        sink_at = _by_place(arrays.sink_lots)
        for way in ways_of(plan, plan.problem.calendar.first_open_day):
            wagon_type = way.supply.wagon_type
            yard = way.supply.yard
            source = source_at.get((wagon_type, morning(way.supply.day), yard), NONE)
            moves: list[Move] = []
            for row in way.rows:
                move = plan.moves[row]
                if plan.locked[row]:
                    self._add(source, sink_at[wagon_type, morning(move.day), move.origin], way.wagons, moves)
                    source = source_at[wagon_type, evening(move.day), move.destination]
                    moves = []
                else:
                    moves.append(move)
                yard = move.destination

            last_moment = evening(way.demand.day) if way.demand else morning(arrays.subproblem.days)
            sink = sink_at.get((wagon_type, last_moment, yard))
            served = 0
            if sink is not None:
                groups = self.state.groups
                unmet = arrays.sink_lots[sink].wagons - int(groups.load[groups.first_sink_list + sink])
                served = min(way.wagons, unmet)
                self._add(source, sink, served, moves)
            self._add(source, LEFTOVER, way.wagons - served, moves)

    def snapshot(self) -> Iterable[Move]:
        """The moves as they are now. Most snapshots are soon beaten, so the moves are worked out only when read."""
        arrays = self.arrays
        groups = self.state.groups
        in_use = np.flatnonzero(groups.slot_count)
        wagon_types = arrays.instance.sources.wagon_type[groups.source[in_use]]
        copied = zip(groups.list_of[in_use], groups.slot_count[in_use], wagon_types, groups.wagons[in_use], strict=True)
        return (
            move
            for lists, slot_count, wagon_type, wagons in copied
            for move in arrays.moves_of(lists[FIRST_PATH_SLOT:slot_count].tolist(), int(wagon_type), int(wagons))
        )

    def _add(self, source: int, sink: int, wagons: int, moves: list[Move]) -> None:
        """Wagons that the source lacks are passed over. Those for which no group is free are left for `complete`."""
        if source == NONE:
            return
        arrays = self.arrays
        groups = self.state.groups
        placed = groups.load[groups.first_source_list + source] + groups.load[groups.first_leftover_list + source]
        wagons = min(wagons, arrays.source_lots[source].wagons - int(placed))
        reserved = RESERVED_GROUPS_PER_SOURCE * len(arrays.source_lots)
        if not wagons or groups.counters[FREE_GROUPS] <= reserved:
            return
        last_moment = morning(arrays.subproblem.days) if sink == LEFTOVER else arrays.sink_lots[sink].moment
        path = arrays.path_of(arrays.source_lots[source], moves, last_moment)
        self._widen_for(FIRST_PATH_SLOT + len(path))
        group = NewGroup(source, sink, wagons, float(arrays.variable_cost(moves)), path)
        self.cost += add_group(arrays.instance, self.state.groups, group)

    def _widen_for(self, slots: int) -> bool:
        """Give every group at least so many slots. Return whether they had fewer."""
        groups = self.state.groups
        if slots <= groups.list_of.shape[1]:
            return False
        self.state = self.state._replace(groups=_widened(groups, slots + _SLOTS_PER_LINK * _USUAL_LINKS))
        return True


def cheapest_insertion(subproblem: Subproblem, budget: Budget) -> Search:
    """A search with its first plan."""
    arrays = Arrays(subproblem)
    budget.charge(work_costs.of_building(arrays))
    search = Search(arrays, nearest_first(arrays), np.random.default_rng(budget.seed))
    search.complete(budget)
    return search


def _by_place(lots: list[Lot]) -> dict[tuple[int, int, int], int]:
    return {(lot.wagon_type, lot.moment, lot.yard): number for number, lot in enumerate(lots)}


def _zeros(*shape: int) -> Ints:
    return np.zeros(shape, dtype=np.int64)


def _no_groups(arrays: Arrays) -> Groups:
    sources = len(arrays.source_lots)
    sinks = len(arrays.sink_lots)
    group_count = _GROUPS_PER_LOT * (sources + sinks) + _SPARE_GROUPS
    width = FIRST_PATH_SLOT + arrays.network.days + _SLOTS_PER_LINK * _USUAL_LINKS
    first_source_list = len(arrays.locked_load)
    first_sink_list = first_source_list + sources
    first_leftover_list = first_sink_list + sinks
    no_sink_list = first_leftover_list + sources
    load = np.zeros(no_sink_list + 1)
    load[:first_source_list] = arrays.locked_load
    counters = _zeros(len(GROUP_COUNTERS))
    counters[FREE_GROUPS] = group_count
    return Groups(
        first_source_list=first_source_list,
        first_sink_list=first_sink_list,
        first_leftover_list=first_leftover_list,
        no_sink_list=no_sink_list,
        load=load,
        order_load=_zeros(len(arrays.instance.orders.wagons)),
        first_entry=np.full(len(load), NONE),
        next_entry=_zeros(group_count * width),
        previous_entry=_zeros(group_count * width),
        source=_zeros(group_count),
        sink=_zeros(group_count),
        wagons=_zeros(group_count),
        variable_cost=np.zeros(group_count),
        slot_count=_zeros(group_count),
        list_of=_zeros(group_count, width),
        free=np.arange(group_count)[::-1].copy(),
        counters=counters,
    )


def _empty_step(arrays: Arrays, group_count: int) -> Step:
    sources = len(arrays.source_lots)
    sinks = len(arrays.sink_lots)
    return Step(
        counters=_zeros(COUNTERS_LENGTH),
        totals=np.zeros(COUNTERS_LENGTH),
        removed=_zeros(group_count),
        added=_zeros(group_count),
        open_sinks=_zeros(sinks),
        is_open_sink=np.zeros(sinks, dtype=bool),
        open_sources=_zeros(sources),
        is_open_source=np.zeros(sources, dtype=bool),
        price_noise=np.ones(arrays.network.days),
    )


def _widened(groups: Groups, width: int) -> Groups:
    """The same plan with more slots per group, which renumbers the entries of all lists."""
    group_count, old_width = groups.list_of.shape

    def padded(per_slot: Ints) -> Ints:
        return np.pad(per_slot.reshape(group_count, old_width), ((0, 0), (0, width - old_width)))

    def renumbered(entries: Ints) -> Ints:
        group, slot = np.divmod(entries, old_width)
        return np.where(entries == NONE, NONE, group * width + slot)

    return groups._replace(
        first_entry=renumbered(groups.first_entry),
        next_entry=padded(renumbered(groups.next_entry)).ravel(),
        previous_entry=padded(renumbered(groups.previous_entry)).ravel(),
        list_of=padded(groups.list_of),
    )
