"""Shortening names so that they can still be told apart."""

from collections import defaultdict
from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontMetrics

_MODES = (Qt.TextElideMode.ElideMiddle, Qt.TextElideMode.ElideRight, Qt.TextElideMode.ElideLeft)


def shortened(names: Iterable[str], metrics: QFontMetrics, width: int) -> dict[str, str]:
    """Each name as it fits the width. It loses its middle, unless that makes it read like another."""
    alike = defaultdict[str, list[str]](list)
    for name in set(names):
        alike[metrics.elidedText(name, Qt.TextElideMode.ElideMiddle, width)].append(name)
    short: dict[str, str] = {}
    for text, group in alike.items():
        short.update(zip(group, _told_apart(group, metrics, width) if len(group) > 1 else [text], strict=True))
    return short


def _told_apart(names: list[str], metrics: QFontMetrics, width: int) -> list[str]:
    """Cut elsewhere or, failing that, leave out the beginning that they share."""
    shared = names[0]
    while not all(name.startswith(shared) for name in names):
        shared = shared[:-1]
    from_word = shared.rfind(" ") + 1
    attempts = [
        [metrics.elidedText(f"…{name[skipped:]}" if skipped else name, mode, width) for name in names]
        for skipped in (0, from_word, len(shared))
        for mode in _MODES
    ]
    return max(attempts, key=lambda texts: len(set(texts)))
