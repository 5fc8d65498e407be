"""A truck's day in a driver's words."""

from hinterland.planners.drayage.day import Activity, Call, Day, Step
from hinterland.planners.drayage.problem import FOREVER, Problem

_BETWEEN_CALLS = {
    Activity.LOADED: "Drive loaded",
    Activity.EMPTY: "Drive with an empty",
    Activity.BARE: "Drive bare",
    Activity.WAITING: "Wait",
}


def at_call(problem: Problem, call: Call) -> str:
    """What the driver does there."""
    jobs = problem.jobs
    job = call.job
    if call.is_at_customer and jobs.is_import[job] and jobs.frees_empty[job]:
        return "Have it unpacked"
    if call.is_at_customer and jobs.is_export[job] and jobs.needs_empty[job]:
        return "Have it packed"
    if call.load is Activity.LOADED:
        return "Drop full"
    if call.load is Activity.EMPTY:
        return "Drop empty"
    is_full = jobs.is_export[job] if call.is_at_customer else jobs.is_import[job]
    return "Pick up full" if is_full else "Pick up empty"


def at_steps(problem: Problem, day: Day) -> list[str]:
    """What the driver does in each of the day's steps."""
    calls = {(call.job, call.end): call for call in day.calls if call.end > call.arrival}

    def words(step: Step) -> str:
        if step.activity in _BETWEEN_CALLS:
            return _BETWEEN_CALLS[step.activity]
        call = calls.get((step.job, step.end))
        return at_call(problem, call) if call else "Inspect the empty"  # The time that a street turn takes.

    return [words(step) for step in day.steps]


def window(problem: Problem, job: int) -> str:
    """When the service at the customer may start; empty if at any time."""
    earliest = problem.jobs.earliest[job]
    latest = problem.jobs.latest[job]
    if earliest == -FOREVER:
        return "" if latest == FOREVER else f"by {problem.time_of_day(latest)}"
    if latest == FOREVER:
        return f"from {problem.time_of_day(earliest)}"
    return f"{problem.time_of_day(earliest)}\N{EN DASH}{problem.time_of_day(latest)}"
