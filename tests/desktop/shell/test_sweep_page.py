import openpyxl
import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest

import hinterland
from hinterland.api.sweeps.design import Sweep
from hinterland.api.sweeps.running import sweep_report
from hinterland_desktop.dialogs import objection_to
from hinterland_desktop.shell.sweep_question import QuestionLine
from tests.support.cases import shuttle
from tests.support.depots import BEST, DEPOTS, dated, listed, moves, tiny
from tests.support.empty_wagons import week
from tests.support.user import lines_of, press_button


def setting_up(what, values, methods=(), seconds=None, column="", row_name=""):
    def answer(dialog):
        line = dialog.lines[0]
        for box, text in ((line.choice, what), (line.cell_column, column)):
            box.setCurrentIndex(index := box.findText(text, Qt.MatchFlag.MatchContains))
            box.activated.emit(index)
        QTest.keyClicks(line.cell_row, row_name)
        line.values.setText(values)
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
    user.pick(page.figure, "Boxes moved")
    assert list(page.chart.surface.curves[1].y) == [0, 0, 0]
    file_dialog(tmp_path / "sweep.xlsx")
    user.press("Export…")
    assert openpyxl.load_workbook(tmp_path / "sweep.xlsx")["Report sweep"]["C7"].value == 5142


def test_a_click_on_a_row_or_a_point_opens_that_plan_with_its_input(swept):
    user, page, _ = swept
    user.click_cell(page.table.view, 5, 0)
    assert (user.window.bench.page_title, user.objective, user.session.assessment.is_outdated) == ("Today", 5142, False)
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


def test_it_opens_on_the_question_of_demand_and_says_what_each_answer_changes(opened):
    user = opened(tiny())
    page = sweep(user, setting_up("More or less demand", "0; 100%", methods=(1,)))
    as_it_is, doubled = lines_of(page.table)
    assert (as_it_is["Cost"], as_it_is["Against the input as it is"]) == (2642, None)
    assert doubled["Against the input as it is"] == f"Cost +{doubled['Cost'] - 2642:,.0f}"
    assert [run["scenario"] for run in page.runs] == ["Base", "Base, Demand +100%"]


def test_one_changed_row_is_typed_in_tonnes(opened):
    user = opened(shuttle())
    weight_limit = f"Families: {shuttle()['families'].spec.column('max_weight_kg').label}"
    sweep(user, answer := setting_up("One changed row", "60", column=weight_limit, row_name="G"))
    assert 'Families has no row "G"' in answer.mistake
    answer = setting_up("One changed row", "60", column=weight_limit, row_name="F")
    assert [run["varied"] for run in sweep(user, answer).runs] == [{"families.max_weight_kg[F]": 60_000}]


@pytest.mark.parametrize(
    ("locale", "typed", "values"),
    [
        ("en_GB", "1,2", ["1", "2"]),
        ("en_GB", "1,000; 2.5", ["1000", "2.5"]),
        ("en_GB", "100,200", "may be one number or several"),
        ("en_GB", "1,2; 3", '"1,2"'),
        ("de_DE", "1,2", ["1.2"]),
        ("de_DE", "1, 2", ["1", "2"]),
    ],
)
def test_a_comma_is_never_guessed_at(prepared, locale, typed, values):
    QLocale.setDefault(QLocale(locale))
    line = QuestionLine(DEPOTS, DEPOTS.own_tables(tiny()), "What if")
    line.ask("depots.shortage_cost")
    line.values.setText(typed)
    if isinstance(values, str):
        assert values in objection_to(line.listed)
    else:
        assert line.listed() == values


def test_going_back_to_the_scenario_opens_my_plan_and_not_the_sweeps(opened, tmp_path):
    user = opened(tiny(), moves(BEST))
    mine = user.window.document.plan
    page = sweep(user, setting_up("Shortage cost", "1; 2", methods=(1,)))
    for row in (0, 1):
        user.click_cell(user.go_to("What if").table.view, row, 0)
    user.pick(user.window.toolbar.scenario_box, "Base")
    assert (len(page.runs), user.window.document.plan) == (2, mine)
    user.choose("Close the project")
    user.window.files.open(tmp_path / "Mine.hinterland")
    assert user.window.document.plan == mine


