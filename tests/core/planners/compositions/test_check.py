import pytest

import hinterland
from hinterland.planners.compositions.check import profit
from tests.support.cases import TINY, TINY_OPTIMUM, edited, plan, rules, shuttle, y_shuttle

FIGURE_1 = """
    scheme,combination,position,shipment_types,max_weight_kg
    flat,LC1,1,S20/S21/S22,17000
    flat,LC1,3,S30/S31,34000
    flat,LC2,1,S20/S21/S22,20000
    flat,LC2,3,S30/S31,33500
    flat,LC3,1,S20/S21/S22,23000
    flat,LC3,3,S30/S31,33000
    flat,LC6,1,S20/S21/S22,30000
    flat,LC6,3,S30/S31,30000
    pocket,only,1,TRL,35000"""


@pytest.mark.parametrize(
    ("small", "large", "fits"), [(17_000, 34_000, True), (23_000, 33_000, True), (23_000, 34_000, False)]
)
def test_figure_1_of_the_thesis(small, large, fits):
    case = edited(shuttle(loading_schemes=FIGURE_1), "shipments", 0, shipment_type="S20", weight_kg=small)
    case = edited(case, "shipments", 1, shipment_type="S30", weight_kg=large)
    assert rules(case, plan("F,main,Flat,1", "heavy,1,main,Flat,1,1;light1,1,main,Flat,1,3")) == ["scheme"] * (not fits)


def test_table_6_of_the_thesis():
    terms = {"revenue": 17_090_137, "long_train_bonus": 63_450, "wagon_cost": 3_040_950, "shunting_cost": 479_000}
    assert profit(terms | {"acceptance_penalty": 12_623}) == 13_621_014


def test_every_term_by_hand():
    case = y_shuttle(
        initial_compositions="family,portion,wagon_type,wagons\nF,main,Pocket,1",
        settings="setting,value\nshunt_add_cost,7\nshunt_remove_cost,3",
    )
    bonuses = {"bonus_above_m": 30, "bonus_per_m": 2, "through_bonus_above_m": 15, "through_bonus_per_m": 1}
    case = edited(case, "families", 0, through_trainsets=2, **bonuses)
    case = edited(case, "wagon_types", 0, available=3)
    case = edited(case, "connections", 1, target_share=0.9, shortfall_penalty=1000)
    case = edited(case, "services", 2, departure="2027-01-06T00:00", arrival="2027-01-06T04:00")
    result = hinterland.check("compositions", case, plan("F,main,Flat,1;F,through,Flat,1", "far1,2,through,Flat,1,1"))
    assert result.terms == {
        "revenue": 200,
        "long_train_bonus": 2 * (40 - 30) + 1 * (20 - 15),
        "wagon_cost": (1 + 2) * 10 * 3,
        "shunting_cost": (1 + 2) * 7 + 1 * 3,
        "acceptance_penalty": 1000 * (0.9 - 0.5),
    }
    assert (result.objective, result.status) == (200 + 25 - 90 - 24 - 400, "feasible")


def test_the_known_optimum_of_tiny_is_accepted():
    result = hinterland.check("compositions", hinterland.load(TINY), hinterland.load(TINY / "plan"))
    assert (round(result.objective, 2), result.violations) == (TINY_OPTIMUM, [])


