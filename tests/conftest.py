import os

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile("hinterland", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("hinterland")


@pytest.fixture(scope="session")
def kernels():
    """Compiled once, so that no test's time limit has to allow for it."""
    from hinterland.api.planning import compile_kernels
    from hinterland.planners.registry import PLANNERS

    for planner in PLANNERS:
        compile_kernels(planner)
