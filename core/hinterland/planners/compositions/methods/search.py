"""Improves whole compositions: propose on an estimate, try the changed trains, keep what really pays."""

from collections.abc import Callable, Sequence

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.composer import Composer, Mood
from hinterland.planners.compositions.methods.loader import Cooling, load_train
from hinterland.planners.compositions.methods.pool import Pool
from hinterland.planners.compositions.methods.prices import Cut, Prices, schedule
from hinterland.planners.compositions.methods.train import Train, wagons_of
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Ints

_MOST_CUTS = 200
_MOST_PLANES = 32
_DISTRUST = (0.05, 0.8)
_HOT = (0.006, 0.04)
"""The ranges from which each proposal draws its mood."""
_MOVES_PER_FAMILY = 6000
_PROBE = schedule(np.geomspace(0.004, 0.0004, 40), memory=20, blend=0.2)
"""The price steps that lead from the fractional train to a cut that is tight at a trial."""


class Search:
    def __init__(self, prices: Sequence[Prices], generator: np.random.Generator) -> None:
        self._prices = prices
        self._generator = generator
        self.cuts: list[list[Cut]] = [[] for _ in prices]
        """Per family. They all hold for every composition, so they also tighten the bound."""

    def learn(self, family: int, cut: Cut) -> None:
        self.cuts[family] = [*self.cuts[family][-_MOST_CUTS:], cut]

    def run(
        self, composer: Composer, pool: Pool, cooling: Cooling, budget: Budget, offer: Callable[[list[Train]], None]
    ) -> None:
        while not budget.expired:
            began = budget.spent
            present = wagons_of(self._prices[0].model, pool.chosen)
            changed = {
                (family, wagons.tobytes()): (family, wagons)
                for proposal in self._proposals(composer, pool, present, budget.part(0.3))
                for family, wagons in enumerate(proposal)
                if (wagons != present[family]).any()
            }
            # With nothing new to try, the present trains get another loading and tighter cuts.
            tasks = sorted(changed.values() or enumerate(present), key=lambda task: -self._prices[task[0]].family.size)
            seeded = zip(tasks, self._generator.spawn(len(tasks)), strict=True)
            tried = budget.map(lambda task: self._try(pool, *task[0], cooling, budget, task[1]), seeded)
            for train, cut in filter(None, tried):
                pool.add([train])
                self.learn(train.family.number, cut)
            pool.choose(budget.fresh(0.1 + 0.25 * (budget.spent - began)))
            offer(pool.chosen)

    def _proposals(self, composer: Composer, pool: Pool, present: Ints, budget: Budget) -> list[Ints]:
        lift = self._generator.random() < 0.5
        planes = [self._planes(family, pool, wagons, lift) for family, wagons in enumerate(present)]

        def propose(generator: np.random.Generator) -> Ints:
            distrust, hot = (float(np.exp(generator.uniform(*np.log(span)))) for span in (_DISTRUST, _HOT))
            mood = Mood(distrust, hot, _MOVES_PER_FAMILY * len(present))
            return composer.propose(planes, present, present, mood, budget, generator)

        return budget.map(propose, self._generator.spawn(budget.workers))

    def _planes(self, family: int, pool: Pool, wagons: Ints, lift: bool) -> list[Cut]:
        """The cuts that are lowest here, or their slopes laid on top of what real loadings earned."""
        planes = self.cuts[family]
        if lift:
            tried = pool.trains[family].values()
            earnings = np.array([t.earnings for t in tried])
            lineups = np.array([t.wagons for t in tried])
            planes = [Cut((earnings - lineups @ cut.worth.T).max(axis=0), cut.worth) for cut in planes]
        return lowest(planes, wagons, _MOST_PLANES)

    def _try(
        self, pool: Pool, family: int, wagons: Ints, cooling: Cooling, budget: Budget, generator: np.random.Generator
    ) -> tuple[Train, Cut] | None:
        if budget.expired:
            return None
        prices = self._prices[family].copy()
        budget.charge(effort.preparing_train(prices.family))
        supply = prices.supply(wagons)
        for block in prices.family.blocks:
            for steps in np.array_split(_PROBE, 1 + prices.family.block_size(block) // 2000):
                if not budget.expired:
                    prices.settle(block, supply, steps, budget)
        start = pool.find(family, wagons) or pool.chosen[family].recomposed(wagons)
        return load_train(start, cooling, budget, generator), prices.cut(budget)


def lowest(cuts: Sequence[Cut], wagons: Ints, count: int) -> list[Cut]:
    return sorted(cuts, key=lambda cut: cut.at(wagons).sum())[:count]
