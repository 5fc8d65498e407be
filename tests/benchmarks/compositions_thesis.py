"""The thesis's experiments on generated cases: python -m tests.benchmarks.compositions_thesis [EXPERIMENT]...

Every run has a work limit, so the profits are the same on any machine. The seconds are those of one core.
"""

import argparse
import time

import numpy as np

import hinterland
from hinterland.api.planning import compile_kernels
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.construction import Construction
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.published.genetic_operators import crossover, mutation
from hinterland.planners.compositions.methods.train import bare_trains, total_profit
from hinterland.planners.compositions.methods.wagon_loader import GreedyLoader
from hinterland.planners.registry import PLANNERS
from hinterland.solving.budget import Budget

_AMPLE_WORK = 600
"""No construction in here needs as much, so the greedy loader never stands in."""
_GENETIC_WORK = 4
_OPERATOR_TRIES = 30

FAST_LOADERS = [
    {"loader": "greedy", "load_score": "profit"},
    {"loader": "greedy", "load_score": "per-weight"},
    {"loader": "sorted", "difficulty": "plain"},
    {"loader": "sorted", "difficulty": "per-value"},
]
MILP_LOADERS = ["exact", "relax-fix", "ignore-fix"]
_BENCHMARK = {"population": 30, "elite": 0.5, "crossover": 0.25, "mutation": 0.25, "biased": False}
_COMBINED = {"population": 60, "elite": 0.1, "crossover": 0.8, "mutation": 0.1, "biased": True}
GENETIC_SETTINGS = {
    "Benchmark setting": _BENCHMARK,
    "Smaller elite": _BENCHMARK | {"elite": 0.2, "crossover": 0.4, "mutation": 0.4},
    "More crossovers": _BENCHMARK | {"crossover": 0.4, "mutation": 0.1},
    "More mutations": _BENCHMARK | {"crossover": 0.1, "mutation": 0.4},
    "Biased": _BENCHMARK | {"biased": True},
    "Twice the population": _BENCHMARK | {"population": 60},
    "Combined": _COMBINED,
    "Combined, with `complete=yes`": _COMBINED | {"complete": True},
}


def solve(case, method, work, settings):
    began = time.process_time()
    result = hinterland.solve("compositions", case, method=method, work_limit=work, settings=settings)
    assert not result.violations
    return result, time.process_time() - began


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def heading(*titles):
    print()
    row(*titles)
    print("|---|" + "--:|" * (len(titles) - 1))


def in_words(settings):
    return "`" + " ".join(f"{name}={value}" for name, value in settings.items()) + "`"


def fast_loaders():
    """Tables 5 and 7: the greedy and the sorted loader, each with both scores for shipments and for wagon groups."""
    for size in ("small", "regular"):
        case = hinterland.example("compositions", size=size)
        heading(f"The {size} example", "`group_score=profit`", "`group_score=per-wagon`", "Seconds")
        for settings in FAST_LOADERS:
            by_profit, _ = solve(case, "greedy", _AMPLE_WORK, settings | {"group_score": "profit"})
            per_wagon, seconds = solve(case, "greedy", _AMPLE_WORK, settings | {"group_score": "per-wagon"})
            row(in_words(settings), f"{by_profit.objective:,.0f}", f"{per_wagon.objective:,.0f}", f"{seconds:.1f}")


def milp_loaders():
    """Tables 9 and 10 on the small example, by the thesis's procedure alone."""
    case = hinterland.example("compositions")
    greedy, _ = solve(case, "greedy", _AMPLE_WORK, {})
    heading("Loader", "Profit", "Against the greedy loader", "MILPs", "Out of time", "Seconds")
    for loader in MILP_LOADERS:
        result, seconds = solve(case, "greedy", _AMPLE_WORK, {"loader": loader, "reload": False})
        assert not result.details["greedy_loadings"]
        gain = result.objective / greedy.objective - 1
        milps = f"{result.details['milps']:,}"
        cut_short = f"{result.details['milps_cut_short']:,}"
        row(f"`{loader}`", f"{result.objective:,.0f}", f"{gain:+.1%}", milps, cut_short, f"{seconds:.0f}")


def operators():
    """5.2.2 and 5.2.3: what one crossover and one mutation make of randomised greedy plans."""
    heading(
        "Example", "Child, of its parents' mean", "Children above both", "Mutant, of its parent", "Mutants above it"
    )
    for size in ("small", "regular"):
        problem = PLANNERS["compositions"].problem(hinterland.example("compositions", size=size))
        model = Model(problem, Locks.none(problem))
        budget = Budget.of_work(_AMPLE_WORK)
        generator = np.random.default_rng(0)
        plans = [Construction(alpha=0.9).build(bare_trains(model), budget, generator) for _ in range(10)]
        pairs = np.array([generator.choice(len(plans), 2, replace=False) for _ in range(_OPERATOR_TRIES)])
        parents = np.array([total_profit(plan) for plan in plans])[pairs]
        children = np.array([total_profit(crossover(plans[a], plans[b], GreedyLoader())) for a, b in pairs])
        mutated = [(plans[a], mutation(plans[a], GreedyLoader(), budget, generator)) for a, _ in pairs]
        of_parent = np.array([total_profit(mutant) / total_profit(parent) for parent, mutant in mutated if mutant])
        row(
            size,
            f"{np.mean(children / parents.mean(axis=1)):.1%}",
            f"{np.sum(children > parents.max(axis=1))} of {_OPERATOR_TRIES}",
            f"{of_parent.mean():.1%}" if len(of_parent) else "no move was found",
            f"{np.sum(of_parent > 1)} of {len(of_parent)}",
        )


def genetic_settings():
    """5.2.4 on the small example, with smaller populations than the thesis's."""
    case = hinterland.example("compositions")
    greedy, _ = solve(case, "greedy", _AMPLE_WORK, {})
    heading("Setting", "Population", "Generations", "Profit", "Against `greedy`")
    for name, settings in GENETIC_SETTINGS.items():
        result, _ = solve(case, "genetic", _GENETIC_WORK, {"complete": False} | settings)
        counts = (f"{result.details[key]:,}" for key in ("population", "generations"))
        row(name, *counts, f"{result.objective:,.0f}", f"{result.objective / greedy.objective - 1:+.1%}")


def main():
    experiments = {each.__name__: each for each in (fast_loaders, milp_loaders, operators, genetic_settings)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", nargs="*", help=f"any of {', '.join(experiments)}; default: all")
    names = parser.parse_args().experiment or list(experiments)
    if unknown := [name for name in names if name not in experiments]:
        parser.error(f"no such experiment: {', '.join(unknown)}")
    compile_kernels("compositions")
    for name in names:
        experiments[name]()


if __name__ == "__main__":
    main()
