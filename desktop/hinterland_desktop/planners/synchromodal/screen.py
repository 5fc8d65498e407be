"""What delay-proof train services bring to the window."""

from hinterland.planners.synchromodal import reasons, report
from hinterland.planners.synchromodal.plan import Plan
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.planners.synchromodal import commands, delay_dialogs
from hinterland_desktop.session.assessment import Assessment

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
    commands = (
        Command("Test against fresh delays…", lambda session, _: delay_dialogs.test(session), "dice-multiple-outline"),
        changes.UNLOCK_ALL,
        Command("Print fallback sheets…", commands.print_fallbacks, "printer-outline", "Ctrl+P"),
    )
    carry_over = ("Start from another scenario's trips", "departures", "auto")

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
        if (plan := assessment.plan_or_none(Plan)) is None:
            return []
        problem = plan.problem
        if table == "trips" and (trip := problem.trips.numbers.get(name)) is not None:
            base = f"{plan.load[0, trip]} of {problem.capacity[trip]} TEU" if plan.runs[0, trip] else "does not run"
            fates = [base, *(report.trip_change(plan, s, trip) for s in range(1, len(problem.scenarios)))]
        elif table == "orders" and (order := problem.orders.numbers.get(name)) is not None:
            every = [
                f"{problem.trips.names[trip]}, {report.FATES[fate]}"
                if trip >= 0
                else reasons.why_unserved(plan, s, order)
                for s, (trip, fate) in enumerate(
                    zip(plan.decisions.trip[:, order], report.fates(plan)[:, order], strict=True)
                )
            ]
            fates = [every[0], *(words * (words != every[0]) for words in every[1:])]
        elif table == "customers" and (customer := problem.customers.numbers.get(name)) is not None:
            return [("Expected on time", formats.share(plan.on_time_share[customer]))]
        else:
            return []
        told = [pair for pair in zip(problem.scenarios, fates, strict=True) if pair[1]]
        more = len(told) - _MOST_EXCEPTIONS_TOLD
        return [*told[:_MOST_EXCEPTIONS_TOLD], ("", f"and {more} more" if more > 0 else "")]
