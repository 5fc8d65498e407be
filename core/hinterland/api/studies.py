"""Studies of depot policies: every method under every pair of limits, on every instance."""

import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np

from hinterland import limits
from hinterland.api.batch import OwnCores, Pool, SolveJob, run_all
from hinterland.errors import HinterlandError, quote
from hinterland.planners.depots import example, statistics
from hinterland.planners.registry import planner_named
from hinterland.planners.result import term_label
from hinterland.tables.report import Listing, Report, Style, headed
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import read_values, stored_settings
from hinterland.tables.table import Tables

_SPEED = Column("recipe_speed", "Speed", "Distance per period.", Kind.NUMBER, optional=True, minimum=0.01)
_LIMITS = "depot_wait_limit", "depot_queue_limit"

Record = dict[str, Any]


@dataclass(frozen=True)
class Study:
    sources: Mapping[str, Tables] = field(default_factory=dict)
    recipe: int | None = None
    """The number of depots, in place of sources."""
    methods: Sequence[str] = ()
    wait_limits: Sequence[int | None] = ()
    queue_limits: Sequence[int | None] = ()
    """None is no limit. Without any, each source keeps its own."""
    replications: int = 1
    noise: float | None = None
    settings: Mapping[str, object] = field(default_factory=dict)
    time_limit: float = 60.0
    seed: int = 0

    @property
    def count(self) -> int:
        sizes = len(self.sources), len(self.wait_limits), len(self.queue_limits)
        return int(np.prod(np.maximum(sizes, 1))) * self.replications * len(self._methods)

    @property
    def _methods(self) -> list[str]:
        planner = planner_named("depots")
        return [planner.method(name).name for name in dict.fromkeys(self.methods)] or [
            method.name for method in planner.methods
        ]

    def orders(self) -> Iterator[tuple[Record, SolveJob]]:
        planner = planner_named("depots")
        settings = {name: value for name, value in self.settings.items() if name != _SPEED.name}
        for source, replication, tables in self._instances():
            own = read_values(planner.settings, {**stored_settings(planner.settings, tables), **settings})
            waits = self.wait_limits or [own[_LIMITS[0]]]
            queues = self.queue_limits or [own[_LIMITS[1]]]
            for wait_limit, queue_limit, method in product(waits, queues, self._methods):
                about = {
                    "source": source,
                    "replication": replication,
                    "method": method,
                    "wait_limit": wait_limit,
                    "queue_limit": queue_limit,
                }
                run = {**settings, **dict(zip(_LIMITS, (wait_limit, queue_limit), strict=True)), "depot_bound": False}
                yield about, SolveJob(planner.name, tables, method, self.time_limit, self.seed, run)

    def _instances(self) -> Iterator[tuple[str, int, Tables]]:
        """An instance depends only on the seed, its source and its number."""
        speed = read_values([_SPEED], self.settings)[_SPEED.name]
        for (place, source), replication in product(
            enumerate(self.sources or ["recipe"]), range(1, self.replications + 1)
        ):
            generator = np.random.default_rng([self.seed, place, replication])
            tables = dict(
                self.sources[source] if self.recipe is None else example.recipe(self.recipe, generator, speed)
            )
            if self.noise is not None:
                tables["depot_flows"] = example.with_noise(tables["depot_flows"], self.noise, generator)
            yield source, replication, tables


def run_study(
    study: Study,
    stop: threading.Event,
    advance: Callable[[int], None] = lambda done: None,
    pool: Callable[[int], Pool] = OwnCores,
) -> dict[str, list[Record]]:
    """What `--json` prints. After Stop it holds the runs that were finished."""
    if bool(study.sources) == (study.recipe is not None):
        raise HinterlandError("A study needs sources or a recipe, and not both.")
    limits.RUNS.check(study.count, "The study")
    for tables in study.sources.values():
        planner_named("depots").problem(tables)
    runs: dict[int, Record] = {}
    numbered = (((number, about), order) for number, (about, order) in enumerate(study.orders()))
    for (number, about), result in run_all(numbered, pool(study.count), stop):
        if isinstance(result, HinterlandError):
            raise result
        runs[number] = about | {"objective": result.objective, "terms": dict(result.terms)}
        advance(len(runs))
    in_order = [run for _, run in sorted(runs.items())]
    return {"runs": in_order, "tests": statistics.tests_of(in_order)}


def limits_in(text: str) -> list[int | None]:
    """From text such as 1..5 or 1,3,none."""
    found: list[int | None] = []
    for item in filter(None, (part.strip() for part in text.split(","))):
        first, _, last = item.partition("..")
        if item.lower() == "none":
            found.append(None)
        elif (
            first.isdecimal()
            and (last or item).isdecimal()
            and 0 <= int(last or first) - int(first) <= limits.RUNS.most
        ):
            found += range(int(first), int(last or first) + 1)
        else:
            raise HinterlandError(
                f"Found {quote(item)} among the limits; expected whole numbers as in 1..5 or 1,3,none."
            )
    return list(dict.fromkeys(found))


def study_reports(found: Mapping[str, list[Record]]) -> list[Report]:
    terms = list(found["runs"][0]["terms"]) if found["runs"] else []
    styles = {"Source": Style.TEXT, "Replication": Style.COUNT, "Method": Style.TEXT} | headed(
        Style.COUNT, "Longest wait", "Longest queue"
    )
    styles |= headed(Style.COUNT, "Cost", *map(term_label, terms))
    runs = Listing.of("Runs", styles, ([*list(run.values())[:6], *run["terms"].values()] for run in found["runs"]))
    return [runs, tests_listing(found["tests"])]


def tests_listing(tests: list[Record]) -> Listing:
    styles = (
        headed(Style.TEXT, "A", "B") | headed(Style.COUNT, "Longest wait", "Longest queue") | {"Finding": Style.TEXT}
    )
    keys = "a", "b", "wait_limit", "queue_limit"
    rows = (
        [*(test[key] for key in keys), statistics.in_words(test), test["n"], test["w_plus"], test["p_two_sided"]]
        for test in tests
    )
    return Listing.of("Tests", styles | headed(Style.PLAIN, "Runs that differ", "W+", "p"), rows)
