"""Made-up days round Duisburg, after the design of section 5.4. The terminals' positions are approximate."""

from datetime import datetime, timedelta

import numpy as np

from hinterland.planners.drayage.tables import DELIVERY, EXPORT, IMPORT, INPUTS, KINDS
from hinterland.tables.schema import Value
from hinterland.tables.table import Tables, tables_from

_JOBS = {"small": 24, "regular": 200}
_TERMINALS = {"Duisburg-Rheinhausen": (51.39, 6.73), "Neuss Hafen": (51.22, 6.71), "Herne-Wanne": (51.54, 7.15)}
_DEPOTS = {"Duisburg yard": (51.42, 6.78), "Essen yard": (51.47, 6.98)}
_MIDDLE = (51.4, 6.85)
_REACH = (0.17, 0.27)
"""Customers lie up to so many degrees north and east of the middle: a square of about 38 km."""
_OPENS = datetime(2027, 3, 2, 6)
_SHIFT_MIN = 540
_JOBS_PER_TRUCK = 12
"""Each depot has a truck for so many jobs, and two more, which is ample."""
_TIME_STEP_MIN = 5
_WINDOW_MIDDLES = (30, 72)
_WINDOW_REACHES = (12, 25)
"""Both in time steps: the least, and one more than the most."""


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    count = _JOBS[size] * scale
    points = _MIDDLE + _REACH * generator.uniform(-1, 1, (count, 2))
    numbers = [str(number).zfill(len(str(count))) for number in range(1, count + 1)]
    customers = {f"Customer {number}": point for number, point in zip(numbers, points.round(4).tolist(), strict=True)}
    places = _TERMINALS | _DEPOTS | customers
    shift = {"opens": _OPENS, "closes": _at(_SHIFT_MIN), "trucks": 2 + count // _JOBS_PER_TRUCK}
    rows: dict[str, list[dict[str, Value]]] = {
        "locations": [
            {"location": name, "latitude": north, "longitude": east} for name, (north, east) in places.items()
        ],
        "drayage_terminals": [{"terminal": name} for name in _TERMINALS],
        "truck_depots": [{"depot": name, **shift} for name in _DEPOTS],  # type: ignore[dict-item]
        "jobs": [_job(number, KINDS[index % len(KINDS)], generator) for index, number in enumerate(numbers)],
        "speed_profile": [{"start": _at(60), "end": _at(150), "speed_share": 0.7}] if size == "small" else [],
    }
    return tables_from(INPUTS, rows)


def _job(number: str, kind: str, generator: np.random.Generator) -> dict[str, Value]:
    """Every window leaves time to reach the customer from a depot, and to get back."""
    middle = _TIME_STEP_MIN * int(generator.integers(*_WINDOW_MIDDLES))
    reach = _TIME_STEP_MIN * int(generator.integers(*_WINDOW_REACHES))
    job: dict[str, Value] = {"job": f"J{number}", "kind": kind, "customer": f"Customer {number}"}
    if kind in (IMPORT, EXPORT):
        job["earliest"] = _at(middle - reach)
        job["latest"] = _at(middle + reach)
        job["terminal"] = str(generator.choice(list(_TERMINALS)))
    elif kind == DELIVERY:
        job["latest"] = _at(middle + reach)
    else:
        job["earliest"] = _at(middle - reach)
    return job


def _at(minute: int) -> datetime:
    return _OPENS + timedelta(minutes=minute)
