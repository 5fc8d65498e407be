"""Small cases exactly: list every possible wagon load, and let one MILP choose wagons and loads."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.kernels.listing import list_loads
from hinterland.planners.compositions.methods.kernels.records import IDLE, NOBODY
from hinterland.planners.compositions.methods.master import Master
from hinterland.planners.compositions.methods.model import Family, Model
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.compositions.tables import POSITIONS
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Ints

_MOST_LOADS = 25_000


@dataclass(frozen=True)
class Choice:
    """The loads open to the wagons of one scheme on one service."""

    service: int
    scheme: int
    loads: Array
    columns: list[int]
    """Those whose wagons have the scheme here."""
    pinned: int
    """Wagons that have the scheme because of locked loads, less those that have lost it that way."""


def possible_loads(model: Model, family: Family, scheme: int, shipments: Array, most: int) -> Array | None:
    found = np.zeros((most + 1, POSITIONS), dtype=np.int32)
    count = list_loads(model.book, family.demand, scheme, shipments, found)
    return None if count < 0 else found[1:count].copy()


def list_choices(model: Model) -> list[list[Choice]] | None:
    """Per family; None if there are too many."""
    choices: list[list[Choice]] = []
    room = _MOST_LOADS
    for family in model.families:
        choices.append([])
        columns = np.flatnonzero(model.fleet.most[family.number] > 0)
        usual = family.schemes(columns, np.full(len(columns), -1)).T
        for service, run in enumerate(family.demand.services):
            pinned: dict[int, int] = defaultdict(int)
            for pin in family.pins[family.pins["service"] == service]:
                pinned[int(pin["scheme"])] += 1
                pinned[int(pin["whole_scheme"])] -= 1
            for scheme in sorted({*usual[service].tolist(), *pinned} - {IDLE}):
                loads = possible_loads(model, family, scheme, family.demand.candidates[run["first"] : run["end"]], room)
                if loads is None:
                    return None
                if len(loads):
                    choices[-1].append(
                        Choice(service, scheme, loads, columns[usual[service] == scheme].tolist(), pinned[scheme])
                    )
                    room -= len(loads)
    return choices


def solve_exactly(model: Model, choices: list[list[Choice]], budget: Budget) -> tuple[list[Train] | None, float]:
    """The best trains found, and a proven bound. Neither, if the budget would end before HiGHS began to search."""
    presolving = effort.presolving(sum(len(choice.loads) for own in choices for choice in own))
    if presolving > budget.left:
        return None, np.inf
    fleet = model.fleet
    master = Master(fleet, np.zeros(fleet.shape), fleet.least, fleet.most, whole=True)
    picks = [_add_family(master, model, family, own) for family, own in zip(model.families, choices, strict=True)]
    budget.charge(effort.building_master(fleet) + presolving)
    solution = master.programme.solve(budget, mip_feasibility_tolerance=1e-8)
    bound = solution.bound + master.constant + sum(family.fixed_earnings for family in model.families)
    wagons = master.wagons_in(solution)
    if wagons is None or solution.values is None or not fleet.is_feasible(whole := wagons.round().astype(np.int64)):
        return None, bound
    trains = [Train.empty(model, family, own) for family, own in zip(model.families, whole, strict=True)]
    for train, own, columns in zip(trains, choices, picks, strict=True):
        schemes = train.family.schemes(*train.lineup).T
        for choice, picked in zip(own, columns, strict=True):
            loads = choice.loads[solution.values[picked] > 0.5]
            train.loads[choice.service, np.flatnonzero(schemes[choice.service] == choice.scheme)[: len(loads)]] = loads
    return trains, bound


class LoadRows:
    """The rows that all loads of a family share: each shipment once, train weights, acceptance targets."""

    def __init__(self, master: Master, model: Model, family: Family) -> None:
        programme = master.programme
        ledger = family.ledger
        wagons = master.wagons[family.number]
        self._programme = programme
        self._demand = family.demand
        self._once = programme.add_rows(at_most=np.ones(len(family.shipments)))
        self._weight = programme.add_rows(at_most=ledger.spare_kg)
        tare_kg = model.fleet.size[2 + family.demand.services["is_long"]]
        programme.add_entries(self._weight[:, None], wagons[wagons >= 0], tare_kg[:, wagons >= 0])
        self._target = programme.add_rows(at_least=ledger.missing_units)
        programme.add_entries(self._target, programme.add_columns(-family.demand.penalty_per_unit))

    def add_loads(self, service: int, loads: Array) -> Ints:
        programme = self._programme
        aboard = self._demand.shipments[loads]
        run = self._demand.services[service]
        picks = programme.add_columns(aboard["revenue"].sum(axis=1), 0, 1, whole=True)
        programme.add_entries(self._once[loads], picks[:, None], loads != NOBODY)
        programme.add_entries(self._target[run["connection"]], picks, aboard["units"].sum(axis=1))
        for weighed in {service, run["shared"]} - {-1}:
            programme.add_entries(self._weight[weighed], picks, aboard["weight_kg"].sum(axis=1))
        return picks


def _add_family(master: Master, model: Model, family: Family, choices: list[Choice]) -> list[Ints]:
    programme = master.programme
    wagons = master.wagons[family.number]
    rows = LoadRows(master, model, family)
    picks = [rows.add_loads(choice.service, choice.loads) for choice in choices]
    for choice, columns in zip(choices, picks, strict=True):
        enough_wagons = programme.add_rows(at_most=choice.pinned)
        programme.add_entries(enough_wagons, columns)
        programme.add_entries(enough_wagons, wagons[choice.columns], -1.0)
    return picks
