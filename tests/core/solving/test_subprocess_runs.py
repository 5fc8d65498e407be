import logging
import operator
import sys

import numpy as np
import pytest

from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme
from hinterland.solving.subprocess_runs import run_in_subprocess

pytestmark = pytest.mark.wall_clock


def knapsack():
    """Too large for a thread. The best three of the items fit."""
    programme = Programme()
    taken = programme.add_columns(np.arange(9000), 0, 1, whole=True)
    programme.add_entries(programme.add_rows(at_most=3), taken)
    return programme


def test_a_large_model_is_solved_in_a_process_of_its_own():
    solution = knapsack().solve(Budget.of(3600), in_subprocess=True, presolve="off")
    assert (round(solution.objective), solution.optimal) == (8999 + 8998 + 8997, True)


def test_a_file_in_the_working_folder_does_not_stand_in_for_a_module_of_python(tmp_path, monkeypatch):
    (tmp_path / "random.py").write_text("raise SystemExit(3)")
    monkeypatch.chdir(tmp_path)
    assert knapsack().solve(Budget.of(3600), in_subprocess=True, presolve="off").optimal


def test_stop_ends_that_process():
    budget = Budget.of(3600)
    budget.stop.set()
    assert run_in_subprocess(operator.call, ("a word",), budget) is None


def test_a_process_that_dies_is_logged(caplog):
    with caplog.at_level(logging.WARNING, "hinterland"):
        assert run_in_subprocess(sys.exit, (), Budget.of(3600)) is None
    assert "ended with exit code 1" in caplog.text
