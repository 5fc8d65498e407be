"""The time and the cores that a method may use, and how it tells what it has reached."""

import math
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from typing import TypeVar

from hinterland.solving.clocks import Clock, WorkClock

_SLICE_S = 0.03
"""A kernel cannot be interrupted, so this is how long Stop may have to wait for one."""
_FEWEST_SLICES = 20
"""A search changes its temperature only between slices, so even a short budget needs several."""
_FASTEST_GROWTH = 4.0
"""From one slice to the next, lest a few cheap steps be taken for the usual."""
_CLOCK_TICK_S = 1e-6
_MOST_STEPS = 10_000_000

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _InnerStop(threading.Event):
    def __init__(self, outer: threading.Event) -> None:
        super().__init__()
        self._outer = outer

    def is_set(self) -> bool:
        return super().is_set() or self._outer.is_set()


@dataclass(frozen=True)
class Budget:
    """A stretch of a clock, with the cores and the seed to spend it on.

    The clock shows seconds, or units of work. A method treats both alike: it reads no other clock, and it tells with
    `charge` what each piece of work costs. The same input, seed and work limit then give the same plan.
    """

    started: float
    deadline: float
    stop: threading.Event
    workers: int
    seed: int
    clock: Clock = field(default_factory=Clock)
    cut_off: float = math.inf
    """The time on the wall at which a budget of work ends, however much of it is left."""

    @classmethod
    def of(
        cls, seconds: float, *, stop: threading.Event | None = None, workers: int | None = None, seed: int = 0
    ) -> "Budget":
        now = time.monotonic()
        return cls(now, now + seconds, stop or threading.Event(), workers or available_cores(), seed)

    @classmethod
    def of_work(
        cls, work: float, *, seconds: float = math.inf, stop: threading.Event | None = None, seed: int = 0
    ) -> "Budget":
        """It has one worker, since threads that share what they find would do so in another order each time."""
        return cls(0.0, work, stop or threading.Event(), 1, seed, WorkClock(), time.monotonic() + seconds)

    def charge(self, work: float) -> None:
        """Tell of work that was done: about the seconds that it takes, worked out from its size and never measured."""
        self.clock.charge(work)

    @property
    def spent(self) -> float:
        return self.clock.now() - self.started

    @property
    def is_cut_off(self) -> bool:
        return time.monotonic() >= self.cut_off

    @property
    def left(self) -> float:
        """Seconds or work to go; none once Stop is pressed."""
        return 0.0 if self.stop.is_set() or self.is_cut_off else max(0.0, self.deadline - self.clock.look())

    @property
    def expired(self) -> bool:
        return self.left <= 0

    @property
    def used_share(self) -> float:
        spent = self.spent
        left = self.left
        return spent / (spent + left) if left else 1.0

    def part(self, share: float = 1.0, *, at_most: float = float("inf")) -> "Budget":
        """A budget that starts now and has this share of what is left."""
        return self.fresh(min(share * self.left, at_most))

    def fresh(self, seconds: float) -> "Budget":
        """These seconds from now, even beyond the deadline. Stop still ends them."""
        now = self.clock.now()
        return replace(self, started=now, deadline=now + seconds)

    def regardless(self, seconds: float) -> "Budget":
        """These seconds from now, which not even Stop ends. For the little that a first plan cannot do without."""
        return replace(self.fresh(seconds), stop=threading.Event(), cut_off=math.inf)

    def postponed(self, seconds: float) -> "Budget":
        """The same budget, had it started so many seconds later on the wall."""
        if self.clock.counts_work:
            return replace(self, cut_off=self.cut_off + seconds)
        return replace(self, started=self.started + seconds, deadline=self.deadline + seconds)

    def stoppable(self) -> "Budget":
        """The same budget with a Stop of its own, which leaves this one running."""
        return replace(self, stop=_InnerStop(self.stop))

    def together(self, *works: Callable[[], object]) -> None:
        """Side by side; with too few workers, in this order."""
        self.map(lambda work: work(), works)

    def share(self, works: Sequence[Callable[["Budget"], object]]) -> None:
        """Each gets an equal part of what all workers have left when its turn comes."""

        def take_turn(turn: int) -> None:
            rounds_left = math.ceil((len(works) - turn) / self.workers)
            works[turn](self.part(1 / rounds_left))

        self.map(take_turn, range(len(works)))

    def map(self, work: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
        """`work` on every item, on all workers. They are threads, so it pays only for work in kernels."""
        listed = list(items)
        if self.workers == 1 or len(listed) < 2:
            return [work(item) for item in listed]
        tasks = deque(enumerate(listed))
        answers = dict[int, Answer]()

        def serve() -> None:
            # A future per item would cost about as much as the smallest items do.
            try:
                while task := _next_of(tasks):
                    index, item = task
                    answers[index] = work(item)
            finally:
                tasks.clear()  # After an error, the other workers stop too.

        with ThreadPoolExecutor(self.workers - 1) as pool:
            helpers = [pool.submit(serve) for _ in range(min(self.workers, len(listed)) - 1)]
            serve()
            for helper in helpers:
                helper.result()
        return [answers[index] for index in range(len(listed))]


def _next_of(tasks: deque[Item]) -> Item | None:
    try:
        return tasks.popleft()
    except IndexError:
        return None


def paced(budget: Budget, step_cost: float) -> Iterator[int]:
    """How many steps to take next, until the budget is spent, so that each slice takes a few hundredths of a second.

    `step_cost` is the work of one step, which is charged here.
    """
    steps = 1
    while not budget.expired:
        before = budget.spent
        yield steps
        budget.charge(steps * step_cost)
        wanted = min(_SLICE_S, (budget.deadline - budget.started) / _FEWEST_SLICES)
        taken = max(budget.spent - before, _CLOCK_TICK_S)
        growth = min(_FASTEST_GROWTH, wanted / taken)
        steps = min(_MOST_STEPS, max(1, int(steps * growth)))


@dataclass(frozen=True)
class Progress:
    """Where a solve stands. `objective` is that of the best plan so far."""

    stage: str
    seconds: float
    objective: float | None = None
    bound: float | None = None
    terms: Mapping[str, float] = field(default_factory=dict)
    """Those of its terms that are known, from a planner whose headline needs them."""

    @property
    def gap(self) -> float | None:
        return gap_between(self.objective, self.bound)


class Reporter:
    """Passes progress on to a listener, repeating the figures that have not changed."""

    def __init__(self, budget: Budget, listener: Callable[[Progress], None] | None = None) -> None:
        self._budget = budget
        self._listener = listener
        self._last = Progress("", 0.0)

    def __call__(
        self,
        stage: str = "",
        *,
        objective: float | None = None,
        bound: float | None = None,
        terms: Mapping[str, float] | None = None,
    ) -> None:
        last = self._last
        self._last = Progress(
            stage or last.stage,
            self._budget.spent,
            last.objective if objective is None else float(objective),
            last.bound if bound is None else float(bound),
            terms or last.terms,
        )
        if self._listener and replace(last, seconds=self._last.seconds) != self._last:
            self._listener(self._last)


def gap_between(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return abs(bound - objective) / (max(abs(bound), abs(objective)) or 1.0)
