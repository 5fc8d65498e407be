"""A list of things to tick."""

from collections.abc import Collection, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

_MOST_ROWS_IN_VIEW = 8


class Checklist(QListWidget):
    def __init__(self, labels: Mapping[str, str], ticked: Collection[str] | None = None) -> None:
        """By name. At first all are ticked, unless some are given."""
        super().__init__()
        self._names = list(labels)
        for name, label in labels.items():
            is_ticked = ticked is None or name in ticked
            QListWidgetItem(label, self).setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        self.setFixedHeight(8 + max(self.sizeHintForRow(0), 16) * min(len(labels), _MOST_ROWS_IN_VIEW))

    @property
    def ticked(self) -> list[str]:
        return [name for row, name in enumerate(self._names) if self.item(row).checkState() == Qt.CheckState.Checked]
