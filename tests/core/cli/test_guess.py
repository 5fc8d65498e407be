"""`import --guess`: from an operator's own files to tables that can be solved."""

from datetime import date, datetime, time
from pathlib import Path

import pytest

import hinterland
from hinterland.tables.assumptions import assumed_in
from tests.support import workbooks

BOOKINGS = [
    ["Buchungen KW 3"],
    [
        "Buchung",
        "Behälter-Nr.",
        "Kunde",
        "ISO",
        "Brutto (t)",
        "Von",
        "Nach",
        "Anlieferung",
        "Uhrzeit",
        "Frist",
        "Preis",
    ],
    [
        "B1",
        "XAAU3180312",
        "Acme",
        "45G1",
        24.5,
        "Hamburg",
        "München",
        date(2027, 1, 18),
        time(6),
        date(2027, 1, 21),
        610,
    ],
    [
        "B2",
        "XBBU2248152",
        "Zenit",
        "22T6",
        19,
        "München",
        "Hamburg",
        date(2027, 1, 18),
        time(9, 30),
        date(2027, 1, 22),
        440,
    ],
]
TIMETABLE = [
    ["Zug", "Datum", "Von", "Nach", "Abfahrt", "Ankunft", "Max. Länge", "Max. Gewicht"],
    [50100, date(2027, 1, 18), "Hamburg", "München", time(20), time(6, 30), 700, 1600],
    [50101, date(2027, 1, 19), "München", "Hamburg", time(19), time(5), 650, 1500],
    [50100, date(2027, 1, 20), "Hamburg", "München", time(20), time(6, 30), 700, 1400],
]
FLEET = [["Gattung", "LüP", "Eigengewicht", "Anzahl", "Miete/Tag"], ["SGGMRSS 90", 29.59, 29.3, 4, 40]]
SHIPMENTS = "Booking;Type;From;To;Gross kg;Price;Ready;Due\n"
WINDOW = "18.01.2027 06:00;22.01.2027 18:00"


@pytest.fixture
def dispo(guess):
    workbooks.write(Path("Dispo.xlsx"), Buchungen=BOOKINGS, Fahrplan=TIMETABLE, Wagen=FLEET, Notizen=[["Bitte prüfen"]])
    return guess("Dispo.xlsx", "--json")


def rows(table, *columns):
    found = hinterland.load("p.hinterland")[table].rows()
    return [tuple(row[name] for name in columns) if len(columns) > 1 else row[columns[0]] for row in found]


def assumed(table):
    return {cell.column for cell in assumed_in(hinterland.load("p.hinterland"), table)}


def test_a_workbook_becomes_a_plan(dispo, run):
    assert rows("shipments", "shipment", "connection", "shipment_type", "weight_kg", "revenue", "release", "due") == [
        ("B1", "Hamburg-München", "H40", 24_500, 610, datetime(2027, 1, 18, 6), datetime(2027, 1, 21, 23, 59)),
        ("B2", "München-Hamburg", "T20", 19_000, 440, datetime(2027, 1, 18, 9, 30), datetime(2027, 1, 22, 23, 59)),
    ]
    assert rows("shipments", "Kunde", "Behälter-Nr.", "ISO")[0] == ("Acme", "XAAU3180312", "45G1")
    assert rows("services", "service", "arrival", "max_weight_kg") == [
        ("50100 2027-01-18", datetime(2027, 1, 19, 6, 30), 1_600_000),
        ("50101 2027-01-19", datetime(2027, 1, 20, 5), 1_500_000),
        ("50100 2027-01-20", datetime(2027, 1, 21, 6, 30), 1_400_000),
    ]
    assert rows("families", "trainsets", "max_length_m", "max_weight_kg") == [(1, 650, 1_600_000)]
    assert rows("wagon_types", "tare_kg", "available", "scheme") == [(29_300, 4, "Sggmrs 90 (indicative)")]
    assert rows("locations", "location", "latitude") == [("Hamburg", 53.551), ("München", 48.137)]
    result = run("solve compositions p.hinterland --method greedy --json")
    assert result["objective"] == 610 + 440 - 3 * 40
    assert {warning["rule"] for warning in result["warnings"]} == {"assumed"}


