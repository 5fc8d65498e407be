"""The input as arrays. Days count from 0 here, and from 1 in every table."""

from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from hinterland import limits
from hinterland.planners.horizons import check_highest
from hinterland.tables.arrays import Floats, Ints
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

PARKING_TOLERANCE_M = 1e-6

Route = tuple[int, ...]


class Move(NamedTuple):
    day: int
    wagon_type: int
    route: Route
    wagons: int


class Link(NamedTuple):
    km: float
    max_wagons: int
    train_cost: float

    def trains(self, wagons: int) -> int:
        return -(-wagons // self.max_wagons)


class Prices(NamedTuple):
    km: float
    reclassification: float
    handling: float
    shortage: float
    restock: float


class Problem:
    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self.yards = Named(tables["yards"])
        self.types = Named(tables["wagon_types"])
        self.prices = Prices(*(settings[f"empty_{name}_cost"] for name in Prices._fields))
        self.parent: Ints = self.yards.find(tables["yards"]["parent"])
        self.length_m: Floats = tables["wagon_types"]["length_m"]
        supply = tables["wagon_supply"]
        demand = tables["wagon_demand"]
        self.days = int(np.nanmax([1, *supply["day"], *demand["day"]]))
        check_highest(limits.WEEK_DAYS, self.days, (supply, demand), "day")
        limits.YARDS.check(len(self.yards), "The input")
        limits.YARD_CELLS.check(self.days * len(self.yards) * len(self.types), "The input")

        supplied = self._added_up(supply)
        self.opening = supplied[0]
        self.supply = supplied[1:]
        self.demand = self._added_up(demand)[1:]
        """[day, yard, type]; the opening stock has no day."""
        self.parking_m = self._parking(tables["parking_limits"])
        """[night, yard]"""
        self.links = self._links(tables["links"], settings)
        """By both directions."""

    def chain(self, yard: int) -> list[int]:
        """The yard and those above it, up to its hub."""
        above = [yard]
        while (parent := int(self.parent[above[-1]])) >= 0:
            above.append(parent)
        return above

    def standard_route(self, origin: int, destination: int) -> Route:
        """Its step from hub to hub may have no link."""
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
        """The day, yard and type of each row of supply or demand. Opening stock has day -1."""
        days = np.nan_to_num(table["day"]).astype(np.int64) - 1
        return days, self.yards.find(table["yard"]), self.types.find(table["wagon_type"])

    def _added_up(self, table: Table) -> Ints:
        wagons = np.zeros((self.days + 1, len(self.yards), len(self.types)), dtype=np.int64)
        days, yards, types = self.cells_of(table)
        np.add.at(wagons, (days + 1, yards, types), table["wagons"].astype(np.int64))
        return wagons

    def _parking(self, exceptions: Table) -> Floats:
        parking: Floats = np.tile(np.nan_to_num(self.yards.table["parking_m"], nan=np.inf), (self.days, 1))
        within = exceptions.take(exceptions["day"] <= self.days)
        parking[within["day"].astype(np.int64) - 1, self.yards.find(within["yard"])] = within["parking_m"]
        return parking

    def _links(self, table: Table, settings: Values) -> dict[tuple[int, int], Link]:
        starts, ends = (self.yards.find(table[column]).tolist() for column in ("from_yard", "to_yard"))
        longest = np.nan_to_num(table["max_wagons"], nan=settings["empty_max_wagons"]).astype(np.int64)
        cost = np.nan_to_num(table["train_cost"], nan=settings["empty_train_cost"])
        links = list(map(Link, table["distance_km"].tolist(), longest.tolist(), cost.tolist()))
        return dict(zip(zip(starts + ends, ends + starts, strict=True), links * 2, strict=True))
