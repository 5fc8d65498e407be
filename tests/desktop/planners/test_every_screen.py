import pytest

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland_desktop.theme import theme


def walk(user):
    """Opens and paints every page. None may widen the window."""
    for title in user.window.bench.entries:
        assert not user.go_to(title).grab().isNull()
    return user.window.width()


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_page_opens_on_an_empty_project(user, planner):
    user.window.files.new()
    user.go_to(planner.label)
    walk(user)
    user.choose("New empty plan")
    assert walk(user) == 1366


@pytest.mark.parametrize("planner", PLANNERS.values(), ids=PLANNERS)
def test_every_page_shows_the_solved_example_in_the_dark(user, planner):
    user.click(user.window.start_page.links[f"{planner.label}, small"])
    user.wait_until(lambda: user.window.has_project and not user.window.solver.is_running)
    user.solve(seconds=0.5)
    user.choose("New empty plan")
    user.keys("Ctrl+Z")
    theme.apply("Dark")
    assert (walk(user), user.session.assessment.violations) == (1366, ())
    assert user.session.document.inputs.keys() >= {
        name for name, table in hinterland.example(planner.name).items() if len(table)
    }
