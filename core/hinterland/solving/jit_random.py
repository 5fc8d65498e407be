"""Random numbers for kernels (splitmix64). The state is an array, so each search has its own stream."""

import numpy as np
from numpy.typing import NDArray

from hinterland.solving.jit import inline

RandomState = NDArray[np.uint64]
"""Its first word is the generator's state. The others are padding."""

_WORDS_IN_TWO_CACHE_LINES = 16
_VALUES_OF_32_BITS = float(1 << 32)


def new_random_state(generator: np.random.Generator) -> RandomState:
    # Padded, so that the streams of two threads never share one.
    return generator.integers(1 << 63, size=_WORDS_IN_TWO_CACHE_LINES, dtype=np.uint64)


@inline
def _next_32_bits(rng: RandomState) -> int:
    """One step of splitmix64, with its published multipliers and shifts. The final shift is left out."""
    rng[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = (rng[0] ^ (rng[0] >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(32))  # type: ignore[return-value]


@inline
def below(rng: RandomState, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return (_next_32_bits(rng) * count) >> 32


@inline
def chance(rng: RandomState) -> float:
    """A number above 0 and below 1."""
    return (_next_32_bits(rng) + 0.5) / _VALUES_OF_32_BITS
