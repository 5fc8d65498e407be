"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

from datetime import datetime

import numpy as np

from hinterland.planners.compositions import tables
from hinterland.planners.compositions.methods import enumeration
from hinterland.planners.compositions.methods.breeding import crossover
from hinterland.planners.compositions.methods.composer import Composer, Mood
from hinterland.planners.compositions.methods.construction import Construction, bare_trains
from hinterland.planners.compositions.methods.draft import Draft
from hinterland.planners.compositions.methods.kernels.greedy_loading import Trials
from hinterland.planners.compositions.methods.loader import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.milp_loader import MilpLoader
from hinterland.planners.compositions.methods.model import Model
from hinterland.planners.compositions.methods.relaxation import Relaxation
from hinterland.planners.compositions.methods.wagon_loaders import GreedyLoader, SortedLoader, WagonLoader, load_wanted
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.solving.budget import Budget
from hinterland.tables.schema import Kind, TableSpec, Value
from hinterland.tables.table import Table


class _WantingNothing(WagonLoader):
    """On a miniature, the MILP loader may be skipped before it calls its kernel."""

    def __call__(self, draft: Draft, trials: Trials, budget: Budget) -> None:
        load_wanted(draft, trials, np.zeros_like(trials.loads))


def exercise_kernels() -> None:
    given = {spec.name: Table.of(spec, {}) if spec.optional else _one_row(spec) for spec in tables.INPUTS}
    given["families"] = given["families"].put([0], {"max_weight_kg": 2.0})  # For the wagon and its load.
    problem = Problem(given, {setting.name: 0.0 for setting in tables.SHUNTING_SETTINGS})
    problem.shipments.revenue = np.array([10.0])  # So that the wagon pays.
    model = Model(problem, Locks.of(Plan(problem, {})))
    budget = Budget.of_work(3600)
    generator = np.random.default_rng(0)
    for loader in (_WantingNothing(), GreedyLoader(), SortedLoader(), MilpLoader(budget, GreedyLoader(), 1.0)):
        trains = Construction(loader).build(bare_trains(model), budget)
    load_trains(crossover(trains, trains, GreedyLoader(), per_wagon=True), Cooling(0.1, 0.1, 1), budget, generator)
    enumeration.list_choices(model)
    relaxation = Relaxation(model, model.fleet.least)
    relaxation.run(budget, most_rounds=1)
    cuts, usage = relaxation.cuts(budget)
    least = model.fleet.least
    planes = [[cut] for cut in cuts]
    Composer(model, cuts, usage, relaxation.wagons).propose(planes, least, least, Mood(1, 0.1, 1), budget, generator)


def _one_row(spec: TableSpec) -> Table:
    """Everything is called A and is 1 long, heavy or dear: one shipment fits one wagon on one service."""
    samples: dict[Kind, Value] = {Kind.NUMBER: 1.0, Kind.WHOLE: 1.0, Kind.TIME: datetime(2027, 1, 4)}
    filled = [column for column in spec.columns if column.required or spec.name == "wagon_types"]
    return Table.from_rows(spec, [{column.name: samples.get(column.kind, "A") for column in filled}])
