"""Gets the solvers ready in the background, before anybody presses Solve."""

import multiprocessing
import threading
from collections.abc import Callable

from hinterland.api.planning import COMPILING, compile_kernels
from hinterland.errors import Stopped
from hinterland.planners.registry import planner_named
from hinterland_desktop.session.jobs import Job

_POLL_S = 0.05


class WarmUp(Job):
    """Compiling cannot be stopped and would make the window stutter, so another process does it."""

    def __init__(self, planner: str) -> None:
        super().__init__(lambda _: planner_named(planner).warm_up(self._compile_elsewhere))
        self._planner = planner
        self._compiling = threading.Event()

    def wait_until_ready(self, stop: threading.Event, tell: Callable[[str], None] = lambda stage: None) -> None:
        """For other threads, so that their clocks start only when the kernels are there."""
        while not self.is_done:
            tell(COMPILING if self._compiling.is_set() else "Starting")
            if stop.wait(2 * _POLL_S):
                raise Stopped("Stopped.")

    def _compile_elsewhere(self) -> None:
        self._compiling.set()
        process = multiprocessing.get_context("spawn").Process(
            target=compile_kernels, args=(self._planner,), daemon=True
        )
        process.start()
        while process.is_alive():
            if self.stop.wait(_POLL_S):
                process.kill()
                process.join()
                raise Stopped("Stopped.")
