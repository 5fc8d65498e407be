"""Shipments around a timetable."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.example.network import Family, Leg, Times
from hinterland.planners.compositions.tables import SHIPMENTS
from hinterland.tables.arrays import texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.table import Table


class Unit(NamedTuple):
    teu: float
    empty_kg: float
    loaded_kg: float
    rate_per_km: float


UNITS = {
    "C20": Unit(1.0, 2300, 20_000, 0.24),
    "T20": Unit(1.0, 3800, 27_000, 0.29),
    "T26": Unit(1.25, 4200, 28_000, 0.32),
    "C30": Unit(1.5, 3000, 24_000, 0.32),
    "B30": Unit(1.5, 3200, 27_000, 0.33),
    "C40": Unit(2.0, 3800, 22_000, 0.38),
    "H40": Unit(2.0, 4000, 21_000, 0.39),
    "C45": Unit(2.25, 4600, 25_000, 0.43),
    "S715": Unit(1.25, 2700, 12_000, 0.23),
    "S745": Unit(1.25, 2900, 13_000, 0.24),
    "S782": Unit(1.25, 3100, 14_000, 0.25),
    "S136": Unit(2.25, 5000, 25_000, 0.44),
    "TRL": Unit(2.25, 7000, 28_000, 0.53),
    "MEGA": Unit(2.25, 7200, 26_000, 0.56),
}
_MIXES = {
    "continental": {"C45": 5, "S745": 3, "S782": 1, "S715": 1, "S136": 2, "TRL": 2, "B30": 1, "T26": 1},
    "maritime": {"C20": 6, "C40": 4, "H40": 5, "C45": 2, "T20": 1},
    "trailers": {"TRL": 7, "MEGA": 5, "C45": 3, "S136": 1, "S745": 1},
    "chemical": {"T20": 5, "T26": 5, "B30": 4, "C30": 2, "C20": 1, "C45": 1},
}
MARKETS = tuple(_MIXES)
_SHARE_EMPTY = 0.15


class _Run(NamedTuple):
    family: Family
    leg: Leg
    times: Times


def shipments(families: list[Family], count: int, generator: np.random.Generator) -> Table:
    """Each is booked for one run, and many can also take the runs before or after it."""
    runs = [_Run(family, leg, times) for family in families for leg in family.legs for times in leg.runs]
    busy = {leg.connection: generator.uniform(0.55, 1.45) for family in families for leg in family.legs}
    weights = np.array(
        [busy[each.leg.connection] * each.leg.share_of_train * each.family.max_length_m for each in runs]
    )
    run = np.sort(generator.choice(len(runs), count, p=weights / weights.sum()))

    market = np.array([MARKETS.index(each.family.market) for each in runs])[run]
    kind = np.zeros(count, dtype=np.int64)
    for number, mix in enumerate(_MIXES.values()):
        shares = np.array([mix.get(name, 0.1) for name in UNITS])
        kind[market == number] = generator.choice(len(UNITS), np.sum(market == number), p=shares / shares.sum())
    teu, empty_kg, loaded_kg, rate_per_km = np.array(list(UNITS.values()))[kind].T
    is_empty = generator.random(count) < _SHARE_EMPTY
    weight_kg = np.where(is_empty, empty_kg, (loaded_kg * generator.normal(1, 0.16, count)).clip(empty_kg, 33_500))
    km = np.array([each.leg.km for each in runs])[run]
    revenue = rate_per_km * (300 + 0.65 * km) * np.where(is_empty, 0.6, 1) * generator.lognormal(0, 0.12, count)

    def slack(hours: list[int]) -> np.ndarray:
        return generator.choice(hours, count, p=[0.35, 0.3, 0.25, 0.1]).astype("timedelta64[h]")

    departure = np.array([each.times.departure for each in runs], dtype=TIME_TYPE)[run]
    arrival = np.array([each.times.arrival for each in runs], dtype=TIME_TYPE)[run]
    columns = {
        "shipment": texts(f"S{number:06}" for number in range(1, count + 1)),
        "connection": texts(each.leg.connection for each in runs)[run],
        "shipment_type": texts(UNITS)[kind],
        "weight_kg": weight_kg.round(-1),
        "revenue": revenue.round(),
        "release": departure - slack([2, 8, 30, 54]),
        "due": arrival + slack([2, 12, 36, 72]),
        "units": teu,
    }
    return Table.of(SHIPMENTS, columns)
