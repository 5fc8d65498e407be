"""What is on screen is a function of the document: after anything that a user does, a page looks like a new one."""

import random

import pytest
from PySide6.QtCore import QEvent, QPoint
from PySide6.QtWidgets import QApplication, QLabel

import hinterland
from hinterland.planners.registry import PLANNERS
from hinterland_desktop.charts.canvas import Canvas
from hinterland_desktop.charts.gantt import Gantt
from hinterland_desktop.editors.grid_view import GridView
from hinterland_desktop.shell.inspector import Inspector
from hinterland_desktop.shell.key_figures import figures_of
from tests.support.looks import in_view, looks_of, show_like
from tests.support.user import CTRL, NO_KEYS

STEPS = 16
SEEDS = [1]
QUESTIONNAIRES = {"Compare", "What if", "Study"}
"""These pages show the answer to what was asked on them, which is not in the document."""


class Monkey:
    """Does at random what a planner does on purpose. Each method is one thing, and returns words for it."""

    def __init__(self, user, seed):
        self.user = user
        self.bench = user.window.bench
        self.rng = random.Random(seed)
        self.titles = [title for title in self.bench.entries if title not in QUESTIONNAIRES]

    def act(self):
        deeds = [self.click, self.delete_or_lock, self.drag, self.undo_or_redo, self.switch_plan, self.turn_page]
        (deed,) = self.rng.choices([*deeds, self.type_into_input], weights=[3, 6, 2, 2, 1, 3, 1])
        return f"{deed.__name__} {deed()}"

    def spot(self):
        """A chart or list on the page, and a point on one of its things."""
        page = self.bench.stack.currentWidget()
        views = [*in_view(page, Canvas), *in_view(page, GridView)]
        if not views:
            return page, QPoint(1, 1)
        view = self.rng.choice(views)
        area = view.viewport().rect()
        for _ in range(200):
            point = QPoint(self.rng.randrange(area.width()), self.rng.randrange(area.height()))
            if view.indexAt(point).isValid() if isinstance(view, GridView) else view.has_thing_at(point.toPointF()):
                break
        return view, point

    def click(self):
        view, point = self.spot()
        self.user.click(view, point, self.rng.choice([NO_KEYS, NO_KEYS, CTRL]))
        return type(view).__name__

    def delete_or_lock(self):
        clicked = self.click()
        is_plan = self.bench.entries[self.bench.page_title].section == "Plan"
        key = self.rng.choice(["Del", "Del", "L"])
        if is_plan and self.bench.page_title != "Plan tables":
            self.user.keys(key)
            self.user.keys("Esc")  # In a table, a letter begins an entry.
        return f"{clicked} {key}"

    def drag(self):
        page = self.user.go_to(self.bench.screen_of_planner.home)
        source, start = self.spot()
        target = next(iter(in_view(page, Gantt)), source)
        area = target.rect()
        end = QPoint(self.rng.randrange(area.width()), self.rng.randrange(area.height() // 2))
        self.user.drag(source, start, target, end)

    def undo_or_redo(self):
        self.user.choose(words := self.rng.choice(["Undo", "Undo", "Redo"]))
        return words

    def switch_plan(self):
        box = self.user.window.toolbar.plan_box
        self.user.pick(box, name := box.itemText(self.rng.randrange(box.count())))
        return name

    def turn_page(self):
        self.user.go_to(title := self.rng.choice([self.bench.screen_of_planner.home, self.rng.choice(self.titles)]))
        return title

    def type_into_input(self):
        """A number into any cell, which often makes a problem. Then back to the page."""
        title = self.bench.page_title
        specs = [spec for spec in self.user.window.document.planner.inputs if not spec.shared]
        spec = self.rng.choice([spec for spec in specs if len(self.user.table(spec.name))])
        view = self.user.editor(spec.name).view
        self.user.click_cell(
            view, self.rng.randrange(len(self.user.table(spec.name))), self.rng.randrange(len(spec.columns))
        )
        self.user.type("2\n")
        self.user.keys("Esc")
        self.user.go_to(title)
        return spec.name


def assert_looks_new(bench, history, folder):
    if focused := QApplication.focusWidget():
        focused.clearFocus()
    session = bench.session
    screen = bench.screen_of_planner
    page = bench.entries[bench.page_title].make(session)
    for used, fresh in ((bench.stack.currentWidget(), page), (bench.inspector, Inspector(session, screen))):
        show_like(fresh, used)
        if looks_of(used) != looks_of(fresh):
            used.grab().save(str(folder / "used.png"))
            fresh.grab().save(str(folder / "fresh.png"))
            assert looks_of(used) == looks_of(fresh), (
                f"{bench.page_title}, after {history}; see the pictures in {folder}"
            )
        fresh.deleteLater()
    if session.shown_assessment.result:
        figures = figures_of(session, screen, session.shown_assessment)
        labels = [label.text() for label in in_view(bench.figures, QLabel)]
        assert labels[: 2 * len(figures)] == [text for figure in figures for text in (figure.label, figure.value)]
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("planner", PLANNERS)
def test_after_every_action_the_page_looks_like_one_built_afresh(user, tmp_path, planner, seed):
    project = tmp_path / "Mine.hinterland"
    example = hinterland.example(planner, seed=seed)
    hinterland.save(project, example)
    for other_seed in (1, 2):
        hinterland.save(project, result=hinterland.solve(planner, example, time_limit=0.1, seed=other_seed))
    user.window.files.open(project)
    user.settle()
    monkey = Monkey(user, seed)
    for title in [*monkey.titles, monkey.bench.screen_of_planner.home]:
        user.go_to(title)
    history = []
    for _ in range(STEPS):
        history.append(monkey.act())
        assert_looks_new(monkey.bench, history, tmp_path)
    for title in monkey.titles:
        user.go_to(title)
        assert_looks_new(monkey.bench, history, tmp_path)
    assert user.window.document.is_touched
    user.unexpected.clear()  # Questions and refusals were cancelled. An exception would have failed the test.
