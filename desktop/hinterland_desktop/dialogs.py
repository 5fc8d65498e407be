"""The questions and messages that any view may put to the user."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from weakref import WeakSet

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLabel,
    QLayout,
    QLineEdit,
    QMainWindow,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)
from shiboken6 import isValid

from hinterland.errors import HinterlandError, quote
from hinterland.overwriting import Remark

WORKBOOK = {".xlsx": "Excel workbook"}
_MOST_LINES = 12
_LAST_FOLDER = "files/last_folder"

main_windows = WeakSet[QMainWindow]()
"""Each adds itself. Qt's own list of windows has closed dialogs too, which Python may free while it is being read."""


def preferences() -> QSettings:
    return QSettings(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "Hinterland", "Hinterland")


def tell(text: str, details: str = "") -> None:
    lines = text.splitlines()
    box = _box(QMessageBox.Icon.Warning, "\n".join(lines[:_MOST_LINES]))
    box.setDetailedText(details or (text if len(lines) > _MOST_LINES else ""))
    box.exec()
    box.deleteLater()


@contextmanager
def remarks() -> Iterator[Remark]:
    """Gathers what must not be missed, such as the new name of a kept file, and shows it after the block."""
    heard: list[str] = []
    yield heard.append
    if heard:
        tell("\n".join(heard))


def choose(text: str, *answers: str, cancel: str = "Cancel") -> str | None:
    """The answer that the user pressed, or None for Cancel."""
    box = _box(QMessageBox.Icon.Question, text)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    box.addButton(cancel, QMessageBox.ButtonRole.RejectRole)
    box.exec()
    box.deleteLater()
    return next((answer for answer, one in zip(answers, buttons, strict=True) if one is box.clickedButton()), None)


class Dialog(QDialog):
    """Some content above a button that says what it does, and Cancel."""

    def __init__(self, title: str, verb: str, *, can_cancel: bool = True, cancel: str = "Cancel") -> None:
        super().__init__(_front_window())
        self.setWindowTitle(title)
        self._buttons = QDialogButtonBox()
        if can_cancel:
            self._buttons.addButton(cancel, QDialogButtonBox.ButtonRole.RejectRole)
        self.confirm = self._buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.objection: Callable[[], str] = lambda: ""
        """Why the dialog cannot be confirmed as it stands, if so."""
        self.mistake = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.mistake.hide()
        self.mistake.setProperty("tone", "error")

    def fill(self, *parts: QWidget | QLayout) -> None:
        layout = QVBoxLayout(self)
        for part in (*parts, self.mistake, self._buttons):
            layout.addLayout(part) if isinstance(part, QLayout) else layout.addWidget(part)
        self.confirm.setDefault(True)

    def show_objection(self) -> None:
        self.mistake.setText(self.objection())
        self.mistake.setVisible(bool(self.mistake.text()))

    def accept(self) -> None:
        self.show_objection()
        if not self.mistake.text():
            super().accept()

    def confirmed(self) -> bool:
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.setParent(None)  # Python now owns it, so its fields can still be read and it goes when unused.
        return accepted


def objection_to(work: Callable[[], object]) -> str:
    """Why the work cannot be done, if so."""
    try:
        work()
    except HinterlandError as error:
        return str(error)
    return ""


def ask_name(title: str, prompt: str, suggestion: str = "") -> str | None:
    dialog = Dialog(title, "OK")
    field = QLineEdit(suggestion)
    field.selectAll()
    field.setMinimumWidth(280)
    field.textChanged.connect(lambda text: dialog.confirm.setEnabled(bool(text.strip())))
    dialog.confirm.setEnabled(bool(suggestion))
    dialog.fill(QLabel(prompt), field)
    return field.text().strip() if dialog.confirmed() else None


def file_to_open(title: str, kinds: Sequence[str]) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(_front_window(), title, _last_folder(), ";;".join(kinds))
    return _remembered(name)


def files_to_open(title: str, kinds: Sequence[str]) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(_front_window(), title, _last_folder(), ";;".join(kinds))
    return [path for name in names if (path := _remembered(name))]


def folder(title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(_front_window(), title, _last_folder()))


def file_to_save(title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` gives the words for each file ending."""
    filters = {f"{words} (*{suffix})": suffix for suffix, words in kinds.items()}
    tidy = "".join(letter if letter.isalnum() or letter in " -_()," else "-" for letter in stem)
    suggestion = Path(_last_folder()) / f"{tidy}{next(iter(kinds))}"
    name, chosen = QFileDialog.getSaveFileName(_front_window(), title, str(suggestion), ";;".join(filters))
    path = _remembered(name)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
    return path if not path.exists() or choose(f"{quote(path.name)} exists already.", "Replace it") else None


def _last_folder() -> str:
    return str(preferences().value(_LAST_FOLDER, str(Path.home())))


def _remembered(name: str) -> Path | None:
    if name:
        preferences().setValue(_LAST_FOLDER, str(Path(name).parent))
    return Path(name) if name else None


def _box(symbol: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(symbol, "Hinterland", text, parent=_front_window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def _front_window() -> QWidget | None:
    """None is active just after a progress dialog has closed, or while the user is in another program."""
    shown = (window for window in main_windows if isValid(window) and window.isVisible())
    return QApplication.activeModalWidget() or QApplication.activeWindow() or next(shown, None)
