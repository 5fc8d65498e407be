"""What a solver must keep of the plan it starts from: its locked rows, and its past."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hinterland.planners.compositions.check import judge
from hinterland.planners.compositions.plan import Loads, Plan, composition_table
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import COMPOSITIONS, LOADS, REFUSALS
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import Bools, Ints
from hinterland.tables.table import Table, Tables


@dataclass(frozen=True)
class Locks:
    start: Plan
    is_frozen: Bools
    """Per family, whether it has run with the start's wagons. They then stay, even if they break a rule."""
    fixed: Bools
    """[family, portion, wagon type]: the counts that are locked or frozen."""
    least: Ints
    """[family, portion, wagon type]: the wagons that fixed counts, locked loads and requirements ask for."""
    loads: Loads
    """The locked loads that are still to leave."""
    departed: Loads
    """The loads that have left, locked or not. They may break any rule."""

    @classmethod
    def of(cls, plan: Plan) -> "Locks":
        """A plan without any row does not say which wagons have run, and so freezes none."""
        problem = plan.problem
        is_frozen = problem.has_run & bool(len(plan.composition_table) or len(plan.load_table))
        fixed = plan.locked | is_frozen[:, None, None]
        loads = plan.loads.take(plan.loads.locked & ~plan.has_left)
        least = problem.required.copy()
        np.maximum.at(least, (problem.services.family[loads.service], loads.portion, loads.wagon_type), loads.wagon + 1)
        return cls(plan, is_frozen, fixed, np.where(fixed, plan.wagons, least), loads, plan.loads.take(plan.has_left))

    @classmethod
    def none(cls, problem: Problem) -> "Locks":
        """Nothing is locked, and only the requirements ask for wagons."""
        return cls.of(Plan(problem, {}))

    @cached_property
    def kept_loads(self) -> Loads:
        return Loads.joined([self.departed, self.loads])

    @cached_property
    def is_free(self) -> Bools:
        """Per shipment, whether a solver may decide on it: it could still ride, and no lock says where or whether."""
        is_free = ~self.start.is_locked_off & (self.start.problem.options.counts > 0)
        is_free[self.kept_loads.shipment] = False
        return is_free

    def tables_with(self, wagons: Ints, loads: Table) -> Tables:
        """A whole plan of these wagons and loads, with the start's locks on counts and refusals."""
        problem = self.start.problem
        compositions = composition_table(problem, wagons.reshape(problem.shape), self.start.locked)
        refusals = self.start.refusal_table
        is_known = problem.shipments.find(refusals["shipment"]) >= 0
        is_kept = is_known & (refusals["locked"] == "yes")
        return {COMPOSITIONS.name: compositions, LOADS.name: loads, REFUSALS.name: refusals.take(is_kept)}


def lock_obstacles(locks: Locks) -> list[Finding]:
    """The rules that the locked rows break whatever is added, since more wagons or loads mend none.

    What the past breaks by itself is no obstacle: it cannot be helped, and the rest still needs a plan.
    """
    start = locks.start
    problem = start.problem
    compositions = start.composition_table.numbered()
    loads = start.load_table.numbered()
    is_frozen = np.append(locks.is_frozen, False)[problem.families.find(compositions["family"])]
    is_frozen &= problem.wagon_types.find(compositions["wagon_type"]) >= 0
    has_left = np.append(problem.services.has_left, False)[problem.services.find(loads["service"])]
    is_count_locked = (compositions["locked"] == "yes") & ~is_frozen
    is_load_locked = (loads["locked"] == "yes") & ~has_left
    if not is_count_locked.any() and not is_load_locked.any():
        return []
    is_departed = np.zeros(len(loads), dtype=bool)
    is_departed[start.load_rows[start.has_left]] = True

    def violations(counts: Bools, rows: Bools, implied: Ints) -> list[Finding]:
        given = compositions.take(counts)
        wagons = replace(given.appended(composition_table(problem, implied)), source=given.source)
        plan = Plan(problem, {**start.tables, COMPOSITIONS.name: wagons, LOADS.name: loads.take(rows)})
        return [finding for finding in judge(plan).violations if finding.rule != "must-ride"]

    required = np.where(locks.is_frozen[:, None, None], 0, problem.required)
    of_the_past = {finding.message for finding in violations(is_frozen, is_departed, required)}
    with_locks = violations(
        is_frozen | is_count_locked, is_departed | is_load_locked, np.where(locks.fixed, 0, locks.least)
    )
    return [
        replace(finding, message=f"The locked rows cannot be kept. {finding.message}")
        for finding in with_locks
        if finding.message not in of_the_past
    ]
