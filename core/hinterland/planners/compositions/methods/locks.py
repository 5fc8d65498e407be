"""What a solver must keep of the plan it starts from."""

from dataclasses import dataclass, replace

import numpy as np

from hinterland.planners.compositions.check import judge
from hinterland.planners.compositions.plan import Loads, Plan, composition_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Bools, Ints


@dataclass(frozen=True)
class Locks:
    fixed: Bools
    """The composition's rows that are locked."""
    least: Ints
    """The wagons that locks and requirements ask for."""
    loads: Loads

    @classmethod
    def of(cls, plan: Plan) -> "Locks":
        loads = plan.loads.take(plan.loads.locked)
        least = plan.problem.required.copy()
        np.maximum.at(
            least, (plan.problem.services.family[loads.service], loads.portion, loads.wagon_type), loads.wagon + 1
        )
        return cls(plan.locked, np.where(plan.locked, plan.wagons, least), loads)


def lock_obstacles(problem: Problem, start: Plan) -> list[Finding]:
    """The rules that the locked rows break whatever is added, since more wagons or loads mend none."""
    kept = {name: table.numbered().take(table["locked"] == "yes") for name, table in start.tables.items()}
    locks = Locks.of(Plan(problem, kept))
    table = kept["compositions"]
    implied = composition_table(problem, locks.least * ~locks.fixed, np.zeros_like(locks.fixed))
    kept["compositions"] = replace(table.appended(implied), source=table.source)
    return [
        replace(finding, message=f"The locked rows cannot be kept. {finding.message}")
        for finding in judge(Plan(problem, kept)).violations
    ]
