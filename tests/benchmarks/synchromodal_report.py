"""The CO2REOPT report's methods on generated weeks: python -m tests.benchmarks.synchromodal_report [--timed]"""

import argparse
from dataclasses import replace

import numpy as np

import hinterland
from hinterland.planners.planner import Request
from hinterland.planners.registry import PLANNERS
from hinterland.planners.synchromodal.methods.published.infinite_wagon import BigMModel, IndicatorModel, single_copy
from hinterland.planners.synchromodal.methods.run import SynchromodalRun
from hinterland.solving.budget import Budget, Reporter
from tests.benchmarks.measuring import print_table

PLANNER = PLANNERS["synchromodal"]
SMALL_METHODS = ("iwm", "fixed-dlm", "sbh", "tbnh", "tbwh", "dlm", "auto")


def money(amount):
    return "" if amount is None else f"{amount:,.0f}"


def short_of_trainsets(seed):
    """The small example with one trainset per line, since the heuristics do nothing unless some are hired."""
    tables = hinterland.example(PLANNER.name, seed=seed)
    lines = tables["lines"]
    return {**tables, "lines": lines.put(range(len(lines)), {"trainsets": 1.0})}


def hired(result, tables):
    return int(PLANNER.read(PLANNER.problem(tables), result.plan).hired.sum())


def small_weeks(weeks, work):
    """The comparison of the heuristics that section 6 announces, and its claim that the unlimited model is a bound."""
    for seed in range(weeks):
        tables = short_of_trainsets(seed)
        results = {name: hinterland.solve(PLANNER.name, tables, method=name, work_limit=work) for name in SMALL_METHODS}
        cells = [f"{result.objective:,.0f} ({hired(result, tables)})" for result in results.values()]
        yield [str(seed), f"{results['iwm'].details['model_objective']:,.0f}", *cells]


def with_free_trainsets(weeks, work):
    """Hire then plays no part, so the unlimited model could be a bound only if rerouting gained nothing."""
    for seed in range(weeks):
        tables = hinterland.example(PLANNER.name, seed=seed)
        settings = {"trainset_hire_cost": 0}
        unlimited = hinterland.solve(PLANNER.name, tables, method="iwm", work_limit=work, settings=settings)
        whole = hinterland.solve(PLANNER.name, tables, method="dlm", work_limit=work, settings=settings)
        is_solved = "solved to the end" in unlimited.details["note"]
        optimum = f"{unlimited.details['model_objective']:,.0f}" if is_solved else "not solved"
        yield [str(seed), optimum, f"{whole.objective:,.0f}"]


def formulations():
    """Section 4.3 calls its formulation the more efficient."""
    budget = Budget.of_work(1000)
    problem = PLANNER.problem(hinterland.example(PLANNER.name, size="regular"))
    run = SynchromodalRun(Request(problem, {}, None, budget, Reporter(budget)))
    linear = replace(single_copy(run.instance), whole_trips=False, whole_orders=False)
    for name, model in (("iwm", IndicatorModel), ("iwm-big-m", BigMModel)):
        programme = model(linear).programme
        whole_columns = np.count_nonzero(model(single_copy(run.instance)).programme.model().whole)
        bound = -programme.solve(budget).objective
        yield [f"`{name}`", f"{whole_columns:,}", f"{programme.row_count:,}", f"{bound:,.0f}"]


def timed(tables, seconds, methods):
    for method in methods:
        result = hinterland.solve(PLANNER.name, tables, method=method, time_limit=seconds)
        details = result.details
        yield [
            f"`{method}`",
            f"{result.objective:,.0f}",
            str(hired(result, tables)),
            money(result.bound),
            money(details.get("model_objective")),
            money(details.get("fixed_dlm_objective")),
            str(details.get("rounds", "")),
            f"{result.seconds:.0f}",
        ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--weeks", type=int, default=3)
    parser.add_argument("--work", type=float, default=10)
    parser.add_argument("--timed", action="store_true", help="instead, every method on the regular example")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--source", help="instead of the regular example")
    parser.add_argument("--method", action="append", help="default: all")
    given = parser.parse_args()
    if given.timed:
        tables = hinterland.load(given.source) if given.source else hinterland.example(PLANNER.name, size="regular")
        methods = given.method or [method.name for method in PLANNER.methods]
        headings = [
            "Method",
            "Expected cost",
            "Hired",
            "Bound",
            "Unlimited model",
            "Its `fixed-dlm`",
            "Rounds",
            "Seconds",
        ]
        print_table(headings, timed(tables, given.seconds, methods))
        return
    headings = ["Week", "Unlimited model", *(f"`{name}`" for name in SMALL_METHODS)]
    print_table(headings, small_weeks(given.weeks, given.work))
    print_table(["Week", "Optimum of the unlimited model", "`dlm`"], with_free_trainsets(given.weeks, given.work))
    print_table(["Formulation", "Whole-number columns", "Rows", "Linear relaxation"], formulations())


if __name__ == "__main__":
    main()
