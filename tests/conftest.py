import os
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("hinterland", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("hinterland")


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
