"""Time windows against a timetable. These work on tables that may still have faults."""

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.tables import NOW
from hinterland.tables.arrays import Ints, among, look_up, numbering
from hinterland.tables.cells import Cells
from hinterland.tables.settings import read_values, stored_settings
from hinterland.tables.table import Table, Tables


def now_in(tables: Tables) -> int | None:
    """In minutes since 1970. None if it is not set, or cannot be read."""
    try:
        now = read_values([NOW], stored_settings([NOW], tables))[NOW.name]
    except HinterlandError:
        return None
    return None if now is None else int(np.datetime64(now, "m").astype(np.int64))


def as_run(services: Table) -> Table:
    """The services that are not cancelled, with their delays in their times."""
    is_marked = services["run_cancelled"] == "yes"
    running = services.take(~is_marked & ~among(services["coupled_to"], services["service"][is_marked]))
    delay = np.nan_to_num(running["delayed_by_min"]).astype("timedelta64[m]")
    return running.put(range(len(running)), {name: Cells(running[name] + delay) for name in ("departure", "arrival")})


def trains_caught(shipments: Table, services: Table) -> Ints:
    """Per shipment, how many services of its connection lie within its window."""
    numbers = numbering(dict.fromkeys(services["connection"].tolist()))
    booked = look_up(shipments["connection"], numbers)
    runs_on = look_up(services["connection"], numbers)
    order = np.argsort(booked, kind="stable")
    starts = np.searchsorted(booked[order], np.arange(len(numbers) + 1))
    caught = np.zeros(len(shipments), dtype=np.int64)
    for connection in range(len(numbers)):
        rows = order[starts[connection] : starts[connection + 1]]
        runs = runs_on == connection
        in_time = shipments["release"][rows, None] <= services["departure"][runs]
        caught[rows] = (in_time & (services["arrival"][runs] <= shipments["due"][rows, None])).sum(axis=1)
    return caught
