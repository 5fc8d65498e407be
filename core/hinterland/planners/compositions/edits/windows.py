"""Time windows against a timetable. These work on tables that may still have faults."""

import numpy as np

from hinterland.tables.arrays import Ints, look_up, numbering
from hinterland.tables.table import Table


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
