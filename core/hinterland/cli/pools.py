"""Where the commands with many runs have them carried out."""

from collections.abc import Callable
from functools import partial

from hinterland.api.batch import Pool
from hinterland.api.cluster import pool_for
from hinterland.api.planning import COMPILING
from hinterland.cli import output
from hinterland.planners.registry import planner_named


def prepared_pool(planner: str, scheduler: str | None) -> Callable[[int], Pool]:
    """For this machine's cores the kernels are made ready first, so that compiling them is announced."""
    if scheduler is None:
        planner_named(planner).warm_up(lambda: output.note(COMPILING))
    return partial(pool_for, scheduler=scheduler, remark=output.note)
