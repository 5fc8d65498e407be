"""Today's trainset above the planned one, whose wagons can be added, removed, swapped and locked."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.locking import lock_wagons
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import WHOLE
from hinterland.planners.compositions.tables import MAIN, THROUGH
from hinterland.planners.compositions.train import Wagon
from hinterland.tables.arrays import Ints, texts, totals
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.gauge import Gauge
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.compositions.cars import changed_cars
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.session.session import Session

_SCALES = (4.4, 4.4)
"""The same for both trains, so that they can be compared."""


class CompositionsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.family = -1
        self.families = ListingView("There are no families yet.")
        self.today = WagonStrip("Not given.", scales=_SCALES)
        self.planned = WagonStrip("No wagons yet. Choose a type below and press Add.", scales=_SCALES)
        self.types = ListingView("There are no wagon types yet.")
        self.portion = widgets.combo(["main portion", "through portion"], letters=12)
        self.length = Gauge("m")
        self.through_length = Gauge("m")
        self._through = widgets.label("through", "muted")
        self._about_today = widgets.label(tone="muted")
        self.add = widgets.local_action(
            self, "Add", self._add, symbol="plus", keys="Ins", tip="Add a wagon of the type chosen in the list"
        )
        self.swap = widgets.local_action(
            self,
            "Swap",
            self._swap,
            symbol="swap-horizontal",
            keys="F2",
            tip="Replace the selected wagon with one of the type chosen in the list",
        )
        self.remove = widgets.local_action(
            self, "Remove", self._remove, symbol="minus", keys=QKeySequence.StandardKey.Delete
        )
        self.lock = widgets.local_action(
            self,
            "Lock",
            self._lock,
            symbol="lock-outline",
            keys="L",
            tip="Lock or unlock the number of wagons of the selected type",
        )
        self.lock_family = widgets.local_action(
            self, "Lock family", self._lock_family, symbol="lock", tip="Lock or unlock its wagons and all its loads"
        )
        other_tools = [widgets.tool(action) for action in (self.swap, self.remove, self.lock, self.lock_family)]
        trains = widgets.column(
            widgets.row(widgets.label("Today", bold=True), self._about_today, None),
            self.today.scroller,
            widgets.row(
                widgets.label("Planned", bold=True),
                widgets.label("green: added", "muted"),
                None,
                self.length,
                self._through,
                self.through_length,
            ),
            self.planned.scroller,
        )
        below = widgets.column(widgets.row(widgets.tool(self.add), self.portion, *other_tools, None), self.types)
        right = widgets.split(
            "composition", Qt.Orientation.Vertical, (widgets.boxed(trains), 3), (widgets.boxed(below), 2)
        )
        self.content.setLayout(
            widgets.column(
                widgets.split("compositions", Qt.Orientation.Horizontal, (self.families, 2), (right, 5)), margin=4
            )
        )
        self.families.row_chosen.connect(lambda row: session.select("families", self.families.first_cell(row)))
        self.types.row_chosen.connect(lambda row: session.select("wagon_types", self.types.first_cell(row)))
        self.types.row_activated.connect(self.add.trigger)
        self.planned.car_picked.connect(self._pick)

    def refresh(self) -> None:
        plan = self.plan
        families = self.plan.problem.families
        shipments = self.plan.problem.shipments
        offered = np.bincount(shipments.family, minlength=len(families))
        series = [
            Series("Family", families.names),
            Series("Wagons", plan.wagons.sum(axis=(1, 2)), Style.COUNT),
            Series(
                "Accepted",
                totals(shipments.family, plan.carried, len(families)) / np.where(offered, offered, np.nan),
                Style.SHARE,
            ),
        ]
        self.families.show_listing(Listing("Families", series))

    def follow_selection(self) -> None:
        plan = self.plan
        problem = self.plan.problem
        selection = self.session.selection
        self.content.setEnabled(len(problem.families) > 0)
        if not len(problem.families):
            return
        before = self.family
        family = problem.families.numbers.get(selection["families"], 0)
        self.family = family
        types = problem.wagon_types
        self.families.follow(problem.families.names[family])
        planned = changed_cars(problem, plan.wagons[family], problem.initial[family], "good")
        self.planned.show_cars([replace(car, locked=bool(plan.locked[family][car.key.kind])) for car in planned])
        self.today.show_cars(changed_cars(problem, problem.initial[family], plan.wagons[family], "warning"))
        if family != before or self.planned.selected not in [car.key for car in planned]:
            self.planned.selected = None
        today_m = formats.number(problem.initial[family].sum(axis=0) @ types.length_m)
        trainsets = formats.counted(problem.families.trainsets[family, MAIN], "trainset")
        self._about_today.setText(f"{today_m} m, {trainsets}; orange: to be removed")
        self.length.show_use(
            plan.length_m[family, WHOLE], problem.families.max_length_m[family, WHOLE], "The whole train"
        )
        self.through_length.show_use(
            plan.length_m[family, THROUGH], problem.families.max_length_m[family, THROUGH], "The through portion"
        )
        for part in (self.portion, self._through, self.through_length):
            part.setVisible(bool(problem.has_long_leg[family]))
        idle = types.available - plan.fleet_used
        needed = problem.families.trainsets[family, MAIN]
        notes = np.select([~problem.allowed[family].any(axis=0), idle < needed], ["banned here", "too few idle"], "")
        series = [
            Series("Wagon type", types.names),
            Series("Length (m)", types.length_m, Style.DECIMAL),
            Series("Cost per day", types.cost_per_day, Style.DECIMAL),
            Series("Today", problem.initial[family].sum(axis=0), Style.COUNT),
            Series("Planned", plan.wagons[family].sum(axis=0), Style.COUNT),
            Series("Idle", idle, Style.COUNT),
            Series("Note", texts(notes.tolist())),
        ]
        self.types.show_listing(Listing("Wagon types", series))
        self.types.follow(selection["wagon_types"])
        self._enable()

    def _pick(self, wagon: Wagon) -> None:
        self.planned.selected = Wagon(*wagon)
        self.portion.setCurrentIndex(self.planned.selected.portion)
        self.planned.update()
        self._enable()

    def _enable(self) -> None:
        wagon: Wagon | None = self.planned.selected
        for action in (self.swap, self.remove, self.lock):
            action.setEnabled(wagon is not None)
        self.lock.setText("Unlock" if wagon and self.plan.locked[self.family][wagon.kind] else "Lock")
        self.lock_family.setText("Unlock family" if self._is_locked() else "Lock family")

    def _is_locked(self) -> bool:
        locked = self.plan.locked[self.family]
        return bool(locked.any() and locked[self.plan.problem.allowed[self.family]].all())

    def _chosen_type(self) -> int:
        if (row := self.types.view.current_row()) < 0:
            raise HinterlandError("Choose a wagon type in the list first.")
        return row

    def _add(self) -> None:
        portion = self.portion.currentIndex() if self.plan.problem.has_long_leg[self.family] else MAIN
        wagon_type = self._chosen_type()
        wagons = self.plan.wagons[self.family].copy()
        wagons[portion, wagon_type] += 1
        self._recompose(f"Add {self.plan.problem.wagon_types.names[wagon_type]}", wagons)

    def _remove(self) -> None:
        old: Wagon = self.planned.selected
        wagons = self.plan.wagons[self.family].copy()
        wagons[old.kind] -= 1
        self._recompose(f"Remove {self.plan.problem.wagon_types.names[old.wagon_type]}", wagons)

    def _swap(self) -> None:
        old: Wagon = self.planned.selected
        new_type = self._chosen_type()
        wagons = self.plan.wagons[self.family].copy()
        wagons[old.kind] -= 1
        wagons[old.portion, new_type] += 1
        names = self.plan.problem.wagon_types.names
        self._recompose(f"Swap {names[old.wagon_type]} for {names[new_type]}", wagons)

    def _recompose(self, what: str, wagons: Ints) -> None:
        label = f"{what} in {self.plan.problem.families.names[self.family]}"
        commands.recompose(self.session, label, self.family, wagons)

    def _lock(self) -> None:
        which = np.zeros(self.plan.wagons.shape[1:], dtype=bool)
        which[self.planned.selected.kind] = True
        lock = not self.plan.locked[self.family][which].all()
        label = (
            f"{'Lock' if lock else 'Unlock'} {self.plan.problem.wagon_types.names[self.planned.selected.wagon_type]}"
        )
        self.session.document.edit(label, lock_wagons(self.session.plan_to_edit(Plan), self.family, which, lock))

    def _lock_family(self) -> None:
        commands.lock_family(self.session, not self._is_locked(), self.family)
