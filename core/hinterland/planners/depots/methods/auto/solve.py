"""The method `auto`: a rolling horizon of minimum-cost flows, with safety stock.

In every period, for each container type:

1. Take the forecasts within the lookahead, and extend them by their means so that slow lanes can be judged too.
2. Solve a minimum-cost flow on the time-space network of that window, by the network simplex. Stock earns a reward
   in steps that grow with the pool's past forecast errors, which keeps a safety stock.
3. Make only the moves of the first period, less any containers that a later locked move needs.

The flow is a relaxation: it may hold a container back from a waiting request, and the simulator may not. So once the
forecasts reach the last period and the window is small, an exact mixed-integer programme takes the place of step 2.

With a cost of a change, both models charge it for each move of the start whose containers they alter.

Beside that runs the perfect-information bound: the same flow or programme, once, over all periods and on the actual
flows. No policy can do better, since none knows more.
"""

from hinterland.planners.depots.methods.auto.perfect_information_bound import prove_bound
from hinterland.planners.depots.methods.auto.rolling_horizon import FewChanges, RollingHorizon
from hinterland.planners.depots.methods.run import DepotsRun
from hinterland.planners.depots.problem import Problem
from hinterland.planners.planner import Outcome, Request


def solve(request: Request[Problem]) -> Outcome:
    run = DepotsRun(request)
    policy = FewChanges(run) if run.change_cost else RollingHorizon(run)
    if run.parameters["depot_bound"]:
        run.budget.together(lambda: run.play(policy), lambda: prove_bound(run))
    else:
        run.play(policy)
    return run.outcome()
