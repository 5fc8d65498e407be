"""A plan under search, and what guides the search."""

from collections.abc import Iterable
from copy import deepcopy

import numpy as np

from hinterland.planners.empty_wagons.methods import work
from hinterland.planners.empty_wagons.methods.bound import Bound
from hinterland.planners.empty_wagons.methods.kernels import rebuilding
from hinterland.planners.empty_wagons.methods.kernels.groups import (
    CROWDED,
    FIRST_RESOURCE,
    FREE,
    WANTED_SLOTS,
    Groups,
    add_group,
)
from hinterland.planners.empty_wagons.methods.kernels.walking import ANYWHERE
from hinterland.planners.empty_wagons.methods.layout import Layout
from hinterland.planners.empty_wagons.methods.week import Week
from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.problem import Move
from hinterland.planners.empty_wagons.ways import ways_of
from hinterland.solving.budget import Budget
from hinterland.solving.jit_random import new_random_state
from hinterland.tables.arrays import Ints

_SHARED_PRICE = 0.4
"""The part of its price that a resource loses if the bound always uses it."""
_STEPS_TO_UNCROWD = 500
_USUAL_LINKS = 20
"""Groups start with slots for a path of so many links, and get more when a longer one is wanted."""


def guide_for(layout: Layout, bound: Bound | None = None) -> rebuilding.Guide:
    """Without a bound, the nearest source is the most promising."""
    cost = layout.pair_travel
    worth = np.zeros(len(layout.source_lots))
    appeal = layout.graph.price
    if bound:
        cost = bound.pair_cost
        worth = bound.source_worth.copy()
        appeal = appeal * (1 - _SHARED_PRICE * bound.popularity)
    order = np.lexsort((cost + worth[layout.pair_source], layout.pair_need))
    return rebuilding.Guide(layout.first_pair, layout.pair_source[order], worth, appeal)


