"""A local search on a line's shapes and calls. The linear programme finds the cargo and the empties for each."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods import work
from hinterland.planners.barges.methods.model import Model
from hinterland.planners.barges.methods.voyage import Voyage
from hinterland.planners.barges.problem import Call
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Relaxation
from hinterland.tables.arrays import Floats


class Route(NamedTuple):
    calls: frozenset[Call]
    spare_days: int
    """Beyond those that sailing and mooring take."""


IN_PORT = Route(frozenset(), 0)
Design = tuple[Route, ...]
"""Per voyage."""


class Polisher:
    def __init__(self, model: Model, generator: np.random.Generator) -> None:
        self._model = model
        self._problem = model.problem
        self._generator = generator
        self._lp = Relaxation(model.programme)
        self._columns = model.design
        self._at_most = dict[bytes, float]()
        self._present: tuple[float, Design] = -np.inf, (IN_PORT,) * len(model.voyages)
        self.value = -np.inf
        """The best profit, with TEU that may be fractions."""
        self.best: Floats | None = None

    def begin(self, trips: Iterable[Roundtrip], budget: Budget) -> None:
        """Go on from these roundtrips, even if they are worse."""
        given = {(trip.service, trip.day): trip for trip in trips}
        routes = []
        for voyage in self._model.voyages:
            trip = given.get((voyage.service, voyage.day))
            locked = voyage.locked.calls
            fixed_at_sea = {call.port for call in locked if self._problem.is_sea[call.port]}
            calls = frozenset(
                [*locked, *(call for call in (trip.calls if trip else ()) if call.port not in fixed_at_sea)]
            )
            handling_h = (
                sum(load.teu * self._problem.handling_h[list(load[1:3])].sum() for load in trip.cargo) if trip else 0
            )
            routes.append((Route(calls, 0), handling_h))
        homes = self._homes(tuple(route for route, _ in routes))
        design = tuple(
            route._replace(spare_days=self._days(route, home, hours) - self._days(route, home))
            if route.calls
            else IN_PORT
            for (route, hours), home in zip(routes, homes, strict=True)
        )
        self._present = self._valued(design, budget), design

    def polish(self, budget: Budget, patience: int) -> None:
        """Until so many changes in a row have gained nothing."""
        in_vain = 0
        while in_vain < patience and not budget.expired and any(route.calls for route in self._present[1]):
            design = self._changed(self._present[1])
            if (value := self._valued(design, budget, self._present[0])) > self._present[0] + 1e-6:
                self._present = (value, design)
                in_vain = 0
            else:
                in_vain += 1

    def return_to_best(self) -> None:
        if self.value > -np.inf:
            self._present = self.value, self._best_design

    def _changed(self, design: Design) -> Design:
        generator = self._generator
        problem = self._problem
        routes = list(design)
        one, other = generator.choice([n for n, route in enumerate(design) if route.calls], 2).tolist()
        calls = sorted(design[one].calls)
        kind = generator.random()
        highest = min(problem.km[call.port] for call in calls)
        stops = [stop for stop in self._model.voyages[one].stops if not problem.is_sea[stop.port]]
        reached = [stop for stop in stops if problem.km[stop.port] >= highest] if kind < 0.9 else stops
        stop = reached[generator.integers(len(reached))]

        def toggle(number: int, call: Call) -> None:
            routes[number] = routes[number]._replace(calls=routes[number].calls ^ {call})

        if kind < 0.3 or kind >= 0.9:
            toggle(one, stop)
        elif kind < 0.5:  # Another roundtrip takes over a call, or another call takes its time.
            given_up = calls[generator.integers(len(calls))]
            toggle(one, given_up)
            toggle(*((other, given_up) if other != one and kind < 0.42 else (one, stop)))
        elif kind < 0.7:
            more = int(generator.choice([-1, 1]))
            routes[one] = routes[one]._replace(spare_days=max(0, routes[one].spare_days + more))
            if other != one and kind < 0.58:
                routes[other] = routes[other]._replace(spare_days=max(0, routes[other].spare_days - more))
        elif kind < 0.78:  # The home moves down.
            vessel = self._model.voyages[one].service.vessel
            for n in (
                [n for n, v in enumerate(self._model.voyages) if v.service.vessel == vessel]
                if problem.one_home
                else [one]
            ):
                routes[n] = routes[n]._replace(
                    calls=frozenset(c for c in routes[n].calls if problem.km[c.port] > highest)
                )
        elif kind < 0.88:
            port = int(generator.choice(np.flatnonzero(problem.is_sea)))
            others = frozenset(call for call in calls if call.port != port)
            routes[one] = routes[one]._replace(calls=others | {Call(port, kind < 0.82)} if kind < 0.86 else others)
        else:
            routes[one] = IN_PORT
        return tuple(
            route if len({problem.is_sea[call.port] for call in route.calls}) == 2 else IN_PORT for route in routes
        )

    def _homes(self, design: Design) -> list[int]:
        problem = self._problem
        voyages = self._model.voyages
        keys = [voyage.service.vessel if problem.one_home else number for number, voyage in enumerate(voyages)]
        homes: dict[int, int] = {}
        for key, port in sorted(
            ((k, call.port) for k, route in zip(keys, design, strict=True) for call in route.calls),
            key=lambda pair: problem.km[pair[1]],
        ):
            homes.setdefault(key, port)
        return [homes.get(key, -1) for key in keys]

    def _days(self, route: Route, home: int, handling_h: float = 0.0) -> int:
        problem = self._problem
        ports = [call.port for call in route.calls]
        return int(
            np.ceil(
                (2 * (problem.sail_h[ports].max() - problem.sail_h[home]) + problem.mooring_h[ports].sum() + handling_h)
                / 24
            )
        )

    def _valued(self, design: Design, budget: Budget, above: float = -np.inf) -> float:
        budget.charge(work.of_design(len(design)))
        parts = (self._values_of(*each) for each in zip(self._model.voyages, design, self._homes(design), strict=True))
        values = np.concatenate([np.zeros(0), *parts])
        key = np.packbits(values > 0).tobytes()
        if self._at_most.get(key, np.inf) <= above + 1e-6:
            return -np.inf
        self._lp.fix(self._columns, values)
        value, solution = self._lp.solve(budget, above - self._model.constant)
        value += self._model.constant
        if not budget.expired:
            self._at_most[key] = max(value, above)
        if value > self.value:
            self.value = value
            self.best = solution
            self._best_design = design
        return value

    def _values_of(self, voyage: Voyage, route: Route, home: int) -> Floats:
        shapes = np.zeros(len(voyage.shapes))
        last = self._problem.downstream[-1]
        if route.calls:
            turn = max((call.port for call in route.calls), key=self._problem.km.__getitem__)
            if len(fitting := np.flatnonzero((voyage.home == home) & (voyage.turn == turn))):
                shapes[fitting[np.abs(voyage.days[fitting] - self._days(route, home) - route.spare_days).argmin()]] = 1
        called = {call._replace(is_up=False) if call.port == last else call for call in route.calls}
        return np.append(shapes, [stop in called for stop in voyage.stops])
