"""The sites that a method plans, and the ways between them. Sites are its jobs, and then all depots."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hinterland.planners.drayage.problem import NONE, Problem, Tour
from hinterland.planners.drayage.roads import TOLERANCE_MIN
from hinterland.tables.arrays import Array, Bools, Floats, Ints, spread


@dataclass(frozen=True)
class Network:
    problem: Problem
    jobs: Ints
    """The problem's number of each, in rising order."""
    trucks: Ints
    """Per depot."""
    after: Bools
    """[site, terminal]: where a truck may call on leaving. The last column is for no call."""
    before: Bools
    """The same, on the way there."""
    may_turn: Bools
    """[site, site]"""
    mate: Ints
    """As `Graph.mate`."""

    @classmethod
    def of(cls, problem: Problem, jobs: Ints, trucks: Ints) -> "Network":
        own = problem.jobs
        depots = len(trucks)

        def calls(is_loaded: Bools, has_empty: Bools) -> Bools:
            allowed = np.zeros((len(jobs) + depots, len(problem.terminals) + 1), dtype=bool)
            allowed[
                np.arange(len(allowed)),
                np.append(np.where(is_loaded, own.terminal, NONE)[jobs], [NONE] * depots).astype(int),
            ] = True
            allowed[np.flatnonzero(has_empty[jobs])] = np.append(problem.terminals.has_empties, False)
            return allowed

        kind = own.container_type[jobs]
        turns = np.outer(own.frees_empty[jobs], own.needs_empty[jobs]) & (kind[:, None] == kind)
        after = calls(own.is_export, own.frees_empty)
        before = calls(own.is_import, own.needs_empty)
        may_turn = np.pad(turns & problem.allows_street_turns, (0, depots))
        return cls(problem, jobs, trucks.clip(0, len(jobs)), after, before, may_turn, np.arange(len(jobs)))

    def __len__(self) -> int:
        return len(self.jobs)

    @property
    def most_trucks(self) -> int:
        return min(len(self), int(self.trucks.sum()))

    @property
    def longest_day(self) -> int:
        """In minutes."""
        opens = self.opens[len(self) :]
        closes = self.closes[len(self) :]
        return max(1, int((closes.max() - opens if self.problem.allows_any_depot else closes - opens).max()))

    @cached_property
    def place(self) -> Ints:
        return np.append(self.problem.jobs.place[self.jobs], self.problem.depots.place)

    @cached_property
    def service_min(self) -> Ints:
        return np.pad(self.problem.jobs.service_min[self.jobs], (0, len(self.trucks)))

    @cached_property
    def opens(self) -> Ints:
        problem = self.problem
        return np.append(problem.jobs.earliest[self.jobs].clip(0, problem.horizon + 1), problem.depots.opens)

    @cached_property
    def closes(self) -> Ints:
        problem = self.problem
        return np.append(problem.jobs.latest[self.jobs].clip(-1, problem.horizon), problem.depots.closes)

    @cached_property
    def mean_window_min(self) -> float:
        return float((self.closes - self.opens)[: len(self)].clip(0).sum()) / max(1, len(self))

    def best_ways(self, km_cost: float, minute_cost: float) -> tuple["Ways", Floats]:
        """[site, site]: the cheapest way in free flow, and its cost, which is infinite if there is none.

        The two calls are chosen one after the other, so the work grows with the terminals and not their square.
        """
        problem = self.problem
        terminals = self.problem.terminals
        sites = len(self.place)
        drive = km_cost * problem.km + minute_cost * np.ceil(problem.free_min - TOLERANCE_MIN)
        handling = minute_cost * terminals.handling_min
        at = terminals.place
        stand = np.column_stack([np.broadcast_to(at, (sites, len(at))), self.place])
        leave = np.where(self.after, drive[self.place[:, None], stand] + np.append(handling, 0), np.inf)
        cost, first, second = np.full((sites, sites), np.inf), *np.full((2, sites, sites), NONE, dtype=np.int8)

        def offer(rows: Ints, columns: Ints, costs: Floats, one: Array | int, other: int) -> None:
            block = np.ix_(rows, columns)
            is_better = costs < cost[block]
            for known, new in ((cost, costs), (first, one), (second, other)):
                known[block] = np.where(is_better, new, known[block])

        rows = np.flatnonzero(self.may_turn.any(axis=1))
        columns = np.flatnonzero(self.may_turn.any(axis=0))
        turn = drive[np.ix_(self.place[rows], self.place[columns])] + minute_cost * problem.street_turn_min
        offer(rows, columns, np.where(self.may_turn[np.ix_(rows, columns)], turn, np.inf), NONE, NONE)
        direct = np.flatnonzero(self.before[:, NONE])
        for call in range(NONE, len(at)):
            rows = np.flatnonzero(self.after[:, call])
            offer(
                rows, direct, leave[rows, call, None] + drive[np.ix_(stand[rows, call], self.place[direct])], call, NONE
            )
        for call in range(len(at)):
            there = leave + drive[stand, at[call]]
            columns = np.flatnonzero(self.before[:, call])
            costs = there.min(axis=1)[:, None] + handling[call] + drive[at[call], self.place[columns]]
            offer(np.arange(sites), columns, costs, _as_call(there.argmin(axis=1), len(at))[:, None], call)
        cost += minute_cost * self.service_min[:, None]
        np.fill_diagonal(cost, np.inf)
        cost[len(self) :, len(self) :] = np.inf
        origin, target = np.indices(cost.shape, dtype=np.int32)
        return Ways(self, origin, target, first, second), cost

    @property
    def way_count(self) -> int:
        return int(self.after.sum()) * int(self.before.sum()) + int(self.may_turn.sum())

    def ways_between(self, is_origin: Bools, is_target: Bools) -> "Ways":
        """Every way from one of these sites to another of those, but for those from depot to depot."""
        calls = self.after.shape[1] - 1
        origins, firsts = np.nonzero(self.after & is_origin[:, None])
        targets, seconds = np.nonzero(self.before & is_target[:, None])
        one, other = (index.ravel() for index in np.indices((len(origins), len(targets))))
        givers, takers = np.nonzero(self.may_turn & is_origin[:, None] & is_target)
        ends = np.append(origins[one], givers), np.append(targets[other], takers)
        vias = (np.append(_as_call(via, calls), np.full(len(givers), NONE)) for via in (firsts[one], seconds[other]))
        ways = Ways(self, *ends, *vias)
        return ways[(ways.origin != ways.target) & (np.minimum(*ends) < len(self))]

    def all_ways(self) -> "Ways":
        """Every way that can be in time; at constant speed, only those that no other beats in both km and minutes."""
        has_trucks = np.append(np.ones(len(self), dtype=bool), self.trucks > 0)
        ways = self.ways_between(has_trucks, np.ones_like(has_trucks))
        ways = ways[ways.arrivals(self.opens[ways.origin]) <= self.closes[ways.target]]
        ways = ways[(self.opens <= self.closes)[ways.origin] & (self.opens <= self.closes)[ways.target]]
        if not self.problem.clock.is_constant:
            return ways
        ways = ways[np.lexsort((ways.minutes, ways.km, ways.target, ways.origin))]
        # Each pair of sites starts lower than all before it, so a running minimum restarts there.
        rank = ways.minutes - (ways.origin * len(self.place) + ways.target) * (ways.minutes.max(initial=0) + 1)
        return ways[np.diff(np.minimum.accumulate(rank), prepend=rank[:1] + 1) < 0]

    def sites_of(self, jobs: Sequence[int], depot: int, end_depot: int) -> list[int]:
        """From depot to depot. All these jobs must be in the network."""
        return [len(self) + depot, *np.searchsorted(self.jobs, jobs).tolist(), len(self) + end_depot]

    def tour(self, ways: "Ways") -> Tour:
        """From its ways in order, depot to depot. The departure is left open."""
        jobs = self.jobs[ways.target[:-1]]
        own = self.problem.jobs
        vias = np.select([own.needs_empty[jobs], own.frees_empty[jobs]], [ways.second[:-1], ways.first[1:]], NONE)
        depots = (int(site) - len(self) for site in (ways.origin[0], ways.target[-1]))
        return Tour(tuple(jobs.tolist()), tuple(vias.tolist()), *depots)


