"""What all methods do before and after their own work: locks, the start, today's value and the plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import wraps
from typing import Any

import numpy as np

from hinterland.planners.compositions import precheck
from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.construction import bare_trains
from hinterland.planners.compositions.methods.loader import Loader
from hinterland.planners.compositions.methods.locks import Locks, lock_obstacles
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.today import value_of_today
from hinterland.planners.compositions.methods.train import Train, plan_of, total_profit, trains_of
from hinterland.planners.compositions.methods.wagon_loaders import has_room
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget, Reporter
from hinterland.tables.settings import Values

_KEPT_FOR_THE_PLAN_S_PER_SHIPMENT = 6e-6


@dataclass
class Job:
    """A solve in progress. A method offers it trains, and it keeps the best."""

    model: Model
    parameters: Values
    budget: Budget
    report: Reporter
    generator: np.random.Generator
    start: list[Train] | None
    """The plan to continue from, less its unsound loads; None if there is none or its wagons break a rule."""
    best: list[Train]
    bound: float | None = None
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def profit(self) -> float:
        return total_profit(self.best)

    def offer(self, trains: Sequence[Train]) -> None:
        if total_profit(trains) >= self.profit:
            self.best = list(trains)
            self.report(objective=self.profit)

    def prove(self, bound: float) -> None:
        if bound < (np.inf if self.bound is None else self.bound):
            self.bound = bound
            self.report(bound=bound)


def _is_settled(bare: Train) -> bool:
    """Whether no wagon and no load could be added with gain to what locks and requirements ask for."""
    fleet = bare.model.fleet
    family = bare.family
    may_grow = fleet.most[family.number] > bare.wagons
    could_earn = family.gains.any() or fleet.bonus_per_m[family.number].any()
    saves_shunting = fleet.value_of_one_more(family.number, bare.wagons) > 0
    return not (may_grow & (could_earn | saves_shunting)).any() and not has_room(bare)


def method(work: Callable[[Job], None]) -> Callable[[Request[Problem]], Outcome]:
    """Makes a planner's method of a function that offers trains to a job."""

    @wraps(work)
    def run(request: Request[Problem]) -> Outcome:
        problem = request.problem
        start = Plan(problem, request.start or {})
        if obstacles := list(precheck.obstacles(problem)) or lock_obstacles(problem, start):
            return Outcome(None, obstacles=obstacles)
        model = Model(problem, Locks.of(start))
        generator = np.random.default_rng(request.budget.seed)
        request.budget.charge(effort.modelling(problem))
        request.report("Valuing today's trains")
        details = value_of_today(model, request.budget)
        budget = request.budget.fresh(request.budget.left - _KEPT_FOR_THE_PLAN_S_PER_SHIPMENT * len(problem.shipments))
        job = Job(
            model, request.parameters, budget, request.report, generator, None, bare_trains(model), details=details
        )
        wagons = np.maximum(start.wagons.reshape(model.fleet.shape), model.fleet.least)
        if request.start is not None and model.fleet.is_feasible(wagons):
            job.start = [Loader(train, generator).result() for train in trains_of(model, start, wagons)]
            job.offer(job.start)
        if all(_is_settled(train) for train in bare_trains(model)):
            job.prove(job.profit)
        else:
            work(job)
        job.report(objective=job.profit)
        return Outcome(plan_of(model, job.best), job.bound, details=job.details)

    return run
