"""Time window partitioning (5.5): a state per job and part of its window, and links between states."""

from dataclasses import dataclass

import numpy as np

from hinterland.planners.drayage.methods.network import Ways
from hinterland.tables.arrays import Array, Floats, Ints, spread

WAIT = -1
"""The way of a link that only moves on to the next part of a window."""
_WIDEST_BY_THE_MINUTE = 60
"""Trying every minute of wider parts would take seconds, so their links are charged as in free flow."""


@dataclass(frozen=True)
class Links:
    """The first states are the parts, in the order of time, and the rest the depots."""

    ways: Ways
    site: Ints
    """Per state."""
    origin: Array
    target: Array
    way: Array
    cost: Floats


def link_count(ways: Ways, width: int) -> int:
    """About how many there would be."""
    network = ways.network
    last = np.minimum(network.closes[ways.origin], network.closes[ways.target] - ways.minutes)
    return int(((last - network.opens[ways.origin]).clip(0) // width + 1).sum())


def narrowest(ways: Ways, width: int, most_links: int) -> int | None:
    """The least width from this one on that keeps to so many links."""
    if len(ways) > most_links // 2:
        return None
    while link_count(ways, width) > most_links:
        width += 1 + width // 4
    return width


def partitioned(ways: Ways, width: int, *, relaxed: bool, with_waits: bool = False) -> Links:
    """Links that work from a part's end, so that every walk is a real route; or, if `relaxed`, from its start.

    Only the earliest link is kept, so a relaxed walk runs ahead of the real route. It must then be charged
    neither waiting nor congestion that the route may never meet, unless links to wait let it catch up.
    """
    network = ways.network
    prices = ways.network.problem.prices
    jobs = len(ways.network)
    opens = network.opens
    closes = network.closes
    first_part = opens[:jobs] // width
    counts = np.where(opens <= closes, 1, 0)[:jobs] * (closes[:jobs] // width - first_part + 1)
    part, job = spread(first_part, counts)
    starts = np.maximum(part * width, opens[job])
    ends = np.minimum(part * width + width - 1, closes[job])
    time = starts if relaxed else ends
    first_state = np.cumsum(counts) - counts
    depots = np.arange(jobs, len(opens))

    onward = np.flatnonzero(ways.origin < jobs)
    own = ways.origin[onward]
    last = ways.departures(closes[ways.target[onward]], onward)
    state, way = spread(first_state[own], (last // width - first_part[own] + 1).clip(0, counts[own]))
    way = onward[way]
    arrival = ways.arrivals(time[state], way)
    in_time = arrival <= closes[ways.target[way]]
    state = state[in_time]
    way = way[in_time]
    arrival = arrival[in_time]
    to = ways.target[way]
    to_job = to.clip(max=jobs - 1)
    reached = first_state[to_job] + np.maximum(arrival, opens[to_job]) // width - first_part[to_job]
    reached = np.where(to < jobs, reached, len(part) + to - jobs)
    is_exact = width == 1 or not relaxed
    if is_exact:
        minutes = np.where(to < jobs, time[reached.clip(max=len(part) - 1)], arrival) - time[state]
    elif with_waits and not network.problem.clock.is_constant and width <= _WIDEST_BY_THE_MINUTE:
        leaving = ((starts[state] + offset).clip(max=ends[state]) for offset in range(width))
        minutes = np.minimum.reduce([ways.arrivals(times, way) - times for times in leaving])
    else:
        minutes = ways.minutes[way]

    outward = np.flatnonzero(ways.origin >= jobs)
    entered, out = spread(first_state[ways.target[outward]], counts[ways.target[outward]])
    departure = ways.departures(ends[entered], out := outward[out])
    in_time = departure >= opens[ways.origin[out]]
    entered = entered[in_time]
    out = out[in_time]
    out_minutes = ends[entered] - departure[in_time] if is_exact else ways.minutes[out]

    waiting = np.flatnonzero(np.diff(job) == 0) if with_waits and not is_exact else np.zeros(0, dtype=np.int64)
    number = np.append(np.argsort(np.argsort(starts, kind="stable")), len(part) + depots - jobs).astype(np.int32)
    return Links(
        ways,
        np.append(job[np.argsort(starts, kind="stable")], depots),
        number[np.concatenate([len(part) + ways.origin[out] - jobs, state, waiting])],
        number[np.concatenate([entered, reached, waiting + 1])],
        np.concatenate([out, way, np.full(len(waiting), WAIT)]).astype(np.int32),
        np.pad(
            prices.km * ways.km[np.append(out, way)] + prices.minute * np.append(out_minutes, minutes),
            (0, len(waiting)),
        ),
    )
