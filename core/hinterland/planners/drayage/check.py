"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.drayage.plan import NO_ROW, Plan
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    days = plan.days.values()
    terms = {
        "unserved_jobs": int((plan.row_of == NO_ROW).sum()),
        "trucks": len(plan.trucks),
        "distance_km": round(sum(day.km for day in days), 6),
        "duration_min": sum(day.duration_min for day in days),
    }
    prices = plan.problem.prices
    objective = prices.unserved * terms["unserved_jobs"] + prices.truck * terms["trucks"]
    objective += prices.of_driving(terms["distance_km"], terms["duration_min"])
    return Verdict(round(objective, 6), terms, [*plan.unreadable, *_violations(plan)], plan)


def _violations(plan: Plan) -> Iterator[Finding]:
    table = plan.table
    depots = plan.problem.depots
    known = np.flatnonzero(plan.job >= 0)
    for row in known[plan.row_of[plan.job[known]] != known].tolist():
        other = table.row_number(plan.row_of[plan.job[row]])
        yield Finding.at("job-once", table, row, f"{table['job'][row]} is also planned in row {other}.")
    for row in known[plan.is_refused[plan.job[known]]].tolist():
        yield Finding.at("refusal", table, row, f"{table['job'][row]} is refused, and yet it is on a truck.")
    for depot in rows_of(plan.trucks_out > depots.trucks):
        message = f"{plan.trucks_out[depot]} trucks leave {depots.names[depot]}, which has {depots.trucks[depot]}."
        yield Finding.at("fleet-size", depots.table, depot, message)
    for name, day in plan.days.items():
        for rule, stop, message in day.breaches:
            yield Finding.at(rule, table, plan.trucks[name].rows[stop], f"{name}: {message}")
