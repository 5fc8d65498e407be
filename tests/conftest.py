import os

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


@pytest.fixture(scope="session", autouse=True)
def own_data_folder(tmp_path_factory):
    """The log, the backups and the register of exports are not the real user's, in subprocesses either."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HINTERLAND_DATA", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(scope="session")
def kernels(worker_id):
    """Compiled before any test needs them. Every other test process starts at the far end, so they share the work."""
    from hinterland.api.planning import compile_kernels
    from hinterland.planners.registry import PLANNERS

    is_odd = worker_id[-1] in "13579"
    for planner in reversed(PLANNERS) if is_odd else PLANNERS:
        compile_kernels(planner)
