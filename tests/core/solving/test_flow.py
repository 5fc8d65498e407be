import networkx as nx
import numpy as np
import pytest

from hinterland.planners.empty_wagons.methods.kernels.cost_sharing import transport
from hinterland.solving.jit_flow import new_flow


@pytest.mark.parametrize("seed", range(20))
def test_the_simplex_agrees_with_networkx_also_after_new_costs(seed):
    rng, nodes = np.random.default_rng(seed), 12
    supply, tail = rng.integers(-6, 7, nodes), rng.integers(nodes, size=50)
    flow = new_flow(
        supply,
        rng.integers(0, 60, nodes),
        tail,
        (tail + rng.integers(1, nodes, 50)) % nodes,
        0,
        rng.integers(0, 5, 50),
    )
    for _ in range(3):
        flow.cost[:50] = rng.integers(-3, 20, 50)
        while not transport(flow, 7):
            pass
        graph = nx.MultiDiGraph()
        graph.add_nodes_from((node, {"demand": -int(n)}) for node, n in enumerate([*supply, -supply.sum()]))
        for a, b, cost, room in zip(flow.tail, flow.head, flow.cost, flow.room, strict=True):
            graph.add_edge(a, b, weight=int(cost), capacity=int(room))
        assert flow.cost @ flow.amount == nx.network_simplex(graph)[0]
