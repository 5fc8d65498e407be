"""The train that runs a service: its wagons in order, with their running numbers and what they carry."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.tables import MAIN, THROUGH
from hinterland.tables.arrays import Floats, Ints

MOST_WAGONS_LISTED = 500
"""Of one type in one portion. A mistyped count must not take all memory."""


class Wagon(NamedTuple):
    portion: int
    wagon_type: int
    number: int
    """From 0."""

    @property
    def kind(self) -> tuple[int, int]:
        """Its index in a family's [portion, wagon type] counts."""
        return self.portion, self.wagon_type


@dataclass(frozen=True)
class TrainWagon:
    wagon: Wagon
    running_number: int | None
    """From 1 at the front. None for a wagon that loads name but that the train does not have."""
    loads: list[int]
    """Numbers in `plan.loads`, by position."""


def wagons_of(composition: Ints) -> list[Wagon]:
    """From [portion, wagon type] counts, with the through portion in front."""
    return [
        Wagon(portion, int(wagon_type), number)
        for portion in (THROUGH, MAIN)
        for wagon_type in np.flatnonzero(composition[portion])
        for number in range(composition[portion, wagon_type])
    ]


def loads_by_wagon(plan: Plan, service: int) -> dict[Wagon, list[int]]:
    """The numbers of the loads on each loaded wagon, by position."""
    loads = plan.loads
    found: dict[Wagon, list[int]] = {}
    for load in sorted(np.flatnonzero(loads.service == service).tolist(), key=loads.position.__getitem__):
        found.setdefault(wagon_under(plan, load), []).append(load)
    return found


def wagon_under(plan: Plan, load: int) -> Wagon:
    loads = plan.loads
    return Wagon(int(loads.portion[load]), int(loads.wagon_type[load]), int(loads.wagon[load]))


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


class Places(Protocol):
    """Wagons on services, with one entry for each in every array."""

    @property
    def service(self) -> Ints: ...
    @property
    def portion(self) -> Ints: ...
    @property
    def wagon_type(self) -> Ints: ...
    @property
    def wagon(self) -> Ints: ...


def running_numbers(plan: Plan, places: Places | None = None) -> Floats:
    """Per load, or other place, its wagon's number as `wagons_in_order` gives it; NaN if the train lacks the wagon."""
    loads = plan.loads if places is None else places
    counts = plan.wagons.clip(max=MOST_WAGONS_LISTED)
    in_front = counts.cumsum(axis=2) - counts
    in_front[:, MAIN] += counts[:, THROUGH].sum(axis=1, keepdims=True)
    services = plan.problem.services
    kind = (services.family[loads.service], loads.portion, loads.wagon_type)
    is_left_behind = services.is_long[loads.service] & (loads.portion == MAIN)
    is_present = (loads.wagon >= 0) & (loads.wagon < counts[kind]) & ~is_left_behind
    return np.where(is_present, in_front[kind] + loads.wagon + 1, np.nan)
