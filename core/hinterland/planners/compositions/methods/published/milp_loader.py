"""The exact loader, Relax & Fix and Ignore & Fix (4.2.3 to 4.2.5): one MILP per block, or one per stretch of time."""

import math
import threading
from dataclasses import dataclass, field
from operator import le

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels.given_loading import best_loads_by_service
from hinterland.planners.compositions.methods.kernels.instance import NO_SHIPMENT, Residuals
from hinterland.planners.compositions.methods.kernels.trials import Trials
from hinterland.planners.compositions.methods.published.mip import Combination, WagonRun, best_loads
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader, WagonLoader, load_wanted
from hinterland.planners.compositions.problem import MINUTES_PER_DAY
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Bools, Floats, Ints

_ROUNDING = 1e-9


@dataclass
class LoaderTally:
    """What a MILP loader really did. Any thread may add to it."""

    wagons: int = 0
    """Wagons that it was asked to load."""
    greedy_wagons: int = 0
    """Those that the greedy loader loaded wholly or in part, because the budget had ended."""
    milps: int = 0
    cut_short: int = 0
    """MILPs that used up their time, and so may not be optimal."""
    _guard: threading.Lock = field(default_factory=threading.Lock)

    def count_wagons(self, wagons: int, *, by_greedy: bool) -> None:
        with self._guard:
            self.wagons += wagons
            if by_greedy:
                self.greedy_wagons += wagons

    def count_milp(self, *, cut_short: bool) -> None:
        with self._guard:
            self.milps += 1
            if cut_short:
                self.cut_short += 1


@dataclass(frozen=True)
class MilpLoader(WagonLoader):
    """Each MILP starts from the greedy loader's loads. Once its own budget has ended, it is the greedy loader."""

    budget: Budget
    greedy: GreedyLoader
    seconds_each: float
    window_h: float = math.inf
    """The thesis's delta: the services within this many hours are whole in one step."""
    fix_h: float = math.inf
    """The thesis's epsilon: those within this many hours are then fixed."""
    relaxes: bool = False
    """Whether later services are in the MILP as fractions, or are left out."""
    tally: LoaderTally = field(default_factory=LoaderTally)

    def upper_bounds(self, builder: TrainBuilder, trials: Trials) -> Floats | None:
        if self.budget.expired:
            return None
        _, values = self._best_loads_by_service(builder, trials)
        return np.asarray(values.sum(axis=1))

    def __call__(self, builder: TrainBuilder, trials: Trials, budget: Budget) -> None:
        if self.budget.expired:
            self.greedy(builder, trials, budget)
            self.tally.count_wagons(len(trials.gains), by_greedy=True)
            return
        for number in range(len(trials.gains)):
            self._load_one(builder, trials.only(number), budget)

    def _load_one(self, builder: TrainBuilder, trial: Trials, budget: Budget) -> None:
        start = trial.copy()
        self.greedy(builder, start, budget)
        wanted = np.zeros_like(trial.loads[0])
        blocks = [builder.family.block_services(block) for block in builder.family.blocks]
        if self.window_h == math.inf and not trial.loads.any():
            blocks = self._solve_easy_blocks(builder, trial, blocks, wanted)
        finished = self.budget.map(
            lambda block: self._solve_block(builder, trial, start.loads[0], block, wanted), blocks
        )
        load_wanted(builder, trial, wanted[None])
        self.tally.count_wagons(1, by_greedy=not all(finished))

    def _solve_easy_blocks(self, builder: TrainBuilder, trial: Trials, blocks: list[Ints], wanted: Array) -> list[Ints]:
        """Where each service can have its own best load, that is the MILP's optimum. Returns the other blocks."""
        (best,), (values,) = self._best_loads_by_service(builder, trial)
        unsolved = []
        for services in blocks:
            own = np.zeros_like(best)
            own[services] = best[services]
            tried = trial.copy()
            shipments = own[own != NO_SHIPMENT]
            if len(np.unique(shipments)) == len(shipments):
                load_wanted(builder, tried, own[None])
            if tried.gains[0] >= values[services].sum() - _ROUNDING:
                wanted[services] = tried.loads[0, services]
            else:
                unsolved.append(services)
        return unsolved

    def _solve_block(self, builder: TrainBuilder, trial: Trials, start: Array, services: Ints, wanted: Array) -> bool:
        """Write the loads of these services to `wanted`, step by step. Tells whether each had time for its MILP."""
        family = builder.family
        residuals = Residuals(trial.spare_kg[0].copy(), trial.missing_units[0].copy())
        is_waiting = builder.is_waiting.copy()
        hours = _arrival_hours(builder)
        is_finished = True
        while len(services):
            is_whole, is_fixed = self._next_step(hours[services])
            modelled = services if self.relaxes else services[is_whole]
            loads = {t: [s for s in start[t].tolist() if is_waiting[s]] for t in modelled.tolist()}
            if self.budget.expired:
                is_finished = False
            else:
                relaxed = set(services[~is_whole].tolist())
                runs = {t: _wagon_run(builder, trial, t, is_waiting, load, t in relaxed) for t, load in loads.items()}
                own_budget = self.budget.part(at_most=self.seconds_each)
                loads = best_loads(family, residuals, runs, own_budget)
                self.tally.count_milp(cut_short=own_budget.expired)
            fixed = np.zeros_like(wanted)
            for t in services[is_fixed].tolist():
                load = sorted(loads.get(t, []), reverse=True)
                fixed[t, : len(load)] = load
                wanted[t] = fixed[t]
            family.subtract_loads(residuals, fixed)
            is_waiting[fixed] = False
            services = services[~is_fixed]
        return is_finished

    def _next_step(self, hours: Floats) -> tuple[Bools, Bools]:
        """Of the services that are not yet fixed, those that are whole in the next step, and those that it fixes.

        These are the sets (14) to (17). Steps that would fix nothing are skipped.
        """
        passed_h = 0.0
        if self.fix_h < math.inf:
            passed_h = max(0, math.ceil(hours.min() / self.fix_h) - 1) * self.fix_h
        is_whole = hours <= passed_h + self.window_h
        if is_whole.all():
            return is_whole, is_whole
        is_fixed = hours <= max(passed_h + self.fix_h, hours.min())
        return is_whole | is_fixed, is_fixed

    def _best_loads_by_service(self, builder: TrainBuilder, trials: Trials) -> tuple[Array, Floats]:
        """The loads [trial, service, place] and their values [trial, service]."""
        model = builder.model
        family = builder.family
        self.budget.charge(work_costs.ranking_candidates(len(trials.gains), family))
        loads = np.zeros_like(trials.loads)
        values = np.zeros(trials.schemes.shape)
        best_loads_by_service(
            model.lookup, family.instance, trials, builder.is_waiting, model.ranking(family), loads, values
        )
        return loads, values


