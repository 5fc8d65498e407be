"""The command `import --guess`."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import click

from hinterland.api.guessing import Importer, Review, read_sources
from hinterland.api.importing import back_up_before, has_no_good_row
from hinterland.api.storage import add_plans, in_project
from hinterland.cli import output, review_text
from hinterland.cli.importing import NO_GOOD_ROW, SOME_REJECTED, Matching, require_project, require_unit
from hinterland.errors import HinterlandError, quote, unknown
from hinterland.exchange.guessing.answers import ANY_SUBJECT, LEFT_OUT, Answers, SheetAnswers
from hinterland.exchange.guessing.examination import Examined
from hinterland.exchange.guessing.sheets import for_layout
from hinterland.exchange.intake import Mode
from hinterland.exchange.reading import Reading
from hinterland.exchange.recipe import ColumnMapping
from hinterland.planners.registry import SPECS, planner_named
from hinterland.project.store import Project, is_project
from hinterland.tables.folding import folded
from hinterland.tables.parsing import Notation
from hinterland.tables.settings import in_canonical_form
from hinterland.tables.spellings import table_named

_SPLIT_BY_PLUS = {"connection": ("origin", "destination"), "weight_kg": ("net_kg", "tare_kg")}
"""What "A+B=COLUMN" stands for, where it is no joining of texts."""


@dataclass(frozen=True)
class Hints:
    """The options that only guessing has."""

    planner: str | None
    values: Mapping[str, str]
    day: date | None


class NotImported(HinterlandError):
    """Something has to be settled first, and the review says what."""

    def __init__(self, obstacle: str, review: Review) -> None:
        super().__init__(obstacle)
        self.review = review


def import_guessing(
    sources: Sequence[Path],
    into: Path,
    matching: Matching,
    hints: Hints,
    mode: str | None,
    skip_rejected: bool,
    as_json: bool,
    scenario: str | None,
    how: Reading,
) -> int:
    """Returns the exit code."""
    require_project(into)
    for source in filter(is_project, sources):
        raise HinterlandError(f"{source} is a project, in which there is nothing to guess. Import it without --guess.")
    grids = read_sources(sources, how.encoding)
    if matching.sheet is not None:
        names = [grid.name for grid in grids]
        if not (grids := [grid for grid in grids if folded(grid.name) == folded(matching.sheet)]):
            raise unknown("sheet", matching.sheet, names)

    def store(project: Project) -> tuple[Review, str | None]:
        """Returns the review, and the name of a plan that came along."""
        chosen = project.scenario(scenario)
        importer = Importer(grids, project)
        answers = _answers(importer.sheets, matching, hints, mode, how)
        review = importer.review(project.read(chosen.id).tables, answers)
        _refuse_unused_options(review, matching, hints)
        if obstacle := _obstacle(review, skip_rejected):
            raise NotImported(obstacle, review)
        back_up_before(review.accounts, project, output.note)
        project.replace(chosen.id, review.changes)
        importer.remember(review)
        return review, add_plans(project, chosen.id, review.plan, sources[-1].stem)

    try:
        review, stored_as = in_project(into, scenario, store)
        obstacle = ""
    except NotImported as refusal:
        review = refusal.review
        stored_as = None
        obstacle = str(refusal)
    if as_json:
        click.echo(json.dumps(review_text.as_json(review, obstacle) | {"plan": stored_as}))
    else:
        lines = [*review_text.lines(review, is_stored=not obstacle)]
        if stored_as:
            lines.append(f"The plan is stored as {quote(stored_as)}.")
        click.echo(output.plain("\n".join(lines)))
    if obstacle:
        output.note("\n".join([obstacle, *review_text.obstacles(review)]))
    return 2 if obstacle else 0


def _obstacle(review: Review, skip_rejected: bool) -> str:
    if review.questions:
        return "Nothing was imported. Run the command again, with an answer to each question."
    if any(sheet.error for sheet in review.sheets):
        return 'Nothing was imported. Mend these sheets, or leave them out with --table "SHEET=".'
    if has_no_good_row(review.accounts):
        return NO_GOOD_ROW
    if not review.is_ready:
        advice = f'Say which it is with --table "SHEET=TABLE": {", ".join(SPECS)}.'
        return f"Nothing was imported: no sheet looks like a table. {advice}"
    if any(account.faults for account in review.accounts) and not skip_rejected:
        return SOME_REJECTED
    return ""


def _answers(sheets: Sequence[Examined], matching: Matching, hints: Hints, mode: str | None, how: Reading) -> Answers:
    tables = _tables_said(sheets, matching.tables)
    fills = {column: _fill(column, value, how.notation) for column, value in matching.fills.items()}
    by_sheet = {}
    for sheet in sheets:
        mappings: dict[str, ColumnMapping | None] = dict(fills)
        own: set[str] = set()
        for theirs, ours in matching.maps:
            if headings := _headings(sheet, theirs):
                mappings |= dict(_takes(headings, ours))
                own.update(headings if not ours else ())
        table = tables.get(folded(sheet.grid.name), tables.get(None))
        by_sheet[sheet.grid.source] = SheetAnswers(
            table, mappings, matching.units, frozenset(own), Mode(mode) if mode else None
        )
    values = {(ANY_SUBJECT, theirs): ours for theirs, ours in hints.values.items()}
    return Answers(by_sheet, values, hints.planner and planner_named(hints.planner).name, how.notation, hints.day)


def _fill(spelling: str, value: str, notation: Notation) -> ColumnMapping:
    """The value is kept in canonical form, since the next import may not be given this notation."""
    table, _, name = spelling.rpartition(".")
    for spec in SPECS.values():
        if table in ("", spec.name) and name in spec.by_name:
            return ColumnMapping(constant=in_canonical_form(spec.column(name), value, notation))
    return ColumnMapping(constant=value)


def _tables_said(sheets: Sequence[Examined], given: Sequence[str]) -> dict[str | None, str]:
    """By the sheet's folded name, or by None for every sheet."""
    names = [sheet.grid.name for sheet in sheets]
    tables: dict[str | None, str] = {}
    for option in given:
        sheet, is_for_one, table = option.rpartition("=")
        spec = table_named(table, SPECS)
        if table and spec is None:
            raise unknown("table", table, SPECS)
        if is_for_one and folded(sheet) not in map(folded, names):
            raise unknown("sheet", sheet, names)
        tables[folded(sheet) if is_for_one else None] = spec.name if spec else LEFT_OUT
    return tables