def test_the_account_says_what_was_understood_created_assumed_and_passed_over(dispo):
    assert [sheet["table"] for sheet in dispo["understood"]] == ["shipments", "services", "wagon_types"]
    assert all(column["reason"] for sheet in dispo["understood"] for column in sheet["columns"])
    assert "Dispo.xlsx, sheet Notizen" in dispo["passed_over"]
    assert {one["table"] for one in dispo["created"]} == {"locations", "connections", "families", "loading_schemes"}
    assert (assumed("families"), assumed("wagon_types"), assumed("shipments")) == ({"trainsets"}, {"scheme"}, set())


def test_the_same_workbook_again_changes_nothing(dispo, guess):
    before = hinterland.load("p.hinterland")
    again = guess("Dispo.xlsx", "--json")
    assert [(one["added"], one["changed"], one["removed"]) for one in again["tables"]] == [(0, 0, 0)] * 3
    after = hinterland.load("p.hinterland")
    marks = [sorted(map(str, tables.pop("assumed_values").rows())) for tables in (before, after)]
    assert before == after and marks[0] == marks[1]


def test_new_bookings_are_added_unless_replacing_is_asked_for(dispo, guess):
    new = f"{SHIPMENTS}B3;20DV;HAMBURG;Munich;9000;300;{WINDOW}\n"
    guess(new=new)
    assert rows("shipments", "shipment", "connection")[1:] == [("B2", "München-Hamburg"), ("B3", "Hamburg-München")]
    assert "1 unchanged, 2 removed" in guess("--mode", "replace", new=new)


def test_an_update_needs_only_the_booking_and_what_changes(dispo, guess):
    guess(prices="Buchung;Preis\nB2;455\n")
    assert rows("shipments", "revenue", "weight_kg") == [(610, 24_500), (455, 19_000)]


def test_a_doubtful_column_is_asked_and_the_answer_is_remembered(dispo, guess):
    text = f"Booking;Type;From;To;Weight A;Weight B;Price;Ready;Due\nB3;20DV;Hamburg;München;9000;9500;300;{WINDOW}\n"
    (question,) = guess("--json", week1=text, code=2)["questions"]
    assert len(rows("shipments", "shipment")) == 2
    guess(*next(one["arguments"] for one in question["options"] if "Weight B" in one["answer"]), week1=text)
    guess(week2=text.replace("B3", "B4").replace("Due\n", "Due;Remark\n"))
    assert rows("shipments", "weight_kg")[2:] == [9500, 9500]


def test_a_question_leaves_no_project_behind(guess):
    output = guess(
        "--planner",
        "compositions",
        Bookings=f"Booking;Type;From;To;Price;Ready;Due\nB1;20DV;Bonn;Bern;300;{WINDOW}\n",
        code=2,
    )
    assert "which column is the weight" in output and "--fill shipments.weight_kg=VALUE" in output
    assert not Path("p.hinterland").exists()


def test_a_value_is_mapped_once(dispo, guess):
    text = f"{SHIPMENTS}B3;Jumbo;HAM;München;9000;300;{WINDOW}\n"
    guess("--value", "Jumbo=C45", "--value", "HAM=Hamburg", week1=text)
    guess(week2=text.replace("B3", "B4"))
    assert rows("shipments", "shipment_type", "connection")[2:] == [("C45", "Hamburg-München")] * 2


def test_a_code_that_is_not_understood_is_told(dispo, guess):
    assert '--value "Jumbo=OURS"' in guess(new=f"{SHIPMENTS}B3;Jumbo;Hamburg;München;9000;300;{WINDOW}\n")


@pytest.mark.parametrize("spelling", ["Hambrug", "Hamburg Billwerder"])
def test_a_name_that_nearly_matches_is_asked(dispo, guess, spelling):
    text = f"{SHIPMENTS}B3;20DV;{spelling};München;9000;300;{WINDOW}\n"
    assert f'Is "{spelling}" the same as "Hamburg"?' in guess(new=text, code=2)
    guess("--value", f"{spelling}={spelling}", new=text)
    assert rows("families", "family", "trainsets")[1] == ("No train", 0)


