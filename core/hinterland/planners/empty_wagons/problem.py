"""The input as arrays. Days count from 0 here, and from 1 in every table."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from hinterland import limits
from hinterland.planners.empty_wagons.calendar import Calendar
from hinterland.planners.horizons import check_highest
from hinterland.tables.arrays import Floats, Ints
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

PARKING_TOLERANCE_M = 1e-6
"""Sums of wagon lengths have rounding errors, which must not make a full yard too full."""
NO_PARENT = -1
OPENING_DAY = -1
"""The day of the opening stock, which is there before day 0."""

Route = tuple[int, ...]
"""Every yard from the origin to the destination."""


class Move(NamedTuple):
    """The whole journey of some wagons on one day."""

    day: int
    wagon_type: int
    route: Route
    wagons: int

    @property
    def origin(self) -> int:
        return self.route[0]

    @property
    def destination(self) -> int:
        return self.route[-1]

    @property
    def relation(self) -> "Relation":
        return Relation(self.day, self.wagon_type, self.origin, self.destination)


class Relation(NamedTuple):
    """What a move is, whatever its route and size. A lock fixes how many wagons its relation has."""

    day: int
    wagon_type: int
    origin: int
    destination: int


class Cell(NamedTuple):
    """An index into the arrays of supply, demand and stock."""

    day: int
    yard: int
    wagon_type: int


class Link(NamedTuple):
    km: float
    max_wagons: int
    train_cost: float

    def trains(self, wagons: int) -> int:
        """How many it takes to carry so many wagons."""
        return (wagons + self.max_wagons - 1) // self.max_wagons


class Prices(NamedTuple):
    km: float
    """Per wagon."""
    reclassification: float
    handling: float
    """Per wagon and move."""
    shortage: float
    """Per wagon that a customer does not get."""
    restock: float
    """Per wagon of opening stock that is not back at the end."""


class Problem:
    """A model week, from tables without faults. Nothing changes it once it is built.

    Yards and wagon types are numbered by the rows of their tables. The week ends with the last day of any supply or
    demand. Parents form a forest whose roots are the hubs, and each yard has a link to its parent.

    - `parent[yard]`: or NO_PARENT for a hub.
    - `length_m[type]`: of one wagon.
    - `opening[yard, type]`: the wagons that are there before day 0.
    - `supply[day, yard, type]`: the wagons that come free that morning.
    - `demand[day, yard, type]`: the wagons that are wanted that evening.
    - `parking_m[day, yard]`: the track for the night after that day; infinite where there is no limit.
    - `links[start, end]`: each link, in both directions.
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self.yards = Named(tables["yards"])
        self.types = Named(tables["wagon_types"])
        self.prices = Prices(
            km=settings["empty_km_cost"],
            reclassification=settings["empty_reclassification_cost"],
            handling=settings["empty_handling_cost"],
            shortage=settings["empty_shortage_cost"],
            restock=settings["empty_restock_cost"],
        )
        self.parent: Ints = self.yards.find(tables["yards"]["parent"])
        self.length_m: Floats = tables["wagon_types"]["length_m"]
        supply = tables["wagon_supply"]
        demand = tables["wagon_demand"]
        self.days = int(np.nanmax([1, *supply["day"], *demand["day"]]))
        check_highest(limits.WEEK_DAYS, self.days, (supply, demand), "day")
        limits.YARDS.check(len(self.yards), "The input")
        limits.YARD_CELLS.check(self.days * len(self.yards) * len(self.types), "The input")
        self.calendar = Calendar(self.days, settings["empty_start"], settings["empty_now"])

        self.opening, self.supply = self._added_up(supply)
        _, self.demand = self._added_up(demand)
        self.parking_m = self._parking(tables["parking_limits"])
        self.links = self._links(tables["links"], settings)

    def supply_with_opening(self) -> Ints:
        """A new array [day, yard, type], in which the opening stock comes free on day 0."""
        supply = self.supply.copy()
        supply[0] += self.opening
        return supply

    def chain(self, yard: int) -> list[int]:
        """The yard and those above it, up to its hub."""
        above = [yard]
        while self.parent[above[-1]] != NO_PARENT:
            above.append(int(self.parent[above[-1]]))
        return above

    def standard_route(self, origin: int, destination: int) -> Route:
        """Up through the parents and down again. A step from one hub to another may have no link."""
        up = self.chain(origin)
        down = self.chain(destination)
        for height, yard in enumerate(up):
            if yard in down:
                return *up[:height], *down[down.index(yard) :: -1]
        return *up, *down[::-1]

    def usual_route(self, origin: int, destination: int) -> Route | None:
        """The standard route if it can be run, and else the shortest."""
        route = self.standard_route(origin, destination)
        if all(step in self.links for step in pairwise(route)):
            return route
        try:
            return tuple(nx.shortest_path(self.graph, origin, destination, "km"))
        except nx.NetworkXNoPath:
            return None

    def km(self, route: Route) -> float:
        return sum(self.links[step].km for step in pairwise(route))

    @cached_property
    def graph(self) -> "nx.Graph[int]":
        graph: nx.Graph[int] = nx.empty_graph(len(self.yards))
        graph.add_edges_from((*ends, {"km": link.km}) for ends, link in self.links.items())
        return graph

    def cells_of(self, table: Table) -> tuple[Ints, Ints, Ints]:
        """The day, yard and type of each row of supply or demand. Opening stock has OPENING_DAY."""
        days = np.nan_to_num(table["day"]).astype(np.int64) - 1
        return days, self.yards.find(table["yard"]), self.types.find(table["wagon_type"])

    def _added_up(self, table: Table) -> tuple[Ints, Ints]:
        """The wagons without a day, as [yard, type], and the others, as [day, yard, type]."""
        wagons = np.zeros((1 + self.days, len(self.yards), len(self.types)), dtype=np.int64)
        days, yards, types = self.cells_of(table)
        np.add.at(wagons, (days - OPENING_DAY, yards, types), table["wagons"].astype(np.int64))
        return wagons[0], wagons[1:]

    def _parking(self, exceptions: Table) -> Floats:
        parking: Floats = np.tile(np.nan_to_num(self.yards.table["parking_m"], nan=np.inf), (self.days, 1))
        within = exceptions.take(exceptions["day"] <= self.days)
        parking[within["day"].astype(np.int64) - 1, self.yards.find(within["yard"])] = within["parking_m"]
        return parking

    def _links(self, table: Table, settings: Values) -> dict[tuple[int, int], Link]:
        starts = self.yards.find(table["from_yard"]).tolist()
        ends = self.yards.find(table["to_yard"]).tolist()
        max_wagons = np.nan_to_num(table["max_wagons"], nan=settings["empty_max_wagons"]).astype(np.int64)
        train_cost = np.nan_to_num(table["train_cost"], nan=settings["empty_train_cost"])
        links = map(Link, table["distance_km"].tolist(), max_wagons.tolist(), train_cost.tolist())
        forward = {(start, end): link for start, end, link in zip(starts, ends, links, strict=True)}
        backward = {(end, start): link for (start, end), link in forward.items()}
        return forward | backward
