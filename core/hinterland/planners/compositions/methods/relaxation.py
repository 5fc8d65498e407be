"""The best compositions if wagons could be split, found together with the prices that prove it."""

import numpy as np

from hinterland.planners.compositions.methods.master import Master
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.prices import Cut, Prices, schedule
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats

STEPS = 4
FULL = 2
LEAD = 3.0
FIRST_STEP = 0.012
LAST = 0.06
TRAVEL = 22.0
LASTBOX = 1.5
REHEAT = 0.25
MEM = 30.0
AVG = 0.06


class Relaxation:
    """Each round takes a few steps with the prices, then lets an LP move the wagons within a small box."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.prices = [Prices(model, family) for family in model.families]
        self.wagons: Floats = model.fleet.least.astype(np.float64)
        self._heat = 1.0
        self._tasks = [(prices, block) for prices in self.prices for block in prices.family.blocks]
        self._tasks.sort(key=lambda task: -task[0].family.block_size(task[1]))

    def run(self, budget: Budget, most_rounds: int) -> None:
        """Steps and box shrink as the budget runs out. A later run goes on from this one, more gently."""
        fleet, rounds, before = self.model.fleet, 0, None
        while (done := max(budget.used_share, rounds / most_rounds)) < 1:
            expected = np.clip(rounds / done if rounds else 0, 15, most_rounds)
            first_step, first_box = self._heat * FIRST_STEP * max(1, 100 / expected) ** 0.5, self._heat * max(TRAVEL / expected, 0.1)
            step = first_step * (LAST / (STEPS * expected) / first_step) ** done
            box = min(0.7, first_box * (LASTBOX / expected / first_box) ** done)
            memory = np.clip(STEPS * expected / MEM, 5, 60)
            steps = schedule(np.full(STEPS, step), memory=memory, blend=min(0.3, 1 / (AVG * STEPS * expected)))
            every_column = rounds % FULL == 0
            worth = self._settle(steps, every_column, budget)
            # Prices follow the wagons with a lag, so the two would swing. Acting on the trend damps that.
            ahead = worth if before is None else worth + LEAD * (worth - before)
            may_grow = every_column | (self.wagons > 0)
            least, most = np.maximum(fleet.least, self.wagons - box), np.minimum(fleet.most, self.wagons + box * may_grow)
            master = Master(fleet, ahead, least, most, whole=False)
            moved = master.wagons_in(master.programme.solve(budget, presolve="off"))
            if moved is not None:
                self.wagons = np.where(moved < 1e-9, 0.0, moved).clip(fleet.least, fleet.most)
            rounds, before = rounds + 1, worth
        self._heat = REHEAT if rounds > 50 else 1.0
        self.rounds = rounds

    def _settle(self, steps: Floats, every_column: bool, budget: Budget) -> Floats:
        in_use = [prices.supply(wagons) for prices, wagons in zip(self.prices, self.wagons, strict=True)]
        last = [p.supply(w, every_column=every_column) for p, w in zip(self.prices, self.wagons, strict=True)]

        def work(task: tuple[Prices, int]) -> None:
            prices, block = task
            prices.settle(block, in_use[prices.family.number], steps[:-1])
            prices.settle(block, last[prices.family.number], steps[-1:])

        budget.map(work, self._tasks)
        return np.array([prices.worth.sum(axis=0) for prices in self.prices])

    def cuts(self, budget: Budget) -> tuple[list[Cut], list[Floats]]:
        """Per family, the present cut and the usage behind it."""
        types = self.model.book.matching.shape[2]
        usage = [np.zeros((*prices.worth.shape, types)) for prices in self.prices]
        return budget.map(lambda prices: prices.cut(usage[prices.family.number]), self.prices), usage
