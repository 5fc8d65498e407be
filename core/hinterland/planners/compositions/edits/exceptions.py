"""The exceptions of a week as edits. Each changes the input, and mends the plan as far as free places allow.

An exception goes before a lock, since a locked load cannot stay on a train that does not run. None changes the past.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.boarding import departure_of
from hinterland.planners.compositions.edits.locking import lock_refusals
from hinterland.planners.compositions.edits.rolling import rolled_over
from hinterland.planners.compositions.edits.swapping import Swaps
from hinterland.planners.compositions.outages import loading_service, out_of_order, runs_of, wagon_of
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import Problem, as_times
from hinterland.planners.compositions.refusals import in_words, refusals
from hinterland.planners.compositions.rotation import rotation
from hinterland.planners.compositions.tables import LOADS, PORTIONS, WAGON_OUTAGES
from hinterland.planners.compositions.train import Wagon
from hinterland.tables.arrays import Bools
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Value
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True)
class Mended:
    tables: Tables
    """Of the input and of the plan, to be changed in one step."""
    placed: Sequence[str] = ()
    """The shipments that were given a new place."""
    stranded: dict[str, str] = field(default_factory=dict)
    """Those that found none, each with the reason."""
    if_late: "Mended | None" = None
    """The same edit with later due times for stranded shipments, if that lets some of them ride."""


def hold(plan: Plan, shipments: Sequence[int], is_held: bool) -> Mended:
    """A held shipment is unloaded. One that is released stays refused until it is loaded."""
    table = _marked(plan.problem.shipments.table, shipments, "on_hold", is_held)
    if not is_held:
        return Mended({table.name: table})
    aboard = np.isin(plan.loads.shipment, shipments)
    _refuse_departed(plan.problem, plan.loads.service[aboard])
    return Mended({table.name: table, LOADS.name: plan.load_table.without(plan.load_rows[aboard])})


def insist(plan: Plan, shipments: Sequence[int], must_ride: bool) -> Mended:
    """A refused shipment that must ride takes a free place, or else that of the cheapest that it can replace."""
    own = plan.problem.shipments
    table = _marked(own.table, shipments, "must_ride", must_ride)
    if not must_ride:
        return Mended({table.name: table})
    if held := [own.names[each] for each in shipments if own.is_held[each]]:
        raise HinterlandError(f"{held[0]} is on hold. Release it first.")
    refused = [each for each in shipments if not plan.carried[each]]
    unlocked = lock_refusals(plan, np.array(refused, dtype=np.int64), False)
    plan = _rolled(Plan(plan.problem.with_table(table), {**plan.tables, **unlocked}), dict.fromkeys(refused, -1))
    bumped = {}
    for shipment in refused:
        if not plan.carried[shipment] and (other := _cheapest_rival(plan, shipment)) is not None:
            bumped[other] = int(plan.loads.service[plan.load_of[other]])
            plan = Plan(plan.problem, {**plan.tables, **Swaps(plan, shipment).tables(other)}, plan)
    return _account(_rolled(plan, bumped), [*refused, *bumped], table)


def _cheapest_rival(plan: Plan, shipment: int) -> int | None:
    shipments = plan.problem.shipments
    swaps = Swaps(plan, shipment)
    rivals = [other for service in plan.problem.options.of(shipment).tolist() for other in swaps.partners(service)]
    return min((each for each in rivals if not shipments.must_ride[each]), key=shipments.revenue.item, default=None)


def cancel(plan: Plan, services: Sequence[int]) -> Mended:
    """Their rows stay, and their loads roll over. A short leg takes its coupled long leg with it."""
    legs = _with_legs(services, plan.problem.services.long_leg[list(services)])
    _refuse_departed(plan.problem, legs)
    table = _marked(plan.problem.services.table, services, "run_cancelled", True)
    former_services = _services_of(plan, np.isin(plan.loads.service, legs))
    plan = _rolled(_under(plan, table), former_services)
    in_time = _account(plan, list(former_services), table)
    stranded = {shipment: service for shipment, service in former_services.items() if not plan.carried[shipment]}
    if not (arrivals := _next_arrivals(plan.problem, stranded)):
        return in_time
    plan_if_late = _rolled(
        _under(plan, _due_later(plan.problem, arrivals)), {each: stranded[each] for each in arrivals}
    )
    if not (late := {shipment: arrival for shipment, arrival in arrivals.items() if plan_if_late.carried[shipment]}):
        return in_time
    return replace(
        in_time, if_late=_account(plan_if_late, list(former_services), table, _due_later(plan.problem, late))
    )


def _next_arrivals(problem: Problem, former_services: dict[int, int]) -> dict[int, int]:
    """Per shipment, when the first service arrives that follows its own, takes load, and is too late for it."""
    services = problem.services
    arrivals = {}
    for shipment, former in former_services.items():
        follows = (services.connection == services.connection[former]) & (
            services.departure > services.departure[former]
        )
        is_late = follows & services.takes_load & (services.arrival > problem.shipments.due[shipment])
        if is_late.any():
            arrivals[shipment] = int(services.arrival[is_late].min())
    return arrivals


def _due_later(problem: Problem, arrivals: dict[int, int]) -> Table:
    return problem.shipments.table.put(list(arrivals), {"due": Cells(as_times(np.array(list(arrivals.values()))))})


def reinstate(plan: Plan, services: Sequence[int]) -> Mended:
    """Cancelled services run again, empty. A long leg needs its short leg to run too."""
    own = plan.problem.services
    table = _marked(own.table, _with_legs(services, own.short_leg[list(services)]), "run_cancelled", False)
    for service in services:
        if plan.problem.now is not None and own.departure[service] < plan.problem.now:
            raise HinterlandError(f"Service {own.names[service]} was due to leave before now, so it stays cancelled.")
    return Mended({table.name: table})


def delay(plan: Plan, services: Sequence[int], minutes: int) -> Mended:
    """So much later than the timetable, with a coupled leg that has not left. What misses its window rolls over."""
    own = plan.problem.services
    _refuse_departed(plan.problem, services)
    others = np.maximum(own.short_leg, own.long_leg)[list(services)]
    legs = _with_legs(services, others[~own.has_left[others]])
    table = own.table.put(legs, {"delayed_by_min": minutes or None})
    plan = _under(plan, table)
    own = plan.problem.services
    if gone := [own.names[leg] for leg in legs if own.has_left[leg]]:
        raise HinterlandError(f"Service {gone[0]} would then have left before now, and the past cannot be changed.")
    shipments = plan.problem.shipments
    loads = plan.loads
    is_early = own.departure[loads.service] < shipments.release[loads.shipment]
    is_late = own.arrival[loads.service] > shipments.due[loads.shipment]
    is_aboard = np.isin(loads.service, legs)
    in_time = _clear(plan, table, is_aboard & (is_early | is_late))
    if not in_time.stranded or not (is_aboard & is_late).any():
        return in_time
    arrivals = {shipment: int(own.arrival[leg]) for shipment, leg in _services_of(plan, is_aboard & is_late).items()}
    staying = _clear(plan, table, is_aboard & is_early)
    due_later = _due_later(plan.problem, arrivals)
    return replace(in_time, if_late=replace(staying, tables={**staying.tables, due_later.name: due_later}))


def out_for_one_run(plan: Plan, service: int, wagon: Wagon) -> Mended:
    """The row's dates are the run's departure, or it would spread to all runs if the service were deleted."""
    services = plan.problem.services
    departure = as_times(services.departure[service]).item()
    when = {"service": services.names[service], "out_from": departure, "out_until": departure}
    return _take_out(plan, service, wagon, when)


def out_on_trainset(plan: Plan, service: int, wagon: Wagon, first: datetime, last: datetime | None) -> Mended:
    """On the trainset that runs this service, for its departures between the two times."""
    if last is not None and last < first:
        raise HinterlandError("The wagon cannot be back before it is out of order.")
    trainset = rotation(plan.problem).trainset[loading_service(plan.problem, service, wagon), wagon.portion]
    return _take_out(plan, service, wagon, {"trainset": int(trainset) + 1, "out_from": first, "out_until": last})


def _take_out(plan: Plan, service: int, wagon: Wagon, when: dict[str, Value]) -> Mended:
    problem = plan.problem
    table = problem.tables[WAGON_OUTAGES.name].with_row(
        family=problem.families.names[problem.services.family[service]],
        portion=PORTIONS[wagon.portion],
        wagon_type=problem.wagon_types.names[wagon.wagon_type],
        wagon=wagon.number + 1,
        **when,
    )
    plan = _under(plan, table)
    runs = runs_of(plan.problem, len(table) - 1)
    if not len(runs):
        raise HinterlandError("This trainset has no departure between these dates.")
    _refuse_departed(problem, runs)
    return _clear(plan, table, np.isin(plan.loads.service, runs) & out_of_order(plan.problem).covers(plan.loads))


def back_in_order(plan: Plan, service: int, wagon: Wagon) -> Mended:
    """End each outage of this wagon that covers the run. It still holds for the departures before that one."""
    problem = plan.problem
    service = loading_service(problem, service, wagon)
    _refuse_departed(problem, [service])
    departure = problem.services.departure
    table = problem.tables[WAGON_OUTAGES.name]
    rows = [row for row in range(len(table)) if wagon_of(problem, row) == wagon and service in runs_of(problem, row)]
    begun = [row for row in rows if departure[runs_of(problem, row)].min() < departure[service]]
    table = table.put(begun, {"out_until": as_times(departure[service] - 1).item()})
    return Mended({table.name: table.without([row for row in rows if row not in begun])})


def _marked(table: Table, rows: Sequence[int], column: str, is_set: bool) -> Table:
    """A mark that is taken off leaves an empty cell, so that the input is again what it was."""
    return table.put(rows, {column: "yes" if is_set else None})


def _with_legs(services: Sequence[int], coupled: Iterable[int]) -> list[int]:
    return sorted({*services, *(int(leg) for leg in coupled if leg >= 0)})


def _refuse_departed(problem: Problem, services: Iterable[int]) -> None:
    for service in services:
        if objection := departure_of(problem, service):
            raise HinterlandError(objection.reason)


def _under(plan: Plan, changed_input: Table) -> Plan:
    return Plan(plan.problem.with_table(changed_input), plan.tables)


def _rolled(plan: Plan, former_services: dict[int, int]) -> Plan:
    if not former_services:
        return plan
    return Plan(plan.problem, {**plan.tables, LOADS.name: rolled_over(plan, former_services)}, plan)


def _clear(plan: Plan, changed_input: Table, displaced: Bools) -> Mended:
    """Roll these loads over."""
    former_services = _services_of(plan, displaced)
    return _account(_rolled(plan, former_services), list(former_services), changed_input)


def _services_of(plan: Plan, loads: Bools) -> dict[int, int]:
    """By shipment."""
    return dict(zip(plan.loads.shipment[loads].tolist(), plan.loads.service[loads].tolist(), strict=True))


def _account(plan: Plan, shipments: Sequence[int], *changed_input: Table) -> Mended:
    """Say what has become of these shipments."""
    names = plan.problem.shipments.names
    refused = refusals(plan, np.array(shipments, dtype=np.int64))
    return Mended(
        {table.name: table for table in (*changed_input, *plan.tables.values())},
        placed=[names[each] for each in shipments if plan.carried[each]],
        stranded=dict(zip(names[refused.shipments], in_words(plan.problem, refused), strict=True)),
    )
