"""Budgets that count work."""

import threading

import numpy as np
import pytest

from hinterland.solving import own_thread
from hinterland.solving.budget import Budget, paced
from hinterland.solving.highs import Programme


def test_only_what_is_charged_is_spent_and_a_part_charges_the_whole():
    whole = Budget.of_work(10)
    half = whole.part(0.5)
    half.charge(6)
    assert half.expired and whole.left == pytest.approx(4, abs=1e-3)


def test_paced_steps_add_up_to_the_limit():
    assert sum(paced(Budget.of_work(2), step_cost=0.001)) == pytest.approx(2000, rel=0.02)


def test_a_loop_that_charges_nothing_still_ends():
    budget = Budget.of_work(0.01)
    assert any(budget.expired for _ in range(10_000))


def test_a_time_limit_cuts_work_off_except_what_a_first_plan_needs():
    budget = Budget.of_work(1000, seconds=0)
    assert budget.is_cut_off and budget.expired and not budget.regardless(1).expired


def test_a_hard_model_ends_at_the_same_point_each_time():
    generator, programme = np.random.default_rng(0), Programme()
    weights = generator.integers(1, 1000, (10, 150))
    picks = programme.add_columns(weights.sum(axis=0) + generator.integers(0, 50, 150), 0, 1, whole=True)
    programme.add_entries(programme.add_rows(at_most=weights.sum(axis=1) / 2)[:, None], picks, weights)
    one, other = (programme.solve(Budget.of_work(0.2)) for _ in range(2))
    assert not one.optimal and one.objective < one.bound
    assert (one.objective, one.bound) == (other.objective, other.bound)


def test_an_interrupted_wait_tells_the_work_to_end(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(own_thread, "wait", interrupted)
    abandon = threading.Event()
    with pytest.raises(KeyboardInterrupt):
        own_thread.in_own_thread(abandon.wait, abandon)
    assert abandon.is_set()
