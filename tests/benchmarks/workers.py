"""The same work on one worker and on two: python -m tests.benchmarks.workers"""

import time

import numpy as np

import hinterland
from hinterland.api.planning import compile_kernels
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.lagrangian_relaxation import LagrangianRelaxation
from hinterland.planners.compositions.methods.auto.multipliers import schedule
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.train import bare_trains, wagons_of
from hinterland.planners.registry import PLANNERS
from hinterland.solving.budget import Budget


def seconds(work, workers):
    started = time.perf_counter()
    work(Budget.of(1e6, workers=workers))
    return time.perf_counter() - started


def main():
    compile_kernels("compositions")
    problem = PLANNERS["compositions"].problem(hinterland.example("compositions", size="regular"))
    model = Model(problem, Locks.none(problem))
    trains = Construction().build(bare_trains(model), Budget.of(600))
    relaxation, steps = (
        LagrangianRelaxation(model, wagons_of(model, trains)),
        schedule(np.full(5, 0.002), memory=20, averaging=0.1),
    )
    stages = {
        "Annealing": lambda budget: load_trains(trains, Cooling.brief(200), budget, np.random.default_rng(0)),
        "Pricing": lambda budget: [relaxation.take_steps(steps, n % 3 == 0, budget) for n in range(45)],
        "Pricing with its LP, which is serial": lambda budget: relaxation.run(budget, most_rounds=45),
    }
    for name, work in stages.items():
        one, two = np.min([[seconds(work, workers) for workers in (1, 2)] for _ in range(3)], axis=0)
        print(f"{name}: {one:.1f} s on one worker, {two:.1f} s on two, {one / two:.2f} times as fast")


if __name__ == "__main__":
    main()
