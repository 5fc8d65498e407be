"""What differs between two plans. They may be for different scenarios, so things are matched by name."""

from typing import NamedTuple

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.planners.compositions.train import running_numbers
from hinterland.tables.arrays import Floats, Ints, Texts, among, texts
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


def moved_shipments(one: Plan, other: Plan) -> Listing:
    """The shipments that ride in both plans, but not in the same place. Those that change train come first."""
    shipments = one.problem.shipments
    in_other = other.problem.shipments.find(shipments.names)
    riders = np.flatnonzero(one.carried & (in_other >= 0))
    riders = riders[other.carried[in_other[riders]]]
    a = _places(one, one.load_of[riders])
    b = _places(other, other.load_of[in_other[riders]])
    changes = {
        "Other train": a.service != b.service,
        "Other wagon": (a.portion != b.portion) | (a.wagon_type != b.wagon_type) | (a.wagon != b.wagon),
        "Other position": a.position != b.position,
    }
    change = np.select(list(changes.values()), list(range(len(changes))), len(changes))
    moved = np.argsort(change, kind="stable")[: np.count_nonzero(change < len(changes))]
    series = [
        Series("Shipment", shipments.names[riders[moved]]),
        Series("Change", texts(changes)[change[moved]]),
        Series("Service in A", a.service[moved]),
        Series("Service in B", b.service[moved]),
        Series("Wagon in A", a.running_number[moved], Style.COUNT),
        Series("Wagon in B", b.running_number[moved], Style.COUNT),
        Series("Position in A", a.position[moved] + 1, Style.COUNT),
        Series("Position in B", b.position[moved] + 1, Style.COUNT),
        Series("Connection", shipments.table["connection"][riders[moved]]),
    ]
    return Listing("Moved", series)


class _Places(NamedTuple):
    """Where some loads stand, in terms that hold across scenarios."""

    service: Texts
    portion: Ints
    wagon_type: Texts
    wagon: Ints
    running_number: Floats
    position: Ints


def _places(plan: Plan, which: Ints) -> _Places:
    loads = plan.loads.take(which)
    return _Places(
        service=plan.problem.services.names[loads.service],
        portion=loads.portion,
        wagon_type=plan.problem.wagon_types.names[loads.wagon_type],
        wagon=loads.wagon,
        running_number=running_numbers(plan)[which],
        position=loads.position,
    )


def _counts(plan: Plan) -> dict[tuple[str, str, str], int]:
    families = plan.problem.families.names
    types = plan.problem.wagon_types.names
    return {(families[f], PORTIONS[p], types[k]): int(plan.wagons[f, p, k]) for f, p, k in np.argwhere(plan.wagons)}
