"""What can be said of the input before there is a plan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hinterland.planners.compositions.check import composition_violations, weight_violations
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, Problem
from hinterland.planners.compositions.rotation import rotation
from hinterland.planners.compositions.tables import COMPOSITIONS, MAIN, THROUGH
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.table import Table
from hinterland.tables.validation import reference_faults


def warnings(problem: Problem) -> Iterator[Finding]:
    shipments, families = problem.shipments, problem.families
    needed = rotation(problem).needed
    for f, portion in np.argwhere(needed > families.trainsets):
        kind = "through trainsets" if portion == THROUGH else "trainsets"
        message = f"The timetable of {families.names[f]} needs {needed[f, portion]} {kind}, and it has "
        yield Finding.at("trainsets", families.table, f, f"{message}{families.trainsets[f, portion]}.")

    if len(problem.tables["locations"]):
        for fault in reference_faults(problem.connections.table, problem.tables, strict=False):
            yield Finding("location", fault.table, fault.row, f"{fault.column}: {fault.message}.")

    for s in rows_of(np.diff(problem.options.first) == 0):
        message = f"No service reaches {shipments.names[s]} in its window."
        yield Finding.at("no-service", shipments.table, s, message)

    waiting = np.arange(len(shipments))
    on_long_leg = problem.connections.is_long[shipments.connection]
    for k in range(len(problem.wagon_types)):
        allowed = problem.allowed[shipments.family[waiting], :, k]
        may_run = allowed[:, THROUGH] | (allowed[:, MAIN] & ~on_long_leg[waiting])
        waiting = waiting[~(may_run & problem.carries(k, waiting))]
    for s in waiting.tolist():
        what = f"{shipments.table['shipment_type'][s]} of {shipments.weight_kg[s]:,.0f} kg"
        message = f"No wagon type that is allowed on its connection can carry {shipments.names[s]} ({what})."
        yield Finding.at("no-wagon", shipments.table, s, message)


def obstacles(problem: Problem) -> Iterator[Finding]:
    """More wagons never mend a rule, so if the required ones alone break one, every plan does."""
    requirements = problem.tables["wagon_requirements"]
    columns = {name: requirements.cells[name] for name in requirements.spec.by_name}
    as_plan = replace(Table.of(COMPOSITIONS, columns), ids=requirements.ids, source=requirements.source)
    plan = Plan(problem, {COMPOSITIONS.name: as_plan})
    for finding in composition_violations(plan):
        message = f"The required wagons alone break this rule. {finding.message}"
        yield replace(finding, table=requirements.name, message=message)

    services = problem.services
    overweight = rows_of(plan.train_weight_kg > services.max_weight_kg + SLACK)
    first_by_family: dict[int, Finding] = {}
    for t, finding in zip(overweight, weight_violations(plan), strict=True):
        first_by_family.setdefault(services.family[t], finding)
    for family, finding in first_by_family.items():
        rows = [requirements.row_number(row) for row in requirements.where(family=problem.families.names[family])]
        message = f"The required wagons alone (rows {', '.join(map(str, rows))}) are too heavy. {finding.message}"
        yield Finding("weight", requirements.name, rows[0], message)
