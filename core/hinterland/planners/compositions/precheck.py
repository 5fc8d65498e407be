"""What can be said of the input before there is a plan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hinterland.errors import quote
from hinterland.planners.compositions.check import composition_violations, weight_violations
from hinterland.planners.compositions.notes import duration
from hinterland.planners.compositions.outages import runs_of
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import SLACK, Problem
from hinterland.planners.compositions.rotation import rotation
from hinterland.planners.compositions.tables import COMPOSITIONS, MAIN, THROUGH, WAGON_OUTAGES
from hinterland.planners.plausibility.findings import one_warning
from hinterland.planners.verdict import Finding, rows_of
from hinterland.tables.arrays import among
from hinterland.tables.likeness import Spellings
from hinterland.tables.table import Table


def warnings(problem: Problem) -> Iterator[Finding]:
    """Shipments are not blamed for a lack of any timetable or wagon, which has a warning of its own."""
    yield from _trainset_warnings(problem)
    yield from _limits_above_the_familys(problem)
    yield from _unlisted_locations(problem)
    yield from _missed_turnarounds(problem)
    yield from _idle_outages(problem)
    if len(problem.services):
        yield from _shipments_without_service(problem)
    if len(problem.wagon_types):
        yield from _limits_below_every_wagon(problem)
        yield from _shipments_without_wagon(problem)


def _trainset_warnings(problem: Problem) -> Iterator[Finding]:
    families = problem.families
    needed = rotation(problem).needed
    for family, portion in np.argwhere((needed > 0) & (needed != families.trainsets)):
        wanted = needed[family, portion]
        given = families.trainsets[family, portion]
        kind = "through trainset" if portion == THROUGH else "trainset"
        message = f"The timetable of {families.names[family]} needs {wanted} {kind}{'' if wanted == 1 else 's'}"
        if wanted > given:
            yield Finding.at("trainsets", families.table, family, f"{message}, and it has {given}.")
        else:
            cost = "The wagons of the spare ones are paid for, and stand idle."
            yield Finding.at("idle-trainsets", families.table, family, f"{message}, but it has {given}. {cost}")


def _missed_turnarounds(problem: Problem) -> Iterator[Finding]:
    """A delay is not passed on by itself, because the operator may have another way to make up for it."""
    services = problem.services
    trainset = rotation(problem).trainset
    timetabled = services.departure - services.delay_min
    for late in rows_of((services.delay_min > 0) & ~services.is_cancelled):
        shares_wagons = ((trainset == trainset[late]) & (trainset >= 0)).any(axis=1)
        is_later = (services.family == services.family[late]) & (timetabled > timetabled[late])
        later = np.flatnonzero(shares_wagons & is_later & ~services.is_cancelled)
        if not len(later):
            continue
        following = later[timetabled[later].argmin()]
        ready = services.arrival[late] + problem.families.turnaround_min[services.family[late]]
        if ready > services.departure[following] and not services.has_left[following]:
            lack = duration(np.ceil(ready - services.departure[following]))
            message = (
                f"The trainset of {services.names[late]} is ready {lack} "
                f"too late for its next run, {services.names[following]}. Delay that one too."
            )
            yield Finding.at("turnaround", services.table, late, message)


def _idle_outages(problem: Problem) -> Iterator[Finding]:
    table = problem.tables[WAGON_OUTAGES.name]
    for row in range(len(table)):
        if not len(runs_of(problem, row)):
            message = "No run has this family, portion, trainset, service and dates, so the row has no effect."
            yield Finding.at("idle-outage", table, row, message)


def _limits_above_the_familys(problem: Problem) -> Iterator[Finding]:
    """Whoever lowers a family's limit expects all its trains to keep it."""
    services = problem.services
    family_kg = problem.families.max_weight_kg[services.family, services.part]

    def describe(service: int) -> str:
        own = f"{services.names[service]} has its own weight limit of {services.max_weight_kg[service]:,.0f} kg"
        lower = f"its family's lower {family_kg[service]:,.0f} kg"
        return f"{own}, which counts in place of {lower}. Empty it to follow the family."

    return one_warning("own-limit", services.table, services.max_weight_kg > family_kg, describe)


