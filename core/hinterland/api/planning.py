"""Solving and checking."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from hinterland.errors import HinterlandError, unknown
from hinterland.planners.planner import Planner, Request
from hinterland.planners.registry import planner_named
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.solving.budget import Budget, Progress, Reporter, gap_between
from hinterland.tables.assumptions import summaries
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import Values, read_values, with_settings
from hinterland.tables.table import Tables

SIZES = ("small", "regular")
LARGEST_SCALE = 30
COMPILING = "Preparing the solver. This happens once, and takes about half a minute"
TIME_LIMIT = Column(
    "time_limit",
    "Time limit",
    "The best plan so far is kept when it ends.",
    Kind.NUMBER,
    "s",
    60,
    minimum=0.01,
    maximum=1e7,
)
SEED = Column("seed", "Seed", "Another seed makes other random choices.", Kind.WHOLE, default=0)


def solve(
    planner: str,
    tables: Tables,
    *,
    method: str = "auto",
    time_limit: float = 60.0,
    seed: int = 0,
    workers: int | None = None,
    settings: Mapping[str, object] | None = None,
    start: Tables | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Make a plan, and have the planner's checker judge it.

    `settings` overrides settings and carries the method's parameters. `start` is a plan to continue
    from; its locked rows are kept. Setting `stop`, from any thread, ends the solve with the best plan so
    far. `progress` may be called from any thread. Raises `BadInput` with every fault in the tables.
    """
    if not 0 < time_limit < math.inf or seed < 0 or (workers is not None and workers < 1):
        raise HinterlandError("The time limit and the number of workers must be above 0, and the seed 0 or more.")
    budget = Budget.of(time_limit, stop=stop, workers=workers, seed=seed)
    return solve_within(budget, planner, tables, method=method, settings=settings, start=start, progress=progress)


def solve_within(
    budget: Budget,
    planner: str,
    tables: Tables,
    *,
    method: str,
    settings: Mapping[str, object] | None,
    start: Tables | None,
    progress: Callable[[Progress], None] | None,
) -> Result:
    """`solve` on a clock that is already running."""
    own = planner_named(planner)
    chosen = own.method(method)
    every_parameter = [parameter for other in own.methods for parameter in other.parameters]
    overrides = _overrides(own, settings or {}, every_parameter)
    parameters = read_values(chosen.parameters, settings or {})
    tables = with_settings(tables, overrides)
    problem = own.problem(tables)
    warnings = _warnings(own, tables, problem)

    before = time.monotonic()
    if own.warm_up(lambda: Reporter(budget, progress)(COMPILING)):
        budget = budget.postponed(time.monotonic() - before)
    start = None if start is None else own.plan_tables(start)
    outcome = chosen(Request(problem, parameters, start, budget, Reporter(budget, progress)))
    result = Result(
        planner=planner,
        method=method,
        violations=outcome.obstacles,
        warnings=warnings,
        details=outcome.details,
        tables=tables,
        parameters={**parameters, **overrides},
        seed=budget.seed,
        time_limit=round(budget.deadline - budget.started, 3),
    )
    if outcome.plan is not None:
        result = replace(result, bound=outcome.bound, seconds=round(budget.spent, 3))
        others = {words: judged(result, problem, plan) for words, plan in outcome.alternatives.items()}
        result = judged(replace(result, alternatives=others), problem, outcome.plan)
    return replace(result, seconds=round(budget.spent, 3))


def check(
    planner: str, tables: Tables, plan: Tables | None = None, *, settings: Mapping[str, object] | None = None
) -> Result:
    """Judge a plan; without one, see whether the input allows any.

    A fault in the plan is a violation in the result. Faults in the input raise `BadInput`.
    """
    own = planner_named(planner)
    tables = with_settings(tables, _overrides(own, settings or {}, []))
    started, problem = time.monotonic(), own.problem(tables)
    warnings = _warnings(own, tables, problem)
    result = Result(planner=planner, warnings=warnings, tables=tables)
    result = replace(result, violations=own.obstacles(problem)) if plan is None else judged(result, problem, plan)
    return replace(result, seconds=round(time.monotonic() - started, 3))


def example(planner: str, *, size: str = "small", scale: int = 1, seed: int = 0) -> Tables:
    """Made-up input. `regular` is as large as the case in the planner's paper, and `scale` multiplies that."""
    if size not in SIZES:
        raise unknown("size", size, SIZES)
    if not 1 <= scale <= LARGEST_SCALE or seed < 0:
        raise HinterlandError(f"The scale must be from 1 to {LARGEST_SCALE}, and the seed 0 or more.")
    return planner_named(planner).example(size, scale, seed)


def compile_kernels(planner: str) -> None:
    planner_named(planner).warm_up(lambda: None)


def judged(result: Result, problem: Any, plan: Tables) -> Result:
    """The result with this plan and the checker's verdict on it."""
    own = planner_named(result.planner)
    plan = own.plan_tables(plan)
    return with_verdict(result, plan, own.judge(problem, plan))


def with_verdict(result: Result, plan: Tables, verdict: Verdict) -> Result:
    violations = [*verdict.violations, *result.violations]
    result = replace(result, plan=plan, objective=verdict.objective, terms=verdict.terms, violations=violations)
    return with_bound(replace(result, warnings=[*result.warnings, *verdict.warnings]), result.bound)


def with_bound(result: Result, bound: float | None) -> Result:
    """A bound says nothing of a plan that breaks a rule, or that beats it because a lock was lifted."""
    if bound is None or result.objective is None or result.violations:
        return replace(result, bound=None)
    if (gap_between(result.objective, bound) or 0.0) < 1e-7 or abs(bound - result.objective) < 1e-5:
        return replace(result, bound=result.objective)
    holds = (bound > result.objective) == planner_named(result.planner).maximises
    return replace(result, bound=round(bound, 6) if holds else None)


def _warnings(planner: Planner[Any], tables: Tables, problem: Any) -> list[Finding]:
    assumed = [
        Finding.at("assumed", tables[summary.table], summary.row, summary.sentence)
        for summary in summaries(tables, planner.inputs)
    ]
    return [*planner.input_warnings(tables), *planner.warnings(problem), *assumed]


def _overrides(planner: Planner[Any], given: Mapping[str, object], parameters: list[Column]) -> Values:
    """The given values that are settings. A name that is neither that nor a parameter is an error."""
    known = {column.name: column for column in (*planner.settings, *parameters)}
    for name in given:
        if name not in known:
            raise unknown("setting or parameter", name, known)
    return read_values([setting for setting in planner.settings if setting.name in given], given)
