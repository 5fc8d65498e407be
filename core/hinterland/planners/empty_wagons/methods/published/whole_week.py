"""`ip`: one integer programme for the whole week (section 4.2)."""

from hinterland.planners.empty_wagons import precheck
from hinterland.planners.empty_wagons.methods.published.programmes import Programmes
from hinterland.planners.empty_wagons.methods.run import EmptyWagonsRun
from hinterland.planners.empty_wagons.problem import Problem
from hinterland.planners.planner import Outcome, Request


def ip(request: Request[Problem]) -> Outcome:
    if obstacles := list(precheck.obstacles(request.problem)):
        return Outcome(None, obstacles=obstacles)
    run = EmptyWagonsRun(request)
    run.report("Solving the week")
    programmes = Programmes(run)
    answer = programmes.solve(run.week, run.budget)
    run.offer_moves(answer.moves or [])
    run.incumbent.prove(answer.bound)
    programmes.tell()
    return run.outcome()
