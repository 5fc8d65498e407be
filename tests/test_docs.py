"""The manual says what the product does."""

import re
import runpy

import pytest

import hinterland
from hinterland import limits
from hinterland.cli import hinterland as command_line
from hinterland.planners.registry import PLANNERS
from tests.support.cases import ROOT

DOCS = ROOT / "docs"
SCRIPTING = (DOCS / "scripting.md").read_text(encoding="utf-8")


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
    page = (DOCS / "spreadsheets.md").read_text(encoding="utf-8").lower()
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [limit for limit in stated if f"| {limit.what.lower()} | {limit.most:,} |" not in page] == []


def test_the_python_example_runs(tmp_path, monkeypatch, capsys, kernels):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", SCRIPTING, re.DOTALL)[1], {})
    assert capsys.readouterr().out.startswith("feasible")


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[#)]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
