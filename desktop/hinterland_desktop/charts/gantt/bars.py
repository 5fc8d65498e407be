"""What a page gives a Gantt chart to show, and what the user's filters leave of it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from hinterland.tables.arrays import Array, Bools, Ints


def no_items() -> Ints:
    return np.zeros(0, dtype=np.int64)


class Filter:
    """A drop-down of names, such as families or terminals, of which the user may choose one to see."""

    def __init__(self, everything: str, *names: Iterable[str | Collection[str]]) -> None:
        """`everything` is the choice that hides nothing, such as "All terminals".

        Each of `names` has a name, or several, per row or bar. One match is enough: a train has an origin and a
        destination, and a truck calls at many terminals. What has only blank names is always shown.
        """
        self.everything = everything
        self._names = [
            {name for part in parts for name in ([part] if isinstance(part, str) else part) if name}
            for parts in zip(*names, strict=True)
        ]

    def choices(self) -> list[str]:
        return sorted(set[str]().union(*self._names), key=str.casefold)

    def matches(self, choice: str) -> Bools:
        return np.array([choice in own or not own for own in self._names], dtype=bool)


class RowFilter(Filter):
    """Its names are per row."""


class BarFilter(Filter):
    """Its names are per bar. A row that loses all of its bars is hidden with them."""


@dataclass(frozen=True)
class Bars:
    """Times are minutes since 1970. Several bars may stand for one item, which is what gets selected."""

    rows: Sequence[str] = ()
    row: Ints = field(default_factory=no_items)
    start: Array = field(default_factory=no_items)
    end: Array = field(default_factory=no_items)
    item: Ints = field(default_factory=no_items)
    colour: Ints = field(default_factory=no_items)
    colours: Sequence[str] = ()
    text: Callable[[int], str] = lambda item: ""
    """Two spaces mark where it may be cut."""
    tip: Callable[[int], str] = lambda item: ""
    group: Ints | None = None
    """Per row. Neighbouring groups are shaded differently."""
    joins: Array = field(default_factory=lambda: np.zeros((0, 5)))
    """[line, (time, row, other row, item, other item)]"""
    moments: Sequence[tuple[Array, bool]] = ()
    """Lines across all rows, and whether they are dashed."""
    shades: Array = field(default_factory=lambda: np.zeros((0, 2)))
    """[stretch, (start, end)]: grey across all rows."""
    ticks: Array = field(default_factory=lambda: np.zeros((0, 2)))
    """[tick, (row, time)]"""
    unlabelled: Sequence[int] = ()
    """The colours whose bars have no text."""
    locked: Sequence[int] | Ints = ()
    """The items that are locked."""
    broken: Sequence[int] | Ints = ()
    """The items that break a rule."""
    filters: Sequence[Filter] = ()
    now: float | None = None
    """A line stands here, and all before it is greyed out."""


@dataclass(frozen=True)
class Shown:
    """The rows and bars that pass the filters. The rows close ranks: each stands on a line of the chart."""

    rows: Ints
    """Per line."""
    line: Ints
    """Per row; -1 if it is hidden."""
    bars: Ints
    """By row, and then by start."""


def filtered(bars: Bars, choices: Mapping[str, str]) -> Shown:
    """`choices` has the chosen name of each filter that is in use, by the filter's `everything`."""
    keeps_row = np.ones(len(bars.rows), dtype=bool)
    keeps_bar = np.ones(len(bars.row), dtype=bool)
    for each in bars.filters:
        if each.everything in choices:
            kept = keeps_row if isinstance(each, RowFilter) else keeps_bar
            kept &= each.matches(choices[each.everything])
    keeps_row[np.setdiff1d(bars.row, bars.row[keeps_bar])] = False
    keeps_bar &= keeps_row[bars.row]
    in_order = np.lexsort((bars.start, bars.row))
    line = np.where(keeps_row, np.cumsum(keeps_row) - 1, -1)
    return Shown(np.flatnonzero(keeps_row), line, in_order[keeps_bar[in_order]])
