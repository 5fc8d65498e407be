"""A sheet of unknown meaning, with its header found and its columns profiled."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from hinterland.errors import HinterlandError
from hinterland.exchange.grid import Grid
from hinterland.exchange.guessing.profile import Profile
from hinterland.exchange.guessing.vocabulary import vocabulary
from hinterland.exchange.sheet import Sheet, sheet_of
from hinterland.tables.parsing import ColumnReader, as_text, trimmed
from hinterland.tables.schema import Column, Kind, TableSpec
from hinterland.tables.spellings import table_named

_NO_TABLE = TableSpec("", "", "", (), key=())
_TOP_ROWS = 30
_DATE_IN_TEXT = re.compile(
    r"\d{4}-\d\d-\d\d|(?<!\d)20\d{6}(?!\d)|\d\d?[./-]\d\d?[./-](?:\d{4}|\d\d)(?!\d)|\d\d?\.? [^\W\d]{3,}\.? \d{4}"
)


@dataclass(frozen=True, eq=False)
class Examined:
    grid: Grid
    sheet: Sheet | None
    """None if it cannot be read as rows under headings."""
    error: str = ""
    named_after: TableSpec | None = None

    @cached_property
    def profiles(self) -> list[Profile]:
        columns = self.sheet.columns if self.sheet else {}
        return [Profile(heading, place, cells) for place, (heading, cells) in enumerate(columns.items())]

    @property
    def headings(self) -> list[str]:
        return list(self.sheet.columns) if self.sheet else []

    def profile(self, heading: str) -> Profile:
        return self.profiles[self.headings.index(heading)]

    @cached_property
    def titles(self) -> list[str]:
        """The lines above the header."""
        if self.sheet is None or not len(self.sheet.numbers):
            return []
        above_data = self.grid.rows[: self.sheet.numbers[0] - 1]
        lines = [" ".join(as_text(cell) for cell in row if trimmed(cell) is not None) for row in above_data]
        return [line for line in lines if line][:-1]

    def day_in_title(self, date_order: str | None) -> date | None:
        """The first date in its name or above its header, unless that could be read in two ways."""
        for text in (self.grid.name, *self.titles):
            for found in _DATE_IN_TEXT.findall(text):
                reader = ColumnReader(Column("", "", "", Kind.TIME), [found])
                day = reader.cells(date_order).at(0)
                if isinstance(day, datetime):
                    return day.date() if date_order or reader.doubt() is None else None
        return None


def examine(grid: Grid, specs: Mapping[str, TableSpec]) -> Examined:
    spec = table_named(grid.name, specs)
    headings = _likely_headings(grid)
    try:
        return Examined(grid, sheet_of(grid, spec or _NO_TABLE, headings), named_after=spec)
    except HinterlandError as error:
        return Examined(grid, None, str(error), spec)


def _likely_headings(grid: Grid) -> list[str]:
    """The cells near the top that consist of the trade's words, in the row that has the most of those."""

    def is_known(cell: object) -> bool:
        words = vocabulary().words_in(cell) if isinstance(cell, str) and not re.search(r"\d", cell) else ()
        return bool(words) and all(word.meanings and word.is_exact for word in words)

    return max(
        ([as_text(cell) for cell in row if is_known(cell)] for row in grid.rows[:_TOP_ROWS]), key=len, default=[]
    )
