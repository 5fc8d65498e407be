"""The paper of a plan: a load list for each train."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np

from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.decks import stretches_on
from hinterland.planners.compositions.notes import OUT_OF_ORDER, idle_wagons, service_notes, shipment_notes
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import as_times
from hinterland.planners.compositions.tables import THROUGH
from hinterland.planners.compositions.train import TrainWagon, wagons_in_order
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.printout import Fact, Printout, Section, Sheet, Vehicle
from hinterland.tables.report import Listing, Series, Style

_WAGON_COLUMNS = {"No.": Style.COUNT, "Wagon type": Style.TEXT, "Wagon gross (kg)": Style.COUNT}
_LOAD_COLUMNS = {
    "Pos.": Style.COUNT,
    "Shipment": Style.TEXT,
    "Type": Style.TEXT,
    "Weight (kg)": Style.COUNT,
    "Revenue": Style.MONEY,
    "Note": Style.TEXT,
}
_PART = "Part of the train"
_EMPTY_WAGON = (None, "empty", "", None, None)


def trains(plan: Plan) -> Listing:
    problem = plan.problem
    services = problem.services
    order = np.argsort(services.departure, kind="stable")
    connection = services.connection[order]
    series = [
        Series("Service", services.names[order]),
        Series("Leaving from", problem.connections.origin[connection]),
        Series("On", as_times(services.departure[order]), Style.TIME),
        Series("Going to", problem.connections.destination[connection]),
        Series("Family", problem.families.names[services.family[order]]),
    ]
    return Listing("Services", series)


def load_lists(plan: Plan, names: Sequence[str]) -> Iterator[Sheet]:
    is_misplaced = misplaced_loads(plan)
    notes = service_notes(plan)
    services = (plan.problem.services.numbers[name] for name in names)
    return (_load_list(plan, service, is_misplaced, notes[service]) for service in services)


def _load_list(plan: Plan, service: int, is_misplaced: Bools, note: str) -> Sheet:
    problem = plan.problem
    services = problem.services
    train = wagons_in_order(plan, service)
    is_line_broken = [flag for each in train for flag in is_misplaced[each.loads].tolist() or [False]]
    section = Section(
        _lines(plan, service, train),
        group_by=_PART,
        totals=("Wagon gross (kg)", "Weight (kg)", "Revenue"),
        once=tuple(_WAGON_COLUMNS),
        if_empty="This train has no wagons.",
        broken_lines={line for line, is_broken in enumerate(is_line_broken) if is_broken},
    )
    drawing = [
        Vehicle(
            str(each.running_number),
            problem.wagon_types.length_m[each.wagon.wagon_type],
            stretches_on(plan, each),
            breaks_rule=bool(is_misplaced[each.loads].any()),
        )
        for each in train
        if each.running_number
    ]
    facts = [*_journey(plan, service), *_measures(plan, service, train)]
    title = f"Load list of service {services.names[service]}"
    return Sheet(f"{title} ({note})" if note else title, facts, [section], drawing=drawing)


def _journey(plan: Plan, service: int) -> list[Fact]:
    services = plan.problem.services
    connections = plan.problem.connections
    connection = services.connection[service]
    facts = [
        Fact("From", connections.origin[connection]),
        Fact("Departure", _moment(services.departure, service), Style.TIME),
        Fact("To", connections.destination[connection]),
        Fact("Arrival", _moment(services.arrival, service), Style.TIME),
        Fact("Family", plan.problem.families.names[services.family[service]]),
    ]
    if services.delay_min[service]:
        facts.append(
            Fact("Timetabled departure", _moment(services.departure - services.delay_min, service), Style.TIME)
        )
    for partner in (services.long_leg[service], services.short_leg[service]):
        if partner >= 0:
            facts.append(Fact("Coupled to", _service_words(plan, partner)))
    return facts


def _measures(plan: Plan, service: int, train: Sequence[TrainWagon]) -> list[Fact]:
    problem = plan.problem
    services = problem.services
    part = services.family[service], services.part[service]
    present = [each for each in train if each.running_number]
    empty = sum(not each.loads for each in present)
    return [
        Fact("Wagons", len(present), Style.COUNT),
        Fact("Empty wagons", empty, Style.COUNT),
        Fact("Shipments", sum(len(each.loads) for each in train), Style.COUNT),
        Fact("Length", plan.length_m[part], Style.DECIMAL, "m", problem.families.max_length_m[part]),
        Fact("Tare", plan.tare_kg[part], Style.COUNT, "kg"),
        Fact("Gross weight", plan.train_weight_kg[service], Style.COUNT, "kg", services.max_weight_kg[service]),
    ]


def _lines(plan: Plan, service: int, train: Sequence[TrainWagon]) -> Listing:
    """A line for each load, and one for each empty wagon."""
    shipments = plan.problem.shipments
    types = plan.problem.wagon_types
    shipment_types = shipments.table["shipment_type"]
    has_portions = len({each.wagon.portion for each in train if each.running_number}) > 1
    idle = idle_wagons(plan.problem, service)
    rows = []
    shipment_rows: list[int] = []
    for each in train:
        aboard = plan.loads.shipment[each.loads]
        wagon_type = each.wagon.wagon_type
        if each.running_number:
            part = _portion_words(plan, service, each.wagon.portion) if has_portions else ""
            name = types.names[wagon_type]
            tare_kg = types.tare_kg[wagon_type]
        else:
            part = "On wagons that this train does not have"
            name = f"{types.names[wagon_type]} number {each.wagon.number + 1}"
            tare_kg = 0.0
        wagon = (part, each.running_number, name, tare_kg + shipments.weight_kg[aboard].sum())
        loads = [
            (position + 1, shipments.names[one], shipment_types[one], shipments.weight_kg[one], shipments.revenue[one])
            for position, one in zip(plan.loads.position[each.loads], aboard, strict=True)
        ]
        notes = shipment_notes(plan.problem, aboard).tolist() or [""]
        rows += [
            (*wagon, *load, OUT_OF_ORDER if each.wagon in idle else note)
            for load, note in zip(loads or [_EMPTY_WAGON], notes, strict=True)
        ]
        shipment_rows += aboard.tolist() or [-1]
    listing = Listing.of("Wagons from the front", {_PART: Style.TEXT, **_WAGON_COLUMNS, **_LOAD_COLUMNS}, rows)
    if all(row[-1] == "" for row in rows):
        listing = listing.without("Note")
    return listing.standing_for("shipments", np.array(shipment_rows, dtype=np.int64))


def _portion_words(plan: Plan, service: int, portion: int) -> str:
    long_leg = plan.problem.services.long_leg[service]
    if portion != THROUGH:
        return f"Main portion: {_service_words(plan, service)}"
    return f"Through portion: {_service_words(plan, long_leg if long_leg >= 0 else service)}"


def _service_words(plan: Plan, service: int) -> str:
    services = plan.problem.services
    connections = plan.problem.connections
    connection = services.connection[service]
    return f"{services.names[service]}, {connections.origin[connection]} to {connections.destination[connection]}"


def _moment(minutes: Ints, service: int) -> datetime:
    moment: datetime = as_times(minutes[service]).item()
    return moment


PRINTOUTS = (
    Printout("Load lists", trains, load_lists, selected_in="services", own_columns_of=("shipments",), has_money=True),
)
