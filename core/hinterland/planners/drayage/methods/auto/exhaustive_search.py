"""Few jobs at constant speed, exactly: label every route, then split the jobs among trucks by dynamic programming."""

from itertools import count

import numpy as np

from hinterland.planners.drayage.methods import work_costs as work
from hinterland.planners.drayage.methods.kernels.dynamic_programming import add_a_truck
from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.planners.drayage.problem import Tour
from hinterland.solving.budget import Budget
from hinterland.tables.arrays import Array, Floats, Ints

MOST_JOBS = 18
_MOST_LABELS = 3_000_000
_LABEL = np.dtype(
    [(name, "i4") for name in ("jobs", "site", "depot", "parent", "way", "ready", "minutes", "leave_by")]
    + [("km", "f8")]
)
"""The start of a route. `jobs` is a bit set, `minutes` leaves out waiting, and `leave_by` is its latest departure."""


def solve_exactly(network: Network, budget: Budget) -> list[Tour] | None:
    """The optimum, or None if there are too many routes for the time."""
    ways = network.all_ways()
    prices = network.problem.prices
    jobs = len(network)
    budget.charge(work.all_ways(network))
    if (layers := _labels(ways, budget)) is None:
        return None
    done = np.concatenate(layers)
    length = np.repeat(np.arange(len(layers)), list(map(len, layers)))
    duration = np.maximum(done["minutes"], done["ready"] - done["leave_by"])
    cost = prices.truck + prices.km * done["km"] + prices.minute * duration
    best = np.full(1 << jobs, np.inf)
    steps = []
    best[0] = 0.0
    for depot, trucks in enumerate(network.trucks.tolist()):
        own = np.flatnonzero((done["site"] >= jobs) & (done["depot"] == jobs + depot) & (done["jobs"] > 0))
        own = own[np.argsort(cost[own])]
        own = own[np.unique(done["jobs"][own], return_index=True)[1]]
        subsets = done["jobs"][own].astype(np.int64)
        updates = len(best) + int((len(best) >> np.bitwise_count(subsets).astype(np.int64)).sum())
        for _ in range(trucks):
            if budget.expired:
                return None
            add_a_truck(best, after := best.copy(), subsets, cost[own])
            budget.charge(work.subset_updates(updates))
            if (after == best).all():
                break
            steps.append((best, own, subsets))
            best = after
    left = jobs - np.bitwise_count(np.arange(len(best))).astype(np.int64)
    served = int((best + prices.unserved * left).argmin())
    tours = []
    for before, own, subsets in reversed(steps):
        totals = np.where(subsets & ~served, np.inf, before[served & ~subsets] + cost[own])
        if totals.min() < before[served]:
            label = own[totals.argmin()]
            tours.append(network.tour(ways[_ways_of(layers[: length[label] + 1], done[label])]))
            served ^= int(subsets[totals.argmin()])
    return tours


def _labels(ways: Ways, budget: Budget) -> list[Array] | None:
    """By the number of ways taken."""
    network = ways.network
    jobs = len(ways.network)
    labels = np.zeros(len(network.trucks), _LABEL)
    labels["site"] = labels["depot"] = jobs + np.arange(len(labels))
    labels["ready"], labels["leave_by"] = network.opens[jobs:], network.closes.max()
    layers = [labels]
    leaving = np.bincount(ways.origin, minlength=len(network.place))
    for length in count():
        parents = np.flatnonzero((labels["site"] < jobs) | (length == 0))
        if budget.expired or leaving[labels["site"][parents]].sum() > 3 * _MOST_LABELS:
            return None
        if not len(parents):
            break
        way, parent = ways.onward_from(labels["site"][parents])
        parent = parents[parent]
        site = ways.target[way]
        bit = (site < jobs) << site.clip(max=jobs)
        arrival = labels["ready"][parent] + ways.minutes[way]
        can = (labels["jobs"][parent] & bit == 0) & (arrival <= network.closes[site])
        can &= (site < jobs) | (site == labels["depot"][parent]) | network.problem.allows_any_depot
        way, parent, site, labels = way[can], parent[can], site[can], labels[parent[can]]
        labels["jobs"] |= bit[can]
        labels["site"] = site
        labels["parent"] = parent
        labels["way"] = way
        labels["ready"] = np.maximum(arrival[can], network.opens[site] * (site < jobs))
        labels["minutes"] += ways.minutes[way]
        labels["km"] += ways.km[way]
        labels["leave_by"] = np.minimum(labels["leave_by"], network.closes[site] - labels["minutes"])
        layers.append(labels := _undominated(labels, network.problem.prices.km > 0, network.problem.prices.minute > 0))
        budget.charge(work.labels(len(labels)))
        if sum(map(len, layers)) > _MOST_LABELS:
            return None
    return layers


def _undominated(labels: Array, km_counts: bool, minutes_count: bool) -> Array:
    """Only neighbours in sorted order are compared, which drops nearly all that could go."""
    group = (labels["jobs"].astype(np.int64) << 16) + (labels["site"] << 8) + labels["depot"]
    measures: list[Floats] = [labels["ready"], *([labels["km"]] if km_counts else [])]
    measures += [labels["minutes"], -labels["leave_by"]] if minutes_count else []
    kept = np.lexsort((*measures, group))
    for step in (1, 1, 2, 1, 3, 1, 2, 1):
        earlier = kept[:-step]
        later = kept[step:]
        is_beaten = np.logical_and.reduce([group[earlier] == group[later], *(m[earlier] <= m[later] for m in measures)])
        kept = np.append(kept[:step], later[~is_beaten])
    return labels[kept]


def _ways_of(layers: list[Array], label: Array) -> Ints:
    found = []
    for layer in layers[-2::-1]:
        found.append(label["way"])
        label = layer[label["parent"]]
    return np.array(found[::-1])
