"""A small population of timetable annealings with different hires, with selection and crossover between rounds.

Temperatures are in cost units. The constants were found by trial on generated weeks.
"""

from functools import partial

import numpy as np

from hinterland.planners.synchromodal.methods.auto.annealing import RoutingSearch, TimetableSearch
from hinterland.solving.budget import Budget

_SIZE_BY_ROUND = (6, 6, 6, 6, 4, 4, 4, 4, 4, 2)
_HOT = 0.12
_COLD = 0.02
_ROUNDS_OF_GRACE = 3
"""For so long the next smaller hire stays in, since it is slow to show what it can do."""
_MOST_NEW_HIRES = 4
"""Per round."""

# Before the rounds, short annealings walk from hire to hire while that gains.
_SCOUTING_HOT = 0.1
_SCOUTING_STEP_SHARE = 0.012
_SCOUTING_SHARE = 0.2

_NEIGHBOURS_TIMETABLE_SHARE = 0.7
"""Of the time for the plans with a neighbouring hire. The rest is for their routing."""


class Population:
    """Its members are sorted by value, so the first is the leader. It remembers the latest best of each hire."""

    def __init__(self, first: TimetableSearch, generator: np.random.Generator) -> None:
        self._run = first.run
        self._generator = generator
        self._members = [first]
        self._best_by_hire = {tuple(first.hired): first}

    def evolve(self, budget: Budget) -> list[TimetableSearch]:
        """Return the last members, the best first. The leader of each round is routed and offered as a plan."""
        self._scout_hires(budget)
        rounds = len(_SIZE_BY_ROUND)
        temperatures = np.geomspace(_HOT, _COLD, rounds + 1).tolist()
        for done, size in enumerate(_SIZE_BY_ROUND):
            members = self._next_generation(size, has_grace=done < _ROUNDS_OF_GRACE)
            _anneal_all(members, budget.part(1 / (rounds - done)), hot=temperatures[done], cold=temperatures[done + 1])
            self._rank(members)
            RoutingSearch(self._members[0], self._generator)
        return self._members

    def polish(self, budget: Budget) -> TimetableSearch:
        """Anneal the leader and its neighbouring hires without heating them, and return the best."""
        leader = self._members[0]
        members = [leader, *self._with_neighbouring_hires(leader)]
        _anneal_all(members, budget, hot=_COLD, cold=_COLD)
        self._rank(members)
        return self._members[0]

    def route_neighbouring_hires(self, budget: Budget) -> list[RoutingSearch]:
        """Plans with one trainset more and one fewer than the leader's, from its trips or from an earlier member."""
        leader = self._members[0]
        neighbours = self._with_neighbouring_hires(leader, skip_tried_and_hopeless=False)
        _anneal_all(neighbours, budget.part(_NEIGHBOURS_TIMETABLE_SHARE), hot=_COLD, cold=_COLD)
        routings = []
        for neighbour in neighbours:
            earlier = self._best_by_hire.get(tuple(neighbour.hired), neighbour)
            if not budget.stop.is_set():
                routings.append(RoutingSearch(min(neighbour, earlier, key=_value), self._generator))
        budget.share([routing.anneal for routing in routings])
        return routings

    def _scout_hires(self, budget: Budget) -> None:
        while True:
            step = budget.part(_SCOUTING_STEP_SHARE)
            if step.expired or budget.used_share >= _SCOUTING_SHARE:
                return
            leader = self._members[0]
            newcomers = self._with_neighbouring_hires(leader)
            _anneal_all([leader, *newcomers], step, hot=_SCOUTING_HOT, cold=_COLD)
            self._rank([*self._members, *newcomers])
            if not newcomers:
                return

    def _next_generation(self, size: int, *, has_grace: bool) -> list[TimetableSearch]:
        """The better half stays. The next smaller hire and untried hires join, and offspring fill the rest."""
        generator = self._generator
        leader = self._members[0]
        parents = self._members[: max(1, size // 2)]
        smaller = [search for search in self._best_by_hire.values() if search.hired.sum() == leader.hired.sum() - 1]
        if has_grace and smaller:
            best_smaller = min(smaller, key=_value)
            if best_smaller not in parents:
                parents.append(best_smaller)
        parents += self._with_neighbouring_hires(leader)

        members = list(parents)
        if has_grace:
            parents.reverse()  # Those that joined last get their turn to breed.
        while len(members) < size:
            child = parents[len(members) % len(parents)].copy(generator)
            child.cross_with(self._members[generator.integers(len(self._members))], generator)
            members.append(child)
        return members

    def _rank(self, members: list[TimetableSearch]) -> None:
        self._members = sorted(members, key=_value)
        for member in reversed(self._members):
            self._best_by_hire[tuple(member.hired)] = member

    def _with_neighbouring_hires(
        self, leader: TimetableSearch, *, skip_tried_and_hopeless: bool = True
    ) -> list[TimetableSearch]:
        """Copies with one trainset more or fewer at one hub. A hire is hopeless if it alone costs as much as a plan."""
        instance = self._run.instance
        hubs = len(instance.owned)
        most_useful = np.maximum(0, np.bincount(instance.hub, minlength=hubs) - instance.owned)
        best_cost = self._run.incumbent.objective or np.inf
        one_more = np.eye(hubs, dtype=np.int64)
        copies: list[TimetableSearch] = []
        for step in self._generator.permutation(np.vstack([one_more, -one_more])):
            hired = leader.hired + step
            if (hired < 0).any() or (hired > most_useful).any():
                continue
            is_hopeless = instance.hire_cost * hired.sum() >= best_cost
            if skip_tried_and_hopeless and (is_hopeless or tuple(hired) in self._best_by_hire):
                continue
            copy = leader.copy(self._generator)
            copy.set_hire(hired)
            copies.append(copy)
            if len(copies) == _MOST_NEW_HIRES:
                break
        return copies


def _value(search: TimetableSearch) -> float:
    return search.value


def _anneal_all(searches: list[TimetableSearch], budget: Budget, *, hot: float, cold: float) -> None:
    budget.share([partial(search.anneal, hot=hot, cold=cold) for search in searches])
