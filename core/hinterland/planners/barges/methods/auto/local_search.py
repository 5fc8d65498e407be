"""A first-improvement local search on a line's design. A linear programme finds the cargo and the empties for each."""

import math
from collections.abc import Iterable

import numpy as np

from hinterland.planners.barges.methods import work_costs
from hinterland.planners.barges.methods.auto.neighbourhood import (
    IN_PORT,
    Design,
    Route,
    random_neighbour,
    sharing_a_home,
)
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.voyage import Voyage
from hinterland.planners.barges.problem import HOURS_PER_DAY, Call
from hinterland.planners.barges.roundtrip import NO_PORT, Roundtrip
from hinterland.planners.barges.writing import calls_lacking
from hinterland.planners.incumbent import ROUNDING
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Relaxation
from hinterland.tables.arrays import Floats


class LocalSearch:
    """It stands on one design, and remembers the best that it has seen. All its profits have TEU in fractions.

    The linear programme is kept between designs, so that the dual simplex method starts from the last basis and stops
    as soon as a design cannot beat the present one.
    """

    def __init__(self, mip: Mip, generator: np.random.Generator) -> None:
        self._mip = mip
        self._problem = mip.problem
        self._generator = generator
        self._lp = Relaxation(mip.programme)
        self._design_columns = mip.design_columns
        self._home_groups = [sharing_a_home(mip.problem, mip.voyages, number) for number in range(len(mip.voyages))]
        self._known_bounds: dict[bytes, float] = {}
        """For each design that was solved, by its packed columns: a profit that it does not exceed."""
        self._design: Design = (IN_PORT,) * len(mip.voyages)
        self._profit = -np.inf
        self._best_design = self._design
        self.best_profit = -np.inf
        self.best_values: Floats | None = None
        """Of all columns of the programme, for the best design."""

    def move_to(self, trips: Iterable[Roundtrip], budget: Budget) -> None:
        """Go on from these roundtrips, with the locked calls added, even if they are worse."""
        given = {(trip.service, trip.day): trip for trip in trips}
        trip_of_voyage = [given.get((voyage.service, voyage.day)) for voyage in self._mip.voyages]
        without_spare_days = tuple(
            Route(self._with_locked_calls(voyage, trip.calls if trip else []), spare_days=0)
            for voyage, trip in zip(self._mip.voyages, trip_of_voyage, strict=True)
        )
        routes = []
        for route, home, trip in zip(without_spare_days, self._homes(without_spare_days), trip_of_voyage, strict=True):
            if route.calls and trip:
                routes.append(route.lengthened(self._days(route, home, trip.handling_h) - self._days(route, home)))
            else:
                routes.append(route)
        self._design = tuple(routes)
        self._profit = self._evaluate(self._design, budget)

    def move_to_best(self) -> None:
        if self.best_profit > -np.inf:
            self._design = self._best_design
            self._profit = self.best_profit

    def descend(self, budget: Budget, patience: int) -> None:
        """Take every random change that gains, until so many in a row have not."""
        in_vain = 0
        while in_vain < patience and not budget.expired and any(route.calls for route in self._design):
            neighbour = random_neighbour(self._problem, self._mip.voyages, self._design, self._generator)
            profit = self._evaluate(neighbour, budget, above=self._profit)
            if profit > self._profit + ROUNDING:
                self._design = neighbour
                self._profit = profit
                in_vain = 0
            else:
                in_vain += 1

    def _with_locked_calls(self, voyage: Voyage, calls: list[Call]) -> frozenset[Call]:
        """A sea port is called once, so a locked call there displaces any other. Half a route is completed."""
        locked_sea_ports = {call.port for call in voyage.locked.calls if self._problem.is_sea[call.port]}
        route = frozenset(voyage.locked.calls) | {call for call in calls if call.port not in locked_sea_ports}
        return route.union(calls_lacking(self._problem, route)) if route else route

    def _homes(self, design: Design) -> list[int]:
        """Per voyage, the highest port that it calls at, or that any voyage does with which it shares its home."""
        km = self._problem.km
        homes = [NO_PORT] * len(design)
        for number, group in enumerate(self._home_groups):
            first = min(group)
            if first < number:
                homes[number] = homes[first]
            else:
                ports = {call.port for member in group for call in design[member].calls}
                if (home := self._mip.obligations.homes.get(self._mip.voyages[number].service.vessel)) is not None:
                    ports.add(home)
                homes[number] = min(ports, key=lambda port: km[port], default=NO_PORT)
        return homes

    def _days(self, route: Route, home: int, handling_h: float = 0.0) -> int:
        """The days begun by sailing, mooring and so much handling."""
        problem = self._problem
        ports = [call.port for call in route.calls]
        sailing_h = 2 * (problem.sail_h[ports].max() - problem.sail_h[home])
        hours = float(sailing_h + problem.mooring_h[ports].sum() + handling_h)
        return math.ceil(hours / HOURS_PER_DAY)

    def _evaluate(self, design: Design, budget: Budget, above: float = -np.inf) -> float:
        """Its profit; or minus infinity if that is not `above` the given one, or time runs out."""
        budget.charge(work_costs.of_changing_design(len(design)))
        fixed = self._column_values(design)
        key = np.packbits(fixed > 0).tobytes()
        if self._known_bounds.get(key, np.inf) <= above + ROUNDING:
            return -np.inf
        self._lp.fix(self._design_columns, fixed)
        objective, values = self._lp.solve(budget, above - self._mip.constant)
        profit = objective + self._mip.constant
        if not budget.expired:
            self._known_bounds[key] = max(profit, above)
        if profit > self.best_profit:
            self.best_profit = profit
            self.best_values = values
            self._best_design = design
        return profit

    def _column_values(self, design: Design) -> Floats:
        """The design as values of `Mip.design_columns`."""
        values = [np.zeros(0)]
        for voyage, route, home in zip(self._mip.voyages, design, self._homes(design), strict=True):
            if route.calls:
                turn = max((call.port for call in route.calls), key=lambda port: self._problem.km[port])
                values.append(voyage.nearest_shape(home, turn, self._days(route, home) + route.spare_days))
            else:
                values.append(np.zeros(len(voyage.shapes)))
            values.append(voyage.stops_among(route.calls).astype(np.float64))
        return np.concatenate(values)
