"""Our own method: a Lagrangian matheuristic with a proven bound.

It starts from a greedy plan, and then works in passes, each five times as long as the one before. So a good plan comes
early, and a longer budget buys finer multipliers and a longer search. A pass has these stages:

1. Exhaustive search: if all wagon loads can be listed, one MIP solves the whole problem.
2. Lagrangian relaxation of the rules that tie wagons together. Subgradient steps move the multipliers, while an LP
   moves fractional compositions within a trust region. Any multipliers give a cut: a linear bound on earnings.
3. Rounding: simulated annealing on those cuts turns the fractional compositions into whole ones.
4. Local search: the same annealing proposes other compositions. Each gets a trial loading and a new cut, and joins a
   pool, from which set partitioning picks one train per family within the fleet.
5. The Lagrangian bound: a MIP over whole compositions, under the cuts.
6. Loading: a long simulated annealing of the shipments on the chosen trains.

With a start and a cost of a change, it does none of this, and updates the start instead: see `update.py`.
"""

from functools import partial

import numpy as np

from hinterland.planners.compositions.methods.auto import exhaustive_search
from hinterland.planners.compositions.methods.auto.annealing import AnnealingSettings, CompositionAnnealer
from hinterland.planners.compositions.methods.auto.lagrangian_bound import Cut, lagrangian_bound, lowest_cuts
from hinterland.planners.compositions.methods.auto.lagrangian_relaxation import LagrangianRelaxation
from hinterland.planners.compositions.methods.auto.local_search import LocalSearch
from hinterland.planners.compositions.methods.auto.mip import WAGON_TOLERANCE
from hinterland.planners.compositions.methods.auto.set_partitioning import Pool
from hinterland.planners.compositions.methods.auto.update import has_something_to_keep, update
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains, repaired
from hinterland.planners.compositions.methods.run import CompositionsRun, run_search
from hinterland.planners.compositions.methods.train import Train, bare_trains, total_profit, wagons_of
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_PASS_GROWTH = 5
_SHORTEST_PASS_S = 0.5
_SHORTEST_PASS_S_PER_SHIPMENT = 1e-4
"""A shorter pass would end before its multipliers mean anything."""

_FIRST_PLAN_SHARE = 0.5
_FIRST_PLAN_GRACE_S = 0.2
_LOADING_MOVES_PER_S = 2.5e6
_TRIAL_MOVES_PER_SHIPMENT = (20, 300)
"""With fewer, a trial loading is too noisy to compare trains. More would be better spent on further trials."""
_MOST_ROUNDS = 3000
"""Of the relaxation in one pass. By then it has converged."""
_ROUNDING_MOVES_PER_FAMILY = 30_000
_CUT_ROWS = 500
"""About as many as HiGHS can branch with in a second."""
_ROUNDS_FOR_ADVICE = 150
_LEAST_ROUNDS_FOR_ADVICE = 30
"""After fewer, the shadow prices are mostly noise."""


def solve(request: Request[Problem]) -> Outcome:
    run = CompositionsRun(request)
    return update(run) if has_something_to_keep(run) else run_search(run, _search)


def _search(run: CompositionsRun) -> None:
    run.report("First plan")
    first_budget = run.budget.part(_FIRST_PLAN_SHARE)
    run.offer(Construction().build(bare_trains(run.model), first_budget, grace_s=_FIRST_PLAN_GRACE_S))
    passes = _Passes(run)
    shortest = max(_SHORTEST_PASS_S, _SHORTEST_PASS_S_PER_SHIPMENT * len(run.problem.shipments))
    count = 1 + int(np.log(max(1.0, run.budget.left / shortest)) / np.log(_PASS_GROWTH))
    for to_come in range(count, 0, -1):
        # The first term of a geometric series that adds up to all that is left.
        passes.run_one(run.budget.part((_PASS_GROWTH - 1) / (_PASS_GROWTH**to_come - 1)))
    passes.advise()


