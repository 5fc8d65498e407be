"""Tightens the highest bound among the service types, by ever dearer means."""

import threading

import numpy as np

from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.methods.search import make_whole
from hinterland.planners.barges.methods.task import Candidate, Task
from hinterland.solving.budget import Budget

_MOST_SPLIT_COLUMNS = 16_000
_FIRST_TRY_S = 1.6
_RELAXED, _SPLIT, _FRACTIONS, _WHOLE, _SOLVED = range(5)
"""What comes next for a service type: two linear programmes, then integer ones with TEU in fractions and whole."""


class Proofs:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._guard = threading.Lock()
        self._busy = set[Candidate]()
        self._stage = dict[Candidate, int]()
        self._tries = dict[Candidate, int]()

    @property
    def are_promising(self) -> bool:
        task = self._task
        highest = max(task.to_bound, key=lambda each: each.bound)
        return Model(task.locked, highest.fleet, task.budget).columns_if_split <= _MOST_SPLIT_COLUMNS

    def work(self, budget: Budget) -> None:
        """Any number of threads may do so at once."""
        task = self._task
        while not budget.expired:
            with self._guard:
                hopeful = [each for each in task.to_bound if task.could_win(each) and self._stage.get(each) != _SOLVED]
                if not (free := [each for each in hopeful if each not in self._busy]):
                    return
                self._busy.add(candidate := max(free, key=lambda each: each.bound))
            self._advance(candidate, budget, is_crowded=len(hopeful) > budget.workers)
            task.prove_highest()
            self._busy.remove(candidate)

    def _advance(self, candidate: Candidate, budget: Budget, *, is_crowded: bool) -> None:
        task = self._task
        stage = self._stage.get(candidate, _RELAXED if candidate.bound == np.inf else _SPLIT)
        model = Model(task.locked, candidate.fleet, budget)
        is_split = stage > _RELAXED and model.columns_if_split <= _MOST_SPLIT_COLUMNS
        if stage <= _SPLIT:
            if stage == _RELAXED or is_split:
                task.relax(candidate, Model(task.locked, candidate.fleet, budget, is_split=is_split), budget)
            self._stage[candidate] = stage + 1 + (stage == _SPLIT and not task.problem.is_line)
            return
        tries = self._tries[candidate] = self._tries.get(candidate, -1) + 1
        time = budget.part(at_most=_FIRST_TRY_S * 3**tries if is_crowded else np.inf)
        model = Model(task.locked, candidate.fleet, budget, whole_teu=stage == _WHOLE, is_split=is_split)
        values, bound = model.solve(time, above=task.objective)
        candidate.bound = min(candidate.bound, bound)
        self._stage[candidate] = stage + (not time.expired)
        if values is not None and stage == _WHOLE:
            task.offer_for(candidate, model.tables(values))
        elif values is not None:
            make_whole(task, candidate, Model(task.locked, candidate.fleet, budget, is_split=is_split), values, bound)
