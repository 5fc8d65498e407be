"""The command `sweep`."""

import json
import threading
from pathlib import Path
from typing import Any

import click

from hinterland import api
from hinterland.api.exporting import check_destination, check_report_destination, export_reports
from hinterland.api.storage import write
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.logbook import Logbook, Record
from hinterland.api.sweeps.running import run_sweep, sweep_listing, what_ran
from hinterland.api.writing_input import Writer
from hinterland.cli import output
from hinterland.cli.interrupts import stopping_on_interrupt
from hinterland.cli.overrides import canonical_settings
from hinterland.cli.pools import prepared_pool
from hinterland.cli.sources import Source
from hinterland.exchange.reading import Reading
from hinterland.project.store import is_project


def sweep(
    source: Path,
    out: Path | None,
    scheduler: str | None,
    as_json: bool,
    scenario: str | None,
    how: Reading,
    **asked: Any,
) -> int:
    asked["settings"] = canonical_settings(asked["planner"], asked["settings"], how.notation)
    design = Sweep(**asked)
    given = Source(source, scenario, how)
    stop = threading.Event()
    design.check(given.tables)
    if out is not None and is_project(out):
        given = _moved_into(out, given, design, scenario, how)
        out = None
    if out is not None:
        check_report_destination(out, [source])
    logbook = None
    if given.project:
        check_destination(given.project.path)
        logbook = Logbook.begin(given.project, design, given.scenario, design.own.fingerprint(given.tables))

    finished = dict[int, Record]()
    total = len(design.combinations)
    tell = output.counter(total)
    pool = prepared_pool(design.planner, scheduler)
    try:
        with stopping_on_interrupt(stop):
            for number, run in run_sweep(design, given.tables, logbook, stop, pool):
                finished[number] = run
                tell(len(finished))
    finally:
        runs = [run for _, run in sorted(finished.items())]
        if out is not None and runs:
            export_reports(out, [sweep_listing(design, runs)], output.note)
            output.note(f"The results are in {out}.")
        if len(runs) < total:
            advice = " The same command resumes." if logbook else ""
            output.note(f"{len(runs):,} of {total:,} runs are done.{advice}")
    click.echo(json.dumps({"runs": runs}) if as_json else output.plain("\n".join(_lines(design, runs))))
    return int(any(run["violations"] for run in runs))


def _moved_into(path: Path, given: Source, design: Sweep, scenario: str | None, how: Reading) -> Source:
    """The project that is to hold the runs. It gets the input, unless it has that already from an earlier go."""
    if given.project and path.resolve() == given.project.path.resolve():
        return given
    scenario = None if given.project else scenario
    fingerprint = design.own.fingerprint
    check_destination(path)
    if not (path.exists() and fingerprint(api.load(path, scenario=scenario)) == fingerprint(given.tables)):
        write(path, design.own.own_tables(given.tables), scenario=scenario, writer=Writer.SWEEP, remark=output.note)
    return Source(path, scenario, how)


def _lines(design: Sweep, runs: list[Record]) -> list[str]:
    names = [design.words_for(run["varied"]) or "auto" for run in runs]
    width = max(map(len, names), default=0)
    lines = [f"{'':<{width}}{design.own.objective_label:>18}{'Gap':>9}"]
    for name, run in zip(names, runs, strict=True):
        objective = "no plan" if run["objective"] is None else f"{run['objective']:,.2f}"
        gap = "" if run["gap"] is None else f"{run['gap']:.2%}"
        broken = f"  {run['violations'][0]['message']}" if run["violations"] else ""
        lines.append(f"{name:<{width}}{objective:>18}{gap:>9}{broken}")
        if note := what_ran(run):
            lines.append(f"  {note}")
    return lines
