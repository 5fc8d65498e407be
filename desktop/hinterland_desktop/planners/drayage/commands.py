"""Changes to the plan that act on the selection, for menus, buttons and keys."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from hinterland.errors import HinterlandError
from hinterland.planners.drayage import edits
from hinterland.planners.drayage.plan import Plan
from hinterland.planners.drayage.problem import NONE
from hinterland.planners.drayage.tables import ROUTES
from hinterland.tables.schema import Kind
from hinterland_desktop import dialogs, widgets
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.planners import changes
from hinterland_desktop.session.session import Session


def selected_job(session: Session) -> tuple[Plan, int]:
    plan = session.plan_to_edit(Plan)
    return plan, changes.selected_row(session, plan.problem.jobs.table, "a job")


def selected_truck(session: Session) -> tuple[Plan, str]:
    plan, job = selected_job(session)
    stop = plan.stop_of(job)
    if stop is None:
        raise HinterlandError("Select a job that is on a truck first.")
    return plan, stop.truck


def unserve(session: Session) -> None:
    plan, job = selected_job(session)
    session.document.edit(f"Take {plan.problem.jobs.names[job]} off its truck", edits.unserve(plan, job).tables())


def toggle_lock(session: Session) -> None:
    selected_truck(session)  # Refuses a job that is on no truck.
    plan, job = selected_job(session)
    changes.toggle_lock(session, plan.table, [int(plan.row_of[job])], plan.problem.jobs.names[job])


def lock_truck(session: Session, is_locked: bool) -> None:
    plan, truck = selected_truck(session)
    label = f"{'Lock' if is_locked else 'Unlock'} {truck}"
    session.document.edit(label, edits.lock(plan, plan.trucks[truck].rows, is_locked))


def lose_truck(session: Session) -> None:
    plan, truck = selected_truck(session)
    session.document.edit(f"Lose {truck}", edits.lose_truck(plan, truck))
    session.document.said.emit(f"The jobs of {truck} are unserved. Solve again plans them around what is locked.")


def choose_empty(session: Session) -> None:
    plan, job = selected_job(session)
    terminals = plan.problem.terminals
    name = plan.problem.jobs.names[job]
    with_empties = np.flatnonzero(terminals.has_empties).tolist()
    options = [(terminals.names[number], number) for number in with_empties]
    edits.set_empty_terminal(plan, job, min(with_empties, default=NONE))  # Refuses now if the job has no empty.
    dialog = dialogs.Dialog(f"The empty of {name}", "Change")
    choice = widgets.combo(letters=40)
    present = terminals.numbers.get(plan.table["empty_terminal"][plan.row_of[job]], NONE)
    widgets.refill(choice, [*options, ("A street turn with the neighbouring stop", NONE)], present)
    dialog.fill(choice)
    if dialog.confirmed():
        session.document.edit(f"Change the empty of {name}", edits.set_empty_terminal(plan, job, choice.currentData()))


def change_shift(session: Session) -> None:
    plan, truck = selected_truck(session)
    depots = plan.problem.depots
    tour = plan.days[truck].tour
    ends = ("depot", "end_depot") if plan.problem.allows_any_depot else ("depot",)
    columns = [
        replace(ROUTES.column(end), kind=Kind.CHOICE, choices=tuple(depots.names), optional=False) for end in ends
    ]
    form = Form([*columns, replace(ROUTES.column("departure"), help="Left as it is, the best one is chosen.")])
    before = plan.problem.moment(tour.departure)
    form.write({"depot": depots.names[tour.depot], "end_depot": depots.names[tour.end_depot], "departure": before})
    if answers := ask_form(dialogs.Dialog(f"Depot and departure of {truck}", "Change"), form):
        start = depots.numbers[str(answers["depot"])]
        end = depots.numbers[str(answers["end_depot"])] if plan.problem.allows_any_depot else start
        given = answers["departure"]
        departure = given if isinstance(given, datetime) and given != before else None
        session.document.edit(f"Change the shift of {truck}", edits.set_shift(plan, truck, start, end, departure))
