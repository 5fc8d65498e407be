"""The thesis's construction heuristic (4.1, Algorithms 1 to 4), plain and randomised."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.draft import Draft
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.planners.compositions.methods.wagon_loaders import GreedyLoader, WagonLoader
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

WORTH_HAVING = 1e-9
_GRACE_S = 0.4


@dataclass(frozen=True)
class Construction:
    loader: WagonLoader = field(default_factory=GreedyLoader)
    per_wagon: bool = True
    """Whether a group's gain is divided by its number of wagons."""
    alpha: float = 1.0
    """With a generator, any group that scores this share of the best may be picked."""

    def build(
        self,
        start: Sequence[Train],
        budget: Budget,
        generator: np.random.Generator | None = None,
        grace_s: float = _GRACE_S,
    ) -> list[Train]:
        """Add the best wagon group until none pays, going on for `grace_s` after the budget has ended.

        The start has all required wagons, so that no load can leave too little weight for one's tare.
        """
        if not start:
            return []
        site = _Site(self, start, budget)
        grace: Budget | None = None

        def is_overdue() -> bool:
            nonlocal grace
            if grace is None and budget.expired:
                grace = budget.regardless(grace_s)
            return grace is not None and grace.expired

        budget.map(lambda draft: None if is_overdue() else site.begin(draft), site.drafts)
        while (best := site.scores.max(initial=0.0)) > WORTH_HAVING and not is_overdue():
            pick = int(site.scores.argmax())
            if generator is not None and not site.is_ceiling.flat[pick]:
                pick = int(generator.choice(np.flatnonzero(site.scores >= max(self.alpha * best, WORTH_HAVING))))
            family, column = divmod(pick, site.scores.shape[1])
            if site.is_ceiling[family, column]:
                site.load(site.drafts[family], column)
            else:
                site.add(site.drafts[family], column)
        return [draft.train() for draft in site.drafts]


class _Site:
    """The trains so far, and the score of every wagon group that could be added to them."""

    def __init__(self, rules: Construction, start: Sequence[Train], budget: Budget) -> None:
        self._rules = rules
        self._fleet = start[0].model.fleet
        self._budget = budget
        budget.charge(sum(effort.preparing_train(train.family) for train in start))
        self.drafts = [Draft(train) for train in start]
        self._spare = self._fleet.available - self._fleet.used(wagons_of(start[0].model, start))
        self.scores = np.full(self._fleet.shape, -np.inf)
        self.is_ceiling = np.zeros(self._fleet.shape, dtype=bool)
        self._tried: dict[int, tuple[Ints, Trials]] = {}

    def begin(self, draft: Draft) -> None:
        draft.fill(self._load_trials)
        self._try_all(draft)

    def load(self, draft: Draft, column: int) -> None:
        """Replace a ceiling with the real score."""
        family = draft.family.number
        (columns, trials) = self._tried[draft.family.number]
        own = slice(index := int(np.searchsorted(columns, column)), index + 1)
        self._load_trials(draft, Trials(*(part[own] for part in trials)))
        self.scores[family, column] = draft.scores(columns[own], trials.gains[own], self._rules.per_wagon)[0]
        self.is_ceiling[family, column] = False

    def add(self, draft: Draft, column: int) -> None:
        fleet = self._fleet
        (columns, trials) = self._tried[draft.family.number]
        draft.add(column, trials, int(np.searchsorted(columns, column)))
        wagon_type = fleet.wagon_type[column]
        self._spare[wagon_type] -= fleet.trainsets[draft.family.number, column]
        for same_type in np.flatnonzero(fleet.wagon_type == wagon_type):
            self.scores[fleet.trainsets[:, same_type] > self._spare[wagon_type], same_type] = -np.inf
        self._try_all(draft)

    def _load_trials(self, draft: Draft, trials: Trials) -> None:
        self._rules.loader(draft, trials, self._budget)

    def _try_all(self, draft: Draft) -> None:
        self._budget.charge(effort.WEIGHING_WAGONS)
        family = draft.family.number
        columns = np.flatnonzero(draft.addable(self._spare))
        self._tried[family] = columns, (trials := draft.trials(columns))
        ceilings = self._rules.loader.ceilings(draft, trials)
        if ceilings is None:
            self._load_trials(draft, trials)
        self.scores[family] = -np.inf
        self.is_ceiling[family] = ceilings is not None
        self.scores[family, columns] = draft.scores(
            columns, trials.gains if ceilings is None else ceilings, self._rules.per_wagon
        )


def reloaded(train: Train, loader: WagonLoader, budget: Budget) -> Train:
    """Each wagon in turn is emptied and loaded again, until that gains nothing more."""
    before = -np.inf
    while train.profit > before + WORTH_HAVING:
        before = train.profit
        for wagon, place in enumerate(zip(*(part.tolist() for part in train.lineup), strict=True)):
            if budget.expired:
                return train
            draft = Draft(replace(train, loads=train.loads * (np.arange(train.loads.shape[1]) != wagon)[:, None]))
            draft.fill(partial(loader, budget=budget), [place])
            budget.charge(effort.preparing_train(train.family))
            train = train.merged(draft.train())
    return train


def bare_trains(model: Model) -> list[Train]:
    """The wagons that requirements and locks ask for, with no open shipment aboard."""
    return [Train.empty(model, family, model.fleet.least[family.number]) for family in model.families]
