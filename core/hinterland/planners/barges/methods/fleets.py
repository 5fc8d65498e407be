"""Service types: which vessels sail, and how often each."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from hinterland.errors import HinterlandError, quote, unknown
from hinterland.planners.barges.cycle import frequencies_in
from hinterland.planners.barges.plan import Plan
from hinterland.planners.barges.problem import Problem, Service
from hinterland.tables.parsing import as_list, items_of

Fleet = tuple[Service, ...]


def words_of(problem: Problem, fleet: Fleet) -> str:
    return as_list(map(problem.service_words, fleet))


def fleet_in(problem: Problem, words: str) -> Fleet:
    fleet = []
    for item in items_of(words):
        name, _, frequency = (part.strip() for part in item.rpartition(":"))
        if (vessel := problem.vessels.numbers.get(name)) is None:
            raise HinterlandError(
                f"barge_service: {unknown('vessel', name or item, problem.vessels.names)} Write VESSEL:FREQUENCY."
            )
        if (per_week := next(iter(frequencies_in(frequency)), None)) is None or per_week not in problem.frequencies[
            vessel
        ]:
            offered = " or ".join(f"{each:g}" for each in problem.frequencies[vessel])
            raise HinterlandError(f"barge_service: found {quote(item)}; expected a frequency of {offered}.")
        fleet.append(Service(vessel, per_week))
    if not len(fleet) == len({service.vessel for service in fleet}) <= problem.max_vessels:
        raise HinterlandError(f"barge_service: expected each vessel once, and at most {problem.max_vessels} of them.")
    return tuple(sorted(fleet))


def keeps_to(plan: Plan, only: str | None) -> bool:
    """Whether it sails no service outside the type that was asked for, if one was."""
    return not only or set(plan.services) <= set(fleet_in(plan.problem, only))


class Fleets:
    """Those that hold the locked services. Of vessels that differ only in name, the first are taken."""

    def __init__(self, problem: Problem, locked: Sequence[Service], only: str | None) -> None:
        self._locked = tuple({service.vessel: service for service in locked}.values())
        self.only = only and fleet_in(problem, only)
        if self.only and not set(self._locked) <= set(self.only):
            raise HinterlandError(f"barge_service must hold what is locked: {words_of(problem, self._locked)}.")
        alike = defaultdict[object, list[int]](list)
        for vessel, offered in enumerate(problem.frequencies):
            if all(service.vessel != vessel for service in self._locked):
                traits = problem.capacity, problem.day_cost, problem.km_cost, problem.anchor
                alike[*(each[vessel] for each in traits), *sorted(offered)].append(vessel)
        self._twins = list(alike.values())
        self._kinds = [
            (group, per_week) for group, twins in enumerate(self._twins) for per_week in problem.frequencies[twins[0]]
        ]
        self._room = max(0, min(problem.max_vessels - len(self._locked), sum(map(len, self._twins))))

    @property
    def services(self) -> Fleet:
        """All that any fleet could have."""
        free = (
            Service(vessel, per_week) for group, per_week in self._kinds for vessel in self._twins[group][: self._room]
        )
        return self.only or (*self._locked, *free)

    def every(self) -> Iterator[Fleet]:
        sizes = range(not self._locked, self._room + 1)
        return iter([self.only]) if self.only else (fleet for size in sizes for fleet in self._grown([], size))

    def largest(self) -> Iterator[Fleet]:
        """Any roundtrip may be left out, so these hold the plans of all."""
        return iter([self.only]) if self.only else self._grown([], self._room)

    def near(self, services: Sequence[Service], generator: np.random.Generator, changes: int) -> Fleet:
        """A largest fleet with as many of these as fit, the first ones first, but for some changes at random."""
        group_of = {vessel: group for group, twins in enumerate(self._twins) for vessel in twins}
        wanted = [self._kinds.index((group_of[s.vessel], s.per_week)) for s in services if s.vessel in group_of]
        kinds: list[int] = []
        for _ in range(min(changes, len(wanted))):
            wanted.pop(generator.integers(len(wanted)))
        while len(kinds) < self._room:
            kind = wanted.pop(0) if wanted else int(generator.integers(len(self._kinds)))
            kinds += [kind] * self._has_twin_left(kinds, kind)
        return self._named(sorted(kinds))

    def _has_twin_left(self, kinds: list[int], kind: int) -> bool:
        group = self._kinds[kind][0]
        return sum(self._kinds[other][0] == group for other in kinds) < len(self._twins[group])

    def _grown(self, kinds: list[int], size: int) -> Iterator[Fleet]:
        if len(kinds) == size:
            yield self._named(kinds)
            return
        for kind in range(kinds[-1] if kinds else 0, len(self._kinds)):
            group = self._kinds[kind][0]
            left = sum(map(len, self._twins[group:])) - sum(self._kinds[other][0] == group for other in kinds)
            if self._has_twin_left(kinds, kind) and left >= size - len(kinds):
                yield from self._grown([*kinds, kind], size)

    def _named(self, kinds: list[int]) -> Fleet:
        used = Counter[int]()
        fleet = list(self._locked)
        for group, per_week in (self._kinds[kind] for kind in kinds):
            fleet.append(Service(self._twins[group][used[group]], per_week))
            used[group] += 1
        return tuple(sorted(fleet))
