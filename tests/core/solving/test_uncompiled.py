"""CONTRIBUTING.md promises that kernels can be run as plain Python, for debugging."""

import json
import os
import subprocess
import sys

import pytest

from hinterland.solving.jit_records import record
from tests.support.cases import ROOT


@pytest.mark.parametrize(("planner", "case"), [("drayage", "drayage-tiny"), ("compositions", "tiny")])
def test_kernels_with_records_and_bit_sets_run_as_plain_python(planner, case, tmp_path):
    command = ["solve", planner, ROOT / "tests" / "data" / case, "--work-limit", "0.001", "--json"]
    uncompiled = os.environ | {"NUMBA_DISABLE_JIT": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-m", "hinterland", *command], env=uncompiled)
    assert json.loads(printed)["violations"] == []


def test_a_field_cannot_have_a_name_that_plain_python_would_read_as_numpys_own():
    with pytest.raises(ValueError, match="size"):
        record(size="i4")
