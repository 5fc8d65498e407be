"""The three-index integer programme of Blom's section 4.2, corrected. Numbers in brackets are his equations.

Each wagon type gets only the branches of the network on which it has something to do. Any other branch could serve only
as parking, so a yard with such a branch may overflow at no cost. That makes the model a relaxation, whose bound holds.
If a yard does overflow, it gets all its branches and the wider model is solved again.

A flow does not know where its wagons started, so the model at first ignores the moves that locks forbid. If a solution
has one, the wagons of that type from that yard get a flow of their own, which cannot end there. The type then gets
every branch, since a night on any of them could be the way round.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hinterland.planners.empty_wagons.methods import work_costs
from hinterland.planners.empty_wagons.methods.subproblem import EVENINGS, IN_CORE, MORNINGS, Lot, Subproblem, is_evening
from hinterland.planners.empty_wagons.plan import loads
from hinterland.planners.empty_wagons.problem import PARKING_TOLERANCE_M, Move
from hinterland.planners.verdict import rows_of
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme, Solution
from hinterland.tables.arrays import Array, Bools, Floats, Ints, group_starts, spread

MOST_SINKS_TO_PROVE = 14
"""With more, the programme for a whole week is seldom solved to the end within a usual time limit."""
MOST_COLUMNS = 600_000
"""A larger model is not built: it would take gigabytes, and HiGHS would not get through its root node."""
_OVERFLOW_COST = 1e-7
"""Per metre. It only breaks ties, so that no yard overflows without a gain."""


@dataclass
class Answer:
    """What solving a subproblem came to."""

    moves: list[Move] | None = None
    """None if none that fit the parking were found."""
    cost: float = np.inf
    short_wagons: int = 0
    bound: float = -np.inf
    is_finished: bool = False
    """Whether the moves are proven to be within the gap."""
    is_infeasible: bool = False
    is_too_large: bool = False
    models: int = 0
    """How many were given to HiGHS. Each after the first was wider, because a yard overflowed or a lock was broken."""


def solve(
    subproblem: Subproblem,
    budget: Budget,
    *,
    gap: float,
    heuristic: "Callable[[Model, Budget], Solution | None] | None" = None,
) -> Answer:
    """`heuristic` may give the first model a solution to start from, in which no yard overflows."""
    is_dead_end = np.array([len(others) <= 1 for others in subproblem.neighbours])
    has_all_branches = is_dead_end & (np.array(subproblem.towards_core) != IN_CORE)
    followed = set[tuple[int, int]]()
    answer = Answer()
    while not budget.expired:
        model = Model(subproblem, has_all_branches, budget, followed)
        if not model.is_complete:
            answer.is_too_large = model.programme.column_count > MOST_COLUMNS
            break
        answer.models += 1
        start = heuristic(model, budget) if heuristic and answer.models == 1 else None
        if start:
            _take(answer, model, start)
        solution = model.programme.solve(budget, gap=gap, start=start.values if start else None, in_subprocess=True)
        _take(answer, model, solution)
        if solution.values is None:
            answer.is_infeasible = solution.is_infeasible
            break
        overflows = model.overflowing_yards(solution.values)
        forbidden = model.forbidden_starts(solution.values) - followed
        if not overflows.any() and not forbidden:
            answer.is_finished = solution.optimal
            break
        has_all_branches |= overflows
        followed |= forbidden
    return answer


def _take(answer: Answer, model: "Model", solution: Solution) -> None:
    """Keep the solution's bound if it is the best, and its moves if they keep the rules and are the best."""
    answer.bound = max(answer.bound, model.fixed_cost - solution.bound)
    cost = model.fixed_cost - solution.objective
    if solution.values is None or cost >= answer.cost:
        return
    if not model.overflowing_yards(solution.values).any() and not model.forbidden_starts(solution.values):
        answer.moves = list(model.moves(solution.values))
        answer.cost = cost
        answer.short_wagons = round(solution.values[model.shortage_columns].sum())


class _Count(NamedTuple):
    """The trains on one arc (3), or the reclassifications of one turn (5). Both arrays are [day]."""

    column: Ints
    row: Ints
    """It makes the count cover the wagons of all types."""


class _Ends(NamedTuple):
    """Where the moves of one flow may start and end. Both arrays are [day, yard]."""

    may_start: Bools
    may_end: Bools


