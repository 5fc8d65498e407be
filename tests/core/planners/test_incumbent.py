import math

import pytest

from hinterland.planners.incumbent import Incumbent
from hinterland.planners.registry import PLANNERS
from hinterland.solving.budget import Budget, Reporter


def incumbent_of(planner, listener=None):
    return Incumbent(PLANNERS[planner], Reporter(Budget.of_work(1), listener))


@pytest.mark.parametrize(("planner", "best"), [("depots", "low"), ("barges", "high")])
def test_the_best_solution_stays_in_the_planners_own_direction(planner, best):
    incumbent = incumbent_of(planner)
    for name, objective in {"middle": 5, "low": 1, "high": 9, "late": 5}.items():
        incumbent.offer(name, objective)
    assert incumbent.solution == best


def test_of_two_solutions_that_differ_only_by_rounding_the_earlier_stays():
    incumbent = incumbent_of("depots")
    incumbent.offer("start", 0.1 + 0.2, is_start=True)
    assert not incumbent.offer("twin", 0.3)
    assert (incumbent.solution, incumbent.is_start) == ("start", True)
    assert incumbent.offer("better", 0.29)
    assert not incumbent.is_start


def test_fewer_broken_rules_come_first_and_only_a_valid_solution_has_an_objective():
    incumbent = incumbent_of("depots")
    incumbent.offer("two broken", 1, broken_rules=2)
    incumbent.offer("one broken", 5, broken_rules=1)
    assert (incumbent.solution, incumbent.objective) == ("one broken", None)
    incumbent.offer("valid", 9)
    incumbent.offer("cheap but broken", 0, broken_rules=1)
    assert (incumbent.solution, incumbent.objective) == ("valid", 9)


@pytest.mark.parametrize(("planner", "tightest"), [("depots", 7), ("barges", 3)])
def test_the_tightest_finite_bound_stays(planner, tightest):
    incumbent = incumbent_of(planner)
    for bound in (5, 3, math.inf, 7, -math.inf, math.nan, 5):
        incumbent.prove(bound)
    assert incumbent.bound == tightest


def test_only_gains_are_reported_and_a_bound_within_a_cent_proves():
    heard = []
    incumbent = incumbent_of("depots", heard.append)
    incumbent.offer("first", 10)
    incumbent.offer("worse", 11)
    incumbent.prove(9.99)
    assert not incumbent.is_proven
    incumbent.prove(9.996)
    assert incumbent.is_proven
    assert [(progress.objective, progress.bound) for progress in heard] == [(10, None), (10, 9.99), (10, 9.996)]