@pytest.mark.parametrize(
    ("compositions", "loads", "broken"),
    [
        (
            "F,main,Flat,1;F,main,Pocket,1",
            "light1,1,main,Flat,1,1;light2,1,main,Flat,1,2;trailer,3,main,Pocket,1,1",
            [],
        ),
        ("G,main,Flat,1", "", ["known-name"]),
        ("F,rear,Flat,1", "", ["known-name"]),
        ("F,main,Flat,1.5", "", ["known-name"]),
        ("F,main,Flat,-1", "", ["known-name"]),
        ("F,main,Flat,1", "ghost,1,main,Flat,1,1", ["known-name"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,first,1", ["known-name"]),
        ("F,main,Pocket,2", "", ["fleet", "length"]),
        ("F,main,Flat,1;F,main,Flat,1;F,main,Pocket,1", "", ["length"]),
        ("F,through,Flat,1", "", ["portion"]),
        ("F,main,Flat,2", "heavy,1,main,Flat,1,1;heavy,1,main,Flat,2,1", ["once"]),
        ("F,main,Pocket,1", "trailer,2,main,Pocket,1,1", ["connection"]),
        ("F,main,Flat,1", "heavy,3,main,Flat,1,1", ["window"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,2,1", ["wagon"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,0,1", ["wagon"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,1,2", ["scheme"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,1,9", ["scheme"]),
        ("F,main,Flat,1", "trailer,1,main,Flat,1,1", ["scheme"]),
        ("F,main,Flat,1", "heavy,1,main,Flat,1,1;light1,1,main,Flat,1,2", ["scheme"]),
        ("F,main,Flat,1", "light1,1,main,Flat,1,1;light2,1,main,Flat,1,1", ["scheme"]),
    ],
)
def test_rules_of_a_plain_shuttle(compositions, loads, broken):
    assert rules(shuttle(), plan(compositions, loads)) == broken


@pytest.mark.parametrize(
    ("loads", "broken"),
    [
        ("near,1,main,Flat,1,1;far1,2,through,Flat,1,1;near2,3,through,Flat,1,1", []),
        ("far1,2,main,Flat,1,1", ["portion"]),
        ("near,1,through,Flat,1,1", ["portion"]),
        ("far1,2,through,Flat,1,1;far2,2,through,Flat,1,2", ["weight"]),  # 20 + 26 t on the long leg.
        ("near,1,main,Flat,1,1;near2,1,main,Flat,1,2;far1,2,through,Flat,1,1", ["weight"]),  # 40 + 25 + 18 t.
    ],
)
def test_rules_of_a_y_shuttle(loads, broken):
    assert rules(y_shuttle(), plan("F,main,Flat,1;F,through,Flat,1", loads)) == broken


def test_the_through_portion_has_its_own_length_limit():
    assert rules(y_shuttle(), plan("F,through,Pocket,1")) == ["length"]


def test_a_ban_on_the_long_leg_binds_only_the_through_portion():
    case = y_shuttle(bans="connection,wagon_type\nfar,Flat")
    assert (rules(case, plan("F,main,Flat,1")), rules(case, plan("F,through,Flat,1"))) == ([], ["ban"])


def test_a_gauge_ban_lets_the_wagon_run_without_that_load():
    case = shuttle(bans="connection,wagon_type,shipment_type\nout,Flat,BOX")
    assert rules(case, plan("F,main,Flat,1")) == []
    assert rules(case, plan("F,main,Flat,1", "heavy,1,main,Flat,1,1")) == ["gauge"]


def test_a_requirement_is_met_only_in_its_own_portion():
    case = y_shuttle(wagon_requirements="family,wagon_type,wagons\nF,Flat,1")
    assert rules(case, plan("F,through,Flat,1")) == ["requirement"]


def test_a_weaker_locomotive_and_the_slack():
    loaded = plan("F,main,Flat,1", "heavy,1,main,Flat,1,1")
    assert rules(edited(shuttle(), "services", 0, max_weight_kg=48_000 - 5e-7), loaded) == []
    (finding,) = hinterland.check(
        "compositions", edited(shuttle(), "services", 0, max_weight_kg=46_800), loaded
    ).violations
    assert str(finding) == "weight: services, row 2: Service 1 weighs 48,000 kg, 1,200 kg over its limit."


def test_warnings_are_not_violations():
    case = edited(shuttle(), "shipments", 0, weight_kg=31_000)
    case = edited(case, "shipments", 1, due="2027-01-04T09:59")
    result = hinterland.check("compositions", edited(case, "families", 0, turnaround_min=121))
    assert [(found.rule, found.row) for found in result.warnings] == [
        ("trainsets", 2),
        ("no-service", 3),
        ("no-wagon", 2),
    ]
    assert result.status == "feasible"


@pytest.mark.parametrize(
    ("required", "changes", "rule"),
    [
        ("F,Pocket,2", {"max_length_m": 99}, "fleet"),
        ("F,Flat,2\nF,Pocket,1", {}, "length"),
        ("F,Flat,2", {"max_weight_kg": 39_000}, "weight"),
    ],
)
def test_impossible_requirements_name_their_rows(required, changes, rule):
    case = edited(shuttle(wagon_requirements=f"family,wagon_type,wagons\n{required}"), "families", 0, **changes)
    (finding,) = hinterland.check("compositions", case).violations
    assert (finding.rule, finding.table, finding.row) == (rule, "wagon_requirements", 2)


@pytest.mark.parametrize(
    ("weight_kg", "complaint"),
    [
        (48_000, "BOX of 48,000 kg is too heavy for Flat; the most is 30,000 kg."),
        (28_000, "no combination of Flat takes BOX of 28,000 kg in position 1 and BOX of 10,000 kg in position 2."),
    ],
)
def test_a_broken_scheme_is_blamed_on_the_heavy_box_and_not_on_its_neighbour(weight_kg, complaint):
    case = edited(shuttle(), "shipments", 0, weight_kg=weight_kg)
    loads = plan("F,main,Flat,1", "heavy,1,main,Flat,1,1;light1,1,main,Flat,1,2")
    (finding,) = hinterland.check("compositions", case, loads).violations
    assert (finding.row, finding.message) == (2, f"heavy on service 1 does not fit on wagon 1: {complaint}")
