"""The input as arrays."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hinterland import limits
from hinterland.planners.compositions.schemes import Scheme, read_schemes
from hinterland.planners.compositions.tables import MAIN, NOW, PORTIONS, POSITIONS, THROUGH
from hinterland.planners.horizons import check_span
from hinterland.tables.arrays import Array, Bools, Floats, Ints, Texts, group_starts, look_up, numbering, spread, totals
from hinterland.tables.named import Named
from hinterland.tables.settings import Values
from hinterland.tables.table import Table, Tables

SLACK = 1e-6
"""By how much a length or a weight may exceed its limit, for rounding."""
_TIME_BITS = 32
"""Enough for any time in minutes."""
MINUTES_PER_DAY = 1440
WHOLE = 0
"""Limits and bonuses are given for the WHOLE train and for its THROUGH portion."""
PART_OF = np.array([[1.0, 1.0], [0.0, 1.0]])
"""[WHOLE or THROUGH, portion]: whether the portion counts towards that limit."""


class Families(Named):
    """The limits and bonuses are [family, WHOLE or THROUGH], and `trainsets` is [family, portion]."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)

        def both(name: str) -> Floats:
            """An empty cell for the through portion takes the whole train's value."""
            through = table[f"through_{name}"]
            return np.stack([table[name], np.where(np.isnan(through), table[name], through)], axis=1)

        self.trainsets = both("trainsets").astype(np.int64)
        self.max_length_m = both("max_length_m")
        self.max_weight_kg = both("max_weight_kg")
        self.bonus_above_m = both("bonus_above_m")
        self.bonus_per_m = both("bonus_per_m")
        self.turnaround_min: Floats = table["turnaround_min"]


class Connections(Named):
    def __init__(self, table: Table, families: Families) -> None:
        super().__init__(table)
        self.family = families.find(table["family"])
        self.is_long: Bools = table["leg"] == "long"
        self.origin: Texts = table["origin"]
        self.destination: Texts = table["destination"]
        self.target_share: Floats = table["target_share"]
        self.shortfall_penalty: Floats = table["shortfall_penalty"]


class Services(Named):
    """`departure` and `arrival` include the delay."""

    def __init__(self, table: Table, connections: Connections, families: Families, now: int | None) -> None:
        super().__init__(table)
        self.connection = connections.find(table["connection"])
        self.family = connections.family[self.connection]
        self.is_long = connections.is_long[self.connection]
        self.delay_min: Ints = table["delayed_by_min"].astype(np.int64)
        self.departure = _minutes(table["departure"]) + self.delay_min
        self.arrival = _minutes(table["arrival"]) + self.delay_min
        self.short_leg = self.find(table["coupled_to"])
        """Of a long leg, the service it shares a train with; else -1."""
        self.long_leg = np.full(len(self), -1)
        """Of a short leg, the service that is coupled to it; else -1."""
        self.long_leg[self.short_leg[self.short_leg >= 0]] = np.flatnonzero(self.short_leg >= 0)
        self.loads_on: Bools = np.stack([~self.is_long, self.long_leg < 0], axis=1)
        """[service, portion]: whether the service's shipments may ride on that portion."""
        self.part: Ints = np.where(self.is_long, THROUGH, WHOLE)
        """Whether the service pulls the WHOLE train or the THROUGH portion."""
        is_marked = table["run_cancelled"] == "yes"
        self.is_cancelled: Bools = is_marked | ((self.short_leg >= 0) & is_marked[self.short_leg])
        self.is_closed: Bools = table["closed_to_load"] == "yes"
        self.has_left: Bools = ~self.is_cancelled & (False if now is None else self.departure < now)
        self.takes_load: Bools = ~(self.is_cancelled | self.is_closed | self.has_left)
        usual_kg = families.max_weight_kg[self.family, self.part]
        own_kg = np.where(np.isnan(table["max_weight_kg"]), usual_kg, table["max_weight_kg"])
        self.max_weight_kg: Floats = np.where(self.is_cancelled, np.maximum(own_kg, usual_kg), own_kg)
        """The weak locomotive of a cancelled service does not limit its family's wagons."""

    def with_coupled_load(self, payload_kg: Floats) -> Floats:
        """Per service, the load that counts towards its weight limit: its own, and that of a coupled long leg."""
        return payload_kg + np.where(self.long_leg >= 0, payload_kg[self.long_leg], 0.0)

    def with_shared_train(self, room_kg: Floats) -> Floats:
        """Per service, its room under a weight limit. A coupled long leg has no more than its short leg."""
        return np.where(self.short_leg >= 0, np.minimum(room_kg, room_kg[self.short_leg]), room_kg)


