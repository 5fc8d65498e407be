"""The commands `solve` and `check`."""

import threading
from pathlib import Path

from hinterland import api
from hinterland.api.exporting import check_destination
from hinterland.api.planning import Limits, solve_within
from hinterland.api.plans import run_of, store_result
from hinterland.api.storage import write
from hinterland.api.writing_input import Writer
from hinterland.cli import output
from hinterland.cli.interrupts import stopping_on_interrupt
from hinterland.cli.overrides import canonical_settings
from hinterland.cli.sources import Source
from hinterland.errors import HinterlandError
from hinterland.exchange.reading import Reading
from hinterland.planners.registry import planner_named
from hinterland.planners.result import Result
from hinterland.tables.settings import with_settings


def solve(
    started: float,
    planner: str,
    source: Path,
    method: str,
    time_limit: float | None,
    work_limit: float | None,
    seed: int,
    workers: int | None,
    settings: dict[str, str],
    start: str | None,
    name: str | None,
    out: Path | None,
    as_json: bool,
    scenario: str | None,
    how: Reading,
) -> int:
    limits = Limits(time_limit, work_limit, workers, seed, started)
    stop = threading.Event()
    with stopping_on_interrupt(stop):
        own = planner_named(planner)
        own.method(method)
        settings = canonical_settings(planner, settings, how.notation)
        given = Source(source, scenario, how)
        if out is not None and given.project and out.resolve() == source.resolve():
            out = None
        for place in filter(None, (out, source if given.project else None)):
            check_destination(place)
        if out is not None and out.resolve() == source.resolve() and out.is_file():
            raise HinterlandError(f"Cannot write the plan to {out}: it would replace the input. Choose another file.")
        first = None if start is None else given.plan(start, own).tables
        in_force = with_settings(given.tables, {s.name: settings[s.name] for s in own.settings if s.name in settings})
        with output.progress_bar(work_limit or limits.seconds, own, in_force) as show:
            result = solve_within(
                limits, planner, given.tables, method=method, settings=settings, start=first, progress=show, stop=stop
            )
        stored = _keep(result, given, out, name, scenario)
    return output.show(result, as_json, stored)


def check(
    planner: str,
    source: Path,
    plan: str | None,
    settings: dict[str, str],
    as_json: bool,
    scenario: str | None,
    how: Reading,
) -> int:
    own = planner_named(planner)
    given = Source(source, scenario, how, plan)
    settings = canonical_settings(planner, settings, how.notation)
    if plan is None:
        return output.show(api.check(planner, given.tables, settings=settings), as_json)
    return output.show(given.checked(given.plan(plan, own), settings), as_json)


def _keep(result: Result, given: Source, out: Path | None, name: str | None, scenario: str | None) -> str | None:
    """Store and write the result. If one of the two fails, the other is still done."""
    stored = None
    try:
        if given.project and result.plan is None:
            given.project.add_run(given.scenario.id, run_of(result))
        elif given.project:
            stored = store_result(given.project, given.scenario.id, result, name).name
    finally:
        if out is not None and result.plan is not None:
            written = write(
                out,
                {},
                result,
                name=name,
                scenario=None if given.project else scenario,
                writer=Writer.SOLVE,
                remark=output.note,
                stamp=given.stamp(stored or name or ""),
            )
            stored = stored or written
            output.note(f"The plan is in {out}.")
    return stored