class _TypeFlow(NamedTuple):
    """The columns of one wagon type. `arcs` are those that it may use, and the other arrays number them anew."""

    wagon_type: int
    arcs: Ints
    turn_from: Ints
    """[turn]: the arc before it."""
    turn_to: Ints
    """[turn]: the arc after it."""
    starting: Ints
    """[day, arc]: the wagons whose move starts with this arc."""
    turning: Ints
    """[day, turn]: the thesis's x(i, j, l)."""
    ending: Ints
    """[day, arc]: the wagons whose move ends with this arc, the thesis's x(i, j, j)."""


class Model:
    """The programme for one subproblem. It maximises the negative of the cost, less `fixed_cost`.

    `has_all_branches[yard]` says where every type gets all neighbours. `followed` has the pairs of a wagon type and an
    origin that get a flow of their own. Building stops, and leaves `is_complete` false, when the budget is spent or the
    model grows too large.
    """

    def __init__(
        self,
        subproblem: Subproblem,
        has_all_branches: Bools,
        budget: Budget,
        followed: Collection[tuple[int, int]] = (),
    ) -> None:
        self.programme = Programme()
        self.is_complete = False
        self.shortage_columns: list[int] = []
        self._subproblem = subproblem
        self._ends = sorted(subproblem.links)
        self._tail = np.array([start for start, _ in self._ends], dtype=np.int64)
        self._head = np.array([end for _, end in self._ends], dtype=np.int64)
        self._km = np.array([subproblem.links[ends].km for ends in self._ends], dtype=np.float64)
        self._counts: dict[tuple[int, ...], _Count] = {}
        """By the two yards of an arc or the three of a turn."""
        self._flows: list[_TypeFlow] = []

        self._locked = loads(subproblem.locked)
        prices = subproblem.prices
        locked_km = sum(subproblem.links[start, end].km * n for (_, start, end), n in self._locked.on_link.items())
        locked_wagons = sum(move.wagons for move in subproblem.locked)
        self.fixed_cost = subproblem.past_cost + prices.km * locked_km + prices.handling * locked_wagons
        """The past, and the travel and handling of locked moves. Others may share their trains, which are modelled."""
        for _, *yards in [*self._locked.on_link, *self._locked.on_turn]:
            self._count_of(tuple(yards))

        self._parking = self.programme.add_rows(at_most=subproblem.parking_m)  # (11)
        sources = _by_type(subproblem.sources)
        sinks = _by_type(subproblem.sinks)
        may_overflow = np.zeros(subproblem.yards, dtype=bool)
        for wagon_type in sorted(sources.keys() | sinks.keys()):
            if budget.expired or self.programme.column_count > MOST_COLUMNS:
                return
            is_used = self._yards_for([*sources[wagon_type], *sinks[wagon_type]], has_all_branches)
            origins = sorted(origin for of_type, origin in followed if of_type == wagon_type)
            is_used |= bool(origins)
            may_overflow[self._tail[is_used[self._tail] & ~is_used[self._head]]] = True
            columns_before = self.programme.column_count
            flows = [
                self._add_flow(wagon_type, is_used, sources[wagon_type], ends)
                for ends in _ends_of_flows(subproblem, wagon_type, origins)
            ]
            self._add_stock(flows, is_used, sources[wagon_type], sinks[wagon_type])
            self._flows += flows
            budget.charge(work_costs.of_wagon_type(self.programme.column_count - columns_before))

        most_overflow_m = np.tile(np.where(may_overflow, np.inf, 0), (subproblem.days, 1))
        self.overflow_columns = self.programme.add_columns(-_OVERFLOW_COST, upper=most_overflow_m)
        """[night, yard]: metres."""
        self.programme.add_entries(self._parking, self.overflow_columns, -1)
        self.is_complete = True

    @property
    def count_columns(self) -> Ints:
        """All numbers of trains and of reclassifications."""
        return np.array([count.column for count in self._counts.values()], dtype=np.int64).ravel()

    def overflowing_yards(self, values: Floats) -> Bools:
        overflows: Bools = values[self.overflow_columns].max(axis=0) > PARKING_TOLERANCE_M
        return overflows

    def forbidden_starts(self, values: Floats) -> set[tuple[int, int]]:
        """The wagon type and the origin of each move that a lock forbids."""
        closed = self._subproblem.closed
        moves = self.moves(values) if closed else ()
        return {(move.wagon_type, move.origin) for move in moves if move.relation in closed}

    def moves(self, values: Floats) -> Iterator[Move]:
        """Decompose the flow: follow each start through the turns for as long as they have wagons."""
        remaining = values.round().astype(np.int64)
        for flow in self._flows:
            for day, first_arc in np.argwhere(remaining[flow.starting] > 0).tolist():
                while remaining[flow.starting[day, first_arc]] > 0:
                    arcs, columns = _follow(flow, remaining, day, first_arc)
                    wagons = int(remaining[columns].min())
                    remaining[columns] -= wagons
                    route = (int(self._tail[flow.arcs[first_arc]]), *self._head[flow.arcs[arcs]].tolist())
                    move = Move(day, flow.wagon_type, route, wagons)
                    if move.origin != move.destination:
                        yield move

    def _yards_for(self, lots: list[Lot], has_all_branches: Bools) -> Bools:
        """The core, the ways from it to these lots, and the neighbours of those that have all their branches."""
        subproblem = self._subproblem
        is_used = np.zeros(subproblem.yards, dtype=bool)
        waiting = [lot.yard for lot in lots]
        waiting += [yard for yard, inward in enumerate(subproblem.towards_core) if inward == IN_CORE]
        while waiting:
            yard = waiting.pop()
            if is_used[yard]:
                continue
            is_used[yard] = True
            if has_all_branches[yard]:
                waiting += subproblem.neighbours[yard]
            elif subproblem.towards_core[yard] != IN_CORE:
                waiting.append(subproblem.towards_core[yard])
        return is_used

    def _count_of(self, yards: tuple[int, ...]) -> _Count:
        """Of the arc between two yards or the turn through three. It is added when it is first asked for."""
        if yards not in self._counts:
            days = range(self._subproblem.days)
            start, end, *onward = yards
            link = self._subproblem.links[start, end]
            if onward:
                price = self._subproblem.prices.reclassification
                locked = [self._locked.on_turn[day, start, end, onward[0]] for day in days]
            else:
                price = link.train_cost
                locked = [self._locked.on_link[day, start, end] for day in days]
            column = self.programme.add_columns(np.full(len(days), -price), whole=True)
            row = self.programme.add_rows(at_least=locked)
            self.programme.add_entries(row, column, link.max_wagons)
            self._counts[yards] = _Count(column, row)
        return self._counts[yards]

    def _add_flow(self, wagon_type: int, is_used: Bools, sources: list[Lot], ends: _Ends) -> _TypeFlow:
        """The wagons of one type on the arcs and turns between these yards."""
        subproblem = self._subproblem
        programme = self.programme
        arcs = np.flatnonzero(is_used[self._tail] & is_used[self._head])
        tail = self._tail[arcs]
        head = self._head[arcs]
        first_arc = group_starts(tail, subproblem.yards)
        turn_to, turn_from = spread(first_arc[head], np.diff(first_arc)[head])
        goes_onward = head[turn_to] != tail[turn_from]
        turn_from = turn_from[goes_onward]
        turn_to = turn_to[goes_onward]

        appearing = np.zeros(2 * subproblem.days + 1)
        for lot in sources:
            appearing[lot.moment] += lot.wagons
        fleet = appearing.cumsum()[MORNINGS]  # [day]: all wagons of the type that there could be.

        def add_wagons(cost: Array | float, count: int, *, whole: bool = False, where: Bools | bool = True) -> Ints:
            return programme.add_columns(-cost, upper=np.tile(fleet[:, None], count) * where, whole=whole)

        riding = add_wagons(subproblem.prices.km * self._km[arcs], len(arcs))  # (4)
        starting = add_wagons(subproblem.prices.handling, len(arcs), whole=True, where=ends.may_start[:, tail])
        turning = add_wagons(0.0, len(turn_from), whole=True)
        ending = add_wagons(0.0, len(arcs), where=ends.may_end[:, head])

        # (7), with all inflows together: an arc's wagons start on it or turn onto it, and end with it or turn off it.
        for at_an_end, arc_of_turn in ((starting, turn_to), (ending, turn_from)):
            conservation = programme.add_rows(at_least=np.zeros(riding.shape), at_most=0)
            programme.add_entries(conservation, riding, -1)
            programme.add_entries(conservation, at_an_end)
            programme.add_entries(conservation[:, arc_of_turn], turning)
        self._add_fixed_charges(riding, np.column_stack([tail, head]), fleet)
        self._add_fixed_charges(turning, np.column_stack([tail[turn_from], head[turn_from], head[turn_to]]), fleet)
        return _TypeFlow(wagon_type, arcs, turn_from, turn_to, starting, turning, ending)

    def _add_fixed_charges(self, wagons: Ints, yards: Ints, fleet: Floats) -> None:
        """Make `wagons[day, n]` count for the trains or reclassifications between the yards `yards[n]`."""
        if not len(yards):
            return
        programme = self.programme
        counts = [self._count_of(tuple(each)) for each in yards.tolist()]
        programme.add_entries(np.column_stack([count.row for count in counts]), wagons, -1)

        # A valid inequality that the thesis lacks: a type with less than a trainload needs a whole train all the same.
        max_wagons = [self._subproblem.links[start, end].max_wagons for start, end, *_ in yards.tolist()]
        most = np.tile(fleet[:, None], len(yards))
        is_few = most < max_wagons
        rows = programme.add_rows(at_least=np.zeros(is_few.sum()))
        programme.add_entries(rows, np.column_stack([count.column for count in counts])[is_few], most[is_few])
        programme.add_entries(rows, wagons[is_few], -1)

    def _add_stock(self, flows: list[_TypeFlow], is_used: Bools, sources: list[Lot], sinks: list[Lot]) -> None:
        """(8) to (10), with a balance each morning and each evening, so that what arrives cannot leave that day."""
        subproblem = self._subproblem
        programme = self.programme
        yards = np.flatnonzero(is_used)
        place_of = np.cumsum(is_used) - 1  # [yard]: its number among those used.
        net_supply = np.zeros((2 * subproblem.days + 1, len(yards)))
        for lot in sources:
            net_supply[lot.moment, place_of[lot.yard]] += lot.wagons
        for lot in sinks:
            net_supply[lot.moment, place_of[lot.yard]] -= lot.wagons

        balance = programme.add_rows(at_least=net_supply, at_most=net_supply)
        staying = programme.add_columns(np.zeros(net_supply.shape))  # [moment, place]: until the next moment.
        programme.add_entries(balance, staying)
        programme.add_entries(balance[1:], staying[:-1], -1)
        for flow in flows:
            programme.add_entries(balance[MORNINGS][:, place_of[self._tail[flow.arcs]]], flow.starting)
            programme.add_entries(balance[EVENINGS][:, place_of[self._head[flow.arcs]]], flow.ending, -1)
        programme.add_entries(self._parking[:, yards], staying[EVENINGS], subproblem.length_m[flows[0].wagon_type])

        feeds_locked_move = any(lot.price >= subproblem.prohibitive and not is_evening(lot.moment) for lot in sinks)
        fleet = sum(lot.wagons for lot in sources)
        for lot in sinks:
            at_sink = lot.moment, place_of[lot.yard]
            short = programme.add_columns(-lot.price, upper=lot.wagons, whole=True)
            programme.add_entries(balance[at_sink], short, -1)
            self.shortage_columns.append(int(short))
            if feeds_locked_move and is_evening(lot.moment):
                # No wagon stays where the customer is short. Without locks, `carry_out` sees to that at no loss.
                is_short = programme.add_columns(0.0, upper=1, whole=True)
                rows = programme.add_rows(at_most=[0, fleet])
                programme.add_entries(rows, [short, staying[at_sink]])
                programme.add_entries(rows, is_short, [-lot.wagons, fleet])


