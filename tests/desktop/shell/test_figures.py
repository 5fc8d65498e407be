"""The strip, History, Compare, and another scenario's plan."""

from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt

import hinterland
from hinterland.api.planning import with_bound
from hinterland.api.plans import store_result
from hinterland.tables.report import Listing, Style
from hinterland_desktop.editors.listing_view import ListingView
from tests.support import drayage
from tests.support.cases import edited, shuttle
from tests.support.depots import BEST, moves, tiny
from tests.support.user import lines_of, press_button

LONG_NAME = "The plan that was agreed with the depots on Monday"


def strip(user):
    return {figure.label: figure.value for figure in user.window.bench.figures.figures}


def add_run(user, name, bound):
    """The best moves, which cost 1,503, as if `auto` had found them and proved this bound."""
    document = user.window.document
    result = with_bound(replace(hinterland.check("depots", tiny(), moves(BEST)), method="auto"), bound)
    document.show(document.scenario.id, store_result(document.project, document.scenario.id, result, name).id)
    user.settle()


@pytest.mark.parametrize(
    ("bound", "words", "cell"), [(1490, "≤ 0.9%", 0.009), (0, *["no bound yet; solve longer"] * 2)]
)
def test_left_to_gain_reads_the_same_everywhere(opened, file_dialog, tmp_path, bound, words, cell):
    user = opened(tiny())
    add_run(user, "A", bound)
    add_run(user, LONG_NAME, bound)
    assert strip(user)["Left to gain"] == words
    history = user.window.bench.history.runs
    assert [line["Left to gain"] for line in lines_of(history)] == [words, words]
    assert history.view.columnWidth(1) > history.fontMetrics().horizontalAdvance(LONG_NAME)
    figures = user.go_to("Compare").figures
    user.settle()
    assert figures.view.horizontalHeader().length() <= figures.view.viewport().width()
    compared = {line["Figure"]: (line["A"], line["B"]) for line in lines_of(figures)}
    assert compared["Left to gain"] == (words, words)
    file_dialog(tmp_path / "plan.xlsx")
    user.keys("Ctrl+E")
    summary = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Report summary"].values
    assert [row[1] for row in summary if row[0] == "Left to gain"] == [cell]


def test_a_change_to_a_drayage_plan_is_told_in_trucks_and_km(opened):
    user = opened(drayage.road(), drayage.routes(drayage.APART))
    user.window.document.edit("Join", drayage.routes(drayage.BEST))
    assert list(strip(user).items())[:3] == [("Jobs left", "0"), ("Trucks", "1"), ("km", "70.0")]
    assert "Cost" not in strip(user)
    assert user.window.bench.figures.change.text().startswith("Last change: Trucks -1, km -")


@pytest.fixture
def in_a_jam(opened):
    """The user is in a copy of the scenario in which trucks crawl, and the only plan is in Base."""
    user = opened(drayage.road(), drayage.routes(drayage.BEST))
    with user.answering(user.typing("Jam")):
        user.choose("Duplicate the scenario")
    jam = drayage.tables(speed_profile=f"start,end,speed_share\n{drayage.at(0)},{drayage.at(120)},0.25")
    user.window.document.edit("Jam", jam)
    return user


def valuing(user, button):
    seen = {}

    def answer(dialog):
        dialog.background.catch_up()
        seen.update(verdict=dialog.verdict.text(), figures=lines_of(dialog.figures), broken=lines_of(dialog.broken))
        press_button(dialog, button)

    with user.answering(answer):
        user.choose("Value another scenario's plan here")
    return seen


def test_valuing_a_plan_scores_that_very_plan_and_changes_nothing(in_a_jam):
    """It used to be solved again, so that the answer was about another plan."""
    seen = valuing(in_a_jam, "Close")
    figures = {line["Figure"]: (line["There"], line["Here"]) for line in seen["figures"]}
    assert (figures["Trucks"], figures["km"]) == (("1", "1"), ("70.0", "70.0"))
    assert float(figures["Hours"][1]) > float(figures["Hours"][0])
    assert f"breaks {len(seen['broken'])} rule" in seen["verdict"] and "box" in str(seen["broken"][0])
    document = in_a_jam.window.document
    assert (document.project.plans(document.scenario.id), document.project.runs(document.scenario.id)) == ([], {})


def test_a_kept_copy_is_the_same_plan_and_compare_shows_and_exports_the_jam(in_a_jam, file_dialog, tmp_path):
    user = in_a_jam
    valuing(user, "Keep a copy here")
    assert user.table("routes") == drayage.routes(drayage.BEST)["routes"]
    page = user.go_to("Compare")
    last = page.differences.count() - 1
    assert page.differences.tabText(last) == "Input (1)"
    assert [(line["In A"], line["In B"]) for line in lines_of(page.differences.widget(last))] == [("missing", "there")]
    file_dialog(tmp_path / "both.xlsx")
    user.press("Export…", page)
    book = openpyxl.load_workbook(tmp_path / "both.xlsx")
    assert ("km", 70, 70, 0) in list(book["Report figures"].values)
    assert book["Report input that differs"].max_row == 2


def test_compare_says_that_earlier_input_is_not_kept_and_leads_with_broken_rules(opened):
    user = opened(shuttle())
    user.solve()
    user.window.document.edit("Shorten", {"families": edited(shuttle(), "families", 0, max_length_m=20)["families"]})
    user.solve()
    page = user.go_to("Compare")
    user.settle()
    last = page.differences.count() - 1
    assert page.differences.tabText(last) == "Input (changed)"
    assert "duplicate the scenario first" in page.differences.widget(last).view.empty_text
    first = lines_of(page.figures)[0]
    assert (first["Figure"], first["A"], first["B"]) == ("Broken rules", "1", "0")


def test_numbers_within_text_sort_as_numbers(user):
    in_order = ["1.25", "1.5", "300", "1,200", "Venlo / 2", "venlo / 10"]
    view = ListingView()
    view.show_listing(Listing.of("", {"In A": Style.TEXT}, [[text] for text in reversed(in_order)]))
    view.view.sortByColumn(0, Qt.SortOrder.AscendingOrder)
    assert [view.model.index(row, 0).data() for row in range(len(in_order))] == in_order
