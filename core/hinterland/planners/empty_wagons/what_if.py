"""The questions that a wagon distributor asks on the page What if."""

from hinterland.planners.questions import in_percent, scaling_total

QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or less demand",
        "Demand",
        "The wagons that customers ask for. The supply stays as it is.",
        scaling_total("wagon_demand", "wagons"),
    ),
    in_percent(
        "fleet_percent",
        "A smaller or larger fleet",
        "Fleet",
        "The opening stock and the wagons that come free.",
        scaling_total("wagon_supply", "wagons"),
    ),
)
