"""Turns loading schemes into the `Book` that kernels read."""

from collections import defaultdict
from itertools import permutations

import numpy as np

from hinterland.planners.compositions.methods.kernels.records import NODE, PATTERN, SCHEME, Book, records
from hinterland.planners.compositions.schemes import Scheme, packed
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.tables.arrays import Bools, Floats, Ints, group_starts

_NO_KIND = 0
_ROOM_BITS = 63
Kinds = tuple[int, ...]
Levels = tuple[int, ...]


class BookWriter:
    """Collects schemes. Gauge bans and locked loads make variants of a scheme, so kernels know of neither."""

    def __init__(self, schemes: list[Scheme], shipment_types: int) -> None:
        self._weights_kg = np.unique(np.concatenate([[0.0], *(s.limit_kg[s.limit_kg >= 0] for s in schemes)]))
        self.no_type = max(1, shipment_types)
        """The type of NOBODY."""
        self._kinds: dict[bytes, int] = {bytes(self.no_type): _NO_KIND}
        self._layouts: list[dict[Kinds, Ints]] = []
        self._numbers: dict[bytes, int] = {}
        self.add(np.zeros((0, POSITIONS, self.no_type), dtype=bool), np.zeros((0, POSITIONS)))  # IDLE

    @property
    def level_count(self) -> int:
        return len(self._weights_kg) + 1

    @property
    def members(self) -> Bools:
        """[kind, shipment type]"""
        return np.array([np.frombuffer(kind, dtype=bool) for kind in self._kinds])

    def level(self, weights_kg: Floats) -> Ints:
        return np.searchsorted(self._weights_kg, weights_kg)

    def add(self, takes: Bools, limit_kg: Floats) -> int:
        """The number of the scheme with these combinations."""
        used = takes.any(axis=(1, 2))
        takes, levels = takes[used], self.level(limit_kg[used]) * takes[used].any(axis=2)
        key = takes.tobytes() + levels.tobytes()
        if key not in self._numbers:
            self._numbers[key] = len(self._layouts)
            self._layouts.append(self._by_layout(takes, levels))
        return self._numbers[key]

    def _by_layout(self, takes: Bools, levels: Ints) -> dict[Kinds, Ints]:
        """Combinations by their sorted kinds. Which position is which does not matter until a plan is written."""
        found: dict[Kinds, list[list[int]]] = defaultdict(list)
        for combination, limits in zip(takes, levels.tolist(), strict=True):
            kinds = [self._kinds.setdefault(types.tobytes(), len(self._kinds)) for types in combination]
            slots = sorted((slot for slot in zip(kinds, limits, strict=True) if slot[0] != _NO_KIND), reverse=True)
            found[tuple(kind for kind, _ in slots)].append([level for _, level in slots])
        return {kinds: _undominated(np.array(vectors)) for kinds, vectors in found.items()}

    def book(self) -> Book:
        members = self.members
        rooms = [int(np.bitwise_or.reduce(room_bit(np.flatnonzero(types)))) for types in members]
        takers = np.column_stack([members, np.arange(len(members)) == _NO_KIND])
        schemes = []
        matching = []
        limits = []
        patterns: list[tuple[int, int, int]] = []
        nodes: list[tuple[Kinds, Levels, int]] = []
        vector_count = 0
        for layouts in self._layouts:
            first_word = len(patterns) // 64
            first_node = len(nodes)
            found = _patterns(layouts, rooms)
            for vectors, room in found.values():
                patterns.append((vector_count, vector_count := vector_count + len(vectors), room))
                limits.append(np.pad(vectors, ((0, 0), (0, POSITIONS - vectors.shape[1]))))
            patterns += [(0, 0, 0)] * (-len(patterns) % 64)
            matching.append(np.moveaxis(packed(np.moveaxis(takers[[_padded(k) for k in found]], 0, -1)), -1, 0))
            for kinds in sorted(layouts, key=len, reverse=True):
                _grow_tree(nodes, _padded(kinds), [_padded(tuple(v)) for v in layouts[kinds].tolist()])
            schemes.append((first_word, len(patterns) // 64, first_node, len(nodes), found[()][1]))
        shipment_type, kind = np.nonzero(members.T)
        return Book(
            np.array(schemes, dtype=SCHEME),
            np.array(patterns, dtype=PATTERN),
            np.ascontiguousarray(np.concatenate(matching).view(np.int64)),
            np.concatenate(limits).astype(np.int32),
            np.array(nodes, dtype=NODE) if nodes else records(NODE, 0),
            group_starts(shipment_type, self.no_type + 1),
            kind.astype(np.int32),
        )


def room_bit(shipment_types: Ints) -> Ints:
    return 1 << (shipment_types % _ROOM_BITS)


def _patterns(layouts: dict[Kinds, Ints], rooms: list[int]) -> dict[Kinds, tuple[Ints, int]]:
    """For each sequence of kinds that a load can have, heaviest first: its limits and the room it leaves."""
    vectors: dict[Kinds, list[Ints]] = defaultdict(list, {(): [np.zeros((1, 0), dtype=np.int64)]})
    room: dict[Kinds, int] = defaultdict(int)
    for kinds, levels in layouts.items():
        for sequence in {order for size in range(1, len(kinds) + 1) for order in permutations(kinds, size)}:
            # Among positions of one kind, the heavier shipment takes the higher limit.
            places = [kinds.index(kind) + sequence[:i].count(kind) for i, kind in enumerate(sequence)]
            vectors[sequence].append(np.minimum.accumulate(levels[:, places], axis=1))
            room[sequence[:-1]] |= rooms[sequence[-1]]
    return {kinds: (_undominated(np.concatenate(parts)), room[kinds]) for kinds, parts in sorted(vectors.items())}


def _undominated(vectors: Ints) -> Ints:
    """The vectors that no other is at least as high as everywhere, in falling order."""
    if len(vectors) == 1:
        return vectors
    ordered = vectors[np.lexsort(-vectors.T[::-1])]
    kept = []
    for start in range(0, len(ordered), 256):
        chunk = ordered[start : start + 256]
        rivals = ordered[: start + 256]
        beaten = np.tri(len(chunk), len(rivals), start - 1, dtype=bool)
        for place in range(1, vectors.shape[1]):
            beaten &= chunk[:, None, place] <= rivals[:, place]
        kept.append(chunk[~beaten.any(axis=1)])
    return np.concatenate(kept)


def _grow_tree(nodes: list[tuple[Kinds, Levels, int]], kinds: Kinds, vectors: list[Levels]) -> None:
    """Append a node for these vectors, and below it their two halves along the widest position."""
    number = len(nodes)
    by_position = list(zip(*vectors, strict=True))
    highest = tuple(map(max, by_position))
    nodes.append((kinds, highest, 0))
    if len(vectors) > 1:
        widest = max(range(POSITIONS), key=lambda position: highest[position] - min(by_position[position]))
        vectors.sort(key=lambda vector: -vector[widest])
        _grow_tree(nodes, kinds, vectors[: len(vectors) // 2])
        _grow_tree(nodes, kinds, vectors[len(vectors) // 2 :])
    nodes[number] = (kinds, highest, len(nodes))


def _padded(values: tuple[int, ...]) -> tuple[int, ...]:
    return values + (0,) * (POSITIONS - len(values))
