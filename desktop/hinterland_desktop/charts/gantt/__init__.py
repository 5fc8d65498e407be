"""A Gantt chart: rows of fixed height that scroll, on a time axis that zooms."""

from hinterland_desktop.charts.gantt.bars import BarFilter, Bars, RowFilter
from hinterland_desktop.charts.gantt.chart import Gantt
from hinterland_desktop.charts.gantt.tools import GanttTools

__all__ = ["BarFilter", "Bars", "Gantt", "GanttTools", "RowFilter"]
