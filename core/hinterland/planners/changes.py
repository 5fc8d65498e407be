"""What a new plan does otherwise than the plan that it started from, and the price that a search puts on that."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from hinterland.tables.printout import Printout, Section, Sheet
from hinterland.tables.report import Listing, Style, headed
from hinterland.tables.schema import Column, Kind

CHANGE_COST = Column(
    "change_cost",
    "Cost of a change",
    "The search charges this for each decision of the start that it moves or drops. It is no part of the plan's value.",
    Kind.NUMBER,
    default=0,
)
_DIGITS_COMPARED = 12


class ChangeKind(StrEnum):
    ADDED = "added"
    MOVED = "moved"
    DROPPED = "dropped"
    FOLLOWS = "follows"
    """No decision has changed, but something that follows from others, such as a time. It is listed and not counted."""


_ORDER_OF_WORK = ChangeKind.DROPPED, ChangeKind.MOVED, ChangeKind.ADDED, ChangeKind.FOLLOWS


class Change(NamedTuple):
    """One decision that differs, in the words of those who must be told. Times in the words are in ISO form."""

    kind: ChangeKind
    subject: str
    """The train, truck, vessel or yard that it concerns: as it is now, or for a dropped decision as it was."""
    what: str
    """The shipment, job or order."""
    before: str = ""
    after: str = ""
    former_subject: str = ""
    """Of a moved decision, if that was another. It must be told too."""


class Decision(NamedTuple):
    """One decision of a plan. It has moved if its `value` differs."""

    subject: str
    what: str
    value: Hashable
    words: str


def changes_between(before: Mapping[Hashable, Decision], after: Mapping[Hashable, Decision]) -> Iterator[Change]:
    """For two plans whose decisions have keys that mean the same in both."""
    for key, new in after.items():
        old = before.get(key)
        if old is None:
            yield Change(ChangeKind.ADDED, new.subject, new.what, after=new.words)
        elif old.value != new.value:
            former = "" if old.subject == new.subject else old.subject
            yield Change(ChangeKind.MOVED, new.subject, new.what, old.words, new.words, former)
    for key, old in before.items():
        if key not in after:
            yield Change(ChangeKind.DROPPED, old.subject, old.what, before=old.words)


def counts_of(changes: Iterable[Change]) -> dict[str, int]:
    """As the JSON key `changes` has them."""
    counts = Counter(change.kind for change in changes)
    return {kind.value: counts[kind] for kind in (ChangeKind.ADDED, ChangeKind.MOVED, ChangeKind.DROPPED)}


def count_charged(changes: Iterable[Change]) -> int:
    """How many times the cost of a change is due. Adding something disturbs nobody."""
    return sum(change.kind in (ChangeKind.MOVED, ChangeKind.DROPPED) for change in changes)


def counts_in_words(counts: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count) or "no change"


def change_listing(changes: Sequence[Change], subject_heading: str) -> Listing:
    """A line for each change. Those of one subject stand together, and what makes room comes before what takes it."""
    ordered = sorted(changes, key=lambda change: (_natural_order(change.subject), _ORDER_OF_WORK.index(change.kind)))
    rows = [(one.subject, one.kind.capitalize(), one.what, one.before, one.after) for one in ordered]
    return Listing.of("Changes", headed(Style.TEXT, subject_heading, "Change", "What", "Before", "After"), rows)


def change_printout(changes: Sequence[Change], subject_heading: str) -> Printout[object]:
    """A sheet for each subject, which also tells of what has left it for another."""
    by_subject: dict[str, list[Change]] = defaultdict(list)
    for change in changes:
        by_subject[change.subject].append(change)
        if change.former_subject:
            by_subject[change.former_subject].append(change)

    def subjects(_: object) -> Listing:
        return Listing.of(
            "Changes", {subject_heading: Style.TEXT}, [[subject] for subject in sorted(by_subject, key=_natural_order)]
        )

    def sheets(_: object, chosen: Sequence[str]) -> Iterator[Sheet]:
        for subject in chosen:
            listing = change_listing(by_subject[subject], subject_heading).without(subject_heading)
            yield Sheet(f"Changes for {subject}", [], [Section(listing)])

    return Printout("Lists of changes", subjects, sheets)


def _natural_order(name: str) -> str:
    """A key by which Truck 4 comes before Truck 16."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(_DIGITS_COMPARED), name)
