"""What HiGHS says about a call is heard."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import numpy as np
import pytest

import hinterland
from hinterland.solving.budget import Budget
from hinterland.solving.highs import INFINITY, Programme, run
from hinterland.solving.highs_runs import HighsError
from tests.support import synchromodal


def knapsack(items=40):
    generator, programme = np.random.default_rng(1), Programme()
    weights = generator.integers(1, 100, (3, items))
    picks = programme.add_columns(generator.integers(1, 100, items), 0, 1, whole=True)
    programme.add_entries(programme.add_rows(at_most=weights.sum(axis=1) / 3)[:, None], picks, weights)
    return programme


def solve_with_two_threads():
    """As a script of the user's would."""
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 2)
    highs.addVar(0, 1)
    return highs.run()


def in_a_new_thread(*works):
    with ThreadPoolExecutor(1) as thread:
        return [thread.submit(work).result() for work in works]


def test_a_model_is_solved_in_a_thread_that_has_used_highs_with_more_threads():
    _, solution = in_a_new_thread(solve_with_two_threads, lambda: knapsack().solve(Budget.of(10)))
    assert solution.optimal


def test_a_script_can_use_highs_in_its_own_way_after_a_solve(kernels):
    def solve():
        return hinterland.solve("synchromodal", synchromodal.random_case(0), method="dlm", time_limit=1)

    assert in_a_new_thread(solve, solve_with_two_threads)[1] == highspy.HighsStatus.kOk


def test_an_option_that_highs_refuses_is_an_error():
    with pytest.raises(HighsError, match="set no_such_option"):
        knapsack().solve(Budget.of(10), no_such_option=1)


def test_no_bound_of_the_model_that_completes_a_partial_start_is_told():
    programme, told = knapsack(), []
    half_left_out = (np.arange(20), np.zeros(20))
    best = run(programme.model()._replace(start=half_left_out), Budget.of(10), {}, told.append)
    assert best.optimal and told and {solution.bound for solution in told} == {INFINITY}
