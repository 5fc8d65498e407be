"""What the annealing kernels read, and what they change.

They assign orders to vessels. Each vessel offers an order one departure, so that fixes the order's roundtrip, here
called its trip; calls, homes and charter days follow. Ports are numbered from upstream to the sea.
"""

from typing import NamedTuple

from hinterland.solving.jit_random import RandomState
from hinterland.tables.arrays import Floats, Ints

ASHORE = -1
"""In place of the vessel or the trip of an order that has none."""
NO_TURN = -1
"""In place of the turn of a trip that does not sail."""

DOWN, UP = range(2)
"""The ways of a trip. Exports go DOWN and imports UP. A sea port is called once, which counts as DOWN."""
MARGIN, BEST_PROFIT = range(2)
"""The places in `Workspace.totals`."""
LOG_LENGTH = 0
"""The place in `Workspace.counts`."""
LOGGED_ORDER, LOGGED_VESSEL = range(2)
"""The columns of `Workspace.undo_log`."""


class Instance(NamedTuple):
    """One service type and the orders that it could carry. No kernel changes it.

    The trips of a vessel are numbered consecutively, and so are the orders of a client. Money is per cycle.
    """

    whole_days: bool
    one_home: bool
    teu_penalty: float
    """For each TEU beyond a trip's capacity."""
    hour_penalty: float
    """For each hour beyond a trip's interval."""

    # Per port
    km: Floats
    sail_h: Floats
    mooring_h: Floats
    entry_cost: Floats

    # Per vessel
    first_trip: Ints
    """With one more entry, so that a vessel's trips end where those of the next begin."""
    capacity: Ints
    interval: Ints
    """The days between its departures."""
    day_cost: Floats
    km_cost: Floats

    # Per client
    first_order: Ints
    """With one more entry, like `first_trip`."""

    # Per order
    client: Ints
    inland: Ints
    sea: Ints
    """Its two ports."""
    way: Ints
    size: Ints
    """In TEU."""
    margin: Floats
    """What carrying it earns, less handling."""
    handling_h: Floats
    by_worth: Ints
    """The orders by falling margin per TEU."""
    trip_of: Ints
    """[order, vessel]; ASHORE if that vessel cannot take it."""


class Workspace(NamedTuple):
    """The present assignment of one search, the sums that follow from it, and the best assignment so far.

    Only `moves.assign` changes `vessel`, and it keeps `users`, `teu`, `work_h`, `highest`, `turn` and the MARGIN in
    step. Between two moves, the orders of a client are all aboard or all ashore. Capacities and intervals may be
    exceeded, at the penalties of the `Instance`; `best_vessel` never exceeds them.
    """

    vessel: Ints
    """Per order, or ASHORE."""
    users: Ints
    """[trip, way, port]: how many orders need that call."""
    teu: Ints
    """[trip, way]: the TEU on board between the inland ports and the sea."""
    work_h: Floats
    """Per trip: its hours of mooring and handling."""
    highest: Ints
    """Per trip: the port furthest upstream at which it calls, or the number of ports if it does not sail."""
    turn: Ints
    """Per trip: the port furthest downstream at which it calls, or NO_TURN."""
    totals: Floats
    """At MARGIN, the margins of all orders aboard less the entry costs. At BEST_PROFIT, that of `best_vessel`."""
    counts: Ints
    """At LOG_LENGTH, the rows of `undo_log` in use."""
    undo_log: Ints
    """A row for each change of the present move: the order, and the vessel that it had."""
    best_vessel: Ints
    """Per order, or ASHORE."""
    rng: RandomState
