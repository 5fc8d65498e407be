"""One run of HiGHS within a budget, with the status of every call checked."""

import logging
import math
import time
from typing import Any

import highspy

from hinterland.solving.budget import Budget

USUAL_OPTIONS = {"output_flag": False, "threads": 1}
"""Quiet, and single-threaded since the workers are ours to use."""

_FEASIBLE = 2
_SHORTEST_LIMIT_S = 1e-3
# What HiGHS's work costs: a fixed amount, and one for each entry of the matrix.
_SETTING_UP = (3e-4, 1e-6)
_SIMPLEX_ITERATION = (2e-5, 1e-8)
_INTERIOR_ITERATION = (1e-4, 1e-6)
_BRANCHING_STEP = (3e-4, 5e-6)
"""From one callback of an integer programme to the next: a round of cuts, or a node."""


class HighsError(RuntimeError):
    """HiGHS refused what we gave it, which is a bug of ours."""


def checked(status: highspy.HighsStatus, action: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise HighsError(f"HiGHS could not {action}")


def set_options(highs: Any, **options: Any) -> None:
    for name, value in options.items():
        checked(highs.setOptionValue(name, value), f"set {name} to {value!r}")


def has_solution(highs: Any) -> bool:
    return bool(highs.getInfo().primal_solution_status == _FEASIBLE)


def run_within(highs: Any, budget: Budget) -> None:
    """Afterwards the model's status says how it ended. A run that fails on its numbers is logged, and has no result."""
    seconds = budget.cut_off - time.monotonic() if budget.clock.counts_work else budget.left
    limit = highs.getRunTime() + max(seconds, _SHORTEST_LIMIT_S)  # It counts all runs of one object.
    set_options(highs, time_limit=limit if math.isfinite(limit) else highspy.kHighsInf, random_seed=budget.seed % 2**31)
    with _Watch(highs, budget):
        status = highs.run()
        if _never_started(highs, status):  # This thread has run HiGHS before, with another number of threads.
            set_options(highs, threads=0)
            status = highs.run()
    if _never_started(highs, status):
        raise HighsError("HiGHS could not start on a model")
    if status == highspy.HighsStatus.kError:
        logging.getLogger("hinterland").warning("HiGHS gave up on a model: %s.", highs.getModelStatus().name)


def _never_started(highs: Any, status: highspy.HighsStatus) -> bool:
    return status == highspy.HighsStatus.kError and highs.getModelStatus() == highspy.HighsModelStatus.kNotset


class _Watch:
    """Interrupts a run when Stop is pressed, and charges its work to the budget as it goes."""

    def __init__(self, highs: Any, budget: Budget) -> None:
        self._highs = highs
        self._budget = budget
        self._entries = highs.getNumNz()
        self._charged = 0.0
        self._listeners = [
            (highs.cbSimplexInterrupt, self._on_simplex),
            (highs.cbIpmInterrupt, self._on_interior_point),
            (highs.cbMipInterrupt, self._on_branching),
        ]

    def __enter__(self) -> None:
        self._budget.charge(self._cost(_SETTING_UP))
        for callback, listener in self._listeners:
            callback.subscribe(listener)

    def __exit__(self, *_: object) -> None:
        for callback, listener in self._listeners:
            callback.unsubscribe(listener)
        self._charge_up_to(self._highs.getInfo().simplex_iteration_count * self._cost(_SIMPLEX_ITERATION))

    def _on_simplex(self, event: Any) -> None:
        self._answer(event, event.data_out.simplex_iteration_count * self._cost(_SIMPLEX_ITERATION))

    def _on_interior_point(self, event: Any) -> None:
        self._answer(event, event.data_out.ipm_iteration_count * self._cost(_INTERIOR_ITERATION))

    def _on_branching(self, event: Any) -> None:
        self._answer(event, self._charged + self._cost(_BRANCHING_STEP))

    def _answer(self, event: Any, work_so_far: float) -> None:
        """The flag is always written, since it would survive into the next run."""
        self._charge_up_to(work_so_far)
        budget = self._budget
        event.interrupt(budget.expired if budget.clock.counts_work else budget.stop.is_set())

    def _charge_up_to(self, work: float) -> None:
        self._budget.charge(max(0.0, work - self._charged))
        self._charged = max(work, self._charged)

    def _cost(self, rates: tuple[float, float]) -> float:
        fixed, per_entry = rates
        return float(fixed + per_entry * self._entries)