@dataclass(frozen=True)
class Ways:
    """From the start of service at one site to the arrival at another, with up to two calls. Any shape."""

    network: Network
    origin: Array
    target: Array
    first: Array
    second: Array

    def __getitem__(self, index: Array | tuple[Array, ...]) -> "Ways":
        return replace(self, **{name: getattr(self, name)[index] for name in ("origin", "target", "first", "second")})

    def __len__(self) -> int:
        return len(self.origin)

    @cached_property
    def km(self) -> Floats:
        return np.asarray(sum(self.network.problem.km[ends] for ends in self._drives()))

    @cached_property
    def legs(self) -> list[tuple[Ints, Floats]]:
        """Three times a pause and then a drive, in minutes and free-flow minutes."""
        network = self.network
        problem = self.network.problem
        is_turn = (self.first == NONE) & (self.second == NONE) & network.may_turn[self.origin, self.target]
        handling = np.append(problem.terminals.handling_min, 0)
        pauses = (
            network.service_min[self.origin] + is_turn * problem.street_turn_min,
            handling[self.first],
            handling[self.second],
        )
        return [(pause, problem.free_min[ends]) for pause, ends in zip(pauses, self._drives(), strict=True)]

    @cached_property
    def minutes(self) -> Ints:
        """In free flow."""
        return np.asarray(sum(pause + np.ceil(drive - TOLERANCE_MIN).astype(np.int64) for pause, drive in self.legs))

    def arrivals(self, times: Ints, which: Ints | slice = slice(None)) -> Ints:
        if (clock := self.network.problem.clock).is_constant:
            return times + self.minutes[which]
        for pause, drive in self.legs:
            times = clock.arrivals(times + pause[which], drive[which])
        return times

    def departures(self, times: Ints, which: Ints | slice = slice(None)) -> Ints:
        """The latest that arrive by these times."""
        if (clock := self.network.problem.clock).is_constant:
            return times - self.minutes[which]
        for pause, drive in reversed(self.legs):
            times = clock.departures(times, drive[which]) - pause[which]
        return times

    def onward_from(self, sites: Ints) -> tuple[Ints, Ints]:
        """Every way that leaves one of these sites, and which of the sites that is."""
        order = np.argsort(self.origin, kind="stable")
        first, end = (np.searchsorted(self.origin[order], sites, side) for side in ("left", "right"))
        places, owner = spread(first, end - first)
        return order[places], owner

    def _drives(self) -> list[tuple[Array, Array]]:
        place = self.network.place
        at = np.append(self.network.problem.terminals.place, 0)
        one = np.where(self.first == NONE, start := place[self.origin], at[self.first])
        other = np.where(self.second == NONE, one, at[self.second])
        return [(start, one), (one, other), (other, place[self.target])]


def _as_call(column: Ints, terminals: int) -> Ints:
    return np.where(column == terminals, NONE, column)
