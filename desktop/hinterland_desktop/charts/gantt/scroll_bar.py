"""A scroll bar that shows where along it a rule is broken."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QScrollBar, QStyle, QStyleOptionSlider, QWidget

from hinterland.tables.arrays import Array
from hinterland_desktop.theme import theme

_NOTCH_PX = 3


class NotchedScrollBar(QScrollBar):
    def __init__(self, orientation: Qt.Orientation, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self._notches: Array = np.zeros(0)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)

    def show_notches(self, positions: Array) -> None:
        """They are in the units of its value."""
        self._notches = positions
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.maximum() == self.minimum():
            return
        option = QStyleOptionSlider()
        self.initStyleOption(option)
        groove = self.style().subControlRect(
            QStyle.ComplexControl.CC_ScrollBar, option, QStyle.SubControl.SC_ScrollBarGroove, self
        )
        is_upright = self.orientation() == Qt.Orientation.Vertical
        shares = (self._notches - self.minimum()) / (self.maximum() + self.pageStep() - self.minimum())
        length = (groove.height() if is_upright else groove.width()) - _NOTCH_PX
        with QPainter(self) as painter:
            for along in np.unique(np.round(shares * length)).tolist():
                if is_upright:
                    notch = QRectF(2, groove.top() + along, self.width() - 4, _NOTCH_PX)
                else:
                    notch = QRectF(groove.left() + along, 2, _NOTCH_PX, self.height() - 4)
                painter.fillRect(notch, QColor(theme.colours.error))
