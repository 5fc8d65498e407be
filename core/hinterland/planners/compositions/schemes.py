"""Loading schemes, and the question whether shipments fit a wagon, asked for many wagons at once.

Sets of combinations are bit masks. A load fits if the sets that take each of its shipments, in its
position, have a combination in common.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Floats, Ints, look_up, numbering
from hinterland.tables.parsing import items_of
from hinterland.tables.table import Table

Masks = NDArray[np.uint64]
EMPTY = -1


@dataclass(frozen=True, eq=False)
class Scheme:
    """One loading scheme: the combinations of shipment types and weights that a wagon takes."""

    takes: Bools
    """[combination, position, shipment type]"""
    limit_kg: Floats
    """[combination, position], and -1 where a combination does not use the position."""

    def accepting(self, position: Ints | int, types: Ints, weights_kg: Floats) -> Masks:
        """Per shipment, the combinations that take it in that position."""
        levels, by_type, by_weight = self.masks
        return np.asarray(by_type[position, types] & by_weight[position, np.searchsorted(levels, weights_kg)])

    def holding(self, positions: Ints, types: Ints, weights_kg: Floats) -> Bools:
        """Per combination, whether it takes all these shipments in these positions."""
        takes_each = self.takes[:, positions, types] & (self.limit_kg[:, positions] >= weights_kg)
        return np.asarray(takes_each.all(axis=1))

    def takes_alone(self, types: Ints, weights_kg: Floats) -> Bools:
        return weights_kg <= self.heaviest_kg[types]

    @cached_property
    def heaviest_kg(self) -> Floats:
        """Per shipment type, the most that any position takes; -1 if none takes the type."""
        return np.asarray(np.where(self.takes, self.limit_kg[:, :, None], -1.0).max(axis=(0, 1), initial=-1.0))

    def arrange(self, types: Ints, weights_kg: Floats, pinned: Ints) -> tuple[Bools, Ints]:
        """Whether each wagon's shipments fit together, and in which positions.

        The arguments are [wagon, 4]. `types` is EMPTY where there is no shipment, and `pinned` is
        the position that a shipment must keep, or EMPTY.
        """
        options = self._options(types, weights_kg, pinned)
        positions = np.zeros(types.shape, dtype=np.int64)
        waiting = np.arange(len(types))
        for order in permutations(range(POSITIONS)):
            common = np.bitwise_and.reduce([options[i][position][waiting] for i, position in enumerate(order)])
            fits = common.any(axis=1)
            positions[waiting[fits]] = order
            waiting = waiting[~fits]
            if not len(waiting):
                break
        return ~np.isin(np.arange(len(types)), waiting), positions

    def openings(self, types: Ints, weights_kg: Floats, pinned: Ints) -> Masks:
        """Per position and wagon, the combinations that leave it free once the load is rearranged."""
        options = self._options(types, weights_kg, pinned)
        found = np.zeros((POSITIONS, *options[0][0].shape), dtype=np.uint64)
        for *order, free in permutations(range(POSITIONS)):
            found[free] |= np.bitwise_and.reduce([options[i][position] for i, position in enumerate(order)])
        found[:, types[:, -1] != EMPTY] = 0
        return found

    def _options(self, types: Ints, weights_kg: Floats, pinned: Ints) -> list[list[Masks]]:
        """[place in the load][position]: per wagon, the combinations that take its shipment there, if it has one."""

        def of(item: int, position: int) -> Masks:
            masks = self.accepting(position, types[:, item], weights_kg[:, item])
            masks[(pinned[:, item] != EMPTY) & (pinned[:, item] != position)] = 0
            masks[types[:, item] == EMPTY] = ~np.uint64(0)
            return masks

        return [[of(item, position) for position in range(POSITIONS)] for item in range(POSITIONS)]

    @cached_property
    def masks(self) -> tuple[Floats, Masks, Masks]:
        """The distinct weight limits, and the combinations per [position, shipment type] and [position, limit]."""
        levels = np.unique(self.limit_kg)
        strong_enough = self.limit_kg[:, :, None] >= np.append(levels, np.inf)
        return levels, packed(np.moveaxis(self.takes, 0, -1)), packed(np.moveaxis(strong_enough, 0, -1))


def packed(flags: Bools) -> Masks:
    """The last axis as bits, 64 to a word and at least one word."""
    words = max(1, math.ceil(flags.shape[-1] / 64))
    padded = np.zeros((*flags.shape[:-1], 64 * words), dtype=bool)
    padded[..., : flags.shape[-1]] = flags
    return np.packbits(padded, axis=-1, bitorder="little").view("<u8").astype(np.uint64)


def read_schemes(table: Table, shipment_types: Mapping[str, int]) -> dict[str, Scheme]:
    """The schemes in a table without faults, for these shipment types; other types are left out."""
    lists = numbering(dict.fromkeys(table["shipment_types"].tolist()))
    members = np.zeros((len(lists), max(1, len(shipment_types))), dtype=bool)
    for listed, number in lists.items():
        members[number, [shipment_types[item] for item in items_of(listed) if item in shipment_types]] = True
    names = numbering(dict.fromkeys(table["scheme"].tolist()))
    scheme_of = look_up(table["scheme"], names)
    list_of = look_up(table["shipment_types"], lists)
    schemes = {}
    for name, number in names.items():
        rows = np.flatnonzero(scheme_of == number)
        combinations = numbering(dict.fromkeys(table["combination"][rows].tolist()))
        place = (look_up(table["combination"][rows], combinations), table["position"][rows].astype(np.int64) - 1)
        takes = np.zeros((len(combinations), POSITIONS, members.shape[1]), dtype=bool)
        limit_kg = np.full((len(combinations), POSITIONS), -1.0)
        takes[place], limit_kg[place] = members[list_of[rows]], table["max_weight_kg"][rows]
        schemes[name] = Scheme(takes, limit_kg)
    return schemes
