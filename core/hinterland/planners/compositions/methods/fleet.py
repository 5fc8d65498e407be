"""The rules and prices of compositions alone, whatever rides on them.

Solvers see a family's composition as a flat vector of *columns*: the main portion's wagon types, then
the through portion's.
"""

import numpy as np

from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.problem import PART_OF, SLACK, Problem
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.tables.arrays import Array, Floats, Ints

MARGIN = SLACK / 2
"""Solvers use half of the checker's slack, and leave the rest for rounding errors."""


class Fleet:
    """Arrays are [family, column] unless said otherwise."""

    def __init__(self, problem: Problem, locks: Locks, spare_kg: Floats) -> None:
        """`spare_kg` is each service's weight limit less its locked loads."""
        families = problem.families
        types = problem.wagon_types
        services = problem.services
        self.shape = (len(families), len(PORTIONS) * len(types))
        self.portion, self.wagon_type = np.divmod(np.arange(self.shape[1]), max(1, len(types)))
        """Per column."""
        self.available = types.available
        """Per wagon type."""
        self.trainsets = families.trainsets[:, self.portion]
        self.cost = self.trainsets * types.cost_per_day[self.wagon_type] * problem.horizon_days
        self.initial = problem.initial.reshape(self.shape)
        self.add_cost = self.trainsets * problem.shunt_add_cost
        self.remove_cost = self.trainsets * problem.shunt_remove_cost
        self.bonus_above_m = families.bonus_above_m
        self.bonus_per_m = families.bonus_per_m
        """[family, WHOLE or THROUGH]"""

        part = PART_OF[:, self.portion]
        self.size = np.vstack([part * types.length_m[self.wagon_type], part * types.tare_kg[self.wagon_type]])
        """[limit, column]. The limits are the two lengths, then the two tares."""
        most_tare_kg = np.full((len(families), 2), np.inf)
        np.minimum.at(most_tare_kg, (services.family, services.is_long.astype(np.int64)), spare_kg)
        self.limit = np.hstack([families.max_length_m + MARGIN, most_tare_kg])
        """[family, limit]"""
        self.least = locks.least.reshape(self.shape)
        free = (problem.allowed & ~locks.fixed).reshape(self.shape)
        self.rooms = np.where(free, self._rooms(problem), 0.0)
        """[the fleet, the four limits or usefulness; family; column]: how many wagons could join the least ones."""
        self.most = self.least + self.rooms.min(axis=0).clip(0).astype(np.int64)

    def _rooms(self, problem: Problem) -> Floats:
        def times(room: Array, size: Array) -> Floats:
            often = np.full(np.broadcast(room, size).shape, np.inf)
            np.divide(room, size, out=often, where=size > 0)
            return np.asarray(np.floor(often))

        by_fleet = times((self.available - self.used(self.least))[self.wagon_type], self.trainsets)
        by_size = times((self.limit - self.least @ self.size.T)[:, :, None], self.size).swapaxes(0, 1)
        # Without a bonus, more wagons than today's and than any service has candidates only cost money.
        busiest = np.zeros(self.shape[0])
        candidates = np.bincount(problem.options.service, minlength=len(problem.services))
        np.maximum.at(busiest, problem.services.family, candidates)
        earns_bonus = self.bonus_per_m @ self.size[:2] > 0
        by_use = np.where(earns_bonus, np.inf, np.maximum(busiest[:, None], self.initial))
        return np.stack([by_fleet, *by_size, by_use])

    def used(self, wagons: Array) -> Array:
        """Wagons of each type, over all families."""
        return np.asarray((wagons * self.trainsets).sum(axis=0).reshape(len(PORTIONS), -1).sum(axis=0))

    def keeps_limits(self, family: int, wagons: Ints) -> bool:
        within = (self.least[family] <= wagons) & (wagons <= self.most[family])
        return bool(within.all() and (self.size @ wagons <= self.limit[family]).all())

    def is_feasible(self, wagons: Ints) -> bool:
        each = (self.keeps_limits(family, own) for family, own in enumerate(wagons))
        return bool((self.used(wagons) <= self.available).all()) and all(each)

    def value(self, family: int, wagons: Array) -> Array:
        """The bonus less wagon and shunting costs, of one composition or of a stack of them."""
        change = wagons - self.initial[family]
        shunting = np.maximum(change, 0) @ self.add_cost[family] + np.maximum(-change, 0) @ self.remove_cost[family]
        bonus = np.maximum(wagons @ self.size[:2].T - self.bonus_above_m[family], 0) @ self.bonus_per_m[family]
        return np.asarray(bonus - wagons @ self.cost[family] - shunting)

    def value_of_one_more(self, family: int, wagons: Ints) -> Floats:
        """Per column, how `value` would change."""
        change = np.where(wagons < self.initial[family], self.remove_cost[family], -self.add_cost[family])
        change = change - self.cost[family]
        if self.bonus_per_m[family].any():
            above_m = (self.size[:2] @ wagons - self.bonus_above_m[family])[:, None]
            change += self.bonus_per_m[family] @ (np.maximum(above_m + self.size[:2], 0) - np.maximum(above_m, 0))
        return np.asarray(change)
