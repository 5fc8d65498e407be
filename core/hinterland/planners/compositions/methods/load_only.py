"""`load-only`, a method of ours: keep the given compositions, and load them by simulated annealing."""

from dataclasses import replace

from hinterland import limits
from hinterland.planners.compositions.check import misplaced_loads
from hinterland.planners.compositions.methods.baseline import baseline_details, initial_plan, value_initial_trains
from hinterland.planners.compositions.methods.load_annealing import Cooling, load_trains
from hinterland.planners.compositions.methods.locks import lock_obstacles
from hinterland.planners.compositions.methods.plan_tables import trains_of
from hinterland.planners.compositions.methods.run import CompositionsRun
from hinterland.planners.compositions.methods.train import Train, plain_profit
from hinterland.planners.compositions.methods.wagon_loader import has_room
from hinterland.planners.compositions.problem import Problem
from hinterland.planners.compositions.tables import COMPOSITIONS
from hinterland.planners.planner import Outcome, Request

_ROUNDS = [Cooling.thorough(moves_per_shipment) for moves_per_shipment in (30, 300, 5000)]
"""Ever longer, so that a good loading comes early whatever the budget."""
_NO_SEARCH = Cooling.thorough(moves_per_shipment=0)
_SHARE_PER_ROUND = 0.97
"""The rest is for writing the plan."""


def load_only(request: Request[Problem]) -> Outcome:
    run = CompositionsRun(request, any_wagons=True)
    problem = run.problem
    if not run.has_start:
        run.start = initial_plan(problem)
    start = run.start
    is_stuck = misplaced_loads(start) & start.loads.locked & ~start.has_left
    if is_stuck.any() and (obstacles := lock_obstacles(run.locks)):
        return Outcome(None, obstacles=obstacles)
    run.note_the_past()
    limits.WAGONS_PER_TRAINSET.check(int(start.wagons.max(initial=0)), "The plan")
    model = run.model
    if run.has_start:
        run.details |= value_initial_trains(model, run.budget)
    trains = trains_of(model, start, start.wagons.reshape(model.fleet.shape))
    run.report("Loading")
    has_choice = any(has_room(Train.empty(model, train.family, train.wagons)) for train in trains)
    for cooling in _ROUNDS if has_choice else [_NO_SEARCH]:
        trains = load_trains(trains, cooling, run.budget.part(_SHARE_PER_ROUND), run.generator)
        run.offer(trains)
    if not run.has_start:
        run.details |= baseline_details(problem, plain_profit(trains))
    unknown = [finding for finding in start.unknown if finding.table == COMPOSITIONS.name]
    return replace(run.outcome(), obstacles=unknown)
