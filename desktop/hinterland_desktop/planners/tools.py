"""The tool bar of a page, which is also the context menu of its views."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QWidget

from hinterland_desktop import widgets
from hinterland_desktop.session.session import Session

DELETE = QKeySequence.StandardKey.Delete


@dataclass(frozen=True)
class Tool:
    text: str
    work: Callable[[Session], object]
    _: KW_ONLY
    symbol: str
    keys: str | QKeySequence.StandardKey
    tip: str
    needs: str = ""
    """The kind of thing that must be selected, if any, as the page names it to `Tools.enable`."""
    is_default: bool = False
    """Whether a double click runs it."""


def turning_to(page: str, text: str, symbol: str, *, is_default: bool = False) -> Tool:
    """A tool that opens another page, which then shows what is selected."""
    return Tool(
        text, lambda session: session.page_wanted.emit(page), symbol=symbol, keys="", tip=text, is_default=is_default
    )


class Tools:
    """An action for each tool. Their keys work anywhere on the page."""

    def __init__(self, page: QWidget, session: Session, tools: Sequence[Tool], *menus: QWidget) -> None:
        self._actions = {
            tool: widgets.local_action(
                page, tool.text, partial(tool.work, session), symbol=tool.symbol, keys=tool.keys, tip=tool.tip
            )
            for tool in tools
        }
        for view in menus:
            view.addActions(list(self._actions.values()))
            view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def buttons(self, *, text: bool = True) -> list[QWidget]:
        return [widgets.tool(action, text=text) for action in self._actions.values()]

    def enable(self, **is_selected: bool) -> None:
        """Say of each kind of thing that a tool needs whether one is selected."""
        for tool, action in self._actions.items():
            action.setEnabled(not tool.needs or is_selected[tool.needs])

    def run_default(self, *_: object) -> None:
        for tool, action in self._actions.items():
            if tool.is_default:
                action.trigger()
