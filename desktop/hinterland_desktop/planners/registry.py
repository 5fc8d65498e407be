"""The screen of each planner."""

from hinterland_desktop.planners.compositions.screen import CompositionsScreen
from hinterland_desktop.planners.screen import Screen

SCREENS: dict[str, Screen] = {"compositions": CompositionsScreen()}
