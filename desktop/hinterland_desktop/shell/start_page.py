"""What the window shows without a project."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QCommandLinkButton,
    QGridLayout,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from hinterland.planners.registry import PLANNERS
from hinterland_desktop import formats, widgets
from hinterland_desktop.planners.registry import SCREENS
from hinterland_desktop.shell import places
from hinterland_desktop.shell.files import Files
from hinterland_desktop.theme import icon

_SIZES = {"small": "A small made-up case, solved in seconds", "regular": "A made-up case the size of a real operator"}


class StartPage(QWidget):
    def __init__(self, files: Files, help_wanted: Callable[[], None]) -> None:
        super().__init__()
        self.links: dict[str, QAbstractButton] = {}
        starts = [
            self._link("New project", "Type or paste your own data", "file-plus-outline", files.ask_new),
            self._link("Open a project", "Or drag files onto this window", "folder-open-outline", files.ask_open),
            self._link(
                "Import your files", "Workbooks or CSV files, just as you keep them", "import", files.ask_import
            ),
            self._link(
                "A first plan in ten minutes", "The manual; F1 opens it anywhere", "help-circle-outline", help_wanted
            ),
        ]
        examples = QGridLayout()
        examples.setVerticalSpacing(12)
        for row, planner in enumerate(PLANNERS.values()):
            symbol = widgets.label()
            symbol.setPixmap(icon(SCREENS[planner.name].symbol).pixmap(QSize(24, 24), self.devicePixelRatio()))
            words = widgets.column(widgets.label(planner.label, bold=True), widgets.label(planner.question, "muted"))
            words.setSpacing(0)
            examples.addWidget(symbol, row, 0)
            examples.addLayout(words, row, 1)
            for column, (size, about) in enumerate(_SIZES.items(), start=2):
                button = widgets.button(size.capitalize(), partial(files.open_example, planner.name, size))
                button.setToolTip(about)
                button.setAccessibleName(f"{planner.label}, {size}")
                self.links[button.accessibleName()] = button
                examples.addWidget(button, row, column)
        self.recent = QListWidget()
        self.recent.setSpacing(2)
        self.recent.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.recent.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.recent.setMinimumWidth(380)
        opened = widgets.reported(lambda: files.open(self.recent.currentItem().data(Qt.ItemDataRole.UserRole)))
        self.recent.itemClicked.connect(opened)
        widgets.local_action(self.recent, "Open", lambda: self.recent.currentItem() and opened(), keys="Return")
        self._none_yet = widgets.label("Projects that you open will be listed here.", "muted")
        self._none_yet.setMinimumWidth(380)
        self._none_yet.setAlignment(Qt.AlignmentFlag.AlignTop)

        logo = widgets.label()
        logo.setPixmap(QApplication.windowIcon().pixmap(QSize(64, 64), self.devicePixelRatio()))
        name = widgets.column(
            widgets.label("Hinterland", bold=True, scale=2.2),
            widgets.label("Plan intermodal freight, and know how good the plan is.", "muted"),
        )
        left = widgets.column(widgets.label("Start", bold=True), *starts)
        for part in (widgets.label("Recent projects", bold=True), self.recent, self._none_yet):
            left.addWidget(part)
        left.setStretchFactor(self._none_yet, 1)
        self.links["All"] = widgets.button("All in one project", files.open_all_examples)
        examples.addWidget(self.links["All"], len(PLANNERS), 2, 1, 2)
        right = widgets.column(widgets.label("Made-up examples", bold=True), examples, None)
        for side in (left, right):
            side.setSpacing(6)
        body = widgets.row(left, right)
        body.setSpacing(40)
        heading = widgets.row(logo, name, None)
        heading.setSpacing(14)
        page = widgets.column(None, heading, body, None, None)
        page.setSpacing(24)
        self.setLayout(widgets.row(None, page, None, margin=20))
        self.list_recent()

    def _link(self, title: str, about: str, symbol: str, work: Callable[[], object]) -> QCommandLinkButton:
        self.links[title] = link = QCommandLinkButton(title, about)
        link.setIcon(icon(symbol))
        link.setFixedSize(340, 58)
        link.clicked.connect(widgets.reported(work))
        return link

    def list_recent(self) -> None:
        self.recent.clear()
        for path in places.recent_projects():
            where = "A draft: not saved under a name yet" if places.is_draft(path) else str(path.parent)
            item = QListWidgetItem(icon("file-outline"), f"{path.stem}\n{where}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, path)
            item.setToolTip(formats.tooltip(str(path)))
        self.recent.setVisible(self.recent.count() > 0)
        self._none_yet.setVisible(self.recent.count() == 0)
