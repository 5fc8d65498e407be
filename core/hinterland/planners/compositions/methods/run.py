"""What all methods do before and after their own work: locks, the start, the value of today's trains, and the plan."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from hinterland.planners.compositions import precheck
from hinterland.planners.compositions.changes import past_of
from hinterland.planners.compositions.check import judge
from hinterland.planners.compositions.edits.locking import with_closed_services_locked
from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.baseline import value_initial_trains
from hinterland.planners.compositions.methods.load_annealing import repaired
from hinterland.planners.compositions.methods.locks import Locks, lock_obstacles
from hinterland.planners.compositions.methods.placement import Placement
from hinterland.planners.compositions.methods.plan_tables import loads_of, plan_of, trains_of
from hinterland.planners.compositions.methods.train import (
    Train,
    Trains,
    bare_trains,
    must_rides_missed,
    plain_profit,
    total_profit,
    wagons_of,
)
from hinterland.planners.compositions.methods.wagon_loader import has_room
from hinterland.planners.compositions.plan import Plan, composition_table, load_table
from hinterland.planners.compositions.planner import CompositionsPlanner
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import COMPOSITIONS
from hinterland.planners.planner import Outcome, Request
from hinterland.planners.run import Run
from hinterland.planners.verdict import Finding
from hinterland.tables.table import Tables

_RESERVE_S_PER_SHIPMENT = 6e-6
"""Kept back from the search, for writing and checking the plan."""
_RESERVE_S_PER_LOAD_OF_START = 1.5e-5
"""Likewise, for aligning the plan with the start and listing the changes."""
_MUST_RIDE_GRACE_S = 0.3
"""Beyond the budget, for fitting in the must-rides that a method has left behind."""


class CompositionsRun(Run[Problem, Plan, Trains]):
    """A run whose solutions are trains. They know their own profit, so the checker sees only the last."""

    def __init__(self, request: Request[Problem], *, any_wagons: bool = False) -> None:
        """`any_wagons` is for a method whose trains are given, and may break a rule."""
        super().__init__(CompositionsPlanner(), request)
        self.start = with_closed_services_locked(self.start)
        self._any_wagons = any_wagons
        self.generator = np.random.default_rng(request.budget.seed)
        self.start_trains: Trains | None = None
        """The start less its unsound loads. None if there is no start, or if its wagons break a rule."""

    @cached_property
    def locks(self) -> Locks:
        return Locks.of(self.start)

    @cached_property
    def model(self) -> Model:
        """It may be asked for only once the locks are known to be sound."""
        self.budget.charge(work_costs.modelling(self.problem))
        return Model(self.problem, self.locks, any_wagons=self._any_wagons, change_cost=self.change_cost)

    @property
    def best(self) -> Trains:
        """The best trains so far. Before the first offer, they are the bare ones."""
        return self.incumbent.solution or bare_trains(self.model)

    @property
    def is_proven(self) -> bool:
        """Whether the bound shows that no trains are better, even if the best leave a must-ride behind."""
        return self.planner.proves(self.incumbent.bound, total_profit(self.best))

    def obstacles(self) -> list[Finding]:
        """What rules out every plan. Requirements cannot, once all wagons are frozen."""
        of_the_input = [] if self.locks.is_frozen.all() else list(precheck.obstacles(self.problem))
        return of_the_input or lock_obstacles(self.locks)

    def offer(self, trains: Trains, *, is_start: bool = False) -> bool:
        """Keep the trains if they are the best so far, and tell whether they were."""
        missed = must_rides_missed(trains)
        return self.incumbent.offer(list(trains), plain_profit(trains), broken_rules=missed, is_start=is_start)

    def offer_start(self) -> None:
        """Repair the start's loads and offer it, if its wagons keep every rule."""
        fleet = self.model.fleet
        wagons = np.maximum(self.start.wagons.reshape(fleet.shape), fleet.least)
        if self.has_start and fleet.is_feasible(wagons):
            self.start_trains = [repaired(train, self.generator) for train in trains_of(self.model, self.start, wagons)]
            self.offer(self.start_trains, is_start=True)

    def tables_of(self, solution: Trains) -> Tables:
        """A must-ride that the method has left behind is fitted in here, if an ejection chain makes room for it."""
        if not must_rides_missed(solution):
            return plan_of(self.model, solution)
        problem = self.problem
        wagons = wagons_of(self.model, solution).reshape(problem.shape)
        placement = Placement(problem, wagons, loads_of(self.model, solution), self.locks.loads, change_cost=0.0)
        placement.fit_in(self.locks.is_free, self.budget.regardless(_MUST_RIDE_GRACE_S))
        return self.locks.tables_with(wagons, load_table(problem, placement.loads()))

    def outcome(self, alternatives: Mapping[str, Tables] | None = None) -> Outcome:
        """Premiums are in the bound, so it is given only if every must-ride that has one rides."""
        outcome = super().outcome(alternatives)
        return (
            replace(outcome, bound=None, is_start=False)
            if must_rides_missed(self.incumbent.solution or [])
            else outcome
        )

    def note_the_past(self) -> None:
        """Say so if what cannot be changed any more breaks a rule."""
        past = past_of(self.problem, self.start.tables)
        if past is None or not self.locks.is_frozen.any():
            return
        unfrozen = composition_table(self.problem, self.problem.required * ~self.locks.is_frozen[:, None, None])
        plan = Plan(self.problem, {**past, COMPOSITIONS.name: past[COMPOSITIONS.name].appended(unfrozen)}, self.start)
        if any(finding.rule not in ("must-ride", "known-name") for finding in judge(plan).violations):
            self.note("What has already run breaks a rule. It stays as it is, and the rest was planned.")


def run_search(run: CompositionsRun, search: Callable[[CompositionsRun], None]) -> Outcome:
    """Run a method that chooses compositions. `search` offers trains, and is skipped if there is no choice."""
    if obstacles := run.obstacles():
        return Outcome(None, obstacles=obstacles)
    run.note_the_past()
    model = run.model
    run.report("Valuing today's trains")
    run.details |= value_initial_trains(model, run.budget)
    reserve_s = _RESERVE_S_PER_SHIPMENT * len(run.problem.shipments)
    reserve_s += _RESERVE_S_PER_LOAD_OF_START * (len(run.start.loads) - len(run.locks.kept_loads))
    run.budget = run.budget.fresh(run.budget.left - reserve_s)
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
