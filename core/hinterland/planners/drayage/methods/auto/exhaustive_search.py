"""The optimum for a few jobs at constant speed.

A labelling algorithm lists every route that no other dominates. Dynamic programming over the subsets of the jobs then
solves the set partitioning problem, one truck at a time.
"""

from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods import work_costs
from hinterland.planners.drayage.methods.kernels.dynamic_programming import add_a_truck
from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.planners.drayage.problem import Prices, Tour
from hinterland.solving.budget import Budget
from hinterland.solving.jit_records import record
from hinterland.tables.arrays import Array, Floats, Ints

MOST_JOBS = 18
"""Each further job doubles the subsets, and about triples the time."""
_MOST_LABELS = 3_000_000
_MOST_EXTENSIONS = 3 * _MOST_LABELS
"""Both keep the memory to some hundreds of megabytes."""
_DOMINANCE_DISTANCES = (1, 1, 2, 1, 3, 1, 2, 1)
"""Per pass, how far apart in sorted order the labels lie that it compares. These drop nearly all that could go."""
_BITS_PER_SITE = 8

_LABEL = record(
    jobs="i4",  # Those served, as a bit set.
    site="i4",  # The last one.
    depot="i4",  # The site that the truck left.
    parent="i4",  # The label in the layer before, which this one extends
    way="i4",  # by this way.
    ready="i4",  # The earliest start at the last site.
    minutes="i4",  # Without waiting.
    leave_by="i4",  # The latest departure.
    km="f8",
)
"""The start of a route. It is a whole route if its last site is a depot and it has jobs."""


class _Columns(NamedTuple):
    """The cheapest route from one depot for each set of jobs that has any."""

    label: Ints
    jobs: Ints
    cost: Floats


class _Stage(NamedTuple):
    """One more truck in the dynamic programme."""

    before: Floats
    """Per set of jobs, the least cost with the earlier trucks."""
    columns: _Columns


def optimal_tours(network: Network, budget: Budget) -> list[Tour] | None:
    """None if there are too many routes for the time."""
    ways = network.all_ways()
    budget.charge(work_costs.all_ways(network))
    layers = _label_routes(ways, budget)
    if layers is None:
        return None
    labels = np.concatenate(layers)
    chosen = _partition_jobs(network, labels, budget)
    if chosen is None:
        return None
    layer_of = np.repeat(np.arange(len(layers)), [len(layer) for layer in layers])
    return [network.tour(ways[_ways_of(labels[label], layers[: layer_of[label]])]) for label in chosen]


def _label_routes(ways: Ways, budget: Budget) -> list[Array] | None:
    """The labels in layers, by the number of ways that they have taken; None if they are too many."""
    network = ways.network
    jobs = len(network)
    labels = np.zeros(len(network.trucks), _LABEL)
    labels["site"] = jobs + np.arange(len(labels))
    labels["depot"] = labels["site"]
    labels["ready"] = network.opens[jobs:]
    labels["leave_by"] = network.closes.max()
    layers = [labels]
    ways_out = np.bincount(ways.origin, minlength=network.site_count)
    parents = np.arange(len(labels))
    while not budget.expired and ways_out[labels["site"][parents]].sum() <= _MOST_EXTENSIONS:
        if not len(parents):
            return layers
        labels = _undominated(_extended(ways, labels, parents), network.problem.prices)
        layers.append(labels)
        budget.charge(work_costs.labels(len(labels)))
        if sum(len(layer) for layer in layers) > _MOST_LABELS:
            break
        parents = np.flatnonzero(labels["site"] < jobs)
    return None


