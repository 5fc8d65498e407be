"""What differs between two plans. They may be for different scenarios, so things are matched by name."""

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.tables.arrays import among, texts
from hinterland.tables.report import Listing, Series, Style


def wagon_differences(one: Plan, other: Plan) -> Listing:
    a = _counts(one)
    b = _counts(other)
    places = sorted(place for place in a | b if a.get(place) != b.get(place))
    in_a = np.array([a.get(place, 0) for place in places], dtype=np.int64)
    in_b = np.array([b.get(place, 0) for place in places], dtype=np.int64)
    series = [
        Series("Family", texts(family for family, _, _ in places)),
        Series("Portion", texts(portion for _, portion, _ in places)),
        Series("Wagon type", texts(wagon_type for _, _, wagon_type in places)),
        Series("A", in_a, Style.COUNT),
        Series("B", in_b, Style.COUNT),
        Series("B − A", in_b - in_a, Style.COUNT),
    ]
    return Listing("Wagons that differ", series)


def carried_only_by(one: Plan, other: Plan, title: str) -> Listing:
    shipments = one.problem.shipments
    own = np.flatnonzero(one.carried & ~among(shipments.names, other.problem.shipments.names[other.carried]))
    series = [
        Series("Shipment", shipments.names[own]),
        Series("Connection", shipments.table["connection"][own]),
        Series("Type", shipments.table["shipment_type"][own]),
        Series("Weight (kg)", shipments.weight_kg[own], Style.COUNT),
        Series("Revenue", shipments.revenue[own], Style.MONEY),
    ]
    return Listing(title, series)


def _counts(plan: Plan) -> dict[tuple[str, str, str], int]:
    families = plan.problem.families.names
    types = plan.problem.wagon_types.names
    return {(families[f], PORTIONS[p], types[k]): int(plan.wagons[f, p, k]) for f, p, k in np.argwhere(plan.wagons)}