def test_a_plan_that_was_worked_on_outlives_its_sweep_and_undo_goes_on_past_the_deletion(swept):
    user, page, _ = swept
    user.click_cell(page.table.view, 2, 0)
    document = user.window.document
    document.edit("Lock", {"container_moves": document.table("container_moves").put([0], {"locked": "yes"})})
    worked_on = document.plan
    user.go_to("What if")
    with user.answering("Delete"):
        user.press("Delete…", page)
    assert document.plans == [worked_on]
    user.choose("Undo")
    user.choose("Undo")
    assert (len(document.plans), len(document.scenarios), document.history.done) == (2, 3, [])


def test_every_run_keeps_the_moves_that_have_left_also_when_resumed(opened):
    """No solver would send a single box to Venlo, where three are wanted."""
    user = opened(dated("depot_today,2"), moves("1,Duisburg,Venlo,1"))
    document = user.window.document
    page = sweep(user, setting_up("More or less demand", "0", methods=(1,)))
    first = page.runs[0]["objective"]
    document.delete_plan(document.project.plan(document.scenario.id, page.runs[0]["plan"]))
    document.delete_plan(document.plan)
    user.settle()
    user.press("Resume")
    user.wait_until(lambda: not user.window.solver.is_running)
    user.settle()
    user.click_cell(page.table.view, 0, 0)
    assert (listed(user.session.assessment.result), user.objective) == ([(1, "Duisburg", "Venlo", 1)], first)


def test_a_run_with_another_past_is_not_taken_over(opened):
    user = opened(dated("depot_today,2"), moves("1,Duisburg,Venlo,1"))
    answer = setting_up("More or less demand", "0", methods=(1,))
    assert sweep(user, answer).runs[0]["terms"]["moved"] == 1
    user.window.document.edit("Correct Monday", moves("1,Duisburg,Venlo,2"))
    assert sweep(user, answer).runs[0]["terms"]["moved"] == 2


def test_the_first_sweep_proposes_the_time_of_the_toolbar(opened):
    user = opened(tiny())
    user.pick(user.window.toolbar.time_box, "10 seconds")
    sweep(user, answer := setting_up("More or less demand", "0", methods=(1,)))
    assert answer.size == "1 run, up to about 10 s"


def headings_in_view(page):
    view = page.table.view
    ends = (view.columnViewportPosition(n) + view.columnWidth(n) for n in range(view.model().columnCount()))
    return [
        one.heading for one, end in zip(page.table.model.columns, ends, strict=True) if end <= view.viewport().width()
    ]


def test_what_depots_serve_and_lose_is_in_view(opened):
    """Without moves, two of the nine requests are served: Duisburg's own, and one from Venlo's late supply."""
    page = sweep(opened(tiny()), setting_up("More or less demand", "0; 100", methods=(1,)))
    line = lines_of(page.table)[0]
    assert (line["Served"], line["Lost"], line["Moving"]) == (pytest.approx(2 / 9), 7, 0)
    assert {"Served", "Lost", "Against the input as it is", "Outcome"} <= set(headings_in_view(page))


def test_wagons_short_and_trains_are_in_view_and_the_sheet_for_programs_stays(opened):
    """Four wagons go from A over the hub to B, where six are wanted."""
    user = opened(week(wagon_supply=",A,W,4", wagon_demand="2,B,W,6"))
    page = sweep(user, setting_up("More or less demand", "0", seconds=1))
    (line,) = lines_of(page.table)
    assert (line["Wagons short"], line["Trains"]) == (2, 2)
    assert {"Wagons short", "Trains", "Outcome", "Running trains"} <= set(headings_in_view(page))
    sheet = {series.heading for series in sweep_report(Sweep("empty-wagons"), page.runs).series}
    assert {"Setup", "Travel"} <= sheet and not {"Running trains", "Trains"} & sheet
