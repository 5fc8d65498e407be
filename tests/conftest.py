import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("hinterland", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("hinterland")


@pytest.fixture(autouse=True)
def limits_count_work(request, monkeypatch):
    """Every time limit is a work limit of as many units, so that no result depends on the speed of the machine.

    A test of the clock or of several workers is marked `wall_clock`, and may assert only what holds at any speed.
    """
    from hinterland.solving.budget import Budget

    def of_work(seconds, *, stop=None, workers=None, seed=0):
        return Budget.of_work(seconds, stop=stop, seed=seed)

    if not request.node.get_closest_marker("wall_clock"):
        monkeypatch.setattr(Budget, "of", of_work)


@pytest.fixture(scope="session")
def kernels():
    """Compiled once, side by side, so that no test's time limit has to allow for it."""
    from hinterland.api.planning import compile_kernels
    from hinterland.planners.registry import PLANNERS
    from hinterland.solving.budget import available_cores

    with ProcessPoolExecutor(min(len(PLANNERS), available_cores()), get_context("spawn")) as pool:
        list(pool.map(compile_kernels, PLANNERS))
    for planner in PLANNERS:
        compile_kernels(planner)
