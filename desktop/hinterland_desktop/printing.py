"""Views as pictures, and lists on paper."""

import html
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from PySide6.QtCore import QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter, QTextDocument
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QWidget

from hinterland.errors import HinterlandError
from hinterland.overwriting import Remark, replacing, warn
from hinterland.tables.report import Listing, Style
from hinterland_desktop import dialogs, formats, widgets
from hinterland_desktop.session.jobs import wait_for

PICTURE_KINDS = {".png": "Picture", ".pdf": "PDF"}
_SHARPNESS = 2


def save_picture(widget: QWidget, path: Path, remark: Remark = warn) -> None:
    """As PNG at twice the screen's resolution, or as a PDF page of the widget's shape."""
    with replacing([path], remark) as (draft,):
        if path.suffix.lower() == ".pdf":
            page = QPdfWriter(str(draft))
            page.setResolution(widget.logicalDpiX())
            points = QSizeF(widget.size()) * 72 / widget.logicalDpiX()
            page.setPageSize(QPageSize(points, QPageSize.Unit.Point, matchPolicy=QPageSize.SizeMatchPolicy.ExactMatch))
            page.setPageMargins(QMarginsF())
            with QPainter(page) as painter:
                widget.render(painter, QPoint())
        else:
            image = QImage(widget.size() * _SHARPNESS, QImage.Format.Format_RGB32)
            image.setDevicePixelRatio(_SHARPNESS)
            image.fill(widget.palette().window().color())
            widget.render(image)
            if not image.save(str(draft), "PNG"):  # type: ignore[call-overload]
                raise OSError("the picture could not be written")


def as_pages(sheets: Iterable[tuple[str, Listing]]) -> QTextDocument:
    """Each listing on a page of its own, under its title and a line about it."""
    pages: list[str] = []
    for about, listing in sheets:
        sides = ["left" if series.style in (Style.TEXT, Style.TIME) else "right" for series in listing.series]
        head = "".join(
            f'<th align="{side}">{html.escape(s.heading)}</th>' for side, s in zip(sides, listing.series, strict=True)
        )
        cells = (
            [f'<td align="{side}">{html.escape(formats.shown(value, s.style))}</td>' for value in s.to_list()]
            for side, s in zip(sides, listing.series, strict=True)
        )
        body = "".join(f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True))
        new_page = ' style="page-break-before: always"' if pages else ""
        pages.append(
            f"<h2{new_page}>{html.escape(listing.title)}</h2><p>{html.escape(about)}</p>"
            '<table width="100%" border="1" cellpadding="2" style="border-collapse: collapse; border-color: #999">'
            f"<thead><tr>{head}</tr></thead>{body}</table>"
        )
    document = QTextDocument()
    document.setHtml(f'<body style="color: black; font-size: 9pt">{"".join(pages)}</body>')
    return document


def ask_and_print(
    parent: QWidget, what: str, everything: str, names: Sequence[str], sheet: Callable[[str], tuple[str, Listing]]
) -> None:
    """The sheet of one of these things, or of them all."""
    if not names:
        raise HinterlandError(f"This plan has no {what}.")
    dialog = dialogs.Dialog(f"Print {what}", "Print…")
    choice = widgets.combo([everything, *names], letters=30)
    dialog.fill(choice)
    if dialog.confirmed() and (printer := choose_printer(parent)):
        sheets = [sheet(name) for name in ([choice.currentText()] if choice.currentIndex() else names)]
        wait_for("Printing", lambda _: as_pages(sheets).print_(printer))


def choose_printer(parent: QWidget) -> QPrinter | None:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    return printer if QPrintDialog(printer, parent).exec() == QDialog.DialogCode.Accepted else None