class _Passes:
    """The stages of a pass. Multipliers and cuts carry over from one pass to the next, and the pool does not."""

    _trial_cooling: Cooling
    _final_cooling: Cooling
    _cuts: list[Cut]
    """Per family, at the fractional compositions."""
    _annealer: CompositionAnnealer
    _pool: Pool

    def __init__(self, run: CompositionsRun) -> None:
        self._run = run
        self._model = run.model
        self._choices = exhaustive_search.list_choices(run.model)
        self._relaxation = LagrangianRelaxation(run.model, wagons_of(run.model, run.best))
        self._local_search = LocalSearch(run.model, self._relaxation.multipliers, run.generator)
        self._is_first = True

    def run_one(self, budget: Budget) -> None:
        """Each stage takes a share of what the earlier ones have left."""
        moves_per_shipment = (
            budget.left * budget.workers * _LOADING_MOVES_PER_S / max(1, len(self._run.problem.shipments))
        )
        self._trial_cooling = Cooling.brief(float(np.clip(moves_per_shipment**0.5, *_TRIAL_MOVES_PER_SHIPMENT)))
        self._final_cooling = Cooling.thorough(moves_per_shipment)
        for stage, share in (
            (self._search_exhaustively, 0.5),
            (self._relax, 0.36),
            (self._round, 0.2),
            (self._search_locally, 0.64),
            (self._tighten_bound, 0.2),
            (self._load, 1.0),
        ):
            if self._run.budget.expired or self._run.is_proven:
                return
            stage(budget.part(share))
        self._is_first = False

    def advise(self) -> None:
        """Estimate what more wagons, length and weight would earn. A case that was solved at once has no prices yet."""
        relaxation = self._relaxation
        if not relaxation.rounds:
            relaxation.run(self._run.budget.part(at_most=_SHORTEST_PASS_S), most_rounds=_ROUNDS_FOR_ADVICE)
        if relaxation.rounds >= _LEAST_ROUNDS_FOR_ADVICE:
            self._run.details["advice"] = relaxation.advice()

    def _search_exhaustively(self, budget: Budget) -> None:
        if self._choices is None:
            return
        run = self._run
        run.report("Trying every load")
        trains, bound = exhaustive_search.solve_exactly(self._model, self._choices, budget)
        if trains is not None:  # HiGHS's tolerances may let a train slip over its weight limit.
            run.offer([repaired(train, run.generator) for train in trains])
        run.incumbent.prove(bound)

    def _relax(self, budget: Budget) -> None:
        run = self._run
        run.report("Pricing wagons")
        self._relaxation.run(budget.part(0.97), most_rounds=_MOST_ROUNDS)  # The rest is for the cuts.
        self._cuts, usage = self._relaxation.cuts(budget)
        self._annealer = CompositionAnnealer(self._model, self._cuts, usage, self._relaxation.wagons)
        for family, cut in enumerate(self._cuts):
            self._local_search.add_cut(family, cut)
        run.incumbent.prove(lagrangian_bound(self._model, self._one_cut_each(), run.budget, whole=False))

    def _round(self, budget: Budget) -> None:
        """Start the pool with whole trains near the fractional ones, and with those of the best plan."""
        run = self._run
        model = self._model
        run.report("Forming trains")
        fractional = self._relaxation.wagons
        rounded_down = np.floor(fractional + WAGON_TOLERANCE).astype(np.int64)
        start = rounded_down if model.fleet.is_feasible(rounded_down) else model.fleet.least
        settings = AnnealingSettings(
            proximal_weight=1.0, hot=0.03, moves=_ROUNDING_MOVES_PER_FAMILY * len(model.families)
        )
        wagons = self._annealer.propose(
            self._one_cut_each(), settings, budget.part(0.3), run.generator, start=start, centre=fractional
        )
        rounded = [train.recomposed(own) for train, own in zip(run.best, wagons, strict=True)]
        rounded = load_trains(rounded, self._trial_cooling, budget.part(0.55), run.generator)
        known = run.best
        if not self._is_first:  # No briefly loaded trial could beat a polished loading, so these are loaded afresh.
            known = [Train.empty(model, train.family, train.wagons) for train in known]
        known = load_trains(known, self._trial_cooling, budget.part(), run.generator)
        better, worse = sorted((rounded, known), key=total_profit, reverse=True)
        self._pool = Pool(model, better)
        self._pool.add(worse)
        run.offer(better)

    def _search_locally(self, budget: Budget) -> None:
        self._run.report("Exchanging wagons")
        while not budget.expired:
            self._local_search.step(self._annealer, self._pool, self._trial_cooling, budget)
            self._run.offer(self._pool.chosen)

    def _tighten_bound(self, budget: Budget) -> None:
        """Many cuts prove more, but if time is short one per family gets further. So both are tried."""
        self._run.report("Proving")
        present = wagons_of(self._model, self._pool.chosen)
        blocks = sum(len(family.blocks) for family in self._model.families)
        per_family = int(_CUT_ROWS * max(1.0, budget.left) ** 0.5) // max(1, blocks)
        many = [
            [first, *lowest_cuts(others, wagons, per_family)]
            for first, others, wagons in zip(self._cuts, self._local_search.cuts, present, strict=True)
        ]
        prove = partial(lagrangian_bound, self._model, budget=budget, whole=True)
        for bound in budget.map(prove, [many, self._one_cut_each()]):
            self._run.incumbent.prove(bound)

    def _load(self, budget: Budget) -> None:
        """Load the chosen trains thoroughly, and then take the best mix of those and the best trains before them."""
        run = self._run
        run.report("Loading")
        final = Pool(self._model, run.best)
        loaded = load_trains(self._pool.chosen, self._final_cooling, budget.part(0.98), run.generator)
        final.add(loaded)
        run.offer(loaded)
        final.choose(budget)
        run.offer(final.chosen)

    def _one_cut_each(self) -> list[list[Cut]]:
        return [[cut] for cut in self._cuts]
