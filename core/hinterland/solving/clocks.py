"""What a budget is measured on: the time on the wall, or the work that has been done."""

import time

_LOOKING = 2e-5
"""The work of one look at the clock. It lets a loop end that tells of no other."""


class Clock:
    """The time on the wall, in seconds."""

    counts_work = False

    def now(self) -> float:
        return time.monotonic()

    def look(self) -> float:
        """The same, for a method that decides by it whether to go on."""
        return self.now()

    def charge(self, work: float) -> None:
        """Time passes by itself."""


class WorkClock(Clock):
    """It moves only when work is charged to it, so a search takes the same course on any machine, however busy.

    A unit of work is meant to be what one core of an ordinary computer does in about a second. Each search says what
    one of its steps costs, from the size of its problem alone.
    """

    counts_work = True

    def __init__(self) -> None:
        self._done = 0.0

    def now(self) -> float:
        return self._done

    def look(self) -> float:
        self._done += _LOOKING
        return self._done

    def charge(self, work: float) -> None:
        self._done += work
