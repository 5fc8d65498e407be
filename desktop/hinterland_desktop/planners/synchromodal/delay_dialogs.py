"""Making delay scenarios, and testing a plan against fresh ones."""

from datetime import datetime, timedelta

import numpy as np

from hinterland import api
from hinterland.errors import HinterlandError, Stopped
from hinterland.planners.synchromodal import drawing, fresh_delays
from hinterland.planners.synchromodal.plan import Plan
from hinterland.planners.synchromodal.tables import BASE, DELAYS, SCENARIOS
from hinterland.tables.report import Listing
from hinterland.tables.schema import Column, Kind
from hinterland.tables.table import Tables
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.editors.checklist import Checklist
from hinterland_desktop.editors.form import Form, ask_form
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.changes import whole
from hinterland_desktop.session.jobs import Job, wait_for
from hinterland_desktop.session.session import Session

_COUNT = Column(
    "count", "Delay scenarios", "From each line's chance of delay and mean delay.", Kind.WHOLE, minimum=1, maximum=1000
)
_SEED = Column("seed", "Seed", "The same seed draws the same delays.", Kind.WHOLE)
_SECONDS = Column("seconds", "Time", "To plan their fallbacks.", Kind.NUMBER, "s", minimum=0.1)
_WINDOW = (
    Column("start", "From", "Trips that are timetabled from then", Kind.TIME),
    Column("end", "Until", "until then are delayed.", Kind.TIME),
)


def draw(session: Session) -> None:
    document = session.document
    form = Form([_COUNT, _SEED])
    drawing.drawn(document.inputs, count=1, seed=0)  # Refuses now if there are no statistics.
    form.write({"count": 20, "seed": 1})
    answers = ask_form(dialogs.Dialog("Draw delay scenarios in place of the present ones", "Draw"), form)
    if not answers:
        return
    count = whole(answers["count"])
    tables = dict(drawing.drawn(document.inputs, count, whole(answers["seed"])))
    for name, table in (document.plan_tables or {}).items():  # Fallbacks for other delays mean nothing.
        tables[name] = table.take(table["delay_scenario"] == BASE)
    document.edit(f"Draw {formats.counted(count, 'delay scenario')}", tables)


def add_disruption(session: Session) -> None:
    document = session.document
    departures = document.table("trips")["departure"]
    if np.isnat(departures).all():
        raise HinterlandError("There are no trips to delay yet.")
    lines = Checklist({name: name for name in document.table("lines")["line"].tolist()})
    first = np.nanmin(departures).item()
    form = Form([*SCENARIOS.columns, *_WINDOW, DELAYS.column("delay_min"), DELAYS.column("return_delay_min")])
    dialog = dialogs.Dialog("Add a disruption", "Add")
    form.write({"delay_scenario": "Disruption", "start": first, "end": first + timedelta(days=1), "delay_min": 360})

    def make() -> Tables:
        if mistake := form.first_mistake():
            raise HinterlandError(mistake)
        given = form.read()
        start = given["start"]
        end = given["end"]
        weight = given["weight"] or 1.0
        assert isinstance(start, datetime) and isinstance(end, datetime) and isinstance(weight, float)
        return drawing.with_disruption(
            document.inputs,
            name=str(given["delay_scenario"]),
            weight=weight,
            lines=lines.ticked,
            window=(start, end),
            delay_min=whole(given["delay_min"] or 0),
            return_delay_min=whole(given["return_delay_min"] or 0),
        )

    dialog.fill(form, widgets.label("On these lines"), lines)
    dialog.setMinimumWidth(620)
    dialog.objection = lambda: dialogs.objection_to(make)
    if dialog.confirmed():
        document.edit("Add a disruption", make())
        session.select(SCENARIOS.name, document.table(SCENARIOS.name).name_of(-1))


def test_against_fresh_delays(session: Session) -> None:
    plan = session.plan_to_edit(Plan)
    drawing.drawn(plan.problem.tables, count=1, seed=0)  # Refuses now if there are no statistics.
    form = Form([_COUNT, _SEED, _SECONDS])
    form.write({"count": 50, "seed": 1000, "seconds": 15})
    answers = ask_form(dialogs.Dialog("Test against fresh delays", "Test"), form)
    if not answers:
        return
    planner = session.document.planner
    seconds = answers["seconds"]
    warm_up = session.solver.warm_up(planner.name)

    def work(job: Job) -> tuple[Listing, Listing]:
        assert isinstance(seconds, float)
        warm_up.wait_until_ready(job.stop)
        tables, start = fresh_delays.input_and_start(plan, whole(answers["count"]), whole(answers["seed"]))
        result = api.solve(planner.name, tables, time_limit=seconds, start=start, stop=job.stop)
        if job.stop.is_set():
            raise Stopped("Stopped.")
        return fresh_delays.comparison(plan, Plan(planner.problem(tables), result.plan or {}))

    dialog = dialogs.Dialog("Against fresh delays", "Close", can_cancel=False)
    figures, promises = wait_for("Planning fallbacks for fresh delays", work, can_stop=True)
    above = ListingView()
    above.show_listing(figures)
    above.setFixedHeight((len(figures) + 2) * above.view.rowHeight(0))
    below = ListingView(title="Expected on time")
    below.show_listing(promises)
    about = "Both have the same base trips and hire. If fresh delays do much worse, plan with more delay scenarios."
    dialog.fill(widgets.label(about, wrap=True), above, below)
    dialog.resize(720, 600)
    dialog.confirmed()
