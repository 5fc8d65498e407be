"""Small pieces that many views are made of."""

import sys
from collections.abc import Callable, Iterable
from functools import wraps
from typing import TypedDict, Unpack

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSplitter,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from hinterland import log
from hinterland.errors import HinterlandError, Stopped
from hinterland.files import FileProblem
from hinterland_desktop import activity, dialogs, formats, open_edit
from hinterland_desktop.theme import icon

_WIDEST_DROP_DOWN = 700
_TEXT_MARGINS = 4

Part = QWidget | QLayout | None
"""None is a stretch."""


def label(text: str = "", tone: str = "", *, bold: bool = False, scale: float = 1.0, wrap: bool = False) -> QLabel:
    """Always plain text: a name that looks like HTML stays a name."""
    return _styled(QLabel(text, wordWrap=wrap), tone, bold, scale)


class _ElidedLabel(QLabel):
    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def elided_label(tone: str = "", *, bold: bool = False) -> QLabel:
    """One line that ends in an ellipsis where there is no room, rather than widening the window."""
    return _styled(_ElidedLabel(), tone, bold, 1.0)


def _styled(made: QLabel, tone: str, bold: bool, scale: float) -> QLabel:
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setProperty("tone", tone)
    if bold or scale != 1:
        font = made.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        made.setFont(font)
    return made


def set_tone(widget: QWidget, tone: str) -> None:
    """One of muted, accent, good, warning and error, or none."""
    set_look(widget, "tone", tone)


def set_look(widget: QWidget, name: str, value: object) -> None:
    """Set a property by which the theme styles the widget."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def reported(work: Callable[[], object], doing: str = "") -> Callable[[], None]:
    """For a slot: what the user can mend is shown to them, and being stopped is no error.

    `doing` names the work in the message about any other error.
    """

    @wraps(work)
    def run(*_: object) -> None:
        try:
            with activity.doing(doing):
                work()
        except Stopped:
            pass
        except HinterlandError as error:
            if isinstance(error, FileProblem):
                log.record(str(error))
            open_edit.typing.note_refusal()
            dialogs.tell(formats.with_local_times(str(error)))

    del run.__wrapped__  # Or Qt would pass arguments by the signature of `work`.
    return run


def command(work: Callable[[], object], doing: str = "") -> Callable[[], None]:
    """`reported`, for what the user asks for. What they are typing is entered first; if it is refused, nothing runs."""
    return reported(lambda: open_edit.typing.finish() and work(), doing)


class Look(TypedDict, total=False):
    symbol: str
    keys: str | QKeySequence.StandardKey
    tip: str


def action(parent: QObject, text: str, work: Callable[[], object], **look: Unpack[Look]) -> QAction:
    symbol = look.get("symbol")
    made = QAction(icon(symbol), text, parent) if symbol else QAction(text, parent)
    made.setShortcuts(shortcuts_for(look.get("keys", "")))
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(formats.tooltip((look.get("tip") or made.iconText()) + (f" ({shortcut})" if shortcut else "")))
    made.triggered.connect(command(work, activity.carrying_out(text)))
    return made


def shortcuts_for(keys: str | QKeySequence.StandardKey) -> list[QKeySequence]:
    """On a Mac, the key that is labelled "delete" is what Qt calls Backspace."""
    if keys == QKeySequence.StandardKey.Delete and sys.platform == "darwin":
        return [QKeySequence("Backspace"), QKeySequence(keys)]
    return [QKeySequence(keys)] if keys else []


def local_action(parent: QWidget, text: str, work: Callable[[], object], **look: Unpack[Look]) -> QAction:
    """An action whose shortcut works only while the focus is in `parent`."""
    made = action(parent, text, work, **look)
    made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    parent.addAction(made)
    return made


def tool(for_action: QAction, *, text: bool = True) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(for_action)
    made.setAutoRaise(True)
    made.setToolButtonStyle(
        Qt.ToolButtonStyle.ToolButtonTextBesideIcon if text else Qt.ToolButtonStyle.ToolButtonIconOnly
    )
    return made


def button(text: str, work: Callable[[], object], symbol: str = "") -> QPushButton:
    made = QPushButton(icon(symbol), text) if symbol else QPushButton(text)
    made.setAutoDefault(False)
    made.clicked.connect(command(work, activity.carrying_out(text)))
    return made


class _ElidedCombo(QComboBox):
    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box = QStyle.ComplexControl.CC_ComboBox
        field = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self)
        room = field.width() - _TEXT_MARGINS - (0 if option.currentIcon.isNull() else option.iconSize.width())
        option.currentText = self.fontMetrics().elidedText(option.currentText, Qt.TextElideMode.ElideMiddle, room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


def combo(items: Iterable[str] = (), *, letters: int = 14) -> QComboBox:
    """A drop-down that long names do not widen. They lose their middle, since like names differ at the end."""
    made = _ElidedCombo()
    made.addItems(list(items))
    made.setMinimumContentsLength(letters)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return made


def refill(box: QComboBox, items: Iterable[tuple[str, object]], current: object = None) -> None:
    """New (text, data) items. The choice moves to `current`, or else stays; no signal is sent."""
    wanted = box.currentData() if current is None else current
    blocked = box.blockSignals(True)
    listed = list(items)
    if listed != [(box.itemText(i), box.itemData(i)) for i in range(box.count())]:
        box.clear()
        for text, data in listed:
            box.addItem(text, data)
        box.view().setMinimumWidth(min(_WIDEST_DROP_DOWN, box.view().sizeHintForColumn(0) + 30))
    box.setCurrentIndex(next((i for i, (_, data) in enumerate(listed) if data == wanted), 0))
    box.blockSignals(blocked)


def row(*parts: Part, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: Part, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, margin)


def boxed(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


def split(name: str, direction: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Widgets with their shares of the space. The window remembers a splitter's sizes by its name."""
    made = QSplitter(direction)
    made.setObjectName(name)
    made.setChildrenCollapsible(False)
    for index, (widget, weight) in enumerate(parts):
        made.addWidget(widget)
        made.setStretchFactor(index, weight)
    made.setSizes([1000 * weight for _, weight in parts])
    return made


def _filled(layout: QBoxLayout, parts: Iterable[Part], margin: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(5)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part, int(isinstance(part, QSplitter)))
    return layout