class Search:
    def __init__(self, layout: Layout, guide: rebuilding.Guide, generator: np.random.Generator) -> None:
        self.layout = layout
        graph = layout.graph
        sources = len(layout.source_lots)
        needs = len(layout.need_lots)
        most = 6 * (sources + needs) + 256
        width = FIRST_RESOURCE + graph.days + 2 * _USUAL_LINKS
        load = np.append(layout.fixed_load, np.zeros(2 * sources + needs + 1))

        def whole(*shape: int) -> Ints:
            return np.zeros(shape, dtype=np.int64)

        groups = Groups(
            first_source=len(graph.room),
            first_need=len(graph.room) + sources,
            first_leftover=len(graph.room) + sources + needs,
            load=load,
            first=np.full(len(load), -1),
            following=whole(most * width),
            preceding=whole(most * width),
            source=whole(most),
            need=whole(most),
            wagons=whole(most),
            variable_cost=np.zeros(most),
            slots=whole(most),
            uses=whole(most, width),
            unused=np.arange(most)[::-1].copy(),
            counts=np.array([most, 0, 0]),
        )
        step = rebuilding.Step(
            counts=whole(16),
            removed=whole(most),
            added=whole(most),
            open_needs=whole(needs),
            is_open=np.zeros(needs, dtype=bool),
            loose_sources=whole(sources),
            is_loose=np.zeros(sources, dtype=bool),
            tilt=np.ones(graph.days),
            change=np.zeros(16),
        )
        given = graph, layout.sources, layout.needs, guide
        self.state = rebuilding.State(*given, groups, layout.new_walker(), step, new_random_state(generator))
        self.cost = layout.fixed_cost + float(layout.needs.wagons @ layout.needs.price)

    def complete(self, budget: Budget) -> None:
        """The dearest needs first, and then the earliest, which have the least choice. It ends whatever the budget."""
        needs = self.layout.needs
        order = np.lexsort((-needs.wagons, needs.moment, -needs.price))
        while True:
            self.cost += rebuilding.complete(self.state, order)
            budget.charge(work.of_completing(self.layout))
            if not self._make_room(self.state.groups.counts[WANTED_SLOTS]):
                break
        if self.state.groups.counts[CROWDED]:
            self.anneal(_STEPS_TO_UNCROWD, 0.0)
            budget.charge(_STEPS_TO_UNCROWD * work.of_step(self.layout))

    def anneal(self, steps: int, temperature: float) -> None:
        if self.layout.source_lots:
            self.cost += rebuilding.anneal(self.state, steps, temperature)
            self._make_room(self.state.groups.counts[WANTED_SLOTS])

    def follow(self, guide: rebuilding.Guide) -> None:
        self.state = self.state._replace(guide=guide)

    def copy_of(self, other: "Search") -> None:
        self.state = self.state._replace(groups=deepcopy(other.state.groups))
        self.cost = other.cost

    def load(self, plan: Plan) -> None:
        """The ways of a plan that keeps every rule. A locked move ends one group and starts another."""
        layout = self.layout
        sources, needs = ({lot[:3]: n for n, lot in enumerate(lots)} for lots in (layout.source_lots, layout.need_lots))
        for way in ways_of(plan):
            day, yard, wagon_type = way.supply
            source = sources[wagon_type, 2 * day, yard]
            moves = list[Move]()
            for row in way.rows:
                move = plan.moves[row]
                if plan.locked[row]:
                    self._add(source, needs[wagon_type, 2 * move.day, move.route[0]], way.wagons, moves)
                    source = sources[wagon_type, 2 * move.day + 1, move.route[-1]]
                    moves = []
                else:
                    moves.append(move)
                yard = move.route[-1]
            wagons = way.wagons
            moment = 2 * way.demand[0] + 1 if way.demand else 2 * layout.week.days
            if (need := needs.get((wagon_type, moment, yard))) is not None:
                groups = self.state.groups
                served = min(wagons, layout.need_lots[need].wagons - int(groups.load[groups.first_need + need]))
                self._add(source, need, served, moves)
                wagons -= served
            self._add(source, ANYWHERE, wagons, moves)

    def _add(self, source: int, need: int, wagons: int, moves: list[Move]) -> None:
        """What finds no unused group is left for `complete`."""
        layout = self.layout
        last_moment = 2 * layout.week.days if need == ANYWHERE else layout.need_lots[need].moment
        path = np.array(layout.path_of(layout.source_lots[source], moves, last_moment), dtype=np.int64)
        if wagons and self.state.groups.counts[FREE] > 2 * len(layout.source_lots):
            self._make_room(FIRST_RESOURCE + len(path))
            given = source, need, wagons, float(layout.variable_cost(moves)), path
            self.cost += add_group(layout.graph, layout.sources, layout.needs, self.state.groups, *given)

    def _make_room(self, slots: int) -> bool:
        """Whether the groups had to be widened for a path of so many slots."""
        groups = self.state.groups
        if slots <= groups.uses.shape[1]:
            return False
        self.state = self.state._replace(groups=_widened(groups, slots + 2 * _USUAL_LINKS))
        return True

    def snapshot(self) -> Iterable[Move]:
        """The moves as they are now; they are worked out only when asked for."""
        groups = self.state.groups
        layout = self.layout
        live = np.flatnonzero(groups.slots)
        types = layout.sources.wagon_type[groups.source[live]]
        copied = zip(groups.uses[live], groups.slots[live], types, groups.wagons[live], strict=True)
        return (
            move
            for uses, slots, wagon_type, wagons in copied
            for move in layout.moves_of(uses[FIRST_RESOURCE:slots].tolist(), int(wagon_type), int(wagons))
        )


def _widened(groups: Groups, width: int) -> Groups:
    """The same plan with more slots per group, which renumbers the places in all lists."""
    most, old_width = groups.uses.shape

    def padded(per_slot: Ints) -> Ints:
        return np.pad(per_slot.reshape(most, old_width), ((0, 0), (0, width - old_width)))

    def renumbered(places: Ints) -> Ints:
        return np.where(places < 0, places, places // old_width * width + places % old_width)

    return groups._replace(
        first=renumbered(groups.first),
        following=padded(renumbered(groups.following)).ravel(),
        preceding=padded(renumbered(groups.preceding)).ravel(),
        uses=padded(groups.uses),
    )


def first_search(week: Week, budget: Budget) -> Search:
    """With a plan by cheapest insertion."""
    layout = Layout(week)
    budget.charge(work.of_layout(layout))
    search = Search(layout, guide_for(layout), np.random.default_rng(budget.seed))
    search.complete(budget)
    return search
