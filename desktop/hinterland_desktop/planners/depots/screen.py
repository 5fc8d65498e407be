"""What container depots bring to the window."""

from dataclasses import replace
from types import MappingProxyType

from hinterland.planners.depots import report
from hinterland.planners.depots.periods import dates
from hinterland.planners.depots.plan import Move, Plan
from hinterland.planners.depots.tables import DEPOTS, FLOWS, MOVES
from hinterland.tables.report import Listing
from hinterland.tables.table import Table
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.depots import commands
from hinterland_desktop.planners.depots.period_words import period_words
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_ROWS_WITH_A_TYPE = (DEPOTS.name, FLOWS.name, MOVES.name)


class DepotsScreen(Screen):
    symbol = "warehouse"
    pages = (
        PageEntry("Plan", "Today", "calendar-today", lazy_page("depots.today_page", "TodayPage")),
        PageEntry("Plan", "Map", "map-outline", lazy_page("depots.map_page", "MapPage")),
        PageEntry("Plan", "Stock", "view-grid-outline", lazy_page("depots.stock_page", "StockPage")),
        PageEntry("Plan", "Costs", "chart-bar", lazy_page("depots.costs_page", "CostsPage")),
        PageEntry("Plan", "Study", "flask-outline", lazy_page("depots.study_page", "StudyPage")),
    )
    home = "Today"
    commands = (
        Command("Add a move…", lambda session, _: commands.add(session), "plus"),
        Command("Block a lane for a period…", lambda session, _: commands.close_lane(session), "cancel"),
        Command("Next period, and solve", lambda session, _: commands.next_period(session), "skip-next-outline"),
        changes.UNLOCK_ALL,
    )
    found_on = MappingProxyType({DEPOTS.name: "Stock", FLOWS.name: "Stock", MOVES.name: "Map"})
    bound_note = report.HINDSIGHT

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        assert assessment.result is not None
        terms = assessment.result.terms
        demand = int(assessment.problem.actual.demand.sum())
        lost = demand - terms["served"]
        mean_wait = terms["waiting_periods"] / max(demand, 1)
        return [
            KeyFigure("Served", formats.share(terms["served"] / demand if demand else 1)),
            KeyFigure("Lost", formats.number(lost), tip="Requests rejected, cancelled or left waiting."),
            KeyFigure("Mean wait", formats.number(mean_wait, 2), tip="Periods per request."),
            KeyFigure("Boxes moved", formats.number(terms["moved"])),
        ]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        plan = assessment.plan_or_none(Plan)
        if plan is None:
            return []
        if table == "depots":
            pool = plan.problem.tables["depots"].row_named(name)
            return [] if pool is None else _pool_details(plan, pool)
        if table == "container_moves":
            row = plan.table.row_named(name)
            return [] if row is None or row not in plan.moves else _move_details(plan, plan.moves[row])
        return []

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """A row brings along its period and its pool, and lifts a choice of container type that would hide it."""
        if table not in _ROWS_WITH_A_TYPE:
            return {}
        rows = session.document.table(table)
        row = rows.row_named(name)
        if row is None:
            return {}
        container_type = rows["container_type"][row]
        related = {}
        if session.selection["container type"] != container_type:
            related["container type"] = ""
        if "period" in rows.spec.by_name and rows["period"][row] >= 1:
            related["period"] = str(int(rows["period"][row]) - 1)
        if "depot" in rows.spec.by_name:
            related["locations"] = rows["depot"][row]
        if table == FLOWS.name:
            pools = session.document.table(DEPOTS.name)
            for pool in pools.where(depot=rows["depot"][row], container_type=container_type).tolist():
                related[DEPOTS.name] = pools.name_of(pool)
        return related

    def title_of(self, table: Table, row: int) -> str:
        if table.name == MOVES.name:
            return f"{table['from_depot'][row]} to {table['to_depot'][row]}"
        return super().title_of(table, row)

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """A place is shown as the first pool of its depot."""
        plan = assessment.plan_or_none(Plan)
        if table == "locations" and plan is not None:
            pools = plan.problem.tables[DEPOTS.name]
            here = pools.where(depot=name)
            return ("Map", DEPOTS.name, pools.name_of(int(here[0]))) if len(here) else None
        return super().locate(assessment, table, name)

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        """The moves also get their dates, if both plans have the same calendar."""
        (moves,) = super().differences(one, other)
        if not one.problem.has_calendar_of(other.problem):
            return [moves]
        return [replace(moves, series=[*moves.series, *dates(one.problem, "Date", moves["Period"])])]

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        plan = assessment.plan_as(Plan)
        if table == plan.table.name and row in plan.moves:
            return "Map", table, plan.table.name_of(row)
        return None


def _pool_details(plan: Plan, pool: int) -> list[tuple[str, str]]:
    figures = {
        "Served": plan.history.served[:, pool].sum(),
        "Rejected": plan.history.rejected[:, pool].sum(),
        "Cancelled": plan.history.cancelled[:, pool].sum(),
    }
    for term, cost in plan.costs.items():
        figures[report.TERMS[term]] = cost[pool]
    return [(label, formats.number(figure)) for label, figure in figures.items()]


def _move_details(plan: Plan, move: Move) -> list[tuple[str, str]]:
    lanes = plan.problem.network.lanes
    return [
        ("Leaves", period_words(plan.problem, move.period) if plan.problem.has_dates else ""),
        ("Arrives", period_words(plan.problem, move.period + lanes.travel_periods[move.lane])),
        ("Cost", formats.number(move.containers * lanes.cost[move.lane])),
        ("In stock then", formats.number(plan.opening_stock[move.period, lanes.origin[move.lane]])),
    ]
