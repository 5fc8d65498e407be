"""Loads that keep their exact places, and into which refused shipments are fitted with as few changes as pay."""

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import blocks_of
from hinterland.planners.compositions.methods.fleet import MARGIN
from hinterland.planners.compositions.methods.kernels import insertion
from hinterland.planners.compositions.methods.kernels.ejection_chains import (
    DETOUR,
    LINK,
    LONGEST_CHAIN,
    NEVER,
    WAY_OUT,
    Search,
)
from hinterland.planners.compositions.methods.kernels.places import (
    NOBODY,
    NOWHERE,
    RIDER,
    RUN,
    SLOT,
    TARGET,
    Places,
    PositionLookup,
)
from hinterland.planners.compositions.methods.must_ride import premiums
from hinterland.planners.compositions.outages import OutOfOrder, out_of_order
from hinterland.planners.compositions.plan import Loads
from hinterland.planners.compositions.problem import PART_OF, Options, Problem
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.budget import Budget
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Array, Bools, Floats, Ints, spread, totals

_SHIPMENTS_PER_SLICE = 200
"""Tried in one call of the kernel, during which Stop has to wait."""


class Placement:
    """Given wagons and their loads. Only the services that still take load can change."""

    def __init__(
        self,
        problem: Problem,
        wagons: Ints,
        aboard: Loads,
        homes: Loads,
        change_cost: float,
        *,
        options: Options | None = None,
        revenue: Floats | None = None,
    ) -> None:
        """The loads `aboard` are sound, but may be too heavy together. Leaving its place in `homes` costs a shipment.

        `options` and `revenue` stand in for the problem's own.
        """
        options = options or problem.options
        if revenue is None:
            revenue = problem.shipments.revenue + premiums(problem, change_cost)
        self._slots = slots = _Slots(problem, wagons)
        is_inside = problem.services.takes_load[aboard.service]
        self._outside = aboard.take(~is_inside)
        inside = aboard.take(is_inside)
        levels_kg = np.unique(np.concatenate([[0.0], *(scheme.masks[0] for scheme in problem.wagon_types.scheme)]))
        self._lookup = _position_lookup(problem, levels_kg)

        riders = _riders(problem, options, revenue, levels_kg)
        riders["home"][homes.shipment] = slots.places_of(homes)
        riders["place"][inside.shipment] = slots.places_of(inside)
        riders["is_locked"][inside.shipment] = inside.locked
        occupants = np.full(len(slots.records) * POSITIONS, NOBODY, dtype=np.int32)
        occupants[riders["place"][inside.shipment]] = inside.shipment
        runs = _runs(problem, wagons, aboard, slots)
        self._state = Places(
            riders=riders,
            options=options.service,
            runs=runs,
            slots=slots.records,
            targets=_targets(problem, aboard),
            occupants=occupants,
            change_cost=float(change_cost),
        )
        self._search = Search(
            version=np.zeros(len(problem.connections), dtype=np.int64),
            tried_at=np.full((2, len(riders)), NEVER),
            surveyed_at=np.full(len(runs), NEVER),
            ways_out=records(WAY_OUT, len(riders)),
            detours=records(DETOUR, len(riders), planned_at=NEVER, place=NOWHERE),
            chain=records(LINK, LONGEST_CHAIN),
        )

    def fit_in(self, is_wanted: Bools, budget: Budget, *, with_detours: bool = True) -> None:
        """Keep the weight limits, and fit in wanted shipments, the dearest first, until no chain pays.

        Each of them must have an option, and must not ride a service that takes no more load.
        """
        riders = self._state.riders
        wanted = np.flatnonzero(is_wanted)
        wanted = wanted[np.argsort(-riders["revenue"][wanted], kind="stable")]
        insertion.settle(self._lookup, self._state, self._search, wanted[riders["place"][wanted] == NOWHERE])
        while self._sweep(wanted, budget, with_detours=False):
            pass
        while with_detours and not budget.expired and self._sweep(wanted, budget, with_detours=True):
            pass

    def _sweep(self, wanted: Ints, budget: Budget, *, with_detours: bool) -> bool:
        """Try each of these that is refused. Tell whether another sweep could gain more, and has time to."""
        waiting = wanted[self._state.riders["place"][wanted] == NOWHERE]
        inserted = 0
        for first in range(0, len(waiting), _SHIPMENTS_PER_SLICE):
            some = waiting[first : first + _SHIPMENTS_PER_SLICE]
            inserted += insertion.insert(self._lookup, self._state, self._search, some, with_detours)
            budget.charge(work_costs.insertion(len(some)))
            if budget.expired:
                return False
        return inserted > 0

    def loads(self) -> Loads:
        """All loads as they stand, wagon by wagon."""
        riders = self._state.riders
        riding = np.flatnonzero(riders["place"] != NOWHERE)
        inside = self._slots.loads_at(riders["place"][riding].astype(np.int64), riding, riders["is_locked"][riding])
        loads = Loads.joined([self._outside, inside])
        order, _ = loads.by_wagon()
        return loads.take(order)


