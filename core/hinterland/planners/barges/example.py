"""The Albert Canal. Ports, rates and vessels are from appendix A of Braekers (2012); the orders are made up.

They follow the recipe of its section 3.3.2. Coordinates are approximate.
"""

from itertools import combinations
from string import ascii_uppercase
from typing import Any, NamedTuple

import numpy as np

from hinterland.planners.barges.tables import INPUTS
from hinterland.tables.table import Tables, tables_from

_Row = dict[str, Any]


class _Port(NamedTuple):
    km: float
    sail_h: float
    latitude: float
    longitude: float


_PORTS = {
    "Liège": _Port(0.0, 0.0, 50.67, 5.64),
    "Genk": _Port(41.2, 3.0, 50.94, 5.49),
    "Meerhout": _Port(77.7, 7.0, 51.1, 5.08),
    "Deurne": _Port(125.2, 11.0, 51.24, 4.47),
    "Antwerp Right Bank": _Port(134.5, 14.0, 51.3, 4.33),
    "Antwerp Left Bank": _Port(139.5, 16.5, 51.27, 4.22),
}
_FREIGHT = {
    "Liège": {"loaded_rate": 120, "empty_rate": 50},
    "Genk": {"loaded_rate": 110, "empty_rate": 45},
    "Meerhout": {"loaded_rate": 95, "empty_rate": 40},
    "Deurne": {"loaded_rate": 80, "empty_rate": 35},
}
"""Between each inland port and either sea port."""
_INLAND_PORTS = list(_FREIGHT)
_SEA_PORTS = [port for port in _PORTS if port not in _INLAND_PORTS]
_TRUCK_RATES = {
    "Liège": (125, 180, 213, 216, 220),
    "Genk": (123, 185, 200, 203),
    "Meerhout": (133, 140, 150),
    "Deurne": (100, 110),
    "Antwerp Right Bank": (80,),
}
"""From each port to all that lie downstream of it."""
_AT_EVERY_PORT = {"mooring_h": 0.5, "handling_cost": 13, "handling_h": 0.0417, "storage_cost": 1}
_INLAND_STOCK_TEU = 20
_VESSELS = (
    {"capacity_teu": 100, "day_cost": 2560, "km_cost": 6.8, "roundtrips_per_week": "2/3"},
    {"capacity_teu": 150, "day_cost": 3615, "km_cost": 7.27, "roundtrips_per_week": "2/3"},
    {"capacity_teu": 300, "day_cost": 5714, "km_cost": 12.57, "roundtrips_per_week": "1/2"},
)
_STOCK_DAYS = 3

# The recipe for the orders. A pair is the least and the most.
_WEEK_DAYS = 6
_WEEKLY_EXPORT_TEU = 300, 600
_IMPORTS_PER_EXPORT = 0.5, 1.5
_LOADED_SHARE = 0.7, 0.8
_DAYS_WITH_ORDERS = 2, 6
_CLIENTS_PER_DAY = 0, 3
_FORTNIGHTLY_SHARE = 0.3
_CLIENT_WEIGHT = 0.2, 1.0
"""Clients share the week's TEU by these weights. The thesis does not say how it divides them."""


def make(size: str, scale: int, seed: int) -> Tables:
    """`small` is one week for one vessel, and `regular` two weeks for two. Scale multiplies orders and vessels."""
    weeks = 1 if size == "small" else 2
    vessels_sailing = weeks * scale
    rows = {
        "ports": _port_rows(),
        "locations": [
            {"location": name, "latitude": port.latitude, "longitude": port.longitude} for name, port in _PORTS.items()
        ],
        "barge_rates": _rate_rows(),
        "vessels": _vessel_rows(copies=vessels_sailing),
        "barge_demand": _order_rows(np.random.default_rng(seed), weeks, scale),
        "settings": [
            {"setting": "barge_max_vessels", "value": str(vessels_sailing)},
            {"setting": "barge_stock_days", "value": str(_STOCK_DAYS)},
        ],
    }
    return tables_from(INPUTS, rows)


