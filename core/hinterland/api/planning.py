"""Solving and checking."""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from warnings import warn

from hinterland.errors import HinterlandError, unknown
from hinterland.planners.changes import counts_of
from hinterland.planners.guarantees import solve_with_guarantees
from hinterland.planners.ignored_parameters import ignored_parameters
from hinterland.planners.planner import AnyPlanner, Request
from hinterland.planners.registry import planner_named
from hinterland.planners.result import Result
from hinterland.planners.verdict import Finding, Verdict
from hinterland.solving.budget import Budget, Progress, Reporter
from hinterland.solving.own_thread import in_own_thread
from hinterland.tables.assumptions import summaries
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import Values, read_values, with_settings
from hinterland.tables.table import Tables

SIZES = ("small", "regular")
LARGEST_SCALE = 30
USUAL_SECONDS = 60.0
_ROUNDING = 1e-5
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
WORK_LIMIT = Column(
    "work_limit",
    "Work limit",
    "The same input, seed and work limit give the same plan, unless the time limit comes first. "
    "A unit is about a second, on one core.",
    Kind.NUMBER,
    optional=True,
    minimum=0.001,
    maximum=1e7,
)
SEED = Column("seed", "Seed", "Another seed makes other random choices.", Kind.WHOLE, default=0)


class FalseBound(RuntimeWarning):
    """A checked plan beats a bound that was thought proven. That is a bug, and fails the tests."""


