"""A plan against delays that it was not made for. Its base trips and its hire stay; all fallbacks are planned anew."""

import numpy as np

from hinterland.planners.synchromodal.drawing import drawn
from hinterland.planners.synchromodal.past import past
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.promises import kept_or_missed, written_shares
from hinterland.planners.synchromodal.tables import DEPARTURES
from hinterland.planners.synchromodal.week import Week
from hinterland.tables.cells import TIME_TYPE
from hinterland.tables.report import Listing, Series, Style, headed
from hinterland.tables.settings import with_settings
from hinterland.tables.table import Table, Tables

_PROHIBITIVE_HIRE_COST = 1e11
_NEGLIGIBLE_WEIGHT = 1e-6
"""For the base: weeks without delays are among the draws as often as they happen."""


def input_and_start(plan: Plan, count: int, seed: int) -> tuple[Tables, Tables]:
    """The input to solve, with so many drawn scenarios and the hired trainsets as owned, and the start to keep."""
    problem = plan.problem
    lines = problem.lines.table
    for hub, hired in zip(problem.hubs, plan.hired.tolist(), strict=True):
        first_line = lines.where(origin=hub)[0]
        lines = lines.put([first_line], {"trainsets": float(lines["trainsets"][first_line] + hired)})
    tables = {**problem.tables, **drawn(problem.tables, count, seed, _NEGLIGIBLE_WEIGHT), lines.name: lines}
    times = np.where(plan.runs[0], plan.departure[0].astype(TIME_TYPE), np.datetime64("NaT"))
    base = Table.of(DEPARTURES, {"trip": problem.trips.names, "departure": times, "locked": ["yes"] * len(times)})
    start = {**(past(problem, plan.tables_for(plan.decisions)) or {}), base.name: base}
    return with_settings(tables, {"trainset_hire_cost": _PROHIBITIVE_HIRE_COST}), start


def comparison(plan: Plan, fresh: Week) -> tuple[Listing, Listing]:
    """The figures of the week, and each customer's share on time. Both costs include the plan's hire."""
    fresh_cost = fresh.cost - fresh.terms["hire"] + plan.terms["hire"]
    week = [
        ("Expected cost", round(plan.cost), round(fresh_cost)),
        ("Cancelled trips", round(plan.expected_cancellations, 1), round(fresh.expected_cancellations, 1)),
        ("Unserved TEU", round(plan.expected_unserved_teu, 1), round(fresh.expected_unserved_teu, 1)),
        ("Promises missed", plan.is_missed.sum(), fresh.is_missed.sum()),
    ]
    styles = {"Figure": Style.TEXT} | headed(Style.PLAIN, "As planned", "Fresh delays")
    customers = plan.problem.customers
    promises = [
        Series("Customer", customers.names),
        Series("Promised", customers.table["service_level"], Style.SHARE),
        Series("As planned", written_shares(plan), Style.SHARE),
        Series("Promise as planned", kept_or_missed(plan)),
        Series("Fresh delays", written_shares(fresh), Style.SHARE),
        Series("Promise then", kept_or_missed(fresh)),
    ]
    return Listing.of("Against fresh delays", styles, week), Listing("On time", promises)
