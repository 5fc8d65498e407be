"""Best-first bounding: tightens the highest bound among the service types, by ever dearer means."""

import threading
from collections import Counter
from enum import Enum, auto

import numpy as np

from hinterland.planners.barges.methods.auto.rounding import offer_with_whole_teu
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.solving.budget import Budget

_MOST_DISAGGREGATED_COLUMNS = 16_000
"""A larger programme is too slow to be solved for each of the types. It is reached at about eight ports."""
_FIRST_ATTEMPT_S = 1.6
_ATTEMPT_GROWTH = 3
"""Branch and bound starts anew on each attempt. With this growth, the earlier ones take less than half of the last."""


class _Stage(Enum):
    """What is to be solved next for a service type."""

    LP = auto()
    DISAGGREGATED_LP = auto()
    FRACTIONAL_MIP = auto()
    """With binary shapes and calls, but TEU in fractions. Only for a line, whose orders may be split."""
    WHOLE_MIP = auto()
    NOTHING = auto()


def can_tighten_bounds(run: BargesRun) -> bool:
    """Whether the type with the highest bound is small enough for the disaggregated programme."""
    highest = max(run.covering_candidates, key=lambda candidate: candidate.bound)
    return _can_disaggregate(run, highest, run.budget)


def _can_disaggregate(run: BargesRun, candidate: Candidate, budget: Budget) -> bool:
    return Mip(run.locked, candidate.service_type, budget).columns_if_disaggregated <= _MOST_DISAGGREGATED_COLUMNS


class Bounding:
    def __init__(self, run: BargesRun) -> None:
        self._run = run
        self._guard = threading.Lock()
        self._busy = set[Candidate]()
        self._stages: dict[Candidate, _Stage] = {}
        self._attempts = Counter[Candidate]()

    def work(self, budget: Budget) -> None:
        """Until no type is left that could win and that no other thread has. Any number of threads may do so."""
        run = self._run
        while not budget.expired:
            with self._guard:
                unsolved = [each for each in run.covering_candidates if self._stage_of(each) is not _Stage.NOTHING]
                hopeful = [candidate for candidate in unsolved if run.could_win(candidate)]
                free = [candidate for candidate in hopeful if candidate not in self._busy]
                if not free:
                    return
                highest = max(free, key=lambda candidate: candidate.bound)
                self._busy.add(highest)
            self._advance(highest, budget, others_wait=len(hopeful) > budget.workers)
            run.prove_highest_bound()
            self._busy.remove(highest)

    def _stage_of(self, candidate: Candidate) -> _Stage:
        first = _Stage.LP if candidate.bound == np.inf else _Stage.DISAGGREGATED_LP
        return self._stages.get(candidate, first)

    def _advance(self, candidate: Candidate, budget: Budget, *, others_wait: bool) -> None:
        run = self._run
        stage = self._stage_of(candidate)
        disaggregated = _can_disaggregate(run, candidate, budget)
        if stage is _Stage.LP:
            candidate.tighten(Mip(run.locked, candidate.service_type, budget).lp_bound(budget))
            self._stages[candidate] = _Stage.DISAGGREGATED_LP
        elif stage is _Stage.DISAGGREGATED_LP:
            if disaggregated:
                candidate.tighten(Mip(run.locked, candidate.service_type, budget, disaggregated=True).lp_bound(budget))
            self._stages[candidate] = _Stage.FRACTIONAL_MIP if run.problem.is_line else _Stage.WHOLE_MIP
        else:
            seconds = _FIRST_ATTEMPT_S * _ATTEMPT_GROWTH ** self._attempts[candidate] if others_wait else np.inf
            self._attempts[candidate] += 1
            self._branch_and_bound(candidate, budget.part(at_most=seconds), disaggregated=disaggregated)

    def _branch_and_bound(self, candidate: Candidate, budget: Budget, *, disaggregated: bool) -> None:
        """Look for a plan that beats the best of all. The type moves on a stage if that ends in time."""
        run = self._run
        whole_teu = self._stages[candidate] is _Stage.WHOLE_MIP
        mip = Mip(run.locked, candidate.service_type, budget, whole_teu=whole_teu, disaggregated=disaggregated)
        values, bound = mip.solve(budget, above=run.best_worth)
        candidate.tighten(bound)
        if not budget.expired:
            self._stages[candidate] = _Stage.NOTHING if whole_teu else _Stage.WHOLE_MIP
        if values is None:
            return
        if whole_teu:
            run.offer_for(candidate, mip.tables(values))
        else:
            whole_mip = Mip(run.locked, candidate.service_type, budget, disaggregated=disaggregated)
            offer_with_whole_teu(run, candidate, whole_mip, values, promise=bound)
