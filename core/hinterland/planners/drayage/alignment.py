"""Which truck of a new plan is which of the start. Trucks are alike, so only their jobs and depots can tell."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.plan import Plan, truck_names
from hinterland.planners.drayage.problem import Problem
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.table import Tables


class Workload(NamedTuple):
    """What a truck is known by. An unknown job has a negative number, and an unknown depot is None."""

    depot: int | None
    jobs: Sequence[int]


def aligned(problem: Problem, start: Tables, plan: Tables) -> Tables:
    """The plan with the names of the start's trucks. A truck with a locked row keeps the name that it has."""
    new = Plan(problem, plan)
    fixed = {"", *new.with_locks}
    free = [truck for name, truck in new.trucks.items() if name not in fixed]
    workloads = [Workload(truck.depot, new.job[truck.rows].tolist()) for truck in free]
    names = inherited_names(Plan(problem, start, new), workloads, taken=fixed)
    renamed = {truck.name: name for truck, name in zip(free, names, strict=True) if truck.name != name}
    if not renamed:
        return plan
    column = texts([renamed.get(name, name) for name in new.table["truck"].tolist()])
    return {**plan, new.table.name: new.table.put(np.arange(len(column)), {"truck": Cells(column)})}


def inherited_names(start: Plan, workloads: Sequence[Workload], taken: Collection[str]) -> list[str]:
    """A name for each workload, such that locked jobs, and then as many others as can, keep their truck and depot.

    That is an assignment problem. A truck of the start that is left over lends its name to a workload that has one of
    its jobs or its depot. Any other workload gets a new name.
    """
    from scipy.optimize import linear_sum_assignment  # It is slow to load, and only solving needs it.

    old_names = [name for name in start.trucks if name and name not in taken]
    shared_jobs = np.zeros((len(workloads), len(old_names)), dtype=np.int64)
    shared_locks = np.zeros_like(shared_jobs)
    same_depot = np.zeros_like(shared_jobs)
    line_of = {job: line for line, workload in enumerate(workloads) for job in workload.jobs if job >= 0}
    for column, name in enumerate(old_names):
        truck = start.trucks[name]
        same_depot[:, column] = [truck.depot in (workload.depot, None) for workload in workloads]
        for row in truck.rows:
            if (line := line_of.get(start.job[row])) is not None:
                shared_jobs[line, column] += 1
                shared_locks[line, column] += start.locked[row]

    # One point in a rank outweighs all that the lower ranks can add up to.
    rank = len(start.table) + 1
    likeness = rank**2 * shared_locks + rank * shared_jobs * same_depot + (shared_jobs + same_depot > 0)
    pairs = zip(*linear_sum_assignment(likeness, maximize=True), strict=True)
    inherited = {line: old_names[column] for line, column in pairs if likeness[line, column]}
    new_names = truck_names([*start.trucks, *taken])
    return [inherited.get(line) or next(new_names) for line in range(len(workloads))]
