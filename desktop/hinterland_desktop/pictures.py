"""Views as pictures."""

from pathlib import Path

from PySide6.QtCore import QMarginsF, QPoint, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QWidget

from hinterland.overwriting import Remark, replacing, warn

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
