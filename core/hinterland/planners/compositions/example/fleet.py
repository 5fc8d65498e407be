"""Wagon types from the catalogue, today's trainsets, and a few bans and slot agreements."""

from collections import Counter
from dataclasses import replace

import numpy as np

from hinterland.planners.compositions.catalogue import WagonClass, wagon_classes
from hinterland.planners.compositions.example.network import Family, Rows
from hinterland.planners.compositions.tables import PORTIONS

_HABITS = {
    "continental": ("Sggmrs 104", "Sggmrs 104", "Sggmrs 90", "Sdggmrss Twin", "Sdgnss T5", "Sgmmns 52"),
    "maritime": ("Sggrs 80", "Sggrs 80", "Sggmrs 90", "Sgns 60", "Lgns"),
    "trailers": ("Sdggmrss T3000", "Sdggmrss T3000", "Sdggmrss Twin", "Sdgnss T5", "Sggmrs 90"),
    "chemical": ("Sgns 60", "Sgns 60", "Sgmmns 52", "Sgmmns 40", "Sggmrs 104"),
}
"""The classes that today's trains are made of, by market."""
_SHARE_IN_USE = 0.92
_USUAL_WAGON_M = 25


def add_fleet(rows: Rows, families: list[Family], type_count: int, scheme_count: int, wagons: int, seed: int) -> None:
    generator = np.random.default_rng([seed, 1])  # Its own stream, so that every scale has the same types.
    types = _add_types(rows, type_count, scheme_count, generator)
    names_by_class = {
        built.name: [name for name in types if types[name].name == built.name] for built in types.values()
    }
    metres = sum(family.trainsets * family.max_length_m for family in families)
    filled = min(0.9, _SHARE_IN_USE * wagons * _USUAL_WAGON_M / metres)
    in_use: Counter[str] = Counter()
    for family in families:
        favourites = [str(generator.choice(names_by_class[name])) for name in _HABITS[family.market]]
        main_m = family.max_length_m - family.through_length_m
        for portion, room_m in zip(PORTIONS, (main_m, family.through_length_m), strict=True):
            picks = generator.choice(favourites, 60)
            today = Counter(picks[np.cumsum([types[name].length_m for name in picks]) <= filled * room_m].tolist())
            for rank, (name, count) in enumerate(today.most_common()):
                place = {"family": family.name, "portion": portion, "wagon_type": name}
                rows["initial_compositions"].append(place | {"wagons": count})
                in_use[name] += count * family.trainsets
                if rank == 0 and generator.random() < 0.5:
                    rows["wagon_requirements"].append(place | {"wagons": min(count, 2)})
        _add_bans(rows, family, [name for name in types if name not in favourites], names_by_class["Lgns"], generator)
    idle = generator.multinomial(max(0, wagons - in_use.total()), np.full(type_count, 1 / type_count))
    for row, extra in zip(rows["wagon_types"], idle.tolist(), strict=True):
        row["available"] = in_use[str(row["wagon_type"])] + extra


def _add_types(rows: Rows, type_count: int, scheme_count: int, generator: np.random.Generator) -> dict[str, WagonClass]:
    """Several series of each class, which differ a little in size, payload and price."""
    classes = wagon_classes()
    types = {}
    for number in range(type_count):
        series = number % scheme_count
        usual = classes[number % scheme_count % len(classes)]
        built = replace(
            usual,
            length_m=round(usual.length_m + generator.uniform(0, 0.3), 1),
            tare_kg=round(usual.tare_kg * generator.uniform(0.95, 1.05), -2),
            cost_per_day=round(usual.cost_per_day * generator.uniform(0.85, 1.15), 1),
            platform_payload_kg=usual.platform_payload_kg * generator.uniform(0.9, 1.02),
        )
        name = f"{usual.name}-{number + 1:02}"
        scheme = f"LS{series + 1}"
        if number < scheme_count:
            rows["loading_schemes"] += built.scheme_rows(scheme, steps=4 if scheme_count > len(classes) else 1)
        figures = {column: getattr(built, column) for column in ("length_m", "tare_kg", "cost_per_day")}
        rows["wagon_types"].append({"wagon_type": name, "scheme": scheme} | figures)
        types[name] = built
    return types


def _add_bans(
    rows: Rows, family: Family, unused: list[str], high_decks: list[str], generator: np.random.Generator
) -> None:
    for leg in family.legs:
        if generator.random() < 0.4:
            rows["bans"].append({"connection": leg.connection, "wagon_type": str(generator.choice(unused))})
        if generator.random() < 0.25:  # A low tunnel.
            rows["bans"] += [
                {"connection": leg.connection, "wagon_type": name, "shipment_type": "H40"} for name in high_decks
            ]
