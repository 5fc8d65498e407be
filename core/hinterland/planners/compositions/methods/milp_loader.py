"""The exact loader, Relax & Fix and Ignore & Fix (4.2.3 to 4.2.5): one MILP, or one per stretch of time."""

import math
from dataclasses import dataclass
from operator import le

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.draft import Draft, book_loads, copied
from hinterland.planners.compositions.methods.kernels.given_loading import wish
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.kernels.records import NOBODY, Ledger
from hinterland.planners.compositions.methods.loading_milp import Combination, Run, best_loads
from hinterland.planners.compositions.methods.wagon_loaders import GreedyLoader, WagonLoader, load_wanted
from hinterland.planners.compositions.problem import MINUTES_PER_DAY
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Bools, Floats, Ints


@dataclass(frozen=True)
class MilpLoader(WagonLoader):
    """Once its budget has ended, it is the greedy loader."""

    budget: Budget
    greedy: GreedyLoader
    seconds_each: float
    window_h: float = math.inf
    """The services within this many hours are whole, and those within `fix_h` are then fixed."""
    fix_h: float = math.inf
    relaxes: bool = False
    """Whether later services are in the model as fractions, or left out."""

    def ceilings(self, draft: Draft, trials: Trials) -> Floats | None:
        return None if self.budget.expired else self._wishes(draft, trials)[1].sum(axis=1)

    def __call__(self, draft: Draft, trials: Trials, budget: Budget) -> None:
        if self.budget.expired:
            self.greedy(draft, trials, budget)
            return
        for index in range(len(trials.gains)):
            trial = Trials(*(part[index : index + 1] for part in trials))
            self.greedy(draft, start := copied(trial), budget)
            wanted = np.zeros_like(trial.loads)
            blocks = [np.arange(span["first_service"], span["end_service"]) for span in draft.family.demand.blocks]
            unsolved = self._grant_wishes(draft, trial, blocks, wanted[0])
            self.budget.map(lambda block: self._solve(draft, trial, start.loads[0], block, wanted[0]), unsolved)  # noqa: B023
            load_wanted(draft, trial, wanted)

    def _grant_wishes(self, draft: Draft, trial: Trials, blocks: list[Ints], wanted: Array) -> list[Ints]:
        """Where each service can have its own best load, that is the MILP's optimum. Returns the other blocks."""
        if trial.loads.any() or self.window_h < math.inf:
            return blocks
        (wishes,), (values,) = self._wishes(draft, trial)
        unsolved = []
        for block in blocks:
            own = np.zeros_like(trial.loads)
            tried = copied(trial)
            own[0, block] = wishes[block]
            if len(np.unique(own[own != NOBODY])) == np.count_nonzero(own):
                load_wanted(draft, tried, own)
            if tried.gains[0] >= values[block].sum() - 1e-9:
                wanted[block] = tried.loads[0, block]
            else:
                unsolved.append(block)
        return unsolved

    def _solve(self, draft: Draft, trial: Trials, start: Array, block: Ints, wanted: Array) -> None:
        ledger = Ledger(trial.spare_kg[0].copy(), trial.missing_units[0].copy())
        is_waiting = draft.is_waiting.copy()
        hours = _hours(draft)
        passed = 0.0
        while len(block):
            if self.fix_h < math.inf:  # Steps that would fix nothing are skipped.
                passed = max(0, math.ceil(hours[block].min() / self.fix_h) - 1) * self.fix_h
            is_whole = hours[block] <= passed + self.window_h
            is_fixed = is_whole if is_whole.all() else hours[block] <= max(passed + self.fix_h, hours[block].min())
            modelled = block if self.relaxes else block[is_whole | is_fixed]
            firsts = {t: [s for s in start[t].tolist() if is_waiting[s]] for t in modelled.tolist()}
            loads = firsts
            if not self.budget.expired:
                relaxed = set(block[~(is_whole | is_fixed)].tolist())
                runs = {t: _run(draft, trial, t, is_waiting, first, t in relaxed) for t, first in firsts.items()}
                loads = best_loads(draft.family.demand, ledger, runs, self.budget.part(at_most=self.seconds_each))
            fixed = np.zeros_like(wanted)
            for t in block[is_fixed].tolist():
                fixed[t, : len(loads.get(t, []))] = sorted(loads.get(t, []), reverse=True)
            wanted[block[is_fixed]] = fixed[block[is_fixed]]
            book_loads(draft.family.demand, ledger, fixed)
            is_waiting[fixed] = False
            block = block[~is_fixed]

    def _wishes(self, draft: Draft, trials: Trials) -> tuple[Array, Floats]:
        self.budget.charge(effort.ranking_candidates(len(trials.gains), draft.family))
        wanted = np.zeros_like(trials.loads)
        values = np.zeros(trials.schemes.shape)
        ranking = draft.model.ranking(draft.family)
        wish(draft.model.book, draft.family.demand, trials, draft.is_waiting, ranking, wanted, values)
        return wanted, values


def _hours(draft: Draft) -> Floats:
    """Each service's arrival since the horizon began. A long leg is fixed with its short leg."""
    services = draft.model.problem.services
    own = draft.family.services
    began = services.departure.min() // MINUTES_PER_DAY * MINUTES_PER_DAY if len(own) else 0
    return np.asarray(
        (services.arrival[np.where(services.short_leg[own] >= 0, services.short_leg[own], own)] - began) / 60
    )


def _run(draft: Draft, trial: Trials, service: int, is_waiting: Bools, first: list[int], is_relaxed: bool) -> Run:
    demand = draft.family.demand
    aboard = [s for s in trial.loads[0, service].tolist() if s != NOBODY]
    candidates = demand.candidates[demand.services[service]["first"] : demand.services[service]["end"]]
    candidates = candidates[is_waiting[candidates]]
    shipments = np.union1d(candidates[~_outclassed(demand.shipments[candidates])], aboard + first).astype(np.int64)
    return Run(_combinations(draft, trial.schemes[0, service], shipments), aboard, aboard + first, is_relaxed)


def _outclassed(items: Array) -> Bools:
    """A shipment is never needed if a wagonful of earlier ones are as good in every way and have no other service."""
    as_good = np.tri(len(items), k=-1, dtype=bool) & (items["end"] - items["first"] == 1)
    as_good &= (items["type"] == items["type"][:, None]) & (items["units"] >= items["units"][:, None])
    as_good &= items["weight_kg"] <= items["weight_kg"][:, None]  # They come by falling revenue.
    return np.asarray(as_good.sum(axis=1) >= POSITIONS)


def _combinations(draft: Draft, scheme: int, shipments: Ints) -> list[Combination]:
    """Those of the scheme, less any that takes only what another takes too."""
    kinds, levels = draft.model.combinations(scheme)
    items = draft.family.demand.shipments[shipments]
    takes = draft.model.kind_members[kinds][:, :, items["type"]] & (levels[:, :, None] >= items["level"])
    distinct = dict.fromkeys(tuple(frozenset(shipments[position].tolist()) for position in each) for each in takes)
    return [
        one
        for one in distinct
        if any(one) and not any(other is not one and all(map(le, one, other)) for other in distinct)
    ]
