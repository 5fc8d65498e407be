"""Improves whole compositions: propose on the cuts, load the changed trains, and keep what really pays."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.annealing import AnnealingSettings, CompositionAnnealer
from hinterland.planners.compositions.methods.auto.lagrangian_bound import Cut, lowest_cuts
from hinterland.planners.compositions.methods.auto.multipliers import Multipliers, schedule
from hinterland.planners.compositions.methods.auto.set_partitioning import Pool
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_train
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_MOST_CUTS = 200
"""Per family. The oldest are forgotten."""
_MOST_PLANES = 32
"""Per family in one proposal. The cost of a move grows with them."""
_PROXIMAL_WEIGHTS = (0.05, 0.8)
_TEMPERATURES = (0.006, 0.04)
"""The ranges from which each proposal draws its settings, since no one value suits all cases."""
_MOVES_PER_FAMILY = 6000
_PROPOSAL_SHARE = 0.3
"""The most that proposing may take of the budget that is left."""
_STEPS_TO_A_CUT = schedule(np.geomspace(0.004, 0.0004, 40), memory=20, averaging=0.2)
"""They lead from the multipliers of the fractional train to a cut that is tight at a trial."""
_SHIPMENTS_PER_SLICE = 2000
"""A larger block takes those steps in several slices, so that Stop is obeyed."""
_PARTITIONING_S = 0.1
_PARTITIONING_SHARE = 0.25
"""Set partitioning gets the seconds above, and this share of what its step has taken."""


class _Trial(NamedTuple):
    family: int
    wagons: Ints


class LocalSearch:
    def __init__(self, model: Model, multipliers: Sequence[Multipliers], generator: np.random.Generator) -> None:
        self._model = model
        self._multipliers = multipliers
        self._generator = generator
        self.cuts: list[list[Cut]] = [[] for _ in model.families]
        """Per family. They all hold for every composition, so they also tighten the bound."""

    def add_cut(self, family: int, cut: Cut) -> None:
        self.cuts[family] = [*self.cuts[family][-_MOST_CUTS:], cut]

    def step(self, annealer: CompositionAnnealer, pool: Pool, cooling: Cooling, budget: Budget) -> None:
        """Propose compositions, try those that are new, and let the pool choose again."""
        began = budget.spent
        present = wagons_of(self._model, pool.chosen)
        changed: dict[tuple[int, bytes], _Trial] = {}
        for proposal in self._proposals(annealer, pool, present, budget.part(_PROPOSAL_SHARE)):
            for family, wagons in enumerate(proposal):
                if (wagons != present[family]).any():
                    changed[family, wagons.tobytes()] = _Trial(family, wagons)
        # With nothing new to try, the present trains get another loading and tighter cuts.
        trials = list(changed.values()) or [_Trial(family, wagons) for family, wagons in enumerate(present)]
        trials.sort(key=lambda trial: -self._model.families[trial.family].size)
        generators = self._generator.spawn(len(trials))
        tried = budget.map(lambda i: self._try(trials[i], pool, cooling, budget, generators[i]), range(len(trials)))
        for train, cut in filter(None, tried):
            pool.add([train])
            self.add_cut(train.family.number, cut)
        pool.choose(budget.fresh(_PARTITIONING_S + _PARTITIONING_SHARE * (budget.spent - began)))

    def _proposals(self, annealer: CompositionAnnealer, pool: Pool, present: Ints, budget: Budget) -> list[Ints]:
        """One for each worker. Half of the time they follow the cuts, and otherwise what real loadings earned."""
        cuts = self.cuts
        if self._generator.random() < 0.5:
            cuts = [_fitted(own, tried.values()) for own, tried in zip(cuts, pool.trains, strict=True)]
        planes = [lowest_cuts(own, wagons, _MOST_PLANES) for own, wagons in zip(cuts, present, strict=True)]

        def propose(generator: np.random.Generator) -> Ints:
            settings = AnnealingSettings(
                proximal_weight=_log_uniform(generator, _PROXIMAL_WEIGHTS),
                hot=_log_uniform(generator, _TEMPERATURES),
                moves=_MOVES_PER_FAMILY * len(present),
            )
            return annealer.propose(planes, settings, budget, generator, start=present, centre=present)

        return budget.map(propose, self._generator.spawn(budget.workers))

    def _try(
        self, trial: _Trial, pool: Pool, cooling: Cooling, budget: Budget, generator: np.random.Generator
    ) -> tuple[Train, Cut] | None:
        """A brief loading of the trial's composition, and a cut that is tight there. None if the budget has ended."""
        if budget.expired:
            return None
        multipliers = self._multipliers[trial.family].copy()
        family = multipliers.family
        budget.charge(work_costs.preparing_train(family))
        supply = multipliers.supply(trial.wagons)
        for block in family.blocks:
            for steps in np.array_split(_STEPS_TO_A_CUT, 1 + family.block_size(block) // _SHIPMENTS_PER_SLICE):
                if not budget.expired:
                    multipliers.take_steps(block, supply, steps, budget)
        start = pool.find(trial.family, trial.wagons) or pool.chosen[trial.family].recomposed(trial.wagons)
        return load_train(start, cooling, budget, generator), multipliers.cut(budget)


def _fitted(cuts: Sequence[Cut], tried: Collection[Train]) -> list[Cut]:
    """Planes with the slopes of these cuts, lowered until each touches a real loading. They prove nothing."""
    earnings = np.array([train.earnings for train in tried])
    wagons = np.array([train.wagons for train in tried])
    return [Cut((earnings - wagons @ cut.worth.T).max(axis=0), cut.worth) for cut in cuts]


def _log_uniform(generator: np.random.Generator, ends: tuple[float, float]) -> float:
    return float(np.exp(generator.uniform(*np.log(ends))))
