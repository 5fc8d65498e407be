"""Orders carried out by the workers of a Dask scheduler, which runs them again if a worker is lost."""

import logging
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from importlib.metadata import version

from hinterland.api.batch import Answer, OwnCores, Pool, SolveJob
from hinterland.errors import HinterlandError

_PATIENCE_S = 10
_ORDERS_PER_THREAD = 2


def pool_for(count: int, scheduler: str | None, remark: Callable[[str], None] = lambda text: None) -> Pool:
    return OwnCores(count) if scheduler is None else Cluster(scheduler, remark)


class Cluster:
    def __init__(self, address: str, remark: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError as error:
            raise HinterlandError('A scheduler needs Dask: install Hinterland with the extra "cluster".') from error
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._address = address
        self._remark = remark
        self._has_workers = True
        try:
            # An empty address would start a cluster of its own.
            self._client = distributed.Client(address or "?", timeout=_PATIENCE_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise HinterlandError(f"No Dask scheduler answers at {address}: {error}") from error
        self._killed_worker: type[Exception] = distributed.KilledWorker
        self._executor = self._client.get_executor(pure=False)

    def room(self) -> int:
        try:
            threads = sum(self._client.nthreads().values())
        except (OSError, RuntimeError, CancelledError) as error:
            raise self._lost() from error
        if self._has_workers and not threads:
            self._remark(f"The scheduler at {self._address} has no workers. Waiting for one.")
        self._has_workers = bool(threads)
        return max(1, _ORDERS_PER_THREAD * threads)

    def submit(self, job: SolveJob) -> Future[Answer]:
        future: Future[Answer] = self._executor.submit(_carry_out, job, version("hinterland"))
        return future

    def answer(self, done: Future[Answer]) -> Answer:
        try:
            return done.result()
        except CancelledError as error:
            raise self._lost() from error
        except self._killed_worker:
            return HinterlandError("This run ended every worker that tried it. It may need more memory than they have.")
        except Exception as error:
            advice = "Every machine needs the same version of Hinterland, and memory for its runs."
            raise HinterlandError(f"A run failed on the cluster: {error}\n{advice}") from error

    def close(self) -> None:
        self._client.close()

    def _lost(self) -> HinterlandError:
        return HinterlandError(f"The scheduler at {self._address} no longer answers.")


def _carry_out(job: SolveJob, wanted_version: str) -> Answer:
    """On a worker. Dask compares only the versions of its own packages."""
    if (installed := version("hinterland")) != wanted_version:
        raise HinterlandError(f"A worker has Hinterland {installed}, and this machine has {wanted_version}.")
    return job.carry_out()
