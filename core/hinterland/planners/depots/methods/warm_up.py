"""Calls the one kernel on a miniature, so that it is not compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel


def exercise_kernels() -> None:
    model = FlowModel(np.array([1]), np.ones(1))
    model.add(model.nodes, OUTSIDE)
    model.solve()
