"""Sets of small numbers, kept as the bits of a word."""

from typing import Any

import numba
from numba.extending import intrinsic


@intrinsic  # type: ignore[untyped-decorator]
def _in_one_instruction(typing_context: Any, bits: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (word,) = arguments
        return builder.cttz(word, context.get_constant(numba.types.boolean, 1))

    return numba.int64(numba.int64), generate


def _in_python(bits: int) -> int:
    word = int(bits)
    return (word & -word).bit_length() - 1


lowest_bit = _in_python if numba.config.DISABLE_JIT else _in_one_instruction
"""The number of the lowest bit that is set in a word, which must not be 0."""
