"""Builds the kernels' input from the problem: split by family, with locked and departed loads taken out."""

import networkx as nx
import numpy as np

from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.fleet import Fleet
from hinterland.planners.compositions.methods.kernels.best_load import Ranking
from hinterland.planners.compositions.methods.kernels.instance import (
    BLOCK,
    IDLE_SCHEME,
    SERVICE,
    SHIPMENT,
    WORD_BITS,
    Instance,
    Residuals,
)
from hinterland.planners.compositions.methods.kernels.subgradient import LOCKED_WAGON
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.must_ride import premiums
from hinterland.planners.compositions.methods.scheme_lookup import SchemeLookupBuilder, type_bit
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.problem import WHOLE, Problem
from hinterland.planners.compositions.schemes import EMPTY
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Array, Bools, Floats, Ints, group_starts, spread, totals


class Model:
    """The problem as the solvers see it, which never changes during a run.

    `fleet` holds the rules and costs of compositions, which tie the families together. Given its wagons, each of the
    `families` can be loaded by itself. `lookup` holds the loading schemes of all.
    """

    def __init__(
        self,
        problem: Problem,
        locks: Locks,
        *,
        only: int | None = None,
        any_wagons: bool = False,
        change_cost: float = 0.0,
    ) -> None:
        """With `only`, just that one family can be loaded, and no compositions can be chosen.

        Shipments that no train within the rules could carry are left out, and count as lost in every bound. With
        `any_wagons` they stay, for trains that are given and may break a rule. A must-ride outweighs any `change_cost`.
        """
        self.problem = problem
        self.locks = locks
        kept = locks.kept_loads
        self.fleet = Fleet(problem, locks)

        self._schemes = SchemeLookupBuilder(problem.wagon_types.scheme, len(problem.shipments.type_numbers))
        self._scheme_on = self._schemes_by_connection()
        self._locked_wagons = self._wagons_with_locked_loads()
        self._idle_wagons = self._wagons_out_of_order()
        self.lookup = self._schemes.build()
        self.kind_members = self._schemes.members
        """[kind, shipment type]"""

        self._block = blocks_of(problem)
        shipments = problem.shipments
        self._is_open = locks.is_free
        if not any_wagons:
            self._is_open &= self._servable()
        self._is_kept = np.zeros(len(shipments), dtype=bool)
        self._is_kept[kept.shipment] = True
        self._premiums = premiums(problem, change_cost) * self._is_open
        self._locked_units = totals(shipments.connection, shipments.units * self._is_kept, len(problem.connections))
        self._open_units = totals(shipments.connection, shipments.units * self._is_open, len(problem.connections))
        numbers = range(len(problem.families)) if only is None else [only]
        self.families = [self._family(number) for number in numbers]

    @property
    def fixed_earnings(self) -> float:
        """Of all families together."""
        return sum(family.fixed_earnings for family in self.families)

    def combinations(self, scheme: int) -> tuple[Array, Array]:
        """The kinds and the levels [combination, position] of a scheme's undominated combinations."""
        span = self.lookup.schemes[scheme]
        numbers = np.arange(span["first_node"], span["end_node"])
        nodes = self.lookup.nodes[numbers]
        leaves = nodes[nodes["skip"] == numbers + 1]
        return leaves["kind"], leaves["level"]

    def ranking(self, family: Family) -> Ranking:
        """Memory enough to rank the candidates of any of the family's services."""
        size = int(family.candidate_counts.max(initial=0)) + 1
        words = size // WORD_BITS + 1
        return Ranking(
            shipments=np.zeros(size, dtype=np.int32),
            values=np.zeros(size),
            of_kind=np.zeros((words, len(self.kind_members)), dtype=np.int64),
            within_level=np.zeros((words, self._schemes.level_count), dtype=np.int64),
        )

    def residuals(self, family: Family, wagons: Array) -> Residuals:
        """Of a train with these wagons in each column, and no open shipment aboard."""
        tare_kg = (self.fleet.tare_kg @ wagons)[family.part]
        return Residuals(family.residuals.spare_kg - tare_kg, family.residuals.missing_units.copy())

    def _servable(self) -> Bools:
        """Per open shipment, whether a wagon that its family may have could take it on a service in its window."""
        problem = self.problem
        fleet = self.fleet
        services = problem.services
        options = problem.options
        least_tare_kg = (fleet.least @ fleet.tare_kg.T)[services.family, services.part]
        spare_kg = services.with_shared_train(self.fleet.spare_kg - least_tare_kg)
        servable = np.zeros(len(problem.shipments), dtype=bool)
        pairs = np.flatnonzero(self._is_open[options.shipment])
        for column in np.flatnonzero(fleet.most.any(axis=0)):
            may_load = (fleet.most[services.family, column] > 0) & services.loads_on[:, fleet.portion[column]]
            added_tare_kg = np.where(fleet.least[services.family, column] == 0, fleet.tare_kg[WHOLE, column], 0.0)
            heaviest_kg = np.where(may_load, spare_kg - added_tare_kg, -np.inf)
            shipments = options.shipment[pairs]
            shipments = shipments[problem.shipments.weight_kg[shipments] <= heaviest_kg[options.service[pairs]]]
            servable[shipments[problem.carries(fleet.wagon_type[column], shipments)]] = True
            pairs = pairs[~servable[options.shipment[pairs]]]
        return servable

    def _schemes_by_connection(self) -> Array:
        """[connection, wagon type]: the wagon's scheme, less the shipment types that are out of gauge there."""
        problem = self.problem
        numbers = np.zeros(problem.banned.shape, dtype=np.int32)
        for wagon_type, scheme in enumerate(problem.wagon_types.scheme):
            numbers[:, wagon_type] = self._schemes.add(scheme.takes, scheme.limit_kg)
            variants: dict[bytes, int] = {}
            for connection in np.flatnonzero(problem.out_of_gauge[:, wagon_type].any(axis=1)):
                barred = problem.out_of_gauge[connection, wagon_type]
                key = barred.tobytes()
                if key not in variants:
                    variants[key] = self._schemes.add(scheme.takes & ~barred, scheme.limit_kg)
                numbers[connection, wagon_type] = variants[key]
        return numbers

    def _wagons_with_locked_loads(self) -> Array:
        """LOCKED_WAGON records. Each gets the scheme of what its combinations leave beside the locked loads."""
        problem = self.problem
        shipments = problem.shipments
        loads = self.locks.loads.take(problem.services.takes_load[self.locks.loads.service])
        rows = loads.wagon_rows()
        first = loads.take(rows[:, 0])
        connections = problem.services.connection[first.service]
        remaining_schemes = []
        for row, wagon_type, connection in zip(rows, first.wagon_type, connections, strict=True):
            own = row[row != EMPTY]
            aboard = loads.shipment[own]
            positions = loads.position[own]
            scheme = problem.wagon_types.scheme[wagon_type]
            holds = scheme.holding(positions, shipments.type[aboard], shipments.weight_kg[aboard])
            takes = scheme.takes[holds] & ~problem.out_of_gauge[connection, wagon_type]
            takes[:, positions] = False
            remaining_schemes.append(self._schemes.add(takes, scheme.limit_kg[holds]))
        return records(
            LOCKED_WAGON,
            len(rows),
            service=first.service,
            column=first.portion * len(problem.wagon_types) + first.wagon_type,
            wagon=first.wagon,
            scheme=remaining_schemes,
            usual_scheme=self._scheme_on[connections, first.wagon_type],
        )

    def _wagons_out_of_order(self) -> Array:
        """LOCKED_WAGON records, each with the scheme that takes nothing."""
        problem = self.problem
        idle = out_of_order(problem)
        wagons = records(
            LOCKED_WAGON,
            len(idle),
            service=idle.service,
            column=idle.portion * len(problem.wagon_types) + idle.wagon_type,
            wagon=idle.wagon,
            scheme=IDLE_SCHEME,
            usual_scheme=self._scheme_on[problem.services.connection[idle.service], idle.wagon_type],
        )
        return wagons[problem.services.takes_load[idle.service]]

    def _family(self, number: int) -> Family:
        problem = self.problem
        is_own = problem.shipments.family == number
        connections = _sorted(problem.connections.family == number, self._block)
        services = _sorted(
            problem.services.family == number, self._block[problem.services.connection], problem.services.departure
        )
        shipments = _sorted(
            is_own & self._is_open, self._block[problem.shipments.connection], problem.shipments.weight_kg
        )

        offered = problem.offered_units[connections]
        missing = problem.connections.target_share[connections] * offered - self._locked_units[connections]
        penalty_per_unit = problem.penalty_per_unit[connections]
        out_of_reach = np.maximum(0.0, missing - self._open_units[connections])
        missing -= out_of_reach
        locked_revenue = problem.shipments.revenue[is_own & self._is_kept].sum()

        def own(wagons: Array) -> Array:
            chosen: Array = wagons[problem.services.family[wagons["service"]] == number]
            chosen["service"] = _ranks(services, len(problem.services))[chosen["service"]]
            return chosen

        idle_wagons = own(self._idle_wagons)
        is_certain = idle_wagons["wagon"] < self.fleet.least[number, idle_wagons["column"]]
        locked_wagons = np.concatenate([own(self._locked_wagons), idle_wagons[is_certain]], dtype=LOCKED_WAGON)
        return Family(
            number=number,
            instance=self._instance(connections, services, shipments, np.where(missing > 0, penalty_per_unit, 0.0)),
            shipments=np.append(-1, shipments),
            services=services,
            loads_on=problem.services.loads_on[services],
            scheme_on=self._scheme_on[connections],
            locked_wagons=locked_wagons[np.argsort(locked_wagons["service"], kind="stable")],
            idle_wagons=idle_wagons,
            premiums=np.append(0.0, self._premiums[shipments]),
            residuals=Residuals(self.fleet.spare_kg[services], missing),
            fixed_earnings=float(locked_revenue - penalty_per_unit @ out_of_reach - self._premiums[shipments].sum()),
        )

    def _instance(self, connections: Ints, services: Ints, shipments: Ints, penalty_per_unit: Floats) -> Instance:
        """From the problem's numbers of one family's things, in the order that they are to have."""
        all_services = self.problem.services
        all_shipments = self.problem.shipments
        all_options = self.problem.options
        connection_at = _ranks(connections, len(self.problem.connections))
        service_at = _ranks(services, len(all_services))

        option_counts = np.diff(all_options.first)[shipments]
        pairs, owner = spread(all_options.first[shipments], option_counts)
        options = service_at[all_options.service[pairs]]
        revenue = all_shipments.revenue[shipments] + self._premiums[shipments]
        by_service_and_revenue = np.lexsort((-revenue[owner], options))
        candidates = owner[by_service_and_revenue] + 1  # Shipments are numbered from 1.
        first_candidate = group_starts(options, len(services))

        shipment_records = records(SHIPMENT, len(shipments) + 1, type=self._schemes.no_type)
        shipment_records[1:] = records(
            SHIPMENT,
            len(shipments),
            weight_kg=all_shipments.weight_kg[shipments],
            revenue=revenue,
            units=all_shipments.units[shipments],
            type_bit=type_bit(all_shipments.type[shipments]),
            type=all_shipments.type[shipments],
            level=self._schemes.level(all_shipments.weight_kg[shipments]),
            connection=connection_at[all_shipments.connection[shipments]],
            first_option=np.cumsum(option_counts) - option_counts,
            end_option=np.cumsum(option_counts),
        )
        service_records = records(
            SERVICE,
            len(services),
            connection=connection_at[all_services.connection[services]],
            short_leg=service_at[all_services.short_leg[services]],
            other_leg=service_at[np.maximum(all_services.short_leg, all_services.long_leg)[services]],
            is_long=all_services.is_long[services],
            first_candidate=first_candidate[:-1],
            end_candidate=first_candidate[1:],
        )
        return Instance(
            shipments=shipment_records,
            options=options.astype(np.int32),
            services=service_records,
            candidates=candidates.astype(np.int32),
            penalty_per_unit=penalty_per_unit,
            blocks=_block_ranges(
                of_connections=self._block[connections],
                of_services=self._block[all_services.connection[services]],
                of_shipments=self._block[all_shipments.connection[shipments]],
            ),
        )


