"""What all methods do before and after their own work: locks, the start, the value of today's trains, and the plan."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from hinterland.planners.compositions import precheck
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.baseline import value_initial_trains
from hinterland.planners.compositions.methods.load_annealing import repaired
from hinterland.planners.compositions.methods.locks import Locks, lock_obstacles
from hinterland.planners.compositions.methods.plan_tables import plan_of, trains_of
from hinterland.planners.compositions.methods.train import Train, Trains, bare_trains, total_profit
from hinterland.planners.compositions.methods.wagon_loader import has_room
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.planner import CompositionsPlanner
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.planners.run import Run
from hinterland.tables.table import Tables

_RESERVE_S_PER_SHIPMENT = 6e-6
"""Kept back from the search, for writing and checking the plan."""


class CompositionsRun(Run[Problem, Plan, Trains]):
    """A run whose solutions are trains. They know their own profit, so the checker sees only the last."""

    def __init__(self, request: Request[Problem], *, any_wagons: bool = False) -> None:
        """`any_wagons` is for a method whose trains are given, and may break a rule."""
        super().__init__(CompositionsPlanner(), request)
        self._any_wagons = any_wagons
        self.generator = np.random.default_rng(request.budget.seed)
        self.start_trains: Trains | None = None
        """The start less its unsound loads. None if there is no start, or if its wagons break a rule."""

    @cached_property
    def model(self) -> Model:
        """It may be asked for only once the locks are known to be sound."""
        self.budget.charge(work_costs.modelling(self.problem))
        return Model(self.problem, Locks.of(self.start), any_wagons=self._any_wagons)

    @property
    def best(self) -> Trains:
        """The best trains so far. Before the first offer, they are the bare ones."""
        return self.incumbent.solution or bare_trains(self.model)

    def offer(self, trains: Trains, *, is_start: bool = False) -> bool:
        """Keep the trains if they are the best so far, and tell whether they were."""
        return self.incumbent.offer(list(trains), total_profit(trains), is_start=is_start)

    def offer_start(self) -> None:
        """Repair the start's loads and offer it, if its wagons keep every rule."""
        fleet = self.model.fleet
        wagons = np.maximum(self.start.wagons.reshape(fleet.shape), fleet.least)
        if self.has_start and fleet.is_feasible(wagons):
            self.start_trains = [repaired(train, self.generator) for train in trains_of(self.model, self.start, wagons)]
            self.offer(self.start_trains, is_start=True)

    def tables_of(self, solution: Trains) -> Tables:
        return plan_of(self.model, solution)


def run_search(request: Request[Problem], search: Callable[[CompositionsRun], None]) -> Outcome:
    """Run a method that chooses compositions. `search` offers trains, and is skipped if there is no choice."""
    run = CompositionsRun(request)
    obstacles = list(precheck.obstacles(run.problem)) or lock_obstacles(run.problem, run.start)
    if obstacles:
        return Outcome(None, obstacles=obstacles)
    model = run.model
    run.report("Valuing today's trains")
    run.details |= value_initial_trains(model, run.budget)
    run.budget = run.budget.fresh(run.budget.left - _RESERVE_S_PER_SHIPMENT * len(run.problem.shipments))
    run.offer_start()
    bare = bare_trains(model)
    if all(_is_settled(train) for train in bare):
        run.offer(bare)
        run.incumbent.prove(total_profit(run.best))
    else:
        search(run)
        run.offer(bare)  # A start may be worse than nothing, and a search that builds on it may stay so.
    return run.outcome()


def _is_settled(bare: Train) -> bool:
    """Whether no wagon and no load could be added with gain to what locks and requirements ask for."""
    fleet = bare.model.fleet
    family = bare.family
    may_grow = fleet.most[family.number] > bare.wagons
    could_earn = family.gains.any() or fleet.bonus_per_m[family.number].any()
    saves_shunting = fleet.value_of_one_more(family.number, bare.wagons) > 0
    return not (may_grow & (could_earn | saves_shunting)).any() and not has_room(bare)
