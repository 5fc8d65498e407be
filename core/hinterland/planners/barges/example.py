"""The Albert Canal. Ports, rates and vessels are from appendix A of Braekers (2012); the orders are made up.

They follow the recipe of its section 3.3.2. Coordinates are approximate.
"""

from collections import defaultdict
from itertools import combinations
from string import ascii_uppercase
from typing import Any

import numpy as np

from hinterland.planners.barges.tables import INPUTS
from hinterland.tables.table import Tables, tables_from

_PORTS = {
    "Liège": (0.0, 0.0, 50.67, 5.64),
    "Genk": (41.2, 3.0, 50.94, 5.49),
    "Meerhout": (77.7, 7.0, 51.1, 5.08),
    "Deurne": (125.2, 11.0, 51.24, 4.47),
    "Antwerp Right Bank": (134.5, 14.0, 51.3, 4.33),
    "Antwerp Left Bank": (139.5, 16.5, 51.27, 4.22),
}
_FREIGHT = {"Liège": (120, 50), "Genk": (110, 45), "Meerhout": (95, 40), "Deurne": (80, 35)}
"""Per inland port, loaded and empty."""
_TRUCK_RATES = 125, 180, 213, 216, 220, 123, 185, 200, 203, 133, 140, 150, 100, 110, 80
_VESSELS = {100: (2560, 6.8, "2/3"), 150: (3615, 7.27, "2/3"), 300: (5714, 12.57, "1/2")}
_FORTNIGHTLY_SHARE = 0.3


def make(size: str, scale: int, seed: int) -> Tables:
    """`small` is one week for one vessel, and `regular` two weeks for two. Scale multiplies orders and vessels."""
    generator = np.random.default_rng(seed)
    rows = defaultdict[str, list[dict[str, Any]]](list)
    weeks = 1 if size == "small" else 2
    work = {"mooring_h": 0.5, "handling_cost": 13, "handling_h": 0.0417, "storage_cost": 1}
    for port, (km, sail_h, north, east) in _PORTS.items():
        kind = {"kind": "inland", "max_stock_teu": 20} if port in _FREIGHT else {"kind": "sea"}
        rows["ports"].append({"port": port, "km": km, "sail_h": sail_h, **kind, **work})
        rows["locations"].append({"location": port, "latitude": north, "longitude": east})
    for (origin, end), by_truck in zip(combinations(_PORTS, 2), _TRUCK_RATES, strict=True):
        loaded, empty = _FREIGHT[origin] if origin in _FREIGHT and end not in _FREIGHT else (None, None)
        rows["barge_rates"].append(
            {"origin": origin, "destination": end, "loaded_rate": loaded, "empty_rate": empty, "truck_rate": by_truck}
        )
    for teu, (day_cost, km_cost, per_week) in _VESSELS.items():
        for copy in range(weeks * scale):
            name = f"Barge {teu} {ascii_uppercase[copy % 26]}{copy // 26 or ''}"
            rows["vessels"].append(
                {
                    "vessel": name,
                    "capacity_teu": teu,
                    "day_cost": day_cost,
                    "km_cost": km_cost,
                    "roundtrips_per_week": per_week,
                }
            )
    clients = [client for _ in range(scale) for client in _weekly_clients(generator)]
    for number, client in enumerate(clients, start=1):
        is_fortnightly = weeks > 1 and generator.random() < _FORTNIGHTLY_SHARE
        for week in [int(generator.integers(1, 3))] if is_fortnightly else range(1, weeks + 1):
            rows["barge_demand"].append(
                {
                    "order": f"B{len(rows['barge_demand']) + 1:03}",
                    "client": f"Client {number:02}",
                    "week": week,
                    **client,
                }
            )
    rows["settings"] = [
        {"setting": "barge_max_vessels", "value": str(weeks * scale)},
        {"setting": "barge_stock_days", "value": "3"},
    ]
    return tables_from(INPUTS, rows)


def _weekly_clients(generator: np.random.Generator) -> list[dict[str, Any]]:
    down = generator.uniform(300, 600)
    loaded_share = generator.uniform(0.7, 0.8)
    clients = []
    sea = [port for port in _PORTS if port not in _FREIGHT]
    for is_export, weekly_teu in ((True, down), (False, down * generator.uniform(0.5, 1.5))):
        calls = [
            (port, int(day))
            for port in _FREIGHT
            for day in np.sort(generator.choice(6, generator.integers(2, 7), replace=False)) + 1
            for _ in range(generator.integers(0, 4))
        ]
        shares = generator.uniform(0.2, 1, len(calls))
        for number, ((port, day), share) in enumerate(zip(calls, shares / shares.sum(), strict=True)):
            origin, destination = (port, sea[number % 2])[:: 1 if is_export else -1]
            column = "loaded_teu" if generator.random() < loaded_share else "empty_teu"
            clients.append(
                {"origin": origin, "destination": destination, "day": day, column: max(1, round(share * weekly_teu))}
            )
    return clients
