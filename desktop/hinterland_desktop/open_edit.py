"""What the user is typing into a cell or a field and has not entered yet."""

from PySide6.QtCore import QObject, Signal


class Typing(QObject):
    finishing = Signal()
    """Whoever holds an open edit enters it now."""

    def __init__(self) -> None:
        super().__init__()
        self._is_finishing = False
        self._was_refused = False

    def finish(self) -> bool:
        """Enter every open edit, and tell whether all were taken. The user has been told about one that was not."""
        if self._is_finishing:
            return True
        self._is_finishing = True
        self._was_refused = False
        try:
            self.finishing.emit()
        finally:
            self._is_finishing = False
        return not self._was_refused

    def note_refusal(self) -> None:
        """An error cannot travel back through a signal, so whoever shows it to the user says so here."""
        self._was_refused = True


typing = Typing()
