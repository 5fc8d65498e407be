"""Which jobs two plans do differently."""

from collections import Counter
from enum import Enum
from typing import NamedTuple

from hinterland.planners.drayage.plan import Plan
from hinterland.tables.report import Listing, Style

_STYLES = {
    "Job": Style.TEXT,
    "Difference": Style.TEXT,
    "Truck in A": Style.TEXT,
    "Truck in B": Style.TEXT,
    "Later in B (min)": Style.COUNT,
    "Starts in A": Style.TIME,
    "Starts in B": Style.TIME,
    "Customer": Style.TEXT,
}


class _Difference(Enum):
    """From the most telling to the least."""

    ONLY_IN_A = "Served only in A"
    ONLY_IN_B = "Served only in B"
    TRUCK = "Another truck"
    TIME = "Another time"


class _Service(NamedTuple):
    truck: str
    start: int
    """In minutes since 1970."""
    customer: str


def jobs_that_differ(one: Plan, other: Plan) -> Listing:
    """Every solve names its trucks anew, so a job has changed truck only if it has left that truck's other jobs."""
    in_a = _services(one)
    in_b = _services(other)
    counterpart = _counterparts(in_a, in_b)
    rows: dict[_Difference, list[tuple[object, ...]]] = {difference: [] for difference in _Difference}
    for job in in_a | in_b:
        if job not in in_b:
            a = in_a[job]
            rows[_Difference.ONLY_IN_A].append((job, a.truck, "", None, a.start, None, a.customer))
        elif job not in in_a:
            b = in_b[job]
            rows[_Difference.ONLY_IN_B].append((job, "", b.truck, None, None, b.start, b.customer))
        else:
            a = in_a[job]
            b = in_b[job]
            row = (job, a.truck, b.truck, b.start - a.start, a.start, b.start, b.customer)
            if counterpart.get(a.truck) != b.truck:
                rows[_Difference.TRUCK].append(row)
            elif a.start != b.start:
                rows[_Difference.TIME].append(row)
    listed = [(job, difference.value, *cells) for difference in _Difference for job, *cells in rows[difference]]
    return Listing.of("Jobs that differ", _STYLES, listed)


def _services(plan: Plan) -> dict[str, _Service]:
    """By the name of each served job."""
    jobs = plan.problem.jobs
    return {
        jobs.names[job]: _Service(truck, plan.problem.origin + start, jobs.table["customer"][job])
        for truck, day in plan.days.items()
        for job, start in zip(day.tour.jobs, day.service_starts, strict=True)
    }


def _counterparts(in_a: dict[str, _Service], in_b: dict[str, _Service]) -> dict[str, str]:
    """Pair the trucks of A with those of B: first those with the most jobs in common, and of these the namesakes."""
    in_common = Counter((service.truck, in_b[job].truck) for job, service in in_a.items() if job in in_b)
    pairs: dict[str, str] = {}
    for a, b in sorted(in_common, key=lambda pair: (-in_common[pair], len(set(pair)))):
        if a not in pairs and b not in pairs.values():
            pairs[a] = b
    return pairs
