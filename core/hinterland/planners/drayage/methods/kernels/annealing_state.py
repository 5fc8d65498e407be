"""What the kernels of the thesis's deterministic annealing share."""

from typing import NamedTuple

from hinterland.solving.jit_random import RandomState
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array

INTRA_ROUTE, RELOCATE, TWO_OPT_STAR, EXCHANGE, ELIMINATE_RANDOM_ROUTE, ELIMINATE_SHORT_ROUTE = range(6)
"""The operators of 5.2.2."""

CONTROL = record(
    # Settings.
    is_first_phase="i8",  # Whether the objective is (5.4), which favours uneven routes.
    least_trucks="i8",  # No move goes below this fleet.
    most_trucks="i8",
    tabu_iterations="i8",
    restart_after="i8",  # n_imp: so many iterations without a new best allow a return to the best.
    timing="i8",  # One of the departures of `durations.py`.
    skips_unlikely_moves="i8",  # The speed-up v2.
    unserved_cost="f8",
    most_threshold="f8",  # T_max
    threshold_step="f8",  # ΔT
    # The state of Algorithm 1.
    iteration="i8",
    idle_iterations="i8",  # i_last
    threshold="f8",  # T
    # The best solution, by these four in turn.
    best_unserved="i8",
    best_trucks="i8",
    best_squares="i8",  # The sum of the squared sizes of its routes; 0 outside the first phase.
    best_cost="f8",
    bests_found="i8",
)


class Workspace(NamedTuple):
    """One run of the annealing, besides its routes.

    The instance has one depot, and no job is locked. A *sequence* is a route laid out in an array: its head at place
    0, and its jobs at the places 1 to its size.
    """

    control: Array
    """One record of CONTROL."""
    operators: Array
    """Those in use, in the order of the last iteration."""
    sequence: Array
    """Scratch: the route from which an operator starts."""
    other_sequence: Array
    """Scratch: the route that it is tried with."""
    new_sequence: Array
    """Scratch: what a move makes of the first."""
    new_other_sequence: Array
    """Scratch: what a move makes of the second."""
    tabu_until: Array
    """[origin, target]: the last iteration in which the arc may not enter a route."""
    ease: Array
    """Per job; low for a long one with a narrow window."""
    scratch_keys: Array
    """Scratch: one number per job."""
    best_slots: Array
    """[index, slot]: copies of `Routes.slots` for the latest best solutions. The n-th is at n modulo the length."""
    fleet_successors: Array
    """[trucks, slot]: the field `next` of the cheapest solution seen with that fleet. It may have no rows."""
    fleet_costs: Array
    """[trucks]: the cost of that solution, with its unserved jobs; infinite if none has been seen."""
    rng: RandomState
