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
from hinterland.planners.result import CENT
from hinterland.solving.budget import Budget

_GROWTH = 5
_FIRST_PASS_S_PER_SHIPMENT = 1e-4
_SHORTEST_PASS_S = 0.5
_MOVES_PER_SECOND = 2.5e6
_LEAST_ROUNDS_FOR_ADVICE = 30
_CUT_ROWS = 500
"""About as many as HiGHS can branch with in a second."""


@method
def auto(job: Job) -> None:
    job.report("First plan")
    job.offer(Construction().build(bare_trains(job.model), job.budget.part(0.5), grace_s=0.2))
    passes = _Passes(job)
    shortest = max(_SHORTEST_PASS_S, _FIRST_PASS_S_PER_SHIPMENT * len(job.model.problem.shipments))
    count = 1 + int(np.log(max(1.0, job.budget.left / shortest)) / np.log(_GROWTH))
    for still_to_come in range(count, 0, -1):
        passes.run(job.budget.part((_GROWTH - 1) / (_GROWTH**still_to_come - 1)))
    passes.advise()


class _Passes:
    def __init__(self, job: Job) -> None:
        self._job = job
        self._model = job.model
        self._choices = enumeration.list_choices(job.model)
        self._relaxation = Relaxation(job.model, wagons_of(job.model, job.best))
        self._search = Search(self._relaxation.prices, job.generator)
        self._is_first = True

    def run(self, budget: Budget) -> None:
        """One pass. Each stage takes a share of the time that the earlier ones have left."""
        affordable = budget.left * budget.workers * _MOVES_PER_SECOND / max(1, len(self._model.problem.shipments))
        self._trial = Cooling(0.05, 0.006, float(np.clip(affordable**0.5, 20, 300)))
        self._polish = Cooling(0.06, 0.005, affordable)
        for stage, share in (
            (self._solve_exactly, 0.5),
            (self._price, 0.36),
            (self._round, 0.2),
            (self._improve, 0.64),
            (self._tighten, 0.2),
            (self._finish, 1.0),
        ):
            bound = self._job.bound
            if self._job.budget.expired or (bound is not None and bound - self._job.profit <= CENT):
                return
            stage(budget.part(share))
        self._is_first = False

    def advise(self) -> None:
        """What more wagons, length and weight would earn. A case that was solved at once has no prices yet."""
        relaxation = self._relaxation
        if not relaxation.rounds:
            relaxation.run(self._job.budget.part(at_most=_SHORTEST_PASS_S), most_rounds=150)
        if relaxation.rounds >= _LEAST_ROUNDS_FOR_ADVICE:
            self._job.details["advice"] = relaxation.advice()

    def _solve_exactly(self, budget: Budget) -> None:
        if self._choices is not None:
            self._job.report("Trying every load")
            trains, proven = enumeration.solve_exactly(self._model, self._choices, budget)
            if trains is not None:  # A loader sheds whatever HiGHS's tolerances let slip over a weight limit.
                self._job.offer([Loader(train, self._job.generator).result() for train in trains])
            self._job.prove(proven)

    def _price(self, budget: Budget) -> None:
        self._job.report("Pricing wagons")
        self._relaxation.run(budget.part(0.97), most_rounds=3000)
        self._cuts, usage = self._relaxation.cuts(budget)
        self._composer = Composer(self._model, self._cuts, usage, self._relaxation.wagons)
        for family, cut in enumerate(self._cuts):
            self._search.learn(family, cut)
        self._job.prove(bound.prove(self._model, [[cut] for cut in self._cuts], self._job.budget, whole=False))

    def _round(self, budget: Budget) -> None:
        """Start the pool with whole trains near the fractional ones, and with those of the best plan."""
        job = self._job
        model = self._model
        fractional = self._relaxation.wagons
        job.report("Forming trains")
        below = np.floor(fractional + 1e-9).astype(np.int64)
        start = below if model.fleet.is_feasible(below) else model.fleet.least
        mood = Mood(1.0, 0.03, 30_000 * len(model.families))
        planes = [[cut] for cut in self._cuts]
        wagons = self._composer.propose(planes, start, fractional, mood, budget.part(0.3), job.generator)
        rounded = [train.recomposed(own) for train, own in zip(job.best, wagons, strict=True)]
        rounded = load_trains(rounded, self._trial, budget.part(0.55), job.generator)
        # No briefly loaded trial could beat a polished loading, so the best trains are loaded afresh.
        known = job.best if self._is_first else [Train.empty(model, t.family, t.wagons) for t in job.best]
        known = load_trains(known, self._trial, budget.part(), job.generator)
        better, other = sorted((rounded, known), key=total_profit, reverse=True)
        self._pool = Pool(model, better)
        self._pool.add(other)
        job.offer(better)

    def _improve(self, budget: Budget) -> None:
        self._job.report("Exchanging wagons")
        self._search.run(self._composer, self._pool, self._trial, budget, self._job.offer)

    def _tighten(self, budget: Budget) -> None:
        """With whole wagons. Many cuts prove more, but if time is short one per family gets further."""
        self._job.report("Proving")
        present = wagons_of(self._model, self._pool.chosen)
        blocks = sum(len(family.blocks) for family in self._model.families)
        per_family = int(_CUT_ROWS * max(1.0, budget.left) ** 0.5) // max(1, blocks)
        single = [[cut] for cut in self._cuts]
        many = [
            [*one, *lowest(own, at, per_family)]
            for one, own, at in zip(single, self._search.cuts, present, strict=True)
        ]
        for proven in budget.map(lambda cuts: bound.prove(self._model, cuts, budget, whole=True), [many, single]):
            self._job.prove(proven)

    def _finish(self, budget: Budget) -> None:
        job = self._job
        job.report("Loading")
        final = Pool(self._model, job.best)
        final.add(polished := load_trains(self._pool.chosen, self._polish, budget.part(0.98), job.generator))
        job.offer(polished)
        final.choose(budget)
        job.offer(final.chosen)
