from dataclasses import replace
from datetime import date, datetime

import pytest
from PySide6.QtCore import QLocale, QSizeF

from hinterland.tables.own_columns import OwnColumns
from hinterland.tables.printout import Fact, Section, Sheet
from hinterland.tables.report import Listing, Style, headed
from hinterland.tables.stamp import Stamp
from hinterland_desktop import weights
from hinterland_desktop.paper.layout import pages_of, rules_listed
from hinterland_desktop.paper.page import MARGIN, Text, height_of, width_of
from hinterland_desktop.paper.wording import written_sheet

A4 = QSizeF(595, 842)
STAMP = Stamp("Rhine", "Base", "Auto", time=datetime(2027, 1, 4, 5, 30))


@pytest.fixture(autouse=True)
def british_tonnes(prepared, monkeypatch):
    QLocale.setDefault(QLocale("en_GB"))
    monkeypatch.setattr(weights.choice, "unit", weights.TONNES)


def laid_out(*sections, facts=(), day=None, rules=()):
    sheet = written_sheet(Sheet("Orders of Ulm", facts, sections, day), OwnColumns({}), with_money=False)
    pages = pages_of(sheet, "Ulm", replace(STAMP, broken_rules=rules), A4)
    for page in pages:
        paper = A4.transposed() if page.is_landscape else A4
        assert height_of(page.strips) == pytest.approx(paper.height() - 2 * MARGIN)
        for strip in page.strips:
            assert strip.height >= 0
            texts = sorted(mark for mark in strip.marks if isinstance(mark, Text))
            limits = [*(text.left for text in texts), paper.width() - 2 * MARGIN][1:]
            for text, limit in zip(texts, limits, strict=True):
                assert text.left + width_of(text.words, text.face) <= limit + 0.01
    return pages


def body(page):
    """The lines between the title and the foot."""
    return [[words.replace("\N{NO-BREAK SPACE}", " ") for words in line] for line in page.lines[1:-2]]


def test_a_continuation_page_repeats_subject_warning_headings_group_and_stamp():
    moves = Listing.of("Moves", headed(Style.TEXT, "Train", "Wagon"), [("T1", f"W{n}") for n in range(90)])
    first, second = laid_out(Section(moves, group_by="Train"), rules=["Ulm is full."])
    assert body(first)[:5] == [["This plan breaks 1 rule."], ["Ulm is full."], ["Moves"], ["Wagon"], ["T1"]]
    assert body(second)[:4] == [["This plan breaks 1 rule."], ["Moves (continued)"], ["Wagon"], ["T1 (continued)"]]
    assert [line for page in (first, second) for (line,) in body(page) if line[1].isdigit() and line[0] == "W"] == [
        f"W{n}" for n in range(90)
    ]
    for number, page in enumerate((first, second), start=1):
        assert page.lines[0] == ["Orders of Ulm"]
        assert page.lines[-2:] == [
            [f"Page {number} of 2"],
            ["Project: Rhine  ·  Scenario: Base  ·  Plan: Auto  ·  Printed Mon 04/01/2027 05:30"],
        ]


def test_a_sheet_that_just_runs_over_is_squeezed_onto_one_page():
    assert len(laid_out(Section(Listing.of("Stops", {"Stop": Style.TEXT}, [("Ulm",)] * 56)))) == 1


def test_the_loads_of_a_wagon_stay_on_one_page():
    rows = [(f"W{wagon}", f"load{load}") for wagon in range(20) for load in range(7)]
    pages = laid_out(Section(Listing.of("Loads", headed(Style.TEXT, "Wagon", "Load"), rows), once=["Wagon"]))
    assert len(pages) > 1 and all(body(page)[-1] == ["load6"] for page in pages)


