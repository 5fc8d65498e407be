"""Turns loading schemes into the `SchemeLookup` that kernels read."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.methods.kernels.instance import NODE, PATTERN, SCHEME, WORD_BITS, SchemeLookup
from hinterland.planners.compositions.schemes import Scheme, packed
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.jit_records import records
from hinterland.tables.arrays import Bools, Floats, Ints, group_starts

_NO_KIND = 0
"""The kind of a position that takes nothing."""
_TYPE_BITS = 63
"""A room leaves the sign bit free, so that it differs from NO_FIT."""
_VECTORS_PER_CHUNK = 256
"""Dominance is tested for this many vectors at once, which bounds the memory."""

Kinds = tuple[int, ...]
Levels = tuple[int, ...]
Layouts = dict[Kinds, Ints]
"""A scheme's combinations by their sorted kinds, each with its undominated levels [vector, position]."""


class _Node(NamedTuple):
    kind: Kinds
    level: Levels
    skip: int


class _Pattern(NamedTuple):
    vectors: Ints
    room: int


class SchemeLookupBuilder:
    """Collects schemes. Gauge bans and locked loads make variants of a scheme, so kernels know of neither."""

    def __init__(self, schemes: list[Scheme], shipment_types: int) -> None:
        limits_kg = [scheme.limit_kg[scheme.limit_kg >= 0] for scheme in schemes]
        self._weights_kg = np.unique(np.concatenate([[0.0], *limits_kg]))
        self.no_type = max(1, shipment_types)
        """The type of NO_SHIPMENT."""
        self._kinds: dict[bytes, int] = {bytes(self.no_type): _NO_KIND}
        self._layouts: list[Layouts] = []
        self._numbers: dict[bytes, int] = {}
        self.add(np.zeros((0, POSITIONS, self.no_type), dtype=bool), np.zeros((0, POSITIONS)))  # IDLE_SCHEME

    @property
    def level_count(self) -> int:
        return len(self._weights_kg) + 1

    @property
    def members(self) -> Bools:
        """[kind, shipment type]: whether the kind takes the type."""
        return np.array([np.frombuffer(kind, dtype=bool) for kind in self._kinds])

    def level(self, weights_kg: Floats) -> Ints:
        return np.searchsorted(self._weights_kg, weights_kg)

    def add(self, takes: Bools, limit_kg: Floats) -> int:
        """The number of the scheme with these combinations, which are given as in a `Scheme`."""
        is_used = takes.any(axis=(1, 2))
        takes = takes[is_used]
        levels = np.where(takes.any(axis=2), self.level(limit_kg[is_used]), 0)
        key = takes.tobytes() + levels.tobytes()
        if key not in self._numbers:
            self._numbers[key] = len(self._layouts)
            self._layouts.append(self._by_layout(takes, levels))
        return self._numbers[key]

    def _by_layout(self, takes: Bools, levels: Ints) -> Layouts:
        """Which position is which does not matter until a plan is written, so positions are sorted by kind."""
        found: dict[Kinds, list[list[int]]] = defaultdict(list)
        for combination, own_levels in zip(takes, levels.tolist(), strict=True):
            kinds = [self._kinds.setdefault(types.tobytes(), len(self._kinds)) for types in combination]
            positions = [(kind, level) for kind, level in zip(kinds, own_levels, strict=True) if kind != _NO_KIND]
            positions.sort(reverse=True)
            found[tuple(kind for kind, _ in positions)].append([level for _, level in positions])
        return {layout: _undominated(np.array(vectors)) for layout, vectors in found.items()}

    def build(self) -> SchemeLookup:
        members = self.members
        room_of_kind = [int(np.bitwise_or.reduce(type_bit(np.flatnonzero(types)))) for types in members]
        # An unused position takes NO_SHIPMENT, whose type comes last.
        takers = np.column_stack([members, np.arange(len(members)) == _NO_KIND])
        schemes = []
        matching = []
        limits = []
        patterns: list[tuple[int, int, int]] = []
        nodes: list[_Node] = []
        vector_count = 0
        for layouts in self._layouts:
            first_word = len(patterns) // WORD_BITS
            own = _patterns(layouts, room_of_kind)
            for vectors, room in own.values():
                patterns.append((vector_count, vector_count + len(vectors), room))
                vector_count += len(vectors)
                limits.append(np.pad(vectors, ((0, 0), (0, POSITIONS - vectors.shape[1]))))
            patterns += [(0, 0, 0)] * (-len(patterns) % WORD_BITS)  # Each scheme starts a new word.
            takes = takers[[_padded(kinds) for kinds in own]]  # [pattern, place, shipment type]
            words = packed(np.moveaxis(takes, 0, -1))  # [place, shipment type, word]
            matching.append(np.moveaxis(words, -1, 0))

            first_node = len(nodes)
            for kinds in sorted(layouts, key=len, reverse=True):
                _grow_tree(nodes, _padded(kinds), [_padded(vector) for vector in layouts[kinds].tolist()])
            schemes.append((first_word, len(patterns) // WORD_BITS, first_node, len(nodes), own[()].room))
        shipment_type, kind = np.nonzero(members.T)
        return SchemeLookup(
            schemes=np.array(schemes, dtype=SCHEME),
            patterns=np.array(patterns, dtype=PATTERN),
            matching=np.ascontiguousarray(np.concatenate(matching).view(np.int64)),
            limits=np.concatenate(limits).astype(np.int32),
            nodes=np.array(nodes, dtype=NODE) if nodes else records(NODE, 0),
            first_kind=group_starts(shipment_type, self.no_type + 1),
            kinds=kind.astype(np.int32),
        )


def type_bit(shipment_types: Ints) -> Ints:
    """The bit that stands for each type in a room."""
    return 1 << (shipment_types % _TYPE_BITS)


def _patterns(layouts: Layouts, room_of_kind: list[int]) -> dict[Kinds, _Pattern]:
    """For each sequence of kinds that a load can have, heaviest first: its limits and the room that it leaves."""
    vectors: dict[Kinds, list[Ints]] = defaultdict(list)
    vectors[()].append(np.zeros((1, 0), dtype=np.int64))
    room: dict[Kinds, int] = defaultdict(int)
    for kinds, levels in layouts.items():
        sequences = {order for size in range(1, len(kinds) + 1) for order in permutations(kinds, size)}
        for sequence in sequences:
            # Among positions of one kind, the heavier shipment takes the higher limit.
            places = [kinds.index(kind) + sequence[:i].count(kind) for i, kind in enumerate(sequence)]
            vectors[sequence].append(np.minimum.accumulate(levels[:, places], axis=1))
            room[sequence[:-1]] |= room_of_kind[sequence[-1]]
    return {kinds: _Pattern(_undominated(np.concatenate(vectors[kinds])), room[kinds]) for kinds in sorted(vectors)}


def _undominated(vectors: Ints) -> Ints:
    """The vectors that no other is at least as high as everywhere, in falling order."""
    if len(vectors) == 1:
        return vectors
    ordered = vectors[np.lexsort(-vectors.T[::-1])]
    kept = []
    for start in range(0, len(ordered), _VECTORS_PER_CHUNK):
        end = start + _VECTORS_PER_CHUNK
        chunk = ordered[start:end]
        rivals = ordered[:end]
        is_beaten_by = np.tri(len(chunk), len(rivals), start - 1, dtype=bool)  # Only an earlier vector can beat it.
        for place in range(1, vectors.shape[1]):
            is_beaten_by &= chunk[:, None, place] <= rivals[:, place]
        kept.append(chunk[~is_beaten_by.any(axis=1)])
    return np.concatenate(kept)


def _grow_tree(nodes: list[_Node], kinds: Kinds, vectors: list[Levels]) -> None:
    """Append a node for these vectors, and below it their two halves along the widest position, as in a k-d tree."""
    number = len(nodes)
    by_position = list(zip(*vectors, strict=True))
    highest = tuple(map(max, by_position))
    nodes.append(_Node(kinds, highest, skip=0))
    if len(vectors) > 1:
        widest = max(range(POSITIONS), key=lambda position: highest[position] - min(by_position[position]))
        vectors.sort(key=lambda vector: -vector[widest])
        half = len(vectors) // 2
        _grow_tree(nodes, kinds, vectors[:half])
        _grow_tree(nodes, kinds, vectors[half:])
    nodes[number] = _Node(kinds, highest, skip=len(nodes))


def _padded(values: Sequence[int]) -> tuple[int, ...]:
    return tuple(values) + (0,) * (POSITIONS - len(values))
