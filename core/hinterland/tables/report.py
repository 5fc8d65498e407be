"""Report sheets: figures for people to read, independent of the file or screen that shows them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

import numpy as np

from hinterland.tables.arrays import Array
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Value


class Style(Enum):
    """How a value is shown. The values are Excel's number formats."""

    TEXT = "@"
    PLAIN = "General"
    COUNT = "#,##0"
    DECIMAL = "#,##0.0"
    MONEY = "#,##0.00"
    SHARE = "0.0%"
    TIME = "ddd yyyy-mm-dd hh:mm"


@dataclass(frozen=True)
class Series:
    """One column of a report."""

    heading: str
    values: Array
    style: Style = Style.TEXT

    def to_list(self) -> list[Value]:
        plain = self.values.astype(np.float64) if self.values.dtype.kind in "iub" else self.values.view()
        return Cells(plain).to_list()


@dataclass(frozen=True)
class Listing:
    """A report that is a table."""

    title: str
    series: Sequence[Series]

    def __len__(self) -> int:
        return len(self.series[0].values)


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
