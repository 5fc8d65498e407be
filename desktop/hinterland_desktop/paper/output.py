"""An order for paper, and its way to a printer or into a PDF file. All of this may run in a thread."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PySide6.QtCore import QBuffer, QLocale, QMarginsF, QSizeF
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtPrintSupport import QPrinter

from hinterland.errors import HinterlandError, Stopped
from hinterland.overwriting import Remark, replacing, telling_of_new_folder
from hinterland.tables.own_columns import OwnColumn, OwnColumns
from hinterland.tables.printout import Printout
from hinterland.tables.stamp import Stamp
from hinterland.tables.table import Tables
from hinterland_desktop.paper.layout import pages_of
from hinterland_desktop.paper.page import Page
from hinterland_desktop.paper.wording import written_sheet

Advance = Callable[[float], None]
"""Hears the share that is done, and may raise `Stopped`."""

_POINTS_PER_INCH = 72


@dataclass(frozen=True)
class Order:
    """All that decides what is printed."""

    printout: Printout[Any]
    plan: object
    tables: Tables
    """Of the input and the plan, for their own columns."""
    stamp: Stamp
    subjects: Sequence[str]
    own_columns: Collection[OwnColumn] = ()
    with_money: bool = False

    def pages(self, paper: QPageSize, advance: Advance = lambda done: None) -> Iterator[Page]:
        """They are made sheet by sheet, so thousands need no more memory than one."""
        own_columns = OwnColumns(self.tables, self.own_columns)
        sheets = self.printout.sheets(self.plan, self.subjects)
        for done, (subject, sheet) in enumerate(zip(self.subjects, sheets, strict=True)):
            advance(done / len(self.subjects))
            written = written_sheet(sheet, own_columns, with_money=self.with_money)
            yield from pages_of(written, subject, self.stamp, QSizeF(paper.sizePoints()))


def usual_paper() -> QPageSize:
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    return QPageSize(QPageSize.PageSizeId.Letter if is_american else QPageSize.PageSizeId.A4)


def save_pdf(order: Order, path: Path, advance: Advance, remark: Remark) -> None:
    """If it fails or is stopped, no file is left."""
    with telling_of_new_folder(path, remark), replacing([path], remark) as (draft,):
        content = QBuffer()  # Qt does not tell of a file that it could only partly write.
        content.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(content)
        writer.setTitle(order.printout.title)
        writer.setCreator("Hinterland")
        writer.setPageSize(usual_paper())
        writer.setPageMargins(QMarginsF())
        if not _paint(order, writer, advance):
            raise OSError("the PDF could not be written")
        draft.write_bytes(content.data().data())


def send_to_printer(order: Order, printer: QPrinter, advance: Advance) -> None:
    printer.setDocName(order.printout.title)
    printer.setFullPage(True)
    if not _paint(order, printer, advance):
        raise HinterlandError("The printer did not take the pages. Check it, or save them as a PDF.")


def _paint(order: Order, device: QPagedPaintDevice, advance: Advance) -> bool:
    """Whether the device took every page."""
    painter = QPainter()
    orientations = QPageLayout.Orientation
    try:
        for page in order.pages(device.pageLayout().pageSize(), advance):
            device.setPageOrientation(orientations.Landscape if page.is_landscape else orientations.Portrait)
            if not (device.newPage() if painter.isActive() else painter.begin(device)):
                return False
            page.paint(painter, device.logicalDpiX() / _POINTS_PER_INCH)
        return painter.end()
    except Stopped:
        if isinstance(device, QPrinter):
            device.abort()
        raise
    finally:
        if painter.isActive():
            painter.end()
