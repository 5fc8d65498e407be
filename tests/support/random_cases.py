"""Random cases that use every feature of the input at once."""

import random
from datetime import datetime, timedelta

import hinterland

START = datetime(2027, 1, 4)


def random_case(seed, shipments=6, wagon_types=2, services=2, longest_m=45, shipment_types=3):
    rng = random.Random(seed)
    kinds = [f"K{number}" for number in range(shipment_types)]
    names = ("families", "connections", "services", "wagon_types", "loading_schemes", "shipments")
    rows = {name: [] for name in (*names, "bans", "wagon_requirements", "initial_compositions", "settings")}
    for k in range(wagon_types):
        figures = {"length_m": rng.choice([15, 20, 22.5]), "tare_kg": rng.choice([10_000, 20_000])}
        prices = {"available": rng.randint(0, longest_m // 10), "cost_per_day": rng.randint(0, 25)}
        rows["wagon_types"].append({"wagon_type": f"W{k}", "scheme": f"L{k}"} | figures | prices)
        rows["loading_schemes"] += [
            {"scheme": f"L{k}", "combination": f"C{combination}", "position": position}
            | {"shipment_types": "/".join(rng.sample(kinds, rng.randint(1, len(kinds) - 1)))}
            | {"max_weight_kg": 5000 * rng.randint(1, 6)}
            for combination in range(rng.randint(1, 5))
            for position in rng.sample([1, 2, 3, 4], rng.randint(1, 4))
        ]
    for family in ("F", "G")[: rng.randint(1, 2)]:
        _add_family(rows, family, rng, services, longest_m)
    for number in range(shipments):
        release = START + timedelta(hours=rng.randint(-10, 6 * services))
        rows["shipments"].append(
            {"shipment": f"S{number}", "connection": rng.choice(rows["connections"])["connection"]}
            | {"shipment_type": rng.choice(kinds), "weight_kg": 2500 * rng.randint(0, 10)}
            | {"revenue": rng.choice([0, *range(50, 300, 17)]), "units": rng.choice([0, 1, 1, 2.25])}
            | {"release": release, "due": release + timedelta(hours=rng.randint(12, 60))}
        )
    for connection in rows["connections"]:
        for row in rows["wagon_types"]:
            if rng.random() < 0.2:
                place = {"connection": connection["connection"], "wagon_type": row["wagon_type"]}
                rows["bans"].append(place | {"shipment_type": rng.choice([None, *kinds])})
    rows["settings"] = [{"setting": f"shunt_{verb}_cost", "value": rng.randint(0, 30)} for verb in ("add", "remove")]
    return {name: hinterland.table(name, listed) for name, listed in rows.items()}


def _add_family(rows, family, rng, services, longest_m):
    row = {"family": family, "trainsets": rng.randint(1, 2), "max_length_m": rng.randint(longest_m // 2, longest_m)}
    row |= {"max_weight_kg": rng.randint(9, 25) * longest_m * 100}
    if rng.random() < 0.4:
        row |= {"bonus_above_m": rng.randint(0, longest_m), "bonus_per_m": rng.randint(1, 5)}
    legs = ["short", "long"][: rng.randint(1, 2)]
    if "long" in legs:
        row |= {"through_trainsets": rng.randint(1, 2), "through_max_length_m": longest_m // 2 + 1}
        row |= {"through_max_weight_kg": longest_m * 1000, "through_bonus_per_m": rng.choice([0, 2])}
    rows["families"].append(row)
    for leg in legs:
        target = {"target_share": rng.choice([0, 0.5, 1]), "shortfall_penalty": rng.choice([0, 400])}
        ends = {"origin": "A", "destination": leg, "leg": leg}
        rows["connections"].append({"connection": f"{family}-{leg}", "family": family} | ends | target)
        for number in range(services):
            leaves = START + timedelta(hours=12 * number + 6)
            rows["services"].append(
                {"service": f"{family}-{leg}-{number}", "connection": f"{family}-{leg}", "departure": leaves}
                | {"arrival": leaves + timedelta(hours=rng.randint(1, 20))}
                | {"coupled_to": f"{family}-short-{number}" if leg == "long" and rng.random() < 0.6 else None}
                | {"max_weight_kg": longest_m * 900 if rng.random() < 0.15 else None}
            )
    for name, chance in (("initial_compositions", 0.7), ("wagon_requirements", 0.2)):
        if rng.random() < chance:
            place = {"family": family, "portion": rng.choice(["main", "through"][: len(legs)])}
            rows[name].append(place | {"wagon_type": rng.choice(rows["wagon_types"])["wagon_type"], "wagons": 1})
