"""The manual says what the product does."""

import re
import runpy
import shlex
import shutil

import pytest
from click.testing import CliRunner

import hinterland
from hinterland import limits
from hinterland.cli import hinterland as command_line
from hinterland.planners.registry import PLANNERS
from hinterland_desktop.shell.manual import as_html
from tests.support.cases import ROOT

DOCS = ROOT / "docs"
SCRIPTING = (DOCS / "scripting.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


def commands_in(page):
    blocks = "".join(re.findall(r"```sh\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)).replace("\\\n", "")
    return [shlex.split(line, comments=True)[1:] for line in blocks.splitlines() if line.startswith("hinterland ")]


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_the_page_of_tables_is_up_to_date(planner):
    script = runpy.run_path(DOCS / "make_reference.py")
    assert script["path_of"](planner).read_text(encoding="utf-8") == script["page"](planner)


def test_every_command_option_and_public_name_is_described():
    options = [word for command in command_line.commands.values() for each in command.params for word in each.opts]
    words = [
        *(f"hinterland {name}" for name in command_line.commands),
        *(word for word in options if word.startswith("--")),
    ]
    assert [word for word in (*words, *(f"`{name}" for name in hinterland.__all__)) if word not in SCRIPTING] == []


def test_every_limit_is_stated():
    page = (DOCS / "limits.md").read_text(encoding="utf-8").lower()
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [limit for limit in stated if f"| {limit.what.lower()} | {limit.most:,} |" not in page] == []


def test_the_python_example_runs(tmp_path, monkeypatch, capsys, kernels):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", SCRIPTING, re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("feasible")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere_and_stay_in_the_manual(page):
    for target, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / (target or page.name)
        assert file.exists() and ".." not in target, target
        assert not anchor or f'name="{anchor}"' in as_html(file), anchor


@pytest.mark.parametrize("page", [page for page in PAGES if commands_in(page)], ids=lambda page: page.name)
def test_commands_work_as_written(page, tmp_path, monkeypatch, kernels):
    """But with a time limit that suits a test."""
    shutil.copytree(ROOT / "projects", tmp_path / "projects")
    monkeypatch.chdir(tmp_path)
    for words in commands_in(page):
        hurry = ["--time-limit", "0.5"] * (words[0] in ("solve", "sweep", "study"))
        result = CliRunner().invoke(command_line, [*words, *hurry], catch_exceptions=False)
        assert result.exit_code == 0, result.output
