"""The questions that a haulier asks on the page What if."""

from hinterland.planners.questions import Question, in_percent, resampling, with_total
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables


def _with_trucks(tables: Tables, trucks: float) -> Tables:
    return {"truck_depots": with_total(tables["truck_depots"], "trucks", trucks)}


def _trucks(tables: Tables) -> float | None:
    depots = tables["truck_depots"]
    return None if depots.cells["trucks"].missing().any() else float(depots["trucks"].sum())


_FLEET = Column(
    "fleet_trucks",
    "Fleet",
    "Trucks in all, shared among the depots as they are now, or equally if a depot has no limit.",
    Kind.WHOLE,
)

QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or fewer jobs",
        "Jobs",
        "Jobs are copied or left out, evenly over their kinds.",
        resampling("jobs", spread_over="kind"),
    ),
    Question("A smaller or larger fleet", _FLEET, _with_trucks, _trucks),
)
