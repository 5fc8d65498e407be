"""Names and settings that nearly match."""

import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland.tables.likeness import Spellings
from hinterland.tables.settings import with_settings
from tests.support import barges, synchromodal
from tests.support.cases import edited, faults_of, shuttle, tables
from tests.support.drayage import DRAYAGE, road
from tests.support.warnings import only_warning, warnings_of


def banning(shipment_type):
    return shuttle(bans=f"connection,wagon_type,shipment_type\nout,Flat,{shipment_type}")


def with_rows_of_settings(*rows):
    return road(settings="\n".join(["setting,value", *rows]))


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("h40", "H40"),
        ("40 HC", "40HC"),
        ("C2O", "C20"),
        ("TLR", "TRL"),
        ("Koeln", "Köln"),
        ("Muenchen Sued", "München Süd"),
        ("Duisbrug", "Duisburg"),
        ("Custmer 01", "Customer 01"),
    ],
)
def test_a_slip_is_near(name, known):
    assert Spellings(["Other", known]).nearest(name) == known


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("Customer 01", "Customer 02"),
        ("C20", "C30"),
        ("C20", "T20"),
        ("20DV", "20DC"),
        ("Hub A", "Hub B"),
        ("Terminal North", "Terminal South"),
        ("Track 1-12", "Track 11-2"),
    ],
)
def test_numbers_and_short_codes_tell_things_apart(name, known):
    assert Spellings([known]).nearest(name) is None


@pytest.mark.parametrize(
    ("planner", "case", "place", "meant"),
    [
        ("compositions", banning("box"), ("bans", 2), "BOX"),
        ("compositions", edited(shuttle(), "shipments", 3, shipment_type="Trl"), ("shipments", 5), "TRL"),
        (
            "compositions",
            edited(shuttle(), "loading_schemes", 1, shipment_types="TRL/Box"),
            ("loading_schemes", 3),
            "BOX",
        ),
        ("compositions", edited(shuttle(), "connections", 1, origin="b"), ("connections", 3), "B"),
        ("drayage", edited(road(), "road_distances", 0, destination="Prot"), ("road_distances", 2), "Port"),
        (
            "drayage",
            edited(edited(road(), "jobs", 1, container_type="40HC"), "jobs", 2, container_type="40 hc"),
            ("jobs", 4),
            "40HC",
        ),
        ("synchromodal", edited(synchromodal.tiny(), "orders", 1, destination="Malmoe"), ("orders", 3), "Malmö"),
        ("barges", edited(barges.tiny(), "barge_demand", 0, client="F"), ("barge_demand", 2), "f"),
        ("barges", barges.tiny() | tables(locations="location\nMeerhaut"), ("ports", 3), "Meerhaut"),
    ],
)
def test_a_near_miss_is_reported_once(planner, case, place, meant):
    warning = only_warning(planner, case)
    assert (warning.rule, (warning.table, warning.row)) == ("near-miss", place)
    assert f'Did you mean "{meant}"?' in warning.message


def test_two_ports_with_like_names_are_two_ports():
    case = edited(barges.tiny(), "ports", 1, port="Gent") | tables(locations="location\nGenk")
    assert warnings_of("barges", case) == []


def test_a_ban_on_a_type_that_occurs_nowhere():
    assert only_warning("compositions", banning("S45")).rule == "idle-ban"


def test_a_setting_matches_whatever_its_case_and_spacing():
    case = with_rows_of_settings("Drayage Truck-cost,250")
    assert DRAYAGE.problem(case).prices.truck == 250
    assert warnings_of("drayage", case) == []
    assert DRAYAGE.fingerprint(case) != DRAYAGE.fingerprint(with_rows_of_settings("Drayage Truck-cost,300"))
    assert list(with_settings(case, {"drayage_truck_cost": 1})["settings"]["value"]) == ["1"]


def test_two_spellings_of_one_setting_are_a_fault():
    case = with_rows_of_settings("drayage_km_cost,1", "Drayage km cost,2")
    assert faults_of("drayage", case) == [("settings", 3, "setting")]


def test_only_a_setting_that_no_planner_knows_is_reported():
    other = PLANNERS["barges"].settings[0].name
    case = with_rows_of_settings(f"{other},line", "drayage_kms_cost,2", "starts,3")
    misspelt, parameter = hinterland.check("drayage", case).warnings
    assert (misspelt.rule, misspelt.row) == ("unknown-setting", 3)
    assert 'did you mean "drayage_km_cost"?' in misspelt.message
    assert "--set" in parameter.message
