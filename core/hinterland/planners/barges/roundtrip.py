"""One roundtrip: its calls, its load on each leg, and its hours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import TOLERANCE_DAYS, Call, Problem, Service
from hinterland.tables.arrays import Floats

OWN_EMPTIES = -1
"""As an order."""
SAILING, MOORING, HANDLING = range(3)


class Load(NamedTuple):
    order: int
    origin: int
    destination: int
    teu: int
    row: int = -1


class Step(NamedTuple):
    activity: int
    port: int
    start_h: float
    end_h: float


@dataclass(eq=False)
class Roundtrip:
    """What is derived is kept, so calls, cargo and home must be complete before any of it is asked for."""

    problem: Problem
    service: Service
    day: int
    name: str = ""
    row: int = -1
    calls: list[Call] = field(default_factory=list)
    """In sailing order."""
    call_rows: list[int] = field(default_factory=list)
    cargo: list[Load] = field(default_factory=list)
    home: int = -1

    def ride(self, load: Load) -> range | None:
        """The legs of the shortest; leg k follows call k."""
        starts, ends = (
            [k for k, call in enumerate(self.calls) if call.port == port] for port in (load.origin, load.destination)
        )
        return min((range(start, end) for start in starts for end in ends if start < end), key=len, default=None)

    @cached_property
    def moved(self) -> Floats:
        """[call, (loading, unloading), (loaded, empty)] in TEU."""
        moved = np.zeros((len(self.calls), 2, 2))
        problem = self.problem
        for load in self.cargo:
            if legs := self.ride(load):
                loaded = 0 if load.order == OWN_EMPTIES else min(load.teu, problem.loaded[load.order])
                moved[[legs.start, legs.stop], [0, 1]] += loaded, load.teu - loaded
        return moved

    @cached_property
    def on_board(self) -> Floats:
        """[call, (loaded, empty)], after that call."""
        return (self.moved[:, 0] - self.moved[:, 1]).cumsum(axis=0)

    @cached_property
    def turn(self) -> int:
        return max((call.port for call in self.calls), key=self.problem.km.__getitem__, default=self.home)

    @cached_property
    def km(self) -> float:
        return float(2 * (self.problem.km[self.turn] - self.problem.km[self.home])) if self.calls else 0.0

    @cached_property
    def hours(self) -> float:
        if not self.calls:
            return 0.0
        problem = self.problem
        handling = sum(
            load.teu * (problem.handling_h[load.origin] + problem.handling_h[load.destination]) for load in self.cargo
        )
        mooring = sum(problem.mooring_h[call.port] for call in self.calls)
        return float(2 * (problem.sail_h[self.turn] - problem.sail_h[self.home]) + mooring + handling)

    @property
    def days(self) -> float:
        return math.ceil(self.hours / 24 - TOLERANCE_DAYS) if self.problem.whole_days else self.hours / 24

    @property
    def sea_loads(self) -> tuple[float, float]:
        """TEU on board into the sea ports, and out of them."""
        at_sea = [k for k, call in enumerate(self.calls) if self.problem.is_sea[call.port]]
        aboard = self.on_board.sum(axis=1)
        return (float(aboard[at_sea[0] - 1]) if at_sea[0] else 0.0, float(aboard[at_sea[-1]])) if at_sea else (0.0, 0.0)

    def steps(self) -> Iterator[Step]:
        """From home to home, in hours after its departure."""
        problem = self.problem
        here = self.home
        clock = 0.0
        stops = [
            (call.port, problem.mooring_h[call.port], teu)
            for call, teu in zip(self.calls, self.moved.sum(axis=(1, 2)), strict=True)
        ]
        for port, mooring_h, teu in [*stops, (self.home, 0, 0)] if stops else ():
            hours = abs(problem.sail_h[port] - problem.sail_h[here]), mooring_h, teu * problem.handling_h[port]
            for activity, duration in enumerate(hours):
                yield Step(activity, port, clock, clock := clock + float(duration))
            here = port