def solve(
    planner: str,
    tables: Tables,
    *,
    method: str = "auto",
    time_limit: float | None = None,
    work_limit: float | None = None,
    seed: int = 0,
    workers: int | None = None,
    settings: Mapping[str, object] | None = None,
    start: Tables | None = None,
    progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Make a plan, and have the planner's checker judge it.

    `time_limit` is in seconds: 60 by default, and none if there is a `work_limit`. That counts the search's steps
    instead, a unit being about a second on one core, so that the same input, seed and work limit give the same plan.

    `settings` overrides settings and carries the method's parameters. `start` is a plan to continue
    from; its locked rows are kept. Setting `stop`, from any thread, ends the solve with the best plan so
    far. `progress` may be called from any thread. Raises `BadInput` with every fault in the tables.
    """
    limits = Limits(time_limit, work_limit, workers, seed)
    return solve_within(
        limits, planner, tables, method=method, settings=settings, start=start, progress=progress, stop=stop
    )


@dataclass(frozen=True)
class Limits:
    """What one solve may use."""

    time_limit: float | None
    work_limit: float | None
    workers: int | None
    seed: int
    began: float = field(default_factory=time.monotonic)
    """When the time limit started to run."""

    def __post_init__(self) -> None:
        are_positive = all(limit is None or 0 < limit < math.inf for limit in (self.time_limit, self.work_limit))
        if not are_positive or self.seed < 0 or (self.workers is not None and self.workers < 1):
            raise HinterlandError(
                "The time limit, the work limit and the number of workers must be above 0, and the seed 0 or more."
            )

    @property
    def seconds(self) -> float:
        return self.time_limit or (math.inf if self.work_limit else USUAL_SECONDS)

    def budget(self, stop: threading.Event | None) -> Budget:
        if self.work_limit:
            budget = Budget.of_work(self.work_limit, seconds=self.seconds, stop=stop, seed=self.seed)
        else:
            budget = Budget.of(self.seconds, stop=stop, workers=self.workers, seed=self.seed)
        return budget.postponed(self.began - time.monotonic())


def solve_within(
    limits: Limits,
    planner: str,
    tables: Tables,
    *,
    method: str,
    settings: Mapping[str, object] | None,
    start: Tables | None,
    progress: Callable[[Progress], None] | None,
    stop: threading.Event | None,
) -> Result:
    """`solve` on a clock that is already running."""
    budget = limits.budget(stop).stoppable()
    own = planner_named(planner)
    chosen = own.method(method)
    every_parameter = [parameter for other in own.methods for parameter in other.parameters]
    overrides = _overrides(own, settings or {}, every_parameter)
    parameters = read_values(chosen.parameters, settings or {})
    tables = with_settings(tables, overrides)
    problem = own.problem(tables)
    warnings = _warnings(own, tables, problem)

    before = time.monotonic()
    has_compiled = in_own_thread(lambda: own.warm_up(lambda: Reporter(budget, progress)(COMPILING)), budget.stop)
    compiling_s = time.monotonic() - before if has_compiled else 0.0
    budget = budget.postponed(compiling_s)
    request = Request(
        problem, parameters, None if start is None else own.plan_tables(start), budget, Reporter(budget, progress)
    )
    outcome, verdict = in_own_thread(lambda: solve_with_guarantees(own, chosen, request), budget.stop)
    if budget.is_cut_off:
        outcome = outcome.noting("The time limit came before the work limit, so another run may give another plan.")
    result = Result(
        planner=planner,
        method=method,
        bound=outcome.bound,
        seconds=round(time.monotonic() - limits.began - compiling_s, 3),
        violations=outcome.obstacles,
        warnings=[*ignored_parameters(own, chosen, settings or {}, outcome), *warnings],
        details=outcome.details,
        tables=tables,
        parameters={**parameters, **overrides, **({WORK_LIMIT.name: limits.work_limit} if limits.work_limit else {})},
        seed=limits.seed,
        time_limit=limits.seconds if math.isfinite(limits.seconds) else 0.0,
    )
    if outcome.plan is None or verdict is None:
        return replace(result, bound=None)
    others = {words: judged(result, problem, plan) for words, plan in outcome.alternatives.items()}
    result = with_verdict(replace(result, alternatives=others), own.plan_tables(outcome.plan), verdict)
    if request.start is not None and result.plan is not None:
        result = with_changes(result, problem, request.start)
    if outcome.bound is not None and result.bound is None and not result.violations:
        warn(f"{planner}, {method}: a plan of {result.objective} beats the bound {outcome.bound}", FalseBound, 2)
    return result


def check(
    planner: str, tables: Tables, plan: Tables | None = None, *, settings: Mapping[str, object] | None = None
) -> Result:
    """Judge a plan; without one, see whether the input allows any.

    A fault in the plan is a violation in the result. Faults in the input raise `BadInput`.
    """
    own = planner_named(planner)
    tables = with_settings(tables, _overrides(own, settings or {}, []))
    started = time.monotonic()
    problem = own.problem(tables)
    warnings = _warnings(own, tables, problem)
    result = Result(planner=planner, warnings=warnings, tables=tables)
    result = replace(result, violations=list(own.obstacles(problem))) if plan is None else judged(result, problem, plan)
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


def with_verdict(result: Result, plan: Tables, verdict: Verdict[Any]) -> Result:
    violations = [*verdict.violations, *result.violations]
    result = replace(result, plan=plan, objective=verdict.objective, terms=verdict.terms, violations=violations)
    return with_bound(replace(result, warnings=[*result.warnings, *verdict.warnings]), result.bound)


def with_changes(result: Result, problem: Any, earlier: Tables) -> Result:
    """The result with what its plan does otherwise than an earlier one."""
    own = planner_named(result.planner)
    changes = own.changes(problem, own.plan_tables(earlier), result.plan or {})
    return replace(result, changes=changes, details={**result.details, "changes": counts_of(changes)})


def with_bound(result: Result, bound: float | None) -> Result:
    """The bound as it was proved. It is withheld from a plan that breaks a rule, or that beats it."""
    planner = planner_named(result.planner)
    if bound is None or result.objective is None or result.violations:
        return replace(result, bound=None)
    room = planner.lead(bound, result.objective)
    if room < -planner.precision:
        message = (
            f"This plan is better than the bound of {bound:,.2f} from its solve, so no bound is given. "
            "Unless a lock has been lifted since, that is a fault in Hinterland: please report it."
        )
        warning = Finding("false-bound", planner.outputs[0].name, None, message)
        return replace(result, bound=None, warnings=[warning, *result.warnings])
    # A bound that rounding has put a hair beyond the plan is the plan's own value.
    return replace(result, bound=result.objective if room < _ROUNDING else round(bound, 6), precision=planner.precision)


def _warnings(planner: AnyPlanner, tables: Tables, problem: Any) -> list[Finding]:
    assumed = [
        Finding.at("assumed", tables[summary.table], summary.row, summary.sentence)
        for summary in summaries(tables, planner.inputs)
    ]
    return [*planner.input_warnings(tables), *planner.warnings(problem), *assumed]


def _overrides(planner: AnyPlanner, given: Mapping[str, object], parameters: list[Column]) -> Values:
    """The given values that are settings. A name that is neither that nor a parameter is an error."""
    known = {column.name: column for column in (*planner.settings, *parameters)}
    for name in given:
        if name not in known:
            raise unknown("setting or parameter", name, known)
    return read_values([setting for setting in planner.settings if setting.name in given], given)
