import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest

import hinterland
from tests.support.depots import tiny
from tests.support.user import press_button


def setting_up(what, values, methods=(), seconds=None):
    def answer(dialog):
        choice, field = dialog.rows[0]
        choice.setCurrentIndex(index := choice.findText(what, Qt.MatchFlag.MatchContains))
        choice.activated.emit(index)
        field.clear()
        QTest.keyClicks(field, values)
        for row in range(dialog.methods.count()) if methods else ():
            dialog.methods.item(row).setCheckState(Qt.CheckState.Checked if row in methods else Qt.CheckState.Unchecked)
        if seconds:
            dialog.form.write({"time_limit": seconds})
        answer.size = dialog.size_of_it.text()
        press_button(dialog, "Run")
        answer.mistake = dialog.mistake.text()
        dialog.reject() if answer.mistake else None

    return answer


def sweep(user, answer, until=None):
    page = user.go_to("What if")
    with user.answering(answer):
        user.press("Set up a sweep…")
    user.wait_until(until or (lambda: not user.window.solver.is_running))
    user.settle()
    return page


@pytest.fixture
def swept(opened):
    user = opened(tiny())
    return user, sweep(user, answer := setting_up("Shortage cost", "0; 1; 2", methods=(0, 1))), answer


def test_a_sweep_is_a_table_and_a_chart_and_exports(swept, file_dialog, tmp_path):
    user, page, answer = swept
    assert (answer.size[:6], page.state.text()[:11]) == ("6 runs", "6 of 6 runs")
    auto, none = page.chart.surface.curves
    assert (none.label, list(none.y), auto.y[1]) == ("none", [142, 2642, 5142], 1503)
    user.pick(page.figure, "Moved")
    assert list(page.chart.surface.curves[1].y) == [0, 0, 0]
    file_dialog(tmp_path / "sweep.xlsx")
    user.press("Export…")
    assert openpyxl.load_workbook(tmp_path / "sweep.xlsx")["Report sweep"]["C7"].value == 5142


def test_a_click_on_a_row_or_a_point_opens_that_plan_with_its_input(swept):
    user, page, _ = swept
    user.click_cell(page.table.view, 5, 0)
    assert (user.window.bench.page_title, user.objective, user.session.assessment.is_outdated) == ("Map", 5142, False)
    user.go_to("What if")
    user.click(page.chart.surface, page.chart.surface.to_pixel(1, 2642))
    assert (user.window.document.scenario.name, user.objective) == ("Base", 2642)


def test_deleting_it_takes_its_scenarios_along(swept):
    user, page, _ = swept
    with user.answering("Delete"):
        user.press("Delete…")
    assert (len(user.window.document.scenarios), user.window.document.plans, page.runs) == (1, [], [])


def test_it_is_stopped_and_resumed_after_the_project_was_closed(opened, tmp_path):
    user = opened(hinterland.example("compositions"))
    page = user.go_to("What if")
    sweep(user, setting_up("Seed", "; ".join(map(str, range(16))), seconds=0.3), until=lambda: page.runs)
    user.choose("Close the project")
    user.window.files.open(tmp_path / "Mine.hinterland")
    before = (page := user.go_to("What if")).runs
    assert 0 < len(before) < 16
    user.press("Resume")
    user.wait_until(lambda: not user.window.solver.is_running)
    assert len(page.runs) == len(user.window.document.project.plans(user.window.document.scenario.id)) == 16
    assert all(run in page.runs for run in before)


def test_values_are_read_as_the_locale_writes_them_and_mistakes_stay_in_the_dialog(opened):
    user = opened(tiny())
    QLocale.setDefault(QLocale("de_DE"))
    sweep(user, answer := setting_up("Shortage cost", "0,5; lots"))
    assert '"lots"' in answer.mistake
    page = sweep(user, setting_up("Shortage cost", "0,5; 1,5"))
    assert [run["varied"] for run in page.runs] == [{"depots.shortage_cost": 0.5}, {"depots.shortage_cost": 1.5}]
