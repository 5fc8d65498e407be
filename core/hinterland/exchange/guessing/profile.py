"""What a column's values look like, judged from a sample."""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import date, time, timedelta
from functools import cached_property

import numpy as np

from hinterland.exchange.guessing.vocabulary import Word, bare, vocabulary
from hinterland.tables.clocks import read_clock
from hinterland.tables.parsing import Broken, ColumnReader, Raw, as_text, trimmed
from hinterland.tables.schema import Column, Kind
from hinterland.tables.units import unit_in_heading

MOST = 0.6
"""The share of a column's cells that makes it one of that sort. The rest may be mistakes."""

_SAMPLE_CELLS = 120
_ANY_TIME = Column("", "", "", Kind.TIME)
_BARE_NUMBER = re.compile(r"[0-9]+(?:[.,][0-9]+)?")
_FIRST_LIKELY_DAY = np.datetime64("2000-01-01")
_LAST_LIKELY_DAY = np.datetime64("2070-01-01")


class Profile:
    """Each `..._share` is of the sampled cells that are filled."""

    def __init__(self, heading: str, place: int, cells: Sequence[Raw]) -> None:
        self.heading = heading
        self.place = place
        """Among the sheet's columns, from the left."""
        self.cells = cells
        self.words: tuple[Word, ...] = vocabulary().words_in(heading)
        self.unit = unit_in_heading(heading)
        spread = _filled(cells[:: max(1, len(cells) // _SAMPLE_CELLS)])
        self.sample = spread or _filled(cells)[:_SAMPLE_CELLS]
        self.texts = [as_text(cell) for cell in self.sample]
        self._shares: dict[object, float] = {}

    def share(self, holds: Callable[[str], object]) -> float:
        if holds not in self._shares:
            answers = {text: bool(holds(text)) for text in set(self.texts)}
            self._shares[holds] = self._mean([answers[text] for text in self.texts])
        return self._shares[holds]

    def share_among(self, names: Collection[str]) -> float:
        """`names` are bare spellings."""
        return self._mean([spelling in names for spelling in self.spellings])

    @cached_property
    def spellings(self) -> list[str]:
        return [bare(text) for text in self.texts]

    def readable_share(self, column: Column) -> float:
        key = column.kind, column.unit, column.maximum, column.options
        if key not in self._shares:
            self._shares[key] = self._mean((~ColumnReader(column, self.sample).cells().missing()).tolist())
        return self._shares[key]

    @cached_property
    def bare_number_share(self) -> float:
        return self.share(_BARE_NUMBER.fullmatch)

    @cached_property
    def moments(self) -> np.ndarray:
        """The sample as dates and times; empty where a cell is none, or lies in no likely year."""
        values = ColumnReader(_ANY_TIME, self.sample).cells().values
        is_likely = (values >= _FIRST_LIKELY_DAY) & (values < _LAST_LIKELY_DAY)
        return np.where(is_likely, values, np.datetime64("NaT", "m"))

    @cached_property
    def may_be_dates(self) -> bool:
        """Also if they are bare numbers, as Excel keeps dates. A train's number looks the same."""
        return self._mean((~np.isnat(self.moments)).tolist()) >= MOST

    @property
    def are_dates(self) -> bool:
        return self.may_be_dates and self.bare_number_share < MOST

    @cached_property
    def have_clock_times(self) -> bool:
        """Whether the dates come with a time of day."""
        moments = self.moments[~np.isnat(self.moments)]
        return bool((moments != moments.astype("datetime64[D]")).any())

    @cached_property
    def may_be_clocks(self) -> bool:
        return not self.may_be_dates and self._mean([read_clock(cell) is not None for cell in self.sample]) >= MOST

    @cached_property
    def are_clocks(self) -> bool:
        typed = self._mean([isinstance(cell, time | timedelta | date) for cell in self.sample])
        return self.may_be_clocks and (typed >= MOST or self.bare_number_share < MOST)

    @cached_property
    def is_unique(self) -> bool:
        return len(set(self.cells)) == len(self.cells)

    @cached_property
    def counts_the_rows(self) -> bool:
        """Whether it is 1, 2, 3 and so on, which says nothing about a row."""
        return len(self.cells) > 1 and all(
            as_text(cell).rstrip(".") == str(row) for row, cell in enumerate(self.cells, 1)
        )

    def says_only(self, meanings: Collection[str]) -> bool:
        """Whether the heading has no known word besides these."""
        return all(not word.meanings or word.meanings & {*meanings, "filler"} for word in self.words)

    @staticmethod
    def _mean(flags: Sequence[bool]) -> float:
        return sum(flags) / len(flags) if flags else 0.0


def _filled(cells: Sequence[Raw]) -> list[Raw]:
    return [cell for cell in map(trimmed, cells) if cell is not None and not isinstance(cell, Broken)]
