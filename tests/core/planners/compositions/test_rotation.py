import networkx as nx
import numpy as np
import pytest

import hinterland
from hinterland.planners.compositions.rotation import rotation
from tests.support.cases import PLANNER, edited, shuttle, y_shuttle


def test_one_trainset_shuttles_if_it_can_turn_round_in_time():
    for turnaround_min, trainsets in ((120, [0, 0, 0]), (121, [0, 1, 2])):
        turns = rotation(PLANNER.problem(edited(shuttle(), "families", 0, turnaround_min=turnaround_min)))
        assert turns.trainset[:, 0].tolist() == trainsets


def test_the_through_portion_runs_long_legs_and_lone_short_ones():
    assert rotation(PLANNER.problem(y_shuttle())).trainset.tolist() == [[0, -1], [-1, 0], [1, 1]]


@pytest.mark.parametrize("seed", range(5))
def test_no_matching_needs_fewer_trainsets(seed):
    problem = PLANNER.problem(hinterland.example("compositions", scale=2, seed=seed))
    services, connections, needed = problem.services, problem.connections, rotation(problem).needed
    for family in range(len(problem.families)):
        runs = np.flatnonzero((services.family == family) & ~services.is_long).tolist()
        follows = nx.Graph(
            ((a, "then"), b)
            for a in runs
            for b in runs
            if connections.destination[services.connection[a]] == connections.origin[services.connection[b]]
            and services.arrival[a] + problem.families.turnaround_min[family] <= services.departure[b]
        )
        assert needed[family, 0] == len(runs) - len(nx.max_weight_matching(follows, maxcardinality=True))
