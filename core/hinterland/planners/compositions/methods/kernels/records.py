"""Arrays of records, which let a kernel read related values by name."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def record(**fields: str) -> np.dtype[Any]:
    """The layout of a record with these fields, each given by its numpy type code."""
    return np.dtype(list(fields.items()), align=True)


def records(layout: np.dtype[Any], count: int | tuple[int, ...], **fields: Any) -> Array:
    """An array of records. The fields that are not given are 0."""
    made = np.zeros(count, dtype=layout)
    for name, values in fields.items():
        made[name] = values
    return made
