"""Studies of depot policies: every method under every pair of limits, on every instance."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple, TypedDict

import numpy as np

from hinterland import limits
from hinterland.api.batch import OwnCores, Pool, SolveJob, run_all
from hinterland.errors import HinterlandError, quote
from hinterland.planners.depots import example, statistics
from hinterland.planners.depots.statistics import Comparison, StudyRun
from hinterland.planners.planner import Method
from hinterland.planners.registry import planner_named
from hinterland.planners.result import Result
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import read_values, stored_settings
from hinterland.tables.table import Tables

_PLANNER = planner_named("depots")
_SPEED = Column("recipe_speed", "Speed", "Distance per period.", Kind.NUMBER, optional=True, minimum=0.01)


class StudyResult(TypedDict):
    """What `--json` prints."""

    runs: list[StudyRun]
    tests: list[Comparison]


class _RunKey(NamedTuple):
    """What tells a run from the others of its study. They sort in the order in which they were started."""

    number: int
    source: str
    replication: int
    method: str
    wait_limit: int | None
    queue_limit: int | None


@dataclass(frozen=True)
class Study:
    """What to run. No run proves a bound or has a start, so each shows what its policy achieves by itself."""

    sources: Mapping[str, Tables] = field(default_factory=dict)
    recipe: int | None = None
    """In place of sources: the number of depots in instances of the paper's recipe."""
    methods: Sequence[str] = ()
    """Without any, all."""
    wait_limits: Sequence[int | None] = ()
    queue_limits: Sequence[int | None] = ()
    """None is no limit. Without any, each source keeps its own."""
    replications: int = 1
    noise: float | None = None
    """With it, each replication draws new actuals; see `example.with_noise`."""
    settings: Mapping[str, object] = field(default_factory=dict)
    """Settings, the methods' parameters, and `recipe_speed`."""
    time_limit: float | None = None
    work_limit: float | None = None
    """Both are for each run, and mean what they do in `solve`."""
    seed: int = 0

    @property
    def count(self) -> int:
        """The number of runs."""
        instances = max(len(self.sources), 1) * self.replications
        pairs_of_limits = max(len(self.wait_limits), 1) * max(len(self.queue_limits), 1)
        return instances * pairs_of_limits * len(self._methods)

    @property
    def _methods(self) -> Sequence[Method]:
        return [_PLANNER.method(name) for name in dict.fromkeys(self.methods)] or _PLANNER.methods

    def jobs(self) -> Iterator[tuple[_RunKey, SolveJob]]:
        """They are made one at a time, so that a large study holds few instances at once."""
        number = 0
        for source, replication, tables in self._instances():
            own = read_values(_PLANNER.settings, {**stored_settings(_PLANNER.settings, tables), **self.settings})
            wait_limits = self.wait_limits or [own["depot_wait_limit"]]
            queue_limits = self.queue_limits or [own["depot_queue_limit"]]
            for wait_limit, queue_limit, method in product(wait_limits, queue_limits, self._methods):
                on_waiting = {"depot_wait_limit": wait_limit, "depot_queue_limit": queue_limit}
                job = SolveJob(
                    planner=_PLANNER.name,
                    tables=tables,
                    method=method.name,
                    time_limit=self.time_limit,
                    work_limit=self.work_limit,
                    seed=self.seed,
                    settings=self._settings_of(method) | on_waiting,
                )
                number += 1
                yield _RunKey(number, source, replication, method.name, wait_limit, queue_limit), job

    def _settings_of(self, method: Method) -> dict[str, object]:
        """A parameter goes only to the methods that read it. If none does it goes to all, and they warn of it."""
        own = {parameter.name for parameter in method.parameters}
        of_any = {parameter.name for other in self._methods for parameter in other.parameters}
        withheld = {_SPEED.name, *(of_any - own)}
        settings = {name: value for name, value in self.settings.items() if name not in withheld}
        if "depot_bound" in own:
            settings["depot_bound"] = False
        return settings

    def _instances(self) -> Iterator[tuple[str, int, Tables]]:
        """Each with its source and replication. It depends on nothing else but the seed."""
        speed = read_values([_SPEED], self.settings)[_SPEED.name]
        for place, source in enumerate(self.sources or ["recipe"]):
            for replication in range(1, self.replications + 1):
                generator = np.random.default_rng([self.seed, place, replication])
                tables = self.sources[source] if self.recipe is None else example.recipe(self.recipe, generator, speed)
                if self.noise is not None:
                    tables = {**tables, "depot_flows": example.with_noise(tables["depot_flows"], self.noise, generator)}
                yield source, replication, tables


def run_study(
    study: Study,
    stop: threading.Event,
    advance: Callable[[int], None] = lambda done: None,
    pool: Callable[[int], Pool] = OwnCores,
) -> StudyResult:
    """`advance` hears how many runs are done. After Stop, the result holds those that were finished."""
    if bool(study.sources) == (study.recipe is not None):
        raise HinterlandError("A study needs sources or a recipe, and not both.")
    limits.RUNS.check(study.count, "The study")
    for tables in study.sources.values():
        _PLANNER.problem(tables)  # Faults in any source are raised before the first run.

    finished: dict[_RunKey, StudyRun] = {}
    for key, result in run_all(study.jobs(), pool(study.count), stop):
        if isinstance(result, HinterlandError):
            raise result
        finished[key] = _record(key, result)
        advance(len(finished))
    runs = [finished[key] for key in sorted(finished)]
    return StudyResult(runs=runs, tests=statistics.comparisons(runs))


def _record(key: _RunKey, result: Result) -> StudyRun:
    assert result.objective is not None  # Every policy has a plan, if only that of no moves.
    run = StudyRun(
        source=key.source,
        replication=key.replication,
        method=key.method,
        wait_limit=key.wait_limit,
        queue_limit=key.queue_limit,
        objective=result.objective,
        terms=dict(result.terms),
    )
    sentences = [finding.message for finding in result.warnings if finding.rule == "ignored-parameter"]
    if "note" in result.details:
        sentences.append(result.details["note"])
    if sentences:
        run["note"] = " ".join(sentences)
    return run


def limits_in(text: str) -> list[int | None]:
    """The limits in text such as 1..5 or 1,3,none, each once."""
    items = [item.strip() for item in text.split(",") if item.strip()]
    return list(dict.fromkeys(limit for item in items for limit in _limits_in_item(item)))


def _limits_in_item(item: str) -> Sequence[int | None]:
    if item.lower() == "none":
        return [None]
    first, last = item.split("..", 1) if ".." in item else (item, item)
    if first.isdecimal() and last.isdecimal() and 0 <= int(last) - int(first) <= limits.RUNS.most:
        return range(int(first), int(last) + 1)
    raise HinterlandError(f"Found {quote(item)} among the limits; expected whole numbers as in 1..5 or 1,3,none.")
