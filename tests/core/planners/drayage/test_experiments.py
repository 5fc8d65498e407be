"""What the benchmarks of the thesis's experiments stand on."""

import numpy as np
import pytest

from hinterland.planners.drayage.reasons import unservable
from tests.benchmarks.front_indicators import coverage, epsilon, hypervolume, undominated
from tests.support import drayage_classes
from tests.support.drayage import DRAYAGE


@pytest.mark.parametrize(
    ("number", "widest_min", "terminals", "jobs", "side_km"),
    [(1, 120, 1, 100, 25), (6, 240, 1, 200, 25), (11, 120, 3, 100, 50), (16, 240, 3, 200, 50)],
)
def test_a_class_has_the_factors_of_the_thesis(number, widest_min, terminals, jobs, side_km):
    problem = DRAYAGE.problem(drayage_classes.make(number))
    assert (len(problem.terminals), len(problem.jobs), unservable(problem)) == (terminals, jobs, {})
    is_loaded = problem.jobs.is_import | problem.jobs.is_export
    assert 0.9 * widest_min < (problem.jobs.latest - problem.jobs.earliest)[is_loaded].max() <= widest_min
    assert side_km < problem.km.max() <= np.sqrt(2) * side_km


def test_the_indicators_of_two_small_fronts():
    one = [(1, 8), (3, 4)]
    other = [(2, 6), (3, 5)]
    best = undominated(one + other)
    assert best == [(1, 8), (2, 6), (3, 4)]
    assert hypervolume(one, ideal=(1, 4), reference=(5, 10)) == (4 * 2 + 2 * 4) / (4 * 6)
    assert (epsilon(one, best), epsilon(other, best)) == (8 / 6, 2)
    assert (coverage(one, other), coverage(other, one)) == (0.5, 0)
