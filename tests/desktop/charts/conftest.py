import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QWidget

from hinterland_desktop.session.jobs import Latest
from hinterland_desktop.theme import theme
from tests.support.user import pause


@pytest.fixture
def on_screen(prepared, qtbot):
    """Shows a chart as a window of its own. It does not take the focus, whose frame would tell two charts apart."""
    QLocale.setDefault(QLocale("en_GB"))
    charts = []

    def show(chart, width=700, height=220):
        for part in (chart, *chart.findChildren(QWidget)):
            part.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        chart.resize(width, height)
        with qtbot.waitExposed(chart):
            chart.show()
        charts.append(chart)
        return chart

    yield show
    for chart in charts:
        chart.hide()
        for background in chart.findChildren(Latest):
            background.catch_up()
        chart.deleteLater()
    pause(0)
    if theme.choice != "System":
        theme.apply("System")
