"""Our own method: prices prove a bound and guide the search for whole trains; annealing loads them.

The work is done in passes, each several times as long as the one before. So a good plan comes early
whatever the time limit, and a longer limit is spent on finer prices and a longer search.
"""

import numpy as np

from hinterland.planners.compositions.methods import bound, enumeration
from hinterland.planners.compositions.methods.composer import Composer, Mood
from hinterland.planners.compositions.methods.construction import Construction, bare_trains
from hinterland.planners.compositions.methods.job import Job, method
from hinterland.planners.compositions.methods.loader import Cooling, Loader, load_trains
from hinterland.planners.compositions.methods.pool import Pool
from hinterland.planners.compositions.methods.relaxation import Relaxation
from hinterland.planners.compositions.methods.search import Search, lowest
from hinterland.planners.compositions.methods.train import Train, total_profit, wagons_of
from hinterland.planners.result import OPTIMAL_WITHIN
from hinterland.solving.budget import Budget, gap_between

_GROWTH = 5
_FIRST_PASS_S_PER_SHIPMENT = 1e-4
_SHORTEST_PASS_S = 0.5
_MOVES_PER_SECOND = 2.5e6
DEBUG = False


@method
def auto(job: Job) -> None:
    job.report("First plan")
    job.offer(Construction().build(job.model, bare_trains(job.model), job.budget.part(0.5), grace_s=0.2))
    if not job.model.families:
        job.prove(job.profit)
        return
    passes = _Passes(job)
    shortest = max(_SHORTEST_PASS_S, _FIRST_PASS_S_PER_SHIPMENT * len(job.model.problem.shipments))
    count = 1 + int(np.log(max(1.0, job.budget.left / shortest)) / np.log(_GROWTH))
    for still_to_come in range(count, 0, -1):
        passes.run(job.budget.part((_GROWTH - 1) / (_GROWTH**still_to_come - 1)))


class _Passes:
    def __init__(self, job: Job) -> None:
        self._job, self._model = job, job.model
        self._choices = enumeration.list_choices(job.model)
        self._relaxation = Relaxation(job.model)
        self._search = Search(self._relaxation.prices, job.generator)

    def run(self, budget: Budget) -> None:
        """One pass. Each stage takes a share of the time that the earlier ones have left."""
        size = max(1, len(self._model.problem.shipments))
        affordable = budget.left * budget.workers * _MOVES_PER_SECOND / size
        self._trial = Cooling(0.05, 0.006, float(np.clip(affordable ** 0.5, 20, 300)))
        self._polish = Cooling(0.06, 0.005, affordable)
        for stage, share in (
            (self._solve_exactly, 0.3),
            (self._price, 0.33),
            (self._round, 0.15),
            (self._improve, 0.68),
            (self._tighten, 0.2),
            (self._finish, 1.0),
        ):
            gap = gap_between(self._job.profit, self._job.bound)
            if self._job.budget.expired or (gap is not None and gap <= OPTIMAL_WITHIN):
                return
            stage(budget.part(share))
            if DEBUG: print(stage.__name__, round(self._job.budget.spent, 1), round(self._job.profit), self._job.bound and round(self._job.bound), getattr(self._relaxation, "rounds", 0), round(total_profit(self._pool.chosen)) if hasattr(self, "_pool") else "", np.round(self._search.stats, 1) if stage == self._improve else "")

    def _solve_exactly(self, budget: Budget) -> None:
        if self._choices is not None:
            self._job.report("Trying every load")
            trains, proven = enumeration.solve_exactly(self._model, self._choices, budget)
            if trains is not None:  # A loader sheds whatever HiGHS's tolerances let slip over a weight limit.
                self._job.offer([Loader(train, self._job.generator).result() for train in trains])
            self._job.prove(proven)

    def _price(self, budget: Budget) -> None:
        self._job.report("Pricing")
        self._relaxation.run(budget.part(0.95), most_rounds=3000)
        self._cuts, usage = self._relaxation.cuts(budget)
        self._composer = Composer(self._model, self._cuts, usage, self._relaxation.wagons)
        for family, cut in enumerate(self._cuts):
            self._search.learn(family, cut)
        self._job.prove(bound.prove(self._model, [[cut] for cut in self._cuts], self._job.budget, whole=False))

    def _round(self, budget: Budget) -> None:
        """Whole trains near the fractional ones. The best plan so far is loaded as briefly, to compare fairly."""
        job, model, fractional = self._job, self._model, self._relaxation.wagons
        job.report("Forming trains")
        below = np.floor(fractional + 1e-9).astype(np.int64)
        start = below if model.fleet.is_feasible(below) else model.fleet.least
        mood, planes = Mood(1.0, 0.03, 30_000 * len(model.families)), [[cut] for cut in self._cuts]
        wagons = self._composer.propose(planes, start, fractional, mood, budget.part(0.35), job.generator)
        assert job.best is not None
        rounded = [train.recomposed(own) for train, own in zip(job.best, wagons, strict=True)]
        rounded = load_trains(rounded, self._trial, budget.part(0.7), job.generator)
        again = load_trains([Train.empty(model, t.family, t.wagons) for t in job.best], self._trial, budget.part(), job.generator)
        better, other = sorted((rounded, again), key=total_profit, reverse=True)
        self._pool = Pool(model, better)
        self._pool.add(other)
        job.offer(better)

    def _improve(self, budget: Budget) -> None:
        self._job.report("Exchanging wagons")
        self._search.run(self._composer, self._pool, self._trial, budget, self._job.offer)

    def _tighten(self, budget: Budget) -> None:
        self._job.report("Proving")
        present = wagons_of(self._model, self._pool.chosen)
        most = max(1, 600 // sum(len(family.blocks) for family in self._model.families))
        many = [[cut, *lowest(own, wagons, most)] for cut, own, wagons in zip(self._cuts, self._search.cuts, present, strict=True)]
        for proven in budget.map(lambda cuts: bound.prove(self._model, cuts, budget, whole=True), [many, [[cut] for cut in self._cuts]]):
            if DEBUG: print("  ", proven)
            self._job.prove(proven)

    def _finish(self, budget: Budget) -> None:
        job = self._job
        job.report("Loading")
        assert job.best is not None
        final = Pool(self._model, job.best)
        final.add(polished := load_trains(self._pool.chosen, self._polish, budget.part(0.95), job.generator))
        job.offer(polished)
        final.choose(budget)
        job.offer(final.chosen)
