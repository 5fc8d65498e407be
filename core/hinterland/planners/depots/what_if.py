"""The questions that a keeper of container depots asks on the page What if."""

from hinterland.planners.questions import in_percent, scaling, scaling_total
from hinterland.tables.table import Tables


def _scaling_stock(tables: Tables, factor: float) -> Tables:
    """A count that stayed as it is would undo the change from its period on."""
    initial = scaling_total("depots", "initial_stock")(tables, factor)
    return {**initial, **scaling_total("depot_flows", "counted_stock")(tables, factor)}


QUESTIONS = (
    in_percent(
        "demand_percent",
        "More or less demand",
        "Demand",
        "The requests, both as forecast and as they happened.",
        scaling_total("depot_flows", "demand", "actual_demand"),
    ),
    in_percent(
        "supply_percent",
        "More or fewer boxes returned",
        "Supply",
        "The containers that come in, both as forecast and as they happened.",
        scaling_total("depot_flows", "supply", "actual_supply"),
    ),
    in_percent(
        "fleet_percent",
        "A smaller or larger stock of boxes",
        "Stock",
        "The containers in the depots at the start, and wherever they were counted.",
        _scaling_stock,
    ),
    in_percent(
        "transport_percent",
        "Dearer or cheaper transport",
        "Transport",
        "The cost of every lane.",
        scaling("depot_lanes", "cost"),
    ),
)
