"""Made-up cases: real places and wagon classes, with an invented timetable, fleet and demand."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.example.demand import MARKETS, shipments
from hinterland.planners.compositions.example.fleet import add_fleet
from hinterland.planners.compositions.example.network import Rows, add_family, terminals
from hinterland.planners.compositions.tables import INPUTS, SHIPMENTS
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True)
class Size:
    families: int
    y_shuttle_families: int
    most_routes: int
    days: int
    wagon_types: int
    schemes: int
    wagons: int
    shipments: int
    shunting_cost: int


SIZES = {
    "small": Size(
        families=2,
        y_shuttle_families=1,
        most_routes=1,
        days=12,
        wagon_types=10,
        schemes=10,
        wagons=150,
        shipments=1002,
        shunting_cost=150,
    ),
    "regular": Size(
        families=19,
        y_shuttle_families=8,
        most_routes=3,
        days=50,
        wagon_types=49,
        schemes=28,
        wagons=1654,
        shipments=58_262,
        shunting_cost=500,
    ),
}


def make(size: str, scale: int, seed: int) -> Tables:
    shape = SIZES[size]
    generator = np.random.default_rng(seed)
    rows: Rows = defaultdict(list)
    families = []
    for number in range(shape.families * scale):
        is_y_shuttle = number % shape.families < shape.y_shuttle_families
        most_routes = max(1, shape.most_routes - 1) if is_y_shuttle else shape.most_routes
        routes = int(generator.integers(1, most_routes + 1))
        market = MARKETS[number % len(MARKETS)]
        families.append(add_family(rows, f"F{number + 1:02}", market, routes, is_y_shuttle, shape.days, generator))
    used = {row[end] for row in rows["connections"] for end in ("origin", "destination")}
    rows["locations"] = [terminal.row() for terminal in terminals() if terminal.name in used]
    rows["settings"] = [
        {"setting": f"shunt_{verb}_cost", "value": str(shape.shunting_cost)} for verb in ("add", "remove")
    ]
    add_fleet(rows, families, shape.wagon_types, shape.schemes, shape.wagons * scale, seed)
    tables = {spec.name: Table.from_rows(spec, rows[spec.name]) for spec in INPUTS}
    return tables | {SHIPMENTS.name: shipments(families, shape.shipments * scale, generator)}
