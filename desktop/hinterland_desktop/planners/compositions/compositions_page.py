"""Today's trainset above the planned one, whose wagons can be added, removed, swapped and locked."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from hinterland.errors import HinterlandError
from hinterland.planners.compositions.edits.locking import lock_wagons, locked_families
from hinterland.planners.compositions.plan import Plan
from hinterland.planners.compositions.problem import WHOLE
from hinterland.planners.compositions.tables import COMPOSITIONS, MAIN, PORTIONS, THROUGH
from hinterland.planners.compositions.train import Wagon
from hinterland.tables.arrays import Bools, Ints, texts, totals
from hinterland.tables.report import Listing, Series, Style
from hinterland_desktop import formats, widgets
from hinterland_desktop.charts.gauge import Gauge
from hinterland_desktop.editors.listing_view import ListingView
from hinterland_desktop.planners import changes
from hinterland_desktop.planners.compositions import commands
from hinterland_desktop.planners.compositions.broken import broken_wagons, first_rules
from hinterland_desktop.planners.compositions.cars import changed_cars
from hinterland_desktop.planners.compositions.wagon_strip import WagonStrip
from hinterland_desktop.planners.screen import PlanPage
from hinterland_desktop.planners.tools import DELETE, Tool, Tools
from hinterland_desktop.session.session import Session

_SCALES = (5.4, 5.4)
"""The same for both trains, so that they can be compared."""
_WAGONS = "wagons of a trainset"
"""A single wagon is no row of a table, so the selection keeps it under this topic, a line for each."""


class CompositionsPage(PlanPage[Plan]):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.family = -1
        self.families = ListingView("There are no families yet.")
        self.today = WagonStrip("Not given.", scales=_SCALES, is_picture=True)
        self.planned = WagonStrip("No wagons yet. Choose a type below and press Add.", scales=_SCALES)
        self.types = ListingView("There are no wagon types yet.")
        self.portion = widgets.combo(["main portion", "through portion"], letters=12)
        self.length = Gauge("m")
        self.through_length = Gauge("m")
        self._through = widgets.label("through", "muted")
        self._about_today = widgets.label(tone="muted")
        self._about_plan = widgets.label(tone="muted")
        self.tools = Tools(self, session, self._tools(), self.planned, self.types.view, self.families.view)
        self._arrange()
        commands.share_rows(session, self.families, "families")
        commands.share_rows(session, self.types, "wagon_types")
        self.types.row_activated.connect(widgets.command(lambda: self._add(session)))
        self.planned.cars_chosen.connect(self._choose_wagons)
        self.planned.activated.connect(self.tools.run_default)

    def _tools(self) -> list[Tool]:
        return [
            Tool(
                "Add",
                self._add,
                symbol="plus",
                keys="Ins",
                tip="Add a wagon of each type that is selected in the list",
                needs="wagon_type",
            ),
            Tool(
                "Swap",
                self._swap,
                symbol="swap-horizontal",
                keys="F2",
                tip="Replace the selected wagons with the type that is selected in the list",
                needs="wagon",
                is_default=True,
            ),
            Tool(
                "Remove",
                self._remove,
                symbol="minus",
                keys=DELETE,
                tip="Remove the selected wagons, or one of each selected type",
                needs="removable",
            ),
            Tool(
                "Lock or unlock",
                self._lock,
                symbol="lock-outline",
                keys="L",
                tip="The number of wagons of the selected kinds, or all wagons and loads of the selected families",
                needs="lockable",
            ),
        ]

    def _arrange(self) -> None:
        trains = widgets.column(
            widgets.row(widgets.label("Today", bold=True), self._about_today, None),
            self.today.scroller,
            widgets.row(
                widgets.label("Planned", bold=True),
                self._about_plan,
                None,
                self.length,
                self._through,
                self.through_length,
            ),
            self.planned.scroller,
        )
        below = widgets.column(widgets.row(*self.tools.buttons(), None, self.portion), self.types)
        right = widgets.split(
            "composition", Qt.Orientation.Vertical, (widgets.boxed(trains), 2), (widgets.boxed(below), 1)
        )
        across = widgets.split("compositions", Qt.Orientation.Horizontal, (self.families, 2), (right, 5))
        self.content.setLayout(widgets.column(across, margin=4))

    def refresh(self) -> None:
        plan = self.plan
        families = plan.problem.families
        shipments = plan.problem.shipments
        offered = np.bincount(shipments.family, minlength=len(families))
        carried = totals(shipments.family, plan.carried, len(families))
        series = [
            Series("Family", families.names),
            Series("Wagons", plan.wagons.sum(axis=(1, 2)), Style.COUNT),
            Series("Accepted", carried / np.where(offered, offered, np.nan), Style.SHARE),
        ]
        self._broken = broken_wagons(plan, self.assessment)
        self.families.show_listing(Listing("Families", series))
        self.families.flags.show_flags(np.flatnonzero(locked_families(plan)).tolist(), first_rules(self._broken))

    def follow_selection(self) -> None:
        problem = self.plan.problem
        selection = self.session.selection
        self.content.setEnabled(len(problem.families) > 0)
        families = commands.numbers_of(problem.families, selection.all_of("families"))
        wagon_types = commands.numbers_of(problem.wagon_types, selection.all_of("wagon_types"))
        if not len(problem.families):
            for strip in (self.today, self.planned):
                strip.show_cars([])
            return
        self.family = families[-1] if families else 0
        self.families.select_rows(families or [self.family])
        self._show_trainsets()
        self._show_types()
        self.types.select_rows(wagon_types)
        cars = {self._name_of(car.key): car.key for car in self.planned.cars}
        self.planned.select([cars[name] for name in selection[_WAGONS].splitlines() if name in cars])
        self.tools.enable(
            wagon_type=bool(wagon_types),
            wagon=bool(self.planned.selected),
            removable=bool(self._to_remove().any()),
            lockable=bool(selection.chosen("families") or self._chosen_kinds().any()),
        )

    def _show_trainsets(self) -> None:
        plan = self.plan
        problem = plan.problem
        family = self.family
        planned = []
        for car in changed_cars(problem, plan.wagons[family], problem.initial[family], "good"):
            rule = self._broken[family][car.key.kind]
            is_locked = bool(plan.locked[family][car.key.kind])
            planned.append(replace(car, locked=is_locked, broken=bool(rule), tip=f"{car.tip}\n{rule}".strip()))
        self.planned.show_cars(planned)
        self.today.show_cars(changed_cars(problem, problem.initial[family], plan.wagons[family], "warning"))
        today_m = formats.number(problem.initial[family].sum(axis=0) @ problem.wagon_types.length_m)
        trainsets = formats.counted(problem.families.trainsets[family, MAIN], "trainset")
        self._about_today.setText(f"{today_m} m, {trainsets}; orange: to be removed")
        self._about_plan.setText("It has run, so its wagons stay." if problem.has_run[family] else "green: added")
        limits_m = problem.families.max_length_m[family]
        self.length.show_use(plan.length_m[family, WHOLE], limits_m[WHOLE], "The whole train")
        self.through_length.show_use(plan.length_m[family, THROUGH], limits_m[THROUGH], "The through portion")
        for part in (self.portion, self._through, self.through_length):
            part.setVisible(bool(problem.has_long_leg[family]))

    def _show_types(self) -> None:
        plan = self.plan
        problem = plan.problem
        family = self.family
        types = problem.wagon_types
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
        locked = np.flatnonzero(plan.locked[family].any(axis=0)).tolist()
        self.types.flags.show_flags(locked, first_rules(self._broken[family].T))

    # What is selected

    def _name_of(self, wagon: Wagon) -> str:
        problem = self.plan.problem
        family = problem.families.names[self.family]
        return repr((family, wagon.portion, problem.wagon_types.names[wagon.wagon_type], wagon.number))

    def _choose_wagons(self, places: list[int]) -> None:
        """The rows that count these wagons are what is in focus."""
        problem = self.plan.problem
        table = self.plan.composition_table
        family = problem.families.names[self.family]
        wagons: list[Wagon] = [self.planned.cars[place].key for place in places]
        rows = []
        for wagon in wagons:
            wagon_type = problem.wagon_types.names[wagon.wagon_type]
            rows.append(table.where(family=family, portion=PORTIONS[wagon.portion], wagon_type=wagon_type)[0])
            self.portion.setCurrentIndex(wagon.portion)
        along = {_WAGONS: "\n".join(map(self._name_of, wagons)), "families": family}
        self.session.select_all(COMPOSITIONS.name, [table.name_of(row) for row in dict.fromkeys(rows)], **along)

    def _portion(self) -> int:
        return self.portion.currentIndex() if self.plan.problem.has_long_leg[self.family] else MAIN

    def _counted(self, wagons: list[Wagon]) -> Ints:
        """As [portion, wagon type] counts."""
        counts: Ints = np.zeros_like(self.plan.wagons[self.family])
        for wagon in wagons:
            counts[wagon.kind] += 1
        return counts

    def _one_of_each(self, names: tuple[str, ...]) -> Ints:
        """Of these types, in the portion that the drop-down names."""
        wagon_types = commands.numbers_of(self.plan.problem.wagon_types, names)
        return self._counted([Wagon(self._portion(), wagon_type, 0) for wagon_type in wagon_types])

    def _chosen(self) -> Ints:
        """The wagons that the user selected last: in the drawing, or one for each type in the list."""
        if self.session.selection.chosen(COMPOSITIONS.name):
            return self._counted(list(self.planned.selected))
        return self._one_of_each(self.session.selection.chosen("wagon_types"))

    def _chosen_kinds(self) -> Bools:
        return self._chosen() > 0

    def _to_remove(self) -> Ints:
        return np.asarray(np.minimum(self._chosen(), self.plan.wagons[self.family]))

    def _in_words(self, wagons: Ints) -> str:
        names = np.repeat(self.plan.problem.wagon_types.names, wagons.sum(axis=0))
        return changes.naming(names.tolist(), "wagon")

    # Changes

    def _add(self, session: Session) -> None:
        added = self._one_of_each(session.selection.all_of("wagon_types"))
        self._recompose(f"Add {self._in_words(added)}", added)

    def _remove(self, session: Session) -> None:
        removed = self._to_remove()
        self._recompose(f"Remove {self._in_words(removed)}", -removed)
        session.selection.keep(_WAGONS, "")  # Or a wagon of the same type would move up into the selection.

    def _swap(self, session: Session) -> None:
        name = session.selection["wagon_types"]
        if (new_type := self.plan.problem.wagon_types.numbers.get(name)) is None:
            raise HinterlandError("Select in the list the wagon type to swap for, and press Swap.")
        old = self._counted(list(self.planned.selected))
        new = self._counted([wagon._replace(wagon_type=new_type) for wagon in self.planned.selected])
        self._recompose(f"Swap {self._in_words(old)} for {name}", new - old)
        session.selection.keep(_WAGONS, "")

    def _recompose(self, what: str, change: Ints) -> None:
        if change.any():
            label = f"{what} in {self.plan.problem.families.names[self.family]}"
            commands.recompose(self.session, label, self.family, self.plan.wagons[self.family] + change)

    def _lock(self, session: Session) -> None:
        if session.selection.chosen("families"):
            commands.toggle_family_lock(session)
            return
        plan = session.plan_to_edit(Plan)
        kinds = self._chosen_kinds()
        lock = not plan.locked[self.family][kinds].all()
        what = changes.naming(plan.problem.wagon_types.names[kinds.any(axis=0)].tolist(), "wagon type")
        session.document.edit(f"{'Lock' if lock else 'Unlock'} {what}", lock_wagons(plan, self.family, kinds, lock))
