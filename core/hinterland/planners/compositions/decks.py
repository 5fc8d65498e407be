"""Where units stand on a wagon. The input gives only their positions in the loading scheme, so the rest is inferred."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from hinterland.exchange.guessing.trade_codes import UNIT_TYPES
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.train import TrainWagon
from hinterland.tables.arrays import Floats

_ARTICULATED_ABOVE_M = 24
_END_M = 0.3
"""What stays free at either end of a platform, for a buffer or the joint."""
_TEU_M = 6.06
_DECK_SHARE = 0.92
"""Of a wagon's length. The rest is buffers."""
_SHORTEST_UNIT_M = 4.0
_LONGEST_UNIT_M = 14.0
_lengths: WeakKeyDictionary[Problem, Floats] = WeakKeyDictionary()


class Stretch(NamedTuple):
    start_m: float
    """From the front of the wagon."""
    length_m: float


class Standing(NamedTuple):
    """A unit that is to be placed."""

    position: int
    """From 0."""
    length_m: float


@dataclass(frozen=True)
class Deck:
    length_m: float
    positions: int
    """How many its loading scheme counts."""

    @property
    def is_articulated(self) -> bool:
        """Whether it has two platforms, with a joint in the middle. The first has the lower half of the positions."""
        return self.length_m > _ARTICULATED_ABOVE_M and self.positions > 1

    def stretches(self, units: Sequence[Standing]) -> list[Stretch]:
        """For units in the order of their positions. None overlaps another, the joint or an end of the wagon."""
        if not self.is_articulated:
            return _on_platform(units, Stretch(0.0, self.length_m), range(max(1, self.positions)))
        half_m = self.length_m / 2
        per_platform = (self.positions + 1) // 2
        in_front = self._count_in_front(units, sum(unit.position < per_platform for unit in units))
        return [
            *_on_platform(units[:in_front], Stretch(0.0, half_m), range(per_platform)),
            *_on_platform(units[in_front:], Stretch(half_m, half_m), range(per_platform, 2 * per_platform)),
        ]

    def _count_in_front(self, units: Sequence[Standing], usual: int) -> int:
        """The usual number, unless the scheme counts its positions otherwise and another number fits better."""

        def overhang_m(count: int) -> float:
            platforms = (units[:count], units[count:])
            return sum(max(0.0, sum(unit.length_m for unit in own) - self.length_m / 2) for own in platforms)

        return min(range(len(units) + 1), key=lambda count: (round(overhang_m(count)), abs(count - usual)))


def deck_of(problem: Problem, wagon_type: int) -> Deck:
    used = np.flatnonzero((problem.wagon_types.scheme[wagon_type].limit_kg >= 0).any(axis=0))
    return Deck(float(problem.wagon_types.length_m[wagon_type]), int(used.max(initial=0)) + 1)


def stretches_on(plan: Plan, wagon: TrainWagon) -> list[Stretch]:
    """Where each of the wagon's loads stands."""
    problem = plan.problem
    lengths_m = _unit_lengths(problem)[problem.shipments.type[plan.loads.shipment[wagon.loads]]]
    units = list(map(Standing, plan.loads.position[wagon.loads].tolist(), lengths_m.tolist()))
    return deck_of(problem, wagon.wagon.wagon_type).stretches(units)


def longest_of(codes: Iterable[str], otherwise_m: float) -> float:
    """In metres. A type of the user's own counts as `otherwise_m`."""
    lengths_m = (_TEU_M * UNIT_TYPES[code].teu if code in UNIT_TYPES else otherwise_m for code in codes)
    return max(lengths_m, default=otherwise_m)


def _unit_lengths(problem: Problem) -> Floats:
    """Per shipment type. The input has none, so a type of the user's own gets the least deck that a wagon gives it."""
    if problem not in _lengths:
        lengths = np.full(max(1, len(problem.shipments.type_numbers)), _LONGEST_UNIT_M)
        for scheme, length_m in zip(problem.wagon_types.scheme, problem.wagon_types.length_m, strict=True):
            most = scheme.takes.sum(axis=1).max(axis=0)
            lengths = np.where(most > 0, np.minimum(lengths, _DECK_SHARE * length_m / np.maximum(most, 1)), lengths)
        for code, number in problem.shipments.type_numbers.items():
            lengths[number] = longest_of([code], lengths[number])
        _lengths[problem] = lengths.clip(_SHORTEST_UNIT_M)
    return _lengths[problem]


def _on_platform(units: Sequence[Standing], platform: Stretch, positions: range) -> list[Stretch]:
    """Each stands as near to the middle of its position as the others allow. Too long a load is drawn shorter."""
    end_m = min(_END_M, platform.length_m / 10)
    usable_m = platform.length_m - 2 * end_m
    wanted_m = sum(unit.length_m for unit in units)
    shrinking = min(1.0, usable_m / wanted_m) if wanted_m else 1.0
    to_come_m = shrinking * wanted_m
    free_from_m = 0.0
    stretches = []
    for unit in units:
        length_m = shrinking * unit.length_m
        middle_m = usable_m * (unit.position - positions.start + 0.5) / len(positions)
        start_m = max(free_from_m, min(middle_m - length_m / 2, usable_m - to_come_m))
        stretches.append(Stretch(platform.start_m + end_m + start_m, length_m))
        free_from_m = start_m + length_m
        to_come_m -= length_m
    return stretches
