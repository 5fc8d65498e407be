import json

import pytest
from click.testing import CliRunner

from hinterland import cli


@pytest.fixture
def run(tmp_path, monkeypatch, kernels):
    """Runs a command in an empty folder, and returns its JSON or all that it printed."""
    monkeypatch.chdir(tmp_path)

    def run_command(line, *more, code=0):
        result = CliRunner().invoke(cli.hinterland, [*line.split(), *map(str, more)], catch_exceptions=False)
        assert result.exit_code == code, result.output
        return json.loads(result.stdout) if "--json" in line else result.output

    return run_command