def _arrival_hours(builder: TrainBuilder) -> Floats:
    """Each service's arrival since the horizon began. A long leg is fixed with its short leg, and gets that one's."""
    services = builder.model.problem.services
    own = builder.family.services
    if not len(own):
        return np.zeros(0)
    first_midnight = services.departure.min() // MINUTES_PER_DAY * MINUTES_PER_DAY
    timed_by = np.where(services.short_leg[own] >= 0, services.short_leg[own], own)
    return np.asarray((services.arrival[timed_by] - first_midnight) / 60)


def _wagon_run(
    builder: TrainBuilder, trial: Trials, service: int, is_waiting: Bools, start: list[int], is_relaxed: bool
) -> WagonRun:
    family = builder.family
    aboard = [shipment for shipment in trial.loads[0, service].tolist() if shipment != NO_SHIPMENT]
    candidates = family.candidates(service)
    candidates = candidates[is_waiting[candidates]]
    shipments = np.union1d(candidates[~_is_dominated(family, candidates)], aboard + start).astype(np.int64)
    return WagonRun(_combinations(builder, trial.schemes[0, service], shipments), aboard, start, is_relaxed)


def _is_dominated(family: Family, candidates: Array) -> Bools:
    """A shipment is never needed if a wagonful of others are as good in every way and have no other service."""
    items = family.instance.shipments[candidates]
    is_as_good = np.tri(len(items), k=-1, dtype=bool)  # Candidates come by falling revenue.
    is_as_good &= family.option_counts[candidates] == 1
    is_as_good &= items["type"] == items["type"][:, None]
    is_as_good &= items["units"] >= items["units"][:, None]
    is_as_good &= items["weight_kg"] <= items["weight_kg"][:, None]
    return np.asarray(is_as_good.sum(axis=1) >= POSITIONS)


def _combinations(builder: TrainBuilder, scheme: int, shipments: Ints) -> list[Combination]:
    """Those of the scheme, less any that takes only what another takes too."""
    kinds, levels = builder.model.combinations(scheme)
    items = builder.family.instance.shipments[shipments]
    takes = builder.model.kind_members[kinds][:, :, items["type"]] & (levels[:, :, None] >= items["level"])
    distinct = dict.fromkeys(tuple(frozenset(shipments[position].tolist()) for position in each) for each in takes)

    def is_covered(one: Combination) -> bool:
        return any(other is not one and all(map(le, one, other)) for other in distinct)

    return [one for one in distinct if any(one) and not is_covered(one)]
