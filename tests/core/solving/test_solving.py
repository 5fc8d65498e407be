import threading
from itertools import islice

import pytest

from hinterland.solving.budget import Budget, gap_between, paced
from hinterland.solving.highs import INFINITY, Programme


def knapsack(whole):
    programme = Programme()
    picks = programme.add_columns([10, 7, 6], 0, 1, whole=whole)
    programme.add_entries(programme.add_rows(at_most=6), picks, [4, 3, 3])
    return programme


def test_an_integer_programme_has_its_optimum_as_its_bound():
    solution = knapsack(whole=True).solve(Budget.of(10))
    assert (solution.values.round().tolist(), solution.objective, solution.bound) == ([0, 1, 1], 13, 13)


def test_a_dual_is_what_one_more_unit_gains():
    assert knapsack(whole=False).solve(Budget.of(10)).duals.tolist() == pytest.approx([7 / 3])


def test_after_stop_nothing_is_claimed():
    budget = Budget.of(10)
    budget.stop.set()
    solution = knapsack(whole=True).solve(budget.fresh(10))
    assert (solution.values, solution.bound) == (None, INFINITY)


@pytest.mark.wall_clock
def test_workers_really_run_side_by_side():
    both = threading.Barrier(2, timeout=20)
    assert sorted(Budget.of(10, workers=2).map(lambda _: both.wait(), range(2))) == [0, 1]


def test_the_gap_is_relative_to_the_larger_figure():
    assert [gap_between(90, 100), gap_between(-100, -90), gap_between(0, 0), gap_between(1, None)] == [
        0.1,
        0.1,
        0,
        None,
    ]


def test_steps_that_take_no_time_do_not_grow_without_end():
    assert max(islice(paced(Budget.of(3600), 0.0), 1000)) <= 10_000_000
