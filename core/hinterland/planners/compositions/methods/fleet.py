"""The rules and prices of compositions alone, whatever rides on them.

Solvers see a family's composition as a flat vector of *columns*: the main portion's wagon types, then the through
portion's. A *part* is the WHOLE train or its THROUGH portion, and each has a limit on its length and on its tare.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.outages import out_of_order
from hinterland.planners.compositions.problem import PART_OF, SLACK, Problem
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.tables.arrays import Array, Bools, Floats, Ints, totals

MARGIN = SLACK / 2
"""Solvers use half of the checker's slack, and leave the rest for rounding errors."""
LENGTHS = slice(0, 2)
TARES = slice(2, 4)
"""Where the two parts' lengths and tares stand among a family's four limits."""


class Headroom(NamedTuple):
    """How many wagons could join the least ones in each [family, column], by each reason that there is to stop."""

    by_fleet: Floats
    by_limit: Floats
    """With a first axis for the four limits."""
    by_use: Floats

    def each(self) -> Floats:
        """[reason, family, column]"""
        return np.stack([self.by_fleet, *self.by_limit, self.by_use])


class Fleet:
    """The first stage of the problem: what wagons cost, and how many of each a family may have.

    Arrays are [family, column] unless said otherwise. Counts are per trainset, and money is for all trainsets over the
    whole horizon. A composition keeps every rule if it lies between `least` and `most`, keeps its family's `limit`s,
    and together with the others uses no more wagons than are `available`.
    """

    def __init__(self, problem: Problem, locks: Locks) -> None:
        families = problem.families
        types = problem.wagon_types
        services = problem.services
        self.shape = (len(families), len(PORTIONS) * len(types))
        self.portion, self.wagon_type = np.divmod(np.arange(self.column_count), max(1, len(types)))
        """Per column."""
        self.trainsets = families.trainsets[:, self.portion]
        self.least = locks.least.reshape(self.shape)
        self.available = np.maximum(types.available, self._used(self.least))
        """Per wagon type. It is raised to what frozen families use, as `limit` is to what they measure."""
        self.cost = self.trainsets * types.cost_per_day[self.wagon_type] * problem.horizon_days
        self.initial = problem.initial.reshape(self.shape)
        self.add_cost = self.trainsets * problem.shunt_add_cost
        self.remove_cost = self.trainsets * problem.shunt_remove_cost
        self.bonus_above_m = families.bonus_above_m
        self.bonus_per_m = families.bonus_per_m
        """Both are [family, part]."""

        counts = PART_OF[:, self.portion]
        self.size = np.vstack([counts * types.length_m[self.wagon_type], counts * types.tare_kg[self.wagon_type]])
        """[limit, column]: the metres or kg that one wagon adds."""
        self.length_m = self.size[LENGTHS]
        self.tare_kg = self.size[TARES]
        """Both are [part, column]."""
        self.spare_kg = _spare_kg(problem, locks)
        """Per service, its weight limit less its locked and departed loads."""
        max_tare_kg = np.full(families.max_length_m.shape, np.inf)
        np.minimum.at(max_tare_kg, (services.family, services.part), self.spare_kg)
        max_length_m = np.maximum(families.max_length_m, self.least @ self.length_m.T)
        self.limit = np.hstack([max_length_m + MARGIN, max_tare_kg])
        """[family, limit]"""
        self.max_length_m = self.limit[:, LENGTHS]

        self.headroom = self._headroom(problem, is_free=(problem.allowed & ~locks.fixed).reshape(self.shape))
        self.most = self.least + self.headroom.each().min(axis=0).clip(0).astype(np.int64)

    @property
    def column_count(self) -> int:
        return self.shape[1]

    def _headroom(self, problem: Problem, is_free: Bools) -> Headroom:
        by_fleet = _times_within(self.spare(self.least)[self.wagon_type], self.trainsets)
        spare_size = self.limit - self.least @ self.size.T
        by_limit = _times_within(spare_size[:, :, None], self.size).swapaxes(0, 1)
        # Without a bonus, more wagons than today's and than any service has candidates only cost money.
        most_candidates = np.zeros(len(problem.families))
        candidates = np.bincount(problem.options.service, minlength=len(problem.services))
        np.maximum.at(most_candidates, problem.services.family, candidates)
        idle = out_of_order(problem)
        before_sound = np.zeros(problem.shape)  # Wagons are numbered in turn, so sound ones may come after these.
        family = problem.services.family[idle.service]
        np.maximum.at(before_sound, (family, idle.portion, idle.wagon_type), idle.wagon + 1)
        useful = most_candidates[:, None] + before_sound.reshape(self.shape)
        earns_bonus = self.bonus_per_m @ self.length_m > 0
        by_use = np.where(earns_bonus, np.inf, np.maximum(useful, self.initial))
        return Headroom(*(np.where(is_free, room, 0.0) for room in (by_fleet, by_limit, by_use)))

    def spare(self, wagons: Array) -> Array:
        """Per type, the wagons that these compositions leave idle."""
        return np.asarray(self.available - self._used(wagons))

    def _used(self, wagons: Array) -> Array:
        return np.asarray((wagons * self.trainsets).sum(axis=0).reshape(len(PORTIONS), -1).sum(axis=0))

    def is_feasible(self, wagons: Ints) -> bool:
        if (wagons < self.least).any() or (wagons > self.most).any() or (self.spare(wagons) < 0).any():
            return False
        return all((self.size @ own <= limit).all() for own, limit in zip(wagons, self.limit, strict=True))

    def value(self, family: int, wagons: Ints) -> float:
        """The bonus of a family's composition, less its wagon and shunting costs."""
        change = wagons - self.initial[family]
        shunting = np.maximum(change, 0) @ self.add_cost[family] + np.maximum(-change, 0) @ self.remove_cost[family]
        bonus = np.maximum(wagons @ self.length_m.T - self.bonus_above_m[family], 0) @ self.bonus_per_m[family]
        return float(bonus - wagons @ self.cost[family] - shunting)

    def value_of_one_more(self, family: int, wagons: Ints) -> Floats:
        """Per column, how `value` would change."""
        shunting = np.where(wagons < self.initial[family], self.remove_cost[family], -self.add_cost[family])
        change = shunting - self.cost[family]
        if self.bonus_per_m[family].any():
            above_m = (self.length_m @ wagons - self.bonus_above_m[family])[:, None]
            change += self.bonus_per_m[family] @ (np.maximum(above_m + self.length_m, 0) - np.maximum(above_m, 0))
        return np.asarray(change)


def _spare_kg(problem: Problem, locks: Locks) -> Floats:
    """It leaves room for frozen wagons, even where they break the limit."""
    services = problem.services
    kept = locks.kept_loads
    payload_kg = totals(kept.service, problem.shipments.weight_kg[kept.shipment], len(services))
    spare_kg = services.max_weight_kg - services.with_coupled_load(payload_kg)
    frozen_kg = np.where(locks.is_frozen[:, None], locks.start.tare_kg, -np.inf)
    return np.asarray(np.maximum(spare_kg, frozen_kg[services.family, services.part]) + MARGIN)


def _times_within(room: Array, size: Array) -> Floats:
    """How often each size goes into the room. A size of 0 does without end."""
    times = np.full(np.broadcast(room, size).shape, np.inf)
    np.divide(room, size, out=times, where=size > 0)
    return np.asarray(np.floor(times))