def test_groups_are_added_up_and_what_is_shown_once_counts_once():
    styles = headed(Style.TEXT, "Part", "Wagon") | headed(Style.COUNT, "Gross (kg)", "Net (kg)")
    rows = [("front", "a", 30_000, 4_000), ("front", "a", 30_000, 6_000), ("rear", "b", 20_000, None)]
    section = Section(Listing.of("", styles, rows), "Part", ["Gross (kg)", "Net (kg)"], ["Wagon", "Gross (kg)"])
    assert body(*laid_out(section)) == [
        ["Wagon", "Gross (t)", "Net (t)"],
        ["front"],
        ["a", "30.0", "4.0"],
        ["6.0"],
        ["Subtotal", "30.0", "10.0"],
        ["rear"],
        ["b", "20.0"],
        ["Total", "50.0", "10.0"],
    ]


def test_weights_follow_the_chosen_unit_and_money_and_empty_columns_are_left_out():
    weights.choice.unit = weights.KILOGRAMS
    styles = {"Weight (kg)": Style.COUNT, "Cost": Style.MONEY, "Remark": Style.TEXT}
    facts = [Fact("Load", 24_350, Style.COUNT, "kg", limit=30_000), Fact("Cost", 5, Style.MONEY)]
    (page,) = laid_out(Section(Listing.of("", styles, [(24_350, 5, "")])), facts=facts)
    assert body(page) == [["Load"], ["24,350 of 30,000 kg"], ["Weight (kg)"], ["24,350"]]


def test_only_a_time_on_another_day_has_its_date():
    times = Listing.of("", {"At": Style.TIME}, [(datetime(2027, 1, 4, 23, 30),), (datetime(2027, 1, 5, 0, 15),)])
    assert body(*laid_out(Section(times), day=date(2027, 1, 4))) == [["At"], ["23:30"], ["Tue 5 Jan 00:15"]]


@pytest.mark.parametrize(("columns", "is_landscape"), [(3, False), (8, True), (20, True)])
def test_no_word_is_broken_however_many_columns_there_are(columns, is_landscape):
    """Rheinhausen used to be printed as "Rheinhause" and "n"."""
    styles = headed(Style.TEXT, *(f"Roundtrip{n}" for n in range(columns)))
    (page,) = laid_out(Section(Listing.of("", styles, [["Duisburg Rheinhausen"] * columns])))
    assert page.is_landscape == is_landscape
    assert {word for line in body(page) for text in line for word in text.split()} == {
        *styles,
        "Duisburg",
        "Rheinhausen",
    }


def test_a_cell_that_is_longer_than_a_page_runs_on():
    pages = laid_out(Section(Listing.of("", {"Remark": Style.TEXT}, [("fragile\n" * 3000,)])))
    assert sum(text.count("fragile") for page in pages for line in page.lines for text in line) == 3000


def test_an_empty_table_says_so():
    arrivals = Listing.of("Arrivals", {"Train": Style.TEXT}, [])
    assert body(*laid_out(Section(arrivals, if_empty="Nothing arrives."))) == [["Arrivals"], ["Nothing arrives."]]


def test_the_rules_that_name_the_subject_come_first():
    rules = [*(f"Service 1{n} weighs 1,600 kg." for n in range(6)), "Too long: service 1."]
    listed = rules_listed(rules, "1")
    assert listed == [rules[6], *rules[:4], "And 2 more, which the list of problems has."]


def test_a_section_has_its_note_and_says_which_lines_break_a_rule():
    listing = Listing.of("Units", {"Unit": Style.TEXT}, [("sound",), ("wrong",)])
    sheet = written_sheet(
        Sheet("Ulm", [], [Section(listing, note="Mind.", broken_lines={1})]), OwnColumns({}), with_money=False
    )
    (page,) = pages_of(sheet, "Ulm", STAMP, A4)
    assert page.lines[2:6] == [["Mind."], ["Unit", "Warning"], ["sound"], ["wrong", "Breaks a rule"]]


def test_a_broken_rule_is_printed_in_the_chosen_unit_of_weight():
    sheet = written_sheet(Sheet("Ulm", [], []), OwnColumns({}), with_money=False)
    (page,) = pages_of(sheet, "Ulm", replace(STAMP, broken_rules=["It weighs 1,048,500 kg, 500 kg too much."]), A4)
    assert ["It weighs 1,048.5 t, 0.5 t too much."] in page.lines
