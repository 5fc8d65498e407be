"""Calls the one kernel on a miniature, so that it is not compiled or loaded while a clock runs."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from hinterland.planners.depots.methods import kernels
from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel
from hinterland.solving import kernel_cache


def warm_up(announce: Callable[[], None]) -> bool:
    return kernel_cache.warm_up(Path(kernels.__file__).parent, _exercise, announce)


def _exercise() -> None:
    model = FlowModel(np.array([1]), np.ones(1))
    model.add(model.nodes, OUTSIDE)
    model.solve()
