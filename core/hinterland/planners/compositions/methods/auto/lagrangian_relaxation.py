"""The best compositions if wagons could be split, found together with the multipliers that prove it.

The constants in this file were found by trial on generated cases. Other values give a weaker bound, never a wrong one.
"""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.lagrangian_bound import Cut
from hinterland.planners.compositions.methods.auto.mip import WAGON_TOLERANCE, CompositionMip
from hinterland.planners.compositions.methods.auto.multipliers import Multipliers, schedule
from hinterland.planners.compositions.methods.auto.shadow_prices import ShadowPrices
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats, Ints

_STEPS_PER_ROUND = 5
_ROUNDS_PER_FULL_PRICING = 3
"""Columns without wagons are priced only this often, because they are most of the work."""
_EXTRAPOLATION = 5.0
"""Prices follow the wagons with a lag, so the two would swing. The LP damps that by looking this many rounds ahead."""
_LEAST_PLANNED_ROUNDS = 15
_ROUNDS_TO_GET_CLOSE = 40
_BOLDNESS_WHEN_CLOSE = 0.3


@dataclass(frozen=True)
class _Schedule:
    """Step sizes and the trust region shrink geometrically. The more rounds there will be, the finer they end."""

    rounds: float
    """As many as the budget is expected to allow."""
    boldness: float
    """A factor on the first step size and the first trust region."""

    def trust_radius(self, done: float) -> float:
        """By how many wagons a count may move in one round, when this share of the rounds is done."""
        first = self.boldness * max(14 / self.rounds, 0.1)  # Far enough to cross a whole train in all rounds.
        last = 3 / self.rounds
        widest = 0.7
        return min(widest, first * (last / first) ** done)

    def steps(self, done: float) -> Array:
        """The subgradient steps of one round."""
        count = _STEPS_PER_ROUND * self.rounds
        first = self.boldness * 0.011 * max(1, 100 / self.rounds) ** 0.5  # A short run needs larger steps.
        last = 0.06 / count
        memory = min(max(count / 45, 5), 60)
        averaging = min(0.3, 14 / count)  # About the last fourteenth of the run counts.
        return schedule(np.full(_STEPS_PER_ROUND, first * (last / first) ** done), memory=memory, averaging=averaging)

    @property
    def dual_averaging(self) -> float:
        """The part of each LP's duals in the shadow prices, so that about the last eighth of the run counts."""
        return min(1.0, 8 / self.rounds)


class LagrangianRelaxation:
    """Each round takes a few subgradient steps, and then lets an LP move the wagons within a trust region."""

    def __init__(self, model: Model, wagons: Ints) -> None:
        """Start from compositions that keep every rule."""
        self._model = model
        self.multipliers = [Multipliers(model, family) for family in model.families]
        self.wagons: Floats = wagons.astype(np.float64)
        """[family, column], in fractions."""
        self.rounds = 0
        """Of the last run that had any."""
        self._boldness = 1.0
        self._shadow_prices = ShadowPrices(model)
        blocks = [(family.number, block) for family in model.families for block in family.blocks]
        sizes = {(family, block): model.families[family].block_size(block) for family, block in blocks}
        self._largest_blocks_first = sorted(blocks, key=sizes.__getitem__, reverse=True)

    def run(self, budget: Budget, most_rounds: int) -> None:
        """A later run goes on from this one, more gently if this one had time to get close."""
        rounds = 0
        last_worth = None
        while (done := max(budget.used_share, rounds / most_rounds)) < 1:
            expected_rounds = min(rounds / done, most_rounds) if rounds else 0
            plan = _Schedule(max(_LEAST_PLANNED_ROUNDS, expected_rounds), self._boldness)
            every_column = rounds % _ROUNDS_PER_FULL_PRICING == 0
            worth = self.take_steps(plan.steps(done), every_column, budget)
            expected_worth = worth if last_worth is None else worth + _EXTRAPOLATION * (worth - last_worth)
            self._move_wagons(expected_worth, plan.trust_radius(done), every_column, plan.dual_averaging, budget)
            rounds += 1
            last_worth = worth
        if rounds:
            self.rounds = rounds
        if rounds > _ROUNDS_TO_GET_CLOSE:
            self._boldness = _BOLDNESS_WHEN_CLOSE

    def take_steps(self, steps: Array, every_column: bool, budget: Budget) -> Floats:
        """Move the multipliers at the present wagons, and return the worths [family, column].

        With `every_column`, the last step also prices the columns that have no wagons.
        """
        in_use = [own.supply(wagons) for own, wagons in zip(self.multipliers, self.wagons, strict=True)]

        def work(task: tuple[int, int]) -> None:
            family, block = task
            own = self.multipliers[family]
            if budget.stop.is_set():
                return
            if every_column:
                own.take_steps(block, in_use[family], steps[:-1], budget)
                own.take_steps(block, own.supply(self.wagons[family], every_column=True), steps[-1:], budget)
            else:
                own.take_steps(block, in_use[family], steps, budget)

        budget.map(work, self._largest_blocks_first)
        return np.array([own.worth.sum(axis=0) for own in self.multipliers])

    def _move_wagons(self, worth: Floats, radius: float, every_column: bool, averaging: float, budget: Budget) -> None:
        """A column may grow only if its worth is up to date."""
        fleet = self._model.fleet
        may_grow = every_column | (self.wagons > 0)
        least = np.maximum(fleet.least, self.wagons - radius)
        most = np.minimum(fleet.most, self.wagons + np.where(may_grow, radius, 0.0))
        lp = CompositionMip(fleet, whole=False, worth=worth, least=least, most=most)
        budget.charge(work_costs.building_composition_mip(fleet))
        solution = lp.programme.solve(budget, presolve="off")
        if solution.values is not None:
            moved = lp.by_column(solution.values)
            self._shadow_prices.observe(lp, solution, moved, averaging)
            self.wagons = np.where(moved < WAGON_TOLERANCE, 0.0, moved).clip(fleet.least, fleet.most)

    def advice(self) -> dict[str, dict[str, float]]:
        return self._shadow_prices.advice(np.array([own.worth_of_a_kg for own in self.multipliers]))

    def cuts(self, budget: Budget) -> tuple[list[Cut], list[Floats]]:
        """Per family, the present cut and the usage [block, column, shipment type] behind it."""
        _, _, shipment_types = self._model.lookup.matching.shape
        usage = [np.zeros((*own.worth.shape, shipment_types)) for own in self.multipliers]
        return budget.map(lambda own: own.cut(budget, usage[own.family.number]), self.multipliers), usage
