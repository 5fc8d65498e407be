"""Report sheets: figures for people to read, independent of the file or screen that shows them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from hinterland.tables.arrays import Array
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Kind, Value


class Style(Enum):
    """How a value is shown. The values are Excel's number formats."""

    TEXT = "@"
    PLAIN = "General"
    COUNT = "#,##0"
    DECIMAL = "#,##0.0"
    MONEY = "#,##0.00"
    SHARE = "0.0%"
    TIME = "ddd yyyy-mm-dd hh:mm"

    @classmethod
    def of(cls, kind: Kind) -> "Style":
        return cls.PLAIN if kind.is_numeric else cls.TIME if kind is Kind.TIME else cls.TEXT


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

    def __len__(self) -> int:
        return len(self.series[0].values)

    def only(self, *headings: str) -> "Listing":
        return Listing(self.title, [series for series in self.series if series.heading in headings])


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


Report = Summary | Listing
