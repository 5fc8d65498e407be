"""The words and buttons by which the user confirms assumed values."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from hinterland_desktop import widgets

IN_ITALICS = "Values in italics are assumed."


def explanation(reason: str) -> str:
    """What the tooltip of an assumed cell or field says."""
    return f"Assumed{': ' if reason else ''}{reason}. Confirm it, or type the right value."


class Confirming:
    """Confirm and Confirm all, on a slim line and in a view's menu. Each shows only while it has something to do."""

    def __init__(
        self,
        view: QWidget,
        confirm_selected: Callable[[], None],
        confirm_all: Callable[[], None],
        words: str = IN_ITALICS,
    ) -> None:
        selected = widgets.local_action(
            view, "Confirm", confirm_selected, symbol="check", tip="The selected assumed values are right"
        )
        everything = widgets.local_action(
            view, "Confirm all", confirm_all, symbol="check-all", tip="All assumed values listed here are right"
        )
        self._buttons = (widgets.tool(selected), widgets.tool(everything))
        about = widgets.elided_label("muted")
        about.setText(words)
        layout = widgets.row(about, *self._buttons)
        layout.setStretch(0, 1)
        self.line = widgets.boxed(layout)
        """For the owner to put under its view."""
        self.line.hide()

    def offer(self, *, selected: bool, everything: bool) -> None:
        self.line.setVisible(everything)
        for button, is_offered in zip(self._buttons, (selected, everything), strict=True):
            button.setVisible(is_offered)
            button.defaultAction().setVisible(is_offered)
