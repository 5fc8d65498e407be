from tests.support.cases import edited, shuttle

TIMETABLE = ("families", "connections", "services")


def test_trains_shows_the_timetable_until_there_is_a_plan(opened):
    user = opened(shuttle())
    page = user.go_to("Trains")
    assert page.gantt.isVisible()
    assert sorted(page.gantt.bars.item) == [0, 1, 2]
    assert "Press Solve" in page.next_step.text()
    assert page.next_step.isVisible()
    assert not page.strip.isVisible()
    user.click(page.gantt, page.gantt.rectangle_of(1).center())
    assert user.session.selection["services"] == "2"
    user.choose("New empty plan")
    assert page.strip.isVisible()
    assert not page.next_step.isVisible()


def test_the_timetable_needs_no_shipments_or_wagons(opened):
    page = opened({name: shuttle()[name] for name in TIMETABLE}).go_to("Trains")
    assert page.gantt.isVisible()
    assert len(page.gantt.bars.item) == 3
    assert "Add wagon types and shipments" in page.next_step.text()


def test_a_fault_in_a_shipment_does_not_hide_the_timetable(opened):
    page = opened(edited(shuttle(), "shipments", 0, release="soon")).go_to("Trains")
    assert page.gantt.isVisible()
    assert "Mend the problems" in page.next_step.text()


def test_a_fault_in_the_timetable_hides_it(opened):
    page = opened(edited(shuttle(), "services", 0, departure="soon")).go_to("Trains")
    assert not page.gantt.isVisible()
