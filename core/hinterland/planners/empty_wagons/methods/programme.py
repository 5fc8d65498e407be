"""The three-index integer programme of section 4.2, corrected.

Each type gets only the branches on which it has something to do. Another branch can serve only as parking, so a yard
with such a branch may overflow at no cost. That keeps the bound valid, and a yard that does overflow gets its branches.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods import work
from hinterland.planners.empty_wagons.methods.week import Lot, Week
from hinterland.planners.empty_wagons.plan import loads
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Move
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Array, Bools, Floats, Ints, group_starts, spread

_MOST_COLUMNS = 600_000
_TIE_BREAK = 1e-7


class Answer(NamedTuple):
    moves: list[Move] | None
    """None if none that fit the parking were found in time."""
    cost: float
    bound: float


def solve(week: Week, budget: Budget, gap: float) -> Answer:
    strict = np.array(
        [len(others) <= 1 and inward >= 0 for others, inward in zip(week.neighbours, week.way_in, strict=True)]
    )
    bound = -np.inf
    while not budget.expired:
        model = _Model(week, strict, budget)
        if not model.is_whole:
            break
        solution = model.programme.solve(budget, gap=gap, in_subprocess=True)
        bound = max(bound, model.constant - solution.bound)
        if solution.values is None:
            break
        crowded = (solution.values[model.overflow] > PARKING_TOLERANCE_M).any(axis=0)
        if not crowded.any():
            return Answer(list(model.moves(solution.values)), model.constant - solution.objective, bound)
        strict = strict | crowded
    return Answer(None, np.inf, bound)


class _TypeColumns(NamedTuple):
    wagon_type: int
    arcs: Ints
    starts: Ints
    """[day, arc]: the wagons on it that continue no other."""
    before: Ints
    after: Ints
    """The two arcs of each turn, as places in `arcs`."""
    turning: Ints
    """[day, turn]: x(i, j, l)"""


class _Model:
    def __init__(self, week: Week, strict: Bools, budget: Budget) -> None:
        self.week = week
        self.programme = Programme()
        ends = sorted(week.links)
        self.tail, self.head = np.array(ends, dtype=np.int64).reshape(-1, 2).T
        self.km, self.longest, self.train_cost = np.array([week.links[each] for each in ends]).reshape(-1, 3).T
        self._arc_of = {each: arc for arc, each in enumerate(ends)}
        self._groups: dict[tuple[int, int], tuple[Ints, Ints]] = {}
        self._on_link, self._on_turn = loads(week.fixed)
        self.constant = sum(
            wagons * week.prices.km * week.links[key[1:]].km for key, wagons in self._on_link.items()
        ) + week.prices.handling * sum(move.wagons for move in week.fixed)
        for _, *step in self._on_link:
            self._counted(self._arc_of[step[0], step[1]], -1)
        for _, before, yard, after in self._on_turn:
            self._counted(self._arc_of[before, yard], self._arc_of[yard, after])

        self.parking = self.programme.add_rows(at_most=week.parking_m)  # (11)
        sources = defaultdict[int, list[Lot]](list)
        needs = defaultdict[int, list[Lot]](list)
        for by_type, lots in ((sources, week.sources), (needs, week.needs)):
            for lot in lots:
                by_type[lot.wagon_type].append(lot)
        self.types: list[_TypeColumns] = []
        self.is_whole = False
        lenient = np.zeros(week.yards, dtype=bool)
        for wagon_type in sorted(sources.keys() | needs.keys()):
            if budget.expired or self.programme.column_count > _MOST_COLUMNS:
                return
            used = self._yards_for([*sources[wagon_type], *needs[wagon_type]], strict)
            lenient[self.tail[used[self.tail] & ~used[self.head]]] = True
            columns_before = self.programme.column_count
            self.types.append(self._add_type(wagon_type, used, sources[wagon_type], needs[wagon_type]))
            budget.charge(work.of_wagon_type(self.programme.column_count - columns_before))
        self.overflow = self.programme.add_columns(
            -_TIE_BREAK, 0, np.where(lenient, np.inf, 0) + np.zeros((week.days, 1))
        )
        self.programme.add_entries(self.parking, self.overflow, -1)
        self.is_whole = True

    def _yards_for(self, lots: list[Lot], strict: Bools) -> Bools:
        week = self.week
        used = np.zeros(week.yards, dtype=bool)
        waiting = [*(lot.yard for lot in lots), *(yard for yard, inward in enumerate(week.way_in) if inward < 0)]
        while waiting:
            if (yard := waiting.pop()) >= 0 and not used[yard]:
                used[yard] = True
                waiting += week.neighbours[yard] if strict[yard] else [week.way_in[yard]]
        return used

    def _counted(self, arc: int, onward: int) -> tuple[Ints, Ints]:
        """Per day, the column and the row that count an arc's trains (3) or a turn's reclassifications (5)."""
        if (arc, onward) not in self._groups:
            week = self.week
            step = (int(self.tail[arc]), int(self.head[arc]))
            if onward < 0:
                price = self.train_cost[arc]
                locked = [self._on_link[day, *step] for day in range(week.days)]
            else:
                turn = (*step, int(self.head[onward]))
                price = week.prices.reclassification
                locked = [self._on_turn[day, *turn] for day in range(week.days)]
            count = self.programme.add_columns(np.full(week.days, -price), whole=True)
            row = self.programme.add_rows(at_least=locked)
            self.programme.add_entries(row, count, self.longest[arc])
            self._groups[arc, onward] = count, row
        return self._groups[arc, onward]

    def _pay(self, wagons: Ints, arcs: Ints, onward: Ints, most: Floats) -> None:
        """A second row per type is not in the thesis: a type with few wagons needs a whole train all the same."""
        if len(arcs):
            counted = np.array([self._counted(*each) for each in zip(arcs.tolist(), onward.tolist(), strict=True)])
            self.programme.add_entries(counted[:, 1].T, wagons, -1)
            is_few = most < self.longest[arcs]
            own = self.programme.add_rows(at_least=np.zeros(is_few.sum()))
            self.programme.add_entries(own, counted[:, 0].T[is_few], most[is_few])
            self.programme.add_entries(own, wagons[is_few], -1)

    def _add_type(self, wagon_type: int, used: Bools, sources: list[Lot], needs: list[Lot]) -> _TypeColumns:
        week = self.week
        programme = self.programme
        days = self.week.days
        arcs = np.flatnonzero(used[self.tail] & used[self.head])
        tail = self.tail[arcs]
        head = self.head[arcs]
        yards = np.flatnonzero(used)
        place = np.cumsum(used) - 1
        first = group_starts(tail, week.yards)
        after, before = spread(first[head], np.diff(first)[head])
        onwards = head[after] != tail[before]
        before = before[onwards]
        after = after[onwards]

        change = np.zeros((2 * days + 1, len(yards)))
        for lot in sources:
            change[lot.moment, place[lot.yard]] += lot.wagons
        most = change.sum(axis=1).cumsum()[:-1:2, None]
        for lot in needs:
            change[lot.moment, place[lot.yard]] -= lot.wagons

        def wagons(cost: Array | float, count: int, *, whole: bool = False) -> Ints:
            return programme.add_columns(-cost, 0, most + np.zeros(count), whole=whole)

        riding = wagons(week.prices.km * self.km[arcs], len(arcs))
        starts = wagons(week.prices.handling, len(arcs), whole=True)
        turning = wagons(0.0, len(before), whole=True)
        ending = wagons(0.0, len(arcs))
        for own, turns in ((starts, after), (ending, before)):  # (7), with all inflows together
            carried = programme.add_rows(at_least=np.zeros(riding.shape), at_most=0)
            programme.add_entries(carried, riding, -1)
            programme.add_entries(carried, own)
            programme.add_entries(carried[:, turns], turning)
        self._pay(riding, arcs, np.full(len(arcs), -1), most + np.zeros(len(arcs)))
        self._pay(turning, arcs[before], arcs[after], most + np.zeros(len(before)))

        # (8) to (10), with a balance each morning and each evening: what arrives cannot start again that day.
        balance = programme.add_rows(at_least=change, at_most=change)
        staying = programme.add_columns(np.zeros(change.shape))
        programme.add_entries(balance, staying)
        programme.add_entries(balance[1:], staying[:-1], -1)
        programme.add_entries(balance[:-1:2][:, place[tail]], starts)
        programme.add_entries(balance[1::2][:, place[head]], ending, -1)
        programme.add_entries(self.parking[:, yards], staying[1::2], week.length_m[wagon_type])
        is_locked = any(lot.price >= week.prohibitive and lot.moment % 2 == 0 for lot in needs)
        for lot in needs:
            short = programme.add_columns(-lot.price, 0, lot.wagons, whole=True)
            programme.add_entries(balance[lot.moment, place[lot.yard]], short, -1)
            if is_locked and lot.moment % 2:
                self._either(short, lot.wagons, staying[lot.moment, place[lot.yard]], sum(s.wagons for s in sources))
        return _TypeColumns(wagon_type, arcs, starts, before, after, turning)

    def _either(self, one: Ints, most_of_one: int, other: Ints, most_of_other: int) -> None:
        """One of the two columns is 0. Without locks `Task.carry_out` sees to that, at no loss."""
        is_one = self.programme.add_columns(0.0, 0, 1, whole=True)
        rows = self.programme.add_rows(at_most=[0, most_of_other])
        self.programme.add_entries(rows, [one, other])
        self.programme.add_entries(rows, is_one, [-most_of_one, most_of_other])

    def moves(self, values: Floats) -> Iterator[Move]:
        """Follow each start through the turns for as long as they have wagons."""
        wagons = values.round().astype(np.int64)
        for columns in self.types:
            for day, arc in np.argwhere(wagons[columns.starts] > 0).tolist():
                while wagons[columns.starts[day, arc]] > 0:
                    taken = [columns.starts[day, arc]]
                    arcs = [arc]
                    while turns := [
                        turn
                        for turn in rows_of((columns.before == arcs[-1]) & (wagons[columns.turning[day]] > 0))
                        if columns.turning[day, turn] not in taken
                    ]:
                        taken.append(columns.turning[day, turns[0]])
                        arcs.append(columns.after[turns[0]])
                    count = int(wagons[taken].min())
                    wagons[taken] -= count
                    route = (int(self.tail[columns.arcs[arc]]), *self.head[columns.arcs[arcs]].tolist())
                    if route[0] != route[-1]:
                        yield Move(day, columns.wagon_type, route, count)
