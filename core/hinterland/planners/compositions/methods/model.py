"""The problem as the solvers see it: split by family, with locked loads already taken out."""

from dataclasses import dataclass
from functools import cached_property

import networkx as nx
import numpy as np

from hinterland.planners.compositions.methods.book import BookWriter, room_bit
from hinterland.planners.compositions.methods.fleet import MARGIN, Fleet
from hinterland.planners.compositions.methods.kernels.best_load import Ranking
from hinterland.planners.compositions.methods.kernels.pricing import PIN
from hinterland.planners.compositions.methods.kernels.records import (
    BLOCK,
    IDLE,
    SERVICE,
    SHIPMENT,
    Demand,
    Ledger,
    records,
)
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.plan import Plan, composition_table, load_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.tables.arrays import Array, Bools, Floats, Ints, group_starts, spread, totals


@dataclass(frozen=True, eq=False)
class Family:
    number: int
    demand: Demand
    shipments: Ints
    """The problem's number of each of its shipments; -1 for NOBODY."""
    services: Ints
    """The problem's number of each of its services."""
    loads_on: Bools
    """[service, portion]"""
    scheme_on: Array
    """[connection, wagon type]"""
    pins: Array
    ledger: Ledger
    """Of the train with nothing but its locked loads: not even wagons."""
    fixed_earnings: float
    """The revenue of its locked loads, less the penalties that no loading could avoid."""

    @property
    def size(self) -> int:
        return len(self.shipments) - 1

    @property
    def blocks(self) -> range:
        return range(len(self.demand.blocks))

    def block_size(self, block: int) -> int:
        return int(self.demand.blocks[block]["end"] - self.demand.blocks[block]["first"])

    def schemes(self, columns: Ints, numbers: Ints) -> Array:
        """[wagon, service]: the schemes of wagons given by their column and their number in it."""
        schemes = self._usual_schemes[columns]
        pins = self.pins
        if len(pins):
            pin, wagon = np.nonzero((pins["column"][:, None] == columns) & (pins["wagon"][:, None] == numbers))
            schemes[wagon, pins["service"][pin]] = pins["scheme"][pin]
        return schemes

    @cached_property
    def _usual_schemes(self) -> Array:
        """[column, service]"""
        by_type = self.scheme_on[self.demand.services["connection"]].T
        return np.ascontiguousarray(
            np.vstack([np.where(loads, by_type, IDLE) for loads in self.loads_on.T]), dtype=np.int32
        )

    @cached_property
    def mean_gain(self) -> float:
        """What a typical shipment is worth: the scale of prices and temperatures."""
        return float(self.gains[1:].mean()) if self.gains.any() else 1.0

    @property
    def gains(self) -> Floats:
        """The most that each shipment can earn."""
        items = self.demand.shipments
        rates = np.append(self.demand.penalty_per_unit, 0.0)[items["connection"]]
        return np.asarray(items["revenue"] + rates * items["units"])


