"""What the terminal shows. Progress and notes go to standard error, results to standard output."""

import json
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from hinterland.cli.terminal import plain as plain
from hinterland.planners.changes import counts_in_words
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.plausibility.survey import MISSING
from hinterland.planners.registry import planner_named
from hinterland.planners.result import Result
from hinterland.planners.scores import LEFT_TO_GAIN, Score, figure_words, headline_words
from hinterland.planners.verdict import Finding
from hinterland.solving.budget import Progress
from hinterland.tables.table import Tables

_MOST_VIOLATIONS = 50
_MOST_WARNINGS_PER_RULE = 6
_SECONDS_BETWEEN_LINES = 5


def note(text: str) -> None:
    click.echo(plain(text), err=True)


def show(result: Result, as_json: bool, stored_as: str | None = None) -> int:
    """Print a result, and return the exit code."""
    if as_json:
        click.echo(json.dumps(result.to_json() | ({"plan": stored_as} if stored_as else {})))
    else:
        click.echo(plain("\n".join(_lines(result, stored_as))))
        for rule in dict.fromkeys(warning.rule for warning in result.warnings):
            _list("Warning", [warning for warning in result.warnings if warning.rule == rule], _MOST_WARNINGS_PER_RULE)
    _list("Broken rule", result.violations, _MOST_VIOLATIONS)
    return 1 if result.violations else 0


def _lines(result: Result, stored_as: str | None) -> Iterator[str]:
    if result.objective is None:
        yield _state_of_input(result)
        return
    planner = planner_named(result.planner)
    score = Score.of(result)
    for figure in planner.breakdown(score):
        yield f"  {figure.label:<22}{figure_words(figure):>18}"
    left = planner.left_to_gain(score)
    for figure in filter(None, [*planner.headline(score), left.bound]):
        yield f"{figure.label:<24}{figure_words(figure):>18}"
    if left.is_known or score.sought_bound:
        yield f"{LEFT_TO_GAIN:<24}{left.words():>18}"
    verdicts = {"optimal": "The plan is optimal.", "feasible": "The plan keeps every rule."}
    yield verdicts.get(result.status, "The plan breaks rules.")
    if counts := result.details.get("changes"):
        yield f"Against the start: {counts_in_words(counts)}."
    if note := result.details.get("note"):
        yield f"Note: {note}"
    if stored_as:
        yield f'It is stored as "{stored_as}".'


def _state_of_input(result: Result) -> str:
    if result.violations:
        return "There can be no plan."
    if empty := [warning.table for warning in result.warnings if warning.rule == MISSING]:
        return f"What is there is in order, but the input is incomplete: there are no rows in {', '.join(empty)}."
    if result.warnings:
        return "The input is in order, but see the warnings."
    return "The input is in order."


def _list(kind: str, findings: Sequence[Finding], most: int) -> None:
    for finding in findings[:most]:
        note(f"{kind} {finding}")
    if len(findings) > most:
        note(f"... and {len(findings) - most:,} more; --json lists them all.")


@contextmanager
def progress_bar(time_limit: float, planner: AnyPlanner, tables: Tables) -> Iterator[Callable[[Progress], None]]:
    """A live bar on a terminal, and now and then a line in a log."""

    def describe(progress: Progress) -> str:
        score = planner.score_so_far(progress, tables)
        if score is None:
            return progress.stage
        left = planner.left_to_gain(score)
        room = f"{LEFT_TO_GAIN} {left.words()}" if left.is_known else ""
        return "  ".join(filter(None, (progress.stage, headline_words(planner.headline(score)), room)))

    if sys.stderr is None or not sys.stderr.isatty():
        last: Progress | None = None

        def log(progress: Progress) -> None:
            nonlocal last
            if last is None or progress.seconds - last.seconds >= _SECONDS_BETWEEN_LINES:
                last = progress
                note(f"{progress.seconds:5.0f} s  {describe(last)}")

        yield log
        return

    from hinterland.cli.bar import TimeBar

    with TimeBar(time_limit) as bar:
        yield lambda progress: bar.show(describe(progress), progress.seconds)


def counter(total: int) -> Callable[[int], None]:
    """Now and then a line on how many runs are done."""
    last = time.monotonic()

    def tell(done: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            note(f"{done:,} of {total:,} runs are done.")

    return tell
