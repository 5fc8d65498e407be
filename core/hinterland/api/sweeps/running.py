"""Carrying out a sweep, and its results as a sheet."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from hinterland.api.batch import OwnCores, Pool, run_all
from hinterland.api.plans import score_of, score_series
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.logbook import Logbook, Record, record_of
from hinterland.errors import HinterlandError
from hinterland.planners.ignored_parameters import IGNORED_PARAMETER
from hinterland.planners.result import Result, term_label
from hinterland.planners.scores import NumberWriter, Score, change_words, in_english
from hinterland.planners.summaries import figure_series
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
    past = logbook.past if logbook else None
    jobs = ((number, varied, replace(sweep.job(tables, varied), start=past)) for number, varied in left)
    keyed_jobs = (((number, varied, job), job) for number, varied, job in jobs)
    for (number, varied, job), answer in run_all(keyed_jobs, pool(len(left)), stop):
        if isinstance(answer, HinterlandError):
            refusal = Finding("method", "settings", None, str(answer))
            answer = Result(planner=job.planner, method=job.method, violations=[refusal])
        result = replace(answer, tables=job.tables)
        record = logbook.keep(varied, result) if logbook else record_of(result)
        yield number, record | {"varied": varied}


def sweep_listing(sweep: Sweep, runs: Sequence[Record], write: NumberWriter = in_english) -> Listing:
    """For people: each run in the planner's own figures."""
    scores = [score_of(run, {}) for run in runs]
    changes = _changes(sweep, runs, scores, write)
    *headline, left_to_gain = score_series(sweep.own, scores, write)
    series = [
        *_varied(sweep, runs),
        *headline,
        *_service(sweep, runs),
        left_to_gain,
        *([Series("Against the input as it is", texts(changes))] if any(changes) else []),
        Series("Outcome", texts(map(_outcome, runs))),
        *figure_series([sweep.own.breakdown(score) if score else [] for score in scores]),
        *_about_runs(runs),
    ]
    return Listing("Sweep", series)


def sweep_report(sweep: Sweep, runs: Sequence[Record]) -> Listing:
    """For programs: each run's objective, gap and terms as the JSON has them. The figures for people follow."""
    terms = dict.fromkeys(name for run in runs for name in run["terms"])
    series = [
        *_varied(sweep, runs),
        _numbers(sweep.own.objective_label, (run["objective"] for run in runs), Style.MONEY),
        _numbers("Gap", (run["gap"] for run in runs), Style.SHARE),
        Series("Outcome", texts(map(_outcome, runs))),
        *(_numbers(term_label(term), (run["terms"].get(term) for run in runs), Style.MONEY) for term in terms),
        *_about_runs(runs),
    ]
    window_only = [*sweep.own.term_labels.values(), *(one.heading for one in _service(sweep, runs))]
    for_people = sweep_listing(sweep, runs).without(*window_only, *(one.heading for one in series))
    return Listing("Sweep", [*series, *for_people.series])


def _numbers(heading: str, values: Iterable[float | None], style: Style) -> Series:
    return Series(heading, np.array(list(values), dtype=np.float64), style)


def _varied(sweep: Sweep, runs: Sequence[Record]) -> list[Series]:
    return [
        _numbers(column.heading, (run["varied"][name] for run in runs), Style.PLAIN)
        if column.kind.is_numeric
        else Series(column.heading, texts(run["varied"][name] or "" for run in runs))
        for name, column in sweep.columns.items()
    ]


def _service(sweep: Sweep, runs: Sequence[Record]) -> list[Series]:
    scores = (score_of(run, {}) for run in runs)
    return figure_series([sweep.own.service(score) if score else [] for score in scores])


def _about_runs(runs: Sequence[Record]) -> list[Series]:
    return [
        _numbers("Seconds", (run["seconds"] for run in runs), Style.COUNT),
        *(Series(key.capitalize(), texts(run.get(key, "") for run in runs)) for key in ("scenario", "plan")),
        Series("What ran", texts(map(what_ran, runs))),
    ]


def what_ran(run: Record) -> str:
    """The run's note, and any parameter that it ignored."""
    ignored = [warning["message"] for warning in run["warnings"] if warning["rule"] == IGNORED_PARAMETER]
    return " ".join([run.get("note", ""), *ignored]).strip()


def _changes(sweep: Sweep, runs: Sequence[Record], scores: Sequence[Score | None], write: NumberWriter) -> list[str]:
    """Per run, what its percentages and factors do to the headline, if the sweep has the run without them too."""
    headlines = {
        frozenset(run["varied"].items()): sweep.own.headline(score)
        for run, score in zip(runs, scores, strict=True)
        if score
    }
    changes = []
    for run in runs:
        own = headlines.get(frozenset(run["varied"].items()))
        unchanged = headlines.get(frozenset(sweep.unchanged(run["varied"]).items()))
        changes.append(change_words(unchanged, own, write) if own and unchanged and own is not unchanged else "")
    return changes


def _outcome(run: Record) -> str:
    if run["violations"]:
        return f"{'no plan' if run['objective'] is None else 'breaks a rule'}: {run['violations'][0]['message']}"
    return "optimal" if run["status"] == "optimal" else "keeps every rule"
