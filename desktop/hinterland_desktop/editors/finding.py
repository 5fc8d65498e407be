"""Find, filter and replace for a whole page, so that their keys work without a click into a grid."""

from typing import TypeVar

from PySide6.QtWidgets import QWidget

from hinterland.errors import HinterlandError
from hinterland_desktop.editors.replacing import ReplaceDialog
from hinterland_desktop.editors.search_bar import SearchBar
from hinterland_desktop.editors.table_editor import TableEditor

_Part = TypeVar("_Part", bound=QWidget)


def find_on(page: QWidget) -> bool:
    """Put the cursor into the page's Find field, and tell whether it has one."""
    if bar := _search_bar_on(page):
        bar.begin_finding()
    return bar is not None


def find_next_on(page: QWidget) -> None:
    if bar := _search_bar_on(page):
        bar.find_next()


def filter_on(page: QWidget) -> None:
    if bar := _search_bar_on(page):
        bar.begin_filtering()


def replace_on(page: QWidget) -> None:
    editors = _usable(page, TableEditor)
    if not editors:
        raise HinterlandError("This page has no table to type in. Replace works in All tables and Plan tables.")
    editor = next((each for each in editors if each.isAncestorOf(page.window().focusWidget() or page)), editors[0])
    dialog = ReplaceDialog(editor.model, editor.view)
    if dialog.confirmed():
        dialog.replace_all()


def _search_bar_on(page: QWidget) -> SearchBar | None:
    """The one that has the focus or whose grid has, or else the first."""
    bars = _usable(page, SearchBar)
    return next((bar for bar in bars if bar.is_in_use), bars[0] if bars else None)


def _usable(page: QWidget, kind: type[_Part]) -> list[_Part]:
    return [part for part in page.findChildren(kind) if part.isVisible() and part.isEnabled()]
