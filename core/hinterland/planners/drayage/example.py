"""Made-up days round Duisburg, after the design of section 5.4. The terminals' positions are approximate."""

from datetime import datetime, timedelta

import numpy as np

from hinterland.planners.drayage.tables import EXPORT, IMPORT, INPUTS, KINDS
from hinterland.tables.schema import Value
from hinterland.tables.table import Tables, tables_from

_JOBS = {"small": 24, "regular": 200}
_TERMINALS = {"Duisburg-Rheinhausen": (51.39, 6.73), "Neuss Hafen": (51.22, 6.71), "Herne-Wanne": (51.54, 7.15)}
_DEPOTS = {"Duisburg yard": (51.42, 6.78), "Essen yard": (51.47, 6.98)}
_MIDDLE = (51.4, 6.85)
_REACH = (0.17, 0.27)
_OPENS = datetime(2027, 3, 2, 6)
_SHIFT_MIN = 540


def make(size: str, scale: int, seed: int) -> Tables:
    generator = np.random.default_rng(seed)
    count = _JOBS[size] * scale
    customers = {
        f"Customer {number:0{len(str(count))}}": tuple(point.round(4).tolist())
        for number, point in enumerate(_MIDDLE + _REACH * generator.uniform(-1, 1, (count, 2)), start=1)
    }
    places = _TERMINALS | _DEPOTS | customers
    shift = {"opens": _OPENS, "closes": _at(_SHIFT_MIN), "trucks": 2 + count // 12}
    rows: dict[str, list[dict[str, Value]]] = {
        "locations": [
            {"location": name, "latitude": north, "longitude": east} for name, (north, east) in places.items()
        ],
        "drayage_terminals": [{"terminal": name} for name in _TERMINALS],
        "truck_depots": [{"depot": name, **shift} for name in _DEPOTS],  # type: ignore[dict-item]
        "jobs": [_job(customer, KINDS[number % 4], generator) for number, customer in enumerate(customers)],
        "speed_profile": [{"start": _at(60), "end": _at(150), "speed_share": 0.7}] if size == "small" else [],
    }
    return tables_from(INPUTS, rows)


def _job(customer: str, kind: str, generator: np.random.Generator) -> dict[str, Value]:
    """Every window leaves time to reach the customer from a depot, and to get back."""
    middle = 5 * int(generator.integers(30, 72))
    reach = 5 * int(generator.integers(12, 25))
    job: dict[str, Value] = {"job": f"J{customer.split()[1]}", "kind": kind, "customer": customer}
    if kind in (IMPORT, EXPORT):
        window = {"earliest": _at(middle - reach), "latest": _at(middle + reach)}
        return job | window | {"terminal": str(generator.choice(list(_TERMINALS)))}
    return job | ({"latest": _at(middle + reach)} if kind == KINDS[2] else {"earliest": _at(middle - reach)})


def _at(minute: int) -> datetime:
    return _OPENS + timedelta(minutes=minute)
