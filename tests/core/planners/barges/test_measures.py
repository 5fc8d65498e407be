"""The figures by which service types are compared."""

from hinterland.planners.barges.measures import measures
from hinterland.planners.barges.problem import Service
from tests.support.barges import BEST, one_inland_port, plan_of, reading, tiny


def test_an_operators_capacity_is_used_by_the_empties_of_its_clients_too():
    assert measures(reading(tiny(), plan_of(*BEST))) == {
        "roundtrips_sailed": 1.0,
        "time_used": round((42.844 + 31.34) / 144, 4),
        "capacity_into_sea": (20 + 60) / 200,
        "capacity_out_of_sea": (30 + 50 + 60 + 40) / 200,
        "weekly_teu": 260,
        "share_empty": round(50 / 260, 4),
        "share_by_barge": round(260 / 310, 4),
    }


def test_a_lines_capacity_is_used_by_loaded_boxes_only():
    plan = plan_of("R1,Barge,1,6", "R1,Genk,down;R1,Sea,down;R1,Genk,up", "R1,export,30;R1,import,10;R1,,20,Sea,Genk")
    found = measures(reading(one_inland_port(exports=30, imports=10), plan))
    assert (found["capacity_into_sea"], found["capacity_out_of_sea"], found["weekly_teu"]) == (0.3, 0.1, 60)


def test_a_vessel_of_the_service_type_that_stays_idle_counts_as_not_sailing():
    plan = reading(tiny(vessels="Barge,100,2560,6.8,2/3;Idle,100,9999,9,3"), plan_of(*BEST))
    assert measures(plan, [Service(vessel=0, per_week=2), Service(vessel=1, per_week=3)])["roundtrips_sailed"] == 2 / 5
