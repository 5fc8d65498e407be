"""The search on one service type. An operator's annealed plan is exact; a line's is a sketch for the local search."""

from abc import ABC, abstractmethod

import numpy as np

from hinterland.planners.barges.methods.auto.annealing import Annealer
from hinterland.planners.barges.methods.auto.local_search import LocalSearch
from hinterland.planners.barges.methods.auto.rounding import offer_with_whole_teu
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import BargesRun, Candidate
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.writing import calls_lacking, with_additions
from hinterland.solving.budget import Budget

_SKETCH_SHARE = 0.7
"""Of a round, at most, so that the sketch can still be valued."""
_PATIENCE_PER_PORT = 6
"""Changes in a row without a gain that end a descent. The calls that could change grow with the ports."""
_SKETCH_PATIENCE_DIVISOR = 4
"""Most sketches lead nowhere, so they are given up sooner than the best design."""


class Search(ABC):
    """It works in rounds, and offers what it finds to the run."""

    def __init__(self, run: BargesRun, candidate: Candidate, generator: np.random.Generator) -> None:
        self._run = run
        self._candidate = candidate
        self._annealer = Annealer(run.locked, candidate.service_type, generator, run.budget)
        self.value = -np.inf
        """The best profit so far, by which the race ranks it."""
        self.rounds_in_vain = 0
        """Since `value` last rose."""

    def work(self, budget: Budget, rounds: int) -> None:
        for _ in range(rounds):
            if not budget.expired:
                before = self.value
                self.value = self._round(budget)
                self.rounds_in_vain = 0 if self.value > before else self.rounds_in_vain + 1

    @abstractmethod
    def _round(self, budget: Budget) -> float:
        """Search once more, and return the best profit so far."""


class OperatorSearch(Search):
    """A round is one cooling of the annealer."""

    def _round(self, budget: Budget) -> float:
        run = self._run
        trips = {(trip.service, trip.day): trip for trip in self._annealer.cool(budget)}
        # The annealer knows locked cargo but no locked calls. Leave out what the locked rows already say.
        for locked in run.locked.roundtrips.values():
            trip = trips.setdefault((locked.service, locked.day), Roundtrip(run.problem, locked.service, locked.day))
            locked_sea_ports = {call.port for call in locked.calls if run.problem.is_sea[call.port]}
            trip.calls = [call for call in trip.calls if call.port not in locked_sea_ports]
            trip.calls += calls_lacking(run.problem, [*locked.calls, *trip.calls])
            trip.cargo = [load for load in trip.cargo if load.order not in run.locked.parts]
        to_come = [trip for trip in trips.values() if not trip.has_left]
        run.offer_for(self._candidate, with_additions(run.locked, to_come, trucks=[]))
        return self._candidate.objective


class LineSearch(Search):
    """The first round only values a sketch. Then the local search takes the best design and a new sketch in turns.

    Its `value` has TEU in fractions. They are made whole once at the end of each `work`.
    """

    def __init__(self, run: BargesRun, candidate: Candidate, generator: np.random.Generator) -> None:
        super().__init__(run, candidate, generator)
        self._mip = Mip(run.locked, candidate.service_type, run.budget, links_each_load=False)
        self._local_search = LocalSearch(self._mip, generator)
        self._rounds = 0
        self._value_offered = -np.inf
        if run.start.roundtrips and set(run.start.services) <= set(candidate.service_type):
            self._local_search.move_to(run.start.roundtrips.values(), run.budget)

    def work(self, budget: Budget, rounds: int) -> None:
        super().work(budget, rounds)
        values = self._local_search.best_values
        if values is not None and self.value > self._value_offered:
            self._value_offered = self.value
            offer_with_whole_teu(self._run, self._candidate, self._mip, values, promise=self.value)

    def _round(self, budget: Budget) -> float:
        local_search = self._local_search
        patience = _PATIENCE_PER_PORT * len(self._run.problem.ports)
        if self._rounds % 2:
            local_search.move_to_best()
            local_search.descend(budget, patience)
        else:
            sketch = self._annealer.cool(budget.part(_SKETCH_SHARE))
            local_search.move_to(sketch, self._run.budget)
            if self._rounds > 0:
                local_search.descend(budget, patience // _SKETCH_PATIENCE_DIVISOR)
        self._rounds += 1
        return local_search.best_profit
