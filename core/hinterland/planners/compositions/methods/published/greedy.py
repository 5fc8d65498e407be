"""`greedy` and `random-greedy`: the construction heuristic once (4.1), or randomised and repeated (4.1.1)."""

import itertools
import math
from collections.abc import Callable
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
    return run_search(CompositionsRun(request), _construct_once)


def random_greedy(request: Request[Problem]) -> Outcome:
    return run_search(CompositionsRun(request), _construct_repeatedly)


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
        run.offer(plain_plan(run, loaders.construction(loaders.named_by("loader", run.budget)), run.start_trains))
    loaders.report()


def _construct_and_reload(run: CompositionsRun, loaders: Loaders) -> None:
    """A MILP fills trains to their weight limit sooner, and Algorithm 3 then takes no further wagon.

    So the greedy loader's plan can be the better one. Whichever is gets its wagons loaded again by the MILP.
    """
    milp_loader = loaders.named_by("loader", run.budget.part(_SHARE_BEFORE_RELOADING))
    by_greedy = plain_plan(run, loaders.construction(loaders.greedy), run.start_trains)
    run.offer(by_greedy)
    by_milp = plain_plan(run, loaders.construction(milp_loader), run.start_trains)
    run.offer(by_milp)
    if total_profit(by_greedy) > total_profit(by_milp) + LEAST_GAIN:
        run.note("The greedy loader led to the better plan, so its wagons were kept for the MILP loader to load again.")
    run.report("Loading each wagon again")
    loader = loaders.named_by("loader", run.budget)
    run.offer(run.budget.map(lambda train: _reloaded(train, loader, run.budget), run.best))


def plain_plan(run: CompositionsRun, construction: Construction, start: Trains | None = None) -> Trains:
    """The construction that always picks a best group, and draws among equals (5.1.3).

    It has a generator of its own, so that all three methods get the same plan from one seed.
    """
    generator = np.random.default_rng(run.budget.seed)
    return replace(construction, alpha=1.0).build(start or bare_trains(run.model), run.budget, generator)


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
    plain_profit = total_profit(offer_plain_plan(run, loaders))
    run.report("Building plans")
    profits: list[float] = []

    def add(plan: Trains) -> None:
        run.offer(plan)
        profits.append(total_profit(plan))

    build_random_plans(run, loaders, run.budget, add)
    run.details["constructions"] = len(profits)
    run.note(f"Randomised plans constructed: {len(profits):,}.")
    if max(profits, default=-math.inf) <= plain_profit + LEAST_GAIN:
        run.note("No randomised plan was better than the plain greedy one.")
    loaders.report()


def offer_plain_plan(run: CompositionsRun, loaders: Loaders) -> Trains:
    """Give a randomised method a plan that it cannot end below, however short its budget."""
    run.report("Plain greedy plan")
    plan = plain_plan(run, loaders.construction(loaders.named_by("loader", run.budget)))
    run.offer(plan)
    return plan


def build_random_plans(
    run: CompositionsRun, loaders: Loaders, budget: Budget, add: Callable[[Trains], None], most: float = math.inf
) -> None:
    """Pass randomised constructions to `add`, from every worker, until the budget ends or there are `most`."""
    alone = replace(budget, workers=1)
    construction = loaders.construction(loaders.named_by("loader", alone))
    numbers = itertools.count()

    def work(generator: np.random.Generator) -> None:
        while not budget.expired and next(numbers) < most:
            plan = construction.build(bare_trains(run.model), alone, generator, grace_s=0.0)
            if not budget.expired:  # Otherwise it may be unfinished.
                add(plan)

    budget.map(work, run.generator.spawn(budget.workers))
