"""Service types: which vessels sail, and how often each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hinterland.errors import HinterlandError, quote, unknown
from hinterland.planners.barges.cycle import frequencies_in
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem, Service
from hinterland.tables.parsing import as_list, items_of

ServiceType = tuple[Service, ...]
"""Sorted by vessel, with each vessel once."""


def words_of(problem: Problem, service_type: ServiceType) -> str:
    """As the parameter `barge_service` spells it."""
    return as_list(map(problem.service_words, service_type))


def parse_service_type(problem: Problem, words: str) -> ServiceType:
    """The reverse of `words_of`. Words that name no service type of this input raise a HinterlandError."""
    services = [_parse_service(problem, item) for item in items_of(words)]
    vessels = {service.vessel for service in services}
    if len(vessels) < len(services) or len(vessels) > problem.max_vessels:
        raise HinterlandError(f"barge_service: expected each vessel once, and at most {problem.max_vessels} of them.")
    return tuple(sorted(services))


def _parse_service(problem: Problem, item: str) -> Service:
    name, _, frequency = (part.strip() for part in item.rpartition(":"))
    vessel = problem.vessels.numbers.get(name)
    if vessel is None:
        complaint = unknown("vessel", name or item, problem.vessels.names)
        raise HinterlandError(f"barge_service: {complaint} Write VESSEL:FREQUENCY.")
    per_week = next(iter(frequencies_in(frequency)), None)
    if per_week is None or per_week not in problem.frequencies[vessel]:
        offered = " or ".join(f"{each:g}" for each in problem.frequencies[vessel])
        raise HinterlandError(f"barge_service: found {quote(item)}; expected a frequency of {offered}.")
    return Service(vessel, per_week)


def keeps_to(plan: Plan, requested: str | None) -> bool:
    """Whether a plan sails no service outside the type that was asked for, if one was."""
    return not requested or set(plan.services) <= set(parse_service_type(plan.problem, requested))


class _Option(NamedTuple):
    """Any one vessel of a class, at a frequency."""

    vessel_class: int
    per_week: float


class ServiceTypes:
    """The service types among which a run may choose: all that hold the locked services, or the one requested.

    Vessels that differ only in name form a class. A type takes the first vessels of a class, so no two types differ
    only in names. Inside this class, a type is a sorted list of places in `_options`.
    """

    def __init__(self, problem: Problem, locked: Sequence[Service], requested: str | None) -> None:
        locked_by_vessel = {service.vessel: service for service in locked}
        self._locked = tuple(locked_by_vessel.values())
        self._requested = parse_service_type(problem, requested) if requested else ()
        if self._requested and not set(self._locked) <= set(self._requested):
            raise HinterlandError(f"barge_service must hold what is locked: {words_of(problem, self._locked)}.")

        free_vessels = [vessel for vessel in range(len(problem.vessels)) if vessel not in locked_by_vessel]
        self._classes = _vessel_classes(problem, free_vessels)
        self._options = [
            _Option(vessel_class, per_week)
            for vessel_class, vessels in enumerate(self._classes)
            for per_week in problem.frequencies[vessels[0]]
        ]
        self._room = max(0, min(problem.max_vessels - len(self._locked), len(free_vessels)))
        """How many vessels may sail besides the locked ones."""

    @property
    def interchangeable(self) -> list[list[int]]:
        """The groups of vessels that could swap their work in any plan."""
        return [] if self._requested else [vessels for vessels in self._classes if len(vessels) > 1]

    @property
    def services(self) -> tuple[Service, ...]:
        """All that any type could have. A vessel is in it once for each of its frequencies."""
        if self._requested:
            return self._requested
        services = list(self._locked)
        for option in self._options:
            vessels = self._classes[option.vessel_class][: self._room]
            services += [Service(vessel, option.per_week) for vessel in vessels]
        return tuple(services)

    def every(self) -> Iterator[ServiceType]:
        """Those with the fewest vessels first."""
        if self._requested:
            yield self._requested
            return
        fewest = 0 if self._locked else 1
        for size in range(fewest, self._room + 1):
            yield from self._completions([], size)

    def largest(self) -> Iterator[ServiceType]:
        """Those with the most vessels. Any roundtrip may be left out, so these hold the plans of all."""
        return iter([self._requested]) if self._requested else self._completions([], self._room)

    def near(self, services: Sequence[Service], generator: np.random.Generator, *, changes: int) -> ServiceType:
        """A largest type with as many of these services as fit, the first ones first, but for some random changes."""
        class_of = {vessel: number for number, vessels in enumerate(self._classes) for vessel in vessels}
        wanted = [
            self._options.index(_Option(class_of[service.vessel], service.per_week))
            for service in services
            if service.vessel in class_of
        ]
        for _ in range(min(changes, len(wanted))):
            wanted.pop(generator.integers(len(wanted)))
        chosen: list[int] = []
        while len(chosen) < self._room:
            option = wanted.pop(0) if wanted else int(generator.integers(len(self._options)))
            if self._vessels_left(chosen, self._options[option].vessel_class):
                chosen.append(option)
        return self._with_vessels(sorted(chosen))

    def _vessels_left(self, chosen: list[int], vessel_class: int) -> int:
        taken = sum(self._options[option].vessel_class == vessel_class for option in chosen)
        return len(self._classes[vessel_class]) - taken

    def _completions(self, chosen: list[int], size: int) -> Iterator[ServiceType]:
        """All types of this size that begin with the chosen options."""
        if len(chosen) == size:
            yield self._with_vessels(chosen)
            return
        for option in range(max(chosen, default=0), len(self._options)):
            vessel_class = self._options[option].vessel_class
            in_this_class = self._vessels_left(chosen, vessel_class)
            in_later_classes = sum(map(len, self._classes[vessel_class + 1 :]))
            if in_this_class and len(chosen) + in_this_class + in_later_classes >= size:
                yield from self._completions([*chosen, option], size)

    def _with_vessels(self, chosen: list[int]) -> ServiceType:
        """The locked services, and for each option the next vessel of its class."""
        taken = Counter[int]()
        services = list(self._locked)
        for option in chosen:
            vessel_class, per_week = self._options[option]
            services.append(Service(self._classes[vessel_class][taken[vessel_class]], per_week))
            taken[vessel_class] += 1
        return tuple(sorted(services))


def _vessel_classes(problem: Problem, vessels: list[int]) -> list[list[int]]:
    """The vessels, grouped with those from which they differ only in name."""
    classes = defaultdict[object, list[int]](list)
    for vessel in vessels:
        costs = problem.day_cost[vessel], problem.km_cost[vessel]
        rhythm = problem.departure_day[vessel], frozenset(problem.frequencies[vessel])
        classes[problem.capacity[vessel], costs, rhythm].append(vessel)
    return list(classes.values())
