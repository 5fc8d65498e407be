"""The questions that a barge operator or a shipping line asks on the page What if."""

from hinterland.planners.barges.tables import BARGE_SETTINGS
from hinterland.planners.questions import Question, in_percent, scaling, scaling_total
from hinterland.tables.schema import Column, Kind
from hinterland.tables.settings import read_values, stored_settings, with_settings
from hinterland.tables.table import Tables

_MOST_VESSELS = next(setting for setting in BARGE_SETTINGS if setting.name == "barge_max_vessels")
_FLEET = Column("fleet_vessels", "Fleet", "The most vessels that may sail, of those that are listed.", Kind.WHOLE)


def _with_vessels(tables: Tables, vessels: float) -> Tables:
    return with_settings(tables, {_MOST_VESSELS.name: vessels})


def _vessels(tables: Tables) -> float:
    most = read_values([_MOST_VESSELS], stored_settings([_MOST_VESSELS], tables))[_MOST_VESSELS.name]
    return len(tables["vessels"]) if most is None else float(most)


QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or less demand",
        "Demand",
        "The loaded and the empty TEU of every order.",
        scaling_total("barge_demand", "loaded_teu", "empty_teu"),
    ),
    Question("A smaller or larger fleet", _FLEET, _with_vessels, _vessels),
    in_percent(
        "capacity_percent",
        "Less on board, as at low water",
        "Capacity",
        "The TEU that every vessel can carry. Its costs stay.",
        scaling("vessels", "capacity_teu"),
    ),
)
