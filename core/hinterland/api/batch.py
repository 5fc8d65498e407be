"""Many solves, on this machine's cores."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from hinterland.api.planning import solve
from hinterland.planners.result import Result
from hinterland.solving.budget import available_cores
from hinterland.tables.table import Tables

Key = TypeVar("Key")
_POLL_S = 0.1


@dataclass(frozen=True)
class Order:
    planner: str
    tables: Tables
    method: str
    time_limit: float
    seed: int = 0
    settings: Mapping[str, object] = field(default_factory=dict)

    def __call__(self, workers: int, stop: threading.Event | None = None) -> Result:
        return solve(**vars(self), workers=workers, stop=stop)


def run_all(orders: Iterable[tuple[Key, Order]], count: int, stop: threading.Event) -> Iterator[tuple[Key, Result]]:
    """Each result as soon as it is there. After Stop, runs that were cut short are dropped."""
    waiting, side_by_side, abandon = iter(orders), max(1, min(count, available_cores())), threading.Event()
    running: dict[Future[Result], Key] = {}
    with ThreadPoolExecutor(side_by_side) as pool:
        try:
            while not stop.is_set():
                for key, order in islice(waiting, side_by_side - len(running)):
                    running[pool.submit(order, available_cores() // side_by_side, abandon)] = key
                if not running:
                    return
                for done in wait(running, _POLL_S, FIRST_COMPLETED).done:
                    yield running.pop(done), done.result()
        finally:
            abandon.set()
