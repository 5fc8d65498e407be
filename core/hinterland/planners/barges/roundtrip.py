"""One roundtrip: its calls, its load on each leg, and its hours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.problem import HOURS_PER_DAY, TOLERANCE_DAYS, Call, Problem, Service
from hinterland.tables.arrays import Floats

OWN_EMPTIES = -1
"""In place of an order: empty boxes that a line moves for itself."""
NO_ROW = -1
"""In place of the row of something that is in no plan table yet."""
NO_PORT = -1
"""In place of the home of a roundtrip without calls."""

SAILING, MOORING, HANDLING = range(3)
"""The activities of a `Step`."""
LOADING, UNLOADING = range(2)
LOADED, EMPTY = range(2)
"""The axes of `Roundtrip.moved`: which way boxes cross the quay, and what kind they are."""


class Load(NamedTuple):
    """So many TEU of one order, or of own empties, between two ports."""

    order: int
    origin: int
    destination: int
    teu: int
    row: int = NO_ROW
    """In the cargo table."""

    def name(self, problem: Problem) -> str:
        return "empties" if self.order == OWN_EMPTIES else str(problem.orders.names[self.order])

    def loaded_teu(self, problem: Problem) -> int:
        """The rest is empty boxes."""
        return 0 if self.order == OWN_EMPTIES else min(self.teu, int(problem.loaded[self.order]))

    def handling_cost(self, problem: Problem) -> float:
        """At both ends, if it goes by barge."""
        return float(self.teu * (problem.handling_cost[self.origin] + problem.handling_cost[self.destination]))

    def trucking_cost(self, problem: Problem) -> float:
        return float(self.teu * problem.truck_rate[self.origin, self.destination])


def load_of(problem: Problem, order: int, teu: int | None = None, row: int = NO_ROW) -> Load:
    """So many TEU of an order, or else all of it."""
    if teu is None:
        teu = int(problem.size[order])
    return Load(order, int(problem.origin[order]), int(problem.destination[order]), teu, row)


class Step(NamedTuple):
    """What a vessel does between two times, in hours after its departure. When it sails, `port` is where to."""

    activity: int
    port: int
    start_h: float
    end_h: float


@dataclass(eq=False)
class Roundtrip:
    """One departure of a service: from its home down to its turn, and back.

    What is derived is cached, so calls, cargo and home must be complete before any of it is asked for.
    """

    problem: Problem
    service: Service
    day: int
    name: str = ""
    row: int = NO_ROW
    calls: list[Call] = field(default_factory=list)
    """In sailing order."""
    call_rows: list[int] = field(default_factory=list)
    """Per call, its row in the table of calls."""
    cargo: list[Load] = field(default_factory=list)
    home: int = NO_PORT
    """Where it starts and ends. It need not call there, if another roundtrip of its vessel does."""

    @property
    def vessel_name(self) -> str:
        return str(self.problem.vessels.names[self.service.vessel])

    @property
    def has_left(self) -> bool:
        return self.day < self.problem.cycle.first_open_day

    @property
    def is_too_long(self) -> bool:
        return self.hours / HOURS_PER_DAY > self.problem.interval(self.service) + TOLERANCE_DAYS

    @property
    def capacity(self) -> int:
        return int(self.problem.capacity[self.service.vessel])

    @property
    def teu(self) -> int:
        """All that it carries, on any leg."""
        return sum(load.teu for load in self.cargo)

    @property
    def most_on_board(self) -> float:
        return float(self.on_board.sum(axis=1).max(initial=0))

    @property
    def costs(self) -> dict[str, float]:
        """Its part of each term of the plan that is paid by roundtrip."""
        problem = self.problem
        return {
            "charter": self.days * problem.day_cost[self.service.vessel],
            "fuel": self.km * problem.km_cost[self.service.vessel],
            "entry": sum(problem.entry_cost[call.port] for call in self.calls),
            "handling": sum(load.handling_cost(problem) for load in self.cargo),
        }

    def ride(self, load: Load) -> range | None:
        """The legs of the shortest ride that the calls offer a load, if any. Leg k follows call k."""
        starts = [place for place, call in enumerate(self.calls) if call.port == load.origin]
        ends = [place for place, call in enumerate(self.calls) if call.port == load.destination]
        return min((range(start, end) for start in starts for end in ends if start < end), key=len, default=None)

    @cached_property
    def moved(self) -> Floats:
        """[call, LOADING or UNLOADING, LOADED or EMPTY], in TEU."""
        moved = np.zeros((len(self.calls), 2, 2))
        for load in self.cargo:
            if legs := self.ride(load):
                loaded = load.loaded_teu(self.problem)
                loaded_and_empty = loaded, load.teu - loaded
                moved[legs.start, LOADING] += loaded_and_empty
                moved[legs.stop, UNLOADING] += loaded_and_empty
        return moved

    @cached_property
    def on_board(self) -> Floats:
        """[call, LOADED or EMPTY], in TEU after that call."""
        return (self.moved[:, LOADING] - self.moved[:, UNLOADING]).cumsum(axis=0)

    @cached_property
    def turn(self) -> int:
        """The port furthest downstream at which it calls."""
        return max((call.port for call in self.calls), key=lambda port: self.problem.km[port], default=self.home)

    @cached_property
    def km(self) -> float:
        return float(2 * (self.problem.km[self.turn] - self.problem.km[self.home])) if self.calls else 0.0

    @cached_property
    def hours(self) -> float:
        """Of sailing, mooring and handling."""
        if not self.calls:
            return 0.0
        problem = self.problem
        sailing = 2 * (problem.sail_h[self.turn] - problem.sail_h[self.home])
        mooring = sum(problem.mooring_h[call.port] for call in self.calls)
        return float(sailing + mooring + self.handling_h)

    @property
    def handling_h(self) -> float:
        per_teu = self.problem.handling_h
        return float(sum(load.teu * (per_teu[load.origin] + per_teu[load.destination]) for load in self.cargo))

    @property
    def days(self) -> float:
        """Those for which charter is paid."""
        days = self.hours / HOURS_PER_DAY
        return math.ceil(days - TOLERANCE_DAYS) if self.problem.whole_days else days

    @property
    def hours_available(self) -> int:
        """Until the next departure of its service."""
        return HOURS_PER_DAY * self.problem.interval(self.service)

    @property
    def hours_left(self) -> float:
        """Those that are paid for and not used: until another charter day begins."""
        return HOURS_PER_DAY * self.days - self.hours

    @property
    def sea_loads(self) -> Floats:
        """[into the sea ports or out of them, LOADED or EMPTY], in TEU on board."""
        nothing = np.zeros(2)
        at_sea = [place for place, call in enumerate(self.calls) if self.problem.is_sea[call.port]]
        if not at_sea:
            return np.array([nothing, nothing])
        first, last = min(at_sea), max(at_sea)
        arriving = self.on_board[first - 1] if first > 0 else nothing
        return np.array([arriving, self.on_board[last]])

    def steps(self) -> Iterator[Step]:
        """From home to home: sailing, mooring and handling for each call, and then sailing back."""
        if not self.calls:
            return
        problem = self.problem
        here = self.home
        clock = 0.0
        for call, teu in zip(self.calls, self.moved.sum(axis=(1, 2)), strict=True):
            hours = {
                SAILING: abs(problem.sail_h[call.port] - problem.sail_h[here]),
                MOORING: problem.mooring_h[call.port],
                HANDLING: teu * problem.handling_h[call.port],
            }
            for activity, duration in hours.items():
                end = clock + float(duration)
                yield Step(activity, call.port, clock, end)
                clock = end
            here = call.port
        yield Step(SAILING, self.home, clock, clock + float(abs(problem.sail_h[self.home] - problem.sail_h[here])))