def test_gross_weight_from_net_and_tare_and_a_type_from_two_columns(dispo, guess):
    header = "Booking;Size;Type;From;To;Net (lb);Tare (t);Price;Ready;Due\n"
    guess(new=f"{header}B3;40;HC;Hamburg;München;10000;4;1;{WINDOW}\nB4;20;DV;Hamburg;München;;2,2;1;{WINDOW}\n")
    assert rows("shipments", "shipment_type", "weight_kg")[2:] == [("H40", pytest.approx(8535.9237)), ("C20", 2200)]


def test_what_bookings_lack_is_assumed_until_a_file_brings_it(dispo, guess):
    text = "Booking;Type;Route;Net kg\nB3;20DV;Hamburg - München;10000\n"
    guess(new=text)
    expected = (12_300, 500, datetime(2027, 1, 18, 20), datetime(2027, 1, 21, 6, 30))
    assert rows("shipments", "weight_kg", "revenue", "release", "due")[2] == expected
    assert assumed("shipments") == {"weight_kg", "revenue", "release", "due"}
    guess(prices="Booking;Price\nB3;500\n")
    guess(new=text)
    assert assumed("shipments") == {"weight_kg", "release", "due"}


def test_a_heading_that_contradicts_its_values_is_asked(dispo, guess):
    text = f"{SHIPMENTS}B3;20DV;Hamburg;München;24;300;{WINDOW}\n"
    assert "--unit shipments.weight_kg=t" in guess(new=text, code=2)
    guess("--unit", "shipments.weight_kg=t", new=text)
    assert rows("shipments", "weight_kg")[2] == 24_000


def test_a_booking_of_several_units_keeps_their_names_from_week_to_week(dispo, guess):
    header = "Booking;Container;Type;From;To;Gross kg;Price;Ready;Due\n"
    one, other = (f"B3;{unit};20DV;Hamburg;München;9000;300;{WINDOW}\n" for unit in ("XAAU0000011", "XAAU0000022"))
    guess(new=header + one + other)
    guess(new=header + other)
    assert rows("shipments", "shipment")[2:] == ["B3 XAAU0000011", "B3 XAAU0000022"]
    assert "is a duplicate of row 2" in guess(new=header + one + one, code=2)


def test_a_row_for_three_units_becomes_three(dispo, guess):
    guess(new=f"Qty;{SHIPMENTS}3;B3;20DV;Hamburg;München;9000;300;{WINDOW}\n")
    assert rows("shipments", "shipment", "weight_kg")[2:] == [("B3-1", 9000), ("B3-2", 9000), ("B3-3", 9000)]


def test_two_sheets_never_overwrite_each_others_rows(dispo, guess):
    text = f"{SHIPMENTS}1;20DV;Hamburg;München;9000;300;{WINDOW}\n"
    assert "is also in north.csv" in guess(north=text, south=text.replace("9000", "8000"), code=2)


def test_a_weekly_timetable_runs_for_as_long_as_the_bookings(guess):
    timetable = (
        "Train;From;To;Days;Dep;Arr;Arrival day\n1;Bonn;Bern;Mon, Thu;22:00;23:00;B\n2;Bern;Bonn;Sat;08:00;16:00;A\n"
    )
    guess(Timetable=timetable, Bookings=f"{SHIPMENTS}B1;20DV;Bonn;Bern;9000;300;18.01.2027 06:00;26.01.2027 23:00\n")
    assert rows("services", "service", "arrival") == [
        ("1 2027-01-18", datetime(2027, 1, 19, 23)),
        ("1 2027-01-21", datetime(2027, 1, 22, 23)),
        ("1 2027-01-25", datetime(2027, 1, 26, 23)),
        ("2 2027-01-23", datetime(2027, 1, 23, 16)),
    ]
    assert rows("families", "trainsets") == [2]


def test_bookings_may_come_before_the_timetable_and_a_triangle_is_one_family(guess):
    guess(Bookings=f"{SHIPMENTS}B1;20DV;Bonn;Bern;9000;300;{WINDOW}\n")
    legs = [("Bonn", "Bern", 18), ("Bern", "Gent", 19), ("Gent", "Bonn", 20)]
    lines = [f"{day};{start};{end};2027-01-{day} 08:00;2027-01-{day} 20:00\n" for start, end, day in legs]
    guess(Timetable="Train;From;To;Departure;Arrival\n" + "".join(lines))
    assert rows("families", "family", "trainsets") == [("Bonn – Bern – Gent", 1)]
    assert assumed("families") == {"trainsets", "max_length_m", "max_weight_kg"}


