"""Our own method: bound the service types, race a search on each that could win, and tighten the bounds.

1. Any roundtrip may be left out, so only the service types with the most vessels matter. Each is bounded by the linear
   relaxation of its integer programme. If there are too many, one relaxation bounds them all and a sample is searched.
2. The types race by successive halving: each gets a short try, and then ever fewer get ever more time. A type whose
   bound is below the best plan drops out (`racing`).
3. The search on a type is simulated annealing on which vessel carries each order, with ejection and ruin-and-recreate
   moves (`annealing`). For an operator that gives a plan.
4. For a line it gives only a sketch. A local search then changes calls and charter days, and values each design by a
   linear programme for the cargo and the empties (`local_search`). A small integer programme makes the TEU whole.
5. At the end the searches go on beside a best-first bounding: the type with the highest bound gets a disaggregated
   relaxation, and then branch and bound with the best plan as its cutoff (`bounding`).

With a start and a cost of changes, it updates that plan instead (`updating`).
"""

from dataclasses import replace
from functools import partial

import numpy as np

from hinterland.planners.barges.methods.auto.bounding import Bounding, can_tighten_bounds
from hinterland.planners.barges.methods.auto.racing import Race
from hinterland.planners.barges.methods.auto.updating import update
from hinterland.planners.barges.methods.run import BargesRun
from hinterland.planners.barges.problem import Problem
from hinterland.planners.planner import Outcome, Request
from hinterland.solving.budget import Budget

# Each share is of the time that is left when its phase begins.
_SOLVING_SHARE = 0.985
"""The rest is for checking and reporting the plan."""
_FIRST_BOUNDS_SHARE = 0.2
_RACE_SHARE = 0.62
_RACE_SHARE_IF_PROVABLE = 0.3
"""Where the bounds can be tightened, that finds good plans too, and so gets more of the time."""
_LAST_SEARCH_SHARE_ALONE = 0.4
"""With one worker, which can only bound once it has stopped searching."""
_LAST_SEARCH_SHARE_IF_PROVABLE = 0.6
"""With several, after which those that searched join the bounding."""


def solve(request: Request[Problem]) -> Outcome:
    request.report("First plan")
    run = BargesRun(request)
    budget = run.budget.part(_SOLVING_SHARE)
    if run.is_update:
        update(run, budget)
        return run.outcome()
    race = Race(run, np.random.default_rng(budget.seed))

    run.report("Bounding the service types")
    race.enter_service_types(budget.part(_FIRST_BOUNDS_SHARE))

    run.report("Comparing service types")
    race_share = _RACE_SHARE_IF_PROVABLE if can_tighten_bounds(run) else _RACE_SHARE
    race.run_heats(budget.part(race_share))

    run.report("Improving and proving")
    _improve_and_prove(run, race, budget)
    run.prove_highest_bound()
    run.record_comparison()
    return run.outcome()


def _improve_and_prove(run: BargesRun, race: Race, budget: Budget) -> None:
    """Half of the workers search while the others bound."""
    if budget.workers == 1:
        search_share = _LAST_SEARCH_SHARE_ALONE
    elif can_tighten_bounds(run):
        search_share = _LAST_SEARCH_SHARE_IF_PROVABLE
    else:
        search_share = 1.0
    searchers = max(1, budget.workers // 2)
    search = partial(race.improve, replace(budget.part(search_share), workers=searchers))
    bound = partial(Bounding(run).work, budget)
    # One more than there are other workers: it is taken up when the search ends.
    bounders = budget.workers - searchers + 1
    budget.together(search, *(bound for _ in range(bounders)))
