"""Made-up days in the 16 classes of Braekers (2012), section 5.4.

The thesis gives the four factors, the day of eight hours, the ten minutes of handling and the depot in the middle. It
does not say where the terminals and the windows lie, so those are our own choice.
"""

from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.tables import DELIVERY, EXPORT, IMPORT, INPUTS, KINDS
from hinterland.tables.geography import great_circle_km
from hinterland.tables.table import tables_from

CLASSES = range(1, 17)
OPENS = datetime(2027, 3, 2, 6)
DAY_MIN = 480
HANDLING_MIN = 10
TERMINAL_POINTS = ((0.25, 0.25), (0.75, 0.25), (0.5, 0.75))
"""As shares of the square's side."""
KM_PER_DEGREE = float(great_circle_km(np.zeros(1), np.zeros(1), np.zeros(1), np.ones(1))[0])
"""The square lies at the equator, where degrees are as good as a plane."""


class Factors(NamedTuple):
    window_min: tuple[int, int]
    terminals: int
    jobs: int
    side_km: int


def factors(number):
    """Table 5.2: the first factor changes with every class, and the last after eight."""
    wide, several, many, large = (bool((number - 1) >> bit & 1) for bit in range(4))
    return Factors(
        window_min=(120, 240) if wide else (60, 120),
        terminals=3 if several else 1,
        jobs=200 if many else 100,
        side_km=50 if large else 25,
    )


def make(number, seed=0, jobs=None):
    """A day of this class, perhaps with another number of jobs. A truck can do any one job on its own."""
    design = factors(number)
    generator = np.random.default_rng([number, seed])
    depot = np.full(2, design.side_km / 2)
    terminals = design.side_km * np.array(TERMINAL_POINTS[: design.terminals])
    points = {"Depot": depot} | {f"T{index}": point for index, point in enumerate(terminals)}
    rows = []
    for index in range(jobs or design.jobs):
        customer = generator.uniform(0, design.side_km, 2)
        points[f"C{index}"] = customer
        kind = KINDS[index % len(KINDS)]
        terminal = int(np.linalg.norm(terminals - customer, axis=1).argmin())
        # A km takes a minute. The margin is enough to come or go by way of the terminal.
        by_terminal_km = np.linalg.norm(depot - terminals[terminal]) + np.linalg.norm(terminals[terminal] - customer)
        margin = int(by_terminal_km) + 2 * HANDLING_MIN + 3
        width = int(generator.integers(design.window_min[0], design.window_min[1] + 1))
        middle = int(generator.integers(margin, DAY_MIN - margin))
        row = {"job": f"J{index}", "kind": kind, "customer": f"C{index}"}
        if kind in (IMPORT, EXPORT):
            row |= {"terminal": f"T{terminal}", "earliest": at(middle - width // 2), "latest": at(middle + width // 2)}
        elif kind == DELIVERY:
            row["latest"] = at(middle + width // 2)
        else:
            row["earliest"] = at(middle - width // 2)
        rows.append(row)
    locations = [
        {"location": name, "latitude": north / KM_PER_DEGREE, "longitude": east / KM_PER_DEGREE}
        for name, (east, north) in points.items()
    ]
    day = {
        "locations": locations,
        "drayage_terminals": [{"terminal": f"T{index}"} for index in range(design.terminals)],
        "truck_depots": [{"depot": "Depot", "opens": at(0), "closes": at(DAY_MIN)}],
        "jobs": rows,
        "settings": [{"setting": "drayage_detour_factor", "value": "1"}],
    }
    return tables_from(INPUTS, day)


def at(minute):
    """Within the day."""
    return OPENS + timedelta(minutes=min(max(minute, 0), DAY_MIN))
