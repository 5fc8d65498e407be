"""What a plan says of one thing, for the inspector."""

import numpy as np

from hinterland.planners.compositions.measures import fill
from hinterland.planners.compositions.notes import service_notes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import WHOLE
from hinterland.planners.compositions.refusals import in_words, refusals
from hinterland.planners.compositions.tables import PORTIONS
from hinterland.planners.compositions.train import running_numbers
from hinterland.tables.arrays import Bools
from hinterland_desktop import formats, weights
from hinterland_desktop.planners.compositions.train_bars import fill_words
from hinterland_desktop.planners.compositions.unit_types import meaning

Lines = list[tuple[str, str]]
_MOST_SERVICES_LISTED = 12


def details(plan: Plan, table: str, name: str) -> Lines:
    describe = {
        "shipments": _shipment,
        "services": _service,
        "connections": _connection,
        "families": _family,
        "wagon_types": _wagon_type,
    }
    number = getattr(plan.problem, table).numbers.get(name) if table in describe else None
    return [] if number is None else describe[table](plan, number)


def _shipment(plan: Plan, shipment: int) -> Lines:
    problem = plan.problem
    loads = plan.loads
    load = plan.load_of[shipment]
    options = plan.problem.options.of(shipment)
    listed = ", ".join(problem.services.names[options[:_MOST_SERVICES_LISTED]])
    if len(options) > _MOST_SERVICES_LISTED:
        listed += ", …"
    lines = [("Could take", listed), ("Unit", meaning(problem.shipments.table["shipment_type"][shipment]))]
    if load < 0:
        (reason,) = in_words(problem, refusals(plan, np.array([shipment])))
        return [("Refused", reason), *lines]
    name = problem.wagon_types.names[loads.wagon_type[load]]
    number = running_numbers(plan)[load]
    wagon = f"{name} no. {loads.wagon[load] + 1}, {PORTIONS[loads.portion[load]]}"
    place = [
        ("Rides", problem.services.names[loads.service[load]]),
        ("Wagon", "" if np.isnan(number) else formats.number(number)),
        ("Of its type", wagon),
        ("Position", str(loads.position[load] + 1)),
    ]
    return [*place, ("Locked", "yes" if loads.locked[load] else ""), *lines]


def _service(plan: Plan, service: int) -> Lines:
    services = plan.problem.services
    aboard = plan.loads.shipment[plan.loads.service == service]
    weight = formats.number(plan.train_weight_kg[service] / weights.choice.kg_per_unit)
    limit = formats.number(services.max_weight_kg[service] / weights.choice.kg_per_unit)
    return [
        ("Long leg", services.names[services.long_leg[service]] if services.long_leg[service] >= 0 else ""),
        ("Note", service_notes(plan)[service]),
        ("Has left", "yes" if services.has_left[service] else ""),
        ("Shipments", formats.number(len(aboard))),
        ("Fill", fill_words(fill(plan)[service])),
        (f"Weight ({weights.choice.unit})", f"{weight} of {limit}"),
        ("Revenue", formats.number(plan.problem.shipments.revenue[aboard].sum())),
    ]


def _connection(plan: Plan, connection: int) -> Lines:
    penalty = formats.number(plan.penalty[connection]) if plan.penalty[connection] else ""
    return [*_acceptance(plan, plan.problem.shipments.connection == connection), ("Penalty", penalty)]


def _family(plan: Plan, family: int) -> Lines:
    train = [
        ("Wagons", formats.number(plan.wagons[family].sum())),
        ("Length (m)", formats.number(plan.length_m[family, WHOLE])),
    ]
    return [*train, *_acceptance(plan, plan.problem.shipments.family == family)]


def _wagon_type(plan: Plan, wagon_type: int) -> Lines:
    users = plan.problem.families.names[plan.wagons[:, :, wagon_type].any(axis=1)]
    return [("Used", formats.number(plan.fleet_used[wagon_type])), ("By", ", ".join(users))]


def _acceptance(plan: Plan, offered: Bools) -> Lines:
    carried = offered & plan.carried
    return [
        ("Carried", f"{formats.number(int(carried.sum()))} of {formats.number(int(offered.sum()))}"),
        ("Revenue", formats.number(plan.problem.shipments.revenue[carried].sum())),
    ]
