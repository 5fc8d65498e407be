"""How the pages name the days, and which one they show."""

from hinterland.planners.empty_wagons.plan import Plan
from hinterland_desktop import formats
from hinterland_desktop.editors.shared_choice import Stepper


def _date_of(plan: Plan, day: int) -> str:
    """Empty in a week without dates."""
    start = plan.problem.calendar.start_of(day)
    return formats.moment(start, "ddd d MMM") if start else ""


def headings(plan: Plan) -> list[str]:
    """For a column per day. The date has a line of its own."""
    return [f"Day {day + 1}\n{_date_of(plan, day)}".strip() for day in range(plan.problem.days)]


def lines_of_headings(plan: Plan) -> list[str]:
    return [line for heading in headings(plan) for line in heading.splitlines()]


def usual_day(plan: Plan) -> int:
    """The one shown until the user chooses: the first that can still be planned, or else the last."""
    return min(plan.problem.calendar.first_open_day, plan.problem.days - 1)


def follow(stepper: Stepper, plan: Plan) -> int:
    """Offer all days, and tell which one is chosen."""
    calendar = plan.problem.calendar
    words = [heading.replace("\n", ", ") for heading in headings(plan)]
    marked = [f"{each} (past)" if calendar.has_happened(day) else each for day, each in enumerate(words)]
    return stepper.follow(marked, usual_day(plan))
