"""Report sheets: figures for people to read, independent of the file or screen that shows them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any

import numpy as np

from hinterland.tables.arrays import Array, Bools, Ints
from hinterland.tables.cells import TIME_TYPE, Cells
from hinterland.tables.schema import Kind, Value

WARNING = "Warning"
"""The heading of the section of a summary that must not be overlooked."""


class Style(Enum):
    """How a value is shown. The values are Excel's number formats."""

    TEXT = "@"
    PLAIN = "General"
    COUNT = "#,##0"
    DECIMAL = "#,##0.0"
    MONEY = "#,##0.00"
    SHARE = "0.0%"
    TIME = "ddd yyyy-mm-dd hh:mm"
    DATE = "ddd yyyy-mm-dd"

    @classmethod
    def of(cls, kind: Kind) -> "Style":
        if kind.is_numeric:
            return cls.PLAIN
        return cls.TIME if kind is Kind.TIME else cls.TEXT


@dataclass(frozen=True)
class Series:
    """One column of a report."""

    heading: str
    values: Array
    style: Style = Style.TEXT

    def cells(self) -> Cells:
        return Cells(self.values.astype(np.float64) if self.values.dtype.kind in "iub" else self.values.view())

    def to_list(self) -> list[Value]:
        return self.cells().to_list()


@dataclass(frozen=True)
class Listing:
    """A report that is a table."""

    title: str
    series: Sequence[Series]
    stands_for: Mapping[str, Array] = field(default_factory=dict)
    """By the name of a table of the input or the plan, the row of it that each line is about. See `standing_for`."""
    if_empty: str = ""
    """Why there are no lines, for the reader of a workbook."""
    own_rows: Mapping[tuple[str, str], Array] = field(default_factory=dict)
    """By table and own column, the rows to use in place of `stands_for`, for a column that belongs in other lines."""

    @classmethod
    def of(cls, title: str, styles: Mapping[str, Style], rows: Iterable[Sequence[Any]]) -> "Listing":
        """From rows with a value per heading. A time is minutes since 1970, and None is an empty number or time."""
        listed = list(rows)
        kinds = {Style.TEXT: np.dtype(object), Style.TIME: TIME_TYPE, Style.DATE: TIME_TYPE}
        return cls(
            title,
            [
                Series(
                    heading, np.array([row[place] for row in listed], dtype=kinds.get(style, np.dtype(float))), style
                )
                for place, (heading, style) in enumerate(styles.items())
            ],
        )

    def __len__(self) -> int:
        return len(self.series[0].values)

    def standing_for(self, table: str, rows: str | Array) -> "Listing":
        """The same listing, saying which row of a table each line is about, so that own columns can follow.

        `rows` is the heading of the column that names those rows, or else a name or a row's index per line.
        An unknown name, or -1, marks a line that is about no row.
        """
        return replace(self, stands_for={**self.stands_for, table: self[rows] if isinstance(rows, str) else rows})

    def titled(self, title: str) -> "Listing":
        return replace(self, title=title)

    def only(self, *headings: str) -> "Listing":
        return replace(self, series=[series for series in self.series if series.heading in headings])

    def arranged(self, *headings: str) -> "Listing":
        """Only these columns, in this order."""
        by_heading = {series.heading: series for series in self.series}
        return replace(self, series=[by_heading[heading] for heading in headings])

    def without(self, *headings: str) -> "Listing":
        return replace(self, series=[series for series in self.series if series.heading not in headings])

    def take(self, rows: Ints | Bools) -> "Listing":
        series = [replace(series, values=series.values[rows]) for series in self.series]
        stands_for = {table: keys[rows] for table, keys in self.stands_for.items()}
        own_rows = {column: keys[rows] for column, keys in self.own_rows.items()}
        return replace(self, series=series, stands_for=stands_for, own_rows=own_rows)

    def __getitem__(self, heading: str) -> Array:
        return self.only(heading).series[0].values


@dataclass(frozen=True)
class Figure:
    label: str
    value: Value
    style: Style = Style.TEXT
    note: str = ""
    strong: bool = False


@dataclass(frozen=True)
class Summary:
    """A report that is a page of figures under headings."""

    title: str
    headline: str
    sections: dict[str, list[Figure]]

    @property
    def figures(self) -> list[Figure]:
        return [figure for section in self.sections.values() for figure in section]


def headed(style: Style, *headings: str) -> dict[str, Style]:
    """Part of the styles of a listing."""
    return dict.fromkeys(headings, style)


Report = Summary | Listing
