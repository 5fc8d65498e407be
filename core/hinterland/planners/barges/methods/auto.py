"""Our own method: bound every largest service type, race searches on those that could win, and tighten the bounds."""

from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from hinterland.planners.barges.methods.fleets import Fleet
from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.methods.proofs import Proofs
from hinterland.planners.barges.methods.search import LineSearch, Search
from hinterland.planners.barges.methods.task import Candidate, Task
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_MOST_TYPES = 80
_SAMPLED_TYPES = 10
_RUNNERS = 10, 5, 3
_ROUNDS_PER_HEAT = 20
_MOST_ROUNDS_IN_VAIN = 80


def auto(request: Request[Problem]) -> Outcome:
    request.report("First plan")
    task = Task(request)
    budget = request.budget.part(0.985)
    race = _Race(task, np.random.default_rng(budget.seed))
    request.report("Bounding the service types")
    race.enter(budget.part(0.2))
    request.report("Comparing service types")
    race.run(budget.part(0.3 if Proofs(task).are_promising else 0.62))
    request.report("Improving and proving")
    proofs = Proofs(task)
    beside = max(1, budget.workers // 2)
    share = 0.4 if budget.workers == 1 else 0.6 if proofs.are_promising else 1.0
    searching = replace(budget.part(share), workers=beside)
    budget.together(partial(race.improve, searching), *[partial(proofs.work, budget)] * (budget.workers - beside + 1))
    return task.outcome({"service_types": task.comparison()})


class _Race:
    def __init__(self, task: Task, generator: np.random.Generator) -> None:
        self._task = task
        self._generator = generator
        self._searches: dict[Candidate, Search] = {}

    def enter(self, budget: Budget) -> None:
        task = self._task
        fleets = list(islice(task.fleets.largest(), _MOST_TYPES + 1))
        if len(fleets) > _MOST_TYPES:
            self._task.rest = Candidate(task.fleets.services)
            model = Model(task.locked, self._task.rest.fleet, budget, whole_teu=False)
            solution = model.programme.relaxed(budget.part(0.6))
            self._task.rest.bound = solution.bound + model.constant
            used = np.zeros(len(model.services)) if solution.values is None else solution.values[model.used]
            liked = [model.services[n] for n in np.argsort(-used, kind="stable") if used[n] > 0.05]
            fleets = [task.fleets.near(liked, self._generator, n // 2) for n in range(_SAMPLED_TYPES)]
        elif len(fleets) > 1:
            fleets = [fleets[n] for n in self._generator.permutation(len(fleets))]
        self._add(
            [task.fleets.near(task.start.services, self._generator, 0)] * bool(self._task.rest and task.start.services)
            + fleets,
            budget,
        )

    def run(self, budget: Budget) -> None:
        """First a short try of each, the highest bound first; then ever more time for ever fewer."""
        self._first_tries(budget.part(0.45))
        for done, size in enumerate(_RUNNERS):
            part = budget.part(1 / (len(_RUNNERS) - done))
            if self._task.rest and (leaders := self._leaders(2)):
                self._add(
                    [self._task.fleets.near(each.fleet, self._generator, 1) for each in leaders * 3], part.part(0.2)
                )
                self._first_tries(part.part(0.4))
            part.share([partial(self._searches[each].work, rounds=_ROUNDS_PER_HEAT) for each in self._leaders(size)])

    def improve(self, budget: Budget) -> None:
        """Mostly the leaders; but a short try can make a good type look poor, so the others get a turn now and then."""
        while not budget.expired and (lively := [each for each in self._leaders(_MOST_TYPES) if self._is_lively(each)]):
            chances = 1 / (np.arange(len(lively)) + 1.0) ** (2 if self._task.problem.is_line else 0.7)
            chosen = self._generator.choice(
                len(lively), min(budget.workers, len(lively)), replace=False, p=chances / chances.sum()
            )
            budget.part(at_most=3.0).share([partial(self._searches[lively[n]].work, rounds=2) for n in chosen])

    def _is_lively(self, candidate: Candidate) -> bool:
        return self._searches[candidate].rounds_in_vain < _MOST_ROUNDS_IN_VAIN

    def _first_tries(self, budget: Budget) -> None:
        def first_try(candidate: Candidate) -> None:
            if not budget.expired and self._task.could_win(candidate):
                search = self._searches.setdefault(candidate, self._new_search(candidate))
                search.work(budget.fresh(min(budget.left, seconds)), 1)

        fresh = [
            each
            for each in self._task.candidates
            if each not in self._searches or self._searches[each].value == -np.inf
        ]
        seconds = budget.left * budget.workers / max(len(fresh), 1)
        budget.map(first_try, sorted(fresh, key=lambda each: -each.bound))

    def _new_search(self, candidate: Candidate) -> Search:
        if candidate in self._searches:
            return self._searches[candidate]
        return (LineSearch if self._task.problem.is_line else Search)(
            self._task, candidate, self._generator.spawn(1)[0]
        )

    def _add(self, fleets: list[Fleet], budget: Budget) -> None:
        task = self._task
        new = [
            Candidate(fleet) for fleet in dict.fromkeys(fleets) if all(fleet != each.fleet for each in task.candidates)
        ]
        task.candidates += new
        budget.map(lambda candidate: self._relax(candidate, budget), new)
        task.prove_highest()

    def _leaders(self, count: int) -> list[Candidate]:
        hopeful = [each for each in self._searches if self._task.could_win(each)]
        return sorted(hopeful, key=lambda each: -self._searches[each].value)[:count]

    def _relax(self, candidate: Candidate, budget: Budget) -> None:
        if not budget.expired:
            self._task.relax(candidate, Model(self._task.locked, candidate.fleet, budget), budget)
