"""The choice of one container type, which the map and the stock page share."""

import numpy as np

from hinterland.planners.depots.problem import Problem
from hinterland.tables.arrays import Bools
from hinterland_desktop.editors.shared_choice import Picker


def shown_pools(picker: Picker, problem: Problem) -> Bools:
    """Offer the named types in the picker, or hide it if there are none. Return which pools are of the chosen type."""
    named_types = [name for name in problem.types.tolist() if name]
    picker.setVisible(bool(named_types))
    all_are_chosen = picker.follow(named_types, "All types") < 0
    return np.asarray((problem.container_type == picker.currentData()) | all_are_chosen)
