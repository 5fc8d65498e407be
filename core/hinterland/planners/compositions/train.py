"""The train that runs a service: its wagons in order, with their running numbers and what they carry."""

from dataclasses import dataclass

from hinterland.planners.compositions.edits.loading import Wagon, loads_by_wagon, wagons_of
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import MAIN

MOST_WAGONS_LISTED = 500
"""Of one type in one portion. A mistyped count must not take all memory."""


@dataclass(frozen=True)
class TrainWagon:
    wagon: Wagon
    running_number: int | None
    """From 1 at the front. None for a wagon that loads name but that the train does not have."""
    loads: list[int]
    """Numbers in `plan.loads`, by position."""


def wagons_in_order(plan: Plan, service: int) -> list[TrainWagon]:
    """Every wagon of the train from the front, loaded or not, and then those that it lacks but has loads for.

    The through portion of a Y-shuttle is in front, so its wagons have the same numbers on both legs. On the short leg
    it carries the long leg's shipments: `plan.loads.service` tells them from the service's own.
    """
    services = plan.problem.services
    aboard = loads_by_wagon(plan, service)
    if services.long_leg[service] >= 0:
        for wagon, loads in loads_by_wagon(plan, services.long_leg[service]).items():
            aboard[wagon] = sorted([*aboard.get(wagon, []), *loads], key=plan.loads.position.__getitem__)
    composition = plan.wagons[services.family[service]].clip(max=MOST_WAGONS_LISTED)
    if services.is_long[service]:
        composition[MAIN] = 0
    wagons = wagons_of(composition)
    present = [TrainWagon(wagon, number, aboard.get(wagon, [])) for number, wagon in enumerate(wagons, start=1)]
    lacking = [TrainWagon(wagon, None, aboard[wagon]) for wagon in sorted(aboard.keys() - set(wagons))]
    return [*present, *lacking]
