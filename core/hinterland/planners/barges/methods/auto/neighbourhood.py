"""A line's design, which is where its vessels call and for how many days, and the random changes to one."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods.voyage import Voyage
from hinterland.planners.barges.problem import Call, Problem


class Route(NamedTuple):
    calls: frozenset[Call]
    spare_days: int
    """Charter days beyond those that sailing and mooring take."""

    def toggled(self, call: Call) -> "Route":
        """Without the call if it has it, and else with it."""
        return self._replace(calls=self.calls ^ {call})

    def lengthened(self, days: int) -> "Route":
        return self._replace(spare_days=max(0, self.spare_days + days))


IN_PORT = Route(frozenset(), 0)
Design = tuple[Route, ...]
"""A route per voyage of the integer programme."""


class _Move(Enum):
    TOGGLE_CALL = auto()
    """Add or drop an inland call, no further upstream than the route goes."""
    HAND_OVER_CALL = auto()
    """Drop a call, and add or drop it on another route."""
    REPLACE_CALL = auto()
    HAND_OVER_DAY = auto()
    """One route gets a charter day more, and another one less."""
    CHANGE_DAYS = auto()
    LOWER_HOME = auto()
    """Drop the calls at the highest port."""
    SEA_CALL_UP = auto()
    SEA_CALL_DOWN = auto()
    DROP_SEA_CALL = auto()
    STAY_IN_PORT = auto()
    TOGGLE_ANY_CALL = auto()
    """Add or drop any inland call, which may move the home upstream."""


_DRAWN_BELOW = {
    _Move.TOGGLE_CALL: 0.3,
    _Move.HAND_OVER_CALL: 0.42,
    _Move.REPLACE_CALL: 0.5,
    _Move.HAND_OVER_DAY: 0.58,
    _Move.CHANGE_DAYS: 0.7,
    _Move.LOWER_HOME: 0.78,
    _Move.SEA_CALL_UP: 0.82,
    _Move.SEA_CALL_DOWN: 0.86,
    _Move.DROP_SEA_CALL: 0.88,
    _Move.STAY_IN_PORT: 0.9,
    _Move.TOGGLE_ANY_CALL: 1.0,
}
"""The cumulative chances of the moves. Most go to the inland calls, of which a route has most."""


def random_neighbour(
    problem: Problem, voyages: Sequence[Voyage], design: Design, generator: np.random.Generator
) -> Design:
    """The design after one move on a route that sails. A route that loses all its inland or sea calls stays in port."""
    sailing = [number for number, route in enumerate(design) if route.calls]
    one, other = generator.choice(sailing, 2).tolist()
    draw = generator.random()
    move = next(move for move, limit in _DRAWN_BELOW.items() if draw < limit)

    route = design[one]
    highest_km = min(problem.km[call.port] for call in route.calls)
    inland_stops = [stop for stop in voyages[one].stops if not problem.is_sea[stop.port]]
    if move is not _Move.TOGGLE_ANY_CALL:
        inland_stops = [stop for stop in inland_stops if problem.km[stop.port] >= highest_km]
    stop = inland_stops[generator.integers(len(inland_stops))]

    routes = list(design)
    match move:
        case _Move.TOGGLE_CALL | _Move.TOGGLE_ANY_CALL:
            routes[one] = route.toggled(stop)
        case _Move.HAND_OVER_CALL | _Move.REPLACE_CALL:
            dropped = sorted(route.calls)[generator.integers(len(route.calls))]
            routes[one] = route.toggled(dropped)
            if move is _Move.HAND_OVER_CALL and other != one:
                routes[other] = routes[other].toggled(dropped)
            else:
                routes[one] = routes[one].toggled(stop)
        case _Move.HAND_OVER_DAY | _Move.CHANGE_DAYS:
            days = int(generator.choice([-1, 1]))
            routes[one] = route.lengthened(days)
            if move is _Move.HAND_OVER_DAY and other != one:
                routes[other] = routes[other].lengthened(-days)
        case _Move.LOWER_HOME:
            for number in sharing_a_home(problem, voyages, one):
                kept = frozenset(call for call in routes[number].calls if problem.km[call.port] > highest_km)
                routes[number] = routes[number]._replace(calls=kept)
        case _Move.SEA_CALL_UP | _Move.SEA_CALL_DOWN | _Move.DROP_SEA_CALL:
            port = int(generator.choice(np.flatnonzero(problem.is_sea)))
            calls = frozenset(call for call in route.calls if call.port != port)
            if move is not _Move.DROP_SEA_CALL:
                calls |= {Call(port, is_up=move is _Move.SEA_CALL_UP)}
            routes[one] = route._replace(calls=calls)
        case _Move.STAY_IN_PORT:
            routes[one] = IN_PORT
    return tuple(route if problem.joins_inland_and_sea(route.calls) else IN_PORT for route in routes)


def sharing_a_home(problem: Problem, voyages: Sequence[Voyage], number: int) -> list[int]:
    """The voyages that must start where this one does, itself included."""
    if not problem.one_home:
        return [number]
    vessel = voyages[number].service.vessel
    return [other for other, voyage in enumerate(voyages) if voyage.service.vessel == vessel]
