"""Update the plan, its list of changes, and now."""

from datetime import datetime

import openpyxl

from hinterland_desktop.shell.changes_dialog import ChangesDialog
from tests.support.cases import plan, shuttle
from tests.support.user import filling, lines_of, press_button

WAGON_AND_HEAVY = plan("F,main,Flat,1", "heavy,1,main,Flat,1,1")


def update(user):
    user.keys("F7")
    user.wait_until(lambda: not user.window.solver.is_running)
    user.settle()


def test_an_update_lists_what_it_added_and_can_be_exported_and_taken_back(opened, file_dialog, tmp_path):
    user = opened(shuttle(), WAGON_AND_HEAVY)
    document = user.window.document
    before = document.plan
    seen = []

    def export_and_take_back(dialog):
        assert isinstance(dialog, ChangesDialog)
        seen.extend(lines_of(dialog.list))
        file_dialog(tmp_path / "changes.xlsx")
        press_button(dialog, "Export…")
        press_button(dialog, "Take it back")

    with user.answering(export_and_take_back):
        update(user)
    changes = {line["What"]: line["Change"] for line in seen}
    assert (changes["light1"], changes["light2"], changes.get("heavy")) == ("Added", "Added", None)
    exported = list(openpyxl.load_workbook(tmp_path / "changes.xlsx")["Report changes"].values)[1:]
    assert [row[2] for row in exported] == [line["What"] for line in seen]
    assert (document.plans, document.plan) == ([before], before)


def test_a_kept_update_shows_its_list_again_and_a_second_one_changes_nothing(opened):
    user = opened(shuttle(), WAGON_AND_HEAVY)
    with user.answering("Keep"):
        update(user)
    with user.answering("Close") as shown:
        user.choose("Show the changes")
    assert shown == ["What has changed"]
    plans = user.window.document.plans
    update(user)
    assert user.window.statusBar().currentMessage() == "Nothing was changed."
    assert user.window.document.plans[: len(plans)] == plans


def test_the_list_also_has_what_was_changed_by_hand_since_the_last_solve(opened):
    """A box that was put on hold was off the train before the update began, so the yard never heard of it."""
    user = opened(shuttle())
    user.solve()
    loads = user.table("loads")
    held = loads["shipment"][0]
    shipments = user.table("shipments")
    on_hold = shipments.put(shipments.where(shipment=held), {"on_hold": "yes"})
    user.window.document.edit("Hold", {"shipments": on_hold, "loads": loads.without([0])})
    seen = []

    def read(dialog):
        seen.extend((line["Change"], line["What"]) for line in lines_of(dialog.list))
        press_button(dialog, "Keep")

    with user.answering(read):
        update(user)
    assert ("Dropped", held) in seen


def test_now_is_typed_as_a_time_drawn_in_the_chart_and_kept_by_a_fresh_solve(opened):
    user = opened(shuttle(), WAGON_AND_HEAVY)
    with user.answering(filling("Set", compositions_now="4.1.2027 9:00")):
        user.choose("Set now")
    minutes = (datetime(2027, 1, 4, 9) - datetime(1970, 1, 1)).total_seconds() / 60
    assert user.go_to("Trains").gantt.bars.now == minutes
    user.solve()
    loads = user.table("loads")
    assert loads["shipment"][loads.where(service="1")].tolist() == ["heavy"]
    assert user.window.width() == 1366 and all(button.isVisible() for button in user.window.toolbar.buttons.values())
