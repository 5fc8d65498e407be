"""What drayage brings to the window."""

from hinterland.planners.drayage import reasons
from hinterland.planners.drayage.differences import jobs_that_differ
from hinterland.planners.drayage.plan import Plan
from hinterland.tables.report import Listing
from hinterland_desktop import formats
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.drayage import commands, late_order
from hinterland_desktop.planners.screen import Command, KeyFigure, PageEntry, Screen, lazy_page
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session


class DrayageScreen(Screen):
    symbol = "truck-outline"
    pages = (
        PageEntry("Data", "Jobs", "clock-outline", lazy_page("drayage.jobs_page", "JobsPage")),
        PageEntry("Data", "Congestion", "speedometer", lazy_page("drayage.congestion_page", "CongestionPage")),
        PageEntry("Plan", "Dispatch", "chart-gantt", lazy_page("drayage.dispatch_page", "DispatchPage")),
        PageEntry(
            "Plan", "Unserved", "package-variant-closed-remove", lazy_page("drayage.unserved_page", "UnservedPage")
        ),
        PageEntry("Plan", "Trade-off", "chart-scatter-plot", lazy_page("drayage.front_page", "FrontPage")),
    )
    home = "Dispatch"
    first_look = "Jobs"
    commands = (
        Command("Add a late order…", lambda session, _: late_order.ask(session), "plus"),
        Command("Lock the selected truck", lambda session, _: commands.lock_trucks(session), "lock-outline"),
        Command("Lose the selected truck", lambda session, _: commands.lose_trucks(session), "truck-remove-outline"),
        changes.UNLOCK_ALL,
    )

    def key_figures(self, assessment: Assessment) -> list[KeyFigure]:
        plan = assessment.plan_as(Plan)
        return [KeyFigure("Street turns", formats.number(sum(len(day.street_turns) for day in plan.days.values())))]

    def details(self, assessment: Assessment, table: str, name: str) -> list[tuple[str, str]]:
        plan = assessment.plan_or_none(Plan)
        if plan is None or table != "jobs" or name not in plan.problem.jobs.numbers:
            return []
        job = plan.problem.jobs.numbers[name]
        found = plan.stop_of(job)
        if found is None:
            return [("Unserved", reasons.why_unserved(plan, job))] if plan.row_of[job] < 0 else []
        truck, stop = found
        problem = plan.problem
        day = plan.days[truck]
        has_empty = problem.jobs.needs_empty[job] or problem.jobs.frees_empty[job]
        return [
            ("Truck", f"{truck}, stop {stop + 1} of {len(day.tour.jobs)}"),
            ("Starts", problem.time_of_day(day.service_starts[stop])),
            ("Empty", plan.table["empty_terminal"][plan.row_of[job]] or ("street turn" if has_empty else "")),
            ("Locked", "yes" if plan.locked[plan.row_of[job]] else ""),
            ("Depot", problem.depots.names[day.tour.depot]),
            ("Truck's day", f"{problem.time_of_day(day.tour.departure)} to {problem.time_of_day(day.end)}"),
            ("Truck's km", formats.number(day.km, 1)),
        ]

    def related(self, session: Session, table: str, name: str) -> dict[str, str]:
        return {"jobs": name} if table == "routes" else {}

    def locate(self, assessment: Assessment, table: str, name: str) -> tuple[str, str, str] | None:
        """A truck is found by its rows in the routes, and a customer by its first job."""
        plan = assessment.plan_or_none(Plan)
        if plan is None:
            return None
        jobs = plan.problem.jobs
        if table == "locations" and len(rows := jobs.table.where(customer=name)):
            return "Dispatch", "jobs", jobs.names[rows[0]]
        return ("Dispatch", "jobs", name) if table in ("jobs", "routes") and name in jobs.numbers else None

    def place_of(self, assessment: Assessment, table: str, row: int) -> tuple[str, str, str] | None:
        plan = assessment.plan_as(Plan)
        is_drawn = table == "routes" and plan.table["truck"][row] in plan.days
        return ("Dispatch", "jobs", plan.table["job"][row]) if is_drawn else None

    def differences(self, one: Assessment, other: Assessment) -> list[Listing]:
        return [jobs_that_differ(one.plan_as(Plan), other.plan_as(Plan))]
