"""The time-expanded network of time window partitioning: a state per job and part of its window, and links."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hinterland.planners.drayage.methods.network import Network, Ways
from hinterland.tables.arrays import Array, Floats, Ints, spread

WAIT = -1
"""The way of a link that only moves on to the next part of a window."""
_WIDEST_BY_THE_MINUTE = 60
"""Trying every minute of wider parts would take seconds, so their links are charged as in free flow."""


@dataclass(frozen=True)
class Links:
    """A network of states. The first are parts of windows, in the order of time, and the others the depots.

    Every array but `site` has one entry per link.
    """

    ways: Ways
    site: Ints
    """Per state."""
    origin: Array
    target: Array
    way: Array
    """The index in `ways`, or WAIT."""
    minutes: Ints
    cost: Floats

    def __len__(self) -> int:
        return len(self.way)


def unpartitioned(ways: Ways) -> Links:
    """One state per site and one link per way, as in free flow."""
    return Links(
        ways,
        site=np.arange(ways.network.site_count),
        origin=ways.origin,
        target=ways.target,
        way=np.arange(len(ways)),
        minutes=ways.minutes,
        cost=ways.cost,
    )


def narrowest_width(ways: Ways, width: int, most_links: int) -> int | None:
    """About the least width from this one on that keeps to so many links; None if there are too many ways for any."""
    if len(ways) > most_links // 2:
        return None
    while _estimated_links(ways, width) > most_links:
        width += 1 + width // 4
    return width


def _estimated_links(ways: Ways, width: int) -> int:
    network = ways.network
    last_start = np.minimum(network.closes[ways.origin], network.closes[ways.target] - ways.minutes)
    return int(((last_start - network.opens[ways.origin]).clip(0) // width + 1).sum())


class _Parts:
    """The windows of all jobs, cut at the multiples of a width. Parts are numbered job by job."""

    def __init__(self, network: Network, width: int) -> None:
        self.width = width
        opens = network.opens[: len(network)]
        closes = network.closes[: len(network)]
        self._first_multiple = opens // width
        self.count_of_job = np.where(opens <= closes, closes // width - self._first_multiple + 1, 0)
        self.first_of_job = np.cumsum(self.count_of_job) - self.count_of_job
        multiple, self.job = spread(self._first_multiple, self.count_of_job)
        self.start = np.maximum(multiple * width, opens[self.job])
        self.end = np.minimum(multiple * width + width - 1, closes[self.job])

    def __len__(self) -> int:
        return len(self.job)

    def rank_at(self, jobs: Ints, times: Ints) -> Ints:
        """Which of each job's parts holds the time, counted from 0. It may lie outside the window."""
        return times // self.width - self._first_multiple[jobs]


class _Group(NamedTuple):
    """Links of one kind. States are numbered as the parts are, and then the depots."""

    origin: Ints
    target: Ints
    way: Ints
    minutes: Ints


def partitioned(ways: Ways, width: int, *, relaxed: bool, with_waits: bool = False) -> Links:
    """Links that work from a part's end, so that every walk is a real route; or, if `relaxed`, from its start.

    Of the links from a part to a job only the earliest is kept, so a relaxed walk runs ahead of the real route. It must
    then be charged neither waiting nor congestion that the route may never meet. `with_waits` adds free links from
    each part to the next, by which it can catch up, so that the least congestion within a part may be charged.
    """
    network = ways.network
    parts = _Parts(network, width)
    has_real_times = width == 1 or not relaxed
    from_depots = _links_from_depots(ways, parts, has_real_times=has_real_times)
    from_jobs = _links_from_jobs(ways, parts, has_real_times=has_real_times, with_waits=with_waits)
    may_wait = (np.diff(parts.job) == 0) & (with_waits and not has_real_times)
    waiting = np.flatnonzero(may_wait)
    waits = _Group(waiting, waiting + 1, way=np.full(len(waiting), WAIT), minutes=np.zeros_like(waiting))
    links = _Group(*(np.concatenate(arrays) for arrays in zip(from_depots, from_jobs, waits, strict=True)))

    by_time = np.argsort(parts.start, kind="stable")
    depots = np.arange(len(network.trucks))
    state = np.append(np.argsort(by_time), len(parts) + depots).astype(np.int32)
    km = np.append(ways.km, 0.0)[links.way]  # WAIT finds the last.
    prices = network.problem.prices
    return Links(
        ways,
        site=np.append(parts.job[by_time], len(network) + depots),
        origin=state[links.origin],
        target=state[links.target],
        way=links.way.astype(np.int32),
        minutes=links.minutes,
        cost=prices.km * km + prices.minute * links.minutes,
    )


def _links_from_depots(ways: Ways, parts: _Parts, *, has_real_times: bool) -> _Group:
    """A depot links to every part whose end a truck can reach."""
    network = ways.network
    outward = np.flatnonzero(ways.origin >= len(network))
    first_jobs = ways.target[outward]
    part, owner = spread(parts.first_of_job[first_jobs], parts.count_of_job[first_jobs])
    way = outward[owner]
    departure = ways.departures(parts.end[part], way)
    is_in_time = departure >= network.opens[ways.origin[way]]
    part = part[is_in_time]
    way = way[is_in_time]
    minutes = parts.end[part] - departure[is_in_time] if has_real_times else ways.minutes[way]
    return _Group(len(parts) + ways.origin[way] - len(network), part, way, minutes)


def _links_from_jobs(ways: Ways, parts: _Parts, *, has_real_times: bool, with_waits: bool) -> _Group:
    """Each way links every part from which it is in time to the first part or the depot that it reaches."""
    network = ways.network
    jobs = len(network)
    time = parts.end if has_real_times else parts.start
    onward = np.flatnonzero(ways.origin < jobs)
    origins = ways.origin[onward]
    last_start = ways.departures(network.closes[ways.target[onward]], onward)
    usable_parts = (parts.rank_at(origins, last_start) + 1).clip(0, parts.count_of_job[origins])
    part, owner = spread(parts.first_of_job[origins], usable_parts)
    way = onward[owner]
    arrival = ways.arrivals(time[part], way)
    is_in_time = arrival <= network.closes[ways.target[way]]
    part = part[is_in_time]
    way = way[is_in_time]
    arrival = arrival[is_in_time]

    site = ways.target[way]
    is_job = site < jobs
    job = site.clip(max=jobs - 1)  # Any job will do where the site is a depot.
    reached = parts.first_of_job[job] + parts.rank_at(job, np.maximum(arrival, network.opens[job]))
    reached = np.where(is_job, reached, len(parts) + site - jobs)
    if has_real_times:
        minutes = np.where(is_job, time[reached.clip(max=len(parts) - 1)], arrival) - time[part]
    elif with_waits and not network.problem.clock.is_constant and parts.width <= _WIDEST_BY_THE_MINUTE:
        starts = ((parts.start[part] + offset).clip(max=parts.end[part]) for offset in range(parts.width))
        minutes = np.minimum.reduce([ways.arrivals(times, way) - times for times in starts])
    else:
        minutes = ways.minutes[way]
    return _Group(part, reached, way, minutes)
