"""Carrying out a sweep, and its results as a sheet."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hinterland.api.batch import OwnCores, Pool, run_all
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.logbook import Logbook, Record
from hinterland.errors import HinterlandError
from hinterland.planners.ignored_parameters import IGNORED_PARAMETER
from hinterland.planners.result import Result, term_label
from hinterland.planners.verdict import Finding
from hinterland.tables.arrays import texts
from hinterland.tables.report import Listing, Series, Style
from hinterland.tables.table import Tables


def run_sweep(
    sweep: Sweep, tables: Tables, logbook: Logbook | None, stop: threading.Event, pool: Callable[[int], Pool] = OwnCores
) -> Iterator[tuple[int, Record]]:
    """Each run with its place among the combinations: first those in the logbook, then the others as they finish.

    A method that refuses its input gives a run without a plan, and the sweep goes on.
    """
    finished = logbook.finished() if logbook else {}
    yield from finished.items()
    left = [(number, varied) for number, varied in enumerate(sweep.combinations) if number not in finished]
    if not left:
        return
    jobs = ((number, varied, sweep.job(tables, varied)) for number, varied in left)
    keyed_jobs = (((number, varied, job), job) for number, varied, job in jobs)
    for (number, varied, job), answer in run_all(keyed_jobs, pool(len(left)), stop):
        if isinstance(answer, HinterlandError):
            refusal = Finding("method", "settings", None, str(answer))
            answer = Result(planner=job.planner, method=job.method, violations=[refusal])
        names = logbook.keep(varied, replace(answer, tables=job.tables)) if logbook else {}
        yield number, answer.to_json() | {"varied": varied} | names


def sweep_listing(sweep: Sweep, runs: Sequence[Record]) -> Listing:
    def numbers(heading: str, values: Iterable[float | None], style: Style) -> Series:
        return Series(heading, np.array(list(values), dtype=np.float64), style)

    varied = [
        numbers(column.heading, (run["varied"][name] for run in runs), Style.PLAIN)
        if column.kind.is_numeric
        else Series(column.heading, texts(run["varied"][name] or "" for run in runs))
        for name, column in sweep.columns.items()
    ]
    series = [
        *varied,
        numbers(sweep.own.objective_label, (run["objective"] for run in runs), Style.MONEY),
        numbers("Gap", (run["gap"] for run in runs), Style.SHARE),
        Series("Outcome", texts(map(_outcome, runs))),
        *(numbers(term_label(term), (run["terms"].get(term) for run in runs), Style.MONEY) for term in terms_of(runs)),
        numbers("Seconds", (run["seconds"] for run in runs), Style.COUNT),
        *(Series(key.capitalize(), texts(run.get(key, "") for run in runs)) for key in ("scenario", "plan")),
        Series("What ran", texts(map(what_ran, runs))),
    ]
    return Listing("Sweep", series)


def what_ran(run: Record) -> str:
    """The run's note, and any parameter that it ignored."""
    ignored = [warning["message"] for warning in run["warnings"] if warning["rule"] == IGNORED_PARAMETER]
    return " ".join([run.get("note", ""), *ignored]).strip()


def terms_of(runs: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(name for run in runs for name in run["terms"]))


def _outcome(run: Record) -> str:
    if run["violations"]:
        return f"{'no plan' if run['objective'] is None else 'breaks a rule'}: {run['violations'][0]['message']}"
    return "optimal" if run["status"] == "optimal" else "keeps every rule"