def _headings(sheet: Examined, theirs: str) -> list[str]:
    """Those that a --map names, if the sheet has them all."""
    spelt = {folded(heading): heading for heading in sheet.headings} | {heading: heading for heading in sheet.headings}
    parts = [theirs] if theirs in spelt or "+" not in theirs else theirs.split("+")
    found = [spelt.get(part) or spelt.get(folded(part)) for part in parts]
    return [heading for heading in found if heading] if all(found) else []


def _takes(headings: Sequence[str], ours: str) -> Iterator[tuple[str, ColumnMapping]]:
    table, dot, column = ours.rpartition(".")
    if len(headings) == 2 and column in _SPLIT_BY_PLUS:
        for part, heading in zip(_SPLIT_BY_PLUS[column], headings, strict=True):
            yield f"{table}{dot}{part}", ColumnMapping(heading)
    elif ours:
        yield ours, ColumnMapping(headings[0], joined=tuple(headings[1:]))


def _refuse_unused_options(review: Review, matching: Matching, hints: Hints) -> None:
    """An option that fits no sheet is a slip, which must not pass for done."""
    layouts = [(sheet, sheet.layout) for sheet in review.sheets if sheet.layout]
    for theirs, _ in matching.maps:
        if not any(_headings(sheet.examined, theirs) for sheet in review.sheets):
            raise unknown(
                "heading", theirs, dict.fromkeys(h for sheet in review.sheets for h in sheet.examined.headings)
            )
    if not layouts:
        return
    for column in (*(ours for _, ours in matching.maps if ours), *matching.fills, *matching.units):
        if not any(for_layout(layout, {column: True}) for _, layout in layouts):
            raise unknown(
                "column in these sheets' tables called",
                column,
                dict.fromkeys(name for _, layout in layouts for name in layout.wide.by_name),
            )
    for _, layout in layouts:
        for column, unit in for_layout(layout, matching.units).items():
            require_unit(layout.wide.column(column), unit)
    met = {match.theirs for match in review.values}
    for theirs in hints.values:
        if theirs not in met and review.is_ready:
            raise HinterlandError(
                f"--value names {quote(theirs)}, and no name, code or choice in these sheets is that."
            )
