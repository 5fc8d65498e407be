"""How every chart shows the past: faded so that it can still be read, with a line at now."""

from PySide6.QtGui import QColor, QPen

from hinterland_desktop.theme import theme

_OPACITY = 0.55
_LINE_PX = 3


def veil_over_past() -> QColor:
    veil = QColor(theme.colours.line)
    veil.setAlphaF(_OPACITY)
    return veil


def pen_of_now() -> QPen:
    pen = QPen(QColor(theme.colours.accent), _LINE_PX)
    pen.setCosmetic(True)
    return pen
