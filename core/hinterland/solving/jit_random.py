"""Random numbers for kernels (splitmix64). The state is an array, so each search has its own stream."""

import numpy as np
from numpy.typing import NDArray

from hinterland.solving.jit import inline

Dice = NDArray[np.uint64]


def new_dice(generator: np.random.Generator) -> Dice:
    # Padded to two cache lines, so that the streams of two threads never share one.
    return generator.integers(1 << 63, size=16, dtype=np.uint64)


@inline
def _next_32_bits(dice: Dice) -> int:
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (dice[0] ^ (dice[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(32))  # type: ignore[return-value]


@inline
def below(dice: Dice, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return (_next_32_bits(dice) * count) >> 32


@inline
def chance(dice: Dice) -> float:
    """A number above 0 and below 1."""
    return (_next_32_bits(dice) + 0.5) / 4294967296.0
