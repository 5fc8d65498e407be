"""The trade's words and codes."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hinterland import HinterlandError
from hinterland.exchange.guessing import clues, trade_codes, vocabulary
from hinterland.exchange.guessing.towns import town_in
from hinterland.planners.compositions.own_files.fleet import catalogue_classes
from hinterland.planners.own_files import own_files_of
from hinterland.planners.registry import PLANNERS

NO_LENGTH = float("nan")


def meanings(heading):
    return {meaning for word in vocabulary.vocabulary().words_in(heading) for meaning in word.meanings}


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        ("Abfahrtsdatum", {"departure", "date"}),
        ("SPAETESTENS", {"latest"}),
        ("grossWeightKg", {"gross", "weight"}),
        ("Aankomsttijd", {"arrival", "time"}),
        ("Date d'arrivée", {"date", "arrival"}),
        ("Destinaton", {"to"}),
        ("Prenot.", {"booking"}),
        ("No. of wagons", {"count", "wagon"}),
    ],
)
def test_compounds_slips_and_abbreviations_are_understood(heading, expected):
    assert meanings(heading) >= expected


def test_every_clue_is_written_in_words_that_the_vocabulary_has():
    layouts = [layout for planner in PLANNERS.values() for layout in own_files_of(planner).layouts]
    texts = [text for one in layouts for field in one.fields.values() for text in (field.clues, field.beside)]
    texts += [text for one in layouts for text in (one.called, one.about)]
    assert set(re.findall(r"\w+", " ".join(texts))) - vocabulary.vocabulary().meanings == set()
    assert all(one.needed | one.fields.keys() <= one.wide.by_name.keys() for one in layouts)


def test_a_word_that_points_elsewhere_costs_more_than_an_unknown_one():
    def score(heading):
        return clues.score(vocabulary.vocabulary().words_in(heading), "weight", set())

    assert score("Weight") > score("Weight xyzzy") >= clues.SURE > score("Net weight") > clues.DOUBTFUL
    assert score("Invoice weight") < clues.DOUBTFUL


@pytest.fixture
def own_words(tmp_path, monkeypatch):
    monkeypatch.setattr(vocabulary, "own_vocabulary_path", lambda: tmp_path / "vocabulary.toml")
    vocabulary.vocabulary.cache_clear()
    yield tmp_path / "vocabulary.toml"
    vocabulary.vocabulary.cache_clear()


def test_a_user_can_add_words_and_values(own_words):
    own_words.write_text('[words]\nfrom.pl = "skąd, nadanie"\n[values]\nhigh-cube = "wysoki"\n', encoding="utf-8")
    assert "from" in meanings("Skąd") and "from" in meanings("Von")
    assert trade_codes.unit_type("40 wysoki") == "H40"


@pytest.mark.parametrize(("text", "words"), [('[words]\ngros = "x"', 'did you mean "gross"'), ("[words", "expected")])
def test_a_mistake_in_the_users_words_names_the_file(own_words, text, words):
    own_words.write_text(text)
    with pytest.raises(HinterlandError, match=f"vocabulary.toml.*{words}"):
        vocabulary.vocabulary()


@pytest.mark.parametrize(
    ("ours", "theirs"),
    {
        "C20": ["22G1", "20DV", "20' GP", "20", "22R1", "25G1", "2210", "c20"],
        "T20": ["22T6", "20TK", "20 ft tank"],
        "T26": ["26TK", "EMT6"],
        "B30": ["30BU", "3MB0"],
        "C40": ["42G1", "40DV", "40ft", "4310"],
        "H40": ["45G1", "45R1", "40HC", "40' high cube", "40HQ", "4510", "4EG1"],
        "C45": ["L5G1", "LEG1", "45PW", "45HC", "45'"],
        "S745": ["WB 745", "Caisse mobile 7,45", "C745", "DCS1"],
        "TRL": ["Semi-remorque", "Sattelauflieger", "Trailer P400"],
        "MEGA": ["Mega trailer"],
        None: ["R410", "41700", "20XY", "Rotterdam", "", "60"],
    }.items(),
)
def test_iso_and_house_codes(ours, theirs):
    assert {code: trade_codes.unit_type(code) for code in theirs} == dict.fromkeys(theirs, ours)


@pytest.mark.parametrize(
    ("name", "length_m", "expected"),
    [
        ("SGGMRSS 90", NO_LENGTH, ["Sggmrs 90"]),
        ("Sgns60", NO_LENGTH, ["Sgns 60"]),
        ("Sggrss 80'", NO_LENGTH, ["Sggrs 80"]),
        ("Sgnss", NO_LENGTH, ["Sgns 60"]),
        ("T3000e", NO_LENGTH, ["Sdggmrss T3000"]),
        ("Sggmrss", 29.59, ["Sggmrs 90"]),
        ("Sggmrss", NO_LENGTH, ["Sggmrs 90", "Sggmrs 104"]),
        ("Lgs", 13.86, ["Lgns"]),
        ("Eanos", 15.7, []),
        ("Shimmns", 12.0, []),
    ],
)
def test_wagon_classes_however_spelt(name, length_m, expected):
    assert [one.name for one in catalogue_classes(name, length_m)] == expected


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("Mo, Mi, Fr", [1, 3, 5]),
        ("Mon-Fri", [1, 2, 3, 4, 5]),
        ("Sa-Mo", [1, 6, 7]),
        ("ma t/m wo, vr", [1, 2, 3, 5]),
        ("1.3.5", [1, 3, 5]),
        ("1-3-5--", [1, 3, 5]),
        ("täglich", [1, 2, 3, 4, 5, 6, 7]),
        ("8", None),
        ("on request", None),
    ],
)
def test_running_days(text, days):
    assert trade_codes.running_days([text]).get(text) == days


@pytest.mark.parametrize(
    ("column", "days"), [(["Ma", "Vr"], [1, 5]), (["Ma", "Je"], [2, 4]), (["Do", "Gi"], [7, 4]), (["Di", "Mi"], [2, 3])]
)
def test_a_column_of_days_is_read_in_one_language(column, days):
    """A French "Ma" used to be read as the Dutch Monday."""
    assert list(map(trade_codes.weekdays(column).get, column)) == days


@pytest.mark.parametrize(
    ("name", "town"),
    [
        ("Koeln", "Köln"),
        ("Cologne", "Köln"),
        ("Köln Eifeltor", "Köln"),
        ("47119 Duisburg", "Duisburg"),
        ("Halle", None),
        ("Basel Rotterdam", None),
        ("PL050", None),
    ],
)
def test_a_town_is_found_only_where_the_name_is_unambiguous(name, town):
    assert getattr(town_in(name), "name", None) == town


@given(st.text(max_size=40) | st.text("0123456789-MoDiFrHCGT', ", max_size=12))
def test_any_text_gives_an_answer_from_its_list_or_none(text):
    assert trade_codes.unit_type(text) in {*trade_codes.UNIT_TYPES, None}
    assert set(trade_codes.running_days([text]).get(text, ())) <= set(range(1, 8))
    assert meanings(text) <= vocabulary.vocabulary().meanings
