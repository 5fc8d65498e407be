"""The questions that a rail operator asks on the page What if."""

from hinterland.planners.questions import in_percent, resampling, scaling, scaling_total

QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or fewer shipments",
        "Demand",
        "Shipments are copied or left out, evenly over the connections.",
        resampling("shipments", spread_over="connection"),
    ),
    in_percent(
        "fleet_percent",
        "A smaller or larger fleet",
        "Fleet",
        "The wagons available of every type.",
        scaling_total("wagon_types", "available"),
    ),
    in_percent(
        "rates_percent",
        "Higher or lower rates",
        "Rates",
        "The revenue of every shipment.",
        scaling("shipments", "revenue"),
    ),
    in_percent(
        "length_percent",
        "Longer or shorter trains",
        "Length",
        "The length limits of every family. The weight limits stay.",
        scaling("families", "max_length_m", "through_max_length_m"),
    ),
)
