import threading

import numpy as np

from hinterland.solving.budget import Budget
from hinterland.solving.highs import Programme


def knapsack():
    """Too large for a thread. The best three of the items fit."""
    programme = Programme()
    taken = programme.add_columns(np.arange(9000), 0, 1, whole=True)
    programme.add_entries(programme.add_rows(at_most=3), taken)
    return programme


def test_a_large_model_is_solved_in_a_process_of_its_own():
    solution = knapsack().solve(Budget.of(30), apart=True, presolve="off")
    assert (round(solution.objective), solution.optimal) == (8999 + 8998 + 8997, True)


def test_stop_ends_that_process():
    threading.Timer(0.02, (stop := threading.Event()).set).start()
    assert knapsack().solve(Budget.of(3600, stop=stop), apart=True).values is None
