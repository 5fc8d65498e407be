"""The sites that a method plans, and the ways between them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.problem import NONE, Problem, Tour
from hinterland.planners.drayage.roads import TOLERANCE_MIN
from hinterland.tables.arrays import Array, Bools, Floats, Ints, spread

Route = list[int]
"""Sites, from depot to depot."""


@dataclass(frozen=True)
class Network:
    """Some of a problem's jobs and trucks, with the calls at terminals that are allowed between them.

    Its *sites* are these jobs, and then all depots. Its length is the number of jobs. The time of a job is the start
    of its service. An axis of calls has a place per terminal and a last one for no call, which NONE finds.
    """

    problem: Problem
    jobs: Ints
    """The problem's number of each, in rising order."""
    trucks: Ints
    """Per depot."""
    may_call_after: Bools
    """[site, call]: where a truck may call on leaving, with an export or an empty."""
    may_call_before: Bools
    """[site, call]: where it may call on the way there, for an import or an empty."""
    may_turn: Bools
    """[site, site]: whether a street turn may join them."""
    mate: Ints
    """Per job, as `Instance.mate`. Only an allocation of the empties fixes any street turn."""

    @classmethod
    def of(cls, problem: Problem, jobs: Ints, trucks: Ints) -> "Network":
        """With every call and street turn that the problem allows."""
        all_jobs = problem.jobs
        depots = len(trucks)

        def allowed_calls(has_loaded_box: Bools, has_empty: Bools) -> Bools:
            fixed_call = np.where(has_loaded_box, all_jobs.terminal, NONE)[jobs]
            fixed_call = np.append(fixed_call, np.full(depots, NONE))
            allowed = np.zeros((len(fixed_call), len(problem.terminals) + 1), dtype=bool)
            allowed[np.arange(len(allowed)), fixed_call] = True
            allowed[np.flatnonzero(has_empty[jobs])] = np.append(problem.terminals.has_empties, False)
            return allowed

        types = all_jobs.container_type[jobs]
        fits = np.outer(all_jobs.frees_empty[jobs], all_jobs.needs_empty[jobs]) & (types[:, None] == types)
        return cls(
            problem,
            jobs,
            trucks=trucks.clip(0, len(jobs)),
            may_call_after=allowed_calls(all_jobs.is_export, all_jobs.frees_empty),
            may_call_before=allowed_calls(all_jobs.is_import, all_jobs.needs_empty),
            may_turn=np.pad(fits & problem.allows_street_turns, (0, depots)),
            mate=np.arange(len(jobs)),
        )

    def __len__(self) -> int:
        return len(self.jobs)

    @property
    def site_count(self) -> int:
        return len(self.jobs) + len(self.trucks)

    @property
    def most_trucks(self) -> int:
        return min(len(self), int(self.trucks.sum()))

    @property
    def longest_day_min(self) -> int:
        opens = self.opens[len(self) :]
        closes = self.closes[len(self) :]
        last_return = closes.max() if self.problem.allows_any_depot else closes
        return max(1, int((last_return - opens).max()))

    @cached_property
    def place(self) -> Ints:
        """Per site, as are the next three."""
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

    def between_customers(self, per_places: Floats) -> Floats:
        """[job, job] of an array such as `Problem.km`."""
        customers = self.place[: len(self)]
        return per_places[np.ix_(customers, customers)]

    def quickest_ways(self) -> "BestWays":
        """Their costs are minutes."""
        return self.best_ways(km_cost=0, minute_cost=1)

    def best_ways(self, *, km_cost: float, minute_cost: float) -> "BestWays":
        """The cheapest way in free flow for each pair of sites.

        The two calls are chosen one after the other, so the work grows with the terminals and not their square.
        """
        problem = self.problem
        sites = self.site_count
        terminal_place = problem.terminals.place
        terminals = len(terminal_place)
        drive = km_cost * problem.km + minute_cost * np.ceil(problem.free_min - TOLERANCE_MIN)
        handling = minute_cost * problem.terminals.handling_min
        # [site, first call]: where the truck stands after that call, and what it has spent.
        stand = np.column_stack([np.broadcast_to(terminal_place, (sites, terminals)), self.place])
        spent = np.where(self.may_call_after, drive[self.place[:, None], stand] + np.append(handling, 0), np.inf)

        cost = np.full((sites, sites), np.inf)
        first_call = np.full((sites, sites), NONE, dtype=np.int8)
        second_call = first_call.copy()

        def offer(origins: Ints, targets: Ints, costs: Floats, first: Array | int, second: int) -> None:
            block = np.ix_(origins, targets)
            is_better = costs < cost[block]
            cost[block] = np.where(is_better, costs, cost[block])
            first_call[block] = np.where(is_better, first, first_call[block])
            second_call[block] = np.where(is_better, second, second_call[block])

        # Street turns.
        givers = np.flatnonzero(self.may_turn.any(axis=1))
        takers = np.flatnonzero(self.may_turn.any(axis=0))
        turn = drive[np.ix_(self.place[givers], self.place[takers])] + minute_cost * problem.street_turn_min
        offer(givers, takers, np.where(self.may_turn[np.ix_(givers, takers)], turn, np.inf), NONE, NONE)

        # Ways without a second call.
        targets = np.flatnonzero(self.may_call_before[:, NONE])
        for call in (NONE, *range(terminals)):
            origins = np.flatnonzero(self.may_call_after[:, call])
            costs = spent[origins, call, None] + drive[np.ix_(stand[origins, call], self.place[targets])]
            offer(origins, targets, costs, call, NONE)

        # Ways with one, each after the first call that is best for it.
        for call in range(terminals):
            to_terminal = spent + drive[stand, terminal_place[call]]
            targets = np.flatnonzero(self.may_call_before[:, call])
            costs = to_terminal.min(axis=1)[:, None] + handling[call] + drive[terminal_place[call], self.place[targets]]
            offer(np.arange(sites), targets, costs, self._as_call(to_terminal.argmin(axis=1))[:, None], call)

        cost += minute_cost * self.service_min[:, None]
        np.fill_diagonal(cost, np.inf)
        cost[len(self) :, len(self) :] = np.inf
        origin, target = np.indices(cost.shape, dtype=np.int32)
        return BestWays(Ways(self, origin, target, first_call, second_call), cost)

    @property
    def way_count(self) -> int:
        """How many ways `all_ways` has to look at."""
        return int(self.may_call_after.sum()) * int(self.may_call_before.sum()) + int(self.may_turn.sum())

    def ways_between(self, is_origin: Bools, is_target: Bools) -> "Ways":
        """Every way from one of these sites to another of those, except from depot to depot."""
        origins, first_calls = np.nonzero(self.may_call_after & is_origin[:, None])
        targets, second_calls = np.nonzero(self.may_call_before & is_target[:, None])
        leaving, entering = np.indices((len(origins), len(targets))).reshape(2, len(origins) * len(targets))
        givers, takers = np.nonzero(self.may_turn & is_origin[:, None] & is_target)
        no_calls = np.full(len(givers), NONE)
        ways = Ways(
            self,
            origin=np.append(origins[leaving], givers),
            target=np.append(targets[entering], takers),
            first_call=np.append(self._as_call(first_calls[leaving]), no_calls),
            second_call=np.append(self._as_call(second_calls[entering]), no_calls),
        )
        has_a_job = np.minimum(ways.origin, ways.target) < len(self)
        return ways[(ways.origin != ways.target) & has_a_job]

    def all_ways(self) -> "Ways":
        """Every way that can be in time; at constant speed, only those that no other beats in both km and minutes."""
        may_be_left = np.append(np.ones(len(self), dtype=bool), self.trucks > 0)
        ways = self.ways_between(may_be_left, np.ones_like(may_be_left))
        ways = ways[ways.arrivals(self.opens[ways.origin]) <= self.closes[ways.target]]
        has_window = self.opens <= self.closes
        ways = ways[has_window[ways.origin] & has_window[ways.target]]
        if not self.problem.clock.is_constant:
            return ways
        # By rising km within each pair of sites, a way is needed only if it is quicker than all before it.
        ways = ways[np.lexsort((ways.minutes, ways.km, ways.target, ways.origin))]
        pair = ways.origin * self.site_count + ways.target
        # Each pair ranks lower than all before it, so one running minimum restarts at each.
        rank = ways.minutes - pair * (ways.minutes.max(initial=0) + 1)
        return ways[np.diff(np.minimum.accumulate(rank), prepend=rank[:1] + 1) < 0]

    def route_of(self, jobs: Sequence[int], depot: int, end_depot: int) -> Route:
        """All these jobs must be in the network."""
        return [len(self) + depot, *np.searchsorted(self.jobs, jobs).tolist(), len(self) + end_depot]

    def tour(self, ways: "Ways") -> Tour:
        """The tour that takes these ways in order, from depot to depot. Its departure is left open."""
        all_jobs = self.problem.jobs
        jobs = self.jobs[ways.target[:-1]]
        call_before = ways.second_call[:-1]
        call_after = ways.first_call[1:]
        empties = np.select([all_jobs.needs_empty[jobs], all_jobs.frees_empty[jobs]], [call_before, call_after], NONE)
        return Tour(
            jobs=tuple(jobs.tolist()),
            empty_terminals=tuple(empties.tolist()),
            depot=int(ways.origin[0]) - len(self),
            end_depot=int(ways.target[-1]) - len(self),
        )

    def _as_call(self, index: Ints) -> Ints:
        """The terminal at each place of an axis of calls, or NONE."""
        return np.where(index == len(self.problem.terminals), NONE, index)


