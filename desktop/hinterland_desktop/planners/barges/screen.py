"""What barges bring to the window."""

from types import MappingProxyType

from hinterland.planners.barges import differences, reasons, schedule
from hinterland.planners.barges.headline import worth
from hinterland.planners.barges.measures import measures
from hinterland.planners.barges.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.barges import commands
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session


class BargesScreen(Screen):
    symbol = "ferry"
    pages = (
        PageEntry("Plan", "Roundtrips", "chart-gantt", lazy_page("barges.roundtrips_page", "RoundtripsPage")),
        PageEntry("Plan", "Map", "map-outline", lazy_page("barges.map_page", "MapPage")),
        PageEntry("Plan", "Service types", "format-list-numbered", lazy_page("barges.types_page", "TypesPage")),
        PageEntry("Plan", "Clients", "handshake-outline", lazy_page("barges.clients_page", "ClientsPage")),
        PageEntry("Plan", "Stock", "warehouse", lazy_page("barges.stock_page", "StockPage")),
    )
    home = "Roundtrips"
    found_on = MappingProxyType({"barge_demand": "Roundtrips", "roundtrips": "Roundtrips", "ports": "Map"})
    commands = (
        Command("Add a roundtrip…", lambda session, _: commands.add_roundtrip(session), "plus"),
        changes.UNLOCK_ALL,
    )

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        plan = assessment.plan_as(Plan)
        found = measures(plan)
        services = "\n".join(
            f"{plan.problem.vessels.names[vessel]}, {per_week:g} a week" for vessel, per_week in plan.services
        )
        cycle = plan.problem.cycle
        assert assessment.verdict is not None
        weekly = worth(assessment.verdict.objective / cycle.weeks, "week", is_line=plan.problem.is_line)
        return [
            KeyFigure(weekly.label, formats.shown(weekly.value, weekly.style), tip=f"The cycle has {cycle.days} days."),
            KeyFigure("Roundtrips", formats.number(len(plan.roundtrips)), tip=f"In a cycle, by\n{services}"),
            KeyFigure("TEU a week", formats.number(found["weekly_teu"] or 0), tip="By barge."),
            KeyFigure(
                "By barge", formats.share(found["share_by_barge"] or 0, 0), tip="Of all TEU that move or are refused."
            ),
        ]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        if (plan := assessment.plan_or_none(Plan)) is None:
            return []
        problem = plan.problem
        trip = plan.roundtrips.get(name)
        if table == "roundtrips" and trip and trip.calls:
            return [
                ("Left" if trip.has_left else "Starts", schedule.clock(trip, 0)),
                ("Ends", schedule.clock(trip, trip.hours)),
                ("Most on board", f"{formats.number(trip.most_on_board)} of {formats.number(trip.capacity)} TEU"),
                ("Home", problem.ports.names[trip.home]),
                ("Turns at", problem.ports.names[trip.turn]),
                ("Hours", f"{formats.number(trip.hours, 1)} of {trip.hours_available}"),
                ("Charter days", formats.exact(round(trip.days, 2))),
                ("Paid, and left", f"{formats.number(trip.hours_left, 1)} h" if problem.whole_days else ""),
                ("TEU to, from sea", ", ".join(map(formats.number, trip.sea_loads.sum(axis=1)))),
            ]
        order = problem.orders.numbers.get(name)
        if table == "barge_demand" and order is not None:
            ashore = f"{plan.ashore[order]} TEU. {reasons.why_ashore(plan, order)}" if plan.ashore[order] else ""
            return [
                ("Ready", problem.cycle.day_words(int(problem.ready[order]))),
                *(
                    (f"On {on.name}", f"{load.teu} TEU, {on.vessel_name}, {schedule.clock(on, 0)}")
                    for on, load in plan.parts.get(order, ())
                ),
                ("Ashore", ashore),
            ]
        return []

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        return differences.differences(one.plan_as(Plan), other.plan_as(Plan))

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """An order brings a roundtrip that carries it. A roundtrip lets go of the orders, lest they look selected."""
        if table == "barge_demand":
            cargo = session.document.table("barge_cargo")
            carriers = cargo["roundtrip"][cargo.where(order=name)].tolist()
            return {"roundtrips": carriers[0]} if carriers and session.selection["roundtrips"] not in carriers else {}
        if table == "roundtrips":
            return {"barge_demand": ""}
        return {"ports": name} if table == "locations" else {}

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """A vessel is found at its first roundtrip."""
        plan = assessment.plan_or_none(Plan)
        if plan and table == "vessels":
            own = [trip for trip in schedule.in_time_order(plan.roundtrips.values()) if trip.vessel_name == name]
            return ("Roundtrips", "roundtrips", own[0].name) if own else None
        return super().locate(assessment, table, name)

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        plan = assessment.plan_as(Plan)
        if table == "ports":
            return "Stock", table, plan.problem.ports.names[row]
        if table == "barge_demand":
            return "Roundtrips", table, plan.problem.orders.names[row]
        name = plan.roundtrip_table["roundtrip"][row] if table == "roundtrips" else ""
        return ("Roundtrips", table, name) if name in plan.roundtrips else None
