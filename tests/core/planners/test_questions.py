"""What the questions of the page What if do to the input."""

import pytest

import hinterland
from hinterland.api.sweeps.design import Sweep
from hinterland.planners.registry import PLANNERS
from tests.support.depots import tiny
from tests.support.drayage import road


def asked(planner, tables, name, value):
    sweep = Sweep(planner, {name: [str(value)]})
    sweep.check(tables)
    return sweep.job(tables, sweep.combinations[0]).tables


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_question_changes_the_input_and_leaves_it_sound(planner):
    tables = planner.own_tables(hinterland.example(planner.name))
    assert {"demand", "fleet"} <= {question.column.name.partition("_")[0] for question in planner.questions}
    for question in planner.questions:
        now = question.present(tables)
        values = (now, -30, 30) if question.column.unit else (now, now - 1, now + 1)
        same, *others = (planner.fingerprint(asked(planner.name, tables, question.column.name, v)) for v in values)
        assert same == planner.fingerprint(tables)
        assert len({same, *others}) == 3, question.words


def test_depots_demand_is_scaled_as_forecast_and_as_it_happened():
    """Only the forecast used to be scaled, so that more demand seemed to cost less."""
    case = tiny(depot_flows="Venlo,1,0,3,,4;Venlo,2,0,3,,6;Venlo,3,0,4")
    flows = asked("depots", case, "demand_percent", 10)["depot_flows"]
    assert flows["demand"].tolist() == [3, 4, 4]  # 11 in all, though no single 3.3 or 4.4 rounds upward.
    assert flows.cells["actual_demand"].to_list() == [4, 7, None]


def test_more_shipments_are_spread_over_the_connections_and_include_those_of_fewer():
    case = hinterland.example("compositions")
    given = case["shipments"]
    fewer, more, most = (asked("compositions", case, "demand_percent", p)["shipments"] for p in (-50, 50, 150))
    assert [len(table) / len(given) for table in (fewer, more, most)] == pytest.approx([0.5, 1.5, 2.5], abs=0.001)
    assert set(fewer["shipment"]) < set(given["shipment"]) < set(more["shipment"]) < set(most["shipment"])
    for connection in set(given["connection"]):
        assert len(more.where(connection=connection)) == pytest.approx(
            1.5 * len(given.where(connection=connection)), abs=3
        )


def test_a_fleet_is_shared_among_the_depots():
    def trucks(first, second):
        day = "2027-03-09T06:00,2027-03-09T14:00"
        depots = f"depot,opens,closes,trucks,location\nN,{day},{first},Yard\nS,{day},{second},Yard"
        return asked("drayage", road(truck_depots=depots), "fleet_trucks", 8)["truck_depots"]["trucks"].tolist()

    assert (trucks(3, 9), trucks(3, "")) == ([2, 6], [4, 4])
