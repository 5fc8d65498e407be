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
    """[family, portion, wagon type]: the counts that are locked."""
    least: Ints
    """[family, portion, wagon type]: the wagons that locked counts, locked loads and requirements ask for."""
    loads: Loads
    """The locked loads."""

    @classmethod
    def of(cls, plan: Plan) -> "Locks":
        loads = plan.loads.take(plan.loads.locked)
        family = plan.problem.services.family[loads.service]
        least = plan.problem.required.copy()
        np.maximum.at(least, (family, loads.portion, loads.wagon_type), loads.wagon + 1)
        return cls(fixed=plan.locked, least=np.where(plan.locked, plan.wagons, least), loads=loads)

    @classmethod
    def none(cls, problem: Problem) -> "Locks":
        """Nothing is locked, and only the requirements ask for wagons."""
        return cls.of(Plan(problem, {}))


def lock_obstacles(problem: Problem, start: Plan) -> list[Finding]:
    """The rules that the locked rows break whatever is added, since more wagons or loads mend none."""
    kept = {name: table.numbered().take(table["locked"] == "yes") for name, table in start.tables.items()}
    locks = Locks.of(Plan(problem, kept))
    table = kept["compositions"]
    implied = composition_table(problem, np.where(locks.fixed, 0, locks.least))
    kept["compositions"] = replace(table.appended(implied), source=table.source)
    return [
        replace(finding, message=f"The locked rows cannot be kept. {finding.message}")
        for finding in judge(Plan(problem, kept)).violations
        if finding.rule != "must-ride"
    ]
