"""The command `study`."""

import json
import threading
from pathlib import Path
from typing import Any

import click

from hinterland.api.exporting import check_report_destination, export_reports
from hinterland.api.studies import Study, limits_in, run_study, study_reports
from hinterland.cli import output
from hinterland.cli.interrupts import stopping_on_interrupt
from hinterland.cli.overrides import canonical_settings
from hinterland.cli.pools import prepared_pool
from hinterland.cli.sources import Source
from hinterland.exchange.reading import Reading
from hinterland.planners.depots.statistics import in_words

_MOST_FINDINGS = 30


def study(
    sources: tuple[Path, ...],
    wait_limits: str,
    queue_limits: str,
    out: Path | None,
    scheduler: str | None,
    as_json: bool,
    scenario: str | None,
    how: Reading,
    **given: Any,
) -> None:
    given["settings"] = canonical_settings("depots", given["settings"], how.notation)
    tables = {str(path): Source(path, scenario, how).tables for path in sources}
    asked = Study(tables, wait_limits=limits_in(wait_limits), queue_limits=limits_in(queue_limits), **given)
    if out is not None:
        check_report_destination(out, sources)
    stop = threading.Event()
    pool = prepared_pool("depots", scheduler)
    with stopping_on_interrupt(stop):
        found = run_study(asked, stop, output.counter(asked.count), pool)
    if len(found["runs"]) < asked.count:
        output.note(f"Stopped after {len(found['runs']):,} of {asked.count:,} runs.")
    if out is not None:
        export_reports(out, study_reports(found), output.note)
        output.note(f"The study is in {out}.")
    click.echo(json.dumps(found) if as_json else output.plain("\n".join(_lines(found))))


def _lines(found: dict[str, list[dict[str, Any]]]) -> list[str]:
    costs: dict[str, list[float]] = {}
    for run in found["runs"]:
        costs.setdefault(run["method"], []).append(run["objective"])
    lines = [
        f"{method:<10} mean cost {sum(each) / len(each):>16,.2f} in {len(each):,} runs"
        for method, each in costs.items()
    ]
    tests = [test for test in found["tests"] if test["measure"] == "objective"]
    if len(tests) > _MOST_FINDINGS:
        return [*lines, f"--out or --json gives the {len(found['tests']):,} comparisons."]
    is_grid = len({(test["wait_limit"], test["queue_limit"]) for test in tests}) > 1
    return [
        *lines,
        *(f"Wait {test['wait_limit']}, queue {test['queue_limit']}: " * is_grid + in_words(test) for test in tests),
    ]
