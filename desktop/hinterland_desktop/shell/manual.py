"""The manual in a window of its own, from the same pages as in docs."""

import html
import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence
from PySide6.QtWidgets import QLineEdit, QTextBrowser, QWidget

from hinterland_desktop import widgets
from hinterland_desktop.theme import theme, wash
from hinterland_resources import MANUAL

CONTENTS = "README.md"
_PICTURE_WIDTH = 780
_STYLE = """
a {{ color: {accent}; }}
h2, h3 {{ margin-top: 20px; }}
p, li {{ line-height: 120%; }}
pre {{ background: {stripe}; white-space: pre-wrap; }}
table {{ border-collapse: collapse; margin-top: 6px; }}
th, td {{ border: 1px solid {line}; padding: 4px; }}
th {{ background: {stripe}; text-align: left; }}
"""


def anchor(text: str) -> str:
    """As GitHub makes them, so that the same links work there."""
    return re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-")


def as_html(page: Path) -> str:
    """Every heading has an anchor, and so has the first cell of every row of a table."""
    from markdown_it import MarkdownIt  # Not at the start of the window, which it would slow.

    def anchored(found: re.Match[str]) -> str:
        opening, title, closing = found.groups()
        prefix = "row-" if opening.startswith("<tr") else ""
        name = anchor(html.unescape(re.sub("<.*?>", "", title)))
        return f'{opening}<a name="{prefix}{name}"></a>{title}{closing}'

    text = MarkdownIt("commonmark").enable("table").render(page.read_text(encoding="utf-8"))
    text = re.sub(r"(<h\d>|<tr>\s*<td>)(.*?)(</h\d>|</td>)", anchored, text)
    return text.replace("<img ", f'<img width="{_PICTURE_WIDTH}" ')


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Only pictures are asked for. Qt's own scaling would make them coarse."""
        path = MANUAL / QUrl(name).path()
        width = round(_PICTURE_WIDTH * self.devicePixelRatioF())
        return QImage(str(path)).scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Hinterland manual")
        self.browser = _Browser(openLinks=False)
        self.search = QLineEdit(placeholderText="Find on this page")
        self.browser.document().setDocumentMargin(16)
        self.browser.anchorClicked.connect(lambda url: self.open_at(url.path() or self.page, url.fragment()))
        self.search.returnPressed.connect(self._find)
        back = widgets.local_action(self, "Back", self._back, symbol="arrow-left", keys=QKeySequence.StandardKey.Back)
        home = widgets.local_action(self, "Contents", self.open_at, symbol="format-list-bulleted")
        widgets.local_action(self, "Find", self.search.setFocus, keys="Ctrl+F")
        widgets.local_action(self, "Close", self.close, keys="Esc")
        top = widgets.row(widgets.tool(back), widgets.tool(home), None, self.search)
        self.setLayout(widgets.column(top, self.browser, margin=6))
        self.resize(_PICTURE_WIDTH + 80, min(800, parent.height() - 40))
        self._visited: list[tuple[str, str]] = []

    @property
    def page(self) -> str:
        return self._visited[-1][0]

    def open_at(self, page: str = CONTENTS, place: str = "") -> None:
        self._visited.append((page, place))
        self.show()
        self.activateWindow()
        self.browser.document().setDefaultStyleSheet(_STYLE.format(**vars(theme.colours)))
        marked = f'<tr bgcolor="{wash(theme.colours.accent, 0.2).name()}"><td><a name="{place}">'
        self.browser.setHtml(as_html(MANUAL / page).replace(f'<tr>\n<td><a name="{place}">', marked))
        self.browser.scrollToAnchor(place)
        if place.startswith("row-"):
            self.browser.verticalScrollBar().setValue(self.browser.verticalScrollBar().value() - self.height() // 3)
        self.browser.setFocus()

    def _back(self) -> None:
        if len(self._visited) > 1:
            self._visited.pop()
            self.open_at(*self._visited.pop())

    def _find(self) -> None:
        if not self.browser.find(self.search.text()):
            self.browser.moveCursor(self.browser.textCursor().MoveOperation.Start)
            self.browser.find(self.search.text())
