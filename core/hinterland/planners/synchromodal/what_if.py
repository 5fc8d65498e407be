"""The questions that a shuttle operator asks on the page What if."""

from hinterland.planners.questions import Question, in_percent, resampling, scaling, with_total
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables


def _with_trainsets(tables: Tables, trainsets: float) -> Tables:
    return {"lines": with_total(tables["lines"].with_defaults(), "trainsets", trainsets)}


def _trainsets(tables: Tables) -> float:
    return float(tables["lines"]["trainsets"].sum())


_FLEET = Column(
    "fleet_trainsets", "Fleet", "Owned trainsets in all, shared among the lines as they are now.", Kind.WHOLE
)

QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or fewer orders",
        "Demand",
        "Orders are copied or left out, evenly over the customers.",
        resampling("orders", spread_over="customer"),
    ),
    Question("A smaller or larger fleet", _FLEET, _with_trainsets, _trainsets),
    in_percent(
        "delays_percent",
        "Longer or shorter delays",
        "Delays",
        "Every delay in every delay scenario, out and back.",
        scaling("delays", "delay_min", "return_delay_min"),
    ),
    in_percent(
        "truck_rates_percent",
        "Dearer or cheaper trucks",
        "Truck rates",
        "The cost of every truck lane.",
        scaling("truck_lanes", "cost"),
    ),
)
