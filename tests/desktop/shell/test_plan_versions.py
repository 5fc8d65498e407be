"""A solve can be undone, and what a solver made is never overwritten."""

from tests.support.drayage import road


def plan_names(user):
    return [plan.name for plan in user.window.document.plans]


def on_the_job(user, job, key):
    page = user.go_to("Dispatch")
    bar = page.gantt.bars.item.tolist().index(page.plan.problem.jobs.numbers[job])
    user.click(page.gantt, page.gantt.rectangle_of(bar).center())
    user.keys(key)


def test_undo_after_solve_again_takes_the_solve_back_and_leaves_the_lock(opened):
    """It used to undo the lock, in the plan that was no longer on screen."""
    user = opened(road())
    user.solve()
    document = user.window.document
    first = document.plan
    on_the_job(user, "out", "L")
    user.solve("Solve again")
    second = document.plan
    assert document.plans == [first, second]
    user.keys("Ctrl+Z")
    assert (document.plans, document.plan) == ([first], first)
    assert len(user.table("routes").where(locked="yes")) == 1
    user.keys("Ctrl+Y")
    assert (document.plans, document.plan) == ([first, second], second)


def test_undoing_the_first_solve_leaves_no_plan(opened):
    user = opened(road())
    user.solve()
    user.keys("Ctrl+Z")
    document = user.window.document
    assert (document.plan, document.project.plans(document.scenario.id)) == (None, [])


def test_an_edit_by_hand_goes_to_one_copy_of_the_solvers_plan(opened):
    user = opened(road())
    user.solve()
    document = user.window.document
    solved = document.plan
    on_the_job(user, "out", "Del")
    assert "is kept" in user.window.statusBar().currentMessage()
    on_the_job(user, "in", "Del")
    assert (plan_names(user), len(user.table("routes"))) == ([solved.name, f"{solved.name}, edited"], 1)
    assert len(document.project.read(solved.id).tables["routes"]) == 3
    assert len(document.project.read(document.plan.id).tables["routes"]) == 1
    user.keys("Ctrl+Z")
    user.keys("Ctrl+Z")
    assert (document.plans, document.plan, len(user.table("routes"))) == ([solved], solved, 3)
    user.keys("Ctrl+Y")
    assert (document.plan.name, len(user.table("routes"))) == (f"{solved.name}, edited", 2)


def test_a_scenario_opens_on_the_plan_that_was_last_on_screen(opened):
    user = opened(road())
    user.solve()
    mine = user.window.document.plan
    user.choose("New empty plan")
    user.pick(user.window.toolbar.plan_box, mine.name)
    with user.answering(user.typing("Jam")):
        user.choose("Duplicate the scenario")
    user.pick(user.window.toolbar.scenario_box, "Base")
    assert user.window.document.plan == mine
