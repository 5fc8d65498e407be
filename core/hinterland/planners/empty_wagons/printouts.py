"""A yard's move orders on paper, by day and train."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from hinterland.planners.empty_wagons.plan import Plan
from hinterland.planners.empty_wagons.yard_orders import yard_orders
from hinterland.tables.arrays import texts
from hinterland.tables.printout import Fact, Printout, Section, Sheet
from hinterland.tables.report import Listing, Series, Style


def _yards_and_days(plan: Plan) -> list[tuple[str, int]]:
    """Each yard with each day, from 1, on which it sees a train."""
    names = plan.problem.yards.names
    return sorted({(names[yard], day + 1) for day, start, end in plan.on_link for yard in (start, end)})


def _yards(plan: Plan) -> Listing:
    problem = plan.problem
    rows = []
    for yard in dict.fromkeys(yard for yard, _ in _yards_and_days(plan)):
        *_, hub = problem.chain(problem.yards.numbers[yard])
        rows.append([yard, problem.yards.names[hub]])
    return Listing.of("Yards", {"Yard": Style.TEXT, "Hub": Style.TEXT}, rows)


def _weekly_orders(plan: Plan, yards: Sequence[str]) -> Iterator[Sheet]:
    orders = yard_orders(plan)
    for yard in yards:
        yield _sheet(plan, yard, f"Move orders of {yard}", orders.take(orders["Yard"] == yard))


def _shift_name(plan: Plan, yard: str, day: int) -> str:
    return f"{yard}, {plan.problem.calendar.words(day - 1)}"


def _shifts(plan: Plan) -> Listing:
    rows = [[_shift_name(plan, yard, day), yard, day] for yard, day in _yards_and_days(plan)]
    return Listing.of("Days at yards", {"Sheet": Style.TEXT, "Yard": Style.TEXT, "Day": Style.COUNT}, rows)


def _daily_orders(plan: Plan, shifts: Sequence[str]) -> Iterator[Sheet]:
    orders = yard_orders(plan)
    named = {_shift_name(plan, yard, day): (yard, day) for yard, day in _yards_and_days(plan)}
    for shift in shifts:
        yard, day = named[shift]
        own = orders.take((orders["Yard"] == yard) & (orders["Day"] == day))
        yield _sheet(plan, yard, f"Move orders of {shift}", own)


def _sheet(plan: Plan, yard_name: str, title: str, orders: Listing) -> Sheet:
    """These orders are all that the yard has on their days."""
    yard = plan.problem.yards.numbers[yard_name]
    days = np.unique(orders["Day"]).astype(np.int64)
    sent = int(plan.leaving[days - 1, yard].sum())
    kept = int(plan.arriving[days - 1, yard].sum())
    shunted = sum(wagons for (day, _, at, _), wagons in plan.on_turn.items() if at == yard and day + 1 in days)
    facts = [
        Fact("Wagons to send", sent, Style.COUNT),
        Fact("To keep", kept, Style.COUNT),
        Fact("To shunt through", shunted, Style.COUNT),
    ]
    return Sheet(title, facts, [_day(plan, day, orders.take(orders["Day"] == day)) for day in days.tolist()])


def _day(plan: Plan, day: int, orders: Listing) -> Section:
    """Each train gets a heading with its totals. A total of the day would count the wagons that pass twice."""
    headings: list[str] = []
    trains_of_lines = list(zip(orders["Direction"], orders["Next yard"], orders["Trains"], strict=True))
    for (direction, next_yard, trains), group in groupby(range(len(orders)), trains_of_lines.__getitem__):
        lines = list(group)
        wagons = orders["Wagons"][lines].sum()
        size = f"{wagons:.0f} wagon{'' if wagons == 1 else 's'}, {orders['Length (m)'][lines].sum():.0f} m"
        split = f", in {trains:.0f} trains" if trains > 1 else ""
        headings += [f"{direction} {next_yard}: {size}{split}"] * len(lines)
    calendar = plan.problem.calendar
    shown = orders.only("Wagons", "Wagon type", "From", "For", "Order").titled(calendar.title(day - 1))
    note = "This day began before now. Its orders are a record." if calendar.has_happened(day - 1) else ""
    return Section(
        replace(shown, series=[Series("Train", texts(headings)), *shown.series]), group_by="Train", note=note
    )


_TABLES_BEHIND = ("wagon_moves", "links")
PRINTOUTS = (
    Printout("Move orders for the week", _yards, _weekly_orders, selected_in="yards", own_columns_of=_TABLES_BEHIND),
    Printout("Move orders for a day", _shifts, _daily_orders, own_columns_of=_TABLES_BEHIND),
)
