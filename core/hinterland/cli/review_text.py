"""What `import --guess` understood, assumed and passed over: as lines for the terminal, and as JSON."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from hinterland.api.guessing import Review
from hinterland.errors import quote
from hinterland.exchange.guessing.answers import Option, Question
from hinterland.exchange.guessing.interpretation import Interpretation
from hinterland.exchange.guessing.questions import described
from hinterland.exchange.guessing.values import ValueMatch

_MOST_LINES = 30
_MOST_NAMES = 8
_PLAIN_ARGUMENT = re.compile(r"[\w.=+-]+", re.ASCII)


def lines(review: Review, *, is_stored: bool) -> Iterator[str]:
    for sheet in review.sheets:
        yield from _sheet_lines(sheet)
    told = [match for match in review.values if match.ours != match.theirs]
    yield from _section("Values", [_value_line(match) for match in sorted(told, key=lambda match: bool(match.ours))])
    if not is_stored:
        return
    created = [f"{one.spec.name}: {_some(one.names)} ({one.reason})" for one in review.created]
    yield from _section("Created", created)
    yield from _section(
        "Assumed, until you confirm or change it", [f"{one.table}: {one.sentence}" for one in review.assumed]
    )
    yield from _section("Notes", _notes(review))
    yield from _section("Warnings", [str(warning) for warning in review.warnings])
    yield from _section("To mend before solving", [str(fault) for fault in review.faults])
    yield from _section("Rejected", [str(fault) for account in review.accounts for fault in account.faults])
    yield ""
    yield from (f"{account.table.name}: {account}" for account in review.accounts)


def obstacles(review: Review) -> Iterator[str]:
    for question in review.questions:
        yield f"{question.source}: {question.text}"
        yield from (f"    {_arguments(option)}    ({option.label})" for option in question.options)
    yield from (sheet.error for sheet in review.sheets if sheet.error)
    if not review.questions:
        yield from _section("Rejected", [str(fault) for account in review.accounts for fault in account.faults])


def as_json(review: Review, obstacle: str) -> dict[str, Any]:
    """It has the keys of an import without guessing, and those of an error if nothing was imported."""
    rejected = [vars(fault) for account in review.accounts for fault in account.faults]
    accounts = [] if obstacle else review.accounts
    return {
        **({"error": obstacle, "faults": rejected} if obstacle else {}),
        "planner": review.planner,
        "tables": [{"table": one.table.name, "source": one.incoming.source, **one.counts()} for one in accounts],
        "rejected": rejected,
        "understood": [_sheet_json(sheet) for sheet in review.sheets if sheet.layout],
        "passed_over": [sheet.source for sheet in review.sheets if not sheet.layout],
        "questions": [_question_json(question) for question in review.questions],
        "values": [
            {"subject": match.subject, "theirs": match.theirs, "ours": match.ours or None, "reason": match.reason}
            for match in review.values
            if match.ours != match.theirs
        ],
        "created": [{"table": one.spec.name, "names": list(one.names), "reason": one.reason} for one in review.created],
        "assumed": [
            {"table": one.table, "column": one.column, "rows": one.count, "message": one.sentence}
            for one in review.assumed
        ],
        "notes": _notes(review),
        "warnings": [warning.to_json() for warning in review.warnings],
        "to_mend": [vars(fault) for fault in review.faults],
    }


def _sheet_lines(sheet: Interpretation) -> Iterator[str]:
    if sheet.layout is None:
        yield f"{sheet.source}: passed over, since {sheet.reason}."
        return
    yield f"{sheet.source}: {sheet.layout.spec.name}, since {sheet.reason}."
    width = max(map(len, sheet.matches), default=0)
    for column in (name for name in sheet.layout.wide.by_name if name in sheet.matches):
        match = sheet.matches[column]
        is_converted = match.mapping.unit not in ("", sheet.layout.wide.column(column).unit)
        if match.mapping.headings != [column] or is_converted:
            yield f"  {column:<{width}}  from {described(match.mapping)}: {match.reason}"
    if sheet.own_headings:
        yield f"  Kept as your own: {', '.join(map(quote, sheet.own_headings))}"
    for suggestion in sheet.suggestions:
        yield f"  Left open: {suggestion.text} If so: {_arguments(suggestion.options[0])}"


def _sheet_json(sheet: Interpretation) -> dict[str, Any]:
    assert sheet.layout is not None
    columns = [
        {
            "column": column,
            "headings": match.mapping.headings,
            "unit": match.mapping.unit or None,
            "reason": match.reason,
        }
        for column, match in sheet.matches.items()
    ]
    return {
        "source": sheet.source,
        "table": sheet.layout.spec.name,
        "reason": sheet.reason,
        "columns": columns,
        "own_columns": sheet.own_headings,
        "left_open": [_question_json(suggestion) for suggestion in sheet.suggestions],
    }


def _question_json(question: Question) -> dict[str, Any]:
    options = [{"answer": option.label, "arguments": list(option.arguments)} for option in question.options]
    return {"source": question.source, "question": question.text, "options": options}


def _value_line(match: ValueMatch) -> str:
    if match.ours:
        return f"{match.label} {quote(match.theirs)} is {match.ours}: {match.reason}"
    return f'{match.label} {quote(match.theirs)} is {match.reason}. Say what it is with --value "{match.theirs}=OURS"'


def _notes(review: Review) -> list[str]:
    return [*(remark for sheet in review.sheets for remark in sheet.remarks), *review.notes]


def _arguments(option: Option) -> str:
    """Double quotes are the ones that every shell knows."""
    return " ".join(word if _PLAIN_ARGUMENT.fullmatch(word) else f'"{word}"' for word in option.arguments)


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_NAMES:,} more" if len(names) > _MOST_NAMES else ""
    return "; ".join(names[:_MOST_NAMES]) + more


def _section(title: str, entries: Sequence[str]) -> Iterator[str]:
    if entries:
        yield f"\n{title}:"
        yield from (f"  {entry}" for entry in entries[:_MOST_LINES])
    if len(entries) > _MOST_LINES:
        yield f"  ... and {len(entries) - _MOST_LINES:,} more; --json lists them all."
