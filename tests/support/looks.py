"""All that a person can see of a widget, in a form that can be compared."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLabel,
    QLayout,
    QScrollArea,
    QSplitter,
    QTabBar,
    QTextBrowser,
    QWidget,
)

from hinterland_desktop.charts.canvas import Canvas
from hinterland_desktop.charts.gantt import Gantt

_ROLES = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.BackgroundRole, Qt.ItemDataRole.ForegroundRole


def in_view(widget, kind=QWidget):
    """Drag labels are left out: they belong to a gesture, and not to the page."""
    return [part for part in widget.findChildren(kind) if part.isVisible() and part.objectName() != "ghost"]


def looks_of(widget):
    """Texts, cells and the state of buttons. Charts and other drawings are given by their pixels."""
    seen = []
    for part in sorted([widget, *in_view(widget)], key=lambda part: _place(part, widget)):
        if (look := _look_of(part)) is not None:
            seen.append((type(part).__name__, look))
    return seen


def _place(part, within):
    corner = part.mapTo(within, part.rect().topLeft())
    return corner.y(), corner.x(), type(part).__name__


def _look_of(part):
    if isinstance(part, QLabel):
        return part.text()
    if isinstance(part, QTextBrowser):
        return part.toPlainText()
    if isinstance(part, QAbstractButton):
        return part.text(), part.isEnabled(), part.isChecked()
    if isinstance(part, QComboBox):
        return [part.itemText(index) for index in range(part.count())], part.currentText()
    if isinstance(part, QAbstractItemView):
        return None if isinstance(part, QHeaderView) else _cells(part.model())
    is_drawing = "paintEvent" in vars(type(part)) and type(part).__module__.startswith("hinterland_desktop")
    if isinstance(part, Canvas) or is_drawing:
        return part.grab().toImage()
    return None


def _cells(model):
    columns = range(1 if model.inherits("QAbstractListModel") else model.columnCount())
    rows = range(model.rowCount())
    headings = [model.headerData(column, Qt.Orientation.Horizontal) for column in columns]
    names = [model.headerData(row, Qt.Orientation.Vertical) for row in rows]
    cells = [[model.index(row, column).data(role) for column in columns for role in _ROLES] for row in rows]
    return headings, names, cells


def show_like(fresh, used):
    """Show a new widget with the size, dividers, tabs, zoom and scrolling of one in use. Those are the user's own."""
    fresh.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    fresh.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
    fresh.setFixedSize(used.size())
    fresh.show()

    def pairs(kind):
        _lay_out(fresh)
        return zip(in_view(fresh, kind), in_view(used, kind), strict=False)

    for new, old in pairs(QTabBar):
        new.setCurrentIndex(old.currentIndex())
    for new, old in pairs(QSplitter):
        new.setSizes(old.sizes())
    for new, old in pairs(Canvas):
        across, down = old.box.viewRange()
        for chart in (new, old):
            chart.box.setRange(xRange=across, yRange=down, padding=0)
    for new, old in pairs(Gantt):
        new.scroll_bar.setValue(old.scroll_bar.value())
    for new, old in pairs(QScrollArea):
        new.horizontalScrollBar().setValue(old.horizontalScrollBar().value())
        new.verticalScrollBar().setValue(old.verticalScrollBar().value())
    _lay_out(fresh)


def _lay_out(widget):
    for layout in widget.findChildren(QLayout):
        layout.activate()
    QApplication.processEvents()
