"""The search on one service type. An operator's annealed plan is exact; a line's is a sketch to be polished."""

import numpy as np

from hinterland.planners.barges.methods.annealing import Annealer
from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.methods.polishing import Polisher
from hinterland.planners.barges.methods.task import Candidate, Task
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.planners.barges.writing import beside
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats

_PATIENCE_PER_PORT = 6
_FOR_ROUNDING_S = 0.5


class Search:
    def __init__(self, task: Task, candidate: Candidate, generator: np.random.Generator) -> None:
        self._task = task
        self._candidate = candidate
        self._annealer = Annealer(task.locked, candidate.fleet, generator, task.budget)
        self.value = -np.inf
        self.rounds_in_vain = 0

    def work(self, budget: Budget, rounds: int) -> None:
        for _ in range(rounds):
            if not budget.expired:
                before = self.value
                self._round(budget)
                self.rounds_in_vain = 0 if self.value > before else self.rounds_in_vain + 1

    def _round(self, budget: Budget) -> None:
        task = self._task
        trips = {(trip.service, trip.day): trip for trip in self._annealer.cool(budget)}
        for locked in task.locked.roundtrips.values():
            trip = trips.setdefault((locked.service, locked.day), Roundtrip(task.problem, locked.service, locked.day))
            at_sea = {call.port for call in locked.calls if task.problem.is_sea[call.port]}
            trip.calls = [call for call in trip.calls if call.port not in at_sea]
            trip.cargo = [load for load in trip.cargo if load.order not in task.locked.parts]
        task.offer_for(self._candidate, beside(task.locked, list(trips.values()), []))
        self.value = self._candidate.objective


class LineSearch(Search):
    def __init__(self, task: Task, candidate: Candidate, generator: np.random.Generator) -> None:
        super().__init__(task, candidate, generator)
        self._model = Model(task.locked, candidate.fleet, task.budget, is_light=True)
        self._polisher = Polisher(self._model, generator)
        self._rounds = 0
        self._made_whole = -np.inf
        if task.start.roundtrips and set(task.start.services) <= set(candidate.fleet):
            self._polisher.begin(task.start.roundtrips.values(), task.budget)

    def work(self, budget: Budget, rounds: int) -> None:
        super().work(budget, rounds)
        if self._polisher.best is not None and self.value > self._made_whole:
            self._made_whole = self.value
            make_whole(self._task, self._candidate, self._model, self._polisher.best, self.value)

    def _round(self, budget: Budget) -> None:
        """The first is only a sketch. Then a new sketch and the best design take turns at being polished."""
        polisher = self._polisher
        patience = _PATIENCE_PER_PORT * len(self._task.problem.ports)
        if self._rounds % 2:
            polisher.return_to_best()
        else:
            polisher.begin(self._annealer.cool(budget.part(0.7)), self._task.budget)
        if self._rounds:
            polisher.polish(budget, patience if self._rounds % 2 else patience // 4)
        self.value, self._rounds = polisher.value, self._rounds + 1


def make_whole(task: Task, candidate: Candidate, model: Model, values: Floats, value: float) -> None:
    """By rounding. If the design could be the best of all, by its whole integer programme too."""
    if (whole := model.rounded(values, task.budget.regardless(_FOR_ROUNDING_S))) is not None:
        task.offer_for(candidate, model.tables(whole))
    if task.objective is None or value > task.objective + 1e-4:
        whole, _ = model.solve(task.budget.part(0.01, at_most=0.5), task.objective, values[model.design].round())
        if whole is not None:
            task.offer_for(candidate, model.tables(whole))
