"""One restrained palette, light and dark. Its hues are Okabe and Ito's, which colour-blind eyes tell apart."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

CHOICES = ("System", "Light", "Dark")


class Hues(NamedTuple):
    """For things that differ in kind. Dark text reads on all of them."""

    blue: str = "#56B4E9"
    orange: str = "#E69F00"
    green: str = "#3DBE9A"
    pink: str = "#CC79A7"
    yellow: str = "#E3D65A"
    violet: str = "#8FA3E8"
    coral: str = "#E88A5A"
    grey: str = "#A9B4BE"


class Scale(NamedTuple):
    """From little to much."""

    faintest: str
    faint: str
    middle: str
    strong: str
    strongest: str


_HUES = Hues()


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    good: str
    warning: str
    error: str
    assumed: str
    """The ground of a cell or field whose value is assumed."""
    sea: str
    land: str
    scale: Scale
    series: Hues = _HUES


LIGHT = Colours(
    window="#F1F3F5",
    base="#FFFFFF",
    stripe="#F6F8FA",
    line="#D0D7DE",
    text="#1C2530",
    muted="#5D6975",
    accent="#0068A5",
    good="#007A59",
    warning="#A86A00",
    error="#C4400A",
    assumed="#F3EBF7",
    sea="#E4EEF5",
    land="#FBFAF6",
    scale=Scale("#D5E6F3", "#A6CBE6", "#6BA9D4", "#2B79B0", "#0B4C7C"),
)
DARK = Colours(
    window="#242A31",
    base="#191E24",
    stripe="#1F252C",
    line="#3B444E",
    text="#E3E8ED",
    muted="#9AA6B2",
    accent="#56B4E9",
    good="#3DBE9A",
    warning="#E69F00",
    error="#FF8555",
    assumed="#362F45",
    sea="#141A21",
    land="#262D34",
    scale=Scale("#27394A", "#2C5679", "#3578AB", "#5FA8DA", "#A9D8F5"),
)


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.colours = LIGHT
        self.choice = CHOICES[0]

    def apply(self, choice: str) -> None:
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.choice = choice
        self.colours = DARK if choice == "Dark" or (choice == "System" and system_is_dark) else LIGHT
        if not application.styleSheet():
            application.setStyle("Fusion")  # The only style that obeys a palette on every desktop.
        application.setPalette(_palette(self.colours))
        application.setStyleSheet(_STYLE.format(**vars(self.colours), wash=wash(self.colours.accent, 0.18).name()))
        self.changed.emit()


theme = Theme()


@cache
def _icon_font() -> qtawesome.IconicFont:
    """Only this one of qtawesome's twelve is loaded, and shipped."""
    fonts = Path(qtawesome.__file__).parent / "fonts"
    font, names = (next(fonts.glob(f"materialdesignicons6*.{suffix}")).name for suffix in ("ttf", "json"))
    return qtawesome.IconicFont(("mdi6", font, names))


def icon(name: str, colour: str = "#778593") -> QIcon:
    """A Material Design icon. The usual grey reads on both themes."""
    made: QIcon = _icon_font().icon(f"mdi6.{name}", color=colour, color_disabled=QColor(128, 128, 128, 90))
    return made


def wash(colour: str, strength: float) -> QColor:
    """The colour thinned with the background."""
    full = QColor(colour)
    base = QColor(theme.colours.base)
    parts = ((full.redF(), base.redF()), (full.greenF(), base.greenF()), (full.blueF(), base.blueF()))
    red, green, blue = (strength * one + (1 - strength) * other for one, other in parts)
    return QColor.fromRgbF(red, green, blue)


def veil(colour: str) -> QColor:
    """The colour so transparent that what lies under it can be read."""
    thin = QColor(colour)
    thin.setAlpha(45)
    return thin


def ink_on(colour: str | QColor) -> QColor:
    """A text colour that reads on this one."""
    shade = QColor(colour)
    is_light = 0.299 * shade.redF() + 0.587 * shade.greenF() + 0.114 * shade.blueF() > 0.52
    return QColor(LIGHT.text if is_light else LIGHT.base)


def _palette(colours: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(colours.window), QColor(colours.window))
    for roles, colour in (
        ((role.Base, role.ToolTipBase), QColor(colours.base)),
        ((role.AlternateBase,), QColor(colours.stripe)),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), QColor(colours.text)),
        ((role.PlaceholderText,), QColor(colours.muted)),
        ((role.Highlight, role.Link, role.Accent), QColor(colours.accent)),
        ((role.HighlightedText,), ink_on(colours.accent)),
        ((role.Mid,), QColor(colours.line)),
    ):
        for each in roles:
            palette.setColor(each, colour)
    for each in (role.Text, role.WindowText, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, wash(colours.muted, 0.6))
    return palette


_STYLE = """
QLabel[tone="muted"] {{ color: {muted}; }}
QLabel[tone="accent"] {{ color: {accent}; }}
QLabel[tone="good"] {{ color: {good}; }}
QLabel[tone="warning"] {{ color: {warning}; }}
QLabel[tone="error"] {{ color: {error}; }}
QLineEdit[assumed="true"], QComboBox[assumed="true"] {{ background: {assumed}; font-style: italic; }}
QLineEdit[tone="error"], QComboBox[tone="error"] {{ border: 2px solid {error}; }}
QToolTip, QLabel#ghost {{ color: {text}; background: {base}; border: 1px solid {line}; padding: 4px; }}
QLabel#ghost[tone="good"] {{ border-color: {good}; }}
QLabel#ghost[tone="error"] {{ color: {error}; border-color: {error}; }}
QToolBar {{ border: none; spacing: 4px; padding: 2px 4px; }}
QToolButton#primary {{ background: {accent}; color: {base}; border-radius: 3px; padding: 3px 12px; font-weight: bold; }}
QToolButton#primary:disabled {{ background: {line}; color: {muted}; }}
QTableView, QListView, QTreeView {{ border: 1px solid {line}; }}
QTableView:focus {{ border-color: {accent}; }}
QTableView {{ gridline-color: {line}; selection-background-color: {wash}; selection-color: {text}; }}
QTreeView#navigation {{ border: none; background: {window}; }}
QTreeView#navigation::item {{ padding: 2px 4px; }}
QTreeView#navigation::item:selected {{ background: {wash}; color: {text}; }}
QTreeView#navigation::item:disabled {{ color: {muted}; padding-top: 8px; }}
QTableView#listing::item {{ padding: 0 3px; }}
QTableView#listing::item:selected {{ background: {wash}; color: {text}; }}
QSlider::groove:horizontal {{ height: 4px; background: {line}; border-radius: 2px; }}
QSlider::handle:horizontal {{ width: 14px; margin: -5px 0; background: {accent}; border-radius: 7px; }}
QSlider::handle:horizontal:focus {{ background: {warning}; }}
QCheckBox::indicator:unchecked, QListView::indicator:unchecked {{ border: 1px solid {muted}; background: {base}; }}
QTabWidget::pane {{ border: none; }}
QTabBar {{ qproperty-drawBase: 0; }}
QTabBar::tab {{ padding: 4px 8px; color: {muted}; background: {window}; border-bottom: 2px solid {line}; }}
QTabBar::tab:selected {{ color: {text}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {wash}; }}
QFrame#figures {{ background: {base}; border-bottom: 1px solid {line}; }}
QSplitter::handle, QMainWindow::separator {{ background: {window}; width: 4px; height: 4px; }}
"""
