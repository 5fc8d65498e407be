"""A progress bar that follows the clock between a solver's reports."""

import time
from typing import Self

from rich.console import Console, RenderableType
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text


class TimeBar:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._started = time.monotonic()
        self._text = "Reading"
        self._live = Live(get_renderable=self._draw, console=Console(stderr=True), transient=True)

    def __enter__(self) -> Self:
        self._live.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._live.stop()

    def show(self, text: str, seconds: float) -> None:
        self._text = text
        self._started = time.monotonic() - seconds

    def _draw(self) -> RenderableType:
        spent = time.monotonic() - self._started
        row = Table.grid(padding=(0, 2))
        row.add_row(ProgressBar(self._seconds, spent, width=20), Text(f"{spent:.0f} s"), Text(self._text))
        return row
