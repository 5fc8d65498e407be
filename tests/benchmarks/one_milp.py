"""The whole problem as one MILP in HiGHS: python -m tests.benchmarks.one_milp CASE SECONDS

It is what an analyst would try first, and is given a fair start.
 Wagons are not numbered, which would make every plan appear many times over.
Whole numbers say how many wagons of a service use each undominated combination. Those offer places, by
kind and weight level, and a place serves any shipment of its kind up to its level.
"""

import json
import sys
from collections import defaultdict

import numpy as np

import hinterland
from hinterland.planners.compositions.methods.arrays import Model
from hinterland.planners.compositions.methods.auto.exhaustive_search import LoadRows
from hinterland.planners.compositions.methods.auto.mip import CompositionMip
from hinterland.planners.compositions.methods.locks import Locks
from hinterland.planners.compositions.methods.plan_tables import plan_of
from hinterland.planners.compositions.methods.train import Train
from hinterland.planners.registry import PLANNERS
from hinterland.solving.budget import Budget


class Service:
    def __init__(self, mip, model, family, rows, number):
        self.model, self.number, programme = model, number, mip.programme
        columns = np.flatnonzero(mip.wagons[family.number] >= 0)
        candidates = family.candidates(number)
        items = family.instance.shipments[candidates]
        # A row per kind and level among the candidates. What is left over at one level passes to the one below.
        levels = np.unique(items["level"])
        places = programme.add_rows(at_most=np.zeros((len(model.kind_members), len(levels))))
        left_over = programme.add_columns(np.zeros_like(places[:, 1:]))
        programme.add_entries(places[:, 1:], left_over, 1.0)
        programme.add_entries(places[:, :-1], left_over, -1.0)
        self.kinds, which = np.nonzero(model.kind_members[:, items["type"]])
        self.shipments = candidates[which]
        self.rides = rows.add_loads(number, self.shipments[:, None])
        programme.add_entries(places[self.kinds, np.searchsorted(levels, items["level"][which])], self.rides)

        schemes, self.uses = family.schemes(columns, np.zeros_like(columns))[:, number], {}
        for scheme in set(schemes.tolist()) if len(levels) else ():
            kinds, limits = model.combinations(scheme)
            self.uses[scheme] = uses = programme.add_columns(np.zeros(len(kinds)), whole=True)
            highest = np.searchsorted(levels, limits, side="right") - 1
            programme.add_entries(places[kinds, highest], uses[:, None], -1.0 * (highest >= 0))
            programme.add_entries(enough := programme.add_rows(at_most=0.0), uses)
            programme.add_entries(enough, mip.wagons[family.number, columns[schemes == scheme]], -1.0)

    def load(self, train, values):
        """The heaviest shipment of a kind gets its strongest place, and so on down."""
        places, schemes = defaultdict(list), train.schemes()[:, self.number]
        for scheme, uses in self.uses.items():
            kinds, limits = self.model.combinations(scheme)
            chosen = np.repeat(np.arange(len(uses)), values[uses].round().astype(int))
            for wagon, combination in zip(np.flatnonzero(schemes == scheme), chosen, strict=False):
                for position, kind in enumerate(kinds[combination]):
                    places[kind].append((limits[combination, position], wagon, position))
        for kind, offered in places.items():
            riding = sorted(self.shipments[(values[self.rides] > 0.5) & (self.kinds == kind)], reverse=True)
            for shipment, (_, wagon, position) in zip(riding, sorted(offered, reverse=True), strict=False):
                train.loads[self.number, wagon, position] = shipment


def solve(tables, budget):
    """The plan and the bound; None without a plan."""
    problem = PLANNERS["compositions"].problem(tables)
    model = Model(problem, Locks.none(problem))
    mip = CompositionMip(model.fleet, whole=True)
    services = []
    for family in model.families:
        rows = LoadRows(mip, model, family)
        services.append([Service(mip, model, family, rows, number) for number in range(len(family.services))])
    solution = mip.programme.solve(budget)
    if solution.values is None:
        return None
    wagons = mip.by_column(solution.values).round().astype(np.int64)
    trains = [Train.empty(model, family, own) for family, own in zip(model.families, wagons, strict=True)]
    for train, own in zip(trains, services, strict=True):
        for service in own:
            service.load(train, solution.values)
    return plan_of(model, trains), solution.bound + mip.constant + model.fixed_earnings


if __name__ == "__main__":
    allowed, case = Budget.of(float(sys.argv[2])), hinterland.load(sys.argv[1])
    if found := solve(case, allowed):
        print(json.dumps(hinterland.check("compositions", case, found[0]).to_json()))