def _port_rows() -> list[_Row]:
    rows = []
    for name, port in _PORTS.items():
        kind: _Row = {"kind": "sea"} if name in _SEA_PORTS else {"kind": "inland", "max_stock_teu": _INLAND_STOCK_TEU}
        rows.append({"port": name, "km": port.km, "sail_h": port.sail_h, **kind, **_AT_EVERY_PORT})
    return rows


def _rate_rows() -> list[_Row]:
    truck_rates = [rate for rates in _TRUCK_RATES.values() for rate in rates]
    rows = []
    for (origin, destination), truck_rate in zip(combinations(_PORTS, 2), truck_rates, strict=True):
        freight = _FREIGHT[origin] if origin in _INLAND_PORTS and destination in _SEA_PORTS else {}
        rows.append({"origin": origin, "destination": destination, **freight, "truck_rate": truck_rate})
    return rows


def _vessel_rows(copies: int) -> list[_Row]:
    """The copies of each kind are lettered A to Z, and then A1 and so on."""
    rows = []
    for kind in _VESSELS:
        for copy in range(copies):
            lap, letter = divmod(copy, len(ascii_uppercase))
            rows.append({"vessel": f"Barge {kind['capacity_teu']} {ascii_uppercase[letter]}{lap or ''}", **kind})
    return rows


def _order_rows(generator: np.random.Generator, weeks: int, scale: int) -> list[_Row]:
    """A row for each client and week. In a cycle of two weeks, some clients ship in only one."""
    clients = [client for _ in range(scale) for client in _weekly_clients(generator)]
    rows: list[_Row] = []
    for number, client in enumerate(clients, start=1):
        is_fortnightly = weeks > 1 and generator.random() < _FORTNIGHTLY_SHARE
        its_weeks = [_whole_between(generator, 1, weeks)] if is_fortnightly else range(1, weeks + 1)
        for week in its_weeks:
            rows.append({"order": f"B{len(rows) + 1:03}", "client": f"Client {number:02}", "week": week, **client})
    return rows


def _weekly_clients(generator: np.random.Generator) -> list[_Row]:
    """Each has one order a week, all loaded or all empty. They use the two sea ports in turns."""
    export_teu = generator.uniform(*_WEEKLY_EXPORT_TEU)
    loaded_share = generator.uniform(*_LOADED_SHARE)
    import_teu = export_teu * generator.uniform(*_IMPORTS_PER_EXPORT)
    clients = []
    for is_export, weekly_teu in ((True, export_teu), (False, import_teu)):
        ports_and_days = _ports_and_days(generator)
        weights = generator.uniform(*_CLIENT_WEIGHT, len(ports_and_days))
        for number, ((port, day), share) in enumerate(zip(ports_and_days, weights / weights.sum(), strict=True)):
            sea_port = _SEA_PORTS[number % len(_SEA_PORTS)]
            origin, destination = (port, sea_port) if is_export else (sea_port, port)
            column = "loaded_teu" if generator.random() < loaded_share else "empty_teu"
            teu = max(1, round(share * weekly_teu))
            clients.append({"origin": origin, "destination": destination, "day": day, column: teu})
    return clients


def _ports_and_days(generator: np.random.Generator) -> list[tuple[str, int]]:
    """The inland port and the ready day of each client in one direction."""
    found = []
    for port in _INLAND_PORTS:
        days = 1 + generator.choice(_WEEK_DAYS, _whole_between(generator, *_DAYS_WITH_ORDERS), replace=False)
        for day in sorted(days.tolist()):
            found += [(port, day)] * _whole_between(generator, *_CLIENTS_PER_DAY)
    return found


def _whole_between(generator: np.random.Generator, least: int, most: int) -> int:
    return int(generator.integers(least, most + 1))