class WagonTypes(Named):
    def __init__(self, table: Table, schemes: dict[str, Scheme]) -> None:
        super().__init__(table.take(table["scheme"] != ""))
        self.length_m: Floats = self.table["length_m"]
        self.tare_kg: Floats = self.table["tare_kg"]
        self.available = self.table["available"].astype(np.int64)
        self.cost_per_day: Floats = self.table["cost_per_day"]
        self.scheme = [schemes[name] for name in self.table["scheme"]]


class Shipments(Named):
    def __init__(self, table: Table, connections: Connections) -> None:
        super().__init__(table)
        self.connection = connections.find(table["connection"])
        self.family = connections.family[self.connection]
        self.type_numbers = numbering(sorted(set(table["shipment_type"].tolist())))
        self.type = look_up(table["shipment_type"], self.type_numbers)
        self.weight_kg: Floats = table["weight_kg"]
        self.revenue: Floats = table["revenue"]
        self.units: Floats = table["units"]
        self.release = _minutes(table["release"])
        self.due = _minutes(table["due"])
        self.is_held: Bools = table["on_hold"] == "yes"
        self.must_ride: Bools = (table["must_ride"] == "yes") & ~self.is_held


@dataclass(frozen=True)
class Options:
    """Pairs of a shipment and a service within its window, by shipment and then by departure."""

    shipment: Ints
    service: Ints
    first: Ints
    """Where each shipment's pairs start, followed by the end of the last."""

    def of(self, shipment: int) -> Ints:
        return self.service[self.first[shipment] : self.first[shipment + 1]]

    def take(self, pairs: Bools) -> "Options":
        return Options(self.shipment[pairs], self.service[pairs], np.append(0, np.cumsum(pairs))[self.first])

    @property
    def counts(self) -> Ints:
        """Per shipment, the number of its services."""
        return np.diff(self.first)


