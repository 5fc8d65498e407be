"""Names that one project holds side by side must be unique."""

from copy import copy
from dataclasses import replace

import pytest

from hinterland.planners.registry import PLANNERS, DuplicateName, check_setting_names, tables_of
from hinterland.tables.shared import LOCATIONS

BARGES = PLANNERS["barges"]
DEPOTS = PLANNERS["depots"]


def barges_with(**declarations):
    planner = copy(BARGES)
    vars(planner).update(declarations)
    return planner


def test_two_planners_cannot_declare_a_table_of_the_same_name():
    twin = replace(BARGES.outputs[0], name="container_moves")
    with pytest.raises(DuplicateName, match="container_moves"):
        tables_of([DEPOTS, barges_with(outputs=(twin,))])


def test_a_shared_table_may_be_declared_by_all():
    assert LOCATIONS in BARGES.inputs and LOCATIONS in DEPOTS.inputs
    assert tables_of([DEPOTS, BARGES])["locations"] is LOCATIONS


def test_two_planners_cannot_declare_a_setting_of_the_same_name():
    twin = replace(BARGES.settings[0], name="lookahead")
    with pytest.raises(DuplicateName, match="barges and depots both declare lookahead"):
        check_setting_names([DEPOTS, barges_with(settings=(twin,))])


def test_a_parameter_cannot_have_the_name_of_a_setting():
    twin = replace(BARGES.settings[0], name="ap_need")
    with pytest.raises(DuplicateName, match="parameter ap_need"):
        check_setting_names([DEPOTS, barges_with(settings=(twin,))])
