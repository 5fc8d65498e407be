"""Which trains, trucks, yards or vessels get a sheet."""

from collections.abc import Collection
from datetime import datetime

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import formats, widgets

_LETTERS = 24


class SubjectChoice(QWidget):
    """A drop-down for each thing that the subjects can be filtered by, and one to choose among those that are left.

    Until a filter is used, the subjects that are selected in the window are proposed.
    """

    changed = Signal()

    def __init__(self, subjects: Listing, selected: Collection[str]) -> None:
        super().__init__()
        names, *facets = subjects.series
        self._title = subjects.title
        self._names: list[str] = names.values.tolist()
        self._values: dict[str, list[str]] = {}
        self._offers: list[list[str]] = []
        """The subjects behind each entry of `which`."""
        self.filters: dict[str, QComboBox] = {}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for facet in facets:
            self._values[facet.heading], choices = _words(facet)
            box = self.filters[facet.heading] = widgets.combo(["(any)", *choices], letters=_LETTERS)
            box.activated.connect(lambda _: self._offer_those_left())
            form.addRow(facet.heading, box)
        self.which = widgets.combo(letters=_LETTERS)
        self.which.activated.connect(lambda _: self.changed.emit())
        form.addRow(names.heading, self.which)
        self._offer_those_left(selected)

    @property
    def chosen(self) -> list[str]:
        return self._offers[self.which.currentIndex()]

    def _offer_those_left(self, selected: Collection[str] = ()) -> None:
        wanted = [(self._values[name], box.currentText()) for name, box in self.filters.items() if box.currentIndex()]
        left = [name for row, name in enumerate(self._names) if all(values[row] == value for values, value in wanted)]
        proposed = [name for name in left if name in selected]
        groups = {f"All {self._title.lower()} ({formats.number(len(left))})": left}
        if len(proposed) > 1:
            groups[f"Those selected ({formats.number(len(proposed))})"] = proposed
        self._offers = [*groups.values(), *([name] for name in left)]
        self.which.clear()
        self.which.addItems([*groups, *left])
        if proposed:
            self.which.setCurrentIndex(self._offers.index(proposed))
        self.changed.emit()


def _words(facet: Series) -> tuple[list[str], list[str]]:
    """A column's values in words, a time as its day, and the different ones among them.

    Times and numbers are sorted. So are names, but "Day 10" comes after "Day 9" if the subjects are in that order.
    """
    values = facet.to_list()
    if facet.style in (Style.TIME, Style.DATE):
        values = [value.replace(hour=0, minute=0) if isinstance(value, datetime) else None for value in values]
    different = [value for value in dict.fromkeys(values) if value is not None]
    if not any(isinstance(value, str) and any(map(str.isdigit, value)) for value in different):
        different.sort()
    day_pattern = f"ddd {formats.date_pattern()}"
    words = {
        value: formats.moment(value, day_pattern) if isinstance(value, datetime) else formats.shown(value, facet.style)
        for value in different
    }
    return ["" if value is None else words[value] for value in values], list(words.values())
