"""The thesis's greedy construction (4.1, Algorithms 1 to 4), plain and randomised. `auto` starts from it too."""

from dataclasses import dataclass, field

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.kernels.trials import Trials
from hinterland.planners.compositions.methods.train import Train, Trains, wagons_of
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader, WagonLoader
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

LEAST_GAIN = 1e-9
"""A smaller gain is a rounding error."""
_GRACE_S = 0.4
"""A construction goes on for this long after its budget, which lets most cases end with a whole plan after a Stop."""


@dataclass(frozen=True)
class Construction:
    """Adds the best wagon group, with its loads, until none pays."""

    loader: WagonLoader = field(default_factory=GreedyLoader)
    per_wagon: bool = True
    """Whether a group's gain is divided by its number of wagons."""
    alpha: float = 1.0
    """With a random generator, any group that scores this share of the best may be picked."""
    charge: float | None = None
    """For an update, what each added group costs beyond its rent. The start's wagons then keep their loads."""

    def build(
        self, start: Trains, budget: Budget, generator: np.random.Generator | None = None, grace_s: float = _GRACE_S
    ) -> list[Train]:
        """Without a generator, the first of the best groups is picked.

        The start has all required wagons, so that no load can leave too little weight for one's tare.
        """
        if not start:
            return []
        candidates = _Candidates(self, start, budget)
        grace: Budget | None = None

        def is_overdue() -> bool:
            nonlocal grace
            if grace is None and budget.expired:
                grace = budget.regardless(grace_s)
            return grace is not None and grace.expired

        def begin(builder: TrainBuilder) -> None:
            if not is_overdue():
                candidates.begin(builder)

        budget.map(begin, candidates.builders)
        while candidates.scores.max(initial=0.0) > LEAST_GAIN and not is_overdue():
            family, column = self._pick(candidates, generator)
            if candidates.is_bound[family, column]:
                candidates.evaluate(family, column)
            else:
                candidates.add(family, column)
        return [builder.train() for builder in candidates.builders]

    def _pick(self, candidates: "_Candidates", generator: np.random.Generator | None) -> tuple[int, int]:
        """A family and a column. Chance has a say only once the best score is a real one, and no upper bound."""
        scores = candidates.scores
        pick = int(scores.argmax())
        if generator is not None and not candidates.is_bound.flat[pick]:
            threshold = max(self.alpha * scores.flat[pick], LEAST_GAIN)
            pick = int(generator.choice(np.flatnonzero(scores >= threshold)))
        return divmod(pick, scores.shape[1])


class _Candidates:
    """The trains so far, and the score of every wagon group that could be added to them.

    A slow loader is evaluated lazily: a score is then an upper bound until that group might be picked.
    """

    def __init__(self, construction: Construction, start: Trains, budget: Budget) -> None:
        model = start[0].model
        self._loader = construction.loader
        self._per_wagon = construction.per_wagon
        self._charge = construction.charge
        self._fleet = model.fleet
        self._budget = budget
        budget.charge(sum(work_costs.preparing_train(train.family) for train in start))
        self.builders = [TrainBuilder(train) for train in start]
        self._spare_wagons = model.fleet.spare(wagons_of(model, start))
        self.scores = np.full(model.fleet.shape, -np.inf)
        """[family, column], and -inf for a group that cannot be added."""
        self.is_bound = np.zeros(model.fleet.shape, dtype=bool)
        self._columns: dict[int, Ints] = {}
        self._trials: dict[int, Trials] = {}
        """Per family, a trial for each of its `_columns`."""

    def begin(self, builder: TrainBuilder) -> None:
        """Load the wagons that a train starts with (Algorithm 2), and score what it could add."""
        if self._charge is None:
            builder.fill(self._load, list(builder.groups))
        self._score_family(builder)

    def evaluate(self, family: int, column: int) -> None:
        """Replace an upper bound with the real score."""
        builder = self.builders[family]
        trial = self._trials[family].only(self._trial_number(family, column))
        self._load(builder, trial)
        (self.scores[family, column],) = self._scores(builder, np.array([column]), trial.gains)
        self.is_bound[family, column] = False

    def add(self, family: int, column: int) -> None:
        """Add a group. Other families keep their scores, unless too few wagons of its type are left for them."""
        fleet = self._fleet
        builder = self.builders[family]
        builder.add(column, self._trials[family], self._trial_number(family, column))
        wagon_type = fleet.wagon_type[column]
        self._spare_wagons[wagon_type] -= fleet.trainsets[family, column]
        for same_type in np.flatnonzero(fleet.wagon_type == wagon_type):
            self.scores[fleet.trainsets[:, same_type] > self._spare_wagons[wagon_type], same_type] = -np.inf
        self._score_family(builder)

    def _trial_number(self, family: int, column: int) -> int:
        return int(np.searchsorted(self._columns[family], column))

    def _load(self, builder: TrainBuilder, trials: Trials) -> None:
        self._loader(builder, trials, self._budget)

    def _scores(self, builder: TrainBuilder, columns: Ints, gains: Floats) -> Floats:
        return builder.scores(columns, gains - (self._charge or 0.0), self._per_wagon)

    def _score_family(self, builder: TrainBuilder) -> None:
        self._budget.charge(work_costs.SCORING_WAGONS)
        family = builder.family.number
        columns = np.flatnonzero(builder.addable(self._spare_wagons))
        trials = builder.trials(columns)
        self._columns[family] = columns
        self._trials[family] = trials
        gains = self._loader.upper_bounds(builder, trials)
        self.is_bound[family] = gains is not None
        if gains is None:
            self._load(builder, trials)
            gains = trials.gains
        self.scores[family] = -np.inf
        self.scores[family, columns] = self._scores(builder, columns, gains)
