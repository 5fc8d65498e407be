"""Shares the time of the searches among the service types, by successive halving."""

from functools import partial
from itertools import islice

import numpy as np

from hinterland.planners.barges.methods.auto.search import LineSearch, OperatorSearch, Search
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.planners.barges.methods.service_types import ServiceType
from hinterland.solving.budget import Budget

MOST_TYPES = 80
"""With more, there is no time for a linear programme and a first try on each, and they are sampled."""
_SAMPLED_TYPES = 10
_JOINT_LP_SHARE = 0.6
"""Of the time for the first bounds, for the relaxation of all types at once. The sampled types get the rest."""
_LEAST_USE = 0.05
"""A service that the joint relaxation uses less than this is not favoured in the sample."""

_FIRST_TRIES_SHARE = 0.45
_HEAT_SIZES = 10, 5, 3
"""How many types run in each heat. The heats are equally long."""
_ROUNDS_PER_HEAT = 20

_PARENTS = 2
_NEIGHBOURS_PER_PARENT = 3
"""Where types are sampled, each heat is joined by types that differ from the leaders in one service."""
_NEIGHBOUR_BOUNDS_SHARE = 0.2
_NEIGHBOUR_TRIES_SHARE = 0.4

_ROUNDS_PER_TURN = 2
_LONGEST_TURN_S = 3.0
"""After the heats, turns are short, so that the ranking stays up to date."""
_MOST_ROUNDS_IN_VAIN = 80
"""After so many rounds in a row without a gain, a type gets no more turns."""
_LINE_RANK_BIAS = 2
_OPERATOR_RANK_BIAS = 0.7
"""A type's chance of a turn falls with this power of its rank. A line's rounds are slow, so few types can have them."""


class Race:
    """Holds a search for each candidate that has been tried, and decides whose turn it is."""

    def __init__(self, run: BargesRun, generator: np.random.Generator) -> None:
        self._run = run
        self._generator = generator
        self._searches: dict[Candidate, Search] = {}

    def enter_service_types(self, budget: Budget) -> None:
        """Make candidates of the largest service types, or of a sample of them, and bound each."""
        run = self._run
        entrants = list(islice(run.service_types.largest(), MOST_TYPES + 1))
        if len(entrants) > MOST_TYPES:
            entrants = self._bound_all_and_sample(budget)
        elif len(entrants) > 1:
            # Shuffled, so that a short budget does not always miss the same types.
            entrants = [entrants[place] for place in self._generator.permutation(len(entrants))]
        like_the_start = run.service_types.near(run.start.services, self._generator, changes=0)
        if run.all_types and run.start.services:
            entrants.insert(0, like_the_start)
        self._enter(entrants, budget)

    def _bound_all_and_sample(self, budget: Budget) -> list[ServiceType]:
        """Solve one relaxation with every service. Return types ever further from the services that it uses most."""
        run = self._run
        run.all_types = Candidate(run.service_types.services)
        mip = Mip(run.locked, run.all_types.service_type, budget, whole_teu=False)
        solution = mip.programme.relaxed(budget.part(_JOINT_LP_SHARE))
        run.all_types.tighten(solution.bound + mip.constant)
        use = np.zeros(len(mip.services)) if solution.values is None else solution.values[mip.used]
        favourites = [mip.services[place] for place in np.argsort(-use, kind="stable") if use[place] > _LEAST_USE]
        return [
            run.service_types.near(favourites, self._generator, changes=sample // 2) for sample in range(_SAMPLED_TYPES)
        ]

    def run_heats(self, budget: Budget) -> None:
        """First a short try of each type, and then ever more time for ever fewer."""
        self._first_tries(budget.part(_FIRST_TRIES_SHARE))
        for done, size in enumerate(_HEAT_SIZES):
            heat = budget.part(1 / (len(_HEAT_SIZES) - done))
            if self._run.all_types:
                self._try_neighbours_of_leaders(heat)
            heat.share([partial(self._searches[each].work, rounds=_ROUNDS_PER_HEAT) for each in self._leaders(size)])

    def improve(self, budget: Budget) -> None:
        """Give turns mostly to the leaders. A short try can make a good type look poor, so the others get some too."""
        bias = _LINE_RANK_BIAS if self._run.problem.is_line else _OPERATOR_RANK_BIAS
        while not budget.expired:
            ranked = [self._searches[candidate] for candidate in self._leaders(MOST_TYPES)]
            active = [search for search in ranked if search.rounds_in_vain < _MOST_ROUNDS_IN_VAIN]
            if not active:
                return
            weights = 1 / (np.arange(len(active)) + 1.0) ** bias
            turns = min(budget.workers, len(active))
            chosen = self._generator.choice(len(active), turns, replace=False, p=weights / weights.sum())
            works = [partial(active[place].work, rounds=_ROUNDS_PER_TURN) for place in chosen]
            budget.part(at_most=_LONGEST_TURN_S).share(works)

    def _try_neighbours_of_leaders(self, budget: Budget) -> None:
        parents = self._leaders(_PARENTS)
        if not parents:
            return
        neighbours = [
            self._run.service_types.near(parent.service_type, self._generator, changes=1)
            for _ in range(_NEIGHBOURS_PER_PARENT)
            for parent in parents
        ]
        self._enter(neighbours, budget.part(_NEIGHBOUR_BOUNDS_SHARE))
        self._first_tries(budget.part(_NEIGHBOUR_TRIES_SHARE))

    def _enter(self, service_types: list[ServiceType], budget: Budget) -> None:
        """Make candidates of those that are new, and bound them."""
        run = self._run
        known = {candidate.service_type for candidate in run.candidates}
        entrants = [Candidate(each) for each in dict.fromkeys(service_types) if each not in known]
        run.candidates += entrants

        def bound(candidate: Candidate) -> None:
            if not budget.expired:
                candidate.tighten(Mip(run.locked, candidate.service_type, budget).lp_bound(budget))

        budget.map(bound, entrants)
        run.prove_highest_bound()

    def _first_tries(self, budget: Budget) -> None:
        """One round for each candidate that has no result yet, the highest bound first."""
        untried = [candidate for candidate in self._run.candidates if not self._has_result(candidate)]
        seconds_each = budget.left * budget.workers / max(len(untried), 1)

        def first_try(candidate: Candidate) -> None:
            if not budget.expired and self._run.could_win(candidate):
                search = self._search_for(candidate)
                search.work(budget.fresh(min(budget.left, seconds_each)), rounds=1)

        budget.map(first_try, sorted(untried, key=lambda candidate: -candidate.bound))

    def _has_result(self, candidate: Candidate) -> bool:
        return candidate in self._searches and self._searches[candidate].value > -np.inf

    def _search_for(self, candidate: Candidate) -> Search:
        if candidate not in self._searches:
            (generator,) = self._generator.spawn(1)
            kind = LineSearch if self._run.problem.is_line else OperatorSearch
            self._searches[candidate] = kind(self._run, candidate, generator)
        return self._searches[candidate]

    def _leaders(self, count: int) -> list[Candidate]:
        """Of those that have been tried and could still win, the best first."""
        hopeful = [candidate for candidate in self._searches if self._run.could_win(candidate)]
        return sorted(hopeful, key=lambda candidate: -self._searches[candidate].value)[:count]
