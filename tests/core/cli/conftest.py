import json
from pathlib import Path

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


@pytest.fixture
def guess(run):
    """Writes the files, imports them all into p.hinterland, and returns what was printed."""

    def import_files(*options, code=0, **files):
        for name, text in files.items():
            Path(f"{name}.csv").write_text(text, encoding="utf-8")
        line = "import --into p.hinterland --guess" + (" --json" if "--json" in options else "")
        return run(line, *(f"{name}.csv" for name in files), *(one for one in options if one != "--json"), code=code)

    return import_files
