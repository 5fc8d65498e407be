"""Updates a start at a cost for each change: first it repairs and inserts, and then it briefly looks for more."""

from collections.abc import Sequence

import numpy as np

from hinterland.planners.barges.methods.auto.stability import Stability
from hinterland.planners.barges.methods.mip import Mip
from hinterland.planners.barges.methods.run import FOR_A_FIRST_PLAN_S, BargesRun, Candidate
from hinterland.planners.barges.methods.service_types import ServiceTypes
from hinterland.planners.barges.problem import Service
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Floats

# Each share is of the time that is left when its phase begins.
_BOUNDING_SHARE = 0.2
_USUAL_SERVICES_SHARE = 0.85
_INSERTING_SHARE = 0.6
_LONGEST_INSERTING_S = 10.0
_LONGEST_IMPROVING_S = 5.0
"""Branch and bound could go on for hours, and by then has found what is worth a change."""
_LONGEST_BOUNDING_S = 2.0


def update(run: BargesRun, budget: Budget) -> None:
    """The start's vessels keep their frequencies, unless the rules cannot be kept with those."""
    run.report("Bounding")
    run.all_types = Candidate(run.service_types.services)
    bounding = budget.part(_BOUNDING_SHARE, at_most=_LONGEST_BOUNDING_S)
    run.all_types.tighten(Mip(run.locked, run.all_types.service_type, bounding).lp_bound(bounding))

    usual = _usual_services(run)
    every = tuple(dict.fromkeys((*usual, *run.service_types.services)))
    _update_with(run, usual, budget.part(_USUAL_SERVICES_SHARE))
    if run.incumbent.objective is None and len(every) > len(usual) and not budget.expired:
        _update_with(run, every, budget)
    if run.best_worth is None:
        run.ensure_a_plan()

    run.prove_highest_bound()
    run.record_only(run.best_plan())


def _usual_services(run: BargesRun) -> Sequence[Service]:
    """Those of the start, and any that could join them; or else those that were asked for."""
    if run.parameters["barge_service"]:
        return run.service_types.services
    return ServiceTypes(run.problem, [*run.start.services, *run.locked.services], None).services


def _update_with(run: BargesRun, services: Sequence[Service], budget: Budget) -> None:
    run.report("Repairing and inserting")
    mip = Mip(run.locked, services, budget, earlier=run.start, least_penalty=run.change_cost * _decisions_at_most(run))
    stability = Stability(mip, run.start, run.change_cost)
    keeping = dict.fromkeys(stability.sound, 1.0)
    without_new_calls = keeping | dict.fromkeys(stability.new_calls, 0.0)
    values = _solve(run, mip, budget.regardless(FOR_A_FIRST_PLAN_S), without_new_calls, None)
    values = _solve(run, mip, budget.part(_INSERTING_SHARE, at_most=_LONGEST_INSERTING_S), keeping, values)

    run.report("Improving")
    _solve(run, mip, budget if values is None else budget.part(at_most=_LONGEST_IMPROVING_S), {}, values)


def _solve(run: BargesRun, mip: Mip, budget: Budget, fixed: dict[int, float], start: Floats | None) -> Floats | None:
    """Offer the best solution with these values of some columns, and return it; or the start if none was found."""
    columns = np.array(list(fixed), dtype=np.int64), np.array(list(fixed.values()))
    values = mip.programme.solve(budget, start=start, fixed=columns, in_subprocess=not fixed).values
    if values is None:
        return start
    run.offer(mip.tables(values))
    return values


def _decisions_at_most(run: BargesRun) -> int:
    return sum(map(len, run.start.tables.values()))
