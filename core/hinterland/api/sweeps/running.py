"""Carrying out a sweep, and its results as a sheet."""

import threading
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from hinterland.api.batch import OwnCores, Pool, run_all
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.logbook import Logbook, Record
from hinterland.errors import HinterlandError
from hinterland.planners.result import Result, term_label
from hinterland.planners.verdict import Finding
from hinterland.tables.report import Listing, Style, headed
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
    orders = (((number, varied, order := sweep.order(tables, varied)), order) for number, varied in left)
    for (number, varied, order), answer in run_all(orders, pool(len(left)), stop) if left else ():
        if isinstance(answer, HinterlandError):
            refusal = Finding("method", "settings", None, str(answer))
            answer = Result(planner=order.planner, method=order.method, violations=[refusal])
        names = logbook.keep(varied, replace(answer, tables=order.tables)) if logbook else {}
        yield number, answer.to_json() | {"varied": varied} | names


def sweep_listing(sweep: Sweep, runs: Sequence[Record]) -> Listing:
    terms = list(dict.fromkeys(name for run in runs for name in run["terms"]))
    styles = {
        column.heading: Style.PLAIN if column.kind.is_numeric else Style.TEXT for column in sweep.columns.values()
    }
    styles |= {sweep.own.objective_label: Style.MONEY, "Gap": Style.SHARE, "Outcome": Style.TEXT}
    headings = [f"{label} (plan)" if (label := term_label(name)) in styles else label for name in terms]
    styles |= headed(Style.MONEY, *headings) | {"Seconds": Style.COUNT} | headed(Style.TEXT, "Scenario", "Plan")
    rows = (
        [
            *(
                "none" if run["varied"][name] is None and not column.kind.is_numeric else run["varied"][name]
                for name, column in sweep.columns.items()
            ),
            *(run["objective"], run["gap"], _outcome(run)),
            *map(run["terms"].get, terms),
            *(run["seconds"], run.get("scenario", ""), run.get("plan", "")),
        ]
        for run in runs
    )
    return Listing.of("Sweep", styles, rows)


def _outcome(run: Record) -> str:
    if run["violations"]:
        return f"{'no plan' if run['objective'] is None else 'breaks a rule'}: {run['violations'][0]['message']}"
    return "optimal" if run["status"] == "optimal" else "keeps every rule"
