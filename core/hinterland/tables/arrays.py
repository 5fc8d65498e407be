"""Array types, and the few index operations that every planner needs."""

from collections.abc import Iterable, Mapping
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Texts = NDArray[np.object_]


def texts(items: Iterable[str]) -> Texts:
    return np.fromiter(items, dtype=object)


def numbering(names: Iterable[str]) -> dict[str, int]:
    """The position of each name; of a repeated name, the last."""
    return {name: position for position, name in enumerate(names)}


def look_up(names: Texts, numbers: Mapping[str, int]) -> Ints:
    """The number of each name, and -1 for an unknown one."""
    return np.fromiter(map(numbers.get, names.tolist(), repeat(-1)), dtype=np.int64, count=len(names))


def among(names: Texts, known: Iterable[str]) -> Bools:
    """Like `np.isin`, which is quadratic on text."""
    return look_up(names, dict.fromkeys(known, 0)) >= 0


def spread(first: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """All members of the ranges [first, first + count), and the number of the range that each is in."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return np.arange(len(owner)) + (first - (np.cumsum(counts) - counts))[owner], owner


def totals(group: Ints, amounts: Array, groups: int) -> Floats:
    """The sum of the amounts in each of the groups 0 to `groups` - 1."""
    return np.bincount(group, amounts, minlength=groups).astype(np.float64)


def group_starts(group: Ints, groups: int) -> Ints:
    """Where each group starts once items are sorted by group, followed by the end of the last."""
    return np.concatenate([[0], np.cumsum(np.bincount(group, minlength=groups))]).astype(np.int64)
