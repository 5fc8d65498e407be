"""The command `study`."""

import json
import threading
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean
from typing import Any

import click

from hinterland.api.exporting import check_report_destination, export_reports
from hinterland.api.studies import Study, limits_in, run_study
from hinterland.api.study_reports import note_lines, study_reports
from hinterland.cli import output
from hinterland.cli.interrupts import stopping_on_interrupt
from hinterland.cli.overrides import canonical_settings
from hinterland.cli.pools import prepared_pool
from hinterland.cli.sources import Source
from hinterland.exchange.reading import Reading
from hinterland.planners.depots.statistics import Comparison, StudyRun, in_words

_MOST_FINDINGS = 30
"""About a screenful."""


def study(
    sources: tuple[Path, ...],
    wait_limits: str,
    queue_limits: str,
    settings: dict[str, str],
    out: Path | None,
    scheduler: str | None,
    as_json: bool,
    scenario: str | None,
    how: Reading,
    **other_fields: Any,
) -> None:
    """`other_fields` are the options that `Study` takes as they are."""
    asked = Study(
        settings=canonical_settings("depots", settings, how.notation),
        sources={str(path): Source(path, scenario, how).tables for path in sources},
        wait_limits=limits_in(wait_limits),
        queue_limits=limits_in(queue_limits),
        **other_fields,
    )
    if out is not None:
        check_report_destination(out, sources)
    stop = threading.Event()
    pool = prepared_pool("depots", scheduler)
    with stopping_on_interrupt(stop):
        result = run_study(asked, stop, output.counter(asked.count), pool)

    runs = result["runs"]
    if len(runs) < asked.count:
        output.note(f"Stopped after {len(runs):,} of {asked.count:,} runs.")
    if out is not None:
        export_reports(out, study_reports(result), output.note)
        output.note(f"The study is in {out}.")
    if as_json:
        click.echo(json.dumps(result))
    else:
        click.echo(output.plain("\n".join([*_mean_costs(runs), *_findings(result["tests"]), *note_lines(runs)])))


def _mean_costs(runs: Sequence[StudyRun]) -> list[str]:
    costs_of: dict[str, list[float]] = {}
    for run in runs:
        costs_of.setdefault(run["method"], []).append(run["objective"])
    return [
        f"{method:<10} mean cost {fmean(costs):>16,.2f} in {len(costs):,} runs" for method, costs in costs_of.items()
    ]


def _findings(tests: Sequence[Comparison]) -> list[str]:
    """The comparisons of the whole cost, each with its limits if those vary."""
    shown = [test for test in tests if test["measure"] == "objective"]
    if len(shown) > _MOST_FINDINGS:
        return [f"--out or --json gives the {len(tests):,} comparisons."]
    if len({(test["wait_limit"], test["queue_limit"]) for test in shown}) == 1:
        return [in_words(test) for test in shown]
    return [f"Wait {test['wait_limit']}, queue {test['queue_limit']}: {in_words(test)}" for test in shown]
