"""Arrays of records, which let a kernel read related values by name."""

from typing import Any

import numpy as np

from hinterland.tables.arrays import Array


def record(**fields: str) -> np.dtype[Any]:
    """The layout of a record with these fields, each given by its numpy type code.

    As an `np.record` it has its fields as attributes in plain Python too, so a kernel can be debugged uncompiled.
    """
    if taken := [name for name in fields if hasattr(np.record, name)]:
        raise ValueError(f"numpy has its own meaning for {', '.join(taken)}, so a field cannot be called that.")
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


def records(layout: np.dtype[Any], count: int | tuple[int, ...], **fields: Any) -> Array:
    """An array of records. The fields that are not given are 0."""
    made = np.zeros(count, dtype=layout)
    for name, values in fields.items():
        made[name] = values
    return made
