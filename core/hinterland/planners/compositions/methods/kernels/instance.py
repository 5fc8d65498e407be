"""The data that all kernels share.

Kernels work on one family at a time. Its shipments are numbered from 1, by block and then by rising weight. A *load* is
what one wagon carries on one service: four shipment numbers, heaviest first, padded with NO_SHIPMENT. A pair of fields
`first_x` and `end_x` is a range that leaves out its end.
"""

from typing import NamedTuple

from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

Load = tuple[int, int, int, int]

NO_SHIPMENT = 0
"""A dummy that weighs and earns nothing, so that an empty place needs no test of its own."""
NO_LOAD = (NO_SHIPMENT, NO_SHIPMENT, NO_SHIPMENT, NO_SHIPMENT)
NO_SERVICE = -1
IDLE_SCHEME = 0
"""The scheme of a wagon that may carry nothing on a service."""
WORD_BITS = 64
"""Sets are kept as the bits of whole numbers, this many to a word."""

SCHEME = record(first_word="i4", end_word="i4", first_node="i4", end_node="i4", room="i8")
PATTERN = record(first_vector="i4", end_vector="i4", room="i8")
NODE = record(kind="(4,)i4", level="(4,)i4", skip="i4")


class SchemeLookup(NamedTuple):
    """All loading schemes, prepared for two questions: does this load fit, and which load is best? It is read-only.

    A *kind* is a set of shipment types that some position takes. A *level* is the rank of a weight among all weight
    limits. A *room* is a bit set with the `type_bit` of each shipment type that might still be added to a load. Types
    can share a bit, so a room can rule a shipment out but cannot prove that it fits.
    """

    schemes: Array
    """SCHEME per scheme: its words of `matching`, its `nodes`, and the room of an empty wagon."""
    patterns: Array
    """PATTERN per sequence of kinds that a combination offers: its range of `limits`, and the room that it leaves."""
    matching: Array
    """[word, place in the load, shipment type]: the bits of the patterns that take the type in that place."""
    limits: Array
    """[vector, place in the load]: undominated vectors of levels, by falling first level."""
    nodes: Array
    """NODE: binary trees in preorder. A leaf is a combination, and an inner node has the highest levels below it.
    `skip` is the first node after its subtree."""
    first_kind: Array
    """Per shipment type, where its `kinds` start, followed by the end of the last."""
    kinds: Array
    """The kinds that take each shipment type."""


SHIPMENT = record(
    weight_kg="f8",
    revenue="f8",
    units="f8",
    type_bit="i8",
    type="i4",
    level="i4",
    connection="i4",
    first_option="i4",
    end_option="i4",
)
SERVICE = record(connection="i4", short_leg="i4", other_leg="i4", is_long="?", first_candidate="i4", end_candidate="i4")
BLOCK = record(
    first_shipment="i4",
    end_shipment="i4",
    first_service="i4",
    end_service="i4",
    first_connection="i4",
    end_connection="i4",
)


class Instance(NamedTuple):
    """One family's services and the shipments that are still to be placed. It is read-only.

    A *block* is a set of connections that share trains through Y-shuttles. Blocks load independently of each other
    (thesis, 2.6), and the shipments, services and connections of each are numbered consecutively.
    """

    shipments: Array
    """SHIPMENT per shipment, with NO_SHIPMENT first."""
    options: Array
    """For each shipment in turn, the services within its window, by departure."""
    services: Array
    """SERVICE per service. In a Y-shuttle, both legs name the `other_leg`, and the long one names the `short_leg`,
    whose weight limit binds it too. Elsewhere these are NO_SERVICE."""
    candidates: Array
    """For each service in turn, the shipments that could ride it, by falling revenue."""
    penalty_per_unit: Array
    """Per connection, the money lost for each unit by which it misses its acceptance target."""
    blocks: Array
    """BLOCK per block."""


class Residuals(NamedTuple):
    """What is left of one family's weight limits and acceptance targets. It changes with every shipment loaded."""

    spare_kg: Array
    """Per service, its weight limit less the tare and all shipments that count towards it."""
    missing_units: Array
    """Per connection, the units that it lacks to reach its target; below 0 once that is passed."""
