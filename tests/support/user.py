"""Somebody at the window, with a mouse and a keyboard."""

import contextlib

from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDialog, QLabel, QProgressDialog

from hinterland_desktop.editors.form import Form
from hinterland_desktop.session.jobs import Latest

LEFT = Qt.MouseButton.LeftButton
NO_KEYS = Qt.KeyboardModifier.NoModifier
CTRL = Qt.KeyboardModifier.ControlModifier
SHIFT = Qt.KeyboardModifier.ShiftModifier


def pause(seconds=0.02):
    """Unlike QTest.qWait, this lets other Python threads run."""
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def press_button(parent, text):
    (button,) = [b for b in parent.findChildren(QAbstractButton) if b.text().replace("&", "") == text and b.isVisible()]
    QTest.mouseClick(button, LEFT)


def filling(button, **texts):
    """An answer that types into a form. Afterwards its `labels` are all that the dialog said by then."""

    def answer(dialog):
        for name, text in texts.items():
            field = dialog.findChild(Form).fields[name]
            if isinstance(field, QComboBox):
                field.setCurrentIndex(index := field.findText(text, Qt.MatchFlag.MatchStartsWith))
                assert index >= 0
                field.activated.emit(index)
            else:
                field.setFocus()
                field.selectAll()
                QTest.keyClicks(field, text + "\t")
        answer.labels = [label.text() for label in dialog.findChildren(QLabel)]
        press_button(dialog, button)
        assert not dialog.isVisible(), dialog.mistake.text()

    return answer


def lines_of(listing_view):
    """Each line of a list as a dictionary by heading."""
    columns = {column.heading: column.cells.to_list() for column in listing_view.model.columns}
    return [dict(zip(columns, line, strict=True)) for line in zip(*columns.values(), strict=True)]


def _point(point):
    return point.toPoint() if isinstance(point, QPointF) else point


def _surface(widget):
    return widget.viewport() if hasattr(widget, "viewport") else widget


class User:
    def __init__(self, window):
        self.window = window
        self._answers, self._errors, self.unexpected = [], [], []
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(self._answer_dialog)
        self._watch.start()

    @property
    def session(self):
        return self.window.bench.session

    def table(self, name):
        return self.window.document.table(name)

    @property
    def objective(self):
        self.settle()
        return self.session.assessment.result.objective

    def settle(self):
        pause()
        if self.window.has_project:
            for background in (self.session.assessor.background, *self.window.findChildren(Latest)):
                background.catch_up()
        (QApplication.activeModalWidget() or self.window).activateWindow()
        pause()

    def wait_until(self, condition, seconds=120):
        for _ in range(seconds * 50):
            if condition():
                return
            pause()
        raise AssertionError("it did not happen in time")

    # Dialogs

    @contextlib.contextmanager
    def answering(self, *answers):
        """Each answer is a button's text, or a function of the dialog. Yields the words that they showed."""
        shown = []
        self._answers = [(answer, shown) for answer in answers]
        yield shown
        self.wait_until(lambda: self._errors or not self._answers)
        if self._errors:
            raise self._errors.pop()
        self.settle()

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or isinstance(dialog, QProgressDialog) or dialog.property("answered"):
            return
        dialog.setProperty("answered", True)
        words = dialog.text() if hasattr(dialog, "text") else dialog.windowTitle()
        if not self._answers:
            self.unexpected.append(words)
            dialog.reject()
            return
        answer, shown = self._answers.pop(0)
        shown.append(words)
        QTimer.singleShot(0, lambda: self._give(answer, dialog))

    def _give(self, answer, dialog):
        try:
            dialog.activateWindow()
            pause()
            press_button(dialog, answer) if isinstance(answer, str) else answer(dialog)
            assert not dialog.isVisible(), f"the dialog stayed open after {answer}"
        except Exception as error:
            self._errors.append(error)
            dialog.reject()

    @staticmethod
    def typing(text):
        def answer(dialog):
            QTest.keyClicks(dialog.focusWidget(), text)
            QTest.keyClick(dialog.focusWidget(), Qt.Key.Key_Return)

        return answer

    # Mouse and keys

    def go_to(self, title):
        tree = self.window.bench.navigation
        (item,) = tree.findItems(title, Qt.MatchFlag.MatchExactly)
        self.click(tree, tree.visualItemRect(item).center())
        return self.window.bench.stack.currentWidget()

    def editor(self, table, page="All tables"):
        editor = self.go_to(page).editor(table)
        self.settle()
        return editor

    def choose(self, words):
        self.window.menus.actions[words].trigger()
        self.settle()

    def press(self, text, within=None):
        press_button(within or self.window, text)
        self.settle()

    def click(self, widget, point=None, keys=NO_KEYS):
        QTest.mouseClick(_surface(widget), LEFT, keys, QPoint() if point is None else _point(point))
        self.settle()

    def click_cell(self, view, row, column, keys=NO_KEYS):
        view.scrollTo(index := view.model().index(row, column))
        self.click(view, view.visualRect(index).center(), keys)

    def keys(self, sequence):
        QTest.keySequence(QApplication.focusWidget() or self.window, sequence)
        self.settle()

    def type(self, text):
        """Into whatever has the focus. A tab and a new line are those keys."""
        for letter in text:
            key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(letter, letter)
            QTest.keyClick(QApplication.activePopupWidget() or QApplication.focusWidget(), key)
            QApplication.processEvents()
        self.settle()

    def pick(self, box, text):
        box.setCurrentIndex(index := box.findText(text, Qt.MatchFlag.MatchStartsWith))
        assert index >= 0
        box.activated.emit(index)
        self.settle()

    def paste(self, text, keys="Ctrl+V"):
        QApplication.clipboard().setText(text)
        self.keys(keys)

    def drag(self, source, start, target, end, meanwhile=lambda: None):
        source, start = _surface(source), _point(start)
        end = source.mapFromGlobal(_surface(target).mapToGlobal(_point(end)))
        QTest.mousePress(source, LEFT, NO_KEYS, start)
        for point in (start + QPoint(14, 0), (start + end) / 2, end):
            QTest.mouseMove(source, point)
        seen = meanwhile()
        QTest.mouseRelease(source, LEFT, NO_KEYS, end)
        self.settle()
        return seen

    def solve(self, button="Solve", seconds=1):
        self.window.toolbar.time_box.setItemData(self.window.toolbar.time_box.currentIndex(), seconds)
        self.click(self.window.toolbar.buttons[button])
        self.wait_until(lambda: not self.window.solver.is_running)
        self.settle()
