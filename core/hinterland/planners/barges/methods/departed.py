"""What the roundtrips that have left are worth to a programme, in which only their home is still open."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Service
from hinterland.planners.barges.roundtrip import Roundtrip
from hinterland.tables.arrays import Floats

_TERMS_OF_THE_HOME = "charter", "fuel"


def settled_profit(plan: Plan, services: Sequence[Service]) -> float:
    """The profit if nothing more sails, before storage and before what `cost_by_home` has for these services."""
    problem = plan.problem
    profit = float(problem.revenue @ (plan.carried > 0))
    profit -= sum(truck.load.trucking_cost(problem) for truck in plan.trucks)
    for trip in plan.roundtrips.values():
        pays_by_home = problem.one_home and trip.service in services
        profit -= sum(cost for term, cost in trip.costs.items() if not (pays_by_home and term in _TERMS_OF_THE_HOME))
    return profit


def cost_by_home(trips: Sequence[Roundtrip], homes: Sequence[int]) -> Floats:
    """The charter and fuel of one vessel's roundtrips from each home.

    It is infinite for a home below one of their calls, and for one so far above that they would take too long.
    """
    costs = np.zeros(len(homes))
    for trip in trips:
        if not trip.calls:
            continue
        km = trip.problem.km
        lowest_km = min(km[trip.home], km[list(homes)].max())
        for place, home in enumerate(homes):
            moved = replace(trip, home=home)
            is_impossible = km[home] > lowest_km or (km[home] < lowest_km and moved.is_too_long)
            costs[place] += np.inf if is_impossible else sum(moved.costs[term] for term in _TERMS_OF_THE_HOME)
    return costs
