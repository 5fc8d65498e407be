"""A study's result for people to read, in the terminal, the window and a workbook."""

from collections import Counter
from collections.abc import Callable, Sequence

from hinterland.api.studies import StudyResult
from hinterland.planners.depots.statistics import Comparison, StudyRun, in_words
from hinterland.planners.result import term_label
from hinterland.tables.report import Listing, Report, Style, headed

_MOST_NOTES = 4
"""Notes name periods and counts, so a study can have as many different ones as runs."""


def study_reports(result: StudyResult, name_of: Callable[[str], str] = str) -> list[Report]:
    return [_runs_listing(result["runs"]), tests_listing(result["tests"], name_of)]


def tests_listing(tests: Sequence[Comparison], name_of: Callable[[str], str] = str) -> Listing:
    """`name_of` gives what the findings call a method."""
    styles = {
        **headed(Style.TEXT, "A", "B"),
        **headed(Style.COUNT, "Longest wait", "Longest queue"),
        "Finding": Style.TEXT,
        **headed(Style.PLAIN, "Runs that differ", "W+", "p"),
    }
    rows = []
    for test in tests:
        what = [test["a"], test["b"], test["wait_limit"], test["queue_limit"]]
        rows.append([*what, in_words(test, name_of), test["n"], test["w_plus"], test["p_two_sided"]])
    return Listing.of("Tests", styles, rows)


def note_lines(runs: Sequence[StudyRun], name_of: Callable[[str], str] = str) -> list[str]:
    """What the runs had to tell: a line for each of the commonest notes, and one that counts the rest by method."""
    runs_of = Counter(run["method"] for run in runs)
    notes = Counter((run["method"], run["note"]) for run in runs if "note" in run)
    lines = []
    for (method, note), count in notes.most_common(_MOST_NOTES):
        lines.append(f"{name_of(method)}, in {count:,} of {runs_of[method]:,} runs: {note}")
        del notes[method, note]
    if notes:
        others = Counter(method for method, _ in notes.elements())
        counts = ", ".join(f"{count:,} of {name_of(method)}" for method, count in others.items())
        lines.append(f"Further runs have other notes: {counts}. The exported study has them all.")
    return lines


def _runs_listing(runs: Sequence[StudyRun]) -> Listing:
    terms = list(runs[0]["terms"]) if runs else []
    styles = {
        "Source": Style.TEXT,
        "Replication": Style.COUNT,
        "Method": Style.TEXT,
        **headed(Style.COUNT, "Longest wait", "Longest queue", "Cost", *map(term_label, terms)),
        "Note": Style.TEXT,
    }
    rows = []
    for run in runs:
        what = [run["source"], run["replication"], run["method"], run["wait_limit"], run["queue_limit"]]
        figures = [run["objective"], *(run["terms"][term] for term in terms)]
        rows.append([*what, *figures, run.get("note", "")])
    return Listing.of("Runs", styles, rows)
