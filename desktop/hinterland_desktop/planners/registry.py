"""The screen of each planner."""

from hinterland_desktop.planners.barges.screen import BargesScreen
from hinterland_desktop.planners.compositions.screen import CompositionsScreen
from hinterland_desktop.planners.depots.screen import DepotsScreen
from hinterland_desktop.planners.drayage.screen import DrayageScreen
from hinterland_desktop.planners.empty_wagons.screen import EmptyWagonsScreen
from hinterland_desktop.planners.screen import Screen
from hinterland_desktop.planners.synchromodal.screen import SynchromodalScreen

SCREENS: dict[str, Screen] = {
    "compositions": CompositionsScreen(),
    "drayage": DrayageScreen(),
    "empty-wagons": EmptyWagonsScreen(),
    "synchromodal": SynchromodalScreen(),
    "barges": BargesScreen(),
    "depots": DepotsScreen(),
}
