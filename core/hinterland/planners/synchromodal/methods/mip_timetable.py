"""What an integer programme may decide, and the part of every model that is about trips, slots and trainsets.

A model has one or more copies of the week's decisions: the delay list model one per delay scenario, and the infinite
wagon model one for all. Numbers in brackets are the report's equations. A `Programme` maximises, so costs are negated.
"""

from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.synchromodal.methods.kernels.instance import FREE, Instance
from hinterland.planners.synchromodal.problem import NONE
from hinterland.solving.highs import Programme
from hinterland.tables.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Scope:
    """The decisions that are open to a model. Each `keeping_...` narrows it wherever `is_kept` holds."""

    instance: Instance
    may_leave: Bools
    """[copy, slot]"""
    must_run: Bools
    """[copy, trip]"""
    may_ride: Bools
    """[copy, option]"""
    may_stay: Bools
    """[copy, order]: it may be left unserved."""
    most_hired: Ints | float = np.inf
    """Per hub."""
    whole_trips: bool = True
    whole_orders: bool = True
    """Whether orders and trucks are whole numbers. Without both demands, the model is a linear programme."""

    @classmethod
    def within_locks(cls, instance: Instance) -> "Scope":
        locked = instance.locked[:, instance.option_order]
        may_ride = (locked == FREE) | (locked == np.arange(len(instance.option_order)))
        return cls(instance, instance.is_allowed, instance.must_run, may_ride, may_stay=instance.locked < 0)

    def keeping_trips(self, slots: Ints, is_kept: Bools | bool = True) -> "Scope":
        """These trips run or do not as in `slots[copy, trip]`, but may take other slots."""
        is_closed = is_kept & (slots == NONE)
        may_leave = self.may_leave & ~is_closed[:, self.instance.slot_trip]
        return replace(self, may_leave=may_leave, must_run=self.must_run | (is_kept & (slots != NONE)))

    def keeping_slots(self, slots: Ints, is_kept: Bools | bool = True) -> "Scope":
        kept = self.keeping_trips(slots, is_kept)
        is_free = ~np.broadcast_to(is_kept, slots.shape)[:, self.instance.slot_trip]
        return replace(kept, may_leave=kept.may_leave & (is_free | slots_taken(self.instance, slots)))

    def keeping_routes(self, options: Ints, is_kept: Bools | bool = True) -> "Scope":
        """These orders ride as in `options[copy, order]`."""
        is_free = ~np.broadcast_to(is_kept, options.shape)
        may_ride = self.may_ride & (is_free[:, self.instance.option_order] | options_taken(self.instance, options))
        return replace(self, may_ride=may_ride, may_stay=self.may_stay & (is_free | (options == NONE)))

    def open_rides(self) -> Bools:
        """[copy, option]: the order may take it, and its trip may run."""
        may_run = np.zeros(self.must_run.shape, dtype=bool)
        copy, slot = np.nonzero(self.may_leave)
        may_run[copy, self.instance.slot_trip[slot]] = True
        return np.asarray(self.may_ride & may_run[:, self.instance.option_trip])


def slots_taken(instance: Instance, slots: Ints) -> Bools:
    """From a slot per copy and trip to a mask [copy, slot]."""
    return np.asarray(slots[:, instance.slot_trip] == np.arange(len(instance.slot_trip)))


def options_taken(instance: Instance, options: Ints) -> Bools:
    """From an option per copy and order to a mask [copy, option]."""
    return np.asarray(options[:, instance.option_order] == np.arange(len(instance.option_order)))


