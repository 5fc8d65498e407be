"""Cases small enough to work out by hand."""

import csv
from pathlib import Path

import hinterland
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.registry import PLANNERS

ROOT = Path(__file__).parents[2]
TINY = ROOT / "tests" / "data" / "tiny"
TINY_OPTIMUM = 2285.27
EXAMPLE = ROOT / "projects" / "alpine-shuttles"
PLANNER = PLANNERS["compositions"]


def tables(**texts):
    """Tables from indented CSV text."""
    return {
        name: hinterland.table(name, csv.DictReader(line.strip() for line in text.strip().splitlines()))
        for name, text in texts.items()
    }


def rows(headers, **texts):
    """Tables from rows that are separated by semicolons. The last columns of a row may be left out."""
    return tables(**{name: f"{headers[name]};{text}".replace(";", "\n") for name, text in texts.items()})


def solver(planner):
    def solve(case, method="auto", *, time_limit=20, start=None, seed=0, **settings):
        return hinterland.solve(
            planner, case, method=method, time_limit=time_limit, start=start, seed=seed, settings=settings
        )

    return solve


def rules_of(result):
    return [finding.rule for finding in result.violations]


def faults_of(planner, case):
    return [(fault.table, fault.row, fault.column) for fault in PLANNERS[planner].faults(case)]


def shuttle(**changes):
    """One trainset, two departures on one day, and two kinds of wagon.

    A Flat takes two boxes of 20 t or one of 30 t, and costs 10. A Pocket takes a trailer and costs 25.
    """
    usual = {
        "families": """
            family,trainsets,max_length_m,max_weight_kg
            F,1,45,150000""",
        "connections": """
            connection,family,origin,destination
            out,F,A,B
            back,F,B,A""",
        "services": """
            service,connection,departure,arrival
            1,out,2027-01-04T06:00,2027-01-04T10:00
            2,back,2027-01-04T12:00,2027-01-04T16:00
            3,out,2027-01-04T18:00,2027-01-04T22:00""",
        "wagon_types": """
            wagon_type,length_m,tare_kg,available,cost_per_day,scheme
            Flat,20,20000,2,10,flat
            Pocket,25,30000,1,25,pocket""",
        "loading_schemes": """
            scheme,combination,position,shipment_types,max_weight_kg
            flat,two,1,BOX,20000
            flat,two,2,BOX,20000
            flat,one,1,BOX,30000
            pocket,only,1,TRL,35000""",
        "shipments": """
            shipment,connection,shipment_type,weight_kg,revenue,release,due
            heavy,out,BOX,28000,100,2027-01-04T00:00,2027-01-04T11:00
            light1,out,BOX,10000,70,2027-01-04T00:00,2027-01-04T11:00
            light2,out,BOX,15000,60,2027-01-04T00:00,2027-01-04T11:00
            trailer,out,TRL,30000,90,2027-01-04T00:00,2027-01-05T00:00""",
    }
    return tables(**usual | changes)


def y_shuttle(**changes):
    """Service 1 (A to B) shares its train with service 2 (A to C). Service 3 is a short leg that runs alone."""
    usual = {
        "families": """
            family,trainsets,max_length_m,max_weight_kg,through_trainsets,through_max_length_m,through_max_weight_kg
            F,1,45,80000,1,20,45000""",
        "connections": """
            connection,family,origin,destination,leg
            out,F,A,B,short
            far,F,A,C,long""",
        "services": """
            service,connection,departure,arrival,coupled_to
            1,out,2027-01-04T06:00,2027-01-04T10:00,
            2,far,2027-01-04T06:00,2027-01-04T14:00,1
            3,out,2027-01-04T18:00,2027-01-04T22:00,""",
        "shipments": """
            shipment,connection,shipment_type,weight_kg,revenue,release,due
            near,out,BOX,20000,100,2027-01-04T00:00,2027-01-05T00:00
            near2,out,BOX,5000,40,2027-01-04T00:00,2027-01-05T00:00
            far1,far,BOX,18000,200,2027-01-04T00:00,2027-01-05T00:00
            far2,far,BOX,8000,50,2027-01-04T00:00,2027-01-05T00:00""",
    }
    return shuttle(**usual | changes)


def plan(compositions="", loads=""):
    """Rows are separated by semicolons; `locked` may be left out."""
    return tables(
        compositions="family,portion,wagon_type,wagons,locked\n" + compositions.replace(";", "\n"),
        loads="shipment,service,portion,wagon_type,wagon,position,locked\n" + loads.replace(";", "\n"),
    )


def reading(case, plan_tables):
    return Plan(PLANNER.problem(case), plan_tables)


def rules(case, plan_tables):
    return [finding.rule for finding in hinterland.check("compositions", case, plan_tables).violations]


def edited(case, name, row, **values):
    rows = list(case[name].rows())
    rows[row] |= values
    return {**case, name: hinterland.table(name, rows)}


def counts(result):
    return {(row["portion"], row["wagon_type"]): row["wagons"] for row in result.plan["compositions"].rows()}


def carried(result):
    return dict(zip(result.plan["loads"]["shipment"], result.plan["loads"]["service"], strict=True))