def _extended(ways: Ways, labels: Array, parents: Ints) -> Array:
    """These labels, each extended by every way that is in time and leads to a new job or home."""
    network = ways.network
    jobs = len(network)
    way, owner = ways.onward_from(labels["site"][parents])
    parent = parents[owner]
    site = ways.target[way]
    is_job = site < jobs
    bit = np.where(is_job, 1 << site.clip(max=jobs), 0)
    arrival = labels["ready"][parent] + ways.minutes[way]
    is_allowed = ((labels["jobs"][parent] & bit) == 0) & (arrival <= network.closes[site])
    if not network.problem.allows_any_depot:
        is_allowed &= is_job | (site == labels["depot"][parent])

    way = way[is_allowed]
    site = site[is_allowed]
    children: Array = labels[parent[is_allowed]]
    children["jobs"] |= bit[is_allowed]
    children["site"] = site
    children["parent"] = parent[is_allowed]
    children["way"] = way
    children["ready"] = np.maximum(arrival[is_allowed], np.where(site < jobs, network.opens[site], 0))
    children["minutes"] += ways.minutes[way]
    children["km"] += ways.km[way]
    children["leave_by"] = np.minimum(children["leave_by"], network.closes[site] - children["minutes"])
    return children


def _undominated(labels: Array, prices: Prices) -> Array:
    """A label is dominated by one with the same jobs, last site and depot that is nowhere worse."""
    group = labels["jobs"].astype(np.int64) << (2 * _BITS_PER_SITE)
    group += (labels["site"] << _BITS_PER_SITE) + labels["depot"]
    measures: list[Array] = [labels["ready"]]
    if prices.km > 0:
        measures.append(labels["km"])
    if prices.minute > 0:
        measures += [labels["minutes"], -labels["leave_by"]]
    kept = np.lexsort((*measures, group))
    for distance in _DOMINANCE_DISTANCES:
        earlier = kept[:-distance]
        later = kept[distance:]
        is_dominated = group[earlier] == group[later]
        for measure in measures:
            is_dominated &= measure[earlier] <= measure[later]
        kept = np.append(kept[:distance], later[~is_dominated])
    return labels[kept]


def _partition_jobs(network: Network, labels: Array, budget: Budget) -> list[int] | None:
    """The labels of the routes of the best plan; None if the time ends first."""
    least = np.full(1 << len(network), np.inf)  # Per set of jobs, the least cost of serving just those.
    least[0] = 0.0
    stages = []
    for depot, trucks in enumerate(network.trucks.tolist()):
        columns = _columns_of(network, labels, depot)
        updates = len(least) + int((len(least) >> _sizes(columns.jobs)).sum())
        for _ in range(trucks):
            if budget.expired:
                return None
            after = least.copy()
            add_a_truck(least, after, columns.jobs, columns.cost)
            budget.charge(work_costs.subset_updates(updates))
            if (after == least).all():
                break
            stages.append(_Stage(least, columns))
            least = after

    unserved = len(network) - _sizes(np.arange(len(least)))
    served = int((least + network.problem.prices.unserved * unserved).argmin())
    chosen = []
    for before, columns in reversed(stages):
        has_other_jobs = columns.jobs & ~served
        with_column = np.where(has_other_jobs, np.inf, before[served & ~columns.jobs] + columns.cost)
        best = with_column.argmin()
        if with_column[best] < before[served]:
            chosen.append(int(columns.label[best]))
            served ^= int(columns.jobs[best])
    return chosen


def _columns_of(network: Network, labels: Array, depot: int) -> _Columns:
    prices = network.problem.prices
    jobs = len(network)
    label = np.flatnonzero((labels["site"] >= jobs) & (labels["depot"] == jobs + depot) & (labels["jobs"] > 0))
    routes = labels[label]
    duration = np.maximum(routes["minutes"], routes["ready"] - routes["leave_by"])
    cost = prices.truck + prices.km * routes["km"] + prices.minute * duration
    by_cost = np.argsort(cost)
    subsets, first = np.unique(routes["jobs"][by_cost], return_index=True)
    cheapest = by_cost[first]
    return _Columns(label[cheapest], subsets.astype(np.int64), cost[cheapest])


def _sizes(subsets: Ints) -> Ints:
    return np.asarray(np.bitwise_count(subsets), dtype=np.int64)


def _ways_of(label: Array, earlier_layers: list[Array]) -> Ints:
    """The ways that a label has taken, in their order."""
    ways = []
    for layer in reversed(earlier_layers):
        ways.append(label["way"])
        label = layer[label["parent"]]
    return np.array(ways[::-1])
