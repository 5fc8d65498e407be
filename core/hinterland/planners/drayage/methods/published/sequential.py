"""The first step of the sequential approach: the empties get their least km (4.4.1), or least minutes (7.4.1)."""

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.allocation import EmptyMoves, allocate_empties, empty_moves, with_handling
from hinterland.planners.drayage.methods.network import Network
from hinterland.planners.drayage.methods.run import DrayageRun
from hinterland.planners.drayage.roads import TOLERANCE_MIN, Clock
from hinterland.tables.arrays import Array, Floats


def allocated_network(run: DrayageRun) -> Network:
    """The run's network with one move for each empty."""
    network = run.network
    run.budget.charge(work_costs.allocation(network))
    if run.problem.clock.is_constant:
        return allocate_empties(network, empty_moves(network, run.problem.km))
    return allocate_empties(network, with_handling(network, _least_drives(network)))


def _least_drives(network: Network) -> EmptyMoves:
    """The least minutes of each drive that the windows allow (7.10). A terminal's window is the whole horizon."""
    problem = network.problem
    free = empty_moves(network, problem.free_min)
    first_ready = (network.opens + network.service_min)[free.givers, None]
    last_ready = (network.closes + network.service_min)[free.givers, None]
    due = network.closes[free.takers]
    turn_min = problem.street_turn_min
    return free._replace(
        drop=least_minutes(problem.clock, free.drop, first=first_ready, last=last_ready, due=problem.horizon),
        fetch=least_minutes(problem.clock, free.fetch, first=0, last=problem.horizon, due=due[:, None]),
        turn=least_minutes(problem.clock, free.turn, first=first_ready + turn_min, last=last_ready + turn_min, due=due),
    )


def least_minutes(clock: Clock, free_min: Floats, *, first: Array | int, last: Array | int, due: Array | int) -> Floats:
    """The least that each drive takes if it leaves from `first` to `last` and arrives by `due`; infinite if it cannot.

    The minutes are piecewise linear in the departure. So they are least at an end of its range, or where the drive
    starts or ends as the speed changes.
    """
    shape = free_min.shape
    free_min, earliest, latest, due_by = (array.ravel() for array in np.broadcast_arrays(free_min, first, last, due))
    latest = np.minimum(latest, clock.departures(due_by, free_min))
    in_free_flow = np.ceil(free_min - TOLERANCE_MIN)
    least = np.full(len(free_min), np.inf)
    open_drives = np.flatnonzero(earliest <= latest)

    def try_leaving(times: Array | int) -> None:
        departures = np.clip(times, earliest[open_drives], latest[open_drives])
        minutes = clock.arrivals(departures, free_min[open_drives]) - departures
        least[open_drives] = np.minimum(least[open_drives], minutes)

    try_leaving(earliest[open_drives])
    try_leaving(latest[open_drives])
    for change in np.unique(clock.periods).tolist():
        open_drives = open_drives[least[open_drives] > in_free_flow[open_drives]]
        ending_by_then = clock.departures(np.full(len(open_drives), change), free_min[open_drives])
        for times in (change, ending_by_then, ending_by_then + 1):
            try_leaving(times)
    return least.reshape(shape)