def test_the_same_train_number_next_week_is_another_run(guess):
    for day in (18, 25):
        guess(Timetable=f"Train;From;To;Departure;Arrival\n7;Bonn;Bern;2027-01-{day} 08:00;2027-01-{day} 20:00\n")
    assert rows("services", "service") == ["7", "7 2027-01-25"]


def test_serial_dates_and_a_timetable_alone(guess, run):
    guess(trains="id,from_station,dep_time,to_station,arr_time,old_id\n1,X01,46400.25,X02,46400.5,46001\n")
    assert rows("services", "connection", "departure") == [("X01-X02", datetime(2027, 1, 13, 6))]
    assert "no shipments yet" in run("check compositions p.hinterland")


def test_a_fleet_that_is_listed_wagon_by_wagon_is_counted(guess):
    guess(Wagons="Wagon no;Class\n318045520011;Sgns 60\n318045520029;Sgns 60\n338049500013;Sggrss 80\n")
    assert rows("wagon_types", "wagon_type", "available", "length_m") == [("Sgns 60", 2, 19.7), ("Sggrss 80", 1, 26.5)]
    assert assumed("wagon_types") == {"scheme", "length_m", "tare_kg", "cost_per_day"}


def test_day_and_month_are_asked_unless_language_and_spread_agree(guess):
    body = "\n1;Bonn;Bern;01/02/2027 08:00;02/02/2027 06:00\n2;Bern;Bonn;03/02/2027 08:00;04/02/2027 06:00\n"
    assert "--date-order day-first" in guess(Trains="Train;From;To;Departure;Arrival" + body, code=2)
    assert "are read day-first" in guess(Treinen="Trein;Van;Naar;Vertrek;Aankomst" + body)
    assert rows("services", "departure")[0] == datetime(2027, 2, 1, 8)


def test_a_hauliers_list_with_clock_times_only(guess, run):
    jobs = (
        "Order;Move;Customer;Town;Terminal;Container no;Appointment\nJ1;Import;Acme;Essen;Duisburg;XAAU3180312;08:30\n"
    )
    assert "--day YYYY-MM-DD" in guess(Orders=jobs, code=2)
    guess("--day", "2027-02-09", Orders=jobs)
    at = datetime(2027, 2, 9, 8, 30)
    assert rows("jobs", "kind", "earliest", "latest", "container_type") == [("import", at, at, None)]
    assert assumed("truck_depots") == {"location", "opens", "closes"}
    assert run("solve drayage p.hinterland --method insertion --set starts=1 --json")["terms"]["unserved_jobs"] == 0
    guess(**{"Orders 2027-02-10": jobs.replace("J1", "J2")})
    assert rows("truck_depots", "opens") == [datetime(2027, 2, 10)]


def test_supply_and_demand_with_the_same_headings_are_told_apart_by_name(guess):
    wagons = "Datum;Bahnhof;Gattung;Anzahl\n{}.01.2027;{};Eanos;5\n"
    guess(Bestand=wagons.format(19, "Bonn"), Strecken="Von;Nach;km\nBonn;Bern;480\n")
    guess(Bedarf=wagons.format(21, "Bern"))
    assert [rows(table, "day", "yard") for table in ("wagon_supply", "wagon_demand")] == [[(2, "Bonn")], [(4, "Bern")]]


def test_a_sheet_that_cannot_be_read_stops_the_import_until_it_is_left_out(guess):
    files = {"Wagons": "Class;Count\nSgns 60;4\n", "other": "a,b\n1,2\n1,2,3\n"}
    assert "row 3: has 3 cells" in guess(**files, code=2)
    assert "wagon_types: 1 added" in guess("--table", "other=", **files)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--map", "Clas=wagon_type"], 'did you mean "Class"'),
        (["--map", "Class=wagon_typo"], 'did you mean "wagon_type"'),
        (["--table", "Wagon=wagon_types"], 'did you mean "Wagons"'),
        (["--unit", "available=t"], "available is none"),
        (["--value", "Sgns 61=Lgns"], "no name, code or choice"),
    ],
)
def test_an_option_that_fits_nothing_is_an_error(guess, options, words):
    assert words in guess(*options, Wagons="Class;Count\nSgns 60;4\n", code=2)


