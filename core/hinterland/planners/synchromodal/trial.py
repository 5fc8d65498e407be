"""A plan against delays that it was not made for. Its base trips and its hire stay; all fallbacks are planned anew."""

import numpy as np

from hinterland.planners.synchromodal.drawing import drawn
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import Problem
from hinterland.planners.synchromodal.tables import DEPARTURES
from hinterland.planners.synchromodal.week import Week
from hinterland.tables.arrays import Floats, texts
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.settings import with_settings
from hinterland.tables.table import Table, Tables

_NO_MORE_HIRE = 1e11
_NEGLIGIBLE_WEIGHT = 1e-6
"""For the base: weeks without delays are among the draws as often as they happen."""


def trial_of(plan: Plan, count: int, seed: int) -> tuple[Tables, Tables]:
    """The input to solve, in which the hired trainsets are owned, and the locked start."""
    problem = plan.problem
    lines = plan.problem.lines.table
    for hub, hired in zip(problem.hubs, plan.hired.tolist(), strict=True):
        first = lines.where(origin=hub)[:1]
        lines = lines.put(first, {"trainsets": float(lines["trainsets"][first[0]] + hired)})
    tables = {**problem.tables, **drawn(problem.tables, count, seed, _NEGLIGIBLE_WEIGHT), lines.name: lines}
    times = np.where(plan.runs[0], plan.departure[0].astype(TIME_TYPE), np.datetime64("NaT"))
    base = Table.of(DEPARTURES, {"trip": problem.trips.names, "departure": times, "locked": ["yes"] * len(times)})
    return with_settings(tables, {"trainset_hire_cost": _NO_MORE_HIRE}), {base.name: base}


def comparison(plan: Plan, fresh: Week) -> Listing:
    problem: Problem = plan.problem
    hire = plan.terms["hire"]

    def figures(week: Week, cost: float) -> Floats:
        chance = week.problem.chance
        unserved = chance @ (~week.rides @ problem.size)
        return np.array(
            [cost, chance @ week.cancelled.sum(axis=1), unserved, week.is_missed.sum(), *100 * week.on_time_share]
        )

    labels = ["Expected cost", "Cancelled trips", "Unserved TEU", "Promises missed"]
    promised = zip(problem.customers.names, problem.customers.table["service_level"], strict=True)
    labels += [f"{name}, % on time (promised {100 * level:g})" for name, level in promised]
    return Listing(
        "Against fresh delays",
        [
            Series("Figure", texts(labels)),
            Series("As planned", figures(plan, plan.cost), Style.DECIMAL),
            Series("Fresh delays", figures(fresh, fresh.cost - fresh.terms["hire"] + hire), Style.DECIMAL),
        ],
    )
