"""The choice of a backup to go back to."""

import math
from pathlib import Path

from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from hinterland.errors import HinterlandError
from hinterland.project import backups
from hinterland.project.backups import Backup
from hinterland_desktop import formats, widgets
from hinterland_desktop.dialogs import Dialog
from hinterland_desktop.shell import places

_WIDTH = 620
_HEIGHT = 420
_KILOBYTE = 1000
_MEGABYTE = 1_000_000
_PROMISE = "Restoring loses nothing: the project as it is now is kept beside it, under a dated name."
_LIMITS = (
    f"The last {backups.MOST_PER_PROJECT} backups of each project are kept, "
    f"within {backups.MOST_BYTES // _MEGABYTE} MB for all projects."
)


class RestoreDialog(Dialog):
    """It offers every project that has backups, since one that is damaged or deleted cannot be the open one."""

    def __init__(self, open_project: Path | None) -> None:
        self._projects = backups.projects_with_backups()
        if not self._projects:
            raise HinterlandError("There is no backup yet. One is made whenever you open a project that has changed.")
        super().__init__("Restore a backup", "Restore")
        self._backups: list[Backup] = []
        self.project_box = widgets.combo(map(_name_of, self._projects), letters=40)
        self.project_box.setAccessibleName("Project")
        if open_project and open_project.resolve() in self._projects:
            self.project_box.setCurrentIndex(self._projects.index(open_project.resolve()))
        self.project_box.currentIndexChanged.connect(self._list_backups)
        self._place = widgets.elided_label("muted")
        self.copies = QTreeWidget()
        self.copies.setRootIsDecorated(False)
        self.copies.setAccessibleName("Backups")
        self.copies.setHeaderLabels(["Made", "Occasion", "Size"])
        self.copies.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        choice = widgets.row(widgets.label("Project"), self.project_box)
        choice.setStretchFactor(self.project_box, 1)
        explanations = widgets.label(_PROMISE, wrap=True), widgets.label(_LIMITS, "muted", wrap=True)
        self.fill(choice, self._place, self.copies, *explanations)
        self.resize(_WIDTH, _HEIGHT)
        self._list_backups()
        self.copies.setFocus()

    @property
    def project(self) -> Path:
        return self._projects[self.project_box.currentIndex()]

    @property
    def backup(self) -> Backup:
        return self._backups[self.copies.currentIndex().row()]

    def _list_backups(self) -> None:
        self._backups = backups.backups_of(self.project)
        self._place.setText(str(self.project))
        has_present = bool(self._backups) and backups.is_same_as_project(self._backups[0], self.project)
        items = [
            QTreeWidgetItem(_cells_of(backup, is_present=has_present and backup is self._backups[0]))
            for backup in self._backups
        ]
        self.copies.clear()
        self.copies.addTopLevelItems(items)
        self.confirm.setEnabled(bool(items))
        if items:
            self.copies.setCurrentItem(items[1] if has_present and len(items) > 1 else items[0])


def _name_of(project: Path) -> str:
    place = "draft" if places.is_draft(project) else f"in {project.parent.name}"
    return f"{project.stem} ({place})"


def _cells_of(backup: Backup, *, is_present: bool) -> list[str]:
    size = f"{formats.number(math.ceil(backup.size_bytes / _KILOBYTE))} kB"
    occasion = f"{backup.occasion.value} (same as now)" if is_present else backup.occasion.value
    return [f"{backup.made.astimezone():%a %d %b %Y, %H:%M:%S}", occasion, size]
