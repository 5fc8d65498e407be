import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland.tables.own_columns import own_columns_in
from hinterland.tables.report import Style
from hinterland.tables.stamp import Stamp
from hinterland_desktop.paper.output import Order, usual_paper


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_printout_is_laid_out_and_declares_its_money_and_own_columns(prepared, planner):
    result = hinterland.solve(planner.name, hinterland.example(planner.name), work_limit=0.2, workers=1)
    plan = planner.read(planner.problem(result.tables), result.plan)
    tables = {
        name: table.put(range(len(table)), {"Remark of mine": "fragile"})
        for name, table in {**result.tables, **result.plan}.items()
    }
    assert planner.printouts
    for printout in planner.printouts:
        names = printout.subjects(plan).series[0].values.tolist()
        assert names and len(set(names)) == len(names), printout.title
        sheets = list(printout.sheets(plan, names))
        listings = [section.listing for sheet in sheets for section in sheet.sections]
        styles = {fact.style for sheet in sheets for fact in sheet.facts}
        styles |= {series.style for listing in listings for series in listing.series}
        assert (Style.MONEY in styles) == printout.has_money, printout.title
        assert {name for listing in listings for name in listing.stands_for} >= set(printout.own_columns_of)

        order = Order(printout, plan, tables, Stamp(plan="Monday"), names[:3], own_columns_in(tables))
        pages = list(order.pages(usual_paper()))
        assert list(dict.fromkeys(page.lines[0][0] for page in pages)) == [sheet.title for sheet in sheets[:3]]
        assert all(page.lines[-1][0].startswith("Plan: Monday") for page in pages)
