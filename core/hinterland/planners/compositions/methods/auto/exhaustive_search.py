"""Small cases exactly: list every possible wagon load, and let one MIP choose wagons and loads."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.mip import CompositionMip
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels.instance import IDLE_SCHEME, NO_SHIPMENT
from hinterland.planners.compositions.methods.kernels.load_enumeration import TOO_MANY, list_loads
from hinterland.planners.compositions.methods.train import Train, Trains
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Ints

_MOST_LOADS = 25_000
"""With more, HiGHS does worse than the other stages do in the same time."""


@dataclass(frozen=True)
class Choice:
    """The loads that are open to the wagons of one scheme on one service."""

    service: int
    scheme: int
    loads: Array
    """[load, place in the load]"""
    columns: list[int]
    """Those whose wagons have the scheme here."""
    extra_wagons: int
    """Wagons that have the scheme because of locked loads, less those that have lost it that way."""


def possible_loads(model: Model, family: Family, scheme: int, service: int, most: int) -> Array | None:
    """All loads but the empty one; None if there are more than `most`."""
    found = np.zeros((most + 1, POSITIONS), dtype=np.int32)
    count = list_loads(model.lookup, family.instance, scheme, family.candidates(service), found)
    return None if count == TOO_MANY else found[1:count].copy()


def list_choices(model: Model) -> list[list[Choice]] | None:
    """Per family; None if there are too many loads."""
    choices: list[list[Choice]] = [[] for _ in model.families]
    loads_left = _MOST_LOADS
    for family, own in zip(model.families, choices, strict=True):
        columns = np.flatnonzero(model.fleet.most[family.number] > 0)
        for service, usual_schemes in enumerate(family.usual_schemes[columns].T):
            locked = family.locked_wagons[family.locked_wagons["service"] == service]
            extra_wagons = Counter(locked["scheme"].tolist())
            extra_wagons.subtract(locked["usual_scheme"].tolist())
            for scheme in sorted({*usual_schemes.tolist(), *extra_wagons} - {IDLE_SCHEME}):
                loads = possible_loads(model, family, scheme, service, loads_left)
                if loads is None:
                    return None
                if len(loads):
                    own.append(
                        Choice(service, scheme, loads, columns[usual_schemes == scheme].tolist(), extra_wagons[scheme])
                    )
                    loads_left -= len(loads)
    return choices


def solve_exactly(model: Model, choices: list[list[Choice]], budget: Budget) -> tuple[Trains | None, float]:
    """The best trains found, and a proven bound. Neither, if the budget would end before HiGHS began to search."""
    presolving = work_costs.presolving(sum(len(choice.loads) for own in choices for choice in own))
    if presolving > budget.left:
        return None, np.inf
    mip = CompositionMip(model.fleet, whole=True)
    picks = [_add_family(mip, model, family, choices[family.number]) for family in model.families]
    budget.charge(work_costs.building_composition_mip(model.fleet) + presolving)
    solution = mip.programme.solve(budget, mip_feasibility_tolerance=1e-8)
    bound = solution.bound + mip.constant + model.fixed_earnings
    if solution.values is None:
        return None, bound
    wagons = mip.by_column(solution.values).round().astype(np.int64)
    if not model.fleet.is_feasible(wagons):
        return None, bound
    trains = [Train.empty(model, family, wagons[family.number]) for family in model.families]
    for train, own_choices, own_picks in zip(trains, choices, picks, strict=True):
        schemes = train.schemes()
        for choice, variables in zip(own_choices, own_picks, strict=True):
            loads = choice.loads[solution.values[variables] > 0.5]
            takers = np.flatnonzero(schemes[:, choice.service] == choice.scheme)
            train.loads[choice.service, takers[: len(loads)]] = loads
    return trains, bound


class LoadRows:
    """The rows that all loads of a family share: each shipment once, train weights, and acceptance targets."""

    def __init__(self, mip: CompositionMip, model: Model, family: Family) -> None:
        self._programme = programme = mip.programme
        self._family = family
        self._once = programme.add_rows(at_most=np.ones(len(family.shipments)))
        self._weight = programme.add_rows(at_most=family.residuals.spare_kg)
        is_open = mip.is_open[family.number]
        tare_kg = model.fleet.tare_kg[family.part]
        programme.add_entries(self._weight[:, None], mip.wagons[family.number, is_open], tare_kg[:, is_open])
        self._target = programme.add_rows(at_least=family.residuals.missing_units)
        shortfalls = programme.add_columns(-family.instance.penalty_per_unit)
        programme.add_entries(self._target, shortfalls)

    def add_loads(self, service: int, loads: Array) -> Ints:
        """Add a binary variable for each of these loads [load, place], and return them."""
        programme = self._programme
        instance = self._family.instance
        aboard = instance.shipments[loads]
        picks = programme.add_columns(aboard["revenue"].sum(axis=1), 0, 1, whole=True)
        programme.add_entries(self._once[loads], picks[:, None], loads != NO_SHIPMENT)
        programme.add_entries(
            self._target[instance.services[service]["connection"]], picks, aboard["units"].sum(axis=1)
        )
        for limited in self._family.weight_limits_of(service):
            programme.add_entries(self._weight[limited], picks, aboard["weight_kg"].sum(axis=1))
        return picks


def _add_family(mip: CompositionMip, model: Model, family: Family, choices: list[Choice]) -> list[Ints]:
    """Returns the variables of each choice's loads."""
    programme = mip.programme
    rows = LoadRows(mip, model, family)
    picks = [rows.add_loads(choice.service, choice.loads) for choice in choices]
    idle, is_in_train = _add_idle_wagons(mip, model, family)
    for choice, variables in zip(choices, picks, strict=True):
        enough_wagons = programme.add_rows(at_most=choice.extra_wagons)
        programme.add_entries(enough_wagons, variables)
        programme.add_entries(enough_wagons, mip.wagons[family.number, choice.columns], -1.0)
        is_lost = (idle["service"] == choice.service) & (idle["usual_scheme"] == choice.scheme)
        programme.add_entries(enough_wagons, is_in_train[is_lost])
    return picks


def _add_idle_wagons(mip: CompositionMip, model: Model, family: Family) -> tuple[Array, Ints]:
    """The wagons out of order that a train may have or lack, and for each a binary variable that is 1 if it has."""
    programme = mip.programme
    idle = family.idle_wagons
    least = model.fleet.least[family.number]
    most = model.fleet.most[family.number]
    idle = idle[(least[idle["column"]] <= idle["wagon"]) & (idle["wagon"] < most[idle["column"]])]
    is_in_train = programme.add_columns(np.zeros(len(idle)), 0, 1, whole=True)
    ends_before = programme.add_rows(at_most=idle["wagon"])
    programme.add_entries(ends_before, mip.wagons[family.number, idle["column"]])
    programme.add_entries(ends_before, is_in_train, idle["wagon"] - most[idle["column"]])
    return idle, is_in_train
