"""What delay-proof train services bring to the window."""

from types import MappingProxyType

from hinterland.planners.synchromodal import reasons, report
from hinterland.planners.synchromodal.fallback import trip_change
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.problem import NONE
from hinterland.planners.synchromodal.promises import written_shares
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.planners.synchromodal import delay_dialogs
from hinterland_desktop.planners.synchromodal.choice import shown_scenario
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_MOST_EXCEPTIONS_TOLD = 8


class SynchromodalScreen(Screen):
    symbol = "train-variant"
    pages = (
        PageEntry("Data", "Delays", "weather-lightning", lazy_page("synchromodal.delays_page", "DelaysPage")),
        PageEntry("Plan", "Trainsets", "chart-gantt", lazy_page("synchromodal.trainsets_page", "TrainsetsPage")),
        PageEntry("Plan", "Map", "map-outline", lazy_page("synchromodal.map_page", "MapPage")),
        PageEntry("Plan", "Orders", "package-variant-closed", lazy_page("synchromodal.orders_page", "OrdersPage")),
        PageEntry("Plan", "Service", "handshake-outline", lazy_page("synchromodal.service_page", "ServicePage")),
        PageEntry("Plan", "Costs", "chart-bar", lazy_page("synchromodal.costs_page", "CostsPage")),
    )
    home = "Trainsets"
    found_on = MappingProxyType({"orders": "Orders", "trips": "Trainsets", "customers": "Service", "lines": "Map"})
    commands = (
        Command(
            "Test against fresh delays…",
            lambda session, _: delay_dialogs.test_against_fresh_delays(session),
            "dice-multiple-outline",
        ),
        changes.UNLOCK_ALL,
    )

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        plan = assessment.plan_as(Plan)
        missed = int(plan.is_missed.sum())
        return [
            KeyFigure("Trips", formats.number(plan.runs[0].sum()), tip="In the base."),
            KeyFigure(
                "Hired", formats.number(plan.hired.sum()), tip=f"Trainsets, beside {plan.problem.owned.sum()} owned."
            ),
            KeyFigure("On time", formats.share(report.on_time(plan)), tip="Expected, over all delay scenarios."),
            KeyFigure("Promises missed", formats.number(missed), "warning" if missed else "", "See Service."),
        ]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        plan = assessment.plan_or_none(Plan)
        if plan is None:
            return []
        problem = plan.problem
        if table == "trips" and name in problem.trips.numbers:
            return _by_scenario(plan, _trip_fates(plan, problem.trips.numbers[name]))
        if table == "orders" and name in problem.orders.numbers:
            return _by_scenario(plan, _order_fates(plan, problem.orders.numbers[name]))
        if table == "customers" and name in problem.customers.numbers:
            return [("Expected on time", formats.share(written_shares(plan)[problem.customers.numbers[name]]))]
        return []

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        """A trip brings its hub into view. An order lets go of a selected trip that would hide it in the list."""
        plan = session.shown_assessment.plan_or_none(Plan)
        if plan is None:
            return {}
        problem = plan.problem
        if table == "trips" and name in problem.trips.numbers:
            return {"hub": problem.hubs[problem.hub[problem.trips.numbers[name]]]}
        if table == "orders" and name in problem.orders.numbers:
            trip = plan.decisions.trip[shown_scenario(session, plan), problem.orders.numbers[name]]
            return {} if trip == problem.trips.numbers.get(session.selection["trips"]) else {"trips": ""}
        return {}

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        customers = assessment.plan_as(Plan).problem.customers
        return ("Service", table, customers.names[row]) if table == "customers" else None


def _trip_fates(plan: Plan, trip: int) -> list[str]:
    """Per delay scenario; empty where it is as in the base."""
    problem = plan.problem
    in_base = f"{plan.load[0, trip]} of {problem.capacity[trip]} TEU" if plan.runs[0, trip] else "does not run"
    return [in_base, *(trip_change(plan, scenario, trip) for scenario in range(1, len(problem.scenarios)))]


def _order_fates(plan: Plan, order: int) -> list[str]:
    """Per delay scenario; empty where it is as in the base."""
    fates = report.fates(plan)[:, order]
    told = []
    for scenario, trip in enumerate(plan.decisions.trip[:, order].tolist()):
        if trip == NONE:
            told.append(reasons.why_unserved(plan, scenario, order))
        else:
            told.append(f"{plan.problem.trips.names[trip]}, {report.FATES[fates[scenario]]}")
    in_base, *delayed = told
    return [in_base, *("" if words == in_base else words for words in delayed)]


def _by_scenario(plan: Plan, fates: list[str]) -> list[tuple[str, str]]:
    told = [(name, fate) for name, fate in zip(plan.problem.scenarios, fates, strict=True) if fate]
    more = len(told) - _MOST_EXCEPTIONS_TOLD
    return [*told[:_MOST_EXCEPTIONS_TOLD], ("", f"and {more} more" if more > 0 else "")]
