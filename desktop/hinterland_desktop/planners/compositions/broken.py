"""Which services and wagons the checker's findings are about."""

import numpy as np

from hinterland.planners.compositions.plan import Plan
from hinterland.tables.arrays import Texts
from hinterland.tables.table import FIRST_ROW
from hinterland_desktop.session.assessment import Assessment


def broken_wagons(plan: Plan, assessment: Assessment) -> Texts:
    """[family, portion, wagon type]: the words of a rule that this count breaks, or none."""
    problem = plan.problem
    rules = np.full(problem.shape, "", dtype=object)
    for table in (plan.composition_table, problem.tables["wagon_requirements"]):
        places = np.array(problem.places(table))
        for found in assessment.violations:
            if found.table == table.name and found.row and min(place := places[:, found.row - FIRST_ROW]) >= 0:
                family, portion, wagon_type = place
                if found.rule == "length":
                    rules[family][plan.wagons[family] > 0] = found.message
                elif found.rule == "fleet":
                    rules[:, :, wagon_type][plan.wagons[:, :, wagon_type] > 0] = found.message
                else:
                    rules[family, portion, wagon_type] = found.message
    return rules


def first_rules(rules: Texts) -> dict[int, str]:
    """For each entry of the first axis that breaks a rule, the words of one."""
    return {int(place[0]): rules[tuple(place)] for place in np.argwhere(rules != "")[::-1]}


def broken_services(plan: Plan, assessment: Assessment) -> dict[int, str]:
    """The services that are too heavy, or whose trainset or one of whose loads breaks a rule, each with its words."""
    of_families = first_rules(broken_wagons(plan, assessment))
    families = plan.problem.services.family.tolist()
    rules = {service: of_families[family] for service, family in enumerate(families) if family in of_families}
    of_rows = assessment.broken_rows("loads")
    for load in np.flatnonzero(np.isin(plan.load_rows, list(of_rows))):
        rules[int(plan.loads.service[load])] = of_rows[plan.load_rows[load]]
    return rules | assessment.broken_rows("services")
