"""What empty wagons bring to the window."""

from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.plan import Plan, route_words
from hinterland.planners.empty_wagons.shortages import why_short
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.empty_wagons import commands, following
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_MOST_WAYS_TOLD = 8


class EmptyWagonsScreen(Screen):
    symbol = "train-car-flatbed"
    pages = (
        PageEntry("Data", "Network", "graph-outline", lazy_page("empty_wagons.network_page", "NetworkPage")),
        PageEntry("Plan", "Map", "map-outline", lazy_page("empty_wagons.map_page", "MapPage")),
        PageEntry("Plan", "Week board", "view-grid-outline", lazy_page("empty_wagons.board_page", "BoardPage")),
        PageEntry("Plan", "Trains", "train", lazy_page("empty_wagons.trains_page", "TrainsPage")),
        PageEntry("Plan", "Balance", "scale-balance", lazy_page("empty_wagons.balance_page", "BalancePage")),
    )
    home = "Map"
    first_look = "Network"
    commands = (
        Command("Add a move…", lambda session, _: commands.add(session), "plus"),
        changes.UNLOCK_ALL,
        Command("Print move orders…", commands.print_orders, "printer-outline", "Ctrl+P"),
    )
    carry_over = ("Start from another scenario's moves", "wagon_moves", "auto")

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        plan = assessment.plan_as(Plan)
        short = int(plan.short.sum())
        return [
            KeyFigure(
                "Wagons short", formats.number(short), "warning" if short else "", "See Balance for the reasons."
            ),
            KeyFigure("Trains", formats.number(plan.trains)),
            KeyFigure("Reclassifications", formats.number(plan.reclassifications)),
            KeyFigure(
                "Not restocked",
                formats.number(plan.missing.sum()),
                tip="Wagons that a yard began the week with and lacks at its end. See Balance.",
            ),
        ]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        if (plan := assessment.plan_or_none(Plan)) is None:
            return []
        if table == "yards":
            return _yard_details(plan, name)
        lines = []
        row = plan.table.row_named(name) if table == "wagon_moves" else None
        if row is not None and row in plan.moves:
            lines.append(("Runs by", route_words(plan.problem, plan.moves[row].route).replace("/", " – ")))
        cell = following.demand_named(plan, name) if table == "wagon_demand" else None
        if cell is not None and plan.short[cell]:
            lines.append(("Short", f"{plan.short[cell]}. {why_short(plan, cell)}"))
        for way in following.ways_through(plan, table, name)[:_MOST_WAYS_TOLD]:
            lines.append((formats.counted(way.wagons, "wagon"), following.way_words(plan, way)))
        return lines

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """A yard goes with its location. A move or a demand brings its day along, and only one of them is selected."""
        if table == "locations":
            return {"yards": name}
        if table == "yards":
            return {"locations": name}
        if table not in ("wagon_moves", "wagon_demand"):
            return {}
        rows = session.document.table(table)
        row = rows.row_named(name)
        if row is None:
            return {}
        related = {"wagon_demand" if table == "wagon_moves" else "wagon_moves": ""}
        if rows["day"][row] >= 1:
            related["day"] = str(int(rows["day"][row]) - 1)
        return related

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        plan = assessment.plan_as(Plan)
        if table == "yards":
            return "Week board", table, plan.problem.yards.names[row]
        return ("Map", table, plan.table.name_of(row)) if row in plan.moves else None


def _yard_details(plan: Plan, name: str) -> list[tuple[str, str]]:
    """The sums over the week. Stock does not add up, so its fullest night stands for it."""
    yard = plan.problem.yards.numbers.get(name)
    if yard is None:
        return []
    measures = report.measures(plan)
    lines = [(what, formats.number(wagons[:, yard].sum())) for what, wagons in measures.items() if what != "Stock"]
    return [*lines, ("Most parked", f"{formats.number(plan.parked_m[:, yard].max())} m")]