class TimetableModel:
    """The columns for trips and slots, and blocks of rows from which a subclass builds its model."""

    def __init__(self, scope: Scope, weight: Floats, slot_gain: Floats | float = 0.0) -> None:
        """`weight[copy]` multiplies that copy's costs."""
        self.scope = scope
        self.instance = scope.instance
        self.weight = weight
        self.programme = programme = Programme()
        self.leaves = programme.add_columns(slot_gain, 0, scope.may_leave, whole=scope.whole_trips)
        """[copy, slot]: x of (3.1) and (4.2)."""
        self.runs = programme.add_columns(0.0, scope.must_run, 1, whole=scope.whole_trips)
        """[copy, trip]: the sum of x over its slots."""
        self.hired: Ints | None = None
        """[hub]: omega of (4.10), if the model has a fleet."""
        one_slot = programme.add_rows(at_least=np.zeros(self.runs.shape), at_most=0)
        programme.add_entries(one_slot[:, self.instance.slot_trip], self.leaves)
        programme.add_entries(one_slot, self.runs, -1)

    def add_contracts(self) -> None:
        """(3.19) and (3.20), or (4.21) and (4.22)."""
        instance = self.instance
        programme = self.programme
        too_few = (1, instance.min_trips, instance.under_cost)
        too_many = (-1, instance.max_trips, instance.over_cost)
        for sign, limit, cost in (too_few, too_many):
            deviation = programme.add_columns(-self.weight[:, None] * cost)
            contract = programme.add_rows(at_least=np.broadcast_to(sign * limit, deviation.shape))
            programme.add_entries(contract, deviation)
            programme.add_entries(contract[:, instance.line], self.runs, sign)

    def add_cancellations(self) -> None:
        """(4.15) and (4.16): under delays, each base trip runs or is cancelled, and no other runs."""
        programme = self.programme
        base = self.runs[0]
        delayed = self.runs[1:]
        cost = self.weight[1:, None] * self.instance.cancel_cost
        cancelled = programme.add_columns(np.broadcast_to(-cost, delayed.shape))
        rows = programme.add_rows(at_least=np.zeros(delayed.shape), at_most=0)
        programme.add_entries(rows, cancelled)
        programme.add_entries(rows, delayed)
        programme.add_entries(rows, base, -1)

    def add_fleet(self) -> None:
        """(4.20): at the time of each slot, its hub has no more trainsets away than it owns and hires."""
        instance = self.instance
        programme = self.programme
        cost = np.full(len(instance.owned), instance.hire_cost)
        self.hired = programme.add_columns(-cost, 0, self.scope.most_hired, whole=self.scope.whole_trips)
        slot_hub = instance.hub[instance.slot_trip]
        fleet = programme.add_rows(at_most=np.broadcast_to(instance.owned[slot_hub], self.leaves.shape))
        programme.add_entries(fleet, self.hire_of_copies(self.hired)[..., slot_hub], -1)
        copy, moment, slot = self._slots_away()
        programme.add_entries(fleet[copy, moment], self.leaves[copy, slot])

    def hire_of_copies(self, hired: Ints) -> Ints:
        """The columns [hub] or [copy, hub] that the fleet's rows draw on."""
        return hired

    def timetable_start(self, slots: Ints) -> list[tuple[Ints, Floats]]:
        """This model's whole-number columns, with their values for these slots."""
        instance = self.instance
        leaves = slots_taken(instance, slots)
        start = [(self.leaves, leaves.astype(np.float64)), (self.runs, (slots != NONE).astype(np.float64))]
        if self.hired is not None:
            away = np.zeros(leaves.shape)
            copy, moment, slot = self._slots_away()
            np.add.at(away, (copy, moment), leaves[copy, slot])
            needed = np.zeros(len(instance.owned))
            np.maximum.at(needed, instance.hub[instance.slot_trip], away.max(axis=0))
            start.append((self.hired, np.maximum(0, needed - instance.owned)))
        return start

    def slots_in(self, values: Floats) -> Ints:
        """[copy, trip], from the values of all columns."""
        slots = np.full(self.runs.shape, NONE)
        copy, slot = np.nonzero(values[self.leaves] > 0.5)
        slots[copy, self.instance.slot_trip[slot]] = slot
        return slots

    def _slots_away(self) -> tuple[Ints, Ints, Ints]:
        """Each copy, moment and slot such that the slot's trainset is away then. A moment is a slot of the same hub."""
        instance = self.instance
        hub = instance.hub[instance.slot_trip]
        time = instance.slot_time
        moment, slot = np.nonzero((hub[:, None] == hub) & (time[:, None] >= time))
        copy, pair = np.nonzero(instance.ready[:, slot] > time[moment])
        return copy, moment[pair], slot[pair]