class Model:
    def __init__(self, problem: Problem, locks: Locks, only: int | None = None, *, any_wagons: bool = False) -> None:
        """With `only`, just that one family can be loaded, and no compositions can be chosen.

        Shipments that no train within the rules could carry are left out, and count as lost in every bound. With
        `any_wagons` they stay, for trains that are given and may break a rule.
        """
        self.problem = problem
        self.locks = locks
        no_wagons = composition_table(problem, np.zeros_like(locks.least), np.zeros_like(locks.fixed))
        self._locked = Plan(problem, {"compositions": no_wagons, "loads": load_table(problem, locks.loads)})
        self._spare_kg = problem.services.max_weight_kg - self._locked.train_weight_kg + MARGIN
        self.fleet = Fleet(problem, locks, self._spare_kg)
        self._writer = BookWriter(problem.wagon_types.scheme, len(problem.shipments.type_numbers))
        self._scheme_on = self._schemes_by_connection()
        self._pins = self._pinned_wagons()
        self.book = self._writer.book()
        self.kind_members = self._writer.members
        self._block = _blocks(problem)
        self._carried_units = self._locked.carried_by_connection(problem.shipments.units)
        is_open = ~self._locked.carried & (np.diff(problem.options.first) > 0)
        if not any_wagons:
            is_open &= self._servable(is_open)
        self._open_units = totals(
            problem.shipments.connection, problem.shipments.units * is_open, len(problem.connections)
        )
        self.families = [
            self._family(number, is_open) for number in (range(len(problem.families)) if only is None else [only])
        ]

    def combinations(self, scheme: int) -> tuple[Array, Array]:
        """The kinds and the levels [combination, position] of a scheme's undominated combinations."""
        numbers = np.arange(self.book.schemes[scheme]["first_node"], self.book.schemes[scheme]["end_node"])
        leaves = self.book.nodes[numbers[self.book.nodes["skip"][numbers] == numbers + 1]]
        return leaves["kind"], leaves["level"]

    def ranking(self, family: Family) -> Ranking:
        """Memory enough to rank the candidates of any of the family's services."""
        most = int((family.demand.services["end"] - family.demand.services["first"]).max(initial=0)) + 1
        bits = (
            np.zeros((most // 64 + 1, count), dtype=np.int64)
            for count in (len(self.kind_members), self._writer.level_count)
        )
        return Ranking(np.zeros(most, dtype=np.int32), np.zeros(most), *bits)

    def ledger(self, family: Family, wagons: Array) -> Ledger:
        """Of a train with these wagons in each column, and no open shipment aboard."""
        tare_kg = (self.fleet.size[2:] @ wagons)[family.demand.services["is_long"].astype(np.int64)]
        return Ledger(family.ledger.spare_kg - tare_kg, family.ledger.missing_units.copy())

    def _servable(self, is_open: Bools) -> Bools:
        """Per shipment, whether a wagon that its family may have could take it on a service in its window."""
        problem = self.problem
        fleet = self.fleet
        services = problem.services
        options = problem.options
        least_tare_kg = (fleet.least @ fleet.size[2:].T)[services.family, services.is_long.astype(np.int64)]
        spare_kg = services.with_shared_train(self._spare_kg - least_tare_kg)
        servable = np.zeros(len(is_open), dtype=bool)
        pairs = np.flatnonzero(is_open[options.shipment])
        for column in np.flatnonzero(fleet.most.any(axis=0)):
            may_load = (fleet.most[services.family, column] > 0) & services.loads_on[:, fleet.portion[column]]
            added_tare_kg = fleet.size[2, column] * (fleet.least[services.family, column] == 0)
            heaviest_kg = np.where(may_load, spare_kg - added_tare_kg, -np.inf)
            shipments = options.shipment[pairs]
            shipments = shipments[problem.shipments.weight_kg[shipments] <= heaviest_kg[options.service[pairs]]]
            servable[shipments[problem.carries(fleet.wagon_type[column], shipments)]] = True
            pairs = pairs[~servable[options.shipment[pairs]]]
        return servable

    def _schemes_by_connection(self) -> Array:
        problem = self.problem
        numbers = np.zeros(problem.banned.shape, dtype=np.int32)
        for k, scheme in enumerate(problem.wagon_types.scheme):
            numbers[:, k] = self._writer.add(scheme.takes, scheme.limit_kg)
            variants: dict[bytes, int] = {}
            for connection in np.flatnonzero(problem.out_of_gauge[:, k].any(axis=1)):
                barred = problem.out_of_gauge[connection, k]
                if (key := barred.tobytes()) not in variants:
                    variants[key] = self._writer.add(scheme.takes & ~barred, scheme.limit_kg)
                numbers[connection, k] = variants[key]
        return numbers

    def _pinned_wagons(self) -> Array:
        """Each wagon with locked loads gets the scheme of what its combinations leave beside them."""
        problem = self.problem
        loads = self.locks.loads
        shipments = self.problem.shipments
        pins = []
        for row in loads.wagon_rows():
            own = row[row != EMPTY]
            service, portion, k, wagon = (
                values[own[0]] for values in (loads.service, loads.portion, loads.wagon_type, loads.wagon)
            )
            connection = problem.services.connection[service]
            scheme = problem.wagon_types.scheme[k]
            aboard = loads.shipment[own]
            positions = loads.position[own]
            holds = scheme.takes[:, positions, shipments.type[aboard]]
            holds = (holds & (scheme.limit_kg[:, positions] >= shipments.weight_kg[aboard])).all(axis=1)
            takes = scheme.takes[holds] & ~problem.out_of_gauge[connection, k]
            takes[:, positions] = False
            rest = self._writer.add(takes, scheme.limit_kg[holds])
            pins.append((service, portion * len(problem.wagon_types) + k, wagon, rest, self._scheme_on[connection, k]))
        return np.array(pins, dtype=PIN)

    def _family(self, number: int, is_open: Bools) -> Family:
        problem = self.problem
        block = self._block
        every_service = problem.services
        every_shipment = problem.shipments
        connections = _sorted(problem.connections.family == number, block)
        services = _sorted(every_service.family == number, block[every_service.connection], every_service.departure)
        shipments = _sorted(
            is_open & (every_shipment.family == number), block[every_shipment.connection], every_shipment.weight_kg
        )
        connection_at = _ranks(connections, len(block))
        service_at = _ranks(services, len(every_service))

        counts = np.diff(problem.options.first)[shipments]
        pairs, owner = spread(problem.options.first[shipments], counts)
        options = service_at[problem.options.service[pairs]]
        candidates = owner[np.lexsort((-every_shipment.revenue[shipments][owner], options))] + 1
        first_candidate = group_starts(options, len(services))

        items = records(SHIPMENT, len(shipments) + 1, type=self._writer.no_type)
        items[1:] = records(
            SHIPMENT,
            len(shipments),
            weight_kg=every_shipment.weight_kg[shipments],
            revenue=every_shipment.revenue[shipments],
            units=every_shipment.units[shipments],
            bit=room_bit(every_shipment.type[shipments]),
            type=every_shipment.type[shipments],
            level=self._writer.level(every_shipment.weight_kg[shipments]),
            connection=connection_at[every_shipment.connection[shipments]],
            first=np.cumsum(counts) - counts,
            end=np.cumsum(counts),
        )
        runs = records(
            SERVICE,
            len(services),
            connection=connection_at[every_service.connection[services]],
            shared=service_at[every_service.short_leg[services]],
            partner=service_at[np.maximum(every_service.short_leg, every_service.long_leg)[services]],
            is_long=every_service.is_long[services],
            first=first_candidate[:-1],
            end=first_candidate[1:],
        )
        own_blocks = np.unique(block[connections])
        blocks = records(BLOCK, len(own_blocks))
        for suffix, members, offset in (
            ("", every_shipment.connection[shipments], 1),
            ("_service", every_service.connection[services], 0),
            ("_connection", connections, 0),
        ):
            blocks[f"first{suffix}"] = offset + np.searchsorted(block[members], own_blocks)
            blocks[f"end{suffix}"] = offset + np.searchsorted(block[members], own_blocks, side="right")

        offered = problem.offered_units[connections]
        missing = problem.connections.target_share[connections] * offered - self._carried_units[connections]
        rate = problem.connections.shortfall_penalty[connections] / np.where(offered > 0, offered, np.inf)
        out_of_reach = np.maximum(0.0, missing - self._open_units[connections])
        missing -= out_of_reach
        locked_revenue = every_shipment.revenue[self._locked.carried & (every_shipment.family == number)].sum()
        pins = self._pins[every_service.family[self._pins["service"]] == number]
        pins["service"] = service_at[pins["service"]]
        return Family(
            number,
            Demand(items, options.astype(np.int32), runs, candidates.astype(np.int32), rate * (missing > 0), blocks),
            np.append(-1, shipments),
            services,
            every_service.loads_on[services],
            self._scheme_on[connections],
            pins[np.argsort(pins["service"], kind="stable")],
            Ledger(self._spare_kg[services], missing),
            float(locked_revenue - rate @ out_of_reach),
        )


def _blocks(problem: Problem) -> Ints:
    """Per connection, the number of its set of connections that share trains."""
    services = problem.services
    coupled = services.short_leg >= 0
    sharing: nx.Graph[int] = nx.empty_graph(len(problem.connections))
    legs = services.connection[coupled].tolist(), services.connection[services.short_leg[coupled]].tolist()
    sharing.add_edges_from(zip(*legs, strict=True))
    block = np.zeros(len(problem.connections), dtype=np.int64)
    for number, members in enumerate(nx.connected_components(sharing)):
        block[list(members)] = number
    return block


def _sorted(chosen: Bools, *keys: Array) -> Ints:
    members = np.flatnonzero(chosen)
    return members[np.lexsort([key[members] for key in reversed(keys)])]


def _ranks(members: Ints, count: int) -> Ints:
    """The inverse of `members`, which also maps -1 to -1."""
    ranks = np.full(count + 1, -1)
    ranks[members] = np.arange(len(members))
    return ranks
