"""A plan against delays that it was not made for. Its base trips and its hire stay; all fallbacks are planned anew."""

import numpy as np

from hinterland.planners.synchromodal.drawing import drawn
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.tables import DEPARTURES
from hinterland.planners.synchromodal.week import Week
from hinterland.tables.arrays import Floats, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.settings import with_settings
from hinterland.tables.table import Table, Tables

_PROHIBITIVE_HIRE_COST = 1e11
_NEGLIGIBLE_WEIGHT = 1e-6
"""For the base: weeks without delays are among the draws as often as they happen."""


def input_and_start(plan: Plan, count: int, seed: int) -> tuple[Tables, Tables]:
    """The input to solve, with so many drawn scenarios and the hired trainsets as owned, and the locked base trips."""
    problem = plan.problem
    lines = problem.lines.table
    for hub, hired in zip(problem.hubs, plan.hired.tolist(), strict=True):
        first_line = lines.where(origin=hub)[0]
        lines = lines.put([first_line], {"trainsets": float(lines["trainsets"][first_line] + hired)})
    tables = {**problem.tables, **drawn(problem.tables, count, seed, _NEGLIGIBLE_WEIGHT), lines.name: lines}
    times = np.where(plan.runs[0], plan.departure[0].astype(TIME_TYPE), np.datetime64("NaT"))
    base = Table.of(DEPARTURES, {"trip": problem.trips.names, "departure": times, "locked": ["yes"] * len(times)})
    return with_settings(tables, {"trainset_hire_cost": _PROHIBITIVE_HIRE_COST}), {base.name: base}


def comparison(plan: Plan, fresh: Week) -> Listing:
    """Both costs include the plan's hire."""
    customers = plan.problem.customers
    labels = ["Expected cost", "Cancelled trips", "Unserved TEU", "Promises missed"]
    for name, level in zip(customers.names, customers.table["service_level"], strict=True):
        labels.append(f"{name}, % on time (promised {100 * level:g})")

    def figures(week: Week, cost: float) -> Floats:
        totals = [cost, week.expected_cancellations, week.expected_unserved_teu, week.is_missed.sum()]
        return np.concatenate([totals, 100 * week.on_time_share])

    fresh_cost = fresh.cost - fresh.terms["hire"] + plan.terms["hire"]
    series = [
        Series("Figure", texts(labels)),
        Series("As planned", figures(plan, plan.cost), Style.DECIMAL),
        Series("Fresh delays", figures(fresh, fresh_cost), Style.DECIMAL),
    ]
    return Listing("Against fresh delays", series)
