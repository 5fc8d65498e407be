"""The thesis's integer programmes P3.1, for an operator, and P3.2, for a line, on any set of services."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.methods import work_costs
from hinterland.planners.barges.methods.obligations import Obligations
from hinterland.planners.barges.methods.shapes import shapes_of
from hinterland.planners.barges.methods.voyage import Formulation, Voyage
from hinterland.planners.barges.plan import Plan, Truck
from hinterland.planners.barges.problem import Service
from hinterland.planners.barges.roundtrip import OWN_EMPTIES, Load, Roundtrip
from hinterland.planners.barges.writing import BY_TRUCK, with_additions
from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Floats, Ints, among
from hinterland.tables.table import Tables

INTEGRALITY = 1e-6
"""A value this near to a whole number is one."""
_COLUMNS_PER_STOP = 3
_COLUMNS_PER_STOP_WITH_EMPTIES = 6
"""About as many as a voyage has besides its rides."""


class MipResult(NamedTuple):
    values: Floats | None
    """Per column; None if no solution was found."""
    bound: float
    """On the profit of the whole plan."""


class Mip:
    """A `Voyage` for each departure of the services, tied together by the fleet, the orders and a line's stock.

    It maximises the profit less `constant`. For a line that constant is minus the cost of trucking every order, so a
    TEU on a barge earns the truck that it saves. All rows of `locked` are kept. Its roundtrips that have left have no
    voyage and are part of the constant, so it does not matter if they break a rule. The options are:

    - `whole_teu`: if not, cargo, empties and stock may be fractions. Shapes and calls are always binary.
    - `links_each_load`: each load has its own rows that tie it to its calls. That gives a far better bound. Without
      them there is one row per stop, which is enough, and quicker to solve once the calls are fixed.
    - `loaded_only`: a line's empties and stock are left out.
    - `adds_only_empties`: no roundtrip, call or order is added to those of `locked`.
    - `disaggregated`: each shape has a voyage of its own. The linear programme is then close to one whose columns are
      whole roundtrips, and bounds the profit much better; but it is about ten times as large, or more.
    - `earlier`: a plan for all of whose decisions there are to be columns, so that changes to it can be charged.
    - `least_penalty`: added to the penalty for a shortfall, which must outweigh such charges too.
    """

    def __init__(
        self,
        locked: Plan,
        services: Sequence[Service],
        budget: Budget,
        *,
        whole_teu: bool = True,
        links_each_load: bool = True,
        loaded_only: bool = False,
        adds_only_empties: bool = False,
        disaggregated: bool = False,
        earlier: Plan | None = None,
        least_penalty: float = 0.0,
    ) -> None:
        problem = locked.problem
        self.locked = locked
        self.problem = problem
        self.programme = Programme()
        self.obligations = Obligations(locked)
        self._penalty = self.obligations.penalty + least_penalty
        departed = self.obligations.departed
        self._formulation = Formulation(
            has_empties=problem.is_line and not loaded_only,
            has_sea_order=problem.is_line or bool(locked.roundtrips) or earlier is not None,
            whole_teu=whole_teu,
            links_each_load=links_each_load,
            adds_only_empties=adds_only_empties,
            obligations=self.obligations,
            earlier=earlier.by_departure if earlier else {},
        )
        can_sail = problem.is_sea.any() and not problem.is_sea.all()
        self.services = services if can_sail else ()
        self.voyages = [voyage for service in self.services for voyage in self._voyages_of(service, disaggregated)]
        cargo = locked.cargo_table
        is_given = (cargo["roundtrip"] == BY_TRUCK) | among(cargo["roundtrip"], departed.roundtrips)
        self._without_voyages = Plan(problem, departed.tables | {cargo.name: cargo.take(is_given)})
        self.constant = self._settled_profit()
        self.trucks: dict[tuple[int, int, int], int] = {}
        """The columns of trucked empties, by origin, destination and period."""
        self._add_fleet()
        self._add_orders()
        if self._formulation.has_empties:
            self._add_stock()
        budget.charge(work_costs.of_building_mip(len(self.voyages), self.programme.column_count))

    def _settled_profit(self) -> float:
        """The profit if nothing more sails, before storage."""
        plan = self._without_voyages
        trucking = sum(truck.load.trucking_cost(self.problem) for truck in plan.trucks)
        sailing = sum(sum(trip.costs.values()) for trip in self.locked.roundtrips.values() if trip.has_left)
        return float(self.problem.revenue @ (plan.carried > 0) - trucking - sailing)

    def _voyages_of(self, service: Service, disaggregated: bool) -> Iterator[Voyage]:
        shapes = shapes_of(self.problem, service, has_empties=self._formulation.has_empties)
        if service.vessel in self.obligations.homes:
            shapes = [shape for shape in shapes if shape.home == self.obligations.homes[service.vessel]]
        locked_trips = self.locked.by_departure
        for day in self.problem.departures(service):
            if day < self.problem.cycle.first_open_day:
                continue
            if locked_trip := locked_trips.get((service, day)):
                yield Voyage(self.programme, self._formulation, locked_trip, shapes)
            elif not self._formulation.adds_only_empties:
                shape_groups = [[shape] for shape in shapes] if disaggregated else [shapes]
                for group in shape_groups:
                    yield Voyage(self.programme, self._formulation, Roundtrip(self.problem, service, day), group)

    def _add_fleet(self) -> None:
        """One frequency per vessel, and so many vessels at most."""
        problem = self.problem
        programme = self.programme
        has_sailed = [service in self.obligations.departed.services for service in self.services]
        self.used = programme.add_columns(np.zeros(len(self.services)), has_sailed, 1, whole=True)
        """Per service, the binary that lets it sail."""
        one_frequency = programme.add_rows(at_most=np.ones(len(problem.vessels)))
        programme.add_entries(one_frequency[[service.vessel for service in self.services]], self.used)
        fleet_size = programme.add_rows(at_most=max(problem.max_vessels, len(self.locked.services)))
        programme.add_entries(fleet_size, self.used)

        voyages_on = defaultdict[tuple[Service, int], list[Voyage]](list)
        for voyage in self.voyages:
            voyages_on[voyage.service, voyage.day].append(voyage)
        for service, used in zip(self.services, self.used, strict=True):
            departures = [voyages_on[service, day] for day in problem.departures(service)]
            if problem.one_home:
                self._limit_to_one_home(service, departures, used)
            else:
                self._limit_to_one_shape(departures, used)

    def _limit_to_one_shape(self, departures: list[list[Voyage]], used: int) -> None:
        """Each departure of a service takes at most one shape, and none unless the service is used."""
        for voyages in departures:
            row = self.programme.add_rows(at_most=0)
            self.programme.add_entries(row, used, -1)
            for voyage in voyages:
                self.programme.add_entries(row, voyage.shapes)

    def _limit_to_one_home(self, service: Service, departures: list[list[Voyage]], used: int) -> None:
        """The same, but a service that is used chooses one home, and takes only shapes that start there."""
        programme = self.programme
        inland_ports = np.flatnonzero(~self.problem.is_sea)
        is_home = programme.add_columns(np.zeros(len(inland_ports)), 0, 1, whole=True)
        one_home = programme.add_rows(at_most=0)
        programme.add_entries(one_home, is_home)
        programme.add_entries(one_home, used, -1)
        for voyages in departures:
            rows = programme.add_rows(at_most=np.zeros(len(inland_ports)))
            programme.add_entries(rows, is_home, -1)
            for voyage in voyages:
                programme.add_entries(rows[np.searchsorted(inland_ports, voyage.home)], voyage.shapes)

    def _add_orders(self) -> None:
        """A line ships at most an order's size (3.30). An operator takes all orders of a client or none (3.23)."""
        problem = self.problem
        programme = self.programme
        is_owed = self.obligations.is_owed
        departed = self.obligations.departed
        if problem.is_line:
            rows = programme.add_rows(at_least=np.where(is_owed, departed.ashore, -np.inf), at_most=departed.ashore)
        else:
            is_due = is_owed & (departed.carried == 0)
            rows = programme.add_rows(at_least=is_due, at_most=is_due)
            accepted = programme.add_columns(np.zeros(len(problem.clients)), 0, 1, whole=self._formulation.whole_teu)
            is_optional = (problem.size > 0) & ~is_owed
            programme.add_entries(rows[is_optional], accepted[problem.client[is_optional]], -1)
        self._allow_shortfall(rows[is_owed])
        for voyage in self.voyages:
            is_order = voyage.order != OWN_EMPTIES
            amount = voyage.teu[is_order] if problem.is_line else 1
            programme.add_entries(rows[voyage.order[is_order]], voyage.rides[is_order], amount)

    def _allow_shortfall(self, rows: Ints, sign: int = 1) -> None:
        """A column for each row, which makes up for what that lacks at the penalty of the obligations."""
        shortfall = self.programme.add_columns(np.full(rows.shape, -self._penalty))
        self.programme.add_entries(rows, shortfall, sign)

    def _add_stock(self) -> None:
        """The stock of empties, (3.36) and (3.37), by periods that do not depend on the fleet.

        Each port and period has a row: its closing stock, less the one before, plus what the columns take out of the
        port, is the change that the past would bring, if all other orders were trucked.
        """
        problem = self.problem
        programme = self.programme
        all_by_truck = self._without_voyages.stock_change
        self._stock_rows = programme.add_rows(at_least=all_by_truck, at_most=all_by_truck)

        # The periods wrap round, so the last closing stock is the opening stock.
        last_period = problem.cycle.periods - 1
        is_given = ~np.isnan(problem.opening_stock)
        least = np.zeros(all_by_truck.shape)
        most = least + problem.max_stock[:, None]
        if problem.cycle.past_periods:
            least[is_given] = -np.inf
            most[:] = np.inf
        least[is_given, last_period] = problem.opening_stock[is_given]
        most[is_given, last_period] = np.minimum(problem.opening_stock, most[:, last_period])[is_given]
        storage_cost = problem.cycle.period_days * problem.storage_cost[:, None]
        stock = programme.add_columns(-storage_cost, least, most, whole=self._formulation.whole_teu)
        programme.add_entries(self._stock_rows, stock)
        programme.add_entries(self._stock_rows, np.roll(stock, 1, axis=1), -1)
        if problem.cycle.past_periods:
            self._limit_stock_softly(stock)

        self._add_trucks()
        for voyage in self.voyages:
            self._enter_in_stock(voyage)

    def _limit_stock_softly(self, stock: Ints) -> None:
        """Once a period is over the limits give way at a penalty, since no truck can go back to mend it."""
        programme = self.programme
        not_below = programme.add_rows(at_least=np.zeros(stock.shape))
        not_above = programme.add_rows(at_most=np.zeros(stock.shape) + self.problem.max_stock[:, None])
        for rows, sign in ((not_below, 1), (not_above, -1)):
            programme.add_entries(rows, stock)
            self._allow_shortfall(rows, sign)

    def _add_trucks(self) -> None:
        """A column of empties for each pair of ports and each period, unless that is over or has a locked row."""
        problem = self.problem
        is_lane = ~np.eye(len(problem.ports), dtype=bool)[:, :, None].repeat(problem.cycle.periods, axis=2)
        is_lane[:, :, : problem.cycle.past_periods] = False
        for origin, destination, period in self.obligations.closed_truck_lanes:
            is_lane[origin, destination, period : period + 1] = False
        origins, destinations, periods = np.nonzero(is_lane)
        lanes = zip(origins.tolist(), destinations.tolist(), periods.tolist(), strict=True)
        rates = problem.truck_rate[origins, destinations]
        columns = self.programme.add_columns(-rates, whole=self._formulation.whole_teu)
        self.programme.add_entries(self._stock_rows[origins, periods], columns)
        self.programme.add_entries(self._stock_rows[destinations, periods], columns, -1)
        self.trucks = dict(zip(lanes, columns.tolist(), strict=True))

    def _enter_in_stock(self, voyage: Voyage) -> None:
        """A TEU of an order on a barge moves its box in the period of the voyage, and not in that of its ready day."""
        problem = self.problem
        programme = self.programme
        periods = problem.cycle.periods
        sailing_period = problem.cycle.period_of(voyage.day)
        is_order = voyage.order != OWN_EMPTIES
        turnaround = np.where(is_order, problem.turnaround_periods, 0)

        def enter(rides: Ints, period: Ints | int, sign: int) -> None:
            taken_from = self._stock_rows[voyage.origin[rides], (period - turnaround[rides]) % periods]
            given_to = self._stock_rows[voyage.destination[rides], (period + turnaround[rides]) % periods]
            programme.add_entries(taken_from, voyage.rides[rides], sign * voyage.teu[rides])
            programme.add_entries(given_to, voyage.rides[rides], -sign * voyage.teu[rides])

        enter(np.arange(len(voyage.rides)), sailing_period, sign=1)
        ready_period = (problem.ready[voyage.order[is_order]] - 1) // problem.cycle.period_days
        enter(np.flatnonzero(is_order), ready_period, sign=-1)
        programme.add_entries(self._stock_rows[voyage.port, sailing_period], voyage.empties_on)
        programme.add_entries(self._stock_rows[voyage.port, sailing_period], voyage.empties_off, -1)

    @property
    def columns_if_disaggregated(self) -> int:
        """An estimate, on which a shape is within reach of half of the rides."""
        per_stop = _COLUMNS_PER_STOP_WITH_EMPTIES if self._formulation.has_empties else _COLUMNS_PER_STOP
        return sum(
            len(voyage.shapes) * (len(voyage.rides) // 2 + per_stop * len(voyage.stops)) for voyage in self.voyages
        )

    @property
    def design_columns(self) -> Ints:
        """Those that say where vessels sail and call: of each voyage in turn, its shapes and then its calls."""
        columns = [np.zeros(0, dtype=np.int64)]
        for voyage in self.voyages:
            columns += [voyage.shapes, voyage.calls]
        return np.concatenate(columns)

    def design_of(self, plan: Plan) -> Floats:
        """Values of the `design_columns` that sail and call as a plan does. Not for a disaggregated programme."""
        trips = plan.by_departure
        values = [np.zeros(0)]
        for voyage in self.voyages:
            if trip := trips.get((voyage.service, voyage.day)):
                values.append(voyage.nearest_shape(trip.home, trip.turn, trip.days))
                values.append(voyage.stops_among(trip.calls).astype(np.float64))
            else:
                values.append(np.zeros(len(voyage.shapes) + len(voyage.calls)))
        return np.concatenate(values)

    def lp_bound(self, budget: Budget) -> float:
        """The bound of the linear relaxation: infinite if time ran out, and minus infinite if there is no plan."""
        solution = self.programme.relaxed(budget)
        return -np.inf if solution.is_infeasible else solution.bound + self.constant

    def solve(
        self, budget: Budget, *, start: Floats | None = None, above: float | None = None, design: Floats | None = None
    ) -> MipResult:
        """Branch and bound, from a `start` with a value for every column if one is given.

        It looks only for plans `above` a profit, and only with a `design` as its `design_columns`, if those are given.
        """
        cutoff = None if above is None else above - self.constant
        fixed = None if design is None else (self.design_columns, design)
        solution = self.programme.solve(budget, start=start, above=cutoff, fixed=fixed, in_subprocess=True)
        return MipResult(solution.values, solution.bound + self.constant)

    def rounded(self, values: Floats, budget: Budget) -> Floats | None:
        """A solution with whole TEU near one with fractions: all that is whole already on the barges stays."""
        afloat = np.concatenate([self.design_columns, *(voyage.cargo_columns for voyage in self.voyages)])
        kept = afloat[np.abs(values[afloat] - values[afloat].round()) < INTEGRALITY]
        return self.programme.solve(budget, fixed=(kept, values[kept].round())).values

    def tables(self, values: Floats) -> Tables:
        """The whole plan of a solution with whole TEU."""
        trips = [voyage.roundtrip(values) for voyage in self.voyages]
        trucks = self._trucks_in(values) if self._formulation.has_empties else []
        return with_additions(self.locked, [trip for trip in trips if trip], trucks)

    def _trucks_in(self, values: Floats) -> list[Truck]:
        """Each leaves on the first day of its period that is not over."""
        cycle = self.problem.cycle
        trucks = []
        for (origin, destination, period), column in self.trucks.items():
            if (teu := round(float(values[column]))) > 0:
                day = max(period * cycle.period_days + 1, cycle.first_open_day)
                trucks.append(Truck(day, Load(OWN_EMPTIES, origin, destination, teu)))
        return trucks