class Leg(NamedTuple):
    """A pause for service or handling, and then a drive."""

    pause_min: Ints
    free_min: Floats


@dataclass(frozen=True)
class Ways:
    """A way leads from the start of service at one site to the arrival at another, with up to two calls.

    The four arrays have one shape, which may be any. Indexing selects ways as it would select from an array.
    """

    network: Network
    origin: Array
    target: Array
    first_call: Array
    """The terminal at which the origin's export or empty is dropped, or NONE."""
    second_call: Array
    """The terminal at which the target's import or empty is fetched, or NONE."""

    def __getitem__(self, index: Array | tuple[Array, ...]) -> "Ways":
        return replace(
            self,
            origin=self.origin[index],
            target=self.target[index],
            first_call=self.first_call[index],
            second_call=self.second_call[index],
        )

    def __len__(self) -> int:
        return len(self.origin)

    @cached_property
    def km(self) -> Floats:
        return np.asarray(sum(self.network.problem.km[ends] for ends in self._drives()))

    @cached_property
    def legs(self) -> list[Leg]:
        """Always three. A call that is not made takes no time."""
        network = self.network
        problem = network.problem
        has_no_call = (self.first_call == NONE) & (self.second_call == NONE)
        is_street_turn = has_no_call & network.may_turn[self.origin, self.target]
        handling_min = np.append(problem.terminals.handling_min, 0)
        pauses = (
            network.service_min[self.origin] + np.where(is_street_turn, problem.street_turn_min, 0),
            handling_min[self.first_call],
            handling_min[self.second_call],
        )
        return [Leg(pause, problem.free_min[ends]) for pause, ends in zip(pauses, self._drives(), strict=True)]

    @cached_property
    def minutes(self) -> Ints:
        """In free flow."""
        return np.asarray(sum(pause + np.ceil(drive - TOLERANCE_MIN).astype(np.int64) for pause, drive in self.legs))

    @property
    def cost(self) -> Floats:
        """In free flow."""
        prices = self.network.problem.prices
        return prices.km * self.km + prices.minute * self.minutes

    def arrivals(self, times: Ints, which: Ints | slice = slice(None)) -> Ints:
        """The arrivals of the ways `which` after starts at these times."""
        clock = self.network.problem.clock
        if clock.is_constant:
            return times + self.minutes[which]
        for pause, drive in self.legs:
            times = clock.arrivals(times + pause[which], drive[which])
        return times

    def departures(self, times: Ints, which: Ints | slice = slice(None)) -> Ints:
        """The latest starts of the ways `which` that arrive by these times."""
        clock = self.network.problem.clock
        if clock.is_constant:
            return times - self.minutes[which]
        for pause, drive in reversed(self.legs):
            times = clock.departures(times, drive[which]) - pause[which]
        return times

    def onward_from(self, sites: Ints) -> tuple[Ints, Ints]:
        """Every way that leaves one of these sites, and for each the index of its site in `sites`."""
        order = np.argsort(self.origin, kind="stable")
        first = np.searchsorted(self.origin[order], sites, "left")
        end = np.searchsorted(self.origin[order], sites, "right")
        places, owner = spread(first, end - first)
        return order[places], owner

    def _drives(self) -> list[tuple[Array, Array]]:
        """The places at which each leg's drive starts and ends."""
        terminal_place = np.append(self.network.problem.terminals.place, 0)  # The last is for NONE, and never used.
        start = self.network.place[self.origin]
        first_stop = np.where(self.first_call == NONE, start, terminal_place[self.first_call])
        second_stop = np.where(self.second_call == NONE, first_stop, terminal_place[self.second_call])
        return [(start, first_stop), (first_stop, second_stop), (second_stop, self.network.place[self.target])]


class BestWays(NamedTuple):
    """Both are [origin, target]."""

    ways: Ways
    costs: Floats
    """Infinite where there is no way."""
