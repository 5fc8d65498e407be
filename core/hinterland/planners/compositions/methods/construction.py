"""The thesis's construction heuristic (4.1, Algorithms 1 to 4), plain and randomised."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from hinterland.planners.compositions.methods.draft import Draft, GreedyLoader, WagonLoader
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_GRACE_S = 0.4
"""How long a construction may go on after its time is up or Stop is pressed, to finish its plan."""


@dataclass(frozen=True)
class Construction:
    loader: WagonLoader = field(default_factory=GreedyLoader)
    per_wagon: bool = True
    """Whether a group's gain is divided by its number of wagons."""
    choose: Callable[[Floats], int] = lambda scores: int(scores.argmax())

    def build(self, model: Model, start: Sequence[Train], budget: Budget, grace_s: float = _GRACE_S) -> list[Train]:
        """Add the best wagon group to the trains until none pays.

        The start has all required wagons, so that no load can leave too little weight for one's tare.
        """
        fleet, drafts = model.fleet, [Draft(train) for train in start]
        spare = fleet.available - fleet.used(wagons_of(model, start))
        scores = np.full(fleet.shape, -np.inf)
        tried: dict[int, tuple[Ints, Trials]] = {}
        give_up = np.inf

        def is_overdue() -> bool:
            nonlocal give_up
            if budget.expired:
                give_up = min(give_up, time.monotonic() + grace_s)
            return time.monotonic() >= give_up

        def score(draft: Draft) -> None:
            family, columns = draft.family.number, draft.addable(spare)
            trials = draft.trials(columns)
            self.loader(draft, trials)
            grown = draft.wagons + np.eye(fleet.shape[1], dtype=np.int64)[columns]
            gains = trials.gains + fleet.value(family, grown) - fleet.value(family, draft.wagons)
            scores[family] = -np.inf
            scores[family, columns] = gains / (np.maximum(1, fleet.trainsets[family, columns]) if self.per_wagon else 1)
            tried[family] = columns, trials

        def begin(draft: Draft) -> None:
            if not is_overdue():
                draft.fill(self.loader)
                score(draft)

        budget.map(begin, drafts)
        while scores.max(initial=0.0) > 1e-9 and not is_overdue():
            family, column = divmod(self.choose(scores.ravel()), fleet.shape[1])
            columns, trials = tried[family]
            drafts[family].add(column, trials, int(np.searchsorted(columns, column)))
            wagon_type = fleet.wagon_type[column]
            spare[wagon_type] -= fleet.trainsets[family, column]
            for same_type in np.flatnonzero(fleet.wagon_type == wagon_type):
                scores[fleet.trainsets[:, same_type] > spare[wagon_type], same_type] = -np.inf
            score(drafts[family])
        return [draft.train() for draft in drafts]


def bare_trains(model: Model) -> list[Train]:
    """The wagons that requirements and locks ask for, with no open shipment aboard."""
    return [Train.empty(model, family, model.fleet.least[family.number]) for family in model.families]
