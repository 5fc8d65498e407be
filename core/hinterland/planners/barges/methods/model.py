"""The thesis's programmes P3.1, for an operator, and P3.2, for a line, for any services."""

from collections import defaultdict

import numpy as np

from hinterland.planners.barges.methods import work
from hinterland.planners.barges.methods.fleets import Fleet
from hinterland.planners.barges.methods.shapes import shapes_of
from hinterland.planners.barges.methods.voyage import Rules, Voyage
from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load
from hinterland.planners.barges.writing import beside
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, Ints
from hinterland.tables.table import Tables


class Model:
    """It maximises the profit less `constant`. For a line that is the cost of trucking every order.

    A split model gives every shape a voyage of its own. Its linear programme is then close to one whose columns are
    whole roundtrips, and bounds the profit much better; but it is about ten times as large, or more.
    """

    def __init__(
        self,
        locked: Plan,
        services: Fleet,
        budget: Budget,
        *,
        whole_teu: bool = True,
        is_light: bool = False,
        loaded_only: bool = False,
        is_closed: bool = False,
        is_split: bool = False,
    ) -> None:
        self.locked = locked
        self.problem = locked.problem
        self.programme = Programme()
        problem = self.problem
        kept = {(trip.service, trip.day): trip for trip in locked.roundtrips.values()}
        self._rules = Rules(
            problem.is_line and not loaded_only, problem.is_line or bool(kept), whole_teu, is_light, is_closed
        )
        self.services = services if 0 < problem.is_sea.sum() < len(problem.ports) else ()
        self.voyages: list[Voyage] = []
        for service in self.services:
            shapes = shapes_of(problem, service, has_empties=self._rules.has_empties)
            for day in problem.departures(service):
                trip = kept.get((service, day))
                parts = [shapes] if trip else [] if is_closed else [[each] for each in shapes] if is_split else [shapes]
                self.voyages += [
                    Voyage(self.programme, problem, service, day, self._rules, part, trip) for part in parts
                ]
        trucked = [
            *(truck.load for truck in locked.trucked_empties),
            *map(Load, range(len(problem.size)), problem.origin, problem.destination, problem.size),
        ]
        self.constant = (
            -sum(float(load.teu * problem.truck_rate[load.origin, load.destination]) for load in trucked)
            * problem.is_line
        )
        self._add_fleet()
        self._add_orders()
        if self._rules.has_empties:
            self._add_stock()
        budget.charge(work.of_model(len(self.voyages), self.programme.column_count))

    def _add_fleet(self) -> None:
        """One frequency per vessel, so many vessels at most, and one home each if that is asked."""
        problem = self.problem
        programme = self.programme
        inland = np.flatnonzero(~self.problem.is_sea)
        self.used = programme.add_columns(np.zeros(len(self.services)), 0, 1, whole=True)
        once = programme.add_rows(at_most=np.ones(len(problem.vessels)))
        programme.add_entries(once[[service.vessel for service in self.services]], self.used)
        programme.add_entries(
            programme.add_rows(at_most=max(problem.max_vessels, len(self.locked.services))), self.used
        )
        voyages = defaultdict[object, list[Voyage]](list)
        for voyage in self.voyages:
            voyages[voyage.service].append(voyage)
        for service, used in zip(self.services, self.used, strict=True):
            homes = programme.add_columns(np.zeros(len(inland)), 0, 1, whole=True) if problem.one_home else used[None]
            if problem.one_home:
                programme.add_entries(programme.add_rows(at_most=0), np.append(homes, used), [*[1] * len(homes), -1])
            by_day = {day: programme.add_rows(at_most=np.zeros(len(homes))) for day in problem.departures(service)}
            for rows in by_day.values():
                programme.add_entries(rows, homes, -1)
            for voyage in voyages[service]:
                rows = by_day[voyage.day]
                programme.add_entries(rows[np.searchsorted(inland, voyage.home) * problem.one_home], voyage.shapes)

    def _add_orders(self) -> None:
        """A line ships at most an order's size. An operator takes all orders of a client or none."""
        problem = self.problem
        programme = self.programme
        if problem.is_line:
            rows = programme.add_rows(at_most=problem.size)
        else:
            rows = programme.add_rows(at_least=np.zeros(len(problem.size)), at_most=0)
            accepted = programme.add_columns(np.zeros(len(problem.clients)), 0, 1, whole=self._rules.whole_teu)
            programme.add_entries(rows, accepted[problem.client], -1.0 * (problem.size > 0))
        for voyage in self.voyages:
            own = voyage.order != OWN_EMPTIES
            programme.add_entries(rows[voyage.order[own]], voyage.rides[own], voyage.teu[own] if problem.is_line else 1)

    def _add_stock(self) -> None:
        """(3.36), by periods that do not depend on the fleet. Shipping an order moves its empties to another period."""
        problem = self.problem
        programme = self.programme
        cycle = self.problem.cycle
        ports = self.problem.ports.table
        by_truck = Plan(
            problem, {"barge_cargo": self.locked.cargo_table.take(self.locked.cargo_table["roundtrip"] == "")}
        ).change
        rows = programme.add_rows(at_least=by_truck, at_most=by_truck)
        least = np.zeros(rows.shape)
        most = problem.max_stock[:, None] + np.zeros(rows.shape)
        given = ~np.isnan(ports["opening_stock_teu"])
        least[given, -1] = ports["opening_stock_teu"][given]
        most[given, -1] = np.minimum(ports["opening_stock_teu"], problem.max_stock)[given]
        stock = programme.add_columns(
            -cycle.period_days * ports["storage_cost"][:, None], least, most, whole=self._rules.whole_teu
        )
        programme.add_entries(rows, stock)
        programme.add_entries(rows, np.roll(stock, 1, axis=1), -1)

        def move(
            columns: Ints, origin: Ints, destination: Ints, period: Ints | int, lag: Ints | int, teu: Ints | int
        ) -> None:
            programme.add_entries(rows[origin, (period - lag) % cycle.periods], columns, teu)
            programme.add_entries(rows[destination, (period + lag) % cycle.periods], columns, -teu)

        self._lanes = np.nonzero(~np.eye(len(ports), dtype=bool)[:, :, None].repeat(cycle.periods, axis=2))
        self._trucks = programme.add_columns(-problem.truck_rate[self._lanes[:2]], whole=self._rules.whole_teu)
        move(self._trucks, self._lanes[0], self._lanes[1], self._lanes[2], 0, 1)
        for voyage in self.voyages:
            period = cycle.period_of(voyage.day)
            is_order = voyage.order != OWN_EMPTIES
            origin, destination = (
                np.array([load[1:3] for load in voyage.loads], dtype=np.int64).reshape(-1, 2)[voyage.load].T
            )
            move(voyage.rides, origin, destination, period, problem.lag * is_order, voyage.teu)
            ready = (problem.ready[voyage.order[is_order]] - 1) // cycle.period_days
            move(
                voyage.rides[is_order],
                origin[is_order],
                destination[is_order],
                ready,
                problem.lag,
                -voyage.teu[is_order],
            )
            programme.add_entries(rows[voyage.port, period], voyage.empties, [[1], [-1]])

    @property
    def columns_if_split(self) -> int:
        """Roughly."""
        per_stop = 6 if self._rules.has_empties else 3
        return sum(len(v.shapes) * (len(v.rides) // 2 + per_stop * len(v.stops)) for v in self.voyages)

    @property
    def design(self) -> Ints:
        """The columns that say where vessels sail and call."""
        return np.concatenate(
            [np.zeros(0, dtype=np.int64), *(each for voyage in self.voyages for each in (voyage.shapes, voyage.calls))]
        )

    def solve(
        self, budget: Budget, above: float | None = None, design: Floats | None = None
    ) -> tuple[Floats | None, float]:
        """Its values, and a bound on the profit.

        Only plans `above` a profit are looked for, and only with `design` if given.
        """
        cutoff = None if above is None else above - self.constant
        fixed = None if design is None else (self.design, design)
        solution = self.programme.solve(budget, above=cutoff, fixed=fixed, in_subprocess=True)
        return solution.values, solution.bound + self.constant

    def rounded(self, values: Floats, budget: Budget) -> Floats | None:
        """A solution with whole TEU near one with fractions: all that is whole already on the barges stays."""
        afloat = np.concatenate(
            [self.design, *(c for voyage in self.voyages for c in (voyage.rides, voyage.empties.ravel()))]
        )
        kept = afloat[np.abs(values[afloat] - values[afloat].round()) < 1e-6]
        return self.programme.solve(budget, fixed=(kept, values[kept].round())).values

    def tables(self, values: Floats) -> Tables:
        trucks = []
        for lane in np.flatnonzero(values[self._trucks] > 0.5).tolist() if self._rules.has_empties else ():
            origin, destination, period = (int(each[lane]) for each in self._lanes)
            load = Load(OWN_EMPTIES, origin, destination, round(values[self._trucks[lane]]))
            trucks.append(Truck(period * self.problem.cycle.period_days + 1, load))
        return beside(self.locked, [trip for voyage in self.voyages if (trip := voyage.roundtrip(values))], trucks)