class Problem:
    """The input, checked and numbered. It never changes.

    Families, connections, services, wagon types and shipments are numbered by their rows, and each has one array per
    property. Times are minutes since 1970, lengths metres and weights kg. A composition of all families, such as
    `required` or `initial`, counts wagons per trainset and has the `shape` [family, portion, wagon type].
    Wagon types without a loading scheme belong to other planners, and are left out.
    """

    def __init__(self, tables: Tables, settings: Values) -> None:
        self.tables = tables
        self._settings = settings
        now = settings[NOW.name]
        self.now = None if now is None else int(np.datetime64(now, "m").astype(np.int64))
        self.families = Families(tables["families"])
        self.connections = Connections(tables["connections"], self.families)
        self.services = Services(tables["services"], self.connections, self.families, self.now)
        self.shipments = Shipments(tables["shipments"], self.connections)
        days = (self.services.departure - self.services.delay_min) // MINUTES_PER_DAY
        self.horizon_days = int(np.ptp(days)) + 1 if len(days) else 0
        _check_size(self, tables)
        schemes = read_schemes(tables["loading_schemes"], self.shipments.type_numbers)
        self.wagon_types = WagonTypes(tables["wagon_types"], schemes)
        self.shape = (len(self.families), len(PORTIONS), len(self.wagon_types))
        self.required = self.wagons_in(tables["wagon_requirements"])
        self.initial = self.wagons_in(tables["initial_compositions"])
        self.banned, self.out_of_gauge = self._bans(tables["bans"])
        """[connection, wagon type], and [connection, wagon type, shipment type]."""
        self.shunt_add_cost: float = settings["shunt_add_cost"]
        self.shunt_remove_cost: float = settings["shunt_remove_cost"]
        self.offered_units = totals(self.shipments.connection, self.shipments.units, len(self.connections))

    def with_table(self, table: Table) -> "Problem":
        """The problem with one input table replaced by another that has no faults."""
        return Problem({**self.tables, table.name: table}, self._settings)

    def places(self, table: Table) -> tuple[Ints, Ints, Ints]:
        """The family, portion and wagon type that each row names; -1 where one is unknown."""
        portion = look_up(table["portion"], numbering(PORTIONS))
        return self.families.find(table["family"]), portion, self.wagon_types.find(table["wagon_type"])

    def wagons_in(self, table: Table) -> Ints:
        """The composition in a table whose counts are whole. Rows with an unknown name are passed over."""
        places = np.array(self.places(table))
        known = (places >= 0).all(axis=0)
        wagons = np.zeros(self.shape, dtype=np.int64)
        np.add.at(wagons, tuple(places[:, known]), table["wagons"][known].astype(np.int64))
        return wagons

    @cached_property
    def penalty_per_unit(self) -> Floats:
        """Per connection, the money lost for each unit by which it misses its acceptance target."""
        return self.connections.shortfall_penalty / np.where(self.offered_units > 0, self.offered_units, np.inf)

    @cached_property
    def has_long_leg(self) -> Bools:
        return totals(self.connections.family, self.connections.is_long, len(self.families)) > 0

    @cached_property
    def has_run(self) -> Bools:
        """Per family, whether one of its services has left, so that its wagons are settled."""
        return totals(self.services.family, self.services.has_left, len(self.families)) > 0

    @cached_property
    def allowed(self) -> Bools:
        """Which wagons a composition may have at all."""
        allowed = np.ones(self.shape, dtype=bool)
        connection, wagon_type = np.nonzero(self.banned)
        family = self.connections.family[connection]
        short = ~self.connections.is_long[connection]
        allowed[family[short], MAIN, wagon_type[short]] = False
        allowed[family, THROUGH, wagon_type] = False
        allowed[~self.has_long_leg, THROUGH] = False
        return allowed

    @cached_property
    def options(self) -> Options:
        """What may still be loaded where: the `windows` of shipments that are not held, on services that take load."""
        windows = self.windows
        is_open = ~self.shipments.is_held[windows.shipment] & self.services.takes_load[windows.service]
        return windows if is_open.all() else windows.take(is_open)

    @cached_property
    def windows(self) -> Options:
        """Every pair, by the times alone."""
        services = self.services
        shipments = self.shipments
        # One sorted key for connection and time turns each window into a range of services.
        keys = (services.connection << _TIME_BITS) + services.departure
        order = np.argsort(keys, kind="stable")
        first = np.searchsorted(keys[order], (shipments.connection << _TIME_BITS) + shipments.release)
        end = np.searchsorted(keys[order], (shipments.connection << _TIME_BITS) + shipments.due, side="right")
        limits.OPTIONS.check((end - first).sum(), "The input")
        ranks, shipment = spread(first, end - first)
        in_time = services.arrival[order[ranks]] <= shipments.due[shipment]
        return Options(shipment[in_time], order[ranks[in_time]], group_starts(shipment[in_time], len(shipments)))

    def carries(self, wagon_type: int, shipments: Ints) -> Bools:
        """Whether an empty wagon of this type may take each shipment on its connection."""
        types = self.shipments.type[shipments]
        fits = self.wagon_types.scheme[wagon_type].takes_alone(types, self.shipments.weight_kg[shipments])
        barred: Bools = self.out_of_gauge[self.shipments.connection[shipments], wagon_type, types]
        return fits & ~barred

    def _bans(self, bans: Table) -> tuple[Bools, Bools]:
        connection = self.connections.find(bans["connection"])
        wagon_type = self.wagon_types.find(bans["wagon_type"])
        shipment_type = look_up(bans["shipment_type"], self.shipments.type_numbers)
        banned = np.zeros((len(self.connections), len(self.wagon_types)), dtype=bool)
        out_of_gauge = np.zeros((*banned.shape, max(1, len(self.shipments.type_numbers))), dtype=bool)
        whole = (wagon_type >= 0) & (bans["shipment_type"] == "")
        pair = (wagon_type >= 0) & (shipment_type >= 0)
        banned[connection[whole], wagon_type[whole]] = True
        out_of_gauge[connection[pair], wagon_type[pair], shipment_type[pair]] = True
        return banned, out_of_gauge


def _check_size(problem: Problem, tables: Tables) -> None:
    """Before the arrays are made whose sizes are products of these."""
    check_span(limits.HORIZON_DAYS, problem.horizon_days, tables["services"], "departure")
    schemes = tables["loading_schemes"]
    wagon_types = np.count_nonzero(tables["wagon_types"]["scheme"] != "")
    shipment_types = len(problem.shipments.type_numbers)
    combinations = Counter(scheme for scheme, _ in set(zip(schemes["scheme"], schemes["combination"], strict=True)))
    weight_limits = len(np.unique(schemes["max_weight_kg"]))
    for limit, amount in (
        (limits.WAGON_TYPES, wagon_types),
        (limits.SHIPMENT_TYPES, shipment_types),
        (limits.COMBINATIONS, max(combinations.values(), default=0)),
        (limits.WEIGHT_LIMITS, weight_limits),
        (limits.MODEL_CELLS, len(problem.connections) * wagon_types * shipment_types),
        (limits.MODEL_CELLS, len(problem.families) * (len(PORTIONS) * wagon_types) ** 2),
        (limits.MODEL_CELLS, len(problem.services) * len(PORTIONS) * wagon_types),
        (limits.MODEL_CELLS, combinations.total() * POSITIONS * shipment_types),
    ):
        limit.check(int(amount), "The input")


def as_times(minutes: Ints) -> Array:
    return minutes.astype("datetime64[m]")


def in_figures(minutes: int) -> str:
    """A time as messages give it."""
    return str(np.datetime64(int(minutes), "m")).replace("T", " ")


def _minutes(times: Array) -> Ints:
    return times.astype(np.int64)
