"""The sequential approach (4.4.1): decide where every empty goes before any route is made."""

from dataclasses import replace

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.tables.arrays import Bools, Floats, Ints


def allocated(network: Network) -> Network:
    """The network with only the ways of the transportation problem P4.1.

    Terminals never run out, so each empty has one best terminal, and what remains is to match street turns.
    """
    problem = network.problem
    terminals = network.problem.terminals
    length = problem.km if problem.clock.is_constant else problem.free_min  # 7.4.1
    handling = terminals.handling_min * (not problem.clock.is_constant)
    givers, takers = (
        np.flatnonzero(does[network.jobs]) for does in (problem.jobs.frees_empty, problem.jobs.needs_empty)
    )
    drop, drop_cost = _nearest(network, givers, length[np.ix_(network.place[givers], terminals.place)] + handling)
    fetch, fetch_cost = _nearest(network, takers, length[np.ix_(terminals.place, network.place[takers])].T + handling)
    direct = length[np.ix_(network.place[givers], network.place[takers])]
    direct = direct + problem.street_turn_min * (not problem.clock.is_constant)
    saving = (drop_cost[:, None] + fetch_cost - direct).clip(0) * _can_turn(network, givers, takers)
    one, other = linear_sum_assignment(saving, maximize=True)
    pays = saving[one, other] > 0
    pairs = givers[one[pays]], takers[other[pays]]

    after = network.after.copy()
    before = network.before.copy()
    may_turn = network.may_turn.copy()
    mate = network.mate.copy()
    after[givers] &= np.arange(after.shape[1]) == drop[:, None]
    before[takers] &= np.arange(after.shape[1]) == fetch[:, None]
    after[pairs[0]] = before[pairs[1]] = may_turn[:] = False
    may_turn[pairs], mate[pairs[0]], mate[pairs[1]] = True, pairs[1], -1
    return replace(network, after=after, before=before, may_turn=may_turn, mate=mate)


def _nearest(network: Network, sites: Ints, lengths: Floats) -> tuple[Ints, Floats]:
    """The nearest terminal by way of which a truck is in time. Where there is none, any street turn is worth making."""
    problem = network.problem
    opens = network.problem.depots.opens.tolist()
    shifts = [
        (depot, end, opens[depot])
        for depot in np.flatnonzero(network.trucks).tolist()
        for end in problem.ends_for(depot)
    ]
    chosen = np.full(len(sites), NONE)
    least = np.full(len(sites), 1e7)
    for row, job in enumerate(network.jobs[sites].tolist()):
        for terminal in np.argsort(lengths[row]).tolist():
            if any(not Day(problem, Tour((job,), (terminal,), *shift)).breaches for shift in shifts):
                chosen[row], least[row] = terminal, lengths[row, terminal]
                break
    return chosen, least


def _can_turn(network: Network, givers: Ints, takers: Ints) -> Bools:
    """Whether a truck could do the pair, from a depot and back."""
    quickest, minutes = network.best_ways(0, 1)
    can = np.zeros((len(givers), len(takers)), dtype=bool)
    origin, target = np.meshgrid(givers, takers, indexing="ij")
    turn = Ways(network, origin, target, np.full_like(origin, NONE), np.full_like(origin, NONE))
    for depot in np.flatnonzero(network.trucks).tolist():
        site = len(network) + depot
        out = quickest[np.full_like(givers, site), givers].arrivals(np.full_like(givers, network.opens[site]))
        start = np.maximum(out, network.opens[givers])[:, None]
        then = np.maximum(turn.arrivals(start), network.opens[takers])
        in_time = (start <= network.closes[givers, None]) & (then <= network.closes[takers])
        for end in len(network) + np.array(network.problem.ends_for(depot)):
            back = quickest[takers, np.full_like(takers, end)].arrivals(then)
            can |= (
                in_time
                & (back <= network.closes[end])
                & np.isfinite(minutes[site, givers, None] + minutes[takers, end])
            )
    return can & network.may_turn[np.ix_(givers, takers)]