def _ends_of_flows(subproblem: Subproblem, wagon_type: int, origins: list[int]) -> Iterator[_Ends]:
    """A flow for each of these origins, on the days on which some move from it is closed, and one for all the rest."""
    anywhere = np.ones((subproblem.days, subproblem.yards), dtype=bool)
    rest = anywhere.copy()
    for origin in origins:
        ends = _Ends(may_start=~anywhere, may_end=anywhere.copy())
        for closed in subproblem.closed:
            if (closed.wagon_type, closed.origin) == (wagon_type, origin):
                ends.may_start[closed.day, origin] = True
                ends.may_end[closed.day, closed.destination] = False
        rest &= ~ends.may_start
        yield ends
    yield _Ends(may_start=rest, may_end=anywhere)


def _by_type(lots: Sequence[Lot]) -> defaultdict[int, list[Lot]]:
    by_type = defaultdict[int, list[Lot]](list)
    for lot in lots:
        by_type[lot.wagon_type].append(lot)
    return by_type


def _follow(flow: _TypeFlow, remaining: Ints, day: int, first_arc: int) -> tuple[list[int], list[int]]:
    """The arcs of one journey that starts with this arc, and the columns that carry it. It takes no turn twice."""
    arcs = [first_arc]
    columns = [flow.starting[day, first_arc]]
    has_wagons = remaining[flow.turning[day]] > 0
    while True:
        turn = next(rows_of(has_wagons & (flow.turn_from == arcs[-1])), None)
        if turn is None:
            return arcs, columns
        has_wagons[turn] = False
        arcs.append(flow.turn_to[turn])
        columns.append(flow.turning[day, turn])
