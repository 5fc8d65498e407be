"""The colours that mean the same on all of this planner's pages. They are functions because the theme can change."""

from hinterland_desktop.theme import theme


def supply() -> str:
    return theme.colours.series.blue


def queue() -> str:
    return theme.colours.series.orange


def stock() -> str:
    return theme.colours.series.green


def demand() -> str:
    return theme.colours.series.pink
