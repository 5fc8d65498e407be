"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.drayage import edits
from hinterland.planners.drayage.plan import NO_ROW, Plan, Stop
from hinterland.planners.drayage.problem import NONE
from hinterland.planners.drayage.tables import ROUTES
from hinterland.tables.table import Tables
from hinterland_desktop import formats
from hinterland_desktop.charts.dragging import Offer
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.tools import Tool
from hinterland_desktop.session.jobs import wait_for
from hinterland_desktop.session.session import Session

_STREET_TURN = "A street turn"


def selected_jobs(session: Session) -> tuple[Plan, list[int]]:
    """In the order in which they were selected."""
    plan = session.plan_to_edit(Plan)
    return plan, changes.selected_rows(session, plan.problem.jobs.table, "a job")


def selected_job(session: Session) -> tuple[Plan, int]:
    plan, jobs = selected_jobs(session)
    if len(jobs) > 1:
        raise HinterlandError("Select only one job for this.")
    return plan, jobs[0]


def selected_stops(session: Session) -> tuple[Plan, dict[int, Stop]]:
    """Those of the selected jobs that are on a truck."""
    plan, jobs = selected_jobs(session)
    stops = {job: stop for job in jobs if (stop := plan.stop_of(job))}
    if not stops:
        raise HinterlandError("Select a job that is on a truck first.")
    return plan, stops


def selected_trucks(session: Session) -> tuple[Plan, list[str]]:
    """The trucks of the selected jobs."""
    plan, stops = selected_stops(session)
    return plan, list(dict.fromkeys(stop.truck for stop in stops.values()))


def jobs_of(plan: Plan, trucks: Iterable[str]) -> list[str]:
    return [plan.problem.jobs.names[job] for truck in trucks for job in plan.days[truck].tour.jobs]


def select_whole_trucks(session: Session) -> None:
    session.select_all("jobs", jobs_of(*selected_trucks(session)))


def move(session: Session) -> None:
    plan, job = selected_job(session)
    moves = wait_for("Looking for places", lambda _: edits.moves_that_fit(plan, job))
    changes.choose_offer(f"Move {plan.problem.jobs.names[job]}", [_as_offer(session, each, job) for each in moves])


def _as_offer(session: Session, move: edits.Move, job: int) -> Offer:
    problem = move.plan.problem
    names = problem.jobs.names
    truck, day = move.destination(job)
    stop = day.tour.jobs.index(job)
    if truck not in move.plan.days:
        position = f"A new truck from {problem.depots.names[day.tour.depot]}"
    elif stop == 0:
        position = f"{truck}, stop 1"
    else:
        position = f"{truck}, stop {stop + 1}, after {names[day.tour.jobs[stop - 1]]}"
    _, trucks, km, minutes = move.changes
    effects = [f"{formats.number(km, 1, signed=True)} km", f"{formats.number(minutes, signed=True)} min"]
    if trucks:
        effects.insert(0, "one truck more" if trucks > 0 else "one truck fewer")
    words = f"{position}, at {problem.time_of_day(day.service_starts[stop])}: {', '.join(effects)}"
    return Offer(
        f"{words}. {move.objection}" if move.objection else words,
        lambda: session.document.edit(f"Put {names[job]} on {truck} as stop {stop + 1}", move.tables()),
    )


def unserve(session: Session) -> None:
    plan, stops = selected_stops(session)
    session.document.edit(f"Take off {_naming(plan, stops)}", edits.unserve(plan, *stops).tables())


def toggle_lock(session: Session) -> None:
    """The selected jobs that are on a truck. If none is, they are locked as they are: unserved."""
    plan, jobs = selected_jobs(session)
    if planned := [job for job in jobs if plan.row_of[job] != NO_ROW]:
        changes.toggle_lock(session, plan.table, plan.row_of[planned].tolist(), _naming(plan, planned))
    else:
        toggle_refusal(session)


def toggle_refusal(session: Session) -> None:
    plan, jobs = selected_jobs(session)
    if plan.is_refused[jobs].all():
        session.document.edit(f"Unlock {_naming(plan, jobs)}", edits.lift_refusals(plan, *jobs))
    else:
        session.document.edit(f"Refuse {_naming(plan, jobs)}", edits.refuse(plan, *jobs))


REFUSE = Tool(
    "Refuse",
    toggle_refusal,
    symbol="cancel",
    keys="R",
    tip="Keep the selected jobs unserved when you solve again, or unlock them",
    needs="jobs",
)


def _naming(plan: Plan, jobs: Iterable[int]) -> str:
    return changes.naming([plan.problem.jobs.names[job] for job in jobs], "job")


def lock_trucks(session: Session) -> None:
    plan, trucks = selected_trucks(session)
    rows = [row for truck in trucks for row in plan.trucks[truck].rows]
    session.document.edit(f"Lock {changes.naming(trucks, 'truck')}", edits.lock(plan, rows, True))


def lose_trucks(session: Session) -> None:
    plan, trucks = selected_trucks(session)
    lost = changes.naming(trucks, "truck")
    session.document.edit(f"Lose {lost}", edits.lose_trucks(plan, trucks))
    session.document.said.emit(f"The jobs of {lost} are unserved. Update the plan gives them to other trucks.")


def choose_empty(session: Session) -> None:
    plan, job = selected_job(session)
    terminals = plan.problem.terminals
    with_empties = np.flatnonzero(terminals.has_empties).tolist()
    edits.set_empty_terminal(plan, job, min(with_empties, default=NONE))  # Refuses now if the job has no empty.
    column = replace(ROUTES.column("empty_terminal"), help="A street turn is with the neighbouring stop.")
    changes.ask_edit(
        session,
        f"Change the empty of {plan.problem.jobs.names[job]}",
        [changes.choice_of(column, [*terminals.names[with_empties], _STREET_TURN])],
        {column.name: plan.table[column.name][plan.row_of[job]] or _STREET_TURN},
        lambda answers: edits.set_empty_terminal(plan, job, terminals.numbers.get(str(answers[column.name]), NONE)),
    )


def change_shift(session: Session) -> None:
    plan, (truck, *others) = selected_trucks(session)
    if others:
        raise HinterlandError("Select jobs of only one truck for this.")
    depots = plan.problem.depots
    tour = plan.days[truck].tour
    before = plan.problem.moment(tour.departure)
    ends = ("depot", "end_depot") if plan.problem.allows_any_depot else ("depot",)
    columns = [changes.choice_of(ROUTES.column(end), list(depots.names)) for end in ends]
    columns.append(replace(ROUTES.column("departure"), help="Left as it is, or empty, the best one is chosen."))

    def shifted(answers: changes.Answers) -> Tables:
        start = depots.numbers[str(answers["depot"])]
        end = depots.numbers[str(answers.get("end_depot", answers["depot"]))]
        given = answers["departure"]
        departure = given if isinstance(given, datetime) and given != before else None
        return edits.set_shift(plan, truck, start, end, departure)

    present = {"depot": depots.names[tour.depot], "end_depot": depots.names[tour.end_depot], "departure": before}
    changes.ask_edit(session, f"Change the shift of {truck}", columns, present, shifted)
