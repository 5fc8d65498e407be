"""The thesis's MILP (1) to (13) for one wagon on some services (4.2.3).

As there, x[s, t, p] says that shipment s rides service t in position p, y[t, c] that the wagon uses combination c on
service t, and z[a] by how much connection a misses its target.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import pulp

from hinterland.planners.compositions.methods import work_costs
from hinterland.planners.compositions.methods.family import Family
from hinterland.planners.compositions.methods.kernels.instance import Residuals
from hinterland.solving.budget import Budget
from hinterland.solving.pulp_models import minimise

Combination = Sequence[frozenset[int]]
"""Per position, the shipments that it takes: the thesis's parameter b."""


@dataclass(frozen=True)
class WagonRun:
    """The wagon on one service."""

    combinations: Sequence[Combination]
    aboard: Sequence[int]
    """Shipments that are on the wagon already, and stay."""
    added_at_start: Sequence[int]
    """Further shipments, for a solution to start from."""
    is_relaxed: bool = False


def best_loads(
    family: Family, residuals: Residuals, runs: Mapping[int, WagonRun], budget: Budget
) -> dict[int, list[int]]:
    """Per service that is not relaxed, the shipments to add. If time runs out, they are no worse than the start."""
    mip = _LoadingMip(family, residuals, runs)
    choices = sum(len(taken) for run in runs.values() for combination in run.combinations for taken in combination)
    budget.charge(work_costs.loading_milp(len(runs), len(mip.x), choices))
    if not mip.additions:
        return {}
    values = minimise(mip.model, budget, mip.start) or mip.start
    loads = defaultdict(list)
    for s, t, variable in mip.additions:
        if values.get(variable.name, 0.0) > 0.5 and not runs[t].is_relaxed:
            loads[t].append(s)
    return loads


class _LoadingMip:
    def __init__(self, family: Family, residuals: Residuals, runs: Mapping[int, WagonRun]) -> None:
        self._family = family
        self._items = family.instance.shipments
        self._residuals = residuals
        self._runs = runs
        self.model = pulp.LpProblem("loading", pulp.LpMinimize)
        self.x: dict[tuple[int, int, int], Any] = {}
        self.start: dict[str, float] = {}
        """The start's values that are not 0, by the name of their variable."""
        for t, run in runs.items():
            self._add_service(t, run)
        self.additions = [(s, t, variable) for (s, t, _), variable in self.x.items() if s not in runs[t].aboard]
        """The variables x of shipments that are not yet aboard. The others are in the residuals already."""
        self._add_each_shipment_once()
        self._add_weight_limits()
        revenue = pulp.lpSum(float(self._items[s]["revenue"]) * variable for s, _, variable in self.additions)
        self.model += self._add_targets() - revenue  # (1)

    def _add_service(self, t: int, run: WagonRun) -> None:
        if not run.combinations:
            return
        model = self.model
        x = self.x
        kind = pulp.LpContinuous if run.is_relaxed else pulp.LpInteger  # (10) and (11)
        y = [model.add_variable(f"y_{t}_{c}", 0, 1, kind) for c in range(len(run.combinations))]
        model += pulp.lpSum(y) <= 1, f"one_combination_{t}"  # (2)
        for p, takers in enumerate(zip(*run.combinations, strict=True)):
            shipments = sorted(frozenset().union(*takers))
            for s in shipments:
                x[s, t, p] = model.add_variable(f"x_{s}_{t}_{p}", 0, 1, kind)
                allowing = (chosen for chosen, taken in zip(y, takers, strict=True) if s in taken)
                model += x[s, t, p] <= pulp.lpSum(allowing), f"allowed_{s}_{t}_{p}"  # (5)
            if shipments:  # (3), tightened: a position holds one shipment only if the combination has it.
                using = (chosen for chosen, taken in zip(y, takers, strict=True) if taken)
                model += pulp.lpSum(x[s, t, p] for s in shipments) <= pulp.lpSum(using), f"position_{t}_{p}"

        load = [*run.aboard, *run.added_at_start]
        for chosen, combination in zip(y, run.combinations, strict=True):
            for positions in permutations(range(len(combination)), len(load)):
                placed = list(zip(load, positions, strict=True))
                if all(s in combination[p] for s, p in placed):
                    self.start[chosen.name] = 1.0
                    self.start |= {x[s, t, p].name: 1.0 for s, p in placed}
                    return

    def _add_each_shipment_once(self) -> None:
        """(4). A shipment that is aboard stays, but may change its position."""
        rides = defaultdict(list)
        for (s, _, _), variable in self.x.items():
            rides[s].append(variable)
        staying = {s for run in self._runs.values() for s in run.aboard}
        for s, variables in rides.items():
            count = pulp.lpSum(variables)
            self.model += (count == 1 if s in staying else count <= 1), f"once_{s}"

    def _add_weight_limits(self) -> None:
        """(6) and (7). A long leg's shipments also weigh on its short leg."""
        weights = defaultdict(list)
        for s, t, variable in self.additions:
            for limited in self._family.weight_limits_of(t):
                weights[limited].append(float(self._items[s]["weight_kg"]) * variable)
        for t, terms in weights.items():
            self.model += pulp.lpSum(terms) <= max(0.0, float(self._residuals.spare_kg[t])), f"weight_{t}"

    def _add_targets(self) -> Any:
        """(8), (9) and (13), in units and not in shares. Returns the sum of the penalties."""
        units = defaultdict(list)
        for s, _, variable in self.additions:
            units[int(self._items[s]["connection"])].append(float(self._items[s]["units"]) * variable)
        at_start = self._items[[s for run in self._runs.values() for s in run.added_at_start]]
        penalties = []
        for a, terms in units.items():
            penalty_per_unit = float(self._family.instance.penalty_per_unit[a])
            missing = float(self._residuals.missing_units[a])
            if penalty_per_unit > 0 and missing > 0:
                z = self.model.add_variable(f"z_{a}", lowBound=0)
                self.model += z + pulp.lpSum(terms) >= missing, f"target_{a}"
                penalties.append(penalty_per_unit * z)
                self.start[z.name] = max(0.0, missing - float(at_start["units"][at_start["connection"] == a].sum()))
        return pulp.lpSum(penalties)
