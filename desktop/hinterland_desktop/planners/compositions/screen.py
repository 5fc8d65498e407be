"""What train compositions bring to the window."""

from types import MappingProxyType

from hinterland.planners.compositions import comparison, report
from hinterland.planners.compositions.measures import fill
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.rotation import rotation
from hinterland.tables.report import Listing
from hinterland_desktop import formats
from hinterland_desktop.planners.compositions import commands, exceptions
from hinterland_desktop.planners.compositions.details import details
from hinterland_desktop.planners.screen import CarryOver, Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session


class CompositionsScreen(Screen):
    symbol = "train"
    pages = (
        PageEntry("Data", "Network", "map-marker-path", lazy_page("compositions.network_page", "NetworkPage")),
        PageEntry("Data", "Families", "family-tree", lazy_page("compositions.families_page", "FamiliesPage")),
        PageEntry("Data", "Wagons", "train-car-container", lazy_page("compositions.wagons_page", "WagonsPage")),
        PageEntry(
            "Data", "Shipments", "package-variant-closed", lazy_page("compositions.shipments_page", "ShipmentsPage")
        ),
        PageEntry("Data", "Time windows", "clock-outline", lazy_page("compositions.windows_page", "WindowsPage")),
        PageEntry("Plan", "Trains", "chart-gantt", lazy_page("compositions.trains_page", "TrainsPage")),
        PageEntry(
            "Plan", "Compositions", "train-car-flatbed", lazy_page("compositions.compositions_page", "CompositionsPage")
        ),
        PageEntry("Plan", "Map", "map-outline", lazy_page("compositions.flows_page", "FlowsPage")),
        PageEntry("Plan", "Fleet", "chart-bar", lazy_page("compositions.fleet_page", "FleetPage")),
        PageEntry(
            "Plan", "Refused", "package-variant-closed-remove", lazy_page("compositions.refused_page", "RefusedPage")
        ),
    )
    home = "Trains"
    found_on = MappingProxyType(
        {"services": "Trains", "families": "Compositions", "connections": "Map", "wagon_types": "Fleet"}
    )
    commands = (
        *exceptions.COMMANDS,
        Command("Lock the selected family", lambda session, _: commands.lock_family(session), "lock-outline"),
        Command("Unlock everything", lambda session, _: commands.unlock_all(session), "lock-open-variant-outline"),
    )
    carry_over = CarryOver(
        "Its wagons are kept, and loaded with the shipments of this scenario.", "compositions", "load-only"
    )

    def prepare(self, assessment: Assessment) -> None:
        if assessment.problem is not None:
            rotation(assessment.problem)
        if (plan := assessment.plan_or_none(Plan)) is not None:
            fill(plan)

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        plan = assessment.plan_as(Plan)
        figures = []
        available = plan.problem.wagon_types.available.sum()
        if assessment.result and (gain := report.gain_over_today(assessment.result)):
            figures.append(_gain_figure(gain))
        if len(plan.carried):
            tip = f"{formats.number(int(plan.carried.sum()))} of {formats.counted(len(plan.carried), 'shipment')}"
            figures.append(KeyFigure("Carried", formats.share(plan.carried.mean()), tip=tip))
        return [
            *figures,
            KeyFigure("Wagons", f"{formats.number(int(plan.fleet_used.sum()))} of {formats.number(int(available))}"),
        ]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        return details(assessment.plan_as(Plan), table, name) if assessment.plan else []

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        def value(of: str, key: str, column: str) -> str:
            rows = session.document.table(of)
            found = rows[column][rows[rows.spec.key[0]] == key]
            return str(found[0]) if len(found) else ""

        along = {}
        if table == "wagon_types":
            along["loading_schemes"] = value(table, name, "scheme")
        if table == "shipments":
            along["services"] = value("loads", name, "service") or _first_option(session, name)
        if table in ("shipments", "services"):
            along["connections"] = value(table, name, "connection")
        if table == "connections" and value("services", session.selection["services"], "connection") != name:
            services = session.document.table("services")
            along["services"] = next(iter(services["service"][services.where(connection=name)]), "")
        if connection := along.get("connections", name if table == "connections" else ""):
            along["families"] = value("connections", connection, "family")
        return {other: thing for other, thing in along.items() if thing}

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """A shipment is shown on its wagon, or among the refused ones with its reason."""
        plan = assessment.plan_or_none(Plan)
        if table not in ("shipments", "loads"):
            return super().locate(assessment, table, name)
        if plan is None or name not in plan.problem.shipments.numbers:
            return None
        return "Trains" if plan.carried[plan.problem.shipments.numbers[name]] else "Refused", "shipments", name

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        plan = assessment.plan_as(Plan)
        problem = plan.problem
        if table == "services":
            return "Trains", table, problem.services.names[row]
        if table == "shipments":
            return self.locate(assessment, table, problem.shipments.names[row])
        if table not in ("loads", "compositions", "wagon_requirements", "initial_compositions"):
            return None
        if table == "loads" and row in plan.load_rows:
            return "Trains", "shipments", plan.load_table["shipment"][row]
        rows = plan.composition_table if table == "compositions" else problem.tables.get(table)
        if rows and table != "loads" and min(numbers[row] for numbers in problem.places(rows)) >= 0:
            return "Compositions", "families", rows["family"][row]
        return None

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        before = one.plan_as(Plan)
        after = other.plan_as(Plan)
        return [
            comparison.wagon_differences(before, after),
            comparison.moved_shipments(before, after),
            comparison.carried_only_by(after, before, "Gained"),
            comparison.carried_only_by(before, after, "Lost"),
        ]


def _gain_figure(gain: report.Gain) -> KeyFigure:
    words = formats.money(gain.money, signed=True) if gain.share is None else formats.share(gain.share, signed=True)
    tone = ""
    if gain.money > 0:
        tone = "good"
    elif gain.money < 0:
        tone = "warning"
    tip = f"{formats.number(gain.money, signed=True)} against today's trains with the same shipments"
    return KeyFigure("On today", words, tone, tip)


def _first_option(session: Session, name: str) -> str:
    """The selected service if it is in the shipment's window, and else the first there, an open one if possible."""
    problem = session.assessment.problem
    if problem is None or name not in problem.shipments.numbers:
        return ""
    shipment = problem.shipments.numbers[name]
    options = problem.services.names[problem.options.of(shipment)].tolist()
    in_window = problem.services.names[problem.windows.of(shipment)].tolist()
    return (
        session.selection["services"]
        if session.selection["services"] in in_window
        else next(iter(options + in_window), "")
    )
