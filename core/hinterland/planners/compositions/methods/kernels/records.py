"""The data that all kernels share.

Kernels work on one family at a time. Its shipments are numbered from 1 by block and then by rising
weight, and a wagon's load is four shipment numbers, heaviest first, padded with NOBODY.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Load = tuple[int, int, int, int]

NOBODY = 0
NO_LOAD = (NOBODY, NOBODY, NOBODY, NOBODY)
IDLE = 0
"""The scheme of a wagon that carries nothing on a service."""


def record(**fields: str) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


def records(layout: np.dtype[Any], count: int | tuple[int, ...], **fields: Any) -> Array:
    made = np.zeros(count, dtype=layout)
    for name, values in fields.items():
        made[name] = values
    return made


SCHEME = record(first_word="i4", end_word="i4", first_node="i4", end_node="i4", room="i8")
PATTERN = record(first="i4", end="i4", room="i8")
NODE = record(kind="(4,)i4", level="(4,)i4", skip="i4")


class Book(NamedTuple):
    """All loading schemes, prepared for two questions: does this load fit, and which load is best?

    A *kind* is a set of shipment types that some position takes. A *level* is the rank of a weight
    among all weight limits. *Room* has the bit `type % 63` of each type that might still be added.
    """

    schemes: Array
    patterns: Array
    """A sequence of kinds that some combination offers, with its range of `limits`; 64 to a word."""
    matching: Array
    """[word, place in the load, shipment type]: the patterns that take the type in that place."""
    limits: Array
    """[vector, place in the load]: undominated levels, by falling first level."""
    nodes: Array
    """Trees in preorder. A leaf is a combination; an inner node has the highest levels below it."""
    first_kind: Array
    kinds: Array
    """The kinds that take type t are kinds[first_kind[t] : first_kind[t + 1]]."""


SHIPMENT = record(
    weight_kg="f8", revenue="f8", units="f8", bit="i8", type="i4", level="i4", connection="i4", first="i4", end="i4"
)
SERVICE = record(connection="i4", shared="i4", partner="i4", is_long="?", first="i4", end="i4")
BLOCK = record(first="i4", end="i4", first_service="i4", end_service="i4", first_connection="i4", end_connection="i4")


class Demand(NamedTuple):
    """One family's open shipments and its services."""

    shipments: Array
    """`first` and `end` are its range of `options`."""
    options: Array
    """Services within the shipment's window, by departure."""
    services: Array
    """`shared` is the short leg whose weight limit also binds a long leg; `partner` is the other leg of
    either; -1 for none. `first` and `end` are its range of `candidates`."""
    candidates: Array
    """Shipments that could ride the service, by falling revenue."""
    penalty_per_unit: Array
    """Per connection."""
    blocks: Array
    """Ranges of shipments, services and connections that load independently of the rest (thesis, 2.6)."""


class Ledger(NamedTuple):
    """What loading uses up."""

    spare_kg: Array
    """Per service."""
    missing_units: Array
    """Per connection, to reach its target; below 0 once that is passed."""
