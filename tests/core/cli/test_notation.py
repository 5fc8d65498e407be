"""Values on the command line are read in the notation that its options choose."""

from pathlib import Path

import pytest

import hinterland
from hinterland.cli.overrides import canonical_settings
from hinterland.tables.parsing import Notation
from tests.support.cases import shuttle


def test_a_setting_is_read_with_the_chosen_decimal_mark():
    given = {"drayage_truck_cost": "1,500", "unknown": "1,500"}
    assert canonical_settings("drayage", given, Notation(",")) == {"drayage_truck_cost": "1.5", "unknown": "1,500"}


@pytest.mark.parametrize(
    "command",
    [
        "solve compositions p.hinterland --set shunt_add_cost=1.5",
        "check compositions p.hinterland --set shunt_add_cost=1.5",
        "sweep compositions p.hinterland --set shunt_add_cost=1.5",
        "study depots p.hinterland --set depot_periods=1.5",
    ],
)
def test_a_setting_that_contradicts_it_is_refused(run, command):
    hinterland.save("p.hinterland", shuttle())
    assert "needs a decimal point" in run(f"{command} --decimal-mark comma", code=2)


def test_a_chosen_decimal_comma_leaves_canonical_files_readable(run):
    Path("locations.csv").write_text("location,latitude,longitude\nA,51.4,6.7\n")
    run("import locations.csv --into p.hinterland --decimal-mark comma")
    assert hinterland.load("p.hinterland")["locations"]["latitude"].tolist() == [51.4]
