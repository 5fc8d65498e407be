"""What empty wagons bring to the window."""

from types import MappingProxyType

from hinterland.planners.changes import change_listing
from hinterland.planners.empty_wagons import report
from hinterland.planners.empty_wagons.changes import changed_orders
from hinterland.planners.empty_wagons.plan import Plan, route_words
from hinterland.planners.empty_wagons.planner import EmptyWagonsPlanner
from hinterland.planners.empty_wagons.shortages import why_short
from hinterland.tables.report import Listing
from hinterland.tables.table import Table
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
    )
    found_on = MappingProxyType(
        {"yards": "Week board", "wagon_supply": "Week board", "wagon_demand": "Map", "wagon_moves": "Map"}
    )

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
        for way in following.ways_through(plan, table, [name])[:_MOST_WAYS_TOLD]:
            lines.append((formats.counted(way.wagons, "wagon"), following.way_words(plan, way)))
        return lines

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        """First the orders that B changes, yard by yard, if a day's number means the same date in both plans."""
        rows = super().differences(one, other)
        before = one.plan_as(Plan)
        after = other.plan_as(Plan)
        if before.problem.calendar.start != after.problem.calendar.start:
            return rows
        changed = changed_orders(after.problem, {before.table.name: before.table}, {after.table.name: after.table})
        return [change_listing(changed, EmptyWagonsPlanner.subject_of_changes), *rows]

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """A yard goes with its location. A row brings its day along, and lifts a choice of type that would hide it.

        Of a move and a demand only one is selected, since the map would light the ways of both.
        """
        if table == "locations":
            return {"yards": name}
        if table == "yards":
            return {"locations": name}
        if table not in ("wagon_moves", "wagon_demand", "wagon_supply"):
            return {}
        rows = session.document.table(table)
        row = rows.row_named(name)
        if row is None:
            return {}
        related = {other: "" for other in ("wagon_moves", "wagon_demand") if other != table}
        if rows["day"][row] >= 1:
            related["day"] = str(int(rows["day"][row]) - 1)
        if session.selection["wagon type"] != rows["wagon_type"][row]:
            related["wagon type"] = ""
        if table == "wagon_supply":
            related["yards"] = rows["yard"][row]
        return related

    def title_of(self, table: Table, row: int) -> str:
        if table.name == "wagon_moves":
            return f"{table['origin'][row]} to {table['destination'][row]}"
        if table.name in ("wagon_supply", "wagon_demand"):
            return f"{table['wagon_type'][row]} at {table['yard'][row]}"
        return super().title_of(table, row)

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """A place is shown as its yard."""
        plan = assessment.plan_or_none(Plan)
        if table == "locations" and plan is not None and name in plan.problem.yards.numbers:
            return super().locate(assessment, "yards", name)
        return super().locate(assessment, table, name)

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
