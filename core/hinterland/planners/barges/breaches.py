"""The checker's findings, sorted to the roundtrips and orders that people see."""

from hinterland.planners.barges.check import judge
from hinterland.planners.barges.plan import Plan
from hinterland.tables.table import Table


class Breaches:
    """What breaks a rule.

    - `roundtrips`: by the name of each, the messages about its row, its calls and its cargo.
    - `orders`: by the number of each order whose own row or cargo is at fault, a message about that.
    - `of_stock`: whether any port's empties are at fault.
    """

    def __init__(self, plan: Plan) -> None:
        self._findings = judge(plan).violations
        self.roundtrips: dict[str, list[str]] = {name: [] for name in plan.roundtrips}
        for table in plan.tables.values():
            for name, message in self._about(table, "roundtrip"):
                if name in self.roundtrips:
                    self.roundtrips[name].append(message)
        self.of_stock = any(each.table == plan.problem.ports.table.name for each in self._findings)
        orders = plan.problem.orders
        blamed = dict(self._about(orders.table, "order") + self._about(plan.cargo_table, "order"))
        self.orders = {orders.numbers[name]: message for name, message in blamed.items() if name in orders.numbers}

    def _about(self, table: Table, column: str) -> list[tuple[str, str]]:
        """For each finding in the table, the name that its row has in this column, and its message."""
        names = {table.row_number(row): name for row, name in enumerate(table[column].tolist())}
        return [(names[each.row], each.message) for each in self._findings if each.table == table.name and each.row]
