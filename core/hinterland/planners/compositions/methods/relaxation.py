"""The best compositions if wagons could be split, found together with the prices that prove it."""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.advice import ShadowPrices
from hinterland.planners.compositions.methods.master import Master
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.prices import Cut, Prices, schedule
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats, Ints

_STEPS_PER_ROUND = 5
_ROUNDS_PER_FULL_PRICING = 3
_LEAD = 5.0
_GENTLER = 0.3


@dataclass(frozen=True)
class _Pace:
    """Steps and box fall geometrically. The more rounds there will be, the finer they end."""

    rounds: float
    heat: float

    def box(self, done: float) -> float:
        """How many wagons a count may move in one round."""
        first = self.heat * max(14 / self.rounds, 0.1)
        last = 3 / self.rounds
        return min(0.7, first * (last / first) ** done)

    def steps(self, done: float) -> Floats:
        count = _STEPS_PER_ROUND * self.rounds
        first = self.heat * 0.011 * max(1, 100 / self.rounds) ** 0.5
        last = 0.06 / count
        size = np.full(_STEPS_PER_ROUND, first * (last / first) ** done)
        return schedule(size, memory=min(max(count / 45, 5), 60), blend=min(0.3, 14 / count))


class Relaxation:
    """Each round takes a few steps with the prices, then lets an LP move the wagons within a small box."""

    def __init__(self, model: Model, wagons: Ints) -> None:
        """Start from compositions that keep every rule."""
        self.model = model
        self.prices = [Prices(model, family) for family in model.families]
        self.wagons: Floats = wagons.astype(np.float64)
        self.rounds = 0
        """Of the last run that had any."""
        self._heat = 1.0
        self._shadow_prices = ShadowPrices(model)
        self._tasks = [(prices, block) for prices in self.prices for block in prices.family.blocks]
        self._tasks.sort(key=lambda task: -task[0].family.block_size(task[1]))

    def run(self, budget: Budget, most_rounds: int) -> None:
        """A later run goes on from this one, more gently if this one had time to get close."""
        fleet = self.model.fleet
        rounds = 0
        before = None
        while (done := max(budget.used_share, rounds / most_rounds)) < 1:
            pace = _Pace(max(15, min(rounds / done if rounds else 0, most_rounds)), self._heat)
            every_column = rounds % _ROUNDS_PER_FULL_PRICING == 0
            worth = self.settle(pace.steps(done), every_column, budget)
            # Prices follow the wagons with a lag, so the two would swing. Acting on the trend damps that.
            ahead = worth if before is None else worth + _LEAD * (worth - before)
            least = np.maximum(fleet.least, self.wagons - pace.box(done))
            most = np.minimum(fleet.most, self.wagons + pace.box(done) * (every_column | (self.wagons > 0)))
            master = Master(fleet, ahead, least, most, whole=False)
            budget.charge(effort.building_master(fleet))
            solution = master.programme.solve(budget, presolve="off")
            if (moved := master.wagons_in(solution)) is not None:
                self._shadow_prices.observe(master, solution, moved, min(1.0, 8 / pace.rounds))
                self.wagons = np.where(moved < 1e-9, 0.0, moved).clip(fleet.least, fleet.most)
            rounds = rounds + 1
            before = worth
        self.rounds = rounds or self.rounds
        self._heat = _GENTLER if rounds > 40 else self._heat

    def settle(self, steps: Floats, every_column: bool, budget: Budget) -> Floats:
        """Move the prices at the present wagons. Returns the worths [family, column]."""
        in_use = [prices.supply(wagons) for prices, wagons in zip(self.prices, self.wagons, strict=True)]

        def work(task: tuple[Prices, int]) -> None:
            prices, block = task
            family = prices.family.number
            if not budget.stop.is_set():
                prices.settle(block, in_use[family], steps[: len(steps) - every_column], budget)
                if every_column:
                    prices.settle(block, prices.supply(self.wagons[family], every_column=True), steps[-1:], budget)

        budget.map(work, self._tasks)
        return np.array([prices.worth.sum(axis=0) for prices in self.prices])

    def advice(self) -> dict[str, dict[str, float]]:
        return self._shadow_prices.advice(np.array([prices.worth_of_a_kg for prices in self.prices]))

    def cuts(self, budget: Budget) -> tuple[list[Cut], list[Floats]]:
        """Per family, the present cut and the usage behind it."""
        types = self.model.book.matching.shape[2]
        usage = [np.zeros((*prices.worth.shape, types)) for prices in self.prices]
        return budget.map(lambda prices: prices.cut(budget, usage[prices.family.number]), self.prices), usage
