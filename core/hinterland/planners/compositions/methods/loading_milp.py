"""The thesis's MILP (1) to (13) for one wagon on some services, to be read beside its section 4.2.3."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import pulp

from hinterland.planners.compositions.methods import effort
from hinterland.planners.compositions.methods.kernels.records import Demand, Ledger
from hinterland.solving.budget import Budget
from hinterland.solving.pulp_models import minimise

Combination = Sequence[frozenset[int]]
"""Per position, the shipments that it takes: the thesis's parameter b."""


@dataclass(frozen=True)
class Run:
    """One service, as the wagon meets it."""

    combinations: Sequence[Combination]
    aboard: Sequence[int]
    """Shipments that are on the wagon already, and stay."""
    start: Sequence[int]
    """A load to start from, which includes those."""
    is_relaxed: bool = False


def best_loads(demand: Demand, ledger: Ledger, runs: Mapping[int, Run], budget: Budget) -> dict[int, list[int]]:
    """Per service that is not relaxed, the shipments to add. If time runs out, no worse than the start."""
    model = pulp.LpProblem("loading", pulp.LpMinimize)
    x: dict[tuple[int, int, int], Any] = {}
    start: dict[str, float] = {}
    for t, run in runs.items():
        start |= _add_run(model, x, t, run)
    choices = sum(len(taken) for run in runs.values() for combination in run.combinations for taken in combination)
    budget.charge(effort.loading_milp(len(runs), len(x), choices))
    by_shipment = defaultdict(list)
    by_service = defaultdict(list)
    by_connection = defaultdict(list)
    revenue = []
    for (s, t, _), variable in x.items():
        by_shipment[s].append(variable)
        if s not in runs[t].aboard:
            item = demand.shipments[s]
            revenue.append(float(item["revenue"]) * variable)
            by_connection[int(item["connection"])].append(float(item["units"]) * variable)
            # (6) and (7): a long leg's shipments also weigh on its short leg.
            for weighed in {t, int(demand.services[t]["shared"])} - {-1}:
                by_service[weighed].append(float(item["weight_kg"]) * variable)
    if not revenue:
        return {}

    staying = {s for run in runs.values() for s in run.aboard}
    for s, rides in by_shipment.items():
        model += (pulp.lpSum(rides) == 1 if s in staying else pulp.lpSum(rides) <= 1), f"once_{s}"  # (4)
    for t, weights in by_service.items():
        model += pulp.lpSum(weights) <= max(0.0, float(ledger.spare_kg[t])), f"weight_{t}"
    penalties = []
    for a, units in by_connection.items():
        if demand.penalty_per_unit[a] > 0 and ledger.missing_units[a] > 0:
            z = model.add_variable(f"z_{a}", lowBound=0)
            missing = float(ledger.missing_units[a])
            model += z + pulp.lpSum(units) >= missing, f"target_{a}"  # (8), (9) and (13), in units, not shares.
            penalties.append(float(demand.penalty_per_unit[a]) * z)
            start[z.name] = max(0.0, missing - sum(_units_added(demand, run, a) for run in runs.values()))
    model += pulp.lpSum(penalties) - pulp.lpSum(revenue)  # (1)

    values = minimise(model, budget, start) or start
    loads = defaultdict(list)
    for (s, t, _), variable in x.items():
        if values.get(variable.name, 0.0) > 0.5 and not runs[t].is_relaxed and s not in runs[t].aboard:
            loads[t].append(s)
    return loads


def _add_run(model: Any, x: dict[tuple[int, int, int], Any], t: int, run: Run) -> dict[str, float]:
    """The variables and rules of one service. Returns the start's values."""
    kind = pulp.LpContinuous if run.is_relaxed else pulp.LpInteger  # (10) and (11)
    y = [model.add_variable(f"y_{t}_{c}", 0, 1, kind) for c in range(len(run.combinations))]
    if not y:
        return {}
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

    for chosen, combination in zip(y, run.combinations, strict=True):
        for places in permutations(range(len(combination)), len(run.start)):
            if all(s in combination[p] for s, p in zip(run.start, places, strict=True)):
                return {chosen.name: 1.0} | {x[s, t, p].name: 1.0 for s, p in zip(run.start, places, strict=True)}
    return {}


def _units_added(demand: Demand, run: Run, connection: int) -> float:
    added = demand.shipments[[s for s in run.start if s not in run.aboard]]
    return float(added["units"][added["connection"] == connection].sum())
