"""Deciding where every empty goes before any route is made: the transportation problem P4.1 of Braekers (2012).

Terminals never run out, so each empty has one best terminal, and what remains is to match the street turns.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from hinterland.planners.drayage.day import Day
from hinterland.planners.drayage.methods.kernels.instance import FOLLOWS_ITS_MATE
from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.planners.drayage.problem import NONE, Tour
from hinterland.tables.arrays import Bools, Floats, Ints

_WITHOUT_TERMINAL = 1e7
"""The length for an empty that no terminal serves in time, so that any street turn is worth making."""


class EmptyMoves(NamedTuple):
    """The moves that an empty can make, each with its length in km or in minutes."""

    givers: Ints
    """The sites that free an empty."""
    takers: Ints
    """The sites that need one."""
    drop: Floats
    """[giver, terminal]"""
    fetch: Floats
    """[taker, terminal]"""
    turn: Floats
    """[giver, taker]"""


def empty_moves(network: Network, lengths: Floats) -> EmptyMoves:
    """With the lengths of the drives alone, from an array such as `Problem.km`."""
    problem = network.problem
    givers = np.flatnonzero(problem.jobs.frees_empty[network.jobs])
    takers = np.flatnonzero(problem.jobs.needs_empty[network.jobs])
    return EmptyMoves(
        givers,
        takers,
        drop=lengths[np.ix_(network.place[givers], problem.terminals.place)],
        fetch=lengths[np.ix_(problem.terminals.place, network.place[takers])].T,
        turn=lengths[np.ix_(network.place[givers], network.place[takers])],
    )


def with_handling(network: Network, drives_min: EmptyMoves) -> EmptyMoves:
    """The minutes of these drives, and of the handling or the street turn that goes with each."""
    handling_min = network.problem.terminals.handling_min
    return drives_min._replace(
        drop=drives_min.drop + handling_min,
        fetch=drives_min.fetch + handling_min,
        turn=drives_min.turn + network.problem.street_turn_min,
    )


def allocate_empties(network: Network, moves: EmptyMoves) -> Network:
    """The network with one move for each empty, chosen so that their lengths sum to the least."""
    givers, takers = moves.givers, moves.takers
    drop_terminal, drop_length = _nearest_terminals(network, givers, moves.drop)
    fetch_terminal, fetch_length = _nearest_terminals(network, takers, moves.fetch)
    saving = (drop_length[:, None] + fetch_length - moves.turn).clip(0)
    saving = np.where(_can_turn(network, givers, takers), saving, 0.0)
    rows, columns = linear_sum_assignment(saving, maximize=True)
    pays = saving[rows, columns] > 0
    turn_givers = givers[rows[pays]]
    turn_takers = takers[columns[pays]]

    calls = np.arange(network.may_call_after.shape[1])
    may_call_after = network.may_call_after.copy()
    may_call_after[givers] &= calls == drop_terminal[:, None]
    may_call_after[turn_givers] = False
    may_call_before = network.may_call_before.copy()
    may_call_before[takers] &= calls == fetch_terminal[:, None]
    may_call_before[turn_takers] = False
    may_turn = np.zeros_like(network.may_turn)
    may_turn[turn_givers, turn_takers] = True
    mate = network.mate.copy()
    mate[turn_givers] = turn_takers
    mate[turn_takers] = FOLLOWS_ITS_MATE
    return replace(
        network, may_call_after=may_call_after, may_call_before=may_call_before, may_turn=may_turn, mate=mate
    )


def _nearest_terminals(network: Network, sites: Ints, lengths: Floats) -> tuple[Ints, Floats]:
    """Per site, the nearest terminal by way of which a truck of its own is in time, or NONE; and that length."""
    problem = network.problem
    depot_pairs = problem.depot_pairs(network.trucks > 0)

    def is_in_time(job: int, terminal: int) -> bool:
        return any(
            not Day(problem, Tour((job,), (terminal,), depot, end, int(problem.depots.opens[depot]))).breaches
            for depot, end in depot_pairs
        )

    nearest = np.full(len(sites), NONE)
    length = np.full(len(sites), _WITHOUT_TERMINAL)
    for row, job in enumerate(network.jobs[sites].tolist()):
        for terminal in np.argsort(lengths[row]).tolist():
            if is_in_time(job, terminal):
                nearest[row] = terminal
                length[row] = lengths[row, terminal]
                break
    return nearest, length


def _can_turn(network: Network, givers: Ints, takers: Ints) -> Bools:
    """[giver, taker]: whether a truck could do the pair, from a depot and back."""
    quickest, minutes = network.quickest_ways()
    origin, target = np.meshgrid(givers, takers, indexing="ij")
    no_calls = np.full_like(origin, NONE)
    turns = Ways(network, origin, target, no_calls, no_calls)
    can_turn = np.zeros(origin.shape, dtype=bool)
    for depot in np.flatnonzero(network.trucks).tolist():
        start = len(network) + depot
        ways_out = quickest[np.full_like(givers, start), givers]
        arrival = ways_out.arrivals(np.full_like(givers, network.opens[start]))
        at_giver = np.maximum(arrival, network.opens[givers])[:, None]
        at_taker = np.maximum(turns.arrivals(at_giver), network.opens[takers])
        is_in_time = (at_giver <= network.closes[givers, None]) & (at_taker <= network.closes[takers])
        for end in len(network) + np.array(network.problem.ends_for(depot)):
            back = quickest[takers, np.full_like(takers, end)].arrivals(at_taker)
            has_ways = np.isfinite(minutes[start, givers, None] + minutes[takers, end])
            can_turn |= is_in_time & has_ways & (back <= network.closes[end])
    return can_turn & network.may_turn[np.ix_(givers, takers)]