def test_running_numbers_do_not_make_next_weeks_bookings_overwrite_this_weeks(dispo, guess):
    body = "".join(f"{number};20DV;Hamburg;München;9000;300;{WINDOW}\n" for number in (1, 2))
    text = SHIPMENTS.replace("Booking", "No.") + body
    guess(Bookings=text)
    guess(Bookings=text.replace("18.01", "19.01"))
    assert rows("shipments", "shipment")[2:] == [f"2027-01-{day} row {row}" for day in (18, 19) for row in (2, 3)]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [("Total weight (t);Total price", "60;1200"), ("Weight (t);Price", "60;400"), ("Weight (t);Price/TEU", "20;200")],
)
def test_totals_are_shared_by_the_units_of_a_row(dispo, guess, headings, cells):
    guess(new=f"Booking;Qty;Type;From;To;{headings}\nB3;3;40HC;Hamburg;München;{cells}\n")
    assert rows("shipments", "weight_kg", "revenue")[2:] == [(20_000, 400)] * 3


def test_prices_that_cannot_be_read_are_not_replaced_by_an_assumed_one(dispo, guess):
    assert 'Is "Price" the revenue' in guess(new=f"{SHIPMENTS}B3;20DV;Hamburg;München;9000;3OO net;{WINDOW}\n", code=2)


def test_a_euro_sign_does_not_make_a_windows_file_cyrillic(dispo, guess):
    Path("new.csv").write_bytes(f"{SHIPMENTS}B3;20DV;Hamburg;Munich;9000;€ 185,50;{WINDOW}\n".encode("cp1252"))
    guess("new.csv")
    assert rows("shipments", "revenue")[2] == 185.5


def test_one_truck_in_a_list_of_trucks_is_a_limit_of_one(guess):
    guess(LKW="Kennzeichen;Fahrer;Standort;Beginn;Ende\nDU-AB 12;F1;Duisburg;18.01.2027 06:00;18.01.2027 16:00\n")
    assert rows("truck_depots", "depot", "trucks") == [("Duisburg", 1)]


def test_a_count_called_number_and_a_rent_by_the_week(guess):
    guess(Wagons="Class;Number;Rent per week\nSgns 60;10;210\n")
    assert rows("wagon_types", "available", "cost_per_day") == [(10, 30)]


def test_one_heading_can_be_mapped_for_two_tables_and_holds_for_a_sheet_with_other_headings(guess):
    files = {
        "Bookings": "Booking;Type;Skąd;Dokąd;Gross kg\nB1;20DV;Bonn;Bern;9000\n",
        "Timetable": "Train;Skąd;Dokąd;Departure;Arrival\n7;Bonn;Bern;2027-01-18 08:00;2027-01-18 20:00\n",
    }
    maps = [
        f"{theirs}={table}.{ours}"
        for table in ("shipments", "services")
        for theirs, ours in (("Skąd", "origin"), ("Dokąd", "destination"))
    ]
    guess(*(word for one in maps for word in ("--map", one)), **files)
    guess(Orders="Order;ISO;Dokąd;Skąd;Weight (t);Price\nB2;22G1;Bern;Bonn;9;100\n")
    assert rows("shipments", "connection") == ["Bonn-Bern"] * 2


def test_the_account_warns_of_bookings_that_no_train_can_take(dispo, guess):
    late = f"{SHIPMENTS}B3;20DV;Hamburg;München;9000;300;25.01.2027 06:00;28.01.2027 18:00\n"
    assert "only after the last train" in guess(new=late)


def test_lowering_a_familys_limit_below_its_services_own_is_warned_of(dispo):
    tables = hinterland.load("p.hinterland")
    lowered = tables | {"families": tables["families"].put([0], {"max_weight_kg": 1_450_000})}
    (warning,) = (one for one in hinterland.check("compositions", lowered).warnings if one.rule == "own-limit")
    assert "1 more row" in warning.message


def test_a_waterway_that_is_counted_from_the_sea_is_turned_round(guess):
    guess(Ports="Port;Type;River km;Sailing time (h)\nRotterdam;sea;0;0\nTiel;inland;80;6\nNeuss;inland;260;20\n")
    assert rows("ports", "km", "sail_h") == [(260, 20), (180, 14), (0, 0)]
