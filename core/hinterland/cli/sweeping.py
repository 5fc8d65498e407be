"""The command `sweep`."""

import json
import threading
from pathlib import Path
from typing import Any

import click

from hinterland import api
from hinterland.api.exporting import check_destination, check_report_destination, export_reports
from hinterland.api.plans import score_of, score_series
from hinterland.api.storage import write
from hinterland.api.sweeps.design import Sweep, factor_column, varied_column
from hinterland.api.sweeps.logbook import Logbook, Record
from hinterland.api.sweeps.running import run_sweep, sweep_report, what_ran
from hinterland.api.writing_input import Writer
from hinterland.cli import output
from hinterland.cli.interrupts import stopping_on_interrupt
from hinterland.cli.overrides import canonical_settings, canonical_values
from hinterland.cli.pools import prepared_pool
from hinterland.cli.sources import Source
from hinterland.exchange.reading import Reading
from hinterland.planners.registry import planner_named
from hinterland.planners.scores import figure_words
from hinterland.project.store import is_project
from hinterland.tables.report import Figure, Series

_COLUMN_GAP = 3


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
    planner = planner_named(asked["planner"])
    for option, column_named in (("vary", varied_column), ("multiply", factor_column)):
        asked[option] = {
            name: canonical_values(column_named(planner, name), lists, how.notation)
            for name, lists in asked[option].items()
        }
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
            export_reports(out, [sweep_report(design, runs)], output.note)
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
    figures = score_series(design.own, [score_of(run, {}) for run in runs])
    columns = [[series.heading, *_cells(series)] for series in figures]
    aligned = [[text.rjust(max(map(len, column)) + _COLUMN_GAP) for text in column] for column in columns]
    headings, *rows = map("".join, zip(*aligned, strict=True))
    lines = [f"{'':<{width}}{headings}"]
    for name, row, run in zip(names, rows, runs, strict=True):
        lack = "  No plan." if run["objective"] is None else ""
        broken = f"  {run['violations'][0]['message']}" if run["violations"] else ""
        lines.append(f"{name:<{width}}{row}{lack}{broken}")
        if note := what_ran(run):
            lines.append(f"  {note}")
    return lines


def _cells(series: Series) -> list[str]:
    return [figure_words(Figure(series.heading, value, series.style)) for value in series.to_list()]
