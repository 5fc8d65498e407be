"""The judge of every plan."""

from collections.abc import Iterator

import numpy as np

from hinterland.planners.drayage.plan import Plan
from hinterland.planners.verdict import Finding, Verdict, rows_of


def judge(plan: Plan) -> Verdict[Plan]:
    days = plan.days.values()
    terms = {
        "unserved_jobs": int((plan.row_of < 0).sum()),
        "trucks": len(plan.trucks),
        "distance_km": round(sum(day.km for day in days), 6),
        "duration_min": sum(day.duration_min for day in days),
    }
    objective = sum(price * amount for price, amount in zip(plan.problem.prices, terms.values(), strict=True))
    return Verdict(round(objective, 6), terms, [*plan.unreadable, *_violations(plan)], plan)


def _violations(plan: Plan) -> Iterator[Finding]:
    table = plan.table
    depots = plan.problem.depots
    for row in rows_of((plan.job >= 0) & (np.append(plan.row_of, -1)[plan.job] != np.arange(len(table)))):
        other = table.row_number(plan.row_of[plan.job[row]])
        yield Finding.at("job-once", table, row, f"{table['job'][row]} is also planned in row {other}.")
    for depot in rows_of(plan.trucks_out > depots.trucks):
        message = f"{plan.trucks_out[depot]} trucks leave {depots.names[depot]}, which has {depots.trucks[depot]}."
        yield Finding.at("fleet-size", depots.table, depot, message)
    for name, day in plan.days.items():
        for rule, stop, message in day.breaches:
            yield Finding.at(rule, table, plan.trucks[name].rows[stop], f"{name}: {message}")
