"""Calls the one kernel on a miniature, so that it is not compiled or loaded while a clock runs."""

import numpy as np

from hinterland.planners.depots.methods.flow_model import OUTSIDE, FlowModel


def exercise_kernels() -> None:
    model = FlowModel()
    node = model.add_nodes(supply=np.array([1]), outside_cost=1.0)
    model.add_arcs(node, OUTSIDE)
    model.solve()
