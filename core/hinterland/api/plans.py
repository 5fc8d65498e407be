"""Results into a project, and what a stored run still says of its plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from hinterland.api.planning import with_bound
from hinterland.planners.changes import Change, ChangeKind
from hinterland.planners.ignored_parameters import IGNORED_PARAMETER
from hinterland.planners.planner import AnyPlanner
from hinterland.planners.registry import planner_named
from hinterland.planners.result import CENT, Result, with_note
from hinterland.planners.scores import LEFT_TO_GAIN, NumberWriter, Score, change_words, in_english
from hinterland.planners.summaries import figure_series
from hinterland.planners.verdict import Finding
from hinterland.project.records import Run, StoredPlan
from hinterland.project.store import Project
from hinterland.tables.arrays import texts
from hinterland.tables.cells import canonical
from hinterland.tables.report import Series
from hinterland.tables.settings import stored_settings, with_settings
from hinterland.tables.shared import SETTINGS
from hinterland.tables.table import Tables

_MOST_FINDINGS_KEPT = 100
_CHANGE_LIST = "change_list"
_MOST_CHANGES_KEPT = 2000
"""The window reads every run each time that it looks for changes from outside, so a run must stay small."""
_PAPER_FINGERPRINT = "paper_fingerprint"
"""Its key in a stored run's result."""


def store_result(project: Project, scenario: int, result: Result, name: str | None = None) -> StoredPlan:
    """Store a result's plan after its alternatives, and the run that made it."""
    return store_with_alternatives(project, scenario, result, name)[-1]


def store_with_alternatives(
    project: Project, scenario: int, result: Result, name: str | None = None
) -> list[StoredPlan]:
    """The same, but return all plans that were stored, the result's own last."""
    assert result.plan is not None
    run = run_of(result) if result.method else None
    fingerprint = run.fingerprint if run else planner_named(result.planner).fingerprint(result.tables)
    name = (name or "").strip() or f"{(result.method or 'plan').capitalize()} {datetime.now():%H:%M}"
    with project.action():
        alternatives = [
            store_result(project, scenario, other, f"{name}, {words}") for words, other in result.alternatives.items()
        ]
        return [*alternatives, project.add_plan(scenario, result.planner, name, result.plan, fingerprint, run)]


def run_of(result: Result) -> Run:
    # The other warnings are about the input or the plan, and the checker finds them again.
    about_run = [warning for warning in result.warnings if warning.rule == IGNORED_PARAMETER]
    brief = replace(result, violations=result.violations[:_MOST_FINDINGS_KEPT], warnings=about_run)
    planner = planner_named(result.planner)
    on_paper = planner.paper_fingerprint(result.tables)
    return Run(
        planner=result.planner,
        method=result.method or "",
        parameters={name: canonical(v) if isinstance(v, datetime) else v for name, v in result.parameters.items()},
        seed=result.seed,
        time_limit=result.time_limit,
        fingerprint=planner.fingerprint(result.tables),
        result=as_stored(brief)
        | ({_PAPER_FINGERPRINT: on_paper} if on_paper else {})
        | _stored_changes(result.changes),
        finished=datetime.now().isoformat(timespec="seconds"),
    )


def _stored_changes(changes: Sequence[Change] | None) -> dict[str, Sequence[Change]]:
    if changes is None:
        return {}
    kept = list(changes[:_MOST_CHANGES_KEPT])
    if len(changes) > len(kept):
        rest = f"{len(changes) - len(kept):,} further changes are not stored. Compare the two plans to see them all."
        kept.append(Change(ChangeKind.FOLLOWS, "", rest))
    return {_CHANGE_LIST: kept}


def paper_still_holds(run: Run, tables: Tables) -> bool:
    """Whether the input has changed, since this run, only in what its planner's printouts do not depend on."""
    then = run.result.get(_PAPER_FINGERPRINT)
    return then is not None and then == planner_named(run.planner).paper_fingerprint(tables)


def as_stored(result: Result) -> dict[str, Any]:
    """Its JSON, and the planner's settings that the input gave, since the headline may depend on them."""
    return result.to_json() | {SETTINGS.name: stored_settings(planner_named(result.planner).settings, result.tables)}


def score_of(stored: Mapping[str, Any], inputs: Tables) -> Score | None:
    """Of a stored result. One that was stored without its settings is read with those of `inputs`."""
    if SETTINGS.name in stored:
        inputs = with_settings({}, stored[SETTINGS.name])
    return Score.of_json(stored, inputs)


def score_series(planner: AnyPlanner, scores: Sequence[Score | None], write: NumberWriter = in_english) -> list[Series]:
    """The headlines of some runs and what each leaves to gain, as columns. A run without a plan has empty cells."""
    left = (planner.left_to_gain(score).words(write) if score else "" for score in scores)
    headlines = [planner.headline(score) if score else [] for score in scores]
    return [*figure_series(headlines), Series(LEFT_TO_GAIN, texts(left))]


def with_run(result: Result, run: Run | None, fingerprint: str) -> Result:
    """A checked plan with what its run found out. Bound and details hold only for the input it solved."""
    if run is None:
        return result
    asked = {"parameters": run.parameters, "seed": run.seed, "time_limit": run.time_limit}
    result = replace(result, method=run.method, seconds=run.result["seconds"], **asked)  # type: ignore[arg-type]
    if run.fingerprint != fingerprint:
        return replace(result, is_outdated=True)
    common = {*Result(planner="").to_json(), SETTINGS.name, _PAPER_FINGERPRINT, _CHANGE_LIST}
    details = {key: value for key, value in run.result.items() if key not in common}
    made = run.result["objective"]
    if made is not None and result.objective is not None and abs(result.objective - made) > CENT:
        details = with_note(details, f"Changed by hand since {run.method} made it: {_as_made(run, result)}.")
    elif _CHANGE_LIST in run.result:
        changes = [Change(ChangeKind(kind), *words) for kind, *words in run.result[_CHANGE_LIST]]
        result = replace(result, changes=changes)
    warnings = [*(Finding(**warning) for warning in run.result["warnings"]), *result.warnings]
    return with_bound(replace(result, details=details, warnings=warnings), run.result["bound"])


def _as_made(run: Run, now: Result) -> str:
    """What the changes by hand have done to the headline."""
    planner = planner_named(run.planner)
    made = Score.of_json(run.result, now.tables)
    assert made is not None
    return change_words(planner.headline(made), planner.headline(Score.of(now)))
