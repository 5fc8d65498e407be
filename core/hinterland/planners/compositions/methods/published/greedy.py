"""`greedy` and `random-greedy`: the construction heuristic once (4.1), or randomised and repeated (4.1.1)."""

import math
import threading
from dataclasses import replace
from functools import partial

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.construction import LEAST_GAIN, Construction
from hinterland.planners.compositions.methods.published.loaders import Loaders
from hinterland.planners.compositions.methods.run import CompositionsRun, run_search
from hinterland.planners.compositions.methods.train import Train, Trains, bare_trains, total_profit
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import WagonLoader
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

_SHARE_BEFORE_RELOADING = 0.7


def greedy(request: Request[Problem]) -> Outcome:
    return run_search(request, _construct_once)


def random_greedy(request: Request[Problem]) -> Outcome:
    return run_search(request, _construct_repeatedly)


def _construct_once(run: CompositionsRun) -> None:
    loaders = Loaders(run, "loader")
    run.report("Adding wagons")
    if run.start_trains is not None:
        run.note("The construction went on from the wagons and loads of the start.")
    if not loaders.has_milp:
        run.ignore("reload", "only a MILP loader loads wagons again")
    if loaders.has_milp and run.parameters["reload"]:
        _construct_and_reload(run, loaders)
    else:
        run.offer(
            _plain_plan(run, loaders.construction(loaders.named_by("loader", run.budget)), run.budget, run.start_trains)
        )
    loaders.report()


def _construct_and_reload(run: CompositionsRun, loaders: Loaders) -> None:
    """A MILP fills trains to their weight limit sooner, and Algorithm 3 then takes no further wagon.

    So the greedy loader's plan can be the better one. Whichever is gets its wagons loaded again by the MILP.
    """
    milp_loader = loaders.named_by("loader", run.budget.part(_SHARE_BEFORE_RELOADING))
    by_greedy = _plain_plan(run, loaders.construction(loaders.greedy), run.budget, run.start_trains)
    run.offer(by_greedy)
    by_milp = _plain_plan(run, loaders.construction(milp_loader), run.budget, run.start_trains)
    run.offer(by_milp)
    if total_profit(by_greedy) > total_profit(by_milp) + LEAST_GAIN:
        run.note("The greedy loader led to the better plan, so its wagons were kept for the MILP loader to load again.")
    run.report("Loading each wagon again")
    loader = loaders.named_by("loader", run.budget)
    run.offer(run.budget.map(lambda train: _reloaded(train, loader, run.budget), run.best))


def _plain_plan(
    run: CompositionsRun, construction: Construction, budget: Budget, start: Trains | None = None
) -> Trains:
    """The construction that always picks a best group."""
    return construction.build(start or bare_trains(run.model), budget)


def _reloaded(train: Train, loader: WagonLoader, budget: Budget) -> Train:
    """Each wagon in turn is emptied and loaded again, until that gains nothing more."""
    before = -np.inf
    while train.profit > before + LEAST_GAIN:
        before = train.profit
        for wagon, place in enumerate(train.lineup.places()):
            if budget.expired:
                return train
            builder = TrainBuilder(train.unloaded(wagon))
            builder.fill(partial(loader, budget=budget), [place])
            budget.charge(work_costs.preparing_train(train.family))
            train = train.merged(builder.train())
    return train


def _construct_repeatedly(run: CompositionsRun) -> None:
    loaders = Loaders(run, "loader")
    run.report("Building plans")
    plans = RandomPlans(run, loaders)
    plans.build(run.budget)
    run.details["constructions"] = plans.count
    run.note(f"Plans constructed: {plans.count:,}, of which the first is the plain greedy one.")
    if not plans.beat_plain_plan:
        run.note("No randomised plan was better than that.")
    loaders.report()


class RandomPlans:
    """Randomised constructions on every worker, each of which is offered to the run."""

    def __init__(self, run: CompositionsRun, loaders: Loaders) -> None:
        self._run = run
        self._loaders = loaders
        self._guard = threading.Lock()
        self._best_profit = -math.inf
        self.count = 0
        self.plain_profit = -math.inf
        """Of the one plain greedy plan, which is included because chance seldom beats it on a large case."""

    @property
    def beat_plain_plan(self) -> bool:
        return self._best_profit > self.plain_profit + LEAST_GAIN

    def build(self, budget: Budget, keep: int | None = None) -> list[Trains]:
        """Go on until the budget ends, or until there are `keep` plans, which are then returned."""
        run = self._run
        alone = replace(budget, workers=1)
        construction = self._loaders.construction(self._loaders.named_by("loader", alone))
        generators = run.generator.spawn(budget.workers)
        kept: list[Trains] = []

        def add(plan: Trains) -> None:
            run.offer(plan)
            with self._guard:
                self.count += 1
                self._best_profit = max(self._best_profit, total_profit(plan))
                if keep is not None:
                    kept.append(plan)

        def work(worker: int) -> None:
            if worker == 0:  # This plan may take all of the run's time, so that there is a complete one.
                plain = _plain_plan(run, construction, replace(run.budget, workers=1))
                self.plain_profit = total_profit(plain)
                add(plain)
            while not budget.expired and (keep is None or self.count < keep):
                plan = construction.build(bare_trains(run.model), alone, generators[worker], grace_s=0.0)
                if not budget.expired:
                    add(plan)

        budget.map(work, range(budget.workers))
        return sorted(kept, key=total_profit, reverse=True)[:keep]
