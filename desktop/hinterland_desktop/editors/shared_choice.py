"""Controls for a choice that all of a planner's pages share, such as the day or the wagon type."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from hinterland_desktop import widgets
from hinterland_desktop.session.selection import Selection


class Stepper(QWidget):
    """A slider through days or periods, which count from 0 here."""

    def __init__(self, selection: Selection, topic: str) -> None:
        super().__init__()
        self._selection = selection
        self._topic = topic
        self._words = list[str]()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self._label = widgets.label(bold=True)
        self.slider.setAccessibleName(topic.capitalize())
        self.slider.setPageStep(1)
        self.slider.setMinimumWidth(110)
        self.slider.valueChanged.connect(lambda step: selection.keep(topic, str(step)))
        self.setLayout(widgets.row(self._label, self.slider))

    def follow(self, words: Sequence[str], usual: int = 0) -> int:
        """Offer these steps, and tell which one is chosen."""
        step = min(int(self._selection[self._topic] or usual), len(words) - 1)
        self.slider.blockSignals(True)
        self.slider.setRange(0, len(words) - 1)
        self.slider.setValue(step)
        self.slider.blockSignals(False)
        self.slider.setTickPosition(
            QSlider.TickPosition.TicksBelow if len(words) < 32 else QSlider.TickPosition.NoTicks
        )
        self._label.setText(words[step])
        self._label.setMinimumWidth(self._label.fontMetrics().horizontalAdvance(max(words, key=len)) + 8)
        return step


class Picker(QComboBox):
    def __init__(self, selection: Selection, topic: str, label: str, letters: int = 11) -> None:
        super().__init__(minimumContentsLength=letters)
        self._selection = selection
        self._topic = topic
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setAccessibleName(label)
        self.setToolTip(label)
        self.activated.connect(lambda: selection.keep(topic, self.currentData()))

    def follow(self, names: Sequence[str], everything: str = "") -> int:
        """Offer these names, and tell the place of the chosen one; -1 for `everything`."""
        items = [(name, name) for name in names]
        if everything:
            items.insert(0, (everything, ""))
        widgets.refill(self, items, self._selection[self._topic])
        return self.currentIndex() - 1 if everything else self.currentIndex()
