"""The figures by which the thesis compares service types, in its Tables 3.1 to 3.9."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Service
from hinterland.planners.barges.roundtrip import LOADED
from hinterland.tables.report import Style

_DECIMALS = 4


class Measure(NamedTuple):
    label: str
    style: Style
    note: str


MEASURES = {
    "roundtrips_sailed": Measure("Sailed", Style.SHARE, "of the departures"),
    "time_used": Measure("Time used", Style.SHARE, "of the hours between departures"),
    "capacity_into_sea": Measure("Full to sea", Style.SHARE, "of the capacity, without a line's own empties"),
    "capacity_out_of_sea": Measure("Full from sea", Style.SHARE, "the same, out of the sea ports"),
    "weekly_teu": Measure("TEU a week", Style.COUNT, "by barge"),
    "share_empty": Measure("Empties", Style.SHARE, "of all TEU that move"),
    "share_by_barge": Measure("By barge", Style.SHARE, "of all TEU that move or are refused"),
}


def measures(plan: Plan, service_type: Sequence[Service] = ()) -> dict[str, float | None]:
    """A value for each key of MEASURES. A share of nothing is None.

    If the plan was made for a service type, a vessel of that type that never sails counts with its departures.
    """
    problem = plan.problem
    trips = list(plan.roundtrips.values())
    departures = sum(len(problem.departures(service)) for service in service_type or plan.services)
    capacity = sum(int(problem.capacity[trip.service.vessel]) for trip in trips)
    sea_loads = sum((trip.sea_loads for trip in trips), start=np.zeros((2, 2)))
    # An operator is paid for empties. A line's own only fill room that is left, and do not count as using it.
    into_sea, out_of_sea = sea_loads[:, LOADED] if problem.is_line else sea_loads.sum(axis=1)
    by_barge = sum(load.teu for trip in trips for load in trip.cargo)
    moved = by_barge + sum(truck.load.teu for truck in plan.trucks)
    loaded = int(problem.loaded.sum() if problem.is_line else problem.loaded[plan.carried > 0].sum())
    refused = 0 if problem.is_line else plan.ashore.sum()
    return {
        "roundtrips_sailed": _ratio(len(trips), departures),
        "time_used": _ratio(sum(trip.hours for trip in trips), sum(trip.hours_available for trip in trips)),
        "capacity_into_sea": _ratio(into_sea, capacity),
        "capacity_out_of_sea": _ratio(out_of_sea, capacity),
        "weekly_teu": _ratio(by_barge, problem.cycle.weeks),
        "share_empty": _ratio(moved - loaded, moved),
        "share_by_barge": _ratio(by_barge, moved + refused),
    }


def _ratio(part: float, whole: float) -> float | None:
    return round(float(part / whole), _DECIMALS) if whole else None
