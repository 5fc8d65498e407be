"""Many solves, on this machine's cores or on a cluster."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Protocol, TypeVar

from hinterland.api.planning import solve
from hinterland.errors import HinterlandError
from hinterland.planners.result import Result
from hinterland.solving.budget import available_cores
from hinterland.tables.table import Tables

Key = TypeVar("Key")
Answer = Result | HinterlandError
_POLL_S = 0.1


@dataclass(frozen=True)
class SolveJob:
    planner: str
    tables: Tables
    method: str
    time_limit: float | None
    seed: int = 0
    settings: Mapping[str, object] = field(default_factory=dict)
    work_limit: float | None = None
    start: Tables | None = None

    def carry_out(self, workers: int = 1, stop: threading.Event | None = None) -> Answer:
        """The result without its input and its alternatives, which need not travel back; or why there is none."""
        try:
            return replace(solve(**vars(self), workers=workers, stop=stop), tables={}, alternatives={})
        except HinterlandError as error:
            return error


class Pool(Protocol):
    """Where orders are carried out."""

    def room(self) -> int:
        """How many orders it should hold at present."""

    def submit(self, job: SolveJob) -> Future[Answer]: ...

    def answer(self, done: Future[Answer]) -> Answer: ...

    def close(self) -> None:
        """Give up the orders that it still holds."""


class OwnCores:
    """A core for each run, or more if there are few runs."""

    def __init__(self, count: int) -> None:
        self._side_by_side = max(1, min(count, available_cores()))
        self._threads = ThreadPoolExecutor(self._side_by_side)
        self._abandon = threading.Event()

    def room(self) -> int:
        return self._side_by_side

    def submit(self, job: SolveJob) -> Future[Answer]:
        return self._threads.submit(job.carry_out, available_cores() // self._side_by_side, self._abandon)

    def answer(self, done: Future[Answer]) -> Answer:
        return done.result()

    def close(self) -> None:
        self._abandon.set()
        self._threads.shutdown()


def run_all(jobs: Iterable[tuple[Key, SolveJob]], pool: Pool, stop: threading.Event) -> Iterator[tuple[Key, Answer]]:
    """Each answer as soon as it is there. After Stop, runs that were cut short are dropped."""
    waiting = iter(jobs)
    running = dict[Future[Answer], Key]()
    with closing(pool):
        while not stop.is_set():
            for key, job in islice(waiting, max(0, pool.room() - len(running))):
                running[pool.submit(job)] = key
            if not running:
                return
            for done in wait(running, _POLL_S, FIRST_COMPLETED).done:
                yield running.pop(done), pool.answer(done)