def _limits_below_every_wagon(problem: Problem) -> Iterator[Finding]:
    families = problem.families
    types = problem.wagon_types
    for column, least, what, unit in (
        ("max_weight_kg", types.tare_kg.min(), "lightest weighs", "kg"),
        ("max_length_m", types.length_m.min(), "shortest measures", "m"),
    ):
        limits = families.table[column]
        for family in rows_of(limits + SLACK < least):
            message = (
                f"{column}: the limit of {limits[family]:,.10g} {unit} admits no wagon to {families.names[family]}. "
                f"The {what} {least:,.10g} {unit}."
            )
            yield Finding.at("no-wagon", families.table, family, message)


def _unlisted_locations(problem: Problem) -> Iterator[Finding]:
    """A name that is near a listed one has been reported as a near miss."""
    connections = problem.connections.table
    listed = problem.tables["locations"]["location"].tolist()
    spellings = Spellings(listed)
    for column in ("origin", "destination") if listed else ():
        for row in rows_of(~among(connections[column], listed)):
            name = connections[column][row]
            if not spellings.nearest(name):
                message = f"{column}: {quote(name)} is unknown; expected a location from the table locations."
                yield Finding.at("location", connections, row, message)


def _shipments_without_service(problem: Problem) -> Iterator[Finding]:
    shipments = problem.shipments
    last_departure = problem.services.departure.max()
    for shipment in rows_of(problem.windows.counts == 0):
        message = f"No service reaches {shipments.names[shipment]} in its window."
        if shipments.release[shipment] > last_departure:
            message += " It is ready only after the last train of the timetable has left."
        yield Finding.at("no-service", shipments.table, shipment, message)


def _shipments_without_wagon(problem: Problem) -> Iterator[Finding]:
    """One warning for each type that no wagon takes at any weight, and one for each other shipment."""
    shipments = problem.shipments
    every_type = np.arange(len(shipments.type_numbers))
    is_taken = np.zeros(len(every_type), dtype=bool)
    for scheme in problem.wagon_types.scheme:
        is_taken |= scheme.takes_alone(every_type, np.zeros(len(every_type)))

    def describe_type(shipment: int) -> str:
        kind = quote(shipments.table["shipment_type"][shipment])
        return (
            f"No wagon type can carry {shipments.names[shipment]}, because none has a loading scheme that lists {kind}."
        )

    for number in rows_of(~is_taken):
        yield from one_warning("no-wagon", shipments.table, shipments.type == number, describe_type)

    waiting = np.flatnonzero(is_taken[shipments.type])
    on_long_leg = problem.connections.is_long[shipments.connection]
    for wagon_type in range(len(problem.wagon_types)):
        allowed = problem.allowed[shipments.family[waiting], :, wagon_type]
        may_run = allowed[:, THROUGH] | (allowed[:, MAIN] & ~on_long_leg[waiting])
        waiting = waiting[~(may_run & problem.carries(wagon_type, waiting))]
    for shipment in waiting.tolist():
        what = f"{shipments.table['shipment_type'][shipment]} of {shipments.weight_kg[shipment]:,.0f} kg"
        message = f"No wagon type that is allowed on its connection can carry {shipments.names[shipment]} ({what})."
        yield Finding.at("no-wagon", shipments.table, shipment, message)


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
    for service, finding in zip(overweight, weight_violations(plan), strict=True):
        first_by_family.setdefault(services.family[service], finding)
    for family, finding in first_by_family.items():
        rows = [requirements.row_number(row) for row in requirements.where(family=problem.families.names[family])]
        message = f"The required wagons alone (rows {', '.join(map(str, rows))}) are too heavy. {finding.message}"
        yield Finding("weight", requirements.name, rows[0], message)