class _Slots:
    """Every wagon on every service that takes load, by service, portion, wagon type and number."""

    def __init__(self, problem: Problem, wagons: Ints) -> None:
        services = problem.services
        self._counts = wagons[services.family] * services.takes_load[:, None, None]
        """[service, portion, wagon type]"""
        self._first = self._counts.cumsum().reshape(self._counts.shape) - self._counts
        self._wagon, kind = spread(np.zeros(self._counts.size, dtype=np.int64), self._counts.ravel())
        self._service, self._portion, self._wagon_type = (
            index.ravel()[kind] for index in np.indices(self._counts.shape)
        )
        self.counts: Ints = self._counts.sum(axis=(1, 2))
        """Per service."""
        is_usable = services.loads_on[self._service, self._portion]
        idle = self._numbers_of(out_of_order(problem))
        is_usable[idle[idle != NOWHERE]] = False
        self.records = records(SLOT, len(kind), service=self._service, wagon_type=self._wagon_type, is_usable=is_usable)

    def places_of(self, loads: Loads) -> Ints:
        """NOWHERE for a place that does not exist."""
        slots = self._numbers_of(loads)
        exists = (slots != NOWHERE) & (loads.position >= 0) & (loads.position < POSITIONS)
        return np.where(exists, slots * POSITIONS + loads.position, NOWHERE)

    def loads_at(self, places: Ints, shipments: Ints, locked: Bools) -> Loads:
        slot, position = np.divmod(places, POSITIONS)
        return Loads(
            shipment=shipments,
            service=self._service[slot],
            portion=self._portion[slot],
            wagon_type=self._wagon_type[slot],
            wagon=self._wagon[slot],
            position=position,
            locked=locked,
        )

    def _numbers_of(self, wagons: Loads | OutOfOrder) -> Ints:
        kind = (wagons.service, wagons.portion, wagons.wagon_type)
        exists = (wagons.wagon >= 0) & (wagons.wagon < self._counts[kind])
        return np.where(exists, self._first[kind] + wagons.wagon, NOWHERE)


def _riders(problem: Problem, options: Options, revenue: Floats, levels_kg: Floats) -> Array:
    shipments = problem.shipments
    return records(
        RIDER,
        len(shipments),
        weight_kg=shipments.weight_kg,
        revenue=revenue,
        units=shipments.units,
        connection=shipments.connection,
        type=shipments.type,
        level=np.searchsorted(levels_kg, shipments.weight_kg),
        first_option=options.first[:-1],
        end_option=options.first[1:],
        home=NOWHERE,
        place=NOWHERE,
    )


def _runs(problem: Problem, wagons: Ints, aboard: Loads, slots: _Slots) -> Array:
    services = problem.services
    tare_kg = (wagons @ problem.wagon_types.tare_kg @ PART_OF.T)[services.family, services.part]
    payload_kg = totals(aboard.service, problem.shipments.weight_kg[aboard.shipment], len(services))
    return records(
        RUN,
        len(services),
        spare_kg=services.max_weight_kg + MARGIN - tare_kg - services.with_coupled_load(payload_kg),
        first_slot=np.cumsum(slots.counts) - slots.counts,
        end_slot=np.cumsum(slots.counts),
        short_leg=services.short_leg,
        other_leg=np.maximum(services.short_leg, services.long_leg),
        block=blocks_of(problem)[services.connection],
    )


def _targets(problem: Problem, aboard: Loads) -> Array:
    connections = problem.connections
    shipments = problem.shipments
    carried = totals(shipments.connection[aboard.shipment], shipments.units[aboard.shipment], len(connections))
    return records(
        TARGET,
        len(connections),
        missing_units=connections.target_share * problem.offered_units - carried,
        penalty_per_unit=problem.penalty_per_unit,
    )


def _position_lookup(problem: Problem, levels_kg: Floats) -> PositionLookup:
    """`levels_kg` are the weight limits of all schemes, rising."""
    schemes = problem.wagon_types.scheme
    shipment_types = problem.out_of_gauge.shape[2]
    words = np.array([scheme.masks[1].shape[-1] for scheme in schemes], dtype=np.int64)
    widest = words.max(initial=1)
    masks = [np.zeros((0, widest), dtype=np.uint64)]

    def add_rows(by_position: Array) -> Ints:
        """Returns the row of each [position, type or level]."""
        rows = by_position.reshape(-1, by_position.shape[-1])
        first = sum(map(len, masks))
        masks.append(np.hstack([rows, np.zeros((len(rows), widest - rows.shape[1]), dtype=np.uint64)]))
        return first + np.arange(len(rows)).reshape(POSITIONS, -1)

    row_by_type = np.zeros((len(schemes), POSITIONS, shipment_types), dtype=np.int32)
    row_by_level = np.zeros((len(schemes), POSITIONS, len(levels_kg) + 1), dtype=np.int32)
    heaviest_kg = np.zeros(row_by_type.shape)
    for scheme in dict.fromkeys(schemes):
        own = [wagon_type for wagon_type, each in enumerate(schemes) if each is scheme]
        own_levels_kg, by_type, by_level = scheme.masks
        row_by_type[own] = add_rows(by_type)
        row_by_level[own] = add_rows(by_level)[:, np.searchsorted(own_levels_kg, np.append(levels_kg, np.inf))]
        heaviest_kg[own] = np.where(scheme.takes, scheme.limit_kg[:, :, None], -1.0).max(axis=0, initial=-1.0)
    all_masks = np.concatenate(masks).view(np.int64)
    return PositionLookup(all_masks, words, row_by_type, row_by_level, heaviest_kg, problem.out_of_gauge)
