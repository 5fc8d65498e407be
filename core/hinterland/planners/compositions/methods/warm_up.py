"""Calls every kernel once on a miniature, so that none is compiled or loaded while a clock runs."""

from datetime import datetime

import numpy as np

from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto import exhaustive_search
from hinterland.planners.compositions.methods.auto.annealing import AnnealingSettings, CompositionAnnealer
from hinterland.planners.compositions.methods.auto.lagrangian_relaxation import LagrangianRelaxation
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.placement import Placement
from hinterland.planners.compositions.methods.published.genetic_operators import crossover
from hinterland.planners.compositions.methods.published.milp_loader import MilpLoader
from hinterland.planners.compositions.methods.published.sorted_loader import SortedLoader
from hinterland.planners.compositions.methods.train import bare_trains
from hinterland.planners.compositions.methods.train_builder import TrainBuilder
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader, load_wanted
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import INPUTS, SETTING_COLUMNS
from hinterland.solving.budget import Budget
from hinterland.tables.schema import Kind, TableSpec, Value
from hinterland.tables.settings import read_values
from hinterland.tables.table import Table


def exercise_kernels() -> None:
    model = _miniature()
    budget = Budget.of_work(3600)
    generator = np.random.default_rng(0)
    for loader in (GreedyLoader(), SortedLoader(), MilpLoader(budget, GreedyLoader(), seconds_each=1.0)):
        trains = Construction(loader).build(bare_trains(model), budget)
    # On a miniature, the MILP loader may be skipped before it calls this kernel.
    builder = TrainBuilder(trains[0])
    trials = builder.trials(np.array([0]))
    load_wanted(builder, trials, np.zeros_like(trials.loads))
    child = crossover(trains, trains, GreedyLoader())
    load_trains(child, Cooling.brief(moves_per_shipment=1), budget, generator)

    wagons = np.ones(model.problem.shape, dtype=np.int64)
    no_loads = model.locks.loads
    Placement(model.problem, wagons, no_loads, no_loads, change_cost=0.0).fit_in(model.locks.is_free, budget)

    exhaustive_search.list_choices(model)
    least = model.fleet.least
    relaxation = LagrangianRelaxation(model, least)
    relaxation.run(budget, most_rounds=1)
    cuts, usage = relaxation.cuts(budget)
    annealer = CompositionAnnealer(model, cuts, usage, relaxation.wagons)
    settings = AnnealingSettings(proximal_weight=1.0, hot=0.1, moves=1)
    annealer.propose([[cut] for cut in cuts], settings, budget, generator, start=least, centre=least)


def _miniature() -> Model:
    tables = {spec.name: Table.of(spec, {}) if spec.optional else _one_row(spec) for spec in INPUTS}
    tables["families"] = tables["families"].put([0], {"max_weight_kg": 2.0})  # For the wagon and its load.
    tables["shipments"] = tables["shipments"].put([0], {"revenue": 10.0})  # So that the wagon pays.
    problem = Problem(tables, read_values(SETTING_COLUMNS, {}))
    return Model(problem, Locks.none(problem))


def _one_row(spec: TableSpec) -> Table:
    """Everything is called A and is 1 long, heavy or dear: one shipment fits one wagon on one service."""
    samples: dict[Kind, Value] = {Kind.NUMBER: 1.0, Kind.WHOLE: 1.0, Kind.TIME: datetime(2027, 1, 4)}
    filled = [column for column in spec.columns if column.required or spec.name == "wagon_types"]
    return Table.from_rows(spec, [{column.name: samples.get(column.kind, "A") for column in filled}])
