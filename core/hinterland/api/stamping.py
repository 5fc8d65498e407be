"""What an exported summary says about where its plan comes from, and whether it can be relied on."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from hinterland.api.planning import WORK_LIMIT
from hinterland.planners.result import Result
from hinterland.tables.cells import canonical
from hinterland.tables.report import WARNING, Figure, Style, Summary
from hinterland.tables.stamp import INPUT_HAS_CHANGED, Stamp

_MOST_RULES_LISTED = 10


def stamped(summary: Summary, stamp: Stamp, result: Result, dates: Sequence[datetime]) -> Summary:
    """The warning and the stamp come before the figures, and what would repeat the run comes after them."""
    sections = {
        WARNING: _warnings(stamp),
        "Version": _version(stamp, dates),
        **summary.sections,
        "The run": _run(result) if result.method else [],
    }
    return replace(summary, sections={heading: figures for heading, figures in sections.items() if figures})


def _warnings(stamp: Stamp) -> list[Figure]:
    figures = [Figure("Changed input", None, note=INPUT_HAS_CHANGED)] if stamp.is_outdated else []
    figures += [Figure("Broken rule", None, note=rule) for rule in stamp.broken_rules[:_MOST_RULES_LISTED]]
    if (others := len(stamp.broken_rules) - _MOST_RULES_LISTED) > 0:
        figures.append(Figure("Further broken rules", float(others), Style.COUNT, "see Report problems"))
    return figures


def _version(stamp: Stamp, dates: Sequence[datetime]) -> list[Figure]:
    figures = [Figure(label, name) for label, name in stamp.names.items()]
    if dates:
        for label, moment in (("First day", min(dates)), ("Last day", max(dates))):
            figures.append(Figure(label, moment.replace(hour=0, minute=0), Style.DATE))
    return [*figures, Figure("Exported", stamp.time, Style.TIME)]


def _run(result: Result) -> list[Figure]:
    parameters = {name: value for name, value in result.parameters.items() if value not in (None, "")}
    figures = [Figure("Seed", str(result.seed))]
    if result.time_limit:
        figures.append(Figure("Time limit (s)", float(result.time_limit), Style.PLAIN))
    if work_limit := parameters.pop(WORK_LIMIT.name, None):
        figures.append(Figure(WORK_LIMIT.label, float(work_limit), Style.PLAIN))
    if parameters:
        listed = ", ".join(f"{name}={_as_typed(value)}" for name, value in parameters.items())
        figures.append(Figure("Parameters", None, note=listed))
    return figures


def _as_typed(value: bool | float | str | datetime) -> str:
    """As `--set` takes it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return canonical(value)
