"""Which jobs two plans do differently."""

from collections import Counter
from enum import Enum
from itertools import chain
from typing import NamedTuple

from hinterland.planners.drayage.plan import Plan
from hinterland.tables.report import Listing, Style

_STYLES = {
    "Job": Style.TEXT,
    "In A": Style.TEXT,
    "In B": Style.TEXT,
    "Min later": Style.COUNT,
    "Difference": Style.TEXT,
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
    words: str
    """The truck and the time."""
    customer: str


def jobs_that_differ(one: Plan, other: Plan) -> Listing:
    """A fresh solve names its trucks anew, so a job has changed truck only if it has left that truck's other jobs."""
    in_a = _services(one)
    in_b = _services(other)
    counterpart = _counterparts(in_a, in_b)
    rows: dict[_Difference, list[tuple[object, ...]]] = {difference: [] for difference in _Difference}
    for job, service in (in_a | in_b).items():
        a = in_a.get(job)
        b = in_b.get(job)
        if difference := _difference(a, b, counterpart):
            later = b.start - a.start if a and b else None
            row = (job, a.words if a else "", b.words if b else "", later, difference.value, service.customer)
            rows[difference].append(row)
    return Listing.of("Jobs that differ", _STYLES, chain.from_iterable(rows.values()))


def _difference(a: _Service | None, b: _Service | None, counterpart: dict[str, str]) -> _Difference | None:
    if b is None:
        return _Difference.ONLY_IN_A
    if a is None:
        return _Difference.ONLY_IN_B
    if counterpart.get(a.truck) != b.truck:
        return _Difference.TRUCK
    return _Difference.TIME if a.start != b.start else None


def _services(plan: Plan) -> dict[str, _Service]:
    """By the name of each served job."""
    problem = plan.problem
    return {
        problem.jobs.names[job]: _Service(
            truck, problem.origin + start, f"{truck}, {problem.time_of_day(start)}", problem.jobs.table["customer"][job]
        )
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