def blocks_of(problem: Problem) -> Ints:
    """Per connection, the number of its block: its set of connections that share trains."""
    services = problem.services
    is_coupled = services.short_leg >= 0
    long_legs = services.connection[is_coupled].tolist()
    short_legs = services.connection[services.short_leg[is_coupled]].tolist()
    sharing: nx.Graph[int] = nx.empty_graph(len(problem.connections))
    sharing.add_edges_from(zip(long_legs, short_legs, strict=True))
    block = np.zeros(len(problem.connections), dtype=np.int64)
    for number, members in enumerate(nx.connected_components(sharing)):
        block[list(members)] = number
    return block


def _block_ranges(of_connections: Ints, of_services: Ints, of_shipments: Ints) -> Array:
    """BLOCK records, from the rising block numbers of a family's connections, services and shipments."""
    blocks = np.unique(of_connections)
    return records(
        BLOCK,
        len(blocks),
        first_shipment=np.searchsorted(of_shipments, blocks) + 1,
        end_shipment=np.searchsorted(of_shipments, blocks, side="right") + 1,
        first_service=np.searchsorted(of_services, blocks),
        end_service=np.searchsorted(of_services, blocks, side="right"),
        first_connection=np.searchsorted(of_connections, blocks),
        end_connection=np.searchsorted(of_connections, blocks, side="right"),
    )


def _sorted(chosen: Bools, *keys: Array) -> Ints:
    """The numbers of the chosen things, sorted by the first key and then by the next."""
    members = np.flatnonzero(chosen)
    return members[np.lexsort([key[members] for key in reversed(keys)])]


def _ranks(members: Ints, count: int) -> Ints:
    """The inverse of `members`, which also maps -1 to -1."""
    ranks = np.full(count + 1, -1)
    ranks[members] = np.arange(len(members))
    return ranks
