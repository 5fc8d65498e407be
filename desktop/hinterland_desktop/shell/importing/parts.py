"""The pieces that the review page is made of."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFrame, QLabel, QWidget

from hinterland.exchange.guessing.answers import Answers
from hinterland.exchange.guessing.interpretation import Interpretation
from hinterland.tables.cells import canonical
from hinterland.tables.parsing import parse
from hinterland.tables.schema import Column
from hinterland_desktop import formats, weights, widgets

Answer = Callable[[Callable[[Answers], Answers]], None]
"""Takes a change to the answers so far."""

_MOST_LINES = 12
_MOST_ITEMS = 500
_OPTION_HINT = re.compile(r" \(--[^)]*\)")


class _Picker(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling down the page must not change an answer on the way."""
        event.ignore()


def picker(
    name: str,
    items: Iterable[tuple[str, Any]],
    current: object,
    picked: Callable[..., None],
    *,
    letters: int = 18,
    can_type: bool = False,
) -> QComboBox:
    """A drop-down of (text, data) that tells `picked` the data. The focus finds it again by its name."""
    box = _Picker(editable=can_type)
    box.setObjectName(name)
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    box.setMinimumContentsLength(letters)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    listed = list(items)[:_MOST_ITEMS]
    box.addItems([text for text, _ in listed])
    box.setCurrentIndex(next((index for index, (_, data) in enumerate(listed) if data == current), 0))
    box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)

    def tell(data: object) -> None:
        if data != current:
            picked(data)

    box.activated.connect(lambda index: tell(listed[index][1]))
    if typed := box.lineEdit():
        box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        typed.editingFinished.connect(lambda: tell(typed.text().strip() or current))
    return box


def constant_in(text: str, column: Column) -> str:
    """A typed value in canonical form, so that it does not depend on the user's notation or unit of weight."""
    unit = weights.unit_of(column) if weights.is_weight(column) else ""
    return canonical(parse(column, [text], formats.notation(), unit).at(0))


def card(*parts: widgets.Part) -> QWidget:
    frame = QFrame(frameShape=QFrame.Shape.StyledPanel)
    frame.setLayout(widgets.column(*parts, margin=8))
    return frame


def lines(texts: Sequence[str], tone: str = "") -> QLabel:
    more = [f"and {formats.number(len(texts) - _MOST_LINES)} more"] if len(texts) > _MOST_LINES else []
    label = widgets.label("\n".join([*texts[:_MOST_LINES], *more]), tone, wrap=True)
    label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return label


def plainly(text: str, sheets: Sequence[Interpretation]) -> str:
    """A message of the core with sheets by their short names, columns by their labels, and no command-line option."""
    for sheet in sheets:
        if text.startswith(sheet.source):
            text = sheet.examined.grid.name + text.removeprefix(sheet.source)
            for column in sheet.layout.wide.columns if sheet.layout else ():
                if "_" in column.name:
                    text = re.sub(rf'(?<![\w"]){column.name}(?![\w"])', column.label.lower(), text)
    return _OPTION_HINT.sub("", text)
